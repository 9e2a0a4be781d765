// Proposes expected traffic: what the store shows to come at regular hours, with a grace that covers its delays.

import { readableName } from "../../message/name-bytes.js";
import type { SearchStore } from "../../store/store.js";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../support/clock.js";
import { namePattern, storedTraffic } from "../survey.js";
import { slotOf } from "./slots.js";

export interface Proposed {
  readonly heading?: string;
  readonly file?: string;
  readonly hours: readonly number[];
  readonly grace: string;
}

const PERIODS_H = [1, 3, 6, 12, 24];
const MIN_ISSUES = 2;
/** One missed issue in ten does not make a product irregular. */
const MIN_SHARE = 0.9;
const MAX_PROPOSED = 100;
const GRACE_STEP_MS = 5 * MINUTE_MS;

export async function learnExpectations(store: SearchStore): Promise<Proposed[]> {
  /** For each product, how long after each hour its first issue came. */
  const delays = new Map<string, Map<number, number>>();
  for await (const item of storedTraffic(store)) {
    const { heading, name, receivedAt } = item;
    // Warnings and corrections follow no schedule, so they cannot be expected.
    if (item.priority === 1 || heading?.bbb) continue;
    const key = heading ? `heading ${heading.ttaaii} ${heading.cccc}` : `file ${readableName(namePattern(name ?? ""))}`;
    const slot = slotOf(item);
    if (receivedAt - slot < DAY_MS / 2) delays.set(key, (delays.get(key) ?? new Map()).set(slot, receivedAt - slot));
  }
  const regular = [...delays].flatMap(([key, bySlot]) => {
    const schedule = scheduleOf(bySlot);
    return schedule ? { key, issues: bySlot.size, ...schedule } : [];
  });
  const chosen = regular
    .sort((a, b) => b.issues - a.issues)
    .slice(0, MAX_PROPOSED)
    .sort((a, b) => (a.key < b.key ? -1 : 1));
  return chosen.map(({ key, hours, grace }) => ({
    [key.slice(0, key.indexOf(" "))]: key.slice(key.indexOf(" ") + 1),
    hours,
    grace,
  }));
}

function scheduleOf(delays: ReadonlyMap<number, number>): Pick<Proposed, "hours" | "grace"> | null {
  const slots = [...delays.keys()].map((slot) => slot / HOUR_MS).sort((a, b) => a - b);
  const [first = 0, last = 0] = [slots[0], slots.at(-1)];
  const period = PERIODS_H.findLast((hours) => slots.every((slot) => (slot - first) % hours === 0)) ?? 1;
  if (slots.length < MIN_ISSUES || slots.length < MIN_SHARE * ((last - first) / period + 1)) return null;
  const hours = Array.from({ length: 24 / period }, (_, index) => (first % period) + index * period);
  const graceMs = (Math.floor((1.25 * Math.max(0, ...delays.values())) / GRACE_STEP_MS) + 2) * GRACE_STEP_MS;
  return { hours, grace: `${graceMs / MINUTE_MS}m` };
}
