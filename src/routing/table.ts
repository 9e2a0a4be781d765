// A loaded routing table: decides where an item goes, and says why. It never changes, and never throws.

import type { AddressedForm } from "../message/addressed/addressed.js";
import { type Heading, isAddressed } from "../message/heading.js";
import { suggestedKind } from "../message/kind.js";
import type { Life } from "../message/life.js";
import { headingInName } from "../message/names/heading-in-name.js";
import { quoted } from "../message/printable.js";
import { filePriority, headingPriority, type Priority } from "../message/priority.js";
import { namesBulletin } from "../message/unpack.js";
import { ANYTHING, CONFIDENTIAL, looksAtContent, type RuleEntry } from "./entry.js";
import type { LinkSet, RoutingLink, RoutingLinks } from "./links.js";
import { byOrder, hopType, type Indexes, indexesOf, Matcher } from "./matcher.js";
import { decidingHops } from "./next-hops.js";
import { placeText } from "./report.js";
import type { Route, Subject } from "./route.js";
import type { LoadedRule } from "./rule.js";

export type { Route, Subject };

const NONE: readonly never[] = Object.freeze([] as never[]);
const SAYS_NOWHERE = 'its rule says "nowhere"';

export class RoutingTable {
  readonly rules: readonly LoadedRule[];
  /** The centres that `centre` rules name in full. */
  readonly centres: readonly string[];
  /** Some rule has `format=` or `station=`. */
  readonly asksForContent: boolean;
  /** Some rule has `expires=`. */
  readonly limitsLives: boolean;
  /** For carrying the table to another thread. */
  readonly contents: { readonly entries: readonly RuleEntry[]; readonly indexes: Indexes };
  readonly #centre: string;
  readonly #links: RoutingLinks;
  readonly #matcher: Matcher;

  /** Use `loadTables`. */
  constructor(
    entries: readonly RuleEntry[],
    centre: string,
    links: RoutingLinks,
    indexes: Indexes = indexesOf(entries),
  ) {
    this.rules = rulesOf(entries);
    this.asksForContent = entries.some(looksAtContent);
    this.limitsLives = entries.some(({ lifeMs }) => lifeMs !== null);
    this.centres = entries
      .filter(({ type, pattern }) => type === "centre" && /^\w{4}$/.test(pattern))
      .map(({ pattern }) => pattern);
    this.#centre = centre;
    this.#links = links;
    this.#matcher = new Matcher(indexes);
    this.contents = { entries, indexes };
  }

  /** The headings that forwarding rules name in full, once for each rule, with the links of its `from=`, if any. */
  *namedHeadings(): Generator<{ ttaaii: string; cccc: string; from: readonly string[] | null }> {
    for (const { type, deny, pattern, from } of this.contents.entries) {
      if (type !== "heading" || deny || !/^[A-Z]{2}[A-Z\d]{2}\d{0,2} [A-Z\d]{4}$/.test(pattern)) continue;
      yield {
        ttaaii: pattern.slice(0, -5),
        cccc: pattern.slice(-4),
        from: from === null ? null : this.#links.names(from),
      };
    }
  }

  route(subject: Subject): Route {
    const { heading } = subject;
    if (heading !== null && isAddressed(heading)) return this.#towards(heading.cccc, subject);
    const destination = this.#destinationOf(subject);
    return destination === null ? this.#byRules(subject) : this.#towards(destination, subject);
  }

