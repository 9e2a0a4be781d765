// How long an item is of use on each of its links, and the moment from which that is counted.

import { DAY_MS } from "../support/clock.js";
import { isRealTime, stampParts } from "./names/stamp.js";
import { resolveDayTime } from "./time.js";

export interface Life {
  /** By link. A link that is left out has no limit. */
  readonly spansMs: ReadonlyMap<string, number>;
  /** The YYGGgg of its heading. */
  readonly headingTime: string | null;
  /** The time in its file's name, as written. */
  readonly nameTime: string | null;
}

/** YYGGgg names no month, so a day that seems longer ago than this may as well be some days ahead. */
const MAX_DAY_TIME_AGE_MS = 24 * DAY_MS;

/** The time in the heading, else that in the name, else the arrival. A time that cannot be believed is passed over. */
export function startOfLife({ headingTime, nameTime }: Life, arrivalMs: number): number {
  return believedTime(headingTime, arrivalMs) ?? believedTime(nameTime, arrivalMs) ?? arrivalMs;
}

function believedTime(written: string | null, arrivalMs: number): number | null {
  if (written === null) return null;
  // A general file name may leave out the year and the month, and then says as much as a heading.
  const dayTime = written.length === 6 ? written : /^[-0]{6}(\d{6})/.exec(written)?.[1];
  if (dayTime !== undefined) {
    const time = resolveDayTime(dayTime, arrivalMs);
    return time !== null && arrivalMs - time <= MAX_DAY_TIME_AGE_MS ? time : null;
  }
  const parts = /^\d{10}/.test(written) ? stampParts(written) : null;
  if (!parts || !isRealTime(parts, "-")) return null;
  const [year = 0, month = 1, ...rest] = parts.map((part) => Number(part.replaceAll("-", "0")));
  const time = Date.UTC(year, month - 1, ...rest);
  return year > 0 && time <= arrivalMs + DAY_MS ? time : null;
}
