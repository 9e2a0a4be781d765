// The deliveries in a half-built batch file are claimed, but nothing of them has left. The store knows which they are,
// so that a supervisor on any node can still purge or divert them. Every store shares this.

import type { BatchStep } from "./delivery.js";
import { retryPlace } from "./replaying.js";
import { amend, type Rewrite, type Run } from "./runs.js";

/** A claim always sets `lastSentAt`, so the mark does not outlive the claim that it was made for. */
export const isInOpenBatch = (run: Run): boolean => run.state === "sending" && run.lastSentAt === null;

/** `runs` holds the link's runs that have these serials. `found` are the serials that were still claimed. */
export function batched(
  runs: readonly Run[],
  serials: readonly number[],
  step: BatchStep,
  now: number,
): { rewrites: Rewrite[]; found: number[] } {
  const wanted = new Set(serials);
  const rewrites: Rewrite[] = [];
  const found: number[] = [];
  for (const run of runs) {
    const { serial, state, items } = run;
    if (state !== "sending" || serial === null) continue;
    const chosen = items.map((_, index) => serial + index).filter((one) => wanted.has(one));
    if (chosen.length === 0) continue;
    const change = changeOf(run, step, now);
    rewrites.push({ run, parts: amend(run, (index) => (wanted.has(serial + index) ? change : null)) });
    found.push(...chosen);
  }
  return { rewrites, found };
}

/** What a claim that came to nothing must not leave on record. */
export function unsent({ attempts, sentAt }: Run): Partial<Run> {
  return { attempts: attempts - 1, sentAt: attempts > 1 ? sentAt : null };
}

function changeOf(run: Run, step: BatchStep, now: number): Partial<Run> {
  if (step === "putBack") return { ...unsent(run), ...retryPlace(run), state: "queued" };
  return { lastSentAt: step === "wait" ? null : now };
}
