// Pressure, temperature and humidity charts: the minute file (QX/T 626 annex C) and the hourly file (annex D).

import { quoted } from "../../../message/printable.js";
import type { Content } from "../../format.js";
import type { Problems } from "../../problems.js";
import { clockTimeInDay, dateOf, timeInDay } from "../common/beijing-time.js";
import { type FieldReader, type FieldValues, type GroupField, readField } from "../common/fields.js";
import type { NumberedLine } from "../common/lines.js";
import { QUALITY_CODES, type Quality, qualityOf } from "../common/quality.js";
import { ALTITUDE, altitude, LATITUDE, LONGITUDE, MONTH, STATION, YEAR } from "../common/station.js";
import { type ChartElement, ELEMENTS } from "./elements.js";
import {
  bodyOf,
  type ChartContext,
  type ChartMonthFile,
  dayLines,
  type GroupReader,
  groupsOf,
  type MonthSeries,
  monthNamed,
  monthNameParts,
  POSITION_SHAPE,
  presentMonth,
  readHeader,
  readMinutes,
  readSeries,
  readTimed,
} from "./month-file.js";
import type { MonthName } from "./names.js";
import { type ChartFileReader, isMostlyFigures, startOf } from "./part.js";

type Sort = Pick<MonthName, "letter" | "kind">;

/** C.2.2.1. */
const HEADER: readonly GroupField[] = [STATION, LATITUDE, LONGITUDE, ALTITUDE, YEAR, MONTH];
const PRESSURE_HEADER = HEADER.toSpliced(4, 0, ["barometerAltitudeM", 6, altitude]);
const START = new RegExp(String.raw`${POSITION_SHAPE}( +[-\d/]{6})? +\d{4} +\d\d *\n\s*(.*)`);

/** A missing month of minutes is alike for temperature and humidity, so only a name can tell those. */
function sortIn(start: string): Sort | null {
  const [, barometer, second = ""] = START.exec(start) ?? [];
  const hourly = /^([PTU])[B=] *$/.exec(second)?.[1];
  if (hourly) return { letter: hourly, kind: "hours" };
  if (barometer) return /^(?:= *$|(?:[\d/]{5} ){59})/.test(second) ? { letter: "P", kind: "minutes" } : null;
  if (/^(?:[-0/][\d/]{3} ){59}/.test(second)) return { letter: "T", kind: "minutes" };
  return /^(?:[\d/%]{2} ){59}/.test(second) ? { letter: "U", kind: "minutes" } : null;
}

function nameOf(content: Content): MonthName | null {
  const name = monthNamed(content);
  return name && name.letter !== "F" ? name : null;
}

function valueReader({ value }: ChartElement, { problems }: ChartContext): GroupReader {
  return (record, text, place) => readField(record, value, text, null, place, problems);
}

/** D.2.2.3: a code for each group of the day's line. */
function readQuality(source: NumberedLine, count: number, reading: ChartContext): (Quality | null)[] {
  const codes = groupsOf(source, count, reading);
  const qualities = codes.map((code, index) => {
    const quality = code === "/" ? null : qualityOf(code, QUALITY_CODES.qxt626);
    if (quality === undefined)
      reading.problems.warning(`${quoted(code)} is no quality code`, { line: source.line, group: index + 1 });
    return quality;
  });
  if (qualities.includes(undefined) && reading.unread.at(-1)?.line !== source.line) reading.unread.push(source);
  return qualities.map((quality) => quality ?? null);
}

function checkExtremes(
  element: ChartElement,
  day: FieldValues,
  hours: readonly FieldValues[],
  line: number,
  problems: Problems,
): void {
  const sound = hours.filter(({ quality }) => quality !== "wrong" && quality !== "suspect");
  const values = sound.map((hour) => hour[element.value[0]]).filter((value) => typeof value === "number");
  for (const [end, name] of element.extremes) {
    const extreme = day[name];
    if (typeof extreme !== "number") continue;
    const beyond = values.find((value) => (end === "max" ? value > extreme : value < extreme));
    if (beyond !== undefined) problems.warning(`${name} is ${extreme}, but one of the hours has ${beyond}`, { line });
  }
}

