// How QX/T 119 writes single values, with the symbols that stand among their figures (notes to clause 3.4.2).

import { round, utcMs } from "../../units.js";
import { clockTimeInDay, dateOf, type Month } from "../common/beijing-time.js";
import { coded, either, type FieldReader, filled, NOT_OBSERVED, scaled, TRACE } from "../common/fields.js";
import { CALM } from "../common/wind.js";

export interface Day {
  readonly month: Month;
  readonly day: number;
}

export const count: FieldReader = scaled(0, 0);
export const tenths: FieldReader = scaled(1, 0);
export const figures: FieldReader = (text) => (/^\d+$/.test(text) ? text : undefined);

/** Figures after a symbol that changes their meaning. */
function after(symbol: string, convert: (number: number) => number, flag?: string): FieldReader {
  return (text) => {
    if (text[0] !== symbol || !/^\d+$/.test(text.slice(1))) return undefined;
    const value = round(convert(Number(text.slice(1))), 1);
    return flag ? { value, flag } : value;
  };
}

const aboveZero = (number: number): number => number / 10;
const belowZero = (number: number): number => -number / 10;
const trace = filled(",", TRACE);
const frozen = filled(",", { value: null, flag: "frozen" });
const wholeUnitsExceeded = after(">", (number) => number, "greaterThan");

export const temperature: FieldReader = either(after("0", aboveZero), after("-", belowZero));
export const wetBulb: FieldReader = either(temperature, frozen, after(",", belowZero, "iced"));
export const soilTemperature: FieldReader = either(
  temperature,
  after(".", aboveZero, "greaterThan"),
  after("+", belowZero, "lessThan"),
);

export const cloudAmount: FieldReader = either(coded({ 11: { value: 10, flag: "gaps" } }), scaled(0, 0, 10));

const farVisibility = filled("9", { value: 100_000, flag: "atLeast" });
export const visibilityInMetres: FieldReader = either(farVisibility, count);
export const visibilityInHectometres: FieldReader = either(farVisibility, scaled(-2, 0));

export const precipitation: FieldReader = either(
  tenths,
  trace,
  after(";", (number) => 1000 + number),
  after(":", (number) => 2000 + number),
);
export const hourlyPrecipitation: FieldReader = either(
  precipitation,
  coded({ "A---": { value: null, flag: "accumulationStart" }, "----": { value: null, flag: "accumulating" } }),
);

export const evaporation: FieldReader = either(tenths, frozen, wholeUnitsExceeded);
export const snowDepth: FieldReader = either(count, trace);
export const windSpeed: FieldReader = either(tenths, wholeUnitsExceeded);
export const windDegrees: FieldReader = either(coded({ PPC: CALM }), scaled(0, 0, 360));
export const hourlySunshine: FieldReader = either(coded({ NN: { value: null, flag: "night" } }), scaled(1, 0, 1));

const OFF_SCALE = 500;
export const frostDepth: FieldReader = either(trace, scaled(0, 0, OFF_SCALE - 1), (text) =>
  /^\d+$/.test(text) ? { value: Number(text) - OFF_SCALE, flag: "greaterThan" } : undefined,
);

/** Lets a reader's field be struck out with dashes, as on a day when icing is not measured. */
export const orStruckOut = (read: FieldReader): FieldReader => either(read, filled("-", NOT_OBSERVED));

export const timeOfDay: FieldReader<Day> = (text, { month, day }) => clockTimeInDay(month, day, text) ?? undefined;

/** GGgg as hh:mm, for a time that is not known to be Beijing time. */
export const clock: FieldReader = (text) =>
  /^([01]\d|2[0-3])[0-5]\d$|^2400$/.test(text) ? `${text.slice(0, 2)}:${text.slice(2)}` : undefined;

export function dateFrom(year: number, month: number, day: number): string | undefined {
  return utcMs(year, month, day) === null ? undefined : dateOf({ year, month }, day);
}

export const slashedDate: FieldReader = (text) => {
  const [, day, month, year] = /^(\d\d)\/(\d\d)\/(\d{4})$/.exec(text) ?? [];
  return dateFrom(Number(year), Number(month), Number(day));
};
