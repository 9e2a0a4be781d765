// Wind charts: the minute file Fm (QX/T 156 clause 6), and the file of hours and days Fh (clause 7).

import { quoted } from "../../../message/printable.js";
import type { Content } from "../../format.js";
import type { Problems } from "../../problems.js";
import { clockTimeInDay, dateOf, timeInDay } from "../common/beijing-time.js";
import {
  coded,
  type FieldReader,
  type FieldValues,
  type GroupField,
  groupsIn,
  readField,
  scaled,
} from "../common/fields.js";
import type { NumberedLine } from "../common/lines.js";
import { ALTITUDE, LATITUDE, LONGITUDE, MONTH, STATION, YEAR } from "../common/station.js";
import { compassDirection } from "../common/wind.js";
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
import { type ChartFileReader, isMostlyFigures } from "./part.js";

const INSTRUMENTS: Readonly<Record<string, string>> = { E: "elContact", D: "dines" };

/** 6.2 and 7.2. */
const HEADER: readonly GroupField[] = [
  STATION,
  LATITUDE,
  LONGITUDE,
  ALTITUDE,
  ["sensorHeightM", 3, scaled(1, 0)],
  ["platformHeightM", 3, scaled(1, 0)],
  ["instrument", 1, coded(INSTRUMENTS)],
  YEAR,
  MONTH,
];
const START = new RegExp(String.raw`${POSITION_SHAPE}(?: +[\d/]{3}){2} +[ED] +\d{4} +\d\d\s+F[0ED=]=?\s`);

/** 5.4: up to this year, a lost record may be replaced by the observer's, as 900 plus whole metres a second. */
const LAST_MANUAL_YEAR = 2003;

const speed: FieldReader = (text) => {
  if (!/^\d{3}$/.test(text)) return undefined;
  return Number(text) >= 900 ? { value: Number(text) - 900, flag: "manual" } : Number(text) / 10;
};

/** The two halves of a group. */
interface WindGroup {
  readonly direction: string;
  readonly speed: string;
  readonly isSpeedFirst: boolean;
}

const MEAN: WindGroup = { direction: "windDirectionDeg", speed: "windSpeedMs", isSpeedFirst: false };

/** 7.4. Only a Dines anemograph has the second. */
const EXTREMES: readonly (WindGroup & { readonly time: string })[] = [
  { speed: "maxWindSpeedMs", direction: "maxWindDirectionDeg", time: "maxWindTime", isSpeedFirst: true },
  { speed: "gustSpeedMs", direction: "gustDirectionDeg", time: "gustTime", isSpeedFirst: true },
];

function windReader(names: WindGroup, { month, problems }: ChartContext): GroupReader {
  const directionField: GroupField = [names.direction, 3, compassDirection];
  const speedField: GroupField = [names.speed, 3, speed];
  const [first, second] = names.isSpeedFirst ? [speedField, directionField] : [directionField, speedField];
  return (record, text, place) => {
    const isWhole = text.length === 6;
    readField(record, first, isWhole ? text.slice(0, 3) : "/", null, place, problems);
    readField(record, second, isWhole ? text.slice(3) : "/", null, place, problems);
    if (!isWhole) return readField(record, [names.speed, 6, speed], text, null, place, problems);
    if (record.flags?.[names.speed] === "manual" && month.year > LAST_MANUAL_YEAR)
      problems.warning(`${quoted(text)} has a manual speed, which is allowed only up to ${LAST_MANUAL_YEAR}`, place);
    if (record[names.speed] === null && record[names.direction] !== null && !record.unread?.[names.speed])
      problems.warning(`${quoted(text)} has a direction without a speed`, place);
  };
}

