// Translates a routing catalogue into rules. The incoming circuit becomes a `from=` only where the lines for one
// heading differ; otherwise the heading is forwarded from wherever it comes.

import { type Glob, GlobCompiler, matches } from "../glob.js";
import type { LinkFacts } from "../rule.js";
import { ANY_CIRCUIT, type CatalogueRecord, globOf, readRecord } from "./catalogue-lines.js";
import { circuitsOf } from "./circuits.js";
import { type ImportedRule, type SourceLine, type Translation, type Untranslated, wholeFile } from "./translation.js";

/** The switch that the table is for, as far as it is known. */
export interface ImportingCentre {
  readonly centre: string | null;
  readonly links: readonly LinkFacts[];
}

/** The outgoing circuits of one heading, by incoming circuit. */
type Onward = Map<string, Set<string>>;

export function importCatalogue(file: string, lines: readonly SourceLine[], site: ImportingCentre): Translation {
  const untranslated: Untranslated[] = [];
  const records = lines.flatMap((line) => readRecord(line, untranslated) ?? []);
  const links = new CircuitLinks(site);
  const headings = byHeading(records, links, untranslated);
  const rules = [...headings].flatMap(([heading, onward]) => rulesFor(heading, onward, links));
  untranslated.sort((a, b) => a.line - b.line);
  for (const circuit of new Set(records.flatMap(({ outgoing }) => outgoing))) {
    const names = links.sendingTo([circuit]);
    if (names.length === 1) continue;
    const reason = `circuit ${circuit} is ${names.join(" and ")}, so each gets a copy; remove those that should not`;
    untranslated.push(wholeFile(file, reason));
  }
  // A circuit with a digit is an invented code, and no centre.
  const centres = records
    .flatMap(({ incoming, outgoing }) => [incoming, ...outgoing])
    .filter((circuit) => /^[A-Z]{4}$/.test(circuit) && circuit !== site.centre);
  return { rules, untranslated, centres: new Map(centres.map((centre) => [centre.toLowerCase(), centre])) };
}

function byHeading(
  records: readonly CatalogueRecord[],
  links: CircuitLinks,
  untranslated: Untranslated[],
): Map<string, Onward> {
  const mentioned = records.flatMap(({ incoming, outgoing }) => [incoming, ...outgoing]);
  const known = [...new Set([...links.circuits(), ...mentioned])].filter((circuit) => !circuit.includes("*"));
  const globs = new GlobCompiler();
  const headings = new Map<string, Onward>();
  for (const { source, heading, incoming, outgoing } of records) {
    let circuits = [incoming];
    if (incoming !== ANY_CIRCUIT && incoming.includes("*")) {
      const glob = globs.compile(globOf(incoming, 4)) as Glob;
      circuits = known.filter((circuit) => matches(glob, circuit));
      if (circuits.length === 0) untranslated.push({ ...source, reason: `no known circuit matches ${incoming}` });
    }
    if (outgoing.includes(incoming) && incoming !== links.ours) {
      untranslated.push({ ...source, reason: `a bulletin is never sent back on ${incoming}, the circuit it came by` });
    }
    for (const circuit of circuits) {
      const onward: Onward = headings.get(heading) ?? new Map();
      headings.set(heading, onward.set(circuit, new Set([...(onward.get(circuit) ?? []), ...outgoing])));
    }
  }
  return headings;
}

function rulesFor(heading: string, onward: Onward, links: CircuitLinks): ImportedRule[] {
  const fromAny = onward.get(ANY_CIRCUIT) ?? new Set<string>();
  const lines = [...onward];
  // The way back is barred anyway, so lines that differ only in that agree.
  const allows = ([incoming, outgoing]: [string, Set<string>], circuit: string): boolean =>
    outgoing.has(circuit) || fromAny.has(circuit) || (circuit === incoming && incoming !== links.ours);
  const all = [...new Set(lines.flatMap(([, outgoing]) => [...outgoing]))];
  const common = all.filter((circuit) => lines.every((line) => allows(line, circuit)));
  if (common.length === all.length) return [{ heading, to: links.sendingTo(all) }];

  // No from= matches what is handed in, so our own line must hold for all, with denies for the circuits that differ.
  // A deny with wildcards would also cancel other lines, so there our line holds for the local links alone.
  const ours = /[*?]/.test(heading) ? undefined : onward.get(links.ours ?? "");
  const general = [...new Set([...common, ...(ours ?? [])])];
  const hasGeneral = general.length > 0 || ours !== undefined || onward.has(ANY_CIRCUIT);
  const rules: ImportedRule[] = hasGeneral ? [{ heading, to: links.sendingTo(general) }] : [];
  for (const line of lines) {
    const [incoming, outgoing] = line;
    if (incoming === ANY_CIRCUIT || outgoing === ours) continue;
    const from = links.receivingFrom(incoming);
    const more = [...outgoing].filter((circuit) => !general.includes(circuit));
    const less = general.filter((circuit) => !allows(line, circuit));
    if (more.length > 0 || !hasGeneral) rules.push({ heading, from, to: links.sendingTo(more) });
    if (less.length > 0) rules.push({ heading, from, to: links.sendingTo(less), deny: true });
  }
  return rules;
}

/** A circuit that no configured link has is a link named after it. */
class CircuitLinks {
  readonly ours: string | null;
  readonly #links: readonly LinkFacts[];
  readonly #byCircuit = new Map<string, LinkFacts[]>();

  constructor({ centre, links }: ImportingCentre) {
    this.ours = centre;
    this.#links = links;
    const circuits = circuitsOf(centre ?? "", links);
    for (const link of links) {
      const circuit = circuits.get(link.name) as string;
      this.#byCircuit.set(circuit, [...(this.#byCircuit.get(circuit) ?? []), link]);
    }
  }

  circuits(): Iterable<string> {
    return this.#byCircuit.keys();
  }

  sendingTo(circuits: readonly string[]): string[] {
    return circuits.flatMap((circuit) => this.#names(circuit, ({ out }) => out !== null));
  }

  receivingFrom(circuit: string): string[] {
    const local = circuit === this.ours ? this.#links.filter((link) => (link.centre ?? circuit) === circuit) : [];
    const names = local.filter(({ receives }) => receives).map(({ name }) => name);
    return names.length > 0 ? names : this.#names(circuit, ({ receives }) => receives);
  }

  #names(circuit: string, isAble: (link: LinkFacts) => boolean): string[] {
    const links = this.#byCircuit.get(circuit);
    if (links === undefined) return [circuit.toLowerCase()];
    return (links.some(isAble) ? links.filter(isAble) : links).map(({ name }) => name);
  }
}
