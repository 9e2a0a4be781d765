import type { Clock } from "./clock.js";

/** Wakes one waiting loop. A notification that comes while the loop is busy ends its next wait at once, so none is missed. */
export class Wakeup {
  readonly #clock: Clock;
  #isPending = false;
  #wake: (() => void) | null = null;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  readonly notify = (): void => {
    if (this.#wake) this.#wake();
    else this.#isPending = true;
  };

  /** Forgets a notification, for a loop that is about to look for itself. */
  reset(): void {
    this.#isPending = false;
  }

  wait(limitMs = Number.POSITIVE_INFINITY): Promise<void> {
    if (this.#isPending) {
      this.#isPending = false;
      return Promise.resolve();
    }
    return new Promise((resolve) => {
      const cancel = Number.isFinite(limitMs) ? this.#clock.after(limitMs, this.notify) : null;
      this.#wake = () => {
        this.#wake = null;
        cancel?.();
        resolve();
      };
    });
  }
}
