// A rule made ready for matching, and the test of its conditions.

import type { Priority } from "../message/priority.js";
import { localPartOf } from "../message/wigos.js";
import { type Glob, matches } from "./glob.js";
import type { LinkSet, RoutingLink } from "./links.js";
import type { Subject } from "./route.js";
import type { LoadedRule } from "./rule.js";
import type { RuleType } from "./syntax/statement.js";

const HYPHEN = "-".charCodeAt(0);

export const CONFIDENTIAL = "ZZZ";
/** As a subject's formats or stations, it meets every condition on them. */
export const ANYTHING: readonly string[] = Object.freeze([]);

/** What each condition but `from` looks at. */
export const CONDITION_VALUES = {
  kind: ({ kind }) => kind,
  bbb: ({ heading }) => heading?.bbb,
  pflag: ({ fields }) => fields?.pflag,
  product: ({ fields }) => fields?.product,
  originator: ({ fields }) => fields?.originator,
  ftype: ({ fields }) => fields?.ftype,
  type: ({ fields }) => fields?.type,
  format: ({ formats }) => formats,
  station: ({ stations }) => stations,
} satisfies Record<string, (subject: Subject) => string | readonly string[] | null | undefined>;

export interface Condition {
  readonly key: keyof typeof CONDITION_VALUES;
  /** The values that have no wildcards, in upper case. A list of stations can be long. */
  readonly literals: ReadonlySet<string>;
  readonly wildcards: readonly Glob[];
  /** The same for two conditions that say the same. */
  readonly signature: string;
}

/** A `centre` or `station` rule has an entry for each of its patterns; any other rule has one. */
export interface RuleEntry {
  readonly rule: LoadedRule;
  /** A copy of `rule.deny`, so that routing touches one object for each match. */
  readonly deny: boolean;
  readonly type: RuleType;
  /** The rule's position in the tables. */
  readonly order: number;
  /** In upper case. For a heading rule, TTAAii and CCCC with a space between. */
  readonly pattern: string;
  readonly glob: Glob;
  readonly from: LinkSet | null;
  readonly conditions: readonly Condition[];
  /** Holds only links with an `out`, unless the rule is a deny. */
  readonly targets: LinkSet;
  readonly nowhere: boolean;
  readonly priority: Priority | null;
  /** Its `expires=`. */
  readonly lifeMs: number | null;
  readonly releasesConfidential: boolean;
}

const NO_CONDITIONS: readonly Condition[] = [];

/** Every entry is made here, so that all have one shape in memory, which keeps routing fast. */
export function makeEntry(fields: RuleEntry): RuleEntry {
  const { rule, deny, targets, from, priority, order, type, pattern, glob, nowhere, releasesConfidential } = fields;
  const { lifeMs } = fields;
  const conditions = fields.conditions.length === 0 ? NO_CONDITIONS : fields.conditions;
  return {
    rule,
    deny,
    targets,
    from,
    conditions,
    priority,
    lifeMs,
    order,
    type,
    pattern,
    glob,
    nowhere,
    releasesConfidential,
  };
}

export function conditionsHold(entry: RuleEntry, subject: Subject, source: RoutingLink | undefined): boolean {
  if (entry.from !== null && (source === undefined || (entry.from & source.bit) === 0n)) return false;
  for (const condition of entry.conditions) {
    const value = CONDITION_VALUES[condition.key](subject);
    if (value === null || value === undefined) return false;
    if (value === ANYTHING) continue;
    const test = condition.key === "station" ? allowsStation : allows;
    if (typeof value === "string" ? !test(condition, value) : !value.some((one) => test(condition, one))) {
      return false;
    }
  }
  return true;
}

export function allows({ literals, wildcards }: Condition, value: string): boolean {
  const text = value.toUpperCase();
  return literals.has(text) || wildcards.some((glob) => matches(glob, text));
}

/**
 * A whole WIGOS identifier matches by its local part, or by a pattern that has a hyphen. Other patterns do not see its first
 * parts, or `station=0*`, which means WMO blocks 00 to 09, would take every such station.
 */
function allowsStation(condition: Condition, station: string): boolean {
  const local = localPartOf(station);
  if (local === null) return allows(condition, station);
  const whole = station.toUpperCase();
  if (condition.literals.has(whole) || allows(condition, local)) return true;
  return condition.wildcards.some((glob) => glob.includes(HYPHEN) && matches(glob, whole));
}

export function isConditional({ from, conditions }: RuleEntry): boolean {
  return from !== null || conditions.length > 0;
}

export function looksAtContent({ conditions }: RuleEntry): boolean {
  return conditions.some(({ key }) => key === "format" || key === "station");
}
