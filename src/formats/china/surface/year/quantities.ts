// How a Y file writes each quantity (QX/T 119 5.4.1.2.3 and the notes of 5.4.2). Dots say that nothing occurred.

import {
  coded,
  either,
  type FieldReader,
  type Flagged,
  filled,
  type GroupField,
  humidity,
  scaled,
  TRACE,
} from "../../common/fields.js";
import { compassDirection } from "../../common/wind.js";
import { soilTemperature } from "../values.js";

/** Makes the field of this name. */
export type Quantity = (name: string) => GroupField;

export const TIES = "ties";
const NONE: Flagged = { value: null, flag: "none" };

const orNone = (...readers: FieldReader[]): FieldReader => either(filled(".", NONE), ...readers);
const orZero = (...readers: FieldReader[]): FieldReader => either(filled(".", 0), ...readers);

function quantity(width: number | null, read: FieldReader): Quantity {
  return (name) => [name, width, read];
}

/** An extreme that was reached several times has their number, plus 50 or 500, in place of its date or direction. */
const ties: FieldReader = (text) => {
  const count = Number(text) - 5 * 10 ** (text.length - 1);
  return /^\d+$/.test(text) && count > 0 ? { value: count, flag: TIES } : undefined;
};

const calendar = (least: number, most: number): FieldReader => orNone(filled("-", null), scaled(0, least, most));

const beyondScale: FieldReader = (text) =>
  /^[<>]\d\d$/.test(text)
    ? { value: Number(text.slice(1)), flag: text[0] === ">" ? "greaterThan" : "lessThan" }
    : undefined;

const rainAmount = either(filled("0", TRACE), scaled(1, 0));
const rainTotal = orZero(rainAmount);
const dayCount = orZero(scaled(0, 0, 366));
const occurrenceCount = orZero(scaled(0, 0));

/** Annex C draws some groups of these one character wider than their clauses say. */
export const WIDER_IN_ANNEX: ReadonlySet<FieldReader> = new Set([rainTotal, dayCount, occurrenceCount]);

export const year = quantity(4, calendar(1800, 2200));
export const month = quantity(2, either(calendar(1, 12), ties));
export const day = quantity(2, either(calendar(1, 31), ties));
export const longDay = quantity(3, either(calendar(1, 31), ties));
export const hour = quantity(2, either(calendar(0, 24), coded({ "——": null })));
export const minute = quantity(2, either(calendar(0, 59), coded({ "——": null })));
export const days = quantity(3, dayCount);
export const rainDays = quantity(4, dayCount);
/** A spell may run on from earlier years. */
export const spellDays = quantity(4, occurrenceCount);
export const occurrences = quantity(4, occurrenceCount);
export const pressure = quantity(5, orNone(scaled(1, 300, 1200)));
export const temperature = quantity(4, orNone(soilTemperature));
export const vapourPressure = quantity(3, orNone(scaled(1, 0)));
export const percentage = quantity(2, orNone(humidity));
export const frequency = quantity(2, orZero(filled("0", TRACE), humidity));
export const cloud = quantity(3, orNone(scaled(1, 0, 10)));
export const rain = quantity(5, rainTotal);
export const heaviestRain = quantity(5, orNone(rainAmount));
export const total = quantity(5, orZero(scaled(1, 0)));
export const snowDepth = quantity(3, orZero(filled(",", TRACE), scaled(0, 0)));
export const snowLoad = quantity(3, orNone(scaled(1, 0)));
export const icingKind = quantity(
  4,
  orNone(coded({ "0000": NONE, 5600: "glaze", "0048": "rime", 5648: "glazeAndRime" })),
);
export const icingSize = quantity(3, orNone(scaled(0, 0)));
export const icingWeight = quantity(5, orNone(scaled(0, 0)));
export const speed = quantity(3, orNone(beyondScale, scaled(1, 0)));
export const speedSum = quantity(6, orZero(scaled(1, 0)));
export const direction = quantity(3, orNone(compassDirection, scaled(0, 0, 360), ties));
/** Its zero is printed with three dots, though the group has four characters. */
export const frozenDepth = quantity(null, (text, context) =>
  /^(?:\d{4}|\.{3,4})$/.test(text) ? orZero(filled("0", TRACE), scaled(0, 0))(text, context) : undefined,
);
