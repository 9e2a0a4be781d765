// Reference times, and the times that lie a number of units after them.

import { isoOf, utcMs } from "../units.js";
import type { Timing } from "./inventory.js";
import type { GribSection } from "./section.js";

export type TimeUnit = { readonly seconds: number } | { readonly months: number };
type TimeUnits = Readonly<Record<number, TimeUnit>>;

const COMMON_UNITS: TimeUnits = {
  0: { seconds: 60 },
  1: { seconds: 3600 },
  2: { seconds: 86_400 },
  3: { months: 1 },
  4: { months: 12 },
  5: { months: 120 },
  6: { months: 360 },
  7: { months: 1200 },
  10: { seconds: 3 * 3600 },
  11: { seconds: 6 * 3600 },
  12: { seconds: 12 * 3600 },
};
/** Code table 4 of edition 1. */
export const TIME_UNITS_1: TimeUnits = {
  ...COMMON_UNITS,
  13: { seconds: 900 },
  14: { seconds: 1800 },
  254: { seconds: 1 },
};
/** Code table 4.4 of edition 2. */
export const TIME_UNITS_2: TimeUnits = { ...COMMON_UNITS, 13: { seconds: 1 } };

export const UNTIMED: Timing = { forecastSeconds: null, validFrom: null, validTo: null, statistic: null };

export const isoOrNull = (timeMs: number | null): string | null => (timeMs === null ? null : isoOf(timeMs));

/** Edition 2 writes a time as seven octets, from the year to the second. */
export function timeAt(section: GribSection, octet: number): number | null {
  const part = (index: number): number => section.unsigned(octet + index);
  return utcMs(section.unsigned(octet, 2), part(2), part(3), part(4), part(5), part(6));
}

export function after(timeMs: number | null, count: number, unit: TimeUnit | undefined): number | null {
  if (timeMs === null || count === 0) return timeMs;
  if (!unit) return null;
  const time = new Date(timeMs + ("seconds" in unit ? count * unit.seconds * 1000 : 0));
  if ("months" in unit) {
    const day = time.getUTCDate();
    time.setUTCMonth(time.getUTCMonth() + count * unit.months);
    // A month after 31 January is the end of February.
    if (time.getUTCDate() !== day) time.setUTCDate(0);
  }
  return time.getUTCFullYear() >= 0 && time.getUTCFullYear() <= 9999 ? time.getTime() : null;
}

export function timingOf(
  referenceMs: number | null,
  fromMs: number | null,
  toMs: number | null,
  statistic: string | null,
): Timing {
  const forecastSeconds = referenceMs === null || fromMs === null ? null : (fromMs - referenceMs) / 1000;
  return { forecastSeconds, validFrom: isoOrNull(fromMs), validTo: isoOrNull(toMs), statistic };
}
