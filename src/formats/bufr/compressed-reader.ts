// Reads compressed data, in which each field holds all subsets: their least value, a width, and an increment for each
// (Manual on Codes, FM 94, regulation 94.6.3). The walk only finds the fields, so a refusal costs no memory.

import { allOnes, type Bits, canBeMissing, controlValue, numberValue, wideValue } from "./bits.js";
import { MAX_EXACT_BITS } from "./changes.js";
import type { Coder } from "./coder.js";
import { BufrFault } from "./fault.js";
import { datumOf, Gatherer, type Needs } from "./gatherer.js";
import { type BufrElement, spell } from "./tables.js";
import type { Datum, DatumValue } from "./template.js";
import { SIGNIFICANCE } from "./walk.js";

const WIDTH_BITS = 6;

interface Packed {
  readonly leastAt: number;
  /** Zero for text. */
  readonly least: number;
  readonly incrementsAt: number;
  /** In bits. Zero if all subsets agree. */
  readonly incrementWidth: number;
}

interface Column {
  readonly element: BufrElement;
  readonly values: Packed;
  readonly associated: Packed | null;
  readonly associatedWidth: number;
  readonly significance: number | null;
  readonly refersTo: number;
}

const ABSENT: Packed = { leastAt: 0, least: 0, incrementsAt: 0, incrementWidth: 0 };

export class CompressedReader extends Gatherer<Column> implements Coder {
  readonly #subsetCount: number;

  constructor(bits: Bits, needs: Needs, subsetCount: number) {
    super(bits, needs);
    this.#subsetCount = subsetCount;
  }

  value(element: BufrElement, associatedWidth: number, refersTo: number): void {
    const associated = associatedWidth > 0 ? this.#take(element, associatedWidth, false) : null;
    const values = element.width > 0 ? this.#take(element, element.width, element.kind === "text") : ABSENT;
    if (!this.needs.isWanted(element)) return;
    this.fields.push({ element, values, associated, associatedWidth, significance: this.significance, refersTo });
  }

  control(element: BufrElement): number {
    const values = this.#take(element, element.width, false);
    const first = values.least + this.#increment(values, 0);
    // Subsets may differ in a bit-map or a significance without moving any field. The first one's then serves for all.
    if (values.incrementWidth > 0 && (element.kind === "count" || element.kind === "signed")) {
      for (let subset = 1; subset < this.#subsetCount; subset++) {
        if (values.least + this.#increment(values, subset) === first) continue;
        throw new BufrFault(`${spell(element.descriptor)} differs between compressed subsets`);
      }
    }
    if (element.descriptor === SIGNIFICANCE) this.significance = numberValue(first, element);
    if (this.needs.isWanted(element)) {
      this.fields.push({ element, values, associated: null, associatedWidth: 0, significance: null, refersTo: -1 });
    }
    return controlValue(first, element);
  }

  /** Where all subsets agree, they share one datum. */
  subsets(): Datum[][] {
    const first = this.fields.map((column) => this.#datum(column, 0));
    const varying = this.fields.flatMap((column, index) =>
      column.values.incrementWidth || column.associated?.incrementWidth ? [{ column, index }] : [],
    );
    const subsets = [first];
    for (let subset = 1; subset < this.#subsetCount; subset++) {
      const data = first.slice();
      for (const { column, index } of varying) data[index] = this.#datum(column, subset);
      subsets.push(data);
    }
    return subsets;
  }

  #take(element: BufrElement, width: number, isText: boolean): Packed {
    const bits = this.bits;
    const leastAt = bits.take(width + WIDTH_BITS, element);
    const incrementWidth = bits.number(leastAt + width, WIDTH_BITS) * (isText ? 8 : 1);
    const incrementsAt = bits.take(incrementWidth * this.#subsetCount, element);
    return { leastAt, least: isText ? 0 : bits.number(leastAt, width), incrementsAt, incrementWidth };
  }

  #increment({ incrementsAt, incrementWidth }: Packed, subset: number): number {
    return this.bits.number(incrementsAt + subset * incrementWidth, incrementWidth);
  }

  #datum({ element, values, associated, associatedWidth, significance, refersTo }: Column, subset: number): Datum {
    const field =
      associated && Math.min(associated.least + this.#increment(associated, subset), allOnes(associatedWidth));
    return datumOf(element.code, this.#value(element, values, subset), field, significance, refersTo);
  }

  #value(element: BufrElement, values: Packed, subset: number): DatumValue {
    const bits = this.bits;
    const { leastAt, incrementWidth } = values;
    if (incrementWidth === 0) return bits.value(leastAt, element);
    const at = values.incrementsAt + subset * incrementWidth;
    if (element.kind === "text") return bits.text(at, incrementWidth);
    if (element.width > MAX_EXACT_BITS || incrementWidth > MAX_EXACT_BITS) {
      const increment = bits.wide(at, incrementWidth);
      const isMissing = increment === (1n << BigInt(incrementWidth)) - 1n;
      return isMissing ? null : wideValue(bits.wide(leastAt, element.width) + increment, element);
    }
    const increment = bits.number(at, incrementWidth);
    const sum = values.least + increment;
    const isMissing = increment === allOnes(incrementWidth) && (canBeMissing(element) || sum > allOnes(element.width));
    return isMissing ? null : numberValue(sum, element);
  }
}
