// The data lines of HDOB and MINOB, column by column (National Hurricane Operations Plan, appendix G).

import { restored, signed } from "../text/coded-group.js";
import { FOOT_M, round } from "../units.js";

/** One line of any of the layouts. What its layout does not have stays null. */
export const EMPTY_POINT = {
  latitudeDeg: null as number | null,
  longitudeDeg: null as number | null,
  pressureHpa: null as number | null,
  pressureAltitudeM: null as number | null,
  geopotentialHeightM: null as number | null,
  radarAltitudeM: null as number | null,
  dValueM: null as number | null,
  surfacePressureHpa: null as number | null,
  temperatureC: null as number | null,
  dewPointC: null as number | null,
  windDirectionDeg: null as number | null,
  windSpeedKt: null as number | null,
  peakWindDirectionDeg: null as number | null,
  peakWindSpeedKt: null as number | null,
  surfaceWindSpeedKt: null as number | null,
  rainRateMmH: null as number | null,
  /** The fields that the aircraft itself flags as doubtful. */
  suspect: null as readonly string[] | null,
};

export type TrackPoint = typeof EMPTY_POINT;
type Measure = Exclude<keyof TrackPoint, "suspect">;

export interface TrackColumn {
  readonly what: string;
  /** Admits only possible values. */
  readonly shape: RegExp;
  read(text: string, earlier: TrackPoint): Partial<TrackPoint>;
}

export interface TrackLayout {
  readonly name: "hdob-1999" | "hdob-2007" | "minob";
  /** Those after the time. */
  readonly columns: readonly TrackColumn[];
  /** How many at the end may be left out together. */
  readonly optionalColumns: number;
}

const column = (field: Measure, what: string, shape: RegExp, value: (text: string) => number | null): TrackColumn => ({
  what,
  shape,
  read: (text) => ({ [field]: value(text) }),
});

const whole = (text: string): number => Number(text) + 0;
const unless999 = (text: string): number | null => (text === "999" || text === "///" ? null : Number(text));
const feetToM = (text: string): number => round(Number(text) * FOOT_M, 1);
const signedTenths = (text: string): number | null => (text.endsWith("999") ? null : whole(text) / 10);
const oddIsNegative = (text: string): number => signed(Number(text) / 10, Number(text) % 2 === 1);

/**
 * A negative D-value is sent as 5000 + |D|, as the plan says, or as 5000 + D, so 4800 may be -200. Of the two readings of a
 * code below 5000, the one nearer to the expected value is taken.
 */
function dValueM(text: string, expectedM = 0): number {
  const code = Number(text);
  if (code >= 5000) return signed(code - 5000, true);
  return Math.abs(code - expectedM) <= Math.abs(code - 5000 - expectedM) ? code : code - 5000;
}

/** The height of a pressure in the ICAO standard atmosphere, which is isothermal from 11 km up. */
function pressureAltitudeM(pressureHpa: number): number {
  if (pressureHpa < 226.32) return 11_000 + 6341.6 * Math.log(226.32 / pressureHpa);
  return 44_330.8 * (1 - (pressureHpa / 1013.25) ** 0.190263);
}

function degrees(text: string, isNegative: boolean): number {
  const figures = Number(text.replace(/\D/g, ""));
  return signed(round(Math.floor(figures / 100) + (figures % 100) / 60, 4), isNegative);
}

const threeFigures = (field: Measure, what: string): TrackColumn => column(field, what, /^\d{3}$/, unless999);

const wind = (direction: Measure, speed: Measure): TrackColumn => ({
  what: "wind",
  shape: /^(?:[0-2]\d\d|3[0-5]\d|360|999|\/{3})(?:\d{3}|\/{3})$/,
  read: (text) => ({ [direction]: unless999(text.slice(0, 3)), [speed]: unless999(text.slice(3)) }),
});

const LETTERED_POSITION = [
  column("latitudeDeg", "latitude", /^(?:[0-8]\d[0-5]\d|9000)[NS]$/, (text) => degrees(text, text.endsWith("S"))),
  column("longitudeDeg", "longitude", /^(?:(?:0\d|1[0-7])\d[0-5]\d|18000)[EW]$/, (text) =>
    degrees(text, text.endsWith("W")),
  ),
];
const SIGNED_TEMPERATURES = [
  column("temperatureC", "temperature", /^[+-]\d{3}$/, signedTenths),
  column("dewPointC", "dew point", /^[+-]\d{3}$/, signedTenths),
];
const FLIGHT_LEVEL_WIND = wind("windDirectionDeg", "windSpeedKt");
const PEAK_WIND_SPEED = threeFigures("peakWindSpeedKt", "peak wind");
const RADIOMETER = [threeFigures("surfaceWindSpeedKt", "surface wind"), threeFigures("rainRateMmH", "rain rate")];

