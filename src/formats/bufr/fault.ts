// What stops the reading of a BUFR message, and the limit that keeps one from exploding.

import { type Descriptor, spell } from "./tables.js";

/** The rest of the message cannot be read. */
export class BufrFault extends Error {}

export class UnknownDescriptor extends BufrFault {
  readonly descriptor: Descriptor;

  constructor(descriptor: Descriptor) {
    super(`descriptor ${spell(descriptor)} is not in our tables`);
    this.descriptor = descriptor;
  }
}

const FREE_STEPS = 2_000_000;
const STEPS_PER_OCTET = 16;
const MAX_STEPS = 50_000_000;

/** Counts the values and descriptors that a content expands to. */
export class Budget {
  readonly #limit: number;
  #spent = 0;

  constructor(octets: number) {
    this.#limit = Math.min(FREE_STEPS + STEPS_PER_OCTET * octets, MAX_STEPS);
  }

  get isExhausted(): boolean {
    return this.#spent > this.#limit;
  }

  spend(steps: number): void {
    this.#spent += steps;
    if (this.#spent > this.#limit) {
      throw new BufrFault(
        `the content expands beyond the limit for its size, of ${this.#limit} values and descriptors`,
      );
    }
  }
}
