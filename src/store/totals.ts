// Sums up what waits. Every store shares this.

import type { QueueTotals } from "./delivery.js";
import { WAITING_FATES, type WaitingFate } from "./item.js";
import type { Run } from "./runs.js";
import type { Totals } from "./store.js";

export interface Tally {
  readonly link: string;
  readonly priority: number;
  readonly isSetAside: 0 | 1;
  readonly count: number;
}

type Sums = { -readonly [Key in keyof QueueTotals]: QueueTotals[Key] } & {
  byPriority: [number, number, number, number];
};

/** `fronts` holds the first run of each rank in each queue, and those being sent. */
export function totalsOf(
  tallies: readonly Tally[],
  fronts: readonly Pick<Run, "link" | "priority" | "queuedAt" | "isReplay">[],
  lastNumbers: ReadonlyMap<string, string | null>,
  countWaiting: (fate: WaitingFate) => number,
): Totals {
  const links = new Map<string, Sums>();
  const of = (link: string): Sums => {
    const lastNumber = lastNumbers.get(link) ?? null;
    const sums = links.get(link) ?? {
      byPriority: [0, 0, 0, 0],
      setAside: 0,
      oldestQueuedAt: null,
      oldestUrgentAt: null,
      lastNumber,
    };
    links.set(link, sums);
    return sums;
  };
  for (const link of lastNumbers.keys()) of(link);
  for (const { link, priority, isSetAside, count } of tallies) {
    if (isSetAside) of(link).setAside += count;
    else (of(link).byPriority[priority - 1] as number) += count;
  }
  for (const { link, priority, queuedAt, isReplay } of fronts) {
    const sums = of(link);
    sums.oldestQueuedAt = Math.min(sums.oldestQueuedAt ?? queuedAt, queuedAt);
    if (priority === 1 && !isReplay) sums.oldestUrgentAt = Math.min(sums.oldestUrgentAt ?? queuedAt, queuedAt);
  }
  const waiting = Object.fromEntries(WAITING_FATES.map((fate) => [fate, countWaiting(fate)]));
  return { links, waiting: waiting as Totals["waiting"] };
}
