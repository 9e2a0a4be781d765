// Checks that each day's extremes bound its hourly values.

import type { Problems } from "../../../problems.js";
import { daysIn } from "../../common/beijing-time.js";
import type { QualityCheckedValues } from "../quality.js";
import type { MonthTables } from "./tables.js";

type Bound = readonly [hourly: string, lowest: string | null, highest: string | null];

/** By element. */
const BOUNDS: Readonly<Record<string, Bound>> = {
  P: ["stationPressureHpa", "stationPressureMinHpa", "stationPressureMaxHpa"],
  T: ["temperatureC", "temperatureMinC", "temperatureMaxC"],
  U: ["relativeHumidityPercent", "relativeHumidityMinPercent", null],
  V: ["visibilityM", "visibilityMinM", null],
  F: ["wind10MinSpeedMs", null, "windMaxSpeedMs"],
  D: ["groundTemperatureC", "groundTemperatureMinC", "groundTemperatureMaxC"],
  B: ["grassTemperatureC", "grassTemperatureMinC", "grassTemperatureMaxC"],
};

/** Null too for a value that is only a limit, or is already known to be wrong. */
function exactValue(record: QualityCheckedValues | undefined, name: string | null): number | null {
  if (!record || !name || record.flags?.[name]) return null;
  const [value, quality] = [record[name], record.quality?.[name]];
  return typeof value === "number" && quality !== "wrong" && quality !== "corrected" ? value : null;
}

/** `line` is where the element opens. */
export function checkExtremes(letter: string, line: number, tables: MonthTables, problems: Problems): void {
  const bound = BOUNDS[letter];
  if (!bound) return;
  const [name, lowName, highName] = bound;
  for (let day = 1; day <= daysIn(tables.month); day++) {
    const values = Array.from(
      { length: 24 },
      (_, hour) => exactValue(tables.find("hours", day, hour + 1), name) ?? [],
    ).flat();
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const ofDay = tables.find("days", day);
    const [low, high] = [exactValue(ofDay, lowName), exactValue(ofDay, highName)];
    if (low !== null && least < low)
      problems.warning(`on day ${day}, ${lowName} is ${low}, but an hour has ${least}`, { line });
    if (high !== null && most > high)
      problems.warning(`on day ${day}, ${highName} is ${high}, but an hour has ${most}`, { line });
  }
}
