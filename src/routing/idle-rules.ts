// Warns of rules that are well formed but can never do what they say.

import { KINDS } from "../message/kind.js";
import { quoted } from "../message/printable.js";
import { allows, type RuleEntry } from "./entry.js";
import { type Glob, GlobCompiler, overlap } from "./glob.js";
import type { RoutingLinks } from "./links.js";
import { type DiagnosticList, placeText } from "./report.js";

const compiler = new GlobCompiler();
const shape = (pattern: string): Glob => compiler.compile(pattern) as Glob;
const CODE = "[A-Z0-9]";
const CCCC = shape(CODE.repeat(4));
const ttaaiiShapes = (...starts: string[]): Glob[] =>
  starts.flatMap((tt) => ["[0-9][0-9]", "[0-9]", ""].map((ii) => shape(`${tt}${CODE}${CODE}${ii}`)));
const ROUTINE = ttaaiiShapes("[AC-Z][A-Z]", "B[A-HJ-LN-Z]");
const ADDRESSED = ttaaiiShapes("B[MI]");
const BBB = /^[A-Z]{3}(?:\d\d)?$/;
const SPACE = 0x20;

export function warnOfIdleRules(
  entries: readonly RuleEntry[],
  centre: string,
  links: RoutingLinks,
  report: DiagnosticList,
): void {
  const denies = new Map<string, RuleEntry[]>();
  for (const entry of entries.filter(({ deny }) => deny)) {
    const key = signature(entry, true);
    const same = denies.get(key) ?? [];
    if (!same.some(({ targets }) => (entry.targets & ~targets) === 0n)) denies.set(key, [...same, entry]);
  }
  let previous: RuleEntry | undefined;
  for (const entry of entries) {
    const warn = (message: string | null): void => {
      if (message !== null) report.warn(entry.rule, message);
    };
    if (entry.type === "heading") warn(headingFault(entry));
    if (entry.type === "centre") warn(centreFault(entry, centre, links));
    if (entry.type === "file" && /,\*\./.test(entry.pattern)) {
      warn("a comma in a file pattern is part of the name; write a rule for each pattern");
    }
    if (entry.rule !== previous?.rule) {
      if (entry.conditions.length > 0) warn(conditionFault(entry));
      if (!entry.deny && entry.targets !== 0n) {
        warn(filesFault(entry, links));
        warn(ownSourceFault(entry, links));
        if (denies.size > 0) warn(cancelledFault(entry, denies));
      }
    }
    previous = entry;
  }
}

function headingFault({ glob, pattern }: RuleEntry): string | null {
  const space = glob.indexOf(SPACE);
  const ttaaii = glob.slice(0, space);
  if (!ROUTINE.some((routine) => overlap(ttaaii, routine))) {
    const written = quoted(pattern.slice(0, pattern.indexOf(" ")));
    return ADDRESSED.some((addressed) => overlap(ttaaii, addressed))
      ? `${written} matches only addressed messages, which never follow heading rules; use: centre CCCC -> LINK`
      : `no TTAAii can match ${written}; it has four letters and two digits, so end a shorter pattern with *`;
  }
  if (overlap(glob.slice(space + 1), CCCC)) return null;
  return ccccFault(pattern.slice(pattern.indexOf(" ") + 1));
}

function ccccFault(pattern: string): string {
  return `no CCCC can match ${quoted(pattern)}; it has four letters, so end a shorter pattern with *`;
}

function centreFault({ glob, pattern, targets }: RuleEntry, ours: string, links: RoutingLinks): string | null {
  if (!overlap(glob, CCCC)) return ccccFault(pattern);
  if (pattern === ours) return `${quoted(pattern)} is our own centre, which needs no next hop; remove it`;
  const direct = links.directTo(pattern, false);
  if (direct === undefined || direct.bit === targets) return null;
  const forFiles = links.directTo(pattern, true);
  // Beside a socket to the centre, the rule still decides where its files go.
  if (forFiles === undefined ? (targets & links.bulletinsOnly) === 0n : forFiles.bit === targets) return null;
  return `the link ${quoted(direct.name)} leads straight to ${quoted(pattern)} and is always preferred; remove the centre here`;
}

function conditionFault({ type, conditions }: RuleEntry): string | null {
  const forFiles = type === "file" || type === "station";
  for (const condition of conditions) {
    if (condition.key === "bbb") {
      if (forFiles) return `"bbb=" never holds in a ${type} rule, since files have no BBB; remove it`;
      const odd = [...condition.literals].find((value) => !BBB.test(value));
      if (odd !== undefined) return `no BBB can match ${quoted(odd)}; it has three letters, as in bbb=RRA or bbb=CC?`;
    }
    if (condition.key !== "kind" || type === "centre") continue;
    if (KINDS.some((kind) => (kind === "file") === forFiles && allows(condition, kind))) continue;
    return forFiles
      ? `this "kind=" never holds in a ${type} rule, where the kind is always "file"; use type=, or a heading rule`
      : '"kind=file" never holds in a heading rule; use a file rule';
  }
  return null;
}

function filesFault({ type, targets }: RuleEntry, links: RoutingLinks): string | null {
  if ((type !== "file" && type !== "station") || (targets & links.bulletinsOnly) === 0n) return null;
  const names = links.names(targets & links.bulletinsOnly);
  const types = [...new Set(names.map((name) => links.named(name)?.out?.type))].join(" or ");
  return `files cannot leave by ${types}, so ${quoted(names.join(" "))} will get none; name a link that writes files`;
}

function ownSourceFault({ from, targets }: RuleEntry, links: RoutingLinks): string | null {
  if (!from || links.members(from).some(({ wayBack }) => (targets & ~wayBack) !== 0n)) return null;
  return 'the rule leads only back to its own source, where nothing is ever sent; name another link, or "nowhere"';
}

function cancelledFault(entry: RuleEntry, denies: ReadonlyMap<string, RuleEntry[]>): string | null {
  const cancelling = [true, false]
    .flatMap((withConditions) => denies.get(signature(entry, withConditions)) ?? [])
    .filter(({ targets }) => (targets & entry.targets) !== 0n);
  const [first] = cancelling;
  if (first === undefined || cancelling.reduce((left, deny) => left & ~deny.targets, entry.targets) !== 0n) return null;
  return `the deny at ${placeText(first.rule)} cancels this whole rule; remove one of them`;
}

function signature({ type, pattern, from, conditions }: RuleEntry, withConditions: boolean): string {
  const narrowing = withConditions ? `${from ?? ""}\n${conditions.map((one) => one.signature).sort()}` : "\n";
  return `${type}\n${pattern}\n${narrowing}`;
}