  /**
   * Whether a file must not be unpacked, because only its name carries its destination to the next centre. If the one way
   * there is a socket straight to that centre, its bulletins can go where the file cannot.
   */
  travelsWhole(file: Subject): boolean {
    const destination = this.#destinationOf(file);
    if (destination === null) return false;
    if (this.#links.directTo(destination, false)?.out?.carriesFiles !== false) return true;
    return this.#towards(destination, file).outcome !== "unrouted";
  }

  /** Whether routing the subject would come to a `format=` or `station=` condition. */
  dependsOnContent(subject: Subject): boolean {
    return this.#contentRulesFor(subject).length > 0;
  }

  mayDenyByContent(subject: Subject): boolean {
    return this.#contentRulesFor(subject).some(({ deny }) => deny);
  }

  /** The way to a centre for an addressed text message. With no heading to go by, the priority is the rule's, or 3. */
  nextHop(centre: string, from: string | null): Route {
    return this.#towards(centre.toUpperCase(), { from, kind: "text", heading: null, name: null, fields: null });
  }

  /** The link that takes an addressed message of this form in place of the one named: its centre's text or binary socket. */
  linkForForm(name: string, form: AddressedForm): string {
    const link = this.#links.named(name);
    return link ? this.#links.socketFor(link, form === "BI").name : name;
  }

  /** Whether the link may not have the item even on request. Having no rule for the link is not enough. */
  withholds(subject: Subject, link: string): boolean {
    if (subject.heading !== null && isAddressed(subject.heading)) return false;
    if (subject.heading !== null && this.#destinationOf(subject) !== null)
      return !this.route(subject).links.includes(link);
    const bit = this.#links.named(link)?.bit ?? 0n;
    const naming = this.#matcher
      .rulesFor(subject, this.#links.named(subject.from))
      .filter(({ targets }) => (targets & bit) !== 0n);
    if (naming.some(({ deny }) => deny)) return true;
    return subject.heading?.bbb === CONFIDENTIAL && !naming.some((entry) => entry.releasesConfidential);
  }

  /** For an item with a destination in its name: whether it may not take this link in place of its next hop. */
  deniesOnTheWay(subject: Subject, link: string): boolean {
    const bit = this.#links.named(link)?.bit ?? 0n;
    const denies = this.#deniesOnTheWay(subject, this.#links.named(subject.from));
    return headingOf(subject)?.bbb === CONFIDENTIAL || denies.some(({ targets }) => (targets & bit) !== 0n);
  }

  /** The destination in the file's name, in upper case. Null if it has none, or has reached it. */
  #destinationOf({ fields }: Subject): string | null {
    const destination = fields?.destination?.toUpperCase();
    return destination && destination !== this.#centre ? destination : null;
  }

  /** An item with a destination obeys the denies of its file's name and of its heading. An addressed message obeys none. */
  #deniesOnTheWay(subject: Subject, source: RoutingLink | undefined): readonly RuleEntry[] {
    if (subject.name === null || (subject.heading !== null && isAddressed(subject.heading))) return NONE;
    const heading = headingOf(subject);
    const asFile = this.#matcher.rulesFor({ ...subject, kind: "file", heading: null }, source);
    const kind = heading && subject.kind === "file" ? suggestedKind(heading.ttaaii) : subject.kind;
    const asBulletin = heading ? this.#matcher.rulesFor({ ...subject, kind, heading }, source) : NONE;
    return [...asFile, ...asBulletin].filter(({ deny }) => deny);
  }

  #contentRulesFor(subject: Subject): readonly RuleEntry[] {
    if (!this.asksForContent) return NONE;
    const [anyContent, source] = [
      { ...subject, formats: ANYTHING, stations: ANYTHING },
      this.#links.named(subject.from),
    ];
    const destination = this.#destinationOf(subject);
    const rules =
      destination === null
        ? this.#matcher.rulesFor(anyContent, source)
        : [...this.#matcher.hopsTo(destination, anyContent, source), ...this.#deniesOnTheWay(anyContent, source)];
    return rules.filter(looksAtContent);
  }

  #byRules(subject: Subject): Route {
    const source = this.#links.named(subject.from);
    const confidential = subject.heading?.bbb === CONFIDENTIAL;
    let matched = this.#matcher.rulesFor(subject, source);
    if (confidential) matched = matched.filter((entry) => entry.deny || entry.releasesConfidential);
    let named: LinkSet | null = null;
    for (const { deny, targets } of matched) if (!deny) named = named === null ? targets : named | targets;
    if (named === null) {
      const reason = confidential
        ? "it is marked ZZZ (confidential), and no rule that says bbb=ZZZ matches it"
        : `no ${subject.heading === null ? "file" : "heading"} rule forwards it`;
      return this.#stopped("unrouted", subject, matched, reason);
    }
    if (named !== 0n) return this.#deliver(named, subject, source, matched);
    const reason = matched.some(({ nowhere }) => nowhere) ? SAYS_NOWHERE : 'its rules name no link that has an "out"';
    return this.#stopped("nowhere", subject, matched, reason);
  }

