// Checks an element's means and extremes against each other (DB41/T 1502 4.5.1, notes 2 to 4).

import type { Problems } from "../../problems.js";
import { round } from "../../units.js";
import type { FieldValues } from "../common/fields.js";
import { layerNames, lineLayout, type SoilElement } from "./layouts.js";

/** With more days missing than this, a period has no mean. */
const MOST_DAYS_MISSING = { dekad: 2, month: 6 };

type Warn = (row: FieldValues, message: string) => void;

/** `lineOf` holds only the rows that were read. What is garbled has had its error, and is not complained of again. */
export function checkElement(
  element: SoilElement,
  { days, dekads, month }: { days: FieldValues[]; dekads: FieldValues[]; month: FieldValues },
  layers: readonly FieldValues[],
  lineOf: ReadonlyMap<FieldValues, number>,
  problems: Problems,
): void {
  const warn: Warn = (row, message) =>
    problems.warning(`${element.indicator}: ${message}`, { line: lineOf.get(row) ?? 1 });
  const isSound = (row: FieldValues): boolean => lineOf.has(row) && !row.unread;

  for (const [index, names] of layerNames(element).entries()) {
    for (const day of days.filter(isSound)) checkDay(day, names, warn);
    const [mean = ""] = names;
    const measured = days.find((day) => day[mean] !== null);
    if (measured && layers[index]?.hasSensor === false)
      warn(measured, `${mean} is given, but that layer has no sensor`);
  }
  for (const period of [...dekads, month]) {
    const itsDays = days.slice(Number(period.firstDay) - 1, Number(period.lastDay));
    const mostMissing = MOST_DAYS_MISSING[period === month ? "month" : "dekad"];
    if ([period, ...itsDays].every(isSound)) checkPeriod(element, period, itsDays, mostMissing, warn);
  }
}

/** One hourly value is enough for all three, so they are missing together or not at all. */
function checkDay(day: FieldValues, names: readonly string[], warn: Warn): void {
  const [mean, max, min] = names.map((name) => day[name]);
  if (typeof mean === "number" && typeof max === "number" && typeof min === "number") {
    if (mean < min || mean > max) warn(day, `${names[0]} ${mean} is not between the day's extremes, ${min} and ${max}`);
  } else if ((mean ?? max ?? min) !== null) warn(day, `only some of ${names.join(", ")} are missing`);
}

function checkPeriod(
  element: SoilElement,
  period: FieldValues,
  days: readonly FieldValues[],
  mostMissing: number,
  warn: Warn,
): void {
  for (const [name] of lineLayout(element)) {
    if (name === null) continue;
    const values = days.map((day) => day[name]).filter((value) => typeof value === "number");
    const isMean = name.startsWith("mean");
    const isDue = isMean ? days.length - values.length <= mostMissing : values.length > 0;
    const given = period[name];
    if (!isDue) {
      if (given !== null) warn(period, `${name} is given, though ${days.length - values.length} days are missing`);
      continue;
    }
    const expected = isMean
      ? values.reduce((sum, value) => sum + value, 0) / values.length
      : Math[name.startsWith("max") ? "max" : "min"](...values);
    // A mean may have been taken before the daily means were rounded, which can move its last figure by one.
    const tolerance = isMean ? 10 ** -element.decimals : 0;
    if (given === null || round(Math.abs(Number(given) - expected), 6) > round(tolerance, 6))
      warn(period, `${name} is ${given ?? "missing"}, but its days give ${round(expected, element.decimals)}`);
  }
}
