// An M file as tables.

import type { Sheet } from "../../format.js";
import { factSheet, sheetOf } from "../../sheets.js";
import { ELEMENTS } from "./layouts.js";
import type { SoilRow } from "./measurements.js";
import type { SoilMonth } from "./month-file.js";

const UNREMARKABLE: readonly string[] = ["good", "missing", "unchecked"];

export function* presentSoilMonth(data: SoilMonth): Generator<Sheet> {
  const { station, year, month, header, cover, constantsDate, notes, layers } = data;
  yield factSheet("Station", { station, year, month, ...header, ...cover, constantsDate });
  if (layers.length > 0) yield sheetOf("Soil layers", layers.map(withoutQuality));
  const remarks = layers.flatMap((layer) => remarksOn(layer, "Soil layers", `${layer.topCm} to ${layer.bottomCm} cm`));
  for (const { name, title } of ELEMENTS) {
    const series = data.elements[name];
    if (!series) continue;
    const periods = [...series.dekads, series.month];
    yield sheetOf(`${title}, daily`, series.days.map(withoutQuality), "series");
    yield sheetOf(`${title}, by ten days and month`, periods.map(withoutQuality));
    for (const row of [...series.days, ...periods])
      remarks.push(...remarksOn(row, title, String(row.date ?? `days ${row.firstDay} to ${row.lastDay}`)));
  }
  if (remarks.length > 0) yield sheetOf("Doubted or changed by quality control", remarks);
  if (notes) yield factSheet("Notes", notes);
  if (data.unreadLines.length > 0) yield sheetOf("Lines not read", data.unreadLines);
}

const withoutQuality = ({ quality: _, ...values }: SoilRow): object => values;

function remarksOn(row: SoilRow, table: string, of: string): object[] {
  return Object.entries(row.quality ?? {}).flatMap(([field, verdicts]) =>
    Object.values(verdicts ?? {}).every((verdict) => UNREMARKABLE.includes(verdict))
      ? []
      : { table, of, field, value: row[field], ...verdicts },
  );
}