function readExtremes(source: NumberedLine, day: number, hasGusts: boolean, reading: ChartContext): FieldValues {
  const { month, problems } = reading;
  const extremes = EXTREMES.slice(0, hasGusts ? 2 : 1);
  const groups = groupsOf(source, extremes.length * 2, reading);
  const record: FieldValues = { date: dateOf(month, day) };
  const clock: FieldReader = (text) => clockTimeInDay(month, day, text) ?? undefined;
  for (const [index, names] of extremes.entries()) {
    const [wind = "/", time = "/"] = groups.slice(index * 2);
    windReader(names, reading)(record, wind, { line: source.line, group: index * 2 + 1 });
    readField(record, [names.time, 4, clock], time, null, { line: source.line, group: index * 2 + 2 }, problems);
  }
  const { maxWindSpeedMs: mean, gustSpeedMs: gust } = record;
  if (typeof mean === "number" && typeof gust === "number" && gust < mean)
    problems.warning(`the gust of ${gust} m/s is below the highest mean of ${mean} m/s`, { line: source.line });
  return record;
}

/** After the first "=", or where the lines turn into those of extremes if that is lost. */
function secondSegmentAt(lines: readonly NumberedLine[]): number {
  const ended = lines.findIndex(({ text }) => text.endsWith("=")) + 1 || lines.length;
  if (ended < lines.length) return ended;
  const turned = lines.findIndex(({ text }) => /^\s*\S{6} +[\d/]{4}(?: +\S{6} +[\d/]{4})?[.=]?$/.test(text));
  return turned < 0 ? ended : turned;
}

function readHours(lines: readonly NumberedLine[], hasGusts: boolean, reading: ChartContext): MonthSeries {
  const split = secondSegmentAt(lines);
  const read = windReader(MEAN, reading);
  const hours = dayLines(lines.slice(0, split), "hours", ".", reading).flatMap((source, index) => {
    const from = timeInDay(reading.month, index + 1, 0);
    return readTimed(groupsOf(source, 24, reading), { from, stepMinutes: 60, line: source.line }, read);
  });
  const days = dayLines(lines.slice(split), "extremes", ".", reading).map((source, index) =>
    readExtremes(source, index + 1, hasGusts, reading),
  );
  return { hours, days };
}

function readWind(content: Content, problems: Problems): ChartMonthFile {
  const name = monthNamed(content);
  const { lines, unread } = bodyOf(content, problems);
  const [first, second] = lines;
  const facts = readHeader(HEADER, first, name, problems);
  const place = { line: second?.line ?? 1 };

  const [indicator, mode = ""] = /^F([0ED]?)=?$/.exec(second?.text.trim().toUpperCase() ?? "") ?? [];
  if (first && (!indicator || indicator === "F"))
    problems.error('the header is not followed by "F0", "FE" or "FD"', place);
  // A line too short to be data is a garbled indicator.
  const hasIndicator = second !== undefined && groupsIn(second.text).length < 3;
  if (hasIndicator && !indicator) unread.push(second);
  const body = lines.slice(hasIndicator ? 2 : 1);

  const kind = mode ? (mode === "0" ? "minutes" : "hours") : (name?.kind ?? "hours");
  if (name && name.kind !== kind) problems.warning(`the file holds ${kind}, and is named for ${name.kind}`, place);
  const instrument = INSTRUMENTS[mode] ?? facts.header.instrument;
  if (facts.header.instrument && instrument !== facts.header.instrument)
    problems.warning(`"F${mode}" does not agree with the instrument in the header`, place);

  const isMonthMissing = indicator?.endsWith("=") ? body.length === 0 : body.length === 1 && body[0]?.text === "=";
  const series = readSeries(facts, body, { problems, unread }, (reading) => {
    if (isMonthMissing || !first) return {};
    if (kind === "hours") return readHours(body, instrument === "dines", reading);
    return { minutes: readMinutes(body, reading, windReader(MEAN, reading)) };
  });
  return { kind, element: "wind", ...facts, isMonthMissing, ...series, unread };
}

export const WIND_MONTHS: ChartFileReader<ChartMonthFile> = {
  kinds: ["minutes", "hours"],
  recognise: (content, start) => START.test(start) || (monthNamed(content)?.letter === "F" && isMostlyFigures(start)),
  read: readWind,
  present: presentMonth,
  nameParts: (data, content) => monthNameParts("QXT156", "F", data, content),
};
