// One observation of a downlink, from the values of its fields.

import { FOOT_M, isoOf, knotsToMs, round } from "../units.js";
import { fromBase40 } from "./base40.js";
import { CONFIGURATIONS, PHASES, ROLL_FLAGS, WATER_VAPOUR_QUALITIES } from "./code-tables.js";

/** By the names of the fields. What is missing is absent. */
export interface DownlinkValues {
  readonly numbers: Record<string, number>;
  readonly texts: Record<string, string>;
}

export type AircraftObservation = ReturnType<typeof observationOf>;

export function observationOf({ numbers, texts }: DownlinkValues, timeMs: number | null, isCompressed: boolean) {
  const given = <Result>(name: string, convert: (value: number) => Result): Result | null => {
    const value = numbers[name];
    return value === undefined ? null : convert(value);
  };
  const same = (value: number): number => value;
  const degrees = (value: number): number => round(value, 5);
  const feet = (tens: number): number => tens * 10;
  const metres = (tens: number): number => round(tens * 10 * FOOT_M, 0);
  const yesOrNo = (figure: number): boolean | null => (figure === 0 ? null : figure === 2);
  const roll = ROLL_FLAGS[texts.rollAngleFlag ?? ""];
  return {
    time: timeMs === null ? null : isoOf(timeMs),
    phase: PHASES[texts.phase ?? ""] ?? null,
    latitudeDeg: given("latitude", degrees),
    longitudeDeg: given("longitude", degrees),
    altitudeFt: given("altitude", feet),
    altitudeM: given("altitude", metres),
    temperatureC: given("temperature", same),
    windDirectionDeg: given("windDirection", same),
    windSpeedKt: given("windSpeed", same),
    windSpeedMs: given("windSpeed", knotsToMs),
    rollAngleFlag: texts.rollAngleFlag ?? null,
    rollAngle: roll?.meaning ?? null,
    edr: texts.edr ?? null,
    derivedGustMs: given("devg", same),
    trueAirspeedKt: given("trueAirspeed", same),
    trueAirspeedMs: given("trueAirspeed", knotsToMs),
    trueHeadingDeg: given("trueHeading", same),
    gnssAltitudeFt: given("gnssAltitude", feet),
    gnssAltitudeM: given("gnssAltitude", metres),
    isAntiIceActive: given("antiIce", yesOrNo),
    configurationCode: given("aircraftConfiguration", same),
    configuration: given("aircraftConfiguration", (code) => CONFIGURATIONS[code] ?? null),
    ...moistureOf(texts, isCompressed),
    isIcing: given("icing", yesOrNo),
  };
}

/** The last character says what the number is (Table 19). A dew point's coding is not defined, so it stays as text. */
function moistureOf({ waterVapor, relativeHumidity }: DownlinkValues["texts"], isCompressed: boolean) {
  const moisture = {
    mixingRatioKgPerKg: null as number | null,
    relativeHumidityPercent: null as number | null,
    dewPointText: null as string | null,
    waterVaporQualityCode: null as number | null,
    waterVaporQuality: null as string | null,
  };
  for (const [text, isHumidity] of [
    [relativeHumidity, true],
    [waterVapor, false],
  ] as const) {
    if (text === undefined) continue;
    const [digits, quality] = [text.slice(0, -1), text.slice(-1)];
    const value = isCompressed ? fromBase40(digits) : /^\d+$/.test(digits) ? Number(digits) : null;
    if (/\d/.test(quality)) {
      moisture.waterVaporQualityCode = Number(quality);
      moisture.waterVaporQuality = WATER_VAPOUR_QUALITIES[quality] ?? null;
    }
    if (value === null) continue;
    if (quality === "D") moisture.dewPointText = digits;
    else if (quality === "U" || isHumidity) moisture.relativeHumidityPercent = value / 100;
    else moisture.mixingRatioKgPerKg = Number(`${Math.floor(value / 10)}e-${3 + (value % 10)}`);
  }
  return moisture;
}
