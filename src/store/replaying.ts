// Works out what goes back into a queue after a break. It reads and writes nothing, so every store shares it.
//
// What was still being sent is tried again. What had been delivered stays on record as it is, and its replay is a
// delivery of its own.

import { MINUTE_MS, SECOND_MS } from "../support/clock.js";
import { type Circuit, FRAMING_OCTETS } from "./claiming.js";
import type { ReplayWindow } from "./delivery.js";
import { newRun, RANK, REPLAY_NOTE, type Rewrite, type Run, slice } from "./runs.js";

export const MAX_REPLAY_OCTETS = 16 * 1024 * 1024;

/** How long the second, third and later replays of a message are deferred. */
const DEFERRALS_MS = [2 * SECOND_MS, 10 * SECOND_MS, MINUTE_MS, 10 * MINUTE_MS];

/** Puts runs that were being sent back at the head of the queue. */
export function retries(sending: readonly Run[]): Rewrite[] {
  return sending.map((run) => ({ run, parts: [{ ...run, ...retryPlace(run), id: null, state: "queued" }] }));
}

/** What has been claimed waits in the order of its first claim, however often it is put back. */
export function retryPlace({ rank, position, priority, serial, isReplay }: Run): Pick<Run, "rank" | "position"> {
  if (isReplay || rank === RANK.urgentRetry || rank === RANK.retry) return { rank, position };
  return { rank: priority === 1 ? RANK.urgentRetry : RANK.retry, position: serial };
}

/** Chooses among delivered runs, which must be offered from the highest serial down. */
export class ReplayChooser {
  /** No run that ends below this serial is wanted. */
  readonly lowestSerial: number;
  readonly replays: Run[] = [];
  readonly #from: NonNullable<ReplayWindow["from"]>;
  readonly #window: ReplayWindow;
  readonly #now: number;
  #octets = 0;

  constructor({ serial, exposedFrom }: Circuit, window: ReplayWindow, now: number) {
    const exposed = exposedFrom ?? serial + 1;
    this.#from = window.from ?? { first: exposed, replayed: exposed };
    this.lowestSerial = Math.min(this.#from.first, this.#from.replayed, serial + 1);
    this.#window = window;
    this.#now = now;
  }

  /** `sizes` are those of the run's items. Returns false when no older run can be wanted. */
  offer(run: Run, sizes: readonly number[]): boolean {
    const serial = run.serial ?? 0;
    const lowest = run.isReplay ? this.#from.replayed : this.#from.first;
    const isSpent = run.isReplay && run.attempts >= this.#window.maxAttempts;
    let from = run.items.length;
    while (!isSpent && from > 0 && serial + from > lowest && this.#octets < MAX_REPLAY_OCTETS)
      this.#octets += (sizes[--from] ?? 0) + FRAMING_OCTETS;
    if (from < run.items.length) this.replays.unshift(this.#replayOf(slice(run, from)));
    return serial > this.lowestSerial && this.#octets < MAX_REPLAY_OCTETS;
  }

  #replayOf({ link, priority, isLarge, items, serial, number, digits, attempts, isReplay }: Run): Run {
    const deferralMs = DEFERRALS_MS[Math.min(attempts - 2, DEFERRALS_MS.length - 1)] ?? 0;
    const place =
      isReplay && this.#window.defers
        ? { rank: RANK.deferredReplay, position: this.#now + deferralMs }
        : { rank: priority === 1 ? RANK.urgentReplay : RANK.replay, position: serial };
    const same = { link, priority, isLarge, items, number, digits, attempts };
    return newRun({ ...same, ...place, isReplay: true, queuedAt: this.#now, note: REPLAY_NOTE });
  }
}

export const countItems = (runs: readonly Run[]): number => runs.reduce((count, { items }) => count + items.length, 0);
