// Data present bit-maps, which tie quality information and other values to the elements before them
// (Manual on Codes, FM 94, regulation 94.5.5.3).

import { BufrFault } from "./fault.js";
import type { BufrElement } from "./tables.js";

export interface Target {
  readonly element: BufrElement;
  /** In its subset. */
  readonly index: number;
}

interface BitMap {
  /** How many elements came before the operator that it counts back from. */
  readonly end: number;
  length: number;
  /** The places of its zeros. */
  readonly present: number[];
}

export class BitMaps {
  readonly #elements: Target[] = [];
  /** All bit-maps count back from the first operator, until 2 35 000. */
  #end: number | null = null;
  #current: BitMap | null = null;
  #previous: BitMap | null = null;
  #kept: BitMap | null = null;
  #isOpen = false;
  #used = 0;

  note(element: BufrElement, index: number): void {
    this.#elements.push({ element, index });
  }

  /** 2 22 000 and its like: a bit-map follows. */
  begin(): void {
    this.#end ??= this.#elements.length;
    if (this.#current?.length) this.#previous = this.#current;
    this.#use({ end: this.#end, length: 0, present: [] }, true);
  }

  /** 2 36 000. */
  keep(): void {
    if (!this.#isOpen || this.#current?.length) this.begin();
    this.#kept = this.#current;
  }

  /** 2 37 000. Some encoders leave out the 2 36 000 that should have come first. */
  reuse(): void {
    const map = this.#kept ?? this.#previous;
    if (!map) throw new BufrFault("2 37 000 asks for a bit-map, and none is defined");
    this.#use(map, false);
  }

  /** 2 37 255. */
  forget(): void {
    this.#kept = this.#previous = null;
    this.#use(null, false);
  }

  /** 2 35 000. */
  cancel(): void {
    this.forget();
    this.#end = null;
  }

  /** 0 31 031. */
  addBit(bit: number): void {
    const map = this.#current;
    if (!map || !this.#isOpen) return;
    if (bit === 0) map.present.push(map.length);
    map.length++;
  }

  /** The next element that the bit-map marks as present, if there is one. */
  next(): Target | undefined {
    const map = this.#current;
    if (!map?.length) return undefined;
    if (map.length > map.end) throw new BufrFault(`a bit-map of ${map.length} bits follows only ${map.end} elements`);
    this.#isOpen = false;
    const place = map.present[this.#used++];
    return place === undefined ? undefined : this.#elements[map.end - map.length + place];
  }

  #use(map: BitMap | null, isOpen: boolean): void {
    this.#current = map;
    this.#isOpen = isOpen;
    this.#used = 0;
  }
}
