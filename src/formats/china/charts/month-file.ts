// What the monthly files of QX/T 156 and QX/T 626 share: a station's header, lines of groups, and an end marker.

import type { Content, NameParts, Sheet } from "../../format.js";
import type { Problems } from "../../problems.js";
import { factSheet, sheetOf } from "../../sheets.js";
import { isoOf } from "../../units.js";
import { daysIn, type Month, timeInDay } from "../common/beijing-time.js";
import { type FieldValues, type GroupField, groupsIn, readGroups } from "../common/fields.js";
import { type NumberedLine, numberedLines, splitAt, withoutBlanks } from "../common/lines.js";
import { hourLines } from "../common/minute-grid.js";
import { splitBy } from "./lazy-sheets.js";
import { fileNameOf, type MonthName, monthNameOf, surfaceNameParts } from "./names.js";

export interface ChartMonthFile {
  readonly kind: "minutes" | "hours";
  readonly element: string | null;
  readonly station: string | null;
  readonly year: number | null;
  readonly month: number | null;
  readonly header: FieldValues;
  /** The file says that there is nothing for the whole month. */
  readonly isMonthMissing: boolean;
  readonly minutes: readonly FieldValues[];
  readonly hours: readonly FieldValues[];
  readonly days: readonly FieldValues[];
  readonly unread: readonly NumberedLine[];
}

export type MonthSeries = Partial<Pick<ChartMonthFile, "minutes" | "hours" | "days">>;
export const NO_SERIES: Required<MonthSeries> = { minutes: [], hours: [], days: [] };

/** The month being read, and where its faults go. */
export interface ChartContext {
  readonly month: Month;
  readonly problems: Problems;
  readonly unread: NumberedLine[];
}

export interface GroupPlace {
  readonly line: number;
  readonly group: number;
}

/** Reads one group into a record that already has its time. */
export type GroupReader = (record: FieldValues, text: string, place: GroupPlace) => void;

/** The first four groups of every header, as the source of a pattern. */
export const POSITION_SHAPE = String.raw`^[A-Z\d]{5} +\d{4}[NS] +\d{5}[EW] +[-\d/]{6}`;

/** A month of minutes takes under a third of a megabyte. */
const MAX_OCTETS = 4_000_000;

export const monthNamed = (content: Content): MonthName | null => monthNameOf(fileNameOf(content));

/** The lines before the end marker, and as `unread` any after it. */
export function bodyOf({ bytes }: Content, problems: Problems): { lines: NumberedLine[]; unread: NumberedLine[] } {
  if (bytes.length > MAX_OCTETS) {
    problems.error(`the file is larger than ${MAX_OCTETS / 1e6} MB, and is not read`);
    return { lines: [], unread: [] };
  }
  const all = withoutBlanks(numberedLines(bytes));
  const { before, after, isFound } = splitAt(all, "?");
  if (before.length === 0) problems.error("the file is empty");
  else if (!isFound) problems.error('the file does not end with "??????"', { line: all.at(-1)?.line ?? 1 });
  if (after[0]) problems.error("there is more after the end of the file", { line: after[0].line });
  return { lines: before, unread: after };
}

/** The header is believed, and the name stands in for what it lacks. */
export function readHeader(
  layout: readonly GroupField[],
  first: NumberedLine | undefined,
  name: MonthName | null,
  problems: Problems,
): Pick<ChartMonthFile, "station" | "year" | "month" | "header"> {
  const groups = groupsIn(first?.text.toUpperCase() ?? "");
  const header = first ? readGroups(layout, groups, null, first.line, problems) : {};
  const agreed = <Key extends "station" | "year" | "month">(key: Key): MonthName[Key] | null => {
    const stated = (header[key] ?? null) as MonthName[Key] | null;
    if (first && name && stated !== null && stated !== name[key])
      problems.warning(`the ${key} is ${stated} here and ${name[key]} in the file's name`, { line: first.line });
    return stated ?? name?.[key] ?? null;
  };
  return { station: agreed("station"), year: agreed("year"), month: agreed("month"), header };
}

/** Values mean nothing without their month, so they are then kept as they came. */
export function readSeries(
  { year, month }: Pick<ChartMonthFile, "year" | "month">,
  lines: readonly NumberedLine[],
  { problems, unread }: Omit<ChartContext, "month">,
  read: (reading: ChartContext) => MonthSeries,
): Required<MonthSeries> {
  if (year !== null && month !== null) return { ...NO_SERIES, ...read({ month: { year, month }, problems, unread }) };
  if (lines[0]) problems.error("the values cannot be read without a year and a month", { line: lines[0].line });
  for (const line of lines) unread.push(line);
  return NO_SERIES;
}

