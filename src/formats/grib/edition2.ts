// Reads a message of edition 2, whose sections 2 to 7, 3 to 7 or 4 to 7 may repeat for further fields.

import type { Problems } from "../problems.js";
import type { SpectrumReader } from "./bi-fourier.js";
import { countPresent } from "./bits.js";
import { type GribFrame, INDICATOR_OCTETS } from "./framing.js";
import { readGrid } from "./grid.js";
import { type GribField, type GribGrid, type MessageBody, UNREADABLE } from "./inventory.js";
import { lookUp } from "./names.js";
import { BI_FOURIER_PACKING, readPacking } from "./packing.js";
import { readProduct } from "./product.js";
import { GribSection } from "./section.js";
import { isoOrNull, timeAt } from "./times.js";

const SECTIONS: Readonly<Record<number, { readonly follows: readonly number[]; readonly minOctets: number }>> = {
  1: { follows: [0], minOctets: 21 },
  2: { follows: [1, 7], minOctets: 5 },
  3: { follows: [1, 2, 7], minOctets: 14 },
  4: { follows: [3, 7], minOctets: 11 },
  5: { follows: [4], minOctets: 11 },
  6: { follows: [5], minOctets: 6 },
  7: { follows: [6], minOctets: 5 },
};

/** Code table 6.0. The other codes name bit-maps that the centre has predefined. */
const BIT_MAP = { here: 0, earlier: 254, none: 255 };

export function readEdition2(
  bytes: Buffer,
  frame: GribFrame,
  problems: Problems,
  spectra: SpectrumReader,
): MessageBody {
  const sections = sectionsOf(bytes, frame, problems);
  const { value: identification } = sections.next();
  if (!identification) return UNREADABLE;
  const discipline = bytes.readUInt8(frame.start + 6);
  const referenceMs = timeAt(identification, 13);
  if (referenceMs === null) identification.error("has a reference time that is no date and time", 13);

  const fields: GribField[] = [];
  const latest: Partial<Record<number, GribSection>> = {};
  const bitMaps = new BitMaps();
  let grid: GribGrid | undefined;
  for (const section of sections) {
    latest[section.number] = section;
    if (section.number === 3) grid = readGrid(section);
    const { 4: product, 5: representation, 6: bitMap } = latest;
    if (section.number !== 7 || !grid || !product || !representation || !bitMap) continue;

    const described = readProduct(product, discipline, referenceMs);
    const valueCount = representation.unsigned(6, 4);
    const hasBitMap = bitMap.unsigned(6) !== BIT_MAP.none;
    const expected = bitMaps.countValues(bitMap, grid.pointCount ?? 0);
    const { packing, packed } = readPacking(representation, section);
    if (expected !== null && expected !== valueCount) {
      representation.error(`states ${valueCount} values, but the ${hasBitMap ? "bit-map" : "grid"} has ${expected}`, 6);
    }
    const coefficients = packed && packing.template === BI_FOURIER_PACKING ? spectra.read(grid, packed) : null;
    fields.push({ ...described, grid, packing, hasBitMap, valueCount, coefficients });
  }
  return {
    centre: identification.optional(6, 2),
    centreName: lookUp("CENTRES", identification.unsigned(6, 2)).name,
    subCentre: identification.optional(8, 2),
    tablesVersion: identification.optional(10),
    referenceTime: isoOrNull(referenceMs),
    fields,
  };
}

/** Up to the first that is unsound. A message that is not whole has had its error already. */
function* sectionsOf(bytes: Buffer, frame: GribFrame, problems: Problems): Generator<GribSection, undefined> {
  let at = frame.start + INDICATOR_OCTETS[2];
  let previous = 0;
  const stop = (complaint: string): undefined => {
    if (frame.isWhole) problems.error(complaint, { octet: at + 1 });
  };
  while (at < frame.bodyEnd) {
    const room = frame.bodyEnd - at;
    if (room < 5) return stop(`${room} octets lie between section ${previous} and 7777`);
    const [length, number] = [bytes.readUInt32BE(at), bytes.readUInt8(at + 4)];
    const rule = SECTIONS[number];
    if (!rule?.follows.includes(previous)) return stop(`section ${number} cannot follow section ${previous}`);
    if (length < rule.minOctets || length > room) {
      return stop(
        `section ${number} states ${length} octets, but must have ${rule.minOctets} and has room for ${room}`,
      );
    }
    yield new GribSection(number, bytes.subarray(at, at + length), at, problems);
    at += length;
    previous = number;
  }
  return previous === 7 ? undefined : stop(`the message ends after section ${previous}, without its data`);
}

/** Remembers a message's latest bit-map, which later fields may use again. */
class BitMaps {
  #latest: { readonly pointCount: number; readonly present: number | null } | null = null;

  /** How many values a field must have; null if that cannot be told. */
  countValues(section: GribSection, pointCount: number): number | null {
    const indicator = section.unsigned(6);
    if (indicator === BIT_MAP.none) return pointCount;
    if (indicator !== BIT_MAP.earlier) {
      this.#latest = { pointCount, present: indicator === BIT_MAP.here ? countPresent(section, pointCount) : null };
    }
    if (this.#latest?.pointCount === pointCount) return this.#latest.present;
    section.error(`refers to an earlier bit-map, but there is none of ${pointCount} points`, 6);
    return null;
  }
}
