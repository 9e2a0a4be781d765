// Lets long work on the main thread give way to other traffic. Work is counted, not timed, so it pauses at the same
// places on every machine. The unit is the work of looking at one octet.

import { setImmediate as nextTurn } from "node:timers/promises";

/** Work that yields wherever it should pause, which it learns from `Pace.spend`. */
export type PacedSteps<T> = Generator<void, T, void>;

/** The work done in one turn of the event loop. It takes a few milliseconds. */
export const TURN_OCTETS = 512 * 1024;
/** Long data is worked on in slices of this size. */
export const SLICE_OCTETS = 64 * 1024;
/** The least that it costs to read one record, or to find that there is none. */
export const RECORD_COST_OCTETS = 1024;

/** Counts the work of one job, such as a lot of files or of frames. */
export class Pace {
  #sincePause = 0;

  /** True if it is time to pause. */
  spend(octets: number): boolean {
    this.#sincePause += octets;
    return this.#sincePause >= TURN_OCTETS;
  }

  async pause(): Promise<void> {
    this.#sincePause = 0;
    await nextTurn();
  }

  async run<T>(steps: PacedSteps<T>): Promise<T> {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      await this.pause();
    }
  }
}

/** Runs the steps without a pause, for data that is known to be small. */
export function atOnce<T>(steps: PacedSteps<T>): T {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

/** `Buffer.concat` for many megabytes. */
export function* joined(pieces: readonly Buffer[], pace: Pace): PacedSteps<Buffer> {
  if (pieces.length === 1) return pieces[0] as Buffer;
  const whole = Buffer.allocUnsafe(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    at += piece.copy(whole, at);
    // Copying is far quicker than looking.
    if (pace.spend(piece.length / 8)) yield;
  }
  return whole;
}
