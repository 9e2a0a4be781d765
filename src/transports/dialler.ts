// Finds a way to a peer that has several addresses: the primary if it answers, else the first alternate that does.

import { type Clock, sleep } from "../support/clock.js";
import { explain } from "../support/errors.js";
import type { Connection, Endpoint } from "./transport.js";

export class Dialler<C extends Connection> {
  readonly #endpoints: readonly Endpoint<C>[];
  readonly #retryPrimaryMs: number;
  readonly #clock: Clock;
  /** A connection to the primary, made while an alternate was in use. It is kept for use, because a WMO peer
   * would drop its current connection for a mere probe. */
  #primary: C | null = null;
  #watching = new AbortController();
  #first = 0;

  constructor(endpoints: readonly Endpoint<C>[], retryPrimaryMs: number, clock: Clock) {
    this.#endpoints = endpoints;
    this.#retryPrimaryMs = retryPrimaryMs;
    this.#clock = clock;
  }

  /** The index of the endpoint that last answered. */
  get inUse(): number {
    return this.#first;
  }

  get isPrimaryBack(): boolean {
    return this.#primary !== null;
  }

  /** `onPrimaryBack` is called if this gives an alternate and the primary answers later. */
  async dial(signal: AbortSignal, onPrimaryBack: () => void): Promise<C> {
    const waiting = this.#primary;
    this.#primary = null;
    this.stopWatching();
    if (waiting && !waiting.broken.aborted) {
      this.#first = 0;
      return waiting;
    }
    const problems: string[] = [];
    for (let step = 0; step < this.#endpoints.length && !signal.aborted; step++) {
      const index = (this.#first + step) % this.#endpoints.length;
      try {
        const connection = await (this.#endpoints[index] as Endpoint<C>)(signal);
        this.#first = index;
        if (index > 0) void this.#watchPrimary(onPrimaryBack);
        return connection;
      } catch (thrown) {
        problems[index] = explain(thrown);
      }
    }
    throw new Error(problems.join("; "));
  }

  /** The address in use took the connection and then failed, so the next one gets the first try. */
  passOver(): void {
    this.#first = (this.#first + 1) % this.#endpoints.length;
  }

  /** The last connection worked while it lasted, so the next attempt starts with the primary again. */
  reset(): void {
    this.#first = 0;
  }

  stopWatching(): void {
    this.#watching.abort();
    this.#primary?.destroy();
    this.#primary = null;
  }

  async #watchPrimary(onPrimaryBack: () => void): Promise<void> {
    this.#watching = new AbortController();
    const { signal } = this.#watching;
    while (!this.#primary) {
      await sleep(this.#clock, this.#retryPrimaryMs, signal);
      const connection = signal.aborted ? null : await this.#endpoints[0]?.(signal).catch(() => null);
      if (signal.aborted) return connection?.destroy();
      this.#primary = connection ?? null;
    }
    onPrimaryBack();
  }
}
