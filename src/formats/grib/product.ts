// Reads the product definition section of edition 2: the parameter, its level and its time.

import type { GribLevel, Product, Timing } from "./inventory.js";
import { lookUp } from "./names.js";
import { type GribSection, unscale } from "./section.js";
import { after, TIME_UNITS_2, timeAt, timingOf, UNTIMED } from "./times.js";

/** The octets at which the parts of a template start. */
interface Places {
  /** The unit of the forecast time, which follows it. */
  readonly time?: number;
  /** The two fixed surfaces. */
  readonly levels?: number;
  readonly member?: number;
  /** The end of the period of a statistic. */
  readonly end?: number;
  /** A list whose length, at `countOctet`, moves all that lies after it. */
  readonly list?: readonly [countOctet: number, itemOctets: number];
}

/** Most templates are 4.0 with more before its forecast time, or after its surfaces. */
const at = (time: number, more?: Places): Places => ({ time, levels: time + 5, ...more });

/** A forecast, an ensemble member, and a statistic of each, as 4.0, 4.1, 4.8 and 4.11 are. */
const forecast = (time: number): Places => at(time);
const member = (time: number): Places => at(time, { member: time + 18 });
const statistic = (time: number): Places => at(time, { end: time + 17 });
const memberStatistic = (time: number): Places => at(time, { member: time + 18, end: time + 20 });

const PARTITIONS: Places = { list: [13, 2] };
const DISTRIBUTION: Places = { list: [20, 5] };

const TEMPLATES: Readonly<Record<number, Places>> = {
  0: forecast(18),
  1: member(18),
  2: forecast(18),
  3: forecast(18),
  4: forecast(18),
  5: forecast(18),
  6: forecast(18),
  7: forecast(18),
  8: statistic(18),
  9: at(18, { end: 48 }),
  10: at(18, { end: 36 }),
  11: memberStatistic(18),
  12: at(18, { end: 37 }),
  13: at(18, { end: 69 }),
  14: at(18, { end: 65 }),
  15: forecast(18),
  20: {},
  30: {},
  31: {},
  32: { time: 18 },
  33: { time: 18, member: 25, list: [23, 11] },
  34: { time: 18, member: 25, end: 27, list: [23, 11] },
  35: {},
  40: forecast(20),
  41: member(20),
  42: statistic(20),
  43: memberStatistic(20),
  45: member(31),
  46: statistic(31),
  47: memberStatistic(31),
  48: forecast(42),
  49: member(42),
  51: forecast(18),
  53: { ...forecast(22), ...PARTITIONS },
  54: { ...member(22), ...PARTITIONS },
  55: forecast(24),
  57: { ...forecast(27), ...DISTRIBUTION },
  58: { ...member(27), ...DISTRIBUTION },
  59: member(24),
  60: member(18),
  61: at(18, { member: 36, end: 45 }),
  67: { ...statistic(27), ...DISTRIBUTION },
  68: { ...memberStatistic(27), ...DISTRIBUTION },
  70: forecast(23),
  71: member(23),
  72: statistic(23),
  73: memberStatistic(23),
  76: forecast(21),
  77: member(21),
  78: statistic(21),
  79: memberStatistic(21),
  80: forecast(43),
  81: member(43),
  82: statistic(32),
  83: memberStatistic(32),
  84: memberStatistic(32),
  85: memberStatistic(31),
  86: forecast(18),
  87: at(18, { end: 39 }),
  91: at(18, { end: 36, list: [35, 12] }),
  254: {},
};

const PART_OCTETS = { time: 5, levels: 12, member: 1, end: 13 } as const;

export function readProduct(section: GribSection, discipline: number, referenceMs: number | null): Product {
  const productTemplate = section.unsigned(8, 2);
  const code = `${discipline}.${section.unsigned(10)}.${section.unsigned(11)}`;
  const template = TEMPLATES[productTemplate];
  if (!template) section.warning(`has template 4.${productTemplate}, of which we read only the parameter`, 8);
  const places = template && locate(section, template);
  return {
    productTemplate,
    unreadHex: places ? null : section.unreadFrom(12),
    parameter: { code, ...lookUp("PARAMETERS_2", code) },
    level: places?.levels ? readLevel(section, places.levels) : null,
    secondLevel: places?.levels ? readLevel(section, places.levels + 6) : null,
    ensembleMember: places?.member ? section.unsigned(places.member) : null,
    ...(places ? readTiming(section, places, referenceMs) : UNTIMED),
  };
}

/** Where the parts are in this section. Null, and reported, if it is too short for them. */
function locate(section: GribSection, template: Places): Places | null {
  const [countOctet, itemOctets] = template.list ?? [1, 0];
  const places: Record<string, number> = {};
  for (const part of ["end", "member", "levels", "time"] as const) {
    const listless = template[part];
    if (!listless) continue;
    const octet = listless + (listless > countOctet ? section.unsigned(countOctet) * itemOctets : 0);
    if (!section.reaches(octet - 1 + PART_OCTETS[part])) return null;
    places[part] = octet;
  }
  return places;
}

function readLevel(section: GribSection, octet: number): GribLevel | null {
  if (section.isMissing(octet)) return null;
  const type = section.unsigned(octet);
  const signed = (first: number, octets: number): number | null =>
    section.isMissing(first, octets) ? null : section.signed(first, octets);
  return { type, ...lookUp("SURFACES_2", type), value: unscale(signed(octet + 2, 4), signed(octet + 1, 1)) };
}

function readTiming(section: GribSection, { time, end }: Places, referenceMs: number | null): Timing {
  // Radar and satellite products are of their reference time.
  if (!time) return timingOf(referenceMs, referenceMs, referenceMs, null);
  const fromMs = section.isMissing(time + 1, 4) ? null : readStart(section, time, referenceMs);
  if (!end) return timingOf(referenceMs, fromMs, fromMs, null);
  const toMs = timeAt(section, end);
  if (toMs === null) section.warning("has a period whose end is no date and time", end);
  return timingOf(referenceMs, fromMs, toMs, lookUp("STATISTICS_2", section.unsigned(end + 12)).name);
}

function readStart(section: GribSection, octet: number, referenceMs: number | null): number | null {
  const [unit, count] = [TIME_UNITS_2[section.unsigned(octet)], section.signed(octet + 1, 4)];
  if (!unit && count) section.warning(`has time unit ${section.unsigned(octet)}, which we do not know`, octet);
  return after(referenceMs, count, unit);
}
