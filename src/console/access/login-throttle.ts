// Slows the guessing of passwords. Delays apply to an address, not a user, so that a guesser cannot lock a supervisor out.

import { type Clock, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../support/clock.js";
import { HttpError } from "../http-error.js";

const FREE_FAILURES = 3;
const MAX_WAIT_MS = 5 * MINUTE_MS;
const MAX_ADDRESSES = 10_000;
const MAX_WAITING = 8;

export class LoginThrottle {
  readonly #clock: Clock;
  /** For each address: its failures for each user, and when it may try again. Oldest first. */
  readonly #addresses = new Map<string, { failures: Map<string, number>; notBefore: number }>();
  #lastCheck: Promise<unknown> = Promise.resolve();
  #waiting = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /**
   * Runs `check`, which resolves to null for a wrong password. Checks run one at a time, because hashing uses the
   * thread pool that file transfers also need.
   */
  async attempt<T>(address: string, user: string, check: () => Promise<T | null>): Promise<T | null> {
    const now = this.#clock.elapsedMs();
    const before = this.#addresses.get(address);
    const record =
      before && now < before.notBefore + HOUR_MS ? before : { failures: new Map<string, number>(), notBefore: now };
    if (record.notBefore > now || this.#waiting >= MAX_WAITING) {
      const seconds = Math.max(1, Math.ceil((record.notBefore - now) / SECOND_MS));
      throw new HttpError(429, `too many attempts; try again in ${seconds}s`, { "retry-after": String(seconds) });
    }
    // The attempt counts as a failure until it succeeds, or parallel guesses would all escape the delay.
    record.failures.set(user, (record.failures.get(user) ?? 0) + 1);
    const beyondFree = [...record.failures.values()].reduce((sum, count) => sum + count) - FREE_FAILURES;
    record.notBefore = now + (beyondFree > 0 ? Math.min(MAX_WAIT_MS, SECOND_MS * 2 ** beyondFree) : 0);
    this.#addresses.delete(address);
    this.#addresses.set(address, record);
    if (this.#addresses.size > MAX_ADDRESSES) this.#addresses.delete(this.#addresses.keys().next().value as string);

    this.#waiting++;
    const checked = this.#lastCheck.then(check).finally(() => this.#waiting--);
    this.#lastCheck = checked.catch(() => {});
    const result = await checked;
    // A success clears only that user's failures, so that one known password does not allow guessing at others.
    if (result !== null && record.failures.delete(user) && record.failures.size === 0) this.#addresses.delete(address);
    return result;
  }
}
