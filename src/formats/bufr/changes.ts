// The operators of Table C that change how elements are coded: 2 01 to 2 04, 2 07 and 2 08.

import { BufrFault } from "./fault.js";
import { type BufrElement, type Descriptor, spell } from "./tables.js";

const MAX_NUMBER_BITS = 256;
export const MAX_EXACT_BITS = 53;

export class Changes {
  /** Of all the associated fields in force. */
  associatedWidth = 0;
  readonly #associatedWidths: number[] = [];
  #width = 0;
  #scale = 0;
  #digits = 0;
  #textWidth = 0;
  #references: Map<Descriptor, number> | null = null;

  /** 2 01 YYY. */
  changeWidth(y: number): void {
    this.#width = y && y - 128;
  }

  /** 2 02 YYY. */
  changeScale(y: number): void {
    this.#scale = y && y - 128;
  }

  /** Under 2 03 YYY. */
  changeReference(descriptor: Descriptor, reference: number): void {
    this.#references = (this.#references ?? new Map<Descriptor, number>()).set(descriptor, reference);
  }

  /** 2 03 000. */
  restoreReferences(): void {
    this.#references = null;
  }

  /** 2 04 YYY. Fields add up, and 2 04 000 cancels the latest. */
  associate(y: number): void {
    if (y > 0) this.#associatedWidths.push(y);
    this.associatedWidth += y || -(this.#associatedWidths.pop() ?? 0);
    if (this.associatedWidth > MAX_EXACT_BITS) throw new BufrFault(`associated fields pass ${MAX_EXACT_BITS} bits`);
  }

  /** 2 07 YYY. */
  addDigits(y: number): void {
    this.#digits = y;
  }

  /** 2 08 YYY. */
  changeTextWidth(y: number): void {
    this.#textWidth = y * 8;
  }

  apply(element: BufrElement): BufrElement {
    if (element.kind === "text") return this.#textWidth ? recoded(element, this.#textWidth, 0, 0) : element;
    if (element.kind !== "number" || !(this.#width || this.#scale || this.#digits || this.#references)) return element;
    const width = element.width + this.#width + Math.floor((10 * this.#digits + 2) / 3);
    if (width < 1 || width > MAX_NUMBER_BITS) {
      throw new BufrFault(`operators make ${spell(element.descriptor)} ${width} bits wide`);
    }
    const reference = (this.#references?.get(element.descriptor) ?? element.reference) * 10 ** this.#digits;
    return recoded(element, width, element.scale + this.#scale + this.#digits, reference);
  }
}

export function recoded(element: BufrElement, width: number, scale: number, reference: number): BufrElement {
  const { descriptor, code, name, unit, kind } = element;
  return { descriptor, code, name, unit, kind, scale, reference, width };
}
