// Reads one subset of uncompressed data.

import { controlValue, numberValue } from "./bits.js";
import type { Coder } from "./coder.js";
import { datumOf, Gatherer } from "./gatherer.js";
import type { BufrElement } from "./tables.js";
import type { Datum } from "./template.js";
import { SIGNIFICANCE } from "./walk.js";

export class PlainReader extends Gatherer<Datum> implements Coder {
  value(element: BufrElement, associatedWidth: number, refersTo: number): void {
    const bits = this.bits;
    const at = bits.take(associatedWidth + element.width, element);
    if (!this.needs.isWanted(element)) return;
    const associated = associatedWidth > 0 ? bits.number(at, associatedWidth) : null;
    const value = bits.value(at + associatedWidth, element);
    this.fields.push(datumOf(element.code, value, associated, this.significance, refersTo));
  }

  control(element: BufrElement): number {
    const bits = this.bits.number(this.bits.take(element.width, element), element.width);
    const value = numberValue(bits, element);
    if (element.descriptor === SIGNIFICANCE) this.significance = value;
    if (this.needs.isWanted(element)) this.fields.push({ descriptor: element.code, value });
    return controlValue(bits, element);
  }
}
