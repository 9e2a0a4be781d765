// The headers and records of QX/T 128 annexes A and B.

import { isoOf } from "../../units.js";
import {
  asText,
  coded,
  either,
  type FieldReader,
  type Flagged,
  filled,
  type GroupField,
  humidity,
  NOT_OBSERVED,
  scaled,
  shortPressure,
  TRACE,
} from "../common/fields.js";
import { latitude, longitude, STATION } from "../common/station.js";

export const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

/** §3.2.4 and §4.2.5: hyphens fill any field that was not observed. */
function withHyphens<Context>(layout: readonly GroupField<Context>[]): GroupField<Context>[] {
  return layout.map(([name, width, read]) => [name, width, either(filled("-", NOT_OBSERVED), read)]);
}

const tenths = scaled(1);
const size = scaled(1, 0);
const count = scaled(0, 0);
const direction = scaled(0, 0, 360);
const temperature = scaled(1, -90, 80);
const isFitted: FieldReader = (text) => coded({ 0: false, 1: true })(text.trim(), null);
const stationType: FieldReader = (text) => coded({ 1: "buoy", 2: "platform", 3: "other" })(text.trim(), null);

export const OUTSIDE_HOUR = "outsideHour";

/** The moment nearest to the end of the record's hour at which the clock shows this. */
const clock: FieldReader<number> = (text, endMs) => {
  if (!/^(?:(?:[01]\d|2[0-3])[0-5]\d|2400)$/.test(text)) return undefined;
  const inDayMs = Number(text.slice(0, 2)) * HOUR_MS + Number(text.slice(2)) * 60_000;
  const timeMs = inDayMs + Math.round((endMs - inDayMs) / DAY_MS) * DAY_MS;
  return timeMs <= endMs && timeMs >= endMs - HOUR_MS ? isoOf(timeMs) : { value: isoOf(timeMs), flag: OUTSIDE_HOUR };
};

const HEADER_START: readonly GroupField[] = [
  STATION,
  ["year", 5, scaled(0, 1800, 2200)],
  ["month", 5, scaled(0, 1, 12)],
  ["longitudeDeg", 8, longitude],
  ["latitudeDeg", 7, latitude],
];

/** Table A.1, up to its filler. */
export const HOURLY_HEADER = withHyphens([
  ...HEADER_START,
  ["platformHeightM", 5, tenths],
  ["stationType", 5, stationType],
  ["psychrometerCoefficientPerC", 5, scaled(7, 0)],
  ["barometerAltitudeM", 5, tenths],
  ["windSensorHeightM", 5, tenths],
  ["seaSensorDepthM", 5, tenths],
  ["waveSensorHeightM", 5, tenths],
  ["loggerModel", 10, asText],
  ["hasTemperatureSensor", 5, isFitted],
  ["hasWetBulbSensor", 5, isFitted],
  ["hasCapacitiveHumiditySensor", 5, isFitted],
  ["hasPressureSensor", 5, isFitted],
  ["hasWindDirectionSensor", 5, isFitted],
  ["hasWindSpeedSensor", 5, isFitted],
  ["hasPrecipitationSensor", 5, isFitted],
  ["hasVisibilitySensor", 5, isFitted],
  ["hasHeadingSensor", 5, isFitted],
  ["hasSeaTemperatureSensor", 5, isFitted],
  ["hasSalinitySensor", 5, isFitted],
  ["hasWaveSensor", 5, isFitted],
  ["hasCurrentSensor", 5, isFitted],
  ["hasWaterQualitySensor", 5, isFitted],
]);

/** Table B.1, up to its filler. */
export const MINUTE_HEADER = withHyphens([
  ...HEADER_START,
  ["barometerAltitudeM", 5, tenths],
  ["manualObservationsPerDay", 5, scaled(0, 0, 24)],
  ["psychrometerCoefficientPerC", 5, scaled(7, 0)],
  ["platformHeightM", 5, tenths],
  ["loggerModel", 10, asText],
]);

