// A section of a message, read by the octet numbers that the Manual on Codes gives, and layouts of such octets.

import type { Problems } from "../problems.js";
import type { Entries } from "./inventory.js";

/** `signed` is sign and magnitude; `float` is IEEE and `ibm` is edition 1's hexadecimal float. */
type Coding = "unsigned" | "signed" | "flags" | "float" | "ibm";

/** The number read is divided by `divisor`. An entry without a name is stepped over. */
export type SectionField = readonly [name: string | null, octets: number, coding?: Coding, divisor?: number];
export type SectionLayout = readonly SectionField[];

const MAX_UNREAD_OCTETS = 128;

export const lengthOf = (layout: SectionLayout): number => layout.reduce((sum, [, octets]) => sum + octets, 0);

export class GribSection {
  constructor(
    readonly number: number,
    readonly bytes: Buffer,
    /** Octets before it in the content. */
    readonly offset: number,
    private readonly problems: Problems,
  ) {}

  get length(): number {
    return this.bytes.length;
  }

  /** Octets beyond the section read as zero: ask `reaches` first. */
  unsigned(octet: number, octets = 1): number {
    let value = 0;
    for (let at = octet - 1; at < octet - 1 + octets; at++) value = value * 256 + (this.bytes[at] ?? 0);
    return value;
  }

  signed(octet: number, octets = 1): number {
    const [value, sign] = [this.unsigned(octet, octets), 2 ** (8 * octets - 1)];
    return value < sign ? value : sign - value;
  }

  isMissing(octet: number, octets = 1): boolean {
    for (let at = octet - 1; at < octet - 1 + octets; at++) if (this.bytes[at] !== 0xff) return false;
    return true;
  }

  optional(octet: number, octets = 1): number | null {
    return this.isMissing(octet, octets) ? null : this.unsigned(octet, octets);
  }

  from(octet: number): Buffer {
    return this.bytes.subarray(octet - 1);
  }

  unreadFrom(octet: number): string {
    return this.from(octet).toString("hex", 0, MAX_UNREAD_OCTETS);
  }

  /** Reports a section that ends before `octet`. */
  reaches(octet: number): boolean {
    if (this.length < octet) this.error(`has ${this.length} octets, but needs ${octet}`);
    return this.length >= octet;
  }

  /** Null, and reported, if the section is too short for the layout. */
  read(firstOctet: number, layout: SectionLayout): Entries | null {
    if (!this.reaches(firstOctet - 1 + lengthOf(layout))) return null;
    const entries: Record<string, number | null> = {};
    let octet = firstOctet;
    for (const [name, octets, coding = "unsigned", divisor = 1] of layout) {
      const value = this.#value(octet, octets, coding);
      if (name) entries[name] = value === null ? null : value / divisor;
      octet += octets;
    }
    return entries;
  }

  error(complaint: string, octet = 1): void {
    this.problems.error(`section ${this.number} ${complaint}`, { octet: this.offset + octet });
  }

  warning(complaint: string, octet = 1): void {
    this.problems.warning(`section ${this.number} ${complaint}`, { octet: this.offset + octet });
  }

  #value(octet: number, octets: number, coding: Coding): number | null {
    switch (coding) {
      case "unsigned":
        return this.optional(octet, octets);
      case "signed":
        return this.isMissing(octet, octets) ? null : this.signed(octet, octets);
      case "flags":
        return this.unsigned(octet, octets);
      case "float":
        return finiteOrNull(this.bytes.readFloatBE(octet - 1));
      case "ibm": {
        const head = this.unsigned(octet);
        return (head & 0x80 ? -1 : 1) * this.unsigned(octet + 1, 3) * 16 ** ((head & 0x7f) - 70);
      }
    }
  }
}

export const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

/** The number that a scaled value and its decimal scale factor stand for. */
export function unscale(value: number | null, scale: number | null): number | null {
  return value === null || scale === null ? null : Number(`${value}e${-scale}`);
}
