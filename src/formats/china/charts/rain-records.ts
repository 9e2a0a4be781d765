// One day of a rain file: runs of minutes (GB/T 31165 B.2), or 24 hours (C.2).

import { quoted } from "../../../message/printable.js";
import type { Problems } from "../../problems.js";
import { round } from "../../units.js";
import { type Month, timeInDay } from "../common/beijing-time.js";
import type { NumberedLine } from "../common/lines.js";
import { QUALITY_CODES, type Quality, qualityOf } from "../common/quality.js";

export interface RainRun {
  readonly state: "normal" | "abnormal" | "dry" | "missing";
  readonly recorder: "siphon" | "tippingBucket" | null;
  /** The ends of its first and last minutes. */
  readonly startTime: string;
  readonly endTime: string;
  readonly totalMm: number | null;
  /** Null for a dry or missing run, which has no values. */
  readonly minutesMm: readonly (number | null)[] | null;
}

export interface MinuteDay {
  readonly date: string;
  readonly quality: Quality | null;
  readonly gaugeMm: number | null;
  readonly runs: readonly RainRun[];
}

export interface HourDay {
  readonly date: string;
  readonly gaugeMm: number | null;
  readonly chartMm: number | null;
  /** Part of the day is missing from `chartMm`. */
  readonly isIncomplete: boolean;
  /** From the hour that ends at 21:00 Beijing time. Null if the whole day is missing. */
  readonly hoursMm: readonly (number | null)[] | null;
  /** The places in `hoursMm`, from 0, of the hours of which a part is missing. */
  readonly incompleteHours: readonly number[];
}

interface Years {
  readonly element: "precipitation";
  /** Only the name has it. */
  readonly station: string | null;
  readonly firstDate: string | null;
  readonly lastDate: string | null;
  readonly unread: readonly NumberedLine[];
}

export type RainYears =
  | (Years & { readonly kind: "minutes"; readonly days: readonly MinuteDay[] })
  | (Years & { readonly kind: "hours"; readonly days: readonly HourDay[] });

/** A line whose date has been read. */
export interface DayRecord {
  readonly date: string;
  readonly month: Month;
  readonly day: number;
  readonly groups: readonly string[];
  readonly line: number;
  readonly problems: Problems;
  /** Reports an error, at a group counted from 0, and has the line kept as it came. */
  lose(message: string, index?: number): null;
}

/** The code z. */
const RUN_CODES: Readonly<Record<string, Pick<RainRun, "state" | "recorder">>> = {
  0: { state: "normal", recorder: "siphon" },
  1: { state: "abnormal", recorder: "siphon" },
  2: { state: "dry", recorder: null },
  3: { state: "missing", recorder: null },
  5: { state: "normal", recorder: "tippingBucket" },
  6: { state: "abnormal", recorder: "tippingBucket" },
};

const HEAD_GROUPS = 5;
const MISSING_TOTAL = 32_766;
const MISSING_HOUR = 9999;
/** What is added to a sum of which a part is missing. */
const INCOMPLETE = { hourTenths: 6000, dayTenths: 20_000, dayWhole: 30_000 };
/** Each of 24 hours is rounded to a tenth, and a large total to a millimetre. */
const MOST_ROUNDING_MM = 1.7;

const DRY_HOURS: readonly number[] = Object.freeze(new Array(24).fill(0));
const NONE: readonly never[] = Object.freeze([]);

function numberAt(record: DayRecord, index: number, width: number, field: string): number | null {
  const text = record.groups[index];
  if (text === undefined) return record.lose(`the line ends before ${field}`);
  if (text.length === width && /^\d+$/.test(text)) return Number(text);
  return text === "/".repeat(width) ? null : record.lose(`${quoted(text)} cannot be ${field}`, index);
}

function totalAt(record: DayRecord, index: number, field: string): number | null {
  const total = numberAt(record, index, 5, field);
  return total === MISSING_TOTAL ? null : total;
}

const inMm = (count: number | null, perMm: number): number | null => (count === null ? null : count / perMm);
const sumOf = (values: readonly (number | null)[]): number =>
  round(
    values.reduce<number>((sum, value) => sum + (value ?? 0), 0),
    2,
  );

/** From 1 at 20:01 to 1440 at 20:00. Midnight is 0000 or 2400. */
function minuteAt(record: DayRecord, index: number): number | null {
  const text = record.groups[index] ?? "";
  if (!/^(?:(?:[01]\d|2[0-3])[0-5]\d|2400)$/.test(text)) return record.lose(`${quoted(text)} cannot be a time`, index);
  return ((Number(text.slice(0, 2)) * 60 + Number(text.slice(2)) + 239) % 1440) + 1;
}

