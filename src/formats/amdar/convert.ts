// Turns downlink reports into BUFR bulletins of our own. The same downlink always gives the same bytes, so that one
// which comes twice is known for a duplicate.

import { type Heading, makeHeading } from "../../message/heading.js";
import type { Problem } from "../../message/problem.js";
import { dayTime } from "../../message/time.js";
import { centreFigure } from "../bufr/centres.js";
import { encodeMessage } from "../bufr/encode.js";
import { AMDAR_SEQUENCE, FIRST_ADOPTED_TABLE } from "../bufr/templates/amdar-tables.js";
import { recognise } from "../content.js";
import type { Content } from "../format.js";
import { Problems } from "../problems.js";
import { AMDAR_DOWNLINK, type DownlinkReport, readDownlink } from "./downlink.js";
import type { AircraftObservation } from "./observation.js";
import { AMDAR_STATUS } from "./status.js";
import { QUALITY_NOT_REQUIRED, valuesOf } from "./to-bufr.js";

export interface Conversion {
  readonly bulletins: { heading: Heading; text: Buffer }[];
  /** Those of reading the downlink, then those of converting it. */
  readonly problems: Problem[];
}

interface Fix {
  readonly observation: AircraftObservation;
  readonly timeMs: number;
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
}

/** Keeps a bulletin well within the 500 000 octets that the GTS allows. */
const MAX_SUBSETS = 5000;
const STALE_DAYS = 2;
const TROPIC_DEG = 23.5;
/** BUFR Table A and common code table C-13. */
const AIRCRAFT_DATA = { dataCategory: 4, internationalSubCategory: 0 };

/** A bulletin for each report. Null if the content holds no downlink report. */
export function convertDownlink(content: Content, options: { centre: string; nowMs: number }): Conversion | null {
  const format = recognise(content);
  if (format !== AMDAR_DOWNLINK && format !== AMDAR_STATUS) return null;
  const problems = new Problems();
  const { reports } = readDownlink(content, problems);
  if (format === AMDAR_STATUS && reports.length === 0) return null;

  const bulletins: Conversion["bulletins"] = [];
  for (const report of reports) {
    const warn = (message: string): void => problems.warning(`${report.aircraft}: ${message}`);
    const fixes = fixesOf(report, options.nowMs, warn);
    for (let at = 0; at < fixes.length; at += MAX_SUBSETS) {
      bulletins.push(bulletinOf(report, fixes.slice(at, at + MAX_SUBSETS), options.centre, warn));
    }
  }
  return { bulletins, problems: problems.list() };
}

function fixesOf(
  { observations, altitudeReference }: DownlinkReport,
  nowMs: number,
  warn: (message: string) => void,
): Fix[] {
  const fixes = observations.flatMap((observation) => {
    const { time, latitudeDeg, longitudeDeg } = observation;
    const isPlaced = time !== null && latitudeDeg !== null && longitudeDeg !== null;
    return isPlaced ? [{ observation, timeMs: Date.parse(time), latitudeDeg, longitudeDeg }] : [];
  });
  const lost = observations.length - fixes.length;
  if (lost > 0) warn(`${lost} of ${observations.length} observations have no time or position, and are left out`);
  const last = fixes.at(-1);
  if (last && altitudeReference === "barometric") {
    warn("a barometric altitude cannot be made a flight level without QNH, so that is missing");
  }
  if (last && nowMs - last.timeMs > STALE_DAYS * 86_400_000) {
    warn(`the observations name no month, and are taken to be as old as ${last.observation.time}`);
  }
  return fixes;
}

function bulletinOf(report: DownlinkReport, fixes: readonly Fix[], centre: string, warn: (message: string) => void) {
  const timeMs = Math.max(...fixes.map((fix) => fix.timeMs));
  const { bytes, unfit } = encodeMessage({
    ...AIRCRAFT_DATA,
    centre: centreFigure(centre),
    masterTableVersion: FIRST_ADOPTED_TABLE,
    typicalTimeMs: timeMs,
    descriptors: [AMDAR_SEQUENCE],
    associated: QUALITY_NOT_REQUIRED,
    subsets: fixes.map((fix) => valuesOf(report, fix.observation, fix.timeMs)),
  });
  for (const { name } of unfit) warn(`a value of "${name.toLowerCase()}" does not fit in BUFR, and is missing`);
  return { heading: makeHeading(`IUA${areaOf(fixes)}01`, centre, dayTime(timeMs)), text: bytes };
}

/** A2, from WMO-No. 386, Attachment II-5, Table C3: the narrowest area that holds all the positions. */
function areaOf(fixes: readonly Fix[]): string {
  const [sector, other] = new Set(fixes.map(sectorOf));
  if (sector && !other) return sector;
  if (fixes.every(({ latitudeDeg }) => latitudeDeg >= 0)) return "N";
  return fixes.every(({ latitudeDeg }) => latitudeDeg <= 0) ? "S" : "X";
}

/** Each belt's sectors run westward from Greenwich. */
function sectorOf({ latitudeDeg, longitudeDeg }: Fix): string {
  const belt = latitudeDeg > TROPIC_DEG ? "ABCD" : latitudeDeg < -TROPIC_DEG ? "IJKL" : "EFGH";
  return belt.charAt(Math.floor(((360 - longitudeDeg) % 360) / 90));
}
