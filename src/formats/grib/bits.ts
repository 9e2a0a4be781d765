// Reads and counts bits, and holds a data section against the bits that its packing needs.

import type { GribSection } from "./section.js";

/** Encoders round sections up to a machine word. */
const MAX_PADDING_OCTETS = 8;

export const octetsFor = (bits: number): number => Math.ceil(bits / 8);

/** The unsigned number of `width` bits that starts at bit `position`. */
export function bitsAt(bytes: Buffer, position: number, width: number): number {
  let value = 0;
  let at = Math.floor(position / 8);
  for (let left = width, skipped = position % 8; left > 0; at++, skipped = 0) {
    const taken = Math.min(left, 8 - skipped);
    value = value * (1 << taken) + (((bytes[at] ?? 0) >> (8 - skipped - taken)) & ((1 << taken) - 1));
    left -= taken;
  }
  return value;
}

/** How many of the first `bits` bits are set. */
export function countOnes(bytes: Buffer, bits: number): number {
  const whole = Math.floor(bits / 8);
  let count = onesIn(bitsAt(bytes, whole * 8, bits % 8));
  for (let at = 0; at < whole; at++) count += onesIn(bytes[at] ?? 0);
  return count;
}

function onesIn(octet: number): number {
  const pairs = octet - ((octet >> 1) & 0x55);
  const nibbles = (pairs & 0x33) + ((pairs >> 2) & 0x33);
  return (nibbles + (nibbles >> 4)) & 0x0f;
}

/** Whether the section holds `needed` octets from `firstOctet` on. Reports too few, and more than padding explains. */
export function holds(section: GribSection, firstOctet: number, needed: number, what: string): boolean {
  const held = section.from(firstOctet).length;
  const complaint = `holds ${held} octets of data, but ${what} take ${needed}`;
  if (held < needed) section.error(complaint);
  else if (held > needed + MAX_PADDING_OCTETS) section.warning(complaint);
  return held >= needed;
}

/** The points that a bit-map, from octet 7 in both editions, marks as present. Null if it is too short. */
export function countPresent(bitMap: GribSection, pointCount: number): number | null {
  return holds(bitMap, 7, octetsFor(pointCount), `${pointCount} points`) ? countOnes(bitMap.from(7), pointCount) : null;
}