/** Table A.2. The context is the end of the hour. */
export const HOURLY_RECORD = withHyphens<number>([
  [null, 4, asText],
  ["windDirection2MinDeg", 4, direction],
  ["windSpeed2MinMs", 4, size],
  ["windDirection10MinDeg", 4, direction],
  ["windSpeed10MinMs", 4, size],
  ["maxWindDirectionDeg", 4, direction],
  ["maxWindSpeedMs", 4, size],
  ["maxWindTime", 4, clock],
  ["maxInstantWindDirectionDeg", 4, direction],
  ["maxInstantWindSpeedMs", 4, size],
  ["gustDirectionDeg", 4, direction],
  ["gustSpeedMs", 4, size],
  ["gustTime", 4, clock],
  ["precipitationMm", 4, either(filled(" ", 0), filled("0", TRACE), size)],
  ["temperatureC", 4, temperature],
  ["maxTemperatureC", 4, temperature],
  ["maxTemperatureTime", 4, clock],
  ["minTemperatureC", 4, temperature],
  ["minTemperatureTime", 4, clock],
  ["wetBulbC", 4, either(filled("*", { value: null, flag: "capacitiveSensor" }), temperature)],
  ["capacitiveHumidityPercent", 4, humidity],
  ["relativeHumidityPercent", 4, humidity],
  ["minRelativeHumidityPercent", 4, humidity],
  ["minRelativeHumidityTime", 4, clock],
  ["vapourPressureHpa", 4, size],
  ["dewPointC", 4, temperature],
  ["pressureHpa", 4, shortPressure],
  ["maxPressureHpa", 4, shortPressure],
  ["maxPressureTime", 4, clock],
  ["minPressureHpa", 4, shortPressure],
  ["minPressureTime", 4, clock],
  ["visibilityM", 5, count],
  ["minVisibilityM", 5, count],
  ["minVisibilityTime", 4, clock],
  ["buoyHeadingDeg", 4, direction],
  ["seaTemperatureC", 4, temperature],
  ["maxSeaTemperatureC", 4, temperature],
  ["maxSeaTemperatureTime", 4, clock],
  ["minSeaTemperatureC", 4, temperature],
  ["minSeaTemperatureTime", 4, clock],
  ["salinityPsu", 4, size],
  ["meanSalinityPsu", 4, size],
  ["conductivityMsPerCm", 4, scaled(2, 0)],
  ["meanConductivityMsPerCm", 4, scaled(2, 0)],
  ["significantWaveHeightM", 4, size],
  ["significantWavePeriodS", 4, size],
  ["maxWavePeriodS", 4, size],
  ["maxWaveHeightM", 4, size],
  ["waveDirectionDeg", 4, direction],
  ["currentSpeedMs", 4, size],
  ["turbidityNtu", 4, count],
  ["meanTurbidityNtu", 4, count],
  ["chlorophyllMgPerM3", 4, count],
  ["meanChlorophyllMgPerM3", 4, count],
]);

const TEN_MM_OR_MORE: Flagged = { value: 10, flag: "atLeast" };
/** The table prints one comma for a field of two characters. */
const minuteRain = either(coded({ ",,": TRACE, " ,": TRACE, ", ": TRACE, 99: TEN_MM_OR_MORE }), size);

/** Table B.2: one minute. */
export const MINUTE_GROUPS = {
  P: withHyphens([["pressureHpa", 4, shortPressure]]),
  T: withHyphens([["temperatureC", 4, temperature]]),
  U: withHyphens([["relativeHumidityPercent", 2, humidity]]),
  W: withHyphens([
    ["windDirectionDeg", 3, direction],
    ["windSpeedMs", 3, size],
  ]),
  R: withHyphens([["precipitationMm", 2, minuteRain]]),
} as const;

export type MinuteKind = keyof typeof MINUTE_GROUPS;
export type BuoyFileKind = "O" | MinuteKind;

/** §3.2.2 and §4.2.2. */
export const RECORD_LENGTHS: Readonly<Record<BuoyFileKind, number>> = {
  O: 218,
  P: 244,
  T: 244,
  U: 124,
  W: 364,
  R: 124,
};
