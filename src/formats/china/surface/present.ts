// A and J files as tables.

import type { Sheet } from "../../format.js";
import { factSheet, sheetOf } from "../../sheets.js";
import type { StationHeader } from "./header.js";
import type { MinuteFile } from "./minutes/minute-file.js";
import type { CloudBase } from "./month/clouds.js";
import { CLOUD_FORMS } from "./month/codes.js";
import type { SurfaceMonthFile } from "./month/month-file.js";
import type { Phenomenon } from "./month/weather.js";
import type { QualityCheckedValues } from "./quality.js";

const UNREMARKABLE = ["good", "unchecked", "missing"];

/** Flags, doubts and unread text go into one column, so that the values stay together. */
function rowOf({
  flags = {},
  unread = {},
  quality = {},
  qualityCodes: _codes,
  ...values
}: QualityCheckedValues): object {
  const doubts = Object.entries(quality).filter(([, verdict]) => verdict && !UNREMARKABLE.includes(verdict));
  const notes = [...Object.entries(flags), ...doubts, ...Object.entries(unread)].map(
    ([name, note]) => `${name}: ${note}`,
  );
  if (Array.isArray(values.cloudBases)) {
    values.cloudBases = values.cloudBases
      .map(({ genus, heightM }: CloudBase) => `${genus ?? ""} ${heightM ?? "?"} m`.trim())
      .join(", ");
  }
  if (Array.isArray(values.cloudForms))
    values.cloudForms = values.cloudForms.map((form: string) => CLOUD_FORMS[form] ?? form).join(", ");
  return { ...values, notes: notes.join("; ") || null };
}

const seriesOf = (title: string, records: readonly QualityCheckedValues[]): Sheet =>
  sheetOf(title, records.map(rowOf), "series");

const stationSheet = ({ station, year, month, parallel, header }: StationHeader): Sheet =>
  factSheet("Station", { station, year, month, parallel, ...header });

function weatherRows({ periods, ...phenomenon }: Phenomenon): object[] {
  return periods.length === 0
    ? [phenomenon]
    : periods.map(({ times: _times, ...period }) => ({ ...phenomenon, ...period }));
}

function* closingSheets({ corrections, unreadLines }: SurfaceMonthFile | MinuteFile): Generator<Sheet> {
  yield sheetOf("Corrections", corrections);
  yield sheetOf("Lines not read", unreadLines);
}

function* monthSheets(file: SurfaceMonthFile): Generator<Sheet> {
  yield stationSheet(file);
  yield seriesOf("Hours", file.hours);
  yield seriesOf("Days", file.days);
  yield sheetOf("Weather", file.weather.flatMap(weatherRows));
  yield sheetOf("Sunshine", file.sunshine.map(rowOf));
  yield factSheet("Precipitation link", rowOf(file.precipitationLink ?? {}));
  yield sheetOf("Elements", file.elements);
  yield factSheet("Cover", file.cover ?? {});
  yield sheetOf("Events", file.events);
  yield sheetOf("Summary", file.summary);
  yield sheetOf("Remarks", file.remarks);
  yield* closingSheets(file);
}

function* minuteSheets(file: MinuteFile): Generator<Sheet> {
  yield stationSheet(file);
  yield seriesOf("Minutes", file.minutes);
  yield sheetOf("Elements", file.elements);
  yield* closingSheets(file);
}

export function* presentMonthOrMinutes(file: SurfaceMonthFile | MinuteFile): Generator<Sheet> {
  for (const sheet of file.kind === "a" ? monthSheets(file) : minuteSheets(file))
    if (sheet.rows.length > 0) yield sheet;
}
