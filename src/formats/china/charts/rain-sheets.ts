// Years of rain as tables: all the days, then the hours of each year, or the runs and minutes of each month.

import type { Cell, Sheet } from "../../format.js";
import { factSheet, sheetOf } from "../../sheets.js";
import { isoOf, round } from "../../units.js";
import { lazySheet, splitBy } from "./lazy-sheets.js";
import type { HourDay, MinuteDay, RainRun, RainYears } from "./rain-records.js";

const HOUR_MS = 3_600_000;

/** A day ends at 20:00 Beijing time. */
const endOf = (date: string): string => `${date}T12:00:00Z`;

const series = (title: string, columns: readonly string[], makeRows: () => Cell[][]): Sheet =>
  lazySheet({ title, columns: ["time", ...columns], chart: "series" }, makeRows);

function hourRows({ date, hoursMm, incompleteHours }: HourDay): Cell[][] {
  const firstMs = Date.parse(endOf(date)) - 23 * HOUR_MS;
  return Array.from({ length: 24 }, (_, hour) => [
    isoOf(firstMs + hour * HOUR_MS),
    hoursMm?.[hour] ?? null,
    incompleteHours.includes(hour),
  ]);
}

function* hourSheets(days: readonly HourDay[]): Generator<Sheet> {
  yield series("Days", ["date", "gaugeMm", "chartMm", "isIncomplete"], () =>
    days.map(({ date, gaugeMm, chartMm, isIncomplete }) => [endOf(date), date, gaugeMm, chartMm, isIncomplete]),
  );
  for (const [year, ofYear] of splitBy(days, ({ date }) => date.slice(0, 4)))
    yield series(`Hours of ${year}`, ["precipitationMm", "isIncomplete"], () => ofYear.flatMap(hourRows));
}

function dayRow({ date, gaugeMm, runs, quality }: MinuteDay): Cell[] {
  const totals = runs.flatMap(({ totalMm }) => totalMm ?? []);
  const sum = totals.reduce((soFar, total) => soFar + total, 0);
  return [endOf(date), date, gaugeMm, totals.length > 0 ? round(sum, 2) : null, totals.length < runs.length, quality];
}

function minuteRows({ startTime, minutesMm, state }: RainRun): Cell[][] {
  const startMs = Date.parse(startTime);
  return (minutesMm ?? []).map((amount, minute) => [isoOf(startMs + minute * 60_000), amount, state]);
}

function* minuteSheets(days: readonly MinuteDay[]): Generator<Sheet> {
  yield series("Days", ["date", "gaugeMm", "chartMm", "isIncomplete", "quality"], () => days.map(dayRow));
  const columns = ["startTime", "endTime", "state", "recorder", "totalMm"] as const;
  for (const [month, ofMonth] of splitBy(days, ({ date }) => date.slice(0, 7))) {
    const runs = ofMonth.flatMap((day) => day.runs);
    if (runs.length > 0)
      yield lazySheet({ title: `Runs of ${month}`, columns }, () =>
        runs.map((run) => columns.map((name) => run[name])),
      );
    if (runs.some(({ minutesMm }) => minutesMm))
      yield series(`Minutes of ${month}`, ["precipitationMm", "state"], () => runs.flatMap(minuteRows));
  }
}

export function* presentRain(data: RainYears): Generator<Sheet> {
  const { days, unread, ...facts } = data;
  yield factSheet("Station", { ...facts, days: days.length });
  if (unread.length > 0) yield sheetOf("Not read", unread);
  yield* data.kind === "minutes" ? minuteSheets(data.days) : hourSheets(data.days);
}
