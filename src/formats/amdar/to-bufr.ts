// An observation of a downlink as the values of sequence 3 11 010. No standard lays this mapping down.

import type { Given } from "../bufr/encode.js";
import { KNOT_MS } from "../units.js";
import { ROLL_FLAGS } from "./code-tables.js";
import type { DownlinkReport } from "./downlink.js";
import type { AircraftObservation } from "./observation.js";

/** Code table 0 31 021, and the figure of those two bits that passes no judgement. */
const TWO_BIT_QUALITY = 8;
export const QUALITY_NOT_REQUIRED = 3;

/** From the sensor's quality character to code table 0 33 026. */
const MOISTURE_QUALITIES: Readonly<Record<number, number>> = { 0: 0, 1: 10, 2: 11, 3: 12, 4: 13, 5: 14, 8: 8, 9: 9 };

/** Code table 0 08 009: each figure for steady flight, then for unsteady. */
const PHASES: Readonly<Record<string, readonly [number, number]>> = {
  "ascent by time": [7, 8],
  "ascent by pressure": [9, 10],
  "descent by time": [11, 12],
  "descent by pressure": [13, 14],
  "en-route": [3, 0],
  "maximum wind": [4, 1],
};

/** The airports are left out: the template has room only for IATA's three letters, not ICAO's four. */
export function valuesOf(report: DownlinkReport, observation: AircraftObservation, timeMs: number): Given[] {
  const time = new Date(timeMs);
  const { temperatureC, isIcing, derivedGustMs, rollAngleFlag } = observation;
  const isRollGood = ROLL_FLAGS[rollAngleFlag ?? ""]?.isGood ?? null;
  return [
    [1008, report.aircraft],
    [31021, TWO_BIT_QUALITY],
    [4001, time.getUTCFullYear()],
    [4002, time.getUTCMonth() + 1],
    [4003, time.getUTCDate()],
    [4004, time.getUTCHours()],
    [4005, time.getUTCMinutes()],
    [4006, time.getUTCSeconds()],
    [5001, observation.latitudeDeg],
    [6001, observation.longitudeDeg],
    [7010, report.altitudeReference === "pressure" ? observation.altitudeM : null],
    [10053, observation.gnssAltitudeM],
    [8009, PHASES[phaseOf(report, observation)]?.[isRollGood === false ? 1 : 0] ?? null],
    [11001, directionOf(observation)],
    [11002, inMs(observation.windSpeedKt)],
    [2064, isRollGood === null ? null : Number(!isRollGood)],
    [11100, inMs(observation.trueAirspeedKt)],
    [11104, observation.trueHeadingDeg],
    [12101, temperatureC === null ? null : temperatureC + 273.15],
    [13002, observation.mixingRatioKgPerKg],
    [13003, observation.relativeHumidityPercent],
    ...block(), // Dew point
    [33026, MOISTURE_QUALITIES[observation.waterVaporQualityCode ?? -1] ?? null],
    ...block([20042, isIcing === null ? null : Number(isIcing)]),
    ...block(), // Liquid water
    ...block(), // Interpolation
    [31001, 0], // EDR, whose coding in a downlink is not defined
    ...block(), // Turbulence index
    ...block([11036, derivedGustMs]),
    [31001, 0], // EDR reports
  ];
}

/** An optional block is sent only if it has a value. */
function block(given?: Given): Given[] {
  return given && given[1] !== null ? [[31000, 1], given] : [[31000, 0]];
}

const inMs = (knots: number | null): number | null => (knots === null ? null : knots * KNOT_MS);

/** In BUFR, 0° is a calm and a north wind is 360°. */
function directionOf({ windDirectionDeg, windSpeedKt }: AircraftObservation): number | null {
  return windDirectionDeg === 0 && windSpeedKt ? 360 : windDirectionDeg;
}

function phaseOf({ scheme }: DownlinkReport, { phase, rollAngleFlag }: AircraftObservation): string {
  if (phase !== "en-route") return `${phase} by ${scheme}`;
  return rollAngleFlag === "W" || rollAngleFlag === "U" ? "maximum wind" : phase;
}
