// Works out a purge or a diversion. It reads and writes nothing, so every store shares it, and a dry run is the same
// work without the writing.

import { isInOpenBatch, unsent } from "./batching.js";
import type { Coverage } from "./coverage.js";
import type { Disposal, Disposed, Obstacle } from "./delivery.js";
import type { JourneyRows } from "./journey.js";
import { amend, MAX_RUN_SPAN, type Rewrite, type Run, RunBuilder } from "./runs.js";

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
export function disposed(
  coverage: Coverage,
  { link, ids, state, note, to, isAgain = false, from }: Disposal,
  journey: JourneyRows,
  now: number,
): { rewrites: Rewrite[]; added: Run[]; result: Disposed } {
  const left = new Map<number, Obstacle>(ids.map((id) => [id, "notWaiting"]));
  const holdingAtTarget = (id: number) => (to === undefined || to === link ? null : coverage.holding(id, to));
  const isMeant = (run: Run): boolean => from === undefined || (run.state === "setAside") === (from === "setAside");
  const runs = coverage.runs.filter((run) => run.link === link && isMeant(run));
  for (const run of runs.filter((one) => one.state === "sending"))
    for (const id of run.items) if (left.has(id)) left.set(id, "sending");

  const rewrites: Rewrite[] = [];
  const taken = new Map<number, Run>();
  for (const run of runs.filter(isWaiting)) {
    const chosen = new Set<number>();
    for (const id of run.items.filter((one) => left.has(one))) {
      const holding = isAgain ? null : holdingAtTarget(id);
      if (holding === "had") left.set(id, "targetHasHad");
      else if (holding === "queued") left.set(id, "targetHasQueued");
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
    if (to !== undefined && holdingAtTarget(id) !== "queued") builder.add(id, [to], run.priority, run.isLarge);
  }
  return { rewrites, added: builder.runs, result: { taken: [...taken.keys()], left } };
}
