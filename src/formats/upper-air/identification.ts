// Section 1 of TEMP and PILOT: who reports, when, and from where.

import { resolveDayTime } from "../../message/time.js";
import { figures, type Group } from "../text/groups.js";
import { FOOT_M, isoOf, round } from "../units.js";
import { type Country, isCode, type UpperAirReader } from "./reader.js";
import type { LaunchPosition } from "./report.js";
import { CHINESE_EQUIPMENT, ELEVATION_CONFIDENCE, EQUIPMENT, LAST_WIND_LEVELS, QUADRANTS } from "./tables.js";

/** What is known of a report from outside it. */
export interface ReportContext {
  readonly lines: readonly string[];
  readonly originator: string | null;
  readonly headingMs: number | null;
  readonly arrivalMs: number;
}

/** A fixed station is known by its index number, as centres compile each other's reports; any other by its centre. */
const COUNTRIES: readonly { country: Country; from: number; to: number; centre: RegExp }[] = [
  { country: "china", from: 50_000, to: 59_999, centre: /^B[ACE]/ },
  { country: "japan", from: 47_400, to: 47_999, centre: /^RJ/ },
  { country: "vietnam", from: 48_800, to: 48_920, centre: /^V[NV]/ },
];

const FURTHEST_FROM_HEADING_MS = 12 * 3_600_000;

export function readIdentification(reader: UpperAirReader, setting: ReportContext): void {
  const { report, form } = reader;
  const nilAt = [0, 1, 2, 3, 4, 5, 6].find((ahead) => reader.peek(ahead) === "NIL");
  report.isNil = nilAt !== undefined;
  const hasCallSign = form.platform === "ship" || form.platform === "mobile";
  const size = { land: 2, drop: 4, ship: 5, mobile: 6 }[form.platform];
  const groups = reader.take(Math.min(size, nilAt ?? size));
  if (groups.length < size && !report.isNil) reader.error("the report ends inside section 1");

  if (hasCallSign) report.station = groups.shift()?.text ?? null;
  // A NIL report may give its station and no time.
  const isStationAlone = form.platform === "land" && nilAt === 1 && !groups[0]?.text.endsWith("/");
  const time = isStationAlone ? undefined : groups.shift();
  if (form.platform === "land") readIndexNumber(reader, groups[0]);
  else if (groups.length > 0) report.position = positionOf(reader, groups);

  const index = form.platform === "land" ? Number(report.station) : null;
  const home = COUNTRIES.find(({ from, to, centre }) =>
    index === null ? centre.test(setting.originator ?? "") : index >= from && index <= to,
  );
  reader.country = home?.country ?? null;
  if (time) readTime(reader, time, setting);
  if (report.isNil) reader.keep(reader.takeUntil((text) => text === "NIL"));
  if (report.isNil) reader.next();
}

function readIndexNumber(reader: UpperAirReader, group: Group | undefined): void {
  if (group && /^\d{5}$/.test(group.text)) reader.report.station = group.text;
  else if (group) reader.reject([group], "is no station index number");
}

/** YYGGId or YYGGa4: 50 on the day means knots. */
function readTime(reader: UpperAirReader, group: Group, { headingMs, arrivalMs }: ReportContext): void {
  const { report } = reader;
  const text = reader.code(group, "time");
  const coded = figures(text, 0, 2) ?? 0;
  const day = coded > 50 ? coded - 50 : coded;
  if (day >= 1 && day <= 31) report.windUnit = coded > 50 ? "kt" : "m/s";
  reader.timeMs = resolveDayTime(`${String(day).padStart(2, "0")}${text.slice(2, 4)}00`, headingMs ?? arrivalMs);
  if (reader.timeMs !== null) {
    report.time = isoOf(reader.timeMs);
    const isFar = headingMs !== null && Math.abs(reader.timeMs - headingMs) > FURTHEST_FROM_HEADING_MS;
    if (isFar) reader.warning(`${text} is more than 12 hours from the time of the heading`, group);
  } else if (isCode(group.text) && !report.isNil) reader.reject([group], "is no day and hour");

  if (reader.form.family === "temp" && (report.part === "A" || report.part === "C")) {
    report.lastWindLevelHpa = LAST_WIND_LEVELS[report.part][text.charAt(4)] ?? null;
  } else if (reader.form.family === "pilot" || report.part === "B") {
    report.equipmentCode = figures(text, 4, 5);
    report.equipment = (reader.country === "china" ? CHINESE_EQUIPMENT : EQUIPMENT)[report.equipmentCode ?? -1] ?? null;
  }
}

/** 99LaLaLa QcLoLoLoLo MMMULaULo (h0h0h0h0im) */
function positionOf(reader: UpperAirReader, groups: readonly Group[]): LaunchPosition {
  const [first, second, third, fourth] = groups;
  const [north, east] = [reader.code(first, "latitude"), reader.code(second, "longitude")];
  const [latitude, longitude, signs] = [figures(north, 2, 5), figures(east, 1, 5), QUADRANTS[east.charAt(0)]];
  const check = reader.code(third, "Marsden square");
  const position: LaunchPosition = {
    latitudeDeg: null,
    longitudeDeg: null,
    marsdenSquare: figures(check, 0, 3),
    ...elevationOf(reader.code(fourth, "elevation")),
  };
  if (
    !north.startsWith("99") ||
    !signs ||
    latitude === null ||
    longitude === null ||
    latitude > 900 ||
    longitude > 1800
  ) {
    if (!reader.report.isNil) reader.reject(groups.slice(0, 2), "is no position");
    return position;
  }
  const square = String(marsdenSquare(latitude, longitude, signs)).padStart(3, "0");
  const due = `${square}${north.charAt(3)}${east.charAt(3)}`;
  if ([...check].some((figure, at) => figure !== "/" && figure !== due[at])) {
    reader.warning(`${check} does not confirm the position, which would give ${due}`, third);
  }
  return { ...position, latitudeDeg: (signs[0] * latitude) / 10 + 0, longitudeDeg: (signs[1] * longitude) / 10 + 0 };
}

/** Table 2590, from tenths of a degree. Squares count westwards from Greenwich, in bands away from the equator. */
function marsdenSquare(latitude: number, longitude: number, [north, east]: readonly [number, number]): number {
  const band = Math.min(8, Math.floor(latitude / 100));
  const step = Math.min(17, Math.floor(longitude / 100));
  const column = east > 0 ? 36 - step : step + 1;
  if (north < 0) return 299 + 36 * band + column;
  return (band === 8 ? 900 : 36 * band) + column;
}

function elevationOf(text: string): Pick<LaunchPosition, "elevationM" | "elevationConfidence"> {
  const [value, unit] = [figures(text, 0, 4), figures(text, 4, 5)];
  if (value === null || !unit || unit > 8) return { elevationM: null, elevationConfidence: null };
  return {
    elevationM: unit > 4 ? round(value * FOOT_M, 1) : value,
    elevationConfidence: ELEVATION_CONFIDENCE[(unit - 1) % 4] ?? null,
  };
}