  #towards(destination: string, subject: Subject): Route {
    if (destination === this.#centre) return this.#stopped("local", subject, NONE, "it is addressed to this centre");
    const source = this.#links.named(subject.from);
    const isFile = subject.kind === "file";
    const direct = this.#links.directTo(destination, isFile);
    const hops = direct ? NONE : decidingHops(this.#matcher.hopsTo(destination, subject, source));
    const matched = [...hops, ...this.#deniesOnTheWay(subject, source)].sort(byOrder);
    const [hop] = hops;
    if (hop?.nowhere) return this.#stopped("nowhere", subject, matched, SAYS_NOWHERE);

    let link = direct ?? this.#links.members(hop?.targets ?? 0n)[0];
    if (link && subject.heading !== null && isAddressed(subject.heading))
      link = this.#links.socketFor(link, subject.heading.ttaaii.startsWith("BI"));
    const target = `${hopType(destination)} ${quoted(destination)}`;
    if (link === undefined) {
      const noWay = `no link ${isFile ? "that carries files " : ""}and no rule leads to ${target}`;
      return this.#stopped("unrouted", subject, matched, hop ? `the next hop for ${target} has no "out"` : noWay);
    }
    const isWayBack = source !== undefined && (source.wayBack & link.bit) !== 0n;
    if (!isWayBack && !(isFile && link.out?.carriesFiles === false))
      return this.#deliver(link.bit, subject, source, matched);
    const why = isWayBack ? whyNotBack(link, source) : "files cannot leave by socket";
    const reason = `the next hop for ${target} is ${quoted(link.name)}, but ${why}`;
    return { ...this.#stopped("unrouted", subject, matched, reason), withheld: [{ link: link.name, why }] };
  }

  /** Takes the denied links and the way back out of those named. */
  #deliver(named: LinkSet, subject: Subject, source: RoutingLink | undefined, matched: readonly RuleEntry[]): Route {
    let barred = source?.wayBack ?? 0n;
    for (const { deny, targets } of matched) if (deny) barred |= targets;
    barred &= named;
    const withheld = barred === 0n ? NONE : this.#explain(barred, source, matched);
    if (barred === named) {
      const reason = withheld.map(({ link, why }) => `not sent to ${quoted(link)}: ${why}`).join("; ");
      return { ...this.#stopped("nowhere", subject, matched, reason), withheld };
    }
    const links = this.#links.names(barred === 0n ? named : named ^ barred);
    const priority = priorityOf(subject, matched);
    const route: Route = { outcome: "forward", links, priority, rules: rulesOf(matched), withheld, reason: null };
    const life = this.limitsLives ? this.#lifeOf(subject, named ^ barred, matched) : null;
    return life ? { ...route, life } : route;
  }

  /** On each link the longest life holds, and a rule without `expires=` sets no limit. */
  #lifeOf(subject: Subject, links: LinkSet, matched: readonly RuleEntry[]): Life | null {
    let limited = 0n;
    for (const { lifeMs, targets } of matched) if (lifeMs !== null) limited |= targets & links;
    if (limited === 0n) return null;
    for (const { deny, lifeMs, targets } of matched) if (!deny && lifeMs === null) limited &= ~targets;
    if (limited === 0n) return null;
    const spansMs = new Map<string, number>();
    for (const { lifeMs, targets } of matched) {
      if (lifeMs === null) continue;
      for (const link of this.#links.names(targets & limited))
        spansMs.set(link, Math.max(lifeMs, spansMs.get(link) ?? 0));
    }
    return { spansMs, headingTime: subject.heading?.yygggg ?? null, nameTime: subject.fields?.time ?? null };
  }

  #explain(barred: LinkSet, source: RoutingLink | undefined, matched: readonly RuleEntry[]): Route["withheld"] {
    return this.#links.names(barred).map((name) => {
      const link = this.#links.named(name) as RoutingLink;
      const deny = matched.find((entry) => entry.deny && (entry.targets & link.bit) !== 0n);
      return { link: name, why: deny ? `it is denied at ${placeText(deny.rule)}` : whyNotBack(link, source) };
    });
  }

  #stopped(outcome: Route["outcome"], subject: Subject, matched: readonly RuleEntry[], reason: string): Route {
    const priority = priorityOf(subject, matched);
    return { outcome, links: NONE, priority, rules: rulesOf(matched), withheld: NONE, reason };
  }
}

function whyNotBack(link: RoutingLink, source: RoutingLink | undefined): string {
  return link === source ? "it came from that link" : `it came from that link's centre, ${link.centre}`;
}

/** A bulletin that travels whole to a destination has its heading only in its name. Rules never look at the time. */
function headingOf({ heading, fields }: Subject): Heading | null {
  return heading ?? (fields?.destination && namesBulletin(fields) ? (headingInName(fields, 0)?.heading ?? null) : null);
}

function priorityOf(subject: Subject, matched: readonly RuleEntry[]): Priority {
  let urgent: Priority | null = null;
  for (const { priority } of matched)
    if (priority !== null && (urgent === null || priority < urgent)) urgent = priority;
  if (urgent !== null) return urgent;
  const heading = headingOf(subject);
  return heading === null ? filePriority(subject.fields?.ftype ?? null) : headingPriority(heading);
}

/** The entries of one rule are neighbours. */
function rulesOf(entries: readonly RuleEntry[]): LoadedRule[] {
  if (entries.length === 1) return [(entries[0] as RuleEntry).rule];
  const rules: LoadedRule[] = [];
  for (const { rule } of entries) if (rule !== rules.at(-1)) rules.push(rule);
  return rules;
}
