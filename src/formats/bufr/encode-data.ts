// Writes the values of uncompressed subsets as the walk through their descriptors asks for them.

import type { Coder } from "./coder.js";
import { Budget } from "./fault.js";
import type { Plan } from "./plan.js";
import { type BufrElement, type Descriptor, spell } from "./tables.js";
import type { DatumValue } from "./template.js";
import { walk } from "./walk.js";

/** A value in the units of Table B. */
export type Given = readonly [descriptor: Descriptor, value: DatumValue];

export class DataWriter implements Coder {
  /** Elements that had a value outside their range, which was written as missing. */
  readonly unfit = new Map<Descriptor, BufrElement>();
  readonly #associated: number | undefined;
  readonly #octets: number[] = [];
  #bits = 0;
  #given: readonly Given[] = [];
  #next = 0;

  /** `associated` goes into every associated field; by default, all ones. */
  constructor(associated?: number) {
    this.#associated = associated;
  }

  get bytes(): Buffer {
    return Buffer.from(this.#octets);
  }

  /** `given` is in the order of the data. An element that it passes over is missing, but every factor must be there. */
  addSubset(plan: Plan, given: readonly Given[]): void {
    this.#given = given;
    this.#next = 0;
    walk(plan, this, new Budget(given.length));
    const [left] = given[this.#next] ?? [];
    if (left !== undefined) throw new Error(`the descriptors have no place for ${spell(left)} where it is given`);
  }

  value(element: BufrElement, associatedWidth: number): void {
    this.#write(this.#associated ?? 2 ** associatedWidth - 1, associatedWidth);
    const value = this.#take(element);
    const isWritten =
      value !== null &&
      (element.kind === "text" ? this.#writeText(String(value), element) : this.#writeNumber(Number(value), element));
    if (isWritten) return;
    if (value !== null) this.unfit.set(element.descriptor, element);
    for (let bit = 0; bit < element.width; bit++) this.#write(1, 1);
  }

  control(element: BufrElement): number {
    const value = this.#take(element);
    if (typeof value !== "number" || !Number.isInteger(value) || value < 0 || value >= 2 ** element.width) {
      throw new Error(`${spell(element.descriptor)} needs a whole number of ${element.width} bits, not ${value}`);
    }
    this.#write(value, element.width);
    return value;
  }

  #take({ descriptor }: BufrElement): DatumValue {
    const given = this.#given[this.#next];
    if (given?.[0] !== descriptor) return null;
    this.#next++;
    return given[1];
  }

  #writeNumber(value: number, { scale, reference, width }: BufrElement): boolean {
    const bits = Math.round(value * 10 ** scale) - reference;
    const fits = bits >= 0 && bits <= Math.max(1, 2 ** width - 2);
    if (fits) this.#write(bits, width);
    return fits;
  }

  /** A text is never cut short, as it would then name something else. */
  #writeText(text: string, { width }: BufrElement): boolean {
    const fits = text.length <= width / 8 && /^[ -~]*$/.test(text);
    if (fits) for (const octet of Buffer.from(text.padEnd(width / 8))) this.#write(octet, 8);
    return fits;
  }

  /** By division, as a field may be wider than the 32 bits that shifts work on. */
  #write(value: number, width: number): void {
    for (let weight = 2 ** (width - 1); weight >= 1; weight /= 2) {
      const at = this.#bits >>> 3;
      const bit = Math.floor(value / weight) % 2;
      this.#octets[at] = (this.#octets[at] ?? 0) | (bit << (7 - (this.#bits++ & 7)));
    }
  }
}
