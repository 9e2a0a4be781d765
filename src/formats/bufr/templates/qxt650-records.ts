// The fields of an aerosol report, QX/T 650-2022, in the order of Table 5.

import { isoOf } from "../../units.js";
import { quality, qualityControl, STATION } from "./qxt-station.js";
import {
  ABSORPTION_WAVELENGTHS_NM,
  AETHALOMETER,
  BETA_RAY,
  LIGHT_SCATTERING,
  MICROBALANCE,
  NEPHELOMETER,
} from "./qxt650-instruments.js";
import {
  byTurn,
  type CodeMeanings,
  type Cursor,
  celsius,
  coded,
  converted,
  each,
  hectopascals,
  labelled,
  number,
  optional,
  record,
  type TemplateReader,
  text,
} from "./readers.js";

const HOUR_MS = 3_600_000;

/** 0 08 043: the standard's own figures, then WMO's. */
const SIZES: CodeMeanings = { 205: "PM1", 206: "PM2.5", 207: "PM10", 25: "PM1", 26: "PM2.5", 27: "PM10" };

/** Table A.5. */
const RECORD_KINDS: CodeMeanings = { 0: "observation", 1: "zero check", 2: "span check", 3: "other" };

/** Table A.6. */
const IONS: CodeMeanings = {
  10: "ammonium",
  13: "nitrate",
  22: "sulphate",
  193: "nitrite",
  194: "chloride",
  195: "fluoride",
  196: "sodium",
  197: "potassium",
  198: "magnesium",
  199: "calcium",
};

const MINUTE_AND_SECOND = record({ minute: number(4005), second: number(4006) });
const CLOCK = [4004, 4005, 4006].map(number);

/** A reading has no hour. The report's time closes its period, so we take the last such minute up to that time. */
function time(cursor: Cursor): string | null {
  const { minute, second } = MINUTE_AND_SECOND(cursor);
  const { timeMs } = cursor.notes;
  if (timeMs === null || minute === null || minute > 59 || (second ?? 0) > 60) return null;
  const sameHourMs = Math.floor(timeMs / HOUR_MS) * HOUR_MS + minute * 60_000;
  return isoOf(sameHourMs - (sameHourMs > timeMs ? HOUR_MS : 0) + (second ?? 0) * 1000);
}

/** hh:mm:ss, as the day is not sent. */
function timeOfDay(cursor: Cursor): string | null {
  const [hour = null, minute = null, second] = CLOCK.map((read) => read(cursor));
  if (hour === null || minute === null) return null;
  return [hour, minute, second ?? 0].map((part) => String(part).padStart(2, "0")).join(":");
}

const periodMin = converted(4025, Math.abs);
const INSTRUMENT = { model: text(2241), serialNumber: text(2208) };

function instruments<Reading>(reading: TemplateReader<Reading>) {
  return each(record({ ...INSTRUMENT, readings: each(reading) }));
}

const MASS = record({
  time,
  sizes: each(
    record({
      size: coded(8043, SIZES),
      massUgM3: number(15204),
      quality,
      averages: each(record({ periodMin, massUgM3: number(15204), quality })),
    }),
  ),
  microbalance: optional(MICROBALANCE),
  betaRay: optional(BETA_RAY),
  lightScattering: optional(LIGHT_SCATTERING),
});

const CHANNELS = Array.from({ length: 32 }, (_, index) => index + 1);

const SIZE_SPECTRUM = record({
  time,
  channels: labelled("channel", CHANNELS, { particlesPerCm3: number(15210), quality }),
  lightScattering: LIGHT_SCATTERING,
});

const SCATTERING = record({
  time,
  kind: coded(25199, RECORD_KINDS),
  mainStatus: number(3206),
  outputStatus: text(3202),
  coefficientPerMegametre: number(15212),
  quality,
  wavelengths: labelled("wavelengthNm", [450, 525, 635], {
    totalPerMegametre: number(15212),
    totalQuality: quality,
    forwardPerMegametre: number(15212),
    forwardQuality: quality,
    backwardPerMegametre: number(15212),
    backwardQuality: quality,
  }),
  nephelometer: NEPHELOMETER,
});

const ABSORPTION = record({
  time,
  wavelengths: labelled("wavelengthNm", ABSORPTION_WAVELENGTHS_NM, {
    spot1NgM3: number(15250),
    spot1Quality: quality,
    spot2NgM3: number(15250),
    spot2Quality: quality,
    blackCarbonNgM3: number(15250),
    quality,
  }),
  aethalometer: AETHALOMETER,
});

const VISIBILITY = record({
  time,
  statusCode: text(3202),
  averages: each(record({ periodMin, visibilityM: number(20001) })),
  trendPercent: number(20311),
});

function scans(angle: Record<string, TemplateReader<number | null>>) {
  const channel = record({ wavelength: text(2246), ...angle, signal: number(25208) });
  return each(record({ time, channels: each(channel), temperatureC: celsius(12060) }));
}

const SUN_PHOTOMETER = record({
  ...INSTRUMENT,
  directSun: scans({}),
  almucantar: scans({ azimuthDeg: number(5022) }),
  principalPlane: scans({ zenithAngleDeg: number(7025) }),
  status: each(
    record({
      time,
      statusCode: text(3202),
      temperatureC: celsius(12060),
      batteryV: byTurn(["internal", "external"], number(25025)),
      relativeHumidityPercent: number(13003),
    }),
  ),
});

const ANALYSIS = record({ time, constituents: each(record({ ion: coded(8046, IONS), massUgM3: number(15204) })) });
const STATISTIC = record({ flowLPerMin: number(15211), voltageV: number(25195), parameter: number(2233) });

const HIGH_VOLUME_SAMPLE = record({
  time,
  mean: STATISTIC,
  maximum: STATISTIC,
  minimum: STATISTIC,
  samplingDays: number(26198),
  temperatureC: celsius(12201),
  filterNumber: number(25197),
});

const PORTABLE_SAMPLE = record({
  filterNumber: number(25197),
  observer: text(1195),
  startUtc: timeOfDay,
  endUtc: timeOfDay,
  elapsedAtStartH: number(26197),
  elapsedAtEndH: number(26197),
  flowLPerMin: number(15211),
  volumeL: number(15251),
  temperatureC: celsius(12001),
  pressureHpa: hectopascals(10004),
  visibilityM: number(20001),
  remarks: byTurn(["weather", "surroundings"], text(35192)),
});

export const AEROSOL_REPORT = record({
  ...STATION,
  barometerElevationM: number(7031),
  qualityControl,
  mass: instruments(MASS),
  sizeSpectrum: instruments(SIZE_SPECTRUM),
  scattering: instruments(SCATTERING),
  absorption: instruments(ABSORPTION),
  visibility: instruments(VISIBILITY),
  opticalDepth: each(SUN_PHOTOMETER),
  chemistry: instruments(ANALYSIS),
  highVolumeSamples: each(HIGH_VOLUME_SAMPLE),
  portableSamples: each(PORTABLE_SAMPLE),
});
