// How much a socket may have written that the peer has not yet confirmed.
//
// Whatever we have written is out of our hands: a warning cannot overtake it. So the window is what the line has
// carried in about the last second. That keeps a fast line full, and keeps the backlog of a slow one in our queue.

import { SECOND_MS } from "../../support/clock.js";

const MIN_OCTETS = 2048;
const MAX_OCTETS = 16 * 1024 * 1024;
const MAX_GROWTH = 4;
/** Even a very slow line may pass this much in a burst, so below it quick confirmations prove nothing. */
const BURST_OCTETS = 8 * 1024;

export class SendWindow {
  /** The most that the line has carried within one horizon. */
  peakOctets = 0;
  readonly #recent: { readonly atMs: number; readonly octets: number }[] = [];
  #recentOctets = 0;
  #shortestDelayMs = Infinity;
  #growth = 1;

  /** `delayMs` is how long after its writing the last of these octets was confirmed. */
  confirmed(octets: number, delayMs: number, nowMs: number): void {
    this.#shortestDelayMs = Math.min(this.#shortestDelayMs, delayMs);
    // Confirmations that come at once show that the line could carry much more than it is being given.
    this.#growth = Math.max(1, Math.min(MAX_GROWTH, SECOND_MS / 2 / delayMs));
    this.#recent.push({ atMs: nowMs, octets });
    this.#recentOctets += octets;
    this.#forgetOld(nowMs);
    this.peakOctets = Math.max(this.peakOctets, this.#recentOctets);
  }

  octets(nowMs: number): number {
    this.#forgetOld(nowMs);
    const growth = this.#recentOctets < BURST_OCTETS ? 1 : this.#growth;
    return Math.max(MIN_OCTETS, Math.min(MAX_OCTETS, Math.floor(this.#recentOctets * growth)));
  }

  #forgetOld(nowMs: number): void {
    // The horizon must be longer than a round trip, or the window of a distant peer could never grow.
    const horizonMs = Math.max(SECOND_MS, 1.5 * this.#shortestDelayMs);
    const old = this.#recent.findIndex(({ atMs }) => nowMs - atMs <= horizonMs);
    for (const { octets } of this.#recent.splice(0, old < 0 ? Infinity : old)) this.#recentOctets -= octets;
  }
}
