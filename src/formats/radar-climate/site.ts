// Where a RADOB or CLIMAT TEMP report was made: at a station, IIiii, or on a ship, 99LaLaLa QcLoLoLoLo.

import { quoted } from "../../message/printable.js";
import type { Problems } from "../problems.js";
import { CodedGroup, signed } from "../text/coded-group.js";
import { type Group, reportsOf, textOf } from "../text/groups.js";

export interface SitePosition {
  readonly latitudeDeg: number | null;
  readonly longitudeDeg: number | null;
}

export interface ObservingSite extends SitePosition {
  readonly station: string | null;
}

const NOWHERE: SitePosition = { latitudeDeg: null, longitudeDeg: null };

/** Code table 3333. */
const QUADRANTS: Readonly<Record<string, { isSouth: boolean; isWest: boolean }>> = {
  1: { isSouth: false, isWest: false },
  3: { isSouth: true, isWest: false },
  5: { isSouth: true, isWest: true },
  7: { isSouth: false, isWest: true },
};

/** From ..LaLaLa and QcLoLoLoLo. */
export function positionOf(latitude: CodedGroup, longitude: CodedGroup): SitePosition {
  const quadrant = QUADRANTS[longitude.text.charAt(0)];
  if (!quadrant) {
    if (longitude.number(0, 1) !== null) longitude.error("has no possible quadrant");
    return NOWHERE;
  }
  const [north, east] = [latitude.upTo(2, 5, 900, "latitude"), longitude.upTo(1, 5, 1800, "longitude")];
  return {
    latitudeDeg: north === null ? null : signed(north / 10, quadrant.isSouth),
    longitudeDeg: east === null ? null : signed(east / 10, quadrant.isWest),
  };
}

/** Takes its groups from the front of `groups`. */
export function takeSite(groups: Group[], isShip: boolean, problems: Problems): ObservingSite {
  const first = groups.shift();
  if (isShip) {
    if (first && !first.text.startsWith("99")) problems.error(`${quoted(first.text)} does not start with 99`, first);
    return { station: null, ...positionOf(new CodedGroup(first, problems), new CodedGroup(groups.shift(), problems)) };
  }
  const station = first && /^\d{5}$/.test(first.text) ? first.text : null;
  if (first && !station) problems.error(`${quoted(first.text)} is no station number`, first);
  return { station, ...NOWHERE };
}

export const isNil = (groups: readonly Group[]): boolean => groups.length <= 5 && groups.at(-1)?.text === "NIL";

const isTrailer = (groups: readonly Group[], keyword: RegExp): boolean =>
  !groups.some(
    ({ text }, at) => keyword.test(text) || text === "NIL" || (at === 0 ? /^[\d/]+$/ : /^[\d/]{5}$/).test(text),
  );

/** The groups of each report. A keyword, or whatever follows NIL, starts a new one even where the = before it is lost. */
export function splitAt(keyword: RegExp, lines: readonly string[], problems: Problems): Group[][] {
  return reportsOf(lines).flatMap(({ groups, isEnded }, index) => {
    if (index > 0 && !isEnded && isTrailer(groups, keyword)) {
      if (groups.some(({ text }) => text !== "NNNN"))
        problems.warning(`${quoted(textOf(groups), 30)} is no report, and is passed over`, groups[0]);
      return [];
    }
    const reports: Group[][] = [];
    for (const group of groups.filter(({ text }) => text !== "NNNN")) {
      if (reports.length === 0 || keyword.test(group.text) || isNil(reports.at(-1) ?? [])) reports.push([]);
      reports.at(-1)?.push(group);
    }
    for (const report of isEnded ? reports.slice(0, -1) : reports) {
      problems.warning("the report has no = at its end", report.at(-1));
    }
    return reports;
  });
}
