// What a supervisor can do with the queues: read a page of one, see their totals, and purge or divert deliveries.
//
// Nothing here writes to the database, so a dry run is the same work without the writing. A delivery that cannot be
// purged or diverted is no error: it is left as it is, and the answer says why.

import type { Delivery, Disposal, Disposed, Obstacle, QueuePage, QueueQuery, QueueTotals } from "./delivery.js";
import type { Coverage } from "./duplicates.js";
import { WAITING_FATES, type WaitingFate } from "./item.js";
import type { JourneyRows } from "./journey.js";
import { ALL_RANKS, amend, deliveryAt, expiryAt, MAX_RUN_SPAN, type Rewrite, type Run, RunBuilder } from "./runs.js";
import { isInOpenBatch, unsent } from "./sending.js";
import type { Totals } from "./store.js";

export type OpenState = "queued" | "sending" | "setAside";
/** What a queue is ordered by. */
export type QueuePlace = [rank: number, position: number, firstItem: number];

export const PAGE_RUNS = 64;

/** `runsAfter` gives the next `PAGE_RUNS` runs that suit the query. */
export async function browseQueue(
  query: QueueQuery,
  runsAfter: (state: OpenState, place: QueuePlace) => Run[] | Promise<Run[]>,
): Promise<QueuePage> {
  const { part } = query;
  let states: readonly OpenState[] = query.state === "setAside" ? ["setAside"] : ["sending", "queued"];
  if (part !== undefined) states = [part === "sending" ? "sending" : "queued"];
  let [stage = 0, rank = 0, position = 0, item = 0] =
    query.cursor?.split(".").map((part) => Number.parseInt(part, 10) || 0) ?? [];
  if (typeof part === "number" && query.cursor === undefined) [rank, position] = [part, Number.MIN_SAFE_INTEGER];
  const deliveries: Delivery[] = [];
  let cursor = "";
  for (const state of states.slice(stage)) {
    for (let place: QueuePlace | undefined = [rank, position, item - MAX_RUN_SPAN]; place; ) {
      const runs: Run[] = await runsAfter(state, place);
      for (const run of runs) {
        for (const [index, id] of run.items.entries()) {
          if (run.rank === rank && run.position === position && id <= item) continue;
          if (deliveries.length >= query.limit) return { deliveries, next: cursor };
          deliveries.push(deliveryAt(run, index));
          cursor = [stage, run.rank, run.position, id].join(".");
        }
      }
      const last = runs[PAGE_RUNS - 1];
      place = last && [last.rank, last.position ?? 0, last.items[0] ?? 0];
    }
    [stage, rank, position, item] = [stage + 1, 0, 0, 0];
  }
  return { deliveries, next: part === undefined ? null : cursor || null };
}

export const highestRank = ({ part }: QueueQuery): number => (typeof part === "number" ? part : ALL_RANKS[1]);

