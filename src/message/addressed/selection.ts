// Which bulletins a request means: the AHD line of Attachment II-6, and the queries that we define for RQ.

import type { Heading } from "../heading.js";
import { resolveDayTime } from "../time.js";

export interface BulletinSelection {
  /** A glob over heading lines that lets through at least everything selected. */
  readonly pattern: string;
  /** Only bulletins that hold a report from it. */
  readonly station?: string;
  /** `timeMs` is the heading's time in full, if it has a real one. */
  selects(heading: Heading, timeMs: number | null): boolean;
}

export interface BulletinQuery extends BulletinSelection {
  readonly verb: "GET" | "LIST";
}

const DAY_MS = 86_400_000;
const AHD =
  /^([A-Z]{2}[A-Z\d]{2}\d{0,2}) ([A-Z\d]{4}) (\d{6}|\d\d\/{4}|\/{4}|\/{6})(?: \(?([A-Z]{3}|(?:RR|CC|AA)\/|P\/\/?)\)?)?$/;
const QUERY = /^(GET|LIST)(?: ([A-Z\d/]{4,6}) ([A-Z\d/]{4}))?(?: (\d{6}) ?- ?(\d{6}))?$/;
const STATION = /(?:^| )STN ([A-Z\d-]{1,32})(?= |$)/;

/** Reads what follows `AHD`. Null if it is no heading in any of the standard's forms. */
export function readWanted(text: string, nowMs: number): BulletinSelection | null {
  const [, ttaaii, cccc, time, bbb] = AHD.exec(text) ?? [];
  if (!time) return null;
  const known = time.replaceAll("/", "");
  if (known !== "" && resolveDayTime(known.padEnd(6, "0"), nowMs) === null) return null;
  const series = bbb?.replaceAll("/", "");
  return {
    pattern: `${ttaaii} ${cccc} ${known}*`,
    selects(heading, timeMs) {
      if (heading.ttaaii !== ttaaii || heading.cccc !== cccc || !heading.yygggg.startsWith(known)) return false;
      if (known === "" && (timeMs === null || timeMs < nowMs - DAY_MS)) return false;
      // A whole heading means exactly that bulletin; without its time, a later issue will do.
      if (series === undefined) return known.length < 6 || heading.bbb === null;
      return heading.bbb?.startsWith(series) ?? false;
    },
  };
}

/** `GET` or `LIST`, patterns for TTAAii and CCCC with `/` for any character, and perhaps a span of heading times.
 * With `STN id` the patterns may be left out, and so may `GET`. */
export function readQuery(text: string, nowMs: number): BulletinQuery | null {
  const station = STATION.exec(text)?.[1];
  const rest = station === undefined ? text : text.replace(/^STN /, "GET STN ").replace(STATION, "");
  const [, verb, ttaaii, cccc, from, to] = QUERY.exec(rest) ?? [];
  if ((verb !== "GET" && verb !== "LIST") || (ttaaii ?? station) === undefined) return null;
  const toMs = to === undefined ? Infinity : resolveDayTime(to, nowMs);
  // The start is the latest such time that does not lie after the end.
  const fromMs = from === undefined || toMs === null ? -Infinity : resolveDayTime(from, toMs - DAY_MS);
  if (toMs === null || fromMs === null || fromMs > toMs) return null;
  const designators = ttaaii === undefined ? null : `${ttaaii} ${cccc}`;
  const shape = new RegExp(`^${designators?.replaceAll("/", "\\w") ?? ".*"}$`);
  return {
    verb,
    station,
    pattern: designators === null ? "*" : `${designators.replaceAll("/", "?")} *`,
    selects: (heading, timeMs) =>
      shape.test(`${heading.ttaaii} ${heading.cccc}`) &&
      (to === undefined || (timeMs !== null && timeMs >= fromMs && timeMs <= toMs)),
  };
}
