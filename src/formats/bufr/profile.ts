// Picks the levels of a radiosonde or balloon ascent out of a subset, for drawing.

import type { Cell, Sheet } from "../format.js";
import { round } from "../units.js";
import type { BufrMessage } from "./message.js";
import type { Datum } from "./template.js";

const COLUMNS = ["pressureHpa", "heightM", "temperatureC", "dewPointC", "windDirectionDeg", "windSpeedMs"];
/** Table A: vertical soundings, other than from satellites. */
const SOUNDINGS = 2;
const MIN_LEVELS = 3;
const GRAVITY = 9.80665;

const celsius = (kelvin: number): number => round(kelvin - 273.15, 2);
const same = (value: number): number => value;

/** Each element's column, and its conversion. */
const ELEMENTS: Readonly<Record<string, readonly [number, (value: number) => number]>> = {
  "007004": [0, (pascals) => round(pascals / 100, 2)],
  "007009": [1, same],
  "010009": [1, same],
  "010003": [1, (geopotential) => round(geopotential / GRAVITY, 0)],
  "012001": [2, celsius],
  "012101": [2, celsius],
  "012003": [3, celsius],
  "012103": [3, celsius],
  "011001": [4, same],
  "011002": [5, same],
};

export function* profileSheets({ dataCategory, subsets }: BufrMessage, title: string): Generator<Sheet> {
  if (dataCategory !== SOUNDINGS) return;
  for (const [index, subset] of subsets.entries()) {
    const rows = levelsOf(subset);
    if (rows.length >= MIN_LEVELS)
      yield {
        title: `${title}: sounding${subsets.length > 1 ? ` ${index + 1}` : ""}`,
        columns: COLUMNS,
        rows,
        chart: "sounding",
      };
  }
}

/** A level begins with its vertical coordinate, of class 07. Those with nothing else, such as of wind shear, are left out. */
function levelsOf(subset: readonly Datum[]): Cell[][] {
  const levels: Cell[][] = [];
  for (const { descriptor, value } of subset) {
    const [column, convert] = ELEMENTS[descriptor] ?? [];
    if (column === undefined || !convert) continue;
    if (descriptor.startsWith("007")) levels.push(COLUMNS.map(() => null));
    const level = levels.at(-1);
    if (level && typeof value === "number") level[column] ??= convert(value);
  }
  return levels.filter(
    (level) => level.slice(0, 2).some((cell) => cell !== null) && level.slice(2).some((cell) => cell !== null),
  );
}