export interface QueueCount {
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
  queueCounts: readonly QueueCount[],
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
  for (const { link, priority, isSetAside, count } of queueCounts) {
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

/** A few ranges of ids that hold all of these. */
export function blocksOf(ids: Iterable<number>): [first: number, last: number][] {
  const blocks = new Map<number, [number, number]>();
  for (const id of ids) {
    const block = Math.floor(id / MAX_RUN_SPAN);
    const [first, last] = blocks.get(block) ?? [id, id];
    blocks.set(block, [Math.min(first, id), Math.max(last, id)]);
  }
  return [...blocks.values()];
}

export const linksOf = ({ link, to }: Disposal): string[] => (to === undefined ? [link] : [link, to]);

const isWaiting = (run: Run): boolean => run.state === "queued" || run.state === "setAside" || isInOpenBatch(run);

/** `coverage` is of the disposal's items and links. */
export function planDisposal(
  coverage: Coverage,
  disposal: Disposal,
  journey: JourneyRows,
  now: number,
): { rewrites: Rewrite[]; added: Run[]; result: Disposed } {
  const { link, ids, state, note, to, isAgain = false, from, fallback } = disposal;
  if (fallback && to !== undefined) return planFallback(coverage, { ...disposal, to, fallback }, journey, now);
  const left = new Map<number, Obstacle>(ids.map((id) => [id, "notWaiting"]));
  const statusAtTarget = (id: number) => (to === undefined || to === link ? null : coverage.statusOn(id, to));
  const isMeant = (run: Run): boolean => from === undefined || (run.state === "setAside") === (from === "setAside");
  const runs = coverage.runs.filter((run) => run.link === link && isMeant(run));
  for (const run of runs.filter((one) => one.state === "sending"))
    for (const id of run.items) if (left.has(id)) left.set(id, "sending");

  const rewrites: Rewrite[] = [];
  const taken = new Map<number, Run>();
  for (const run of runs.filter(isWaiting)) {
    const chosen = new Set<number>();
    for (const id of run.items.filter((one) => left.has(one))) {
      const status = isAgain ? null : statusAtTarget(id);
      if (status === "had") left.set(id, "targetHasHad");
      else if (status === "queued") left.set(id, "targetHasQueued");
      else chosen.add(id);
    }
    if (chosen.size === 0) continue;
    const change = { ...(run.state === "sending" && unsent(run)), state, note, settledAt: now };
    rewrites.push({ run, parts: amend(run, (index) => (chosen.has(run.items[index] as number) ? change : null)) });
    journey.keepSetAside(run, [...chosen]);
    for (const id of chosen) taken.set(id, run);
  }

  const builder = new RunBuilder(now);
  for (const id of [...left.keys()]) {
    const run = taken.get(id);
    if (!run) continue;
    left.delete(id);
    // What is still in the target's queue will be sent from there, and once is enough.
    if (to === undefined || statusAtTarget(id) === "queued") continue;
    builder.add(id, [to], run.priority, run.isLarge, false, () => run.expiries && expiryAt(run, run.items.indexOf(id)));
  }
  return { rewrites, added: builder.runs, result: { taken: [...taken.keys()], left } };
}

function planFallback(
  coverage: Coverage,
  { link, ids, state, note, to, fallback }: Disposal & Required<Pick<Disposal, "to" | "fallback">>,
  journey: JourneyRows,
  now: number,
): { rewrites: Rewrite[]; added: Run[]; result: Disposed } {
  const [wanted, addressed] = [new Set(ids), new Set(fallback.addressed)];
  const atTarget = (...states: Run["state"][]): Set<number> =>
    new Set(coverage.runs.flatMap((run) => (run.link === to && states.includes(run.state) ? run.items : [])));
  // What was given up on the other link is not put back there, however often the queue is read.
  const givenUp = atTarget("purged", "setAside");
  const there = atTarget("queued", "sending", "delivered");
  const expiriesThere = new Map<number, number | null>();
  for (const run of coverage.runs.filter((one) => one.link === to && one.state === "queued" && one.expiries))
    for (const [index, id] of run.items.entries()) expiriesThere.set(id, expiryAt(run, index));

  const builder = new RunBuilder(now);
  const rewrites: Rewrite[] = [];
  const [taken, passedOn]: [number[], number[]] = [[], []];
  for (const run of coverage.runs) {
    // Repeats and replays carry this link's numbers, and mean nothing on another.
    if (run.link !== link || run.isRepeat || run.isReplay) continue;
    const canLeave = run.state === "queued" || isInOpenBatch(run);
    if (!canLeave && run.state !== "sending" && run.state !== "delivered") continue;
    const leaving = new Set<number>();
    for (const [index, id] of run.items.entries()) {
      if (!wanted.has(id) || (addressed.has(id) && !canLeave)) continue;
      const expiry = run.state === "delivered" ? fallback.arrivals?.get(id) : expiryAt(run, index);
      if (expiry === undefined || (expiry ?? Infinity) <= now) continue;
      // An addressed message that comes again is relayed again, so its other copies do not count.
      const status = addressed.has(id) ? null : coverage.statusOn(id, to);
      if (!there.has(id) && status !== "had" && status !== "queued") {
        if (givenUp.has(id) || status === "setAside") continue;
        builder.add(id, [to], run.priority, run.isLarge, false, () => expiry);
        journey.add(id, { at: now, type: "fallback", link, to, by: fallback.by });
        there.add(id);
        passedOn.push(id);
      }
      // The other link may have it queued by a rule of its own, and give it up while it is still of use here.
      const mayExpireThere = (expiriesThere.get(id) ?? Infinity) < (expiry ?? Infinity);
      if (canLeave && !mayExpireThere && (addressed.has(id) || !fallback.keep)) leaving.add(id);
    }
    if (leaving.size === 0) continue;
    const change = { ...(run.state === "sending" && unsent(run)), state, note, settledAt: now };
    rewrites.push({ run, parts: amend(run, (index) => (leaving.has(run.items[index] as number) ? change : null)) });
    taken.push(...leaving);
  }
  return { rewrites, added: builder.runs, result: { taken, passedOn, left: new Map() } };
}
