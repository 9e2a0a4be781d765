// Which `centre` or `station` rule decides a next hop: the narrowest pattern, and of equals the one with conditions.
// Since the order of rules never matters, two rules that could tie and that disagree are an error.

import { quoted } from "../message/printable.js";
import { allows, type Condition, isConditional, type RuleEntry } from "./entry.js";
import { isLiteral, overlap, specificity } from "./glob.js";
import { MAX_INEXACT_HOPS } from "./limits.js";
import { type DiagnosticList, placeText } from "./report.js";

/** Those of the matching entries that decide. In a table without errors they agree on the link. */
export function decidingHops(matching: readonly RuleEntry[]): RuleEntry[] {
  const best = matching.reduce((highest, entry) => Math.max(highest, rank(entry)), 0);
  return matching.filter((entry) => rank(entry) === best);
}

export function reportHopConflicts(entries: readonly RuleEntry[], report: DiagnosticList): void {
  const rivalsByKey = new Map<string, RuleEntry[]>();
  let inexact = 0;
  for (const entry of entries) {
    if (entry.type !== "centre" && entry.type !== "station") continue;
    const isExact = entry.glob.every(isLiteral) && !isConditional(entry);
    if (!isExact && ++inexact > MAX_INEXACT_HOPS) {
      const fault = `more than ${MAX_INEXACT_HOPS} next hops have wildcards or conditions`;
      report.abandon(entry.rule, `${fault}; list the centres and stations, or use wider patterns`);
      return;
    }
    const key = `${entry.type} ${isExact ? `is ${entry.pattern}` : rank(entry)}`;
    const rivals = rivalsByKey.get(key) ?? [];
    const rival = rivals.find((other) => disagree(entry, other));
    if (rival !== undefined) {
      const other = `${rival.pattern === entry.pattern ? "" : `as ${quoted(rival.pattern)} `}at ${placeText(rival.rule)}`;
      const fault = `the ${entry.type} ${quoted(entry.pattern)} has a different next hop ${other}`;
      report.error(entry.rule, `${fault}; remove or narrow one of the two rules`);
    }
    if (!isExact || rivals.length === 0) rivalsByKey.set(key, [...rivals, entry]);
  }
}

function rank(entry: RuleEntry): number {
  const narrowness = entry.glob.every(isLiteral) ? 2 ** 28 : specificity(entry.glob);
  return narrowness * 2 + (isConditional(entry) ? 1 : 0);
}

function disagree(a: RuleEntry, b: RuleEntry): boolean {
  if (a.targets === b.targets || !overlap(a.glob, b.glob)) return false;
  if (a.from !== null && b.from !== null && (a.from & b.from) === 0n) return false;
  return !a.conditions.some((one) => b.conditions.some((other) => exclude(one, other)));
}

function exclude(a: Condition, b: Condition): boolean {
  // An item can hold many stations, and so satisfy two different lists.
  if (a.key !== b.key || a.key === "station") return false;
  const takesLiteralOf = (one: Condition, other: Condition): boolean =>
    [...other.literals].some((value) => allows(one, value));
  if (takesLiteralOf(a, b) || takesLiteralOf(b, a)) return false;
  return !a.wildcards.some((one) => b.wildcards.some((other) => overlap(one, other)));
}
