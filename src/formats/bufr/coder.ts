// What the walk through a subset's descriptors asks of a decoder or an encoder, in the order of the data section.

import type { BufrElement } from "./tables.js";

/** Each `element` has the width, scale and reference that the operators give it. Under 2 21 YYY its width is 0. */
export interface Coder {
  /** Its associated field, if that has a width, comes first. `refersTo` is as in a `Datum`, or -1. */
  value(element: BufrElement, associatedWidth: number, refersTo: number): void;
  /**
   * A value that steers the walk, and is therefore returned: a replication factor, a bit of a bit-map, 0 31 021, or
   * the new reference of 2 03 YYY. All ones is not missing here.
   */
  control(element: BufrElement): number;
  /** A replication begins, after its factor. */
  open?(): void;
  /** Before each pass. */
  pass?(): void;
  /** It ends. In a repetition (0 31 011, 0 31 012), the one pass stands for `copies` more. */
  close?(copies: number): void;
}
