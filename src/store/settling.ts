// Works out what outcomes do to the runs that were sent. It reads and writes nothing, so every store shares it.

import type { Outcome } from "./delivery.js";
import { amend, RANK, type Run } from "./runs.js";

/** Consecutive serials with one outcome. */
export interface Stretch {
  readonly first: number;
  last: number;
  readonly change: Partial<Run>;
}

export function stretchesOf(outcomes: readonly Outcome[], now: number): Stretch[] {
  // One object for all plain deliveries keeps their runs in one piece.
  const plain = { state: "delivered", settledAt: now } as const;
  const stretches: Stretch[] = [];
  for (const { serials, state, note } of outcomes) {
    let change: Partial<Run> = plain;
    if (state === "postponed") change = { state: "queued", rank: RANK.postponed, position: null, note };
    else if (state !== "delivered" || note !== null) change = { state, note, settledAt: now };
    for (const serial of serials) {
      const previous = stretches.at(-1);
      if (previous?.change === change && previous.last === serial - 1) previous.last = serial;
      else stretches.push({ first: serial, last: serial, change });
    }
  }
  return stretches;
}

/** The runs that replace this one; null if it stays as it is. */
export function settled(run: Run, stretches: readonly Stretch[]): Run[] | null {
  const { serial, state, items } = run;
  if (serial === null || state !== "sending") return null;
  const touching = stretches.filter(({ first, last }) => last >= serial && first < serial + items.length);
  if (touching.length === 0) return null;
  const changes = new Array<Partial<Run> | null>(items.length).fill(null);
  for (const { first, last, change } of touching.reverse())
    changes.fill(change, Math.max(0, first - serial), last - serial + 1);
  return amend(run, (index) => changes[index] ?? null);
}
