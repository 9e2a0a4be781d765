// The first line of a file (QX/T 119 clauses 3.3, 4.3 and 5.3).

import type { Problems } from "../../problems.js";
import type { Month } from "../common/beijing-time.js";
import { coded, type FieldValues, type GroupField, groupsIn, readGroups } from "../common/fields.js";
import type { NumberedLine } from "../common/lines.js";
import { ALTITUDE, altitude, LATITUDE, LONGITUDE, MONTH, STATION, YEAR } from "../common/station.js";
import type { SurfaceFileName } from "./names.js";
import { tenths } from "./values.js";

const METHODS = ["manual", "automatic"];
const CLASSES = [undefined, "reference", "basic", "ordinary4Daily", "ordinary3Daily", "unmanned", "regional"];

export interface StationHeader {
  readonly station: string | null;
  readonly year: number | null;
  readonly month: number | null;
  /** What an unofficial series is, as its name tells. */
  readonly parallel: SurfaceFileName["parallel"];
  readonly header: FieldValues;
}

/** The groups that all three kinds of file begin with. */
export const SITE: readonly GroupField[] = [
  STATION,
  LATITUDE,
  LONGITUDE,
  ALTITUDE,
  ["barometerAltitudeM", 6, altitude],
  ["anemometerHeightM", 3, tenths],
  ["platformHeightM", 3, tenths],
  ["methodAndClass", 3, (text) => (/^S\d\d$/.test(text) ? text : undefined)],
];

const layoutOf = (elementFlags: RegExp): GroupField[] => [
  ...SITE,
  ["elementFlags", null, (text) => (elementFlags.test(text) ? text : undefined)],
  ["hasQualityPart", 1, coded({ 0: false, 1: true })],
  YEAR,
  MONTH,
];

export function readHeader(
  first: NumberedLine | undefined,
  elementFlags: RegExp,
  named: SurfaceFileName | null,
  problems: Problems,
): StationHeader {
  return readHeaderBy(layoutOf(elementFlags), first, named, problems);
}

/** The name stands in for what the line has lost. */
export function readHeaderBy(
  layout: readonly GroupField[],
  first: NumberedLine | undefined,
  named: SurfaceFileName | null,
  problems: Problems,
): StationHeader {
  const { text, line } = first ?? { text: "", line: 1 };
  const { station, year, month, ...header } = readGroups(layout, groupsIn(text.toUpperCase()), null, line, problems);
  const code = typeof header.methodAndClass === "string" ? header.methodAndClass : null;
  header.method = (code && METHODS[Number(code[1])]) ?? null;
  header.stationClass = (code && CLASSES[Number(code[2])]) ?? null;
  if (code && !(header.method && header.stationClass)) {
    problems.warning(`${code} is no known method and class of station`, { line, group: 8 });
  }
  const heading = {
    station: typeof station === "string" ? station : (named?.station ?? null),
    year: typeof year === "number" ? year : (named?.year ?? null),
    month: typeof month === "number" ? month : (named?.month ?? null),
  };
  for (const key of ["station", "year", "month"] as const) {
    if (!layout.some(([name]) => name === key)) continue;
    if (heading[key] === null) problems.error(`the ${key} is not known`, { line });
    else if (named && named[key] !== heading[key]) {
      problems.warning(`the ${key} is ${heading[key]}, but ${named[key]} in the file's name`, { line });
    }
  }
  return { ...heading, parallel: named?.parallel ?? null, header };
}

export const monthOf = ({ year, month }: StationHeader): Month | null => (year && month ? { year, month } : null);