function readHours(
  lines: readonly NumberedLine[],
  letter: string,
  element: ChartElement,
  reading: ChartContext,
): MonthSeries {
  const { month, problems } = reading;
  const count = 24 + element.extremes.length * 2;
  const found = lines.findIndex(({ text }) => /^\s*Q[A-Z]?[B=]?$/i.test(text));
  const split = found < 0 ? lines.length : found;
  const indicator = lines[split]?.text.trim().toUpperCase();
  if (indicator !== `Q${letter}B` && indicator !== `Q${letter}=`)
    problems.warning(`the values are not followed by "Q${letter}B" or "Q${letter}="`, {
      line: (lines[split] ?? lines.at(-1))?.line ?? 1,
    });
  const valueLines = dayLines(lines.slice(0, split), "values", "", reading);
  const rest = lines.slice(split + 1);
  const hasCodes = rest.length > 0 || indicator === `Q${letter}B`;
  const codeLines = hasCodes ? dayLines(rest, "quality codes", "", reading) : [];

  const hours: FieldValues[] = [];
  const days = valueLines.map((source, index) => {
    const { line } = source;
    const groups = groupsOf(source, count, reading);
    const qualities = codeLines[index] ? readQuality(codeLines[index], count, reading) : [];
    const from = timeInDay(month, index + 1, 0);
    const ofDay = readTimed(groups.slice(0, 24), { from, stepMinutes: 60, line }, valueReader(element, reading));
    for (const [hour, record] of ofDay.entries()) record.quality = qualities[hour] ?? null;
    hours.push(...ofDay);

    const clock: FieldReader = (text) => clockTimeInDay(month, index + 1, text) ?? undefined;
    const layout = element.extremes.flatMap(([, value, time]): GroupField[] => [
      [value, element.value[1], element.value[2]],
      [time, 4, clock],
    ]);
    const day: FieldValues = { date: dateOf(month, index + 1) };
    for (const [at, field] of layout.entries())
      readField(day, field, groups[24 + at] ?? "/", null, { line, group: 25 + at }, problems);
    day.quality = Object.fromEntries(layout.map(([name], at) => [name, qualities[24 + at] ?? null]));
    checkExtremes(element, day, ofDay, line, problems);
    return day;
  });
  return { hours, days };
}

/** The lines after "PB" or its like. Null if they say that the month is missing. */
function hourlyBody(lines: readonly NumberedLine[], letter: string, { problems, unread }: Omit<ChartContext, "month">) {
  const [first, ...rest] = lines;
  const indicator = first?.text.trim().toUpperCase() ?? "";
  if (indicator === `${letter}=` && rest.every(({ text }) => /^\s*Q[PTU]=$/i.test(text))) return null;
  if (indicator === `${letter}B`) return rest;
  problems.error(`the header is not followed by "${letter}B"`, { line: first?.line ?? 1 });
  if (!first || indicator.includes(" ")) return lines;
  unread.push(first);
  return rest;
}

function readMonth(content: Content, problems: Problems): ChartMonthFile {
  const name = nameOf(content);
  const { letter, kind } = sortIn(startOf(content)) ?? name ?? { letter: "P", kind: "minutes" };
  const element = ELEMENTS[letter] as ChartElement;
  const { lines, unread } = bodyOf(content, problems);
  const [first, ...rest] = lines;
  const facts = readHeader(letter === "P" ? PRESSURE_HEADER : HEADER, first, name, problems);
  if (name && (name.letter !== letter || name.kind !== kind))
    problems.warning(`the file holds ${kind} of ${element.name}, which is not what its name says`);

  const isLoneEnd = rest.length === 1 && rest[0]?.text.trim() === "=";
  const body = isLoneEnd ? null : first && kind === "hours" ? hourlyBody(rest, letter, { problems, unread }) : rest;
  const series = readSeries(facts, body ?? [], { problems, unread }, (reading) => {
    if (!body || !first) return {};
    if (kind === "hours") return readHours(body, letter, element, reading);
    return { minutes: readMinutes(body, reading, valueReader(element, reading)) };
  });
  return { kind, element: element.name, ...facts, isMonthMissing: body === null, ...series, unread };
}

export const ELEMENT_MONTHS: ChartFileReader<ChartMonthFile> = {
  kinds: ["minutes", "hours"],
  recognise: (content, start) => sortIn(start) !== null || (nameOf(content) !== null && isMostlyFigures(start)),
  read: readMonth,
  present: presentMonth,
  nameParts(data, content) {
    const letter = Object.keys(ELEMENTS).find((key) => ELEMENTS[key]?.name === data.element) ?? "";
    return monthNameParts("QXT626", letter, data, content);
  },
};
