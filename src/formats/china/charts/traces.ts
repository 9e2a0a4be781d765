// The trace of a pressure, temperature or humidity chart, in the pixels of its scan (QX/T 626 annex B).

import { quoted } from "../../../message/printable.js";
import type { Content } from "../../format.js";
import type { Problems } from "../../problems.js";
import { factSheet, sheetOf } from "../../sheets.js";
import { isoOf } from "../../units.js";
import { beijingMs } from "../common/beijing-time.js";
import {
  asText,
  coded,
  type FieldReader,
  type FieldValues,
  type GroupField,
  readGroups,
  whole,
} from "../common/fields.js";
import type { NumberedLine } from "../common/lines.js";
import { ELEMENTS } from "./elements.js";
import { bodyOf } from "./month-file.js";
import { type ChartName, chartNameOf, fileNameOf, isText } from "./names.js";
import { type ChartFileReader, isMostlyFigures } from "./part.js";
import { type ChartFacts, chartFacts, chartNameParts } from "./scans.js";

export interface Trace extends ChartFacts {
  readonly kind: "trace";
  readonly header: FieldValues;
  readonly startTime: string | null;
  readonly endTime: string | null;
  readonly points: readonly FieldValues[];
  readonly unread: readonly NumberedLine[];
}

const decimal: FieldReader = (text) => (/^-?\d{0,9}\.?\d{1,15}$/.test(text) ? Number(text) : undefined);

/** The standard prints hh:ss, for hh:mm. */
const pointTime: FieldReader = (text) => {
  if (text === "0") return null;
  const [, ...fields] = /^(\d{4})[-/](\d\d?)[-/](\d\d?) +(\d\d?):(\d\d)(?::(\d\d))?$/.exec(text) ?? [];
  const [year = 0, month = 0, day = 0, hour, minute, second] = fields.map((field) => Number(field ?? 0));
  const timeMs = beijingMs(year, month, day, hour, minute, second);
  return timeMs === null ? undefined : isoOf(timeMs);
};

/** B.2.2.1. */
const headerLayout = (scale = "scalePerPx"): GroupField[] => [
  ["scanName", null, asText],
  ["instrument", null, coded({ 1: "daily", 2: "weekly", 3: "thermohygrograph" })],
  ["gridLeftPx", null, whole],
  ["gridBottomPx", null, whole],
  ["gridRightPx", null, whole],
  ["gridTopPx", null, whole],
  [scale, null, decimal],
  ["arcRadiusPx", null, whole],
  ["software", null, asText],
];

/** B.2.2.2. */
const POINT: readonly GroupField[] = [
  ["xPx", null, whole],
  ["yPx", null, whole],
  ["state", null, coded({ 0: "automatic", 1: "corrected", 2: "timeMark", 3: "distorted", 4: "missing" })],
  ["time", null, pointTime],
];

const DAY_MS = 86_400_000;

const fieldsIn = (text: string): string[] => text.split(/[,，]/).map((field) => field.trim());

function tracedChartOf(stem: string | undefined): ChartName | null {
  const name = chartNameOf(stem ?? "");
  return name?.chart === "recorded" && name.letter !== "R" ? name : null;
}

/** The stems that the file's name and its first field give, where they are those of a chart. */
function stemsOf(content: Content, header: string): (string | null)[] {
  const name = fileNameOf(content);
  const stems = [isText(name) ? name.stem : "", /^\s*(\w{16,17})\.JPE?G\b/i.exec(header)?.[1]?.toUpperCase() ?? ""];
  return stems.map((stem) => (tracedChartOf(stem) ? stem : null));
}

function readHeader({ text, line }: NumberedLine, letter: string, problems: Problems): FieldValues {
  const layout = headerLayout(ELEMENTS[letter]?.scale);
  const fields = fieldsIn(text);
  // The software's name may have commas of its own.
  if (fields.length > layout.length) fields.push(fields.splice(layout.length - 1).join(","));
  return readGroups(layout, fields, null, line, problems);
}

function checkTimes(
  points: readonly FieldValues[],
  lines: readonly NumberedLine[],
  facts: ChartFacts,
  problems: Problems,
): void {
  // A chart is changed on its first and last days, so a day's grace covers every time of day in every zone.
  const earliestMs = Date.parse(facts.firstDate ?? "") - DAY_MS;
  const latestMs = Date.parse(facts.lastDate ?? "") + DAY_MS;
  let previous = "";
  for (const [index, { time, unread }] of points.entries()) {
    const place = { line: lines[index]?.line ?? 1, group: 4 };
    if (typeof time !== "string") {
      const end = index === 0 ? "start" : index === points.length - 1 ? "end" : null;
      if (end && !unread?.time) problems.error(`the trace has no ${end} time`, place);
      continue;
    }
    if (time < previous) problems.error(`${time} comes before ${previous}, which is earlier on the trace`, place);
    else if (Date.parse(time) < earliestMs || Date.parse(time) > latestMs)
      problems.warning(`${time} is outside the days in the chart's name`, place);
    previous = time;
  }
}

function readTrace(content: Content, problems: Problems): Trace {
  const { lines, unread } = bodyOf(content, problems);
  const [first, ...pointLines] = lines;
  const [named, stated] = stemsOf(content, first?.text ?? "");
  const name = tracedChartOf(named ?? stated ?? "");
  const header = first ? readHeader(first, name?.letter ?? "", problems) : {};
  if (first && named && named !== stated)
    problems.warning(`the trace is of ${quoted(String(header.scanName))}, not of the scan that it is named after`, {
      line: first.line,
      group: 1,
    });
  const points = pointLines.map((line) => {
    const fields = fieldsIn(line.text);
    if (fields.length > POINT.length) unread.push(line);
    return readGroups(POINT, fields, null, line.line, problems);
  });
  const facts = chartFacts(name);
  if (first && points.length === 0) problems.warning("the trace has no points", { line: first.line });
  checkTimes(points, pointLines, facts, problems);
  const [startTime = null, endTime = null] = [points[0], points.at(-1)].map((point) => point?.time as string | null);
  return { kind: "trace", ...facts, header, startTime, endTime, points, unread };
}

export const TRACES: ChartFileReader<Trace> = {
  kinds: ["trace"],
  recognise(content, start) {
    const [named, stated] = stemsOf(content, start);
    if (stated && /^[^,\n]+, *[123](?: *, *-?[\d.]+){6} *,/.test(start)) return true;
    return Boolean(named) && (Boolean(stated) || isMostlyFigures(start));
  },
  read: readTrace,
  *present({ header, points, unread, ...facts }) {
    yield factSheet("Chart", { ...facts, ...header });
    yield sheetOf("Points", points);
    if (unread.length > 0) yield sheetOf("Not read", unread);
  },
  nameParts(data, content) {
    const [named, stated] = stemsOf(content, String(data.header.scanName));
    return chartNameParts(data, named ?? stated ?? null);
  },
};
