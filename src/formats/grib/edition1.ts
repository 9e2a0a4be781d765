// Reads a message of edition 1: its sections, and what the product definition section says.

import type { Problems } from "../problems.js";
import { utcMs } from "../units.js";
import { readGrid, readValues } from "./edition1-data.js";
import { LEVEL_TYPES, TIME_RANGES } from "./edition1-tables.js";
import { type GribFrame, INDICATOR_OCTETS } from "./framing.js";
import {
  type GribLevel,
  type GribParameter,
  type MessageBody,
  type Product,
  type Timing,
  UNREADABLE,
} from "./inventory.js";
import { lookUp } from "./names.js";
import { GribSection } from "./section.js";
import { after, isoOrNull, TIME_UNITS_1, timingOf, UNTIMED } from "./times.js";

/** `flag` is the bit of code table 1 that announces an optional section. */
const SECTIONS = [
  { number: 1, minOctets: 28, flag: null },
  { number: 2, minOctets: 10, flag: 0x80 },
  { number: 3, minOctets: 6, flag: 0x40 },
  { number: 4, minOctets: 11, flag: null },
];
/** Parameter numbers and table versions from here on are each centre's own. */
const FIRST_LOCAL = 128;

export function readEdition1(bytes: Buffer, frame: GribFrame, problems: Problems): MessageBody {
  const { 1: product, 2: gridSection, 3: bitMap, 4: data } = splitSections(bytes, frame, problems);
  if (!product) return UNREADABLE;
  const referenceMs = readReferenceTime(product);
  const identification = {
    centre: product.optional(5),
    centreName: lookUp("CENTRES", product.unsigned(5)).name,
    subCentre: product.optional(26),
    tablesVersion: product.optional(4),
    referenceTime: isoOrNull(referenceMs),
  };
  if (!data) return { ...identification, fields: [] };
  const field = {
    ...readProduct(product, referenceMs),
    ...readValues(readGrid(product, gridSection), product, bitMap, data),
  };
  return { ...identification, fields: [field] };
}

/** By their numbers, up to the first that is unsound. */
function splitSections(bytes: Buffer, frame: GribFrame, problems: Problems): Partial<Record<number, GribSection>> {
  const sections: Partial<Record<number, GribSection>> = {};
  let at = frame.start + INDICATOR_OCTETS[1];
  for (const { number, minOctets, flag } of SECTIONS) {
    if (flag !== null && !((sections[1]?.unsigned(8) ?? 0) & flag)) continue;
    const room = frame.bodyEnd - at;
    const stated = room < 3 ? 0 : bytes.readUIntBE(at, 3);
    const length = number === 4 && frame.isLarge ? frame.start + (frame.statedLength ?? 0) - 4 - at : stated;
    if (length < minOctets || length > room) {
      const complaint = `section ${number} states ${length} octets, but must have ${minOctets} and has room for ${room}`;
      if (frame.isWhole) problems.error(complaint, { octet: at + 1 });
      return sections;
    }
    sections[number] = new GribSection(number, bytes.subarray(at, at + length), at, problems);
    at += length;
  }
  if (frame.isWhole && bytes.subarray(at, frame.bodyEnd).some((octet) => octet !== 0)) {
    problems.warning(`${frame.bodyEnd - at} octets lie between section 4 and 7777`, { octet: at + 1 });
  }
  return sections;
}

function readReferenceTime(product: GribSection): number | null {
  // Climatological fields belong to no year.
  if (product.isMissing(13)) return null;
  const year = (product.unsigned(25) - 1) * 100 + product.unsigned(13);
  const timeMs = utcMs(year, product.unsigned(14), product.unsigned(15), product.unsigned(16), product.unsigned(17));
  if (timeMs === null) product.error("has a reference time that is no date and time", 13);
  return timeMs;
}

function readProduct(product: GribSection, referenceMs: number | null): Product {
  const [level, secondLevel = null] = readLevels(product);
  return {
    productTemplate: null,
    unreadHex: null,
    parameter: readParameter(product),
    level,
    secondLevel,
    ensembleMember: null,
    ...readTiming(product, referenceMs),
  };
}

function readParameter(product: GribSection): GribParameter {
  const [table, centre, number] = [product.unsigned(4), product.unsigned(5), product.unsigned(9)];
  const code = `${table}.${number}`;
  const isInternational = table < FIRST_LOCAL && number < FIRST_LOCAL;
  return { code, ...lookUp("PARAMETERS_1", isInternational ? number : `${centre}.${code}`) };
}

function readLevels(product: GribSection): [GribLevel, GribLevel?] {
  const type = product.unsigned(10);
  const known = LEVEL_TYPES[type];
  const at = (value: number | null): GribLevel => ({
    type,
    name: known?.name ?? null,
    unit: known?.unit ?? null,
    value,
  });
  if (!known) return [at(product.unsigned(11, 2))];
  if (!known.layer) return [at(known.value?.(product.unsigned(11, 2)) ?? null)];
  const [top, bottom] = known.layer;
  return [at(top(product.unsigned(11))), at(bottom(product.unsigned(12)))];
}

function readTiming(product: GribSection, referenceMs: number | null): Timing {
  const range = TIME_RANGES[product.unsigned(21)];
  if (!range) {
    product.warning(`has time range indicator ${product.unsigned(21)}, which we do not know`, 21);
    return UNTIMED;
  }
  const [span, statistic = null] = range;
  const [from, to] = span(product.unsigned(19), product.unsigned(20), product.unsigned(22, 2));
  const unit = TIME_UNITS_1[product.unsigned(18)];
  if (!unit && (from || to)) product.warning(`has time unit ${product.unsigned(18)}, which we do not know`, 18);
  return timingOf(referenceMs, after(referenceMs, from, unit), after(referenceMs, to, unit), statistic);
}
