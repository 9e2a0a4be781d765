// Reads one segment of an A file by its layout: its values, and later their quality codes.

import { daysIn } from "../../common/beijing-time.js";
import { groupsIn } from "../../common/fields.js";
import type { NumberedLine } from "../../common/lines.js";
import { withoutEnd } from "../../common/segments.js";
import type { Rejects } from "../parts.js";
import { markQuality } from "../quality.js";
import { namesOf, readGroup, type ValueSlot } from "../slots.js";
import { cloudHoursOf, readCloudBases, readCloudForms } from "./clouds.js";
import type { Segment } from "./layouts.js";
import type { MonthTables } from "./tables.js";
import { readWeather } from "./weather.js";

/** Where what is read goes. */
export interface SegmentContext {
  readonly tables: MonthTables;
  readonly rejects: Rejects;
}

export const isMonthly = ({ lines }: Segment): boolean => lines[0]?.[0]?.table === "month";
const daysOf = (segment: Segment, { tables }: SegmentContext): number =>
  isMonthly(segment) ? 1 : daysIn(tables.month);

/** A filler such as .,. ends with a dot of its own. */
const endsDay = (text: string): boolean => text.endsWith(".") && !/(?:^|\s)(?:\.,){1,2}\.$/.test(text.slice(-6));

function bodyOf({ text }: NumberedLine): string {
  const body = withoutEnd(text);
  return endsDay(body) ? body.slice(0, -1).trimEnd() : body;
}

export function readSegment(segment: Segment, lines: readonly NumberedLine[], reading: SegmentContext): void {
  const expected = daysOf(segment, reading);
  const days = linesByDay(lines, segment.lines.length, expected, reading.rejects);
  checkLength(segment, days, lines, reading);
  for (const [index, ofDay] of days.slice(0, expected).entries()) {
    for (const [row, slots] of segment.lines.entries()) {
      for (const slot of slots) fill(slot, index + 1, null, reading);
      const line = ofDay[row];
      if (line) readLine(segment, slots, line, index + 1, reading);
    }
  }
}

export function fillWithZeros(segment: Segment, reading: SegmentContext): void {
  for (let day = 1; day <= daysOf(segment, reading); day++) {
    for (const slot of segment.lines.flat()) fill(slot, day, 0, reading);
  }
}

function fill(slot: ValueSlot, day: number, value: 0 | null, { tables }: SegmentContext): void {
  const record = tables.at(slot, day);
  for (const name of namesOf(slot.fields)) record[name] = value;
}

/** The dots bring the count back after a lost line. A day whose lines cannot be placed is left empty. */
function linesByDay(
  lines: readonly NumberedLine[],
  perDay: number,
  expected: number,
  rejects: Rejects,
): NumberedLine[][] {
  if (perDay === 1) return lines.map((line) => [line]);
  const runs: NumberedLine[][] = [[]];
  for (const [index, line] of lines.entries()) {
    runs.at(-1)?.push(line);
    if (endsDay(line.text) && index < lines.length - 1) runs.push([]);
  }
  return runs.flatMap((run) => {
    const length = runs.length === expected ? 1 : Math.ceil(run.length / perDay);
    const isCutOff = run === runs.at(-1) && !/[.=]$/.test(run.at(-1)?.text ?? "");
    const isWhole = run.length === length * perDay || (isCutOff && run.length < perDay);
    if (!isWhole) rejects.add(`a day has ${perDay} lines here, not ${run.length}`, run);
    else if (length > 1)
      rejects.problems.warning('the day does not end with "."', { line: run[perDay - 1]?.line ?? 1 });
    return Array.from({ length }, (_, day) => (isWhole ? run.slice(day * perDay, (day + 1) * perDay) : []));
  });
}

function checkLength(
  segment: Segment,
  days: readonly NumberedLine[][],
  lines: readonly NumberedLine[],
  reading: SegmentContext,
): void {
  const expected = daysOf(segment, reading);
  const last = lines.at(-1);
  if (days.length > expected || (days.length < expected && !segment.mayStopEarly)) {
    const message = `the segment has ${days.length} days, not ${expected}, so its dates may be wrong`;
    reading.rejects.add(message, days.slice(expected).flat(), last?.line);
  } else if (!last?.text.endsWith("=")) reading.rejects.add('the segment does not end with "="', [], last?.line);
}

function readLine(
  { grammar }: Segment,
  slots: readonly ValueSlot[],
  source: NumberedLine,
  day: number,
  reading: SegmentContext,
): void {
  const { tables, rejects } = reading;
  const { line } = source;
  const body = bodyOf(source);
  const groups = grammar === "weather" ? [body] : grammar ? cloudHoursOf(body) : groupsIn(body);
  if (groups.length !== slots.length) {
    // Which one is lost cannot be told, and a value at the wrong hour is worse than none.
    rejects.add(`it has ${groups.length} ${grammar ? "hours" : "groups"}, not ${slots.length}`, [source]);
    return;
  }
  for (const [index, slot] of slots.entries()) {
    const [record, text, place] = [tables.at(slot, day), groups[index] ?? "", { line, group: index + 1 }];
    const context = { month: tables.month, day };
    if (!grammar) readGroup(record, slot.fields, text, context, place, rejects.problems);
    else if (/^\/+,?$/.test(text)) continue;
    else if (grammar === "cloudBases") readCloudBases(record, text, place, rejects.problems);
    else if (grammar === "cloudForms") readCloudForms(record, text, place, rejects.problems);
    else {
      const phenomena = readWeather(text, context, line, rejects.problems);
      for (const phenomenon of phenomena) tables.weather.push(phenomenon);
      record.weather = [...new Set(phenomena.map(({ code }) => code))];
      record.weatherText = text;
    }
  }
}

/** A line for each day, with a code for each slot. */
export function readSegmentQuality(segment: Segment, lines: readonly NumberedLine[], reading: SegmentContext): void {
  const { tables, rejects } = reading;
  const slots = segment.lines.flat();
  checkLength(
    segment,
    lines.map((line) => [line]),
    lines,
    reading,
  );
  for (const [index, source] of lines.slice(0, daysOf(segment, reading)).entries()) {
    // Annex A gives the date of the precipitation link a code for each of its three parts.
    const codes = groupsIn(bodyOf(source)).map((code) => code.replace(/^(\d{3})\/\d{3}\/\d{3}$/, "$1"));
    if (codes.length !== slots.length) {
      rejects.add(`it has ${codes.length} quality codes, not ${slots.length}`, [source]);
      continue;
    }
    for (const [position, slot] of slots.entries()) {
      const place = { line: source.line, group: position + 1 };
      markQuality(tables.at(slot, index + 1), namesOf(slot.fields), codes[position] ?? "", place, rejects.problems);
    }
  }
}
