// Reads the fields of a data section, which keep to no octet boundary, and gives them their values.

import { decodeGuessing } from "../../message/encoding.js";
import { MAX_EXACT_BITS } from "./changes.js";
import { BufrFault } from "./fault.js";
import { type BufrElement, spell } from "./tables.js";
import type { DatumValue } from "./template.js";

const POWERS_OF_TWO = Array.from({ length: 64 }, (_, power) => 2 ** power);
/** All that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

export const allOnes = (width: number): number => (POWERS_OF_TWO[width] ?? 2 ** width) - 1;

export const canBeMissing = ({ kind, width }: BufrElement): boolean =>
  width > 1 && kind !== "count" && kind !== "signed";

export class Bits {
  readonly #bytes: Buffer;
  /** In bits, from the start of the data. */
  position = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get left(): number {
    return this.#bytes.length * 8 - this.position;
  }

  get isRestZero(): boolean {
    const odd = this.left % 8;
    const octets = this.#bytes.subarray((this.position + odd) / 8);
    return this.number(this.position, odd) === 0 && octets.every((octet) => octet === 0);
  }

  /** Passes over bits of the element, and gives the position of the first. */
  take(width: number, element: BufrElement): number {
    if (width > this.left) throw new BufrFault(`the data ends before ${spell(element.descriptor)} does`);
    this.position += width;
    return this.position - width;
  }

  /** Exact up to 53 bits. */
  number(at: number, width: number): number {
    if (width > 24) return this.number(at, width - 24) * 0x1000000 + this.number(at + width - 24, 24);
    if (width === 0) return 0;
    const bytes = this.#bytes;
    const first = at >>> 3;
    const high = ((bytes[first] ?? 0) << 24) | ((bytes[first + 1] ?? 0) << 16);
    const word = high | ((bytes[first + 2] ?? 0) << 8) | (bytes[first + 3] ?? 0);
    return (word << (at & 7)) >>> (32 - width);
  }

  wide(at: number, width: number): bigint {
    if (width <= 48) return BigInt(this.number(at, width));
    return (this.wide(at, width - 48) << 48n) | BigInt(this.number(at + width - 48, 48));
  }

  /** The standard allows only ASCII. Anything else is taken as UTF-8 if it can be, and otherwise as Latin-1. */
  text(at: number, width: number): string | null {
    const octets = Buffer.allocUnsafe(width >> 3);
    for (let index = 0; index < octets.length; index++) octets[index] = this.number(at + index * 8, 8);
    const end = octets.findLastIndex((octet) => octet > 0x20 && octet < 0xff) + 1;
    const filled = octets.subarray(0, end);
    return decodeGuessing(filled).trimStart() || null;
  }

  /** Of an uncompressed field. */
  value(at: number, element: BufrElement): DatumValue {
    const { width } = element;
    if (width === 0) return null;
    if (element.kind === "text") return this.text(at, width);
    return width > MAX_EXACT_BITS
      ? wideValue(this.wide(at, width), element)
      : numberValue(this.number(at, width), element);
  }
}

export function numberValue(bits: number, element: BufrElement): number | null {
  if (bits === allOnes(element.width) && canBeMissing(element)) return null;
  if (element.kind === "signed") return controlValue(bits, element);
  const whole = bits + element.reference;
  const { scale } = element;
  if (scale === 0) return whole;
  const power = POWERS_OF_TEN[Math.abs(scale)];
  if (power === undefined) return Number(`${BigInt(whole)}e${-scale}`);
  return scale > 0 ? whole / power : whole * power;
}

export function wideValue(bits: bigint, element: BufrElement): DatumValue {
  if (bits === (1n << BigInt(element.width)) - 1n && canBeMissing(element)) return null;
  const whole = bits + BigInt(element.reference);
  const value = Number(`${whole}e${-element.scale}`);
  return element.scale === 0 && !Number.isSafeInteger(value) ? String(whole) : value;
}

export function controlValue(bits: number, { kind, width }: BufrElement): number {
  const sign = allOnes(width - 1) + 1;
  return kind === "signed" && bits >= sign ? sign - bits : bits;
}
