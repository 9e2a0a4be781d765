// A day's weather (QX/T 119 clause 3.4.2.11), such as (10,42;100,)60 0800 0910'1035   1545,17 1400 1420;NW Z,.
//
// Brackets hold the night, which has no times. A comma ends a phenomenon, unless it turns into the next one. An
// apostrophe parts its periods, three blanks mark one as intermittent, and a semicolon brings in its details.

import { quoted } from "../../../../message/printable.js";
import type { ContentPlace, Problems } from "../../../problems.js";
import { clockTimeInDay, dateOf, timeInDay } from "../../common/beijing-time.js";
import { compassDirection } from "../../common/wind.js";
import type { Day } from "../values.js";
import { WEATHER_NAMES } from "./codes.js";

export interface Period {
  startTime: string | null;
  endTime: string | null;
  isIntermittent: boolean;
  /** A thunderstorm may have times between its first and last. */
  readonly times: (string | null)[];
  /** Where a thunderstorm was: points of the compass, and Z for overhead. */
  readonly directions: string[];
  maxWindSpeedMs: number | null;
  windDirectionDeg: number | null;
}

export interface Phenomenon {
  readonly date: string;
  readonly code: string;
  readonly name: string | null;
  /** Noted during a night without a watch. */
  readonly isAtNight: boolean;
  /** The code of the phenomenon that turned into this one. */
  readonly evolvedFrom: string | null;
  minVisibilityM: number | null;
  readonly periods: Period[];
  readonly unread: string[];
}

const GALE = "15";
const THUNDERSTORM = "17";
const TOKENS = /[(),;']|[A-Z]+|[^\s(),;'A-Z]+/g;

/** `text` is without the dot that ends the day. */
export function readWeather(text: string, day: Day, line: number, problems: Problems): Phenomenon[] {
  const phenomena: Phenomenon[] = [];
  let current: Phenomenon | null = null;
  let period: Period | null = null;
  let [isAtNight, isInDetails] = [false, false];

  for (const { 0: token, index } of text.replace(/[’′]/g, "'").matchAll(TOKENS)) {
    const place = { line, column: index + 1 };
    if (token === "(" || token === ")") {
      if (isAtNight === (token === "(")) problems.warning("the brackets of the night do not pair", place);
      [current, isAtNight] = [null, token === "("];
    } else if (token === ",") current = null;
    else if (/^\d\d$/.test(token)) {
      current = phenomenonOf(token, day, isAtNight, current);
      if (current.name === null) problems.warning(`weather ${token} is not in annex F`, place);
      phenomena.push(current);
      [period, isInDetails] = [null, false];
    } else if (!current) problems.error(`${quoted(token)} cannot be a weather code`, place);
    else if (token === "'") [period, isInDetails] = [null, false];
    else if (token === ";") isInDetails = true;
    else if (isInDetails && current.code !== GALE && current.code !== THUNDERSTORM) {
      if (/^\d{3}$/.test(token)) current.minVisibilityM = Math.min(Number(token), current.minVisibilityM ?? Infinity);
      else if (token !== "///") reject(current, token, "a least visibility", place, problems);
    } else {
      period ??= addPeriod(current);
      if (isInDetails) {
        if (!readDetail(token, current.code, period)) reject(current, token, "a speed or direction", place, problems);
      } else {
        period.isIntermittent ||= period.times.length > 0 && text.slice(Math.max(0, index - 3), index) === "   ";
        readTime(token, current, period, day, place, problems);
      }
    }
  }
  if (isAtNight) problems.warning("the brackets of the night do not pair", { line });
  return phenomena;
}

function phenomenonOf(code: string, { month, day }: Day, isAtNight: boolean, before: Phenomenon | null): Phenomenon {
  const [date, name, evolvedFrom] = [dateOf(month, day), WEATHER_NAMES[code] ?? null, before?.code ?? null];
  return { date, code, name, isAtNight, evolvedFrom, minVisibilityM: null, periods: [], unread: [] };
}

function addPeriod({ periods }: Phenomenon): Period {
  const period: Period = {
    startTime: null,
    endTime: null,
    isIntermittent: false,
    times: [],
    directions: [],
    maxWindSpeedMs: null,
    windDirectionDeg: null,
  };
  periods.push(period);
  return period;
}

function readTime(
  token: string,
  of: Phenomenon,
  period: Period,
  { month, day }: Day,
  place: ContentPlace,
  problems: Problems,
): void {
  const { times } = period;
  if (times.length === 2 && of.code !== THUNDERSTORM) {
    reject(of, token, "a third time of one period", place, problems);
    return;
  }
  const time = clockTimeInDay(month, day, token);
  if (time === null && /^\d{3}$/.test(token)) {
    // Observers type these, and checked archives still have such slips. The phenomenon itself is sound.
    of.unread.push(token);
    problems.warning(`the time ${quoted(token)} of weather ${of.code} lacks a figure`, place);
  } else if (time === null && !/^\/+$/.test(token)) reject(of, token, "a time", place, problems);
  // What starts at 20:00 and goes on does so at the beginning of the day, not at its end.
  if (times.length === 1 && times[0] === timeInDay(month, day, 1440)) times[0] = timeInDay(month, day, 0);
  times.push(time);
  period.startTime = times[0] ?? null;
  if (times.length > 1) period.endTime = time;
}

/** False if it can be none. */
function readDetail(token: string, code: string, period: Period): boolean {
  const degrees = compassDirection(token, null);
  if (code === THUNDERSTORM && /^(?:[NS]?[EW]|[NSZ])$/.test(token)) period.directions.push(token);
  else if (code === GALE && /^\d{3}$/.test(token)) period.maxWindSpeedMs = Number(token) / 10;
  else if (code === GALE && typeof degrees === "number") period.windDirectionDeg = degrees;
  else return /^\/+$/.test(token);
  return true;
}

function reject(
  { code, unread }: Phenomenon,
  token: string,
  what: string,
  place: ContentPlace,
  problems: Problems,
): void {
  unread.push(token);
  problems.error(`${quoted(token)} cannot be ${what}, in weather ${code}`, place);
}
