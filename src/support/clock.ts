// Time is passed in, so that tests never sleep through hours.

export interface Clock {
  /** UTC in milliseconds since 1970. It can step either way. */
  now(): number;
  /** Milliseconds from an arbitrary start. It never steps: use it for waits and deadlines. */
  elapsedMs(): number;
  /** Runs the action once after the delay. Returns a function that cancels it. */
  after(delayMs: number, action: () => void): () => void;
}

export const SECOND_MS = 1000;
export const MINUTE_MS = 60 * SECOND_MS;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

const MAX_TIMER_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => Date.now(),
  elapsedMs: () => performance.now(),
  after(delayMs, action) {
    const timer = setTimeout(action, Math.min(delayMs, MAX_TIMER_MS));
    return () => clearTimeout(timer);
  },
};

/** Resolves after the delay, or as soon as the signal is aborted. */
export function sleep(clock: Clock, delayMs: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve();
    const finish = (): void => {
      cancel();
      signal?.removeEventListener("abort", finish);
      resolve();
    };
    const cancel = clock.after(delayMs, finish);
    signal?.addEventListener("abort", finish);
  });
}

export class DeadlineError extends Error {}

/** Rejects if `work` takes too long. `step` completes the sentence "no answer within 30s to …". */
export async function withDeadline<T>(clock: Clock, limitMs: number, step: string, work: Promise<T>): Promise<T> {
  let cancel = (): void => {};
  const expiry = new Promise<never>((_, reject) => {
    cancel = clock.after(limitMs, () =>
      reject(new DeadlineError(`no answer within ${formatSpan(limitMs)} to ${step}`)),
    );
  });
  try {
    return await Promise.race([work, expiry]);
  } finally {
    cancel();
  }
}

export const isoTime = (timeMs: number): string => new Date(timeMs).toISOString();

/** 90_000 is "1m 30s". */
export function formatSpan(spanMs: number): string {
  if (spanMs < SECOND_MS) return `${Math.max(0, Math.round(spanMs))}ms`;
  const parts = [
    [Math.floor(spanMs / DAY_MS), "d"],
    [Math.floor((spanMs % DAY_MS) / HOUR_MS), "h"],
    [Math.floor((spanMs % HOUR_MS) / MINUTE_MS), "m"],
    [Math.floor((spanMs % MINUTE_MS) / SECOND_MS), "s"],
  ] as const;
  const first = parts.findIndex(([count]) => count > 0);
  const shown = parts.slice(first, first + 2).filter(([count]) => count > 0);
  return shown.map(([count, unit]) => `${count}${unit}`).join(" ");
}
