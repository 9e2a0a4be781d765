// Statistics of a Y file that contradict each other. They are warnings, as we cannot tell which is the wrong one.

import type { Problems } from "../../../problems.js";
import { round } from "../../../units.js";
import type { FieldValues } from "../../common/fields.js";

export interface PlacedRow {
  readonly row: FieldValues;
  readonly line: number;
}

const RISING = ["min", "meanMin", "mean", "meanMax", "max"];
const UNITS = ["Hpa", "C", "Percent", "Ms"];

const sum = (...values: number[]): number => values.reduce((total, value) => total + value, 0);

/** How the year's value follows from those of its months, by the field's name. */
const ANNUAL_RULES: readonly (readonly [RegExp, (...months: number[]) => number])[] = [
  [/^max(?:Hpa|C|DailyMm|DepthCm|LoadGPerCm2)$/, Math.max],
  [/^min(?:Hpa|C|Percent)$/, Math.min],
  [/^(?:totalMm|totalHours|(?!length)\w+Days)$/, sum],
];

export function checkTable(rows: readonly PlacedRow[], problems: Problems): void {
  for (const row of rows) checkOrder(row, problems);
  const months = rows.filter(({ row }) => row.month !== null);
  const annual = rows.at(-1);
  if (!annual || months.length !== 12 || rows.length !== 13) return;
  for (const [name, given] of Object.entries(annual.row)) {
    const [, combine] = ANNUAL_RULES.find(([pattern]) => pattern.test(name)) ?? [];
    const values = months.map(({ row }) => row[name]);
    if (!combine || typeof given !== "number" || !values.every((value) => typeof value === "number")) continue;
    const expected = round(combine(...values), 1);
    if (given !== expected)
      problems.warning(`the year's ${name} is ${given}, but its months give ${expected}`, { line: annual.line });
  }
}

function checkOrder({ row, line }: PlacedRow, problems: Problems): void {
  for (const unit of UNITS) {
    const names = RISING.map((name) => name + unit).filter((name) => typeof row[name] === "number");
    for (const [index, name] of names.entries()) {
      const next = names[index + 1];
      if (next && Number(row[name]) > Number(row[next]))
        problems.warning(`${name} ${row[name]} is above ${next} ${row[next]}`, { line });
    }
  }
}
