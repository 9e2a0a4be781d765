// A station's years of rain, with a line for each day: minutes in R01 (GB/T 31165 annex B), hours in R60 (annex C).

import { decodeText } from "../../../message/plain-text.js";
import { quoted } from "../../../message/printable.js";
import type { Content } from "../../format.js";
import type { Problems } from "../../problems.js";
import { utcMs } from "../../units.js";
import { dateOf, timeInDay } from "../common/beijing-time.js";
import { groupsIn } from "../common/fields.js";
import type { NumberedLine } from "../common/lines.js";
import { fileNameOf, surfaceNameParts, type YearsName, yearsNameOf } from "./names.js";
import { type ChartFileReader, isMostlyFigures, startOf } from "./part.js";
import { type DayRecord, type RainYears, readHourDay, readMinuteDay } from "./rain-records.js";
import { presentRain } from "./rain-sheets.js";

type Kind = RainYears["kind"];

const DATE = String.raw`^(?:1[89]|20)\d\d [01]\d [0-3]\d`;
/** A sound record, or enough of the start of one. */
const RECORDS: readonly (readonly [Kind, RegExp])[] = [
  ["minutes", new RegExp(String.raw`${DATE} [019] (?:(?:00000|32766) *$|\d{5} [0-356] \d{4} \d{4}\b)`)],
  ["hours", new RegExp(String.raw`${DATE} \d{5} (?:(?:00000|32766)|\d{5}(?: \d{4}){24}) *$`)],
];
/** Less than this much could be any table of figures. */
const LEAST_TELLING_LENGTH = 50;
/** Centuries of days, and twice what a day takes if each of its minutes is a run. */
const MAX_LINES = 200_000;
const MAX_LINE_LENGTH = 50_000;

const nameOf = (content: Content): YearsName | null => yearsNameOf(fileNameOf(content));

function kindIn(start: string): Kind | null {
  if (start.length < LEAST_TELLING_LENGTH || !/^\d{4} \d\d \d\d /.test(start)) return null;
  const all = start.split("\n");
  // The last may be cut short.
  const lines = all.slice(0, Math.max(1, all.length - 1)).filter((line) => line.trim());
  return RECORDS.find(([, shape]) => lines.every((line) => shape.test(line)))?.[0] ?? null;
}

/** Yields each line that has a date, and afterwards adds it to `unread` if any of it was lost. */
function* recordsOf(content: Content, problems: Problems, unread: NumberedLine[]): Generator<DayRecord> {
  const { firstYear = 0, lastYear = Infinity } = nameOf(content) ?? {};
  let [previous, isEmpty, strayYear] = ["", true, 0];
  const lines = decodeText(content.bytes).split(/\r{0,3}\n|\r/, MAX_LINES + 1);
  if (lines.length > MAX_LINES) return problems.error(`the file has more than ${MAX_LINES} lines, and is not read`);
  for (const [index, text] of lines.entries()) {
    if (/^[\s\x1a]*$/.test(text)) continue;
    isEmpty = false;
    const line = index + 1;
    const lose = (message: string, at?: number): null => {
      problems.error(message, { line, group: at === undefined ? undefined : at + 1 });
      if (unread.at(-1)?.line !== line) unread.push({ text, line });
      return null;
    };
    if (text.length > MAX_LINE_LENGTH) {
      lose("the line is too long for one day");
      continue;
    }
    // The standard prints its codes for missing with a space after the thousands.
    const groups = groupsIn(text.replace(/ (32|9) (766|999)(?=\s|$)/g, " $1$2"));
    const stamp = groups.slice(0, 3).join(" ");
    const [year = 0, month = 0, day = 0] = /^\d{4} \d\d? \d\d?$/.test(stamp) ? stamp.split(" ").map(Number) : [];
    if (year < 1800 || utcMs(year, month, day) === null) {
      lose(`${quoted(stamp)} is no date`, 0);
      continue;
    }
    const date = dateOf({ year, month }, day);
    if (date <= previous) problems.warning(`${date} does not come after ${previous}`, { line });
    if ((year < firstYear || year > lastYear) && year !== strayYear) {
      problems.warning(`${year} is outside the years in the file's name`, { line });
      strayYear = year;
    }
    previous = date;
    yield { date, month: { year, month }, day, groups, line, problems, lose };
  }
  if (isEmpty) problems.error("the file is empty");
}

function readYears(content: Content, problems: Problems, keepsDays: boolean): RainYears {
  const name = nameOf(content);
  const kind = kindIn(startOf(content)) ?? name?.kind ?? "minutes";
  if (name && name.kind !== kind) problems.warning(`the file holds ${kind}, and is named for ${name.kind}`);
  const unread: NumberedLine[] = [];
  const readDays = <Day extends { date: string }>(read: (record: DayRecord) => Day) => {
    const days: Day[] = [];
    for (const record of recordsOf(content, problems, unread)) {
      const day = read(record);
      if (keepsDays) days.push(day);
    }
    return { firstDate: days[0]?.date ?? null, lastDate: days.at(-1)?.date ?? null, days, unread };
  };
  const facts = { element: "precipitation", station: name?.station ?? null } as const;
  return kind === "minutes"
    ? { kind, ...facts, ...readDays(readMinuteDay) }
    : { kind, ...facts, ...readDays(readHourDay) };
}

export const RAIN_YEARS: ChartFileReader<RainYears> = {
  kinds: ["minutes", "hours"],
  recognise: (content, start) => (nameOf(content) ? isMostlyFigures(start) : kindIn(start) !== null),
  read: (content, problems) => readYears(content, problems, true),
  skim: (content, problems) => readYears(content, problems, false),
  present: presentRain,
  nameParts({ kind, station, firstDate }, content) {
    const name = nameOf(content);
    const [year, month = 1, day = 1] = firstDate?.split("-").map(Number) ?? [name?.firstYear];
    const timeMs = year === undefined ? null : Date.parse(timeInDay({ year, month }, day, 0));
    const stem = (name && fileNameOf(content)?.stem) ?? (kind === "minutes" ? "R01" : "R60");
    return surfaceNameParts("GBT31165", stem, { originator: station, timeMs });
  },
};
