// Holds what a device has sent until it is on disk. Only then does a frame count as having come.

import type { InstrumentFrame } from "../../formats/china/frames/frame.js";
import { explain } from "../../support/errors.js";
import type { Health, Receiver } from "../transport.js";
import type { Arrival } from "./arrival.js";

/** At either limit the connection is read no further, and the rest waits with the device. */
const MAX_HELD_OCTETS = 4 * 2 ** 20;
const MAX_HELD_FRAMES = 2000;

export class FrameBuffer {
  readonly #receiver: Receiver;
  readonly #health: Health;
  readonly #onStored: (frames: readonly InstrumentFrame[]) => Promise<void>;
  #waiting: Arrival[] = [];
  #heldOctets = 0;
  #heldFrames = 0;
  #storing: Promise<void> = Promise.resolve();

  constructor(receiver: Receiver, health: Health, onStored: (frames: readonly InstrumentFrame[]) => Promise<void>) {
    this.#receiver = receiver;
    this.#health = health;
    this.#onStored = onStored;
  }

  get isFull(): boolean {
    return this.#heldOctets >= MAX_HELD_OCTETS || this.#heldFrames >= MAX_HELD_FRAMES;
  }

  take(arrival: Arrival): void {
    this.#heldOctets += arrival.bytes.length;
    this.#heldFrames++;
    if (this.#waiting.push(arrival) === 1) this.#storing = this.#storing.then(() => this.#storeWaiting());
  }

  /** Resolves once all that has been taken so far is on disk. */
  stored(): Promise<void> {
    return this.#storing;
  }

  async #storeWaiting(): Promise<void> {
    const lot = this.#waiting;
    this.#waiting = [];
    const sound = lot.filter((arrival) => arrival.frame !== null);
    try {
      if (sound.length > 0) await this.#receiver.keep(sound.map(({ name, bytes }) => ({ name, content: bytes })));
      for (const arrival of lot) if (!arrival.frame) await this.#receiver.damaged(arrival);
      await this.#onStored(sound.map(({ frame }) => frame));
    } catch (thrown) {
      // The receiver gives up only as the switch stops. Their intervals stay missing, for the next start to fetch.
      this.#health.incident(`frames could not be stored: ${explain(thrown)}`);
    }
    this.#heldFrames -= lot.length;
    for (const { bytes } of lot) this.#heldOctets -= bytes.length;
  }
}
