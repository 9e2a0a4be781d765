// A report of the aircraft archive: QX/T 155 table 1, with the codes of §5.2 to §5.4.

import { isoOf } from "../../units.js";
import { stampMs } from "../common/beijing-time.js";
import { coded, either, type FieldReader, type GroupField, whole } from "../common/fields.js";
import { QUALITY_CODES } from "../common/quality.js";

/** Missing numbers are nines. Those of temperature and gust are 999999 in table 1, but 9999.0 in §5.3. */
const nines = (...texts: readonly string[]): FieldReader =>
  coded(Object.fromEntries(texts.map((text) => [text, null])));
const real: FieldReader = (text) =>
  /^[-+]?(?:\d{1,4}\.\d{0,4}|\.\d{1,4}|0)$/.test(text) ? Number(text) + 0 : undefined;
const centre: FieldReader = (text) => (/^[A-Z]{4}$/i.test(text) ? text.toUpperCase() : undefined);
const aircraft: FieldReader = (text) => (/^[A-Z\d-]{1,8}$/i.test(text) ? text.toUpperCase() : undefined);
const quality = coded(QUALITY_CODES.qxt155);

function code(meanings: Readonly<Record<number, string>>): FieldReader {
  const read = coded({ ...meanings, 99: null });
  return (text) => read(text.replace(/^0(?=\d$)/, ""), null);
}

const time: FieldReader = (text) => {
  if (!/^(?:\d{4}|\/{4})(?:\d\d|\/\/){4}$/.test(text)) return undefined;
  if (text.includes("/")) return { value: null, flag: "incomplete" };
  const timeMs = stampMs(text, 0);
  return timeMs === null ? undefined : isoOf(timeMs);
};

const NAVIGATION_SYSTEMS = { 0: "inertial", 1: "OMEGA" };
const TRANSMISSION_SYSTEMS = {
  0: "ASDAR",
  1: "ASDAR, with ACARS available but not operating",
  2: "ASDAR, with ACARS operating too",
  3: "ACARS",
  4: "ACARS, with ASDAR available but not operating",
  5: "ACARS, with ASDAR operating too",
};
const PHASES = { 1: "level", 2: "levelHighWind", 3: "ascending", 4: "descending", 5: "unsteady" };
const TURBULENCE = { 0: "none", 1: "light", 2: "moderate", 3: "severe" };

/** Groups are right-aligned, so their widths do not matter once they are apart. */
export const REPORT: readonly GroupField[] = [
  ["centre", null, centre],
  ["aircraft", null, aircraft],
  ["navigationSystem", null, code(NAVIGATION_SYSTEMS)],
  ["transmissionSystem", null, code(TRANSMISSION_SYSTEMS)],
  ["temperaturePrecision", null, code({ 0: "low", 1: "high" })],
  ["time", null, time],
  ["latitudeDeg", null, either(nines("999999"), real)],
  ["longitudeDeg", null, either(nines("9999999", "999999"), real)],
  ["pressureAltitudeM", null, either(nines("99999"), whole)],
  ["flightPhase", null, code(PHASES)],
  ["temperatureC", null, either(nines("999999", "9999.0"), real)],
  ["windDirectionDeg", null, either(nines("999"), whole)],
  ["windSpeedMs", null, either(nines("999"), whole)],
  ["maxVerticalGustMs", null, either(nines("999999", "9999.0"), real)],
  ["turbulence", null, code(TURBULENCE)],
  ["positionQuality", null, quality],
  ["temperatureQuality", null, quality],
  ["windDirectionQuality", null, quality],
  ["windSpeedQuality", null, quality],
  ["maxVerticalGustQuality", null, quality],
  ["turbulenceQuality", null, quality],
];

export const WIDTHS = [4, 7, 2, 2, 2, 12, 6, 7, 5, 2, 6, 3, 3, 6, 2, 1, 1, 1, 1, 1, 1] as const;

/** What a value can be, and the code that judges it. */
export const RANGES: readonly (readonly [name: string, least: number, most: number, quality: string])[] = [
  ["latitudeDeg", -90, 90, "positionQuality"],
  ["longitudeDeg", -180, 180, "positionQuality"],
  ["pressureAltitudeM", -1000, 25_000, "positionQuality"],
  ["temperatureC", -100, 70, "temperatureQuality"],
  ["windDirectionDeg", 0, 360, "windDirectionQuality"],
  ["windSpeedMs", 0, 250, "windSpeedQuality"],
  ["maxVerticalGustMs", 0, 100, "maxVerticalGustQuality"],
];