const FLAGGED_1999: readonly Measure[] = [
  "latitudeDeg",
  "longitudeDeg",
  "pressureAltitudeM",
  "dValueM",
  "windDirectionDeg",
  "windSpeedKt",
  "temperatureC",
  "dewPointC",
  "peakWindSpeedKt",
  "radarAltitudeM",
];

/** Table G-3. */
export const HDOB_1999: TrackLayout = {
  name: "hdob-1999",
  optionalColumns: 0,
  columns: [
    ...LETTERED_POSITION,
    column("pressureAltitudeM", "pressure altitude", /^[\d-]\d{4}$/, whole),
    column("dValueM", "D-value", /^\d{4}$/, dValueM),
    column("windDirectionDeg", "wind direction", /^(?:[0-2]\d\d|3[0-5]\d|360|999)$/, unless999),
    threeFigures("windSpeedKt", "wind speed"),
    column("temperatureC", "temperature", /^\d{3}$/, oddIsNegative),
    column("dewPointC", "dew point", /^\d{3}$/, oddIsNegative),
    PEAK_WIND_SPEED,
    column("radarAltitudeM", "radar altitude", /^\d{5}$/, whole),
    {
      what: "set of flags",
      shape: /^[01]{10}$/,
      read: (text) => ({ suspect: FLAGGED_1999.filter((_, index) => text[index] === "1") }),
    },
  ],
};

/** Which of the two flags, the figures of it that cast doubt, and on what. */
const FLAGGED_2007: readonly (readonly [number, string, readonly Measure[]])[] = [
  [0, "13", ["latitudeDeg", "longitudeDeg"]],
  [0, "23", ["pressureHpa", "geopotentialHeightM"]],
  [1, "1459", ["temperatureC", "dewPointC"]],
  [1, "2469", ["windDirectionDeg", "windSpeedKt", "peakWindSpeedKt"]],
  [1, "3569", ["surfaceWindSpeedKt", "rainRateMmH"]],
];

/** Above the 550 hPa level, the D-value takes the place of the extrapolated surface pressure. */
const D_VALUE_LEVEL = { pressureHpa: 550, heightM: 5000 };
const LARGEST_D_VALUE_M = 2000;

function readSurfacePressureOrDValue(
  text: string,
  { pressureHpa, geopotentialHeightM }: TrackPoint,
): Partial<TrackPoint> {
  if (pressureHpa === null && geopotentialHeightM === null) return {};
  const isHigh =
    pressureHpa === null
      ? Number(geopotentialHeightM) > D_VALUE_LEVEL.heightM
      : pressureHpa < D_VALUE_LEVEL.pressureHpa;
  if (!isHigh) return { surfacePressureHpa: restored(Number(text), 5000, 10_000) / 10 };
  const expectedM =
    pressureHpa === null || geopotentialHeightM === null ? 0 : geopotentialHeightM - pressureAltitudeM(pressureHpa);
  // No real D-value is this large, so the pressure or the height is garbled and tells nothing.
  return { dValueM: dValueM(text, Math.abs(expectedM) > LARGEST_D_VALUE_M ? 0 : expectedM) };
}

/** The National Hurricane Center's layout since 2007. */
export const HDOB_2007: TrackLayout = {
  name: "hdob-2007",
  optionalColumns: 0,
  columns: [
    ...LETTERED_POSITION,
    column("pressureHpa", "pressure", /^\d{4}$/, (text) => restored(Number(text), 1000, 10_000) / 10),
    column("geopotentialHeightM", "height", /^[\d-]\d{4}$/, whole),
    { what: "surface pressure or D-value", shape: /^\d{4}$/, read: readSurfacePressureOrDValue },
    ...SIGNED_TEMPERATURES,
    FLIGHT_LEVEL_WIND,
    PEAK_WIND_SPEED,
    ...RADIOMETER,
    {
      what: "pair of flags",
      shape: /^[0-3][0-69]$/,
      read: (text) => ({
        suspect: FLAGGED_2007.flatMap(([at, codes, fields]) => (codes.includes(text.charAt(at)) ? fields : [])),
      }),
    },
  ],
};

/** Table G-4. A negative longitude is east. */
export const MINOB: TrackLayout = {
  name: "minob",
  optionalColumns: RADIOMETER.length,
  columns: [
    column("latitudeDeg", "latitude", /^-?0?(?:[0-8]?\d?[0-5]\d|9000)$/, (text) => degrees(text, text[0] === "-")),
    column("longitudeDeg", "longitude", /^-?(?:(?:0?\d?|1[0-7])\d?[0-5]\d|18000)$/, (text) =>
      degrees(text, text[0] !== "-"),
    ),
    column("pressureAltitudeM", "pressure altitude", /^-?\d{1,5}$/, feetToM),
    column("dValueM", "D-value", /^[+-]\d{4}$/, feetToM),
    FLIGHT_LEVEL_WIND,
    ...SIGNED_TEMPERATURES,
    wind("peakWindDirectionDeg", "peakWindSpeedKt"),
    ...RADIOMETER,
  ],
};