/** The groups from `at` up to `end`. Both of a run's times are minutes of it. */
function readRun(record: DayRecord, at: number, end: number): RainRun | null {
  const { groups, month, day } = record;
  const code = groups[at] ?? "";
  const sort = code.length === 1 ? RUN_CODES[code] : undefined;
  if (!sort) return record.lose(`${quoted(code)} cannot start a run`, at);
  const [first, last] = [minuteAt(record, at + 1), minuteAt(record, at + 2)];
  if (first === null || last === null) return null;
  if (last < first) return record.lose("the run ends before it starts", at + 2);

  const [given, due] = [end - at - 3, sort.recorder ? last - first + 1 : 0];
  if (given !== due) record.lose(`the run has ${given} values, not ${due}`, at);
  const minutesMm: (number | null)[] = [];
  for (let minute = 0; minute < Math.min(given, due); minute++)
    minutesMm.push(inMm(numberAt(record, at + 3 + minute, 3, "a minute's rain"), 100));
  const isWhole = sort.state !== "missing" && given === due && !minutesMm.includes(null);
  return {
    ...sort,
    startTime: timeInDay(month, day, first),
    endTime: timeInDay(month, day, last),
    totalMm: isWhole ? sumOf(minutesMm) : null,
    minutesMm: sort.recorder ? minutesMm : null,
  };
}

/** Widths mark the runs: one figure, then times of four, then values of three. So a bad run does not spoil the next. */
function readRuns(record: DayRecord): RainRun[] {
  const { groups, line, problems } = record;
  const startsRun = (at: number): boolean =>
    groups[at]?.length === 1 && groups[at + 1]?.length !== 1 && [1, 2].some((on) => groups[at + on]?.length === 4);
  const runs: RainRun[] = [];
  for (let at = HEAD_GROUPS, end = at; at < groups.length; at = end) {
    do end++;
    while (end < groups.length && !startsRun(end));
    const run = readRun(record, at, end);
    if (run && run.startTime <= (runs.at(-1)?.endTime ?? ""))
      problems.warning("the run starts before the one before it has ended", { line, group: at + 2 });
    if (run) runs.push(run);
  }
  return runs;
}

export function readMinuteDay(record: DayRecord): MinuteDay {
  const { date, groups, line, problems } = record;
  const code = groups[3] ?? "";
  const quality = qualityOf(code, QUALITY_CODES.gbt31165) ?? record.lose(`${quoted(code)} is no quality code`, 3);
  const gaugeMm = inMm(totalAt(record, 4, "gaugeMm"), 10);
  if (gaugeMm && groups.length === HEAD_GROUPS)
    problems.warning(`the gauge had ${gaugeMm} mm, but the day has no runs`, { line });
  return { date, quality, gaugeMm, runs: groups.length > HEAD_GROUPS ? readRuns(record) : NONE };
}

function readChartTotal(record: DayRecord): Pick<HourDay, "chartMm" | "isIncomplete"> {
  const total = totalAt(record, 4, "chartMm");
  if (total === null || total < INCOMPLETE.dayTenths) return { chartMm: inMm(total, 10), isIncomplete: false };
  if (total < INCOMPLETE.dayWhole) return { chartMm: (total - INCOMPLETE.dayTenths) / 10, isIncomplete: true };
  if (total < INCOMPLETE.dayWhole + 10_000) return { chartMm: total - INCOMPLETE.dayWhole, isIncomplete: true };
  return { chartMm: record.lose(`"${total}" cannot be chartMm`, 4), isIncomplete: false };
}

export function readHourDay(record: DayRecord): HourDay {
  const { date, groups, line, problems } = record;
  const gaugeMm = inMm(totalAt(record, 3, "gaugeMm"), 10);
  const { chartMm, isIncomplete } = readChartTotal(record);
  const given = groups.length - HEAD_GROUPS;
  const isDry = chartMm === 0 && !isIncomplete;
  if (given !== 24 && (given > 0 || (chartMm !== null && !isDry))) record.lose(`the day has ${given} hours, not 24`);
  if (given <= 0)
    return { date, gaugeMm, chartMm, isIncomplete, hoursMm: isDry ? DRY_HOURS : null, incompleteHours: NONE };

  const incompleteHours: number[] = [];
  const hoursMm = DRY_HOURS.map((_, hour) => {
    const tenths = hour < given ? numberAt(record, HEAD_GROUPS + hour, 4, "an hour's rain") : null;
    if (tenths === null || tenths === MISSING_HOUR) return null;
    if (tenths < INCOMPLETE.hourTenths) return tenths / 10;
    incompleteHours.push(hour);
    return (tenths - INCOMPLETE.hourTenths) / 10;
  });
  const sum = sumOf(hoursMm);
  if (chartMm !== null && Math.abs(sum - chartMm) > MOST_ROUNDING_MM)
    problems.warning(`the hours add up to ${sum} mm, not ${chartMm} mm`, { line, group: 5 });
  return { date, gaugeMm, chartMm, isIncomplete, hoursMm, incompleteHours };
}