/** Exactly `count` groups, with solidi for any that the line lacks. */
export function groupsOf({ text, line }: NumberedLine, count: number, { problems, unread }: ChartContext): string[] {
  const groups = groupsIn(text.toUpperCase());
  if (groups.length === count) return groups;
  problems.error(`it has ${groups.length} groups, not ${count}`, { line });
  unread.push({ text, line });
  return Array.from({ length: count }, (_, index) => groups[index] ?? "/");
}

/** A record for each group, `stepMinutes` apart and starting one step after `from`. */
export function readTimed(
  groups: readonly string[],
  { from, stepMinutes, line }: { from: string; stepMinutes: number; line: number },
  read: GroupReader,
): FieldValues[] {
  const fromMs = Date.parse(from);
  return groups.map((text, index) => {
    const record: FieldValues = { time: isoOf(fromMs + (index + 1) * stepMinutes * 60_000) };
    read(record, text, { line, group: index + 1 });
    return record;
  });
}

export function readMinutes(lines: readonly NumberedLine[], reading: ChartContext, read: GroupReader): FieldValues[] {
  const { month, problems, unread } = reading;
  const minutes: FieldValues[] = [];
  const taken = new Set<number>();
  if (lines.length === 0) problems.error("there are no minutes");
  for (const hour of hourLines(lines, month, problems)) {
    const from = timeInDay(month, hour.day, hour.hour * 60);
    minutes.push(...readTimed(groupsOf(hour, 60, reading), { from, stepMinutes: 1, line: hour.line }, read));
    taken.add(hour.line);
  }
  for (const line of lines) if (!taken.has(line.line)) unread.push(line);
  return minutes;
}

/** A segment with a line for each day, each without its end: `dayEnd`, or "=" on the last. A lone "=" has no days. */
export function dayLines(
  lines: readonly NumberedLine[],
  what: string,
  dayEnd: "." | "",
  reading: ChartContext,
): NumberedLine[] {
  const { month, problems, unread } = reading;
  if (lines.length === 1 && lines[0]?.text.trim() === "=") return [];
  const [count, last] = [daysIn(month), lines.at(-1)];
  if (lines.length !== count)
    problems.error(`there are ${what} for ${lines.length} days, not ${count}`, last && { line: last.line });
  for (const line of lines.slice(count)) unread.push(line);
  return lines.slice(0, count).map(({ text, line }) => {
    const end = /[.,=]$/.exec(text)?.[0] ?? "";
    const due = line === last?.line ? "=" : dayEnd;
    if (end !== due) problems.warning(`the line should end with ${due ? `"${due}"` : "its last group"}`, { line });
    return { text: text.slice(0, text.length - end.length), line };
  });
}

/** A minute at 12:01 UTC is the first of the next date. */
const dateOfMinute = ({ time }: FieldValues): string => isoOf(Date.parse(String(time)) + 719 * 60_000).slice(0, 10);

export function* presentMonth({ header, minutes, hours, days, unread, ...facts }: ChartMonthFile): Generator<Sheet> {
  yield factSheet("Station", { ...header, ...facts, isMonthMissing: facts.isMonthMissing || null });
  if (hours.length > 0) yield sheetOf("Hours", hours, "series");
  if (days.length > 0) yield sheetOf("Daily extremes", days);
  if (unread.length > 0) yield sheetOf("Not read", unread);
  for (const [date, ofDay] of splitBy(minutes, dateOfMinute)) yield sheetOf(`Minutes of ${date}`, ofDay, "series");
}

/** `letter` is the element's, as in the file's name. */
export function monthNameParts(standard: string, letter: string, data: ChartMonthFile, content: Content): NameParts {
  const { kind, station, year, month } = data;
  const hasMonth = year !== null && month !== null;
  const timeMs = hasMonth ? Date.parse(timeInDay({ year, month }, 1, 0)) : null;
  const made =
    hasMonth && station ? `${letter}${kind === "minutes" ? "M" : "H"}${station}-${year * 100 + month}` : null;
  const stem = monthNamed(content) ? (fileNameOf(content)?.stem ?? null) : made;
  return surfaceNameParts(standard, stem, { originator: station, timeMs });
}
