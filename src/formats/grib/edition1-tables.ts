// The layouts and code tables of edition 1 (FM 92 GRIB in the Manual on Codes, Volume I.2).

import type { SectionField, SectionLayout } from "./section.js";

const degrees = (name: string): SectionField => [name, 3, "signed", 1000];
const corner = (which: string): SectionLayout => [degrees(`${which}LatitudeDeg`), degrees(`${which}LongitudeDeg`)];
const SCANNING: SectionField = ["scanningMode", 1, "flags"];
const ORIGIN: SectionLayout = [["nx", 2], ["ny", 2], ...corner("first"), ["resolutionFlags", 1, "flags"]];
const SPACING: SectionLayout = [
  ["dxM", 3],
  ["dyM", 3],
];
const parallels = (spacing: SectionField): SectionLayout => [
  ...ORIGIN,
  ...corner("last"),
  ["dxDeg", 2, "unsigned", 1000],
  spacing,
  SCANNING,
];
const LATITUDE_LONGITUDE = parallels(["dyDeg", 2, "unsigned", 1000]);
const GAUSSIAN = parallels(["parallelsToPole", 2]);
const ROTATION: SectionLayout = [[null, 4], ...corner("southPole"), ["rotationDeg", 4, "ibm"]];
const POLAR: SectionLayout = [
  ...ORIGIN,
  degrees("orientationDeg"),
  ...SPACING,
  ["projectionCentre", 1, "flags"],
  SCANNING,
];
const CONIC: SectionLayout = [...POLAR, degrees("firstSecantLatitudeDeg"), degrees("secondSecantLatitudeDeg")];
const HARMONICS: SectionLayout = [
  ["j", 2],
  ["k", 2],
  ["m", 2],
];

/** Section 2 from octet 7, by code table 6. */
export const GRID_LAYOUTS: Readonly<Record<number, SectionLayout>> = {
  0: LATITUDE_LONGITUDE,
  1: [...ORIGIN, ...corner("last"), degrees("trueLatitudeDeg"), [null, 1], SCANNING, ...SPACING],
  3: CONIC,
  4: GAUSSIAN,
  5: POLAR,
  8: CONIC,
  10: [...LATITUDE_LONGITUDE, ...ROTATION],
  13: CONIC,
  14: [...GAUSSIAN, ...ROTATION],
  20: LATITUDE_LONGITUDE,
  24: GAUSSIAN,
  30: [...LATITUDE_LONGITUDE, ...ROTATION],
  34: [...GAUSSIAN, ...ROTATION],
  50: HARMONICS,
  60: HARMONICS,
  70: HARMONICS,
  80: HARMONICS,
  90: ORIGIN.slice(0, 2),
};

/** International exchange grids that give the pole once, not as a row, whatever section 2 says. */
export const SINGLE_POLE_GRIDS = [
  { numbers: [21, 22, 23, 24], pointCount: 37 * 36 + 1 },
  { numbers: [25, 26], pointCount: 72 * 18 + 1 },
  { numbers: [61, 62, 63, 64], pointCount: 91 * 45 + 1 },
];

/** Section 4 from octet 5. */
export const SCALING: SectionLayout = [
  ["binaryScale", 2, "signed"],
  ["referenceValue", 4, "ibm"],
  ["bitsPerValue", 1, "flags"],
];

/** By the first two bits of code table 11. */
export const PACKING_NAMES = [
  "Grid point data - simple packing",
  "Grid point data - second-order packing",
  "Spherical harmonics data - simple packing",
  "Spherical harmonics data - complex packing",
];

type Scale = (coded: number) => number;

/** A level has one value of two octets; a layer has two of one octet, the top first. */
export interface LevelType {
  readonly name: string;
  readonly unit?: string;
  readonly value?: Scale;
  readonly layer?: readonly [top: Scale, bottom: Scale];
}

const times =
  (factor: number, base = 0): Scale =>
  (coded) =>
    Number((base + coded * factor).toPrecision(12));
const level = (name: string, unit?: string, factor = 1): LevelType => ({ name, unit, value: times(factor) });
const layer = (name: string, unit: string | undefined, top: Scale, bottom = top): LevelType => ({
  name,
  unit,
  layer: [top, bottom],
});

/** Code table 3, in the units of edition 2. */
export const LEVEL_TYPES: Readonly<Record<number, LevelType>> = {
  1: { name: "Ground or water surface" },
  2: { name: "Cloud base level" },
  3: { name: "Level of cloud tops" },
  4: { name: "Level of 0 degree C isotherm" },
  5: { name: "Level of adiabatic condensation" },
  6: { name: "Maximum wind level" },
  7: { name: "Tropopause" },
  8: { name: "Nominal top of the atmosphere" },
  9: { name: "Sea bottom" },
  20: level("Isothermal level", "K", 0.01),
  100: level("Isobaric surface", "Pa", 100),
  101: layer("Isobaric surface", "Pa", times(1000)),
  102: { name: "Mean sea level" },
  103: level("Altitude above mean sea level", "m"),
  104: layer("Altitude above mean sea level", "m", times(100)),
  105: level("Height above ground", "m"),
  106: layer("Height above ground", "m", times(100)),
  107: level("Sigma level", undefined, 0.0001),
  108: layer("Sigma level", undefined, times(0.01)),
  109: level("Hybrid level"),
  110: layer("Hybrid level", undefined, times(1)),
  111: level("Depth below land surface", "m", 0.01),
  112: layer("Depth below land surface", "m", times(0.01)),
  113: level("Isentropic level", "K"),
  114: layer("Isentropic level", "K", times(-1, 475)),
  115: level("Pressure difference from ground", "Pa", 100),
  116: layer("Pressure difference from ground", "Pa", times(100)),
  117: level("Potential vorticity surface", "K m2 kg-1 s-1", 1e-9),
  119: level("Eta level", undefined, 0.0001),
  120: layer("Eta level", undefined, times(0.01)),
  121: layer("Isobaric surface", "Pa", times(-100, 110_000)),
  125: level("Height above ground", "m", 0.01),
  128: layer("Sigma level", undefined, times(-0.001, 1.1)),
  141: layer("Isobaric surface", "Pa", times(1000), times(-100, 110_000)),
  160: level("Depth below sea level", "m"),
  200: { name: "Entire atmosphere" },
  201: { name: "Entire ocean" },
};

/** The start and end, in time units after the reference time, from P1, P2 and the number of products N. */
type Span = (p1: number, p2: number, n: number) => readonly [from: number, to: number];

const between: Span = (p1, p2) => [p1, p2];
const series: Span = (p1, p2, n) => [p1, p1 + Math.max(n - 1, 0) * p2];
const analyses: Span = (_, p2, n) => series(0, p2, n);

/** Code table 5. */
export const TIME_RANGES: Readonly<Record<number, readonly [Span, statistic?: string]>> = {
  0: [(p1) => [p1, p1]],
  1: [() => [0, 0]],
  2: [between],
  3: [between, "Average"],
  4: [between, "Accumulation"],
  5: [between, "Difference"],
  6: [(p1, p2) => [-p1, -p2], "Average"],
  7: [(p1, p2) => [-p1, p2], "Average"],
  10: [(p1, p2) => [p1 * 256 + p2, p1 * 256 + p2]],
  113: [series, "Average"],
  114: [series, "Accumulation"],
  115: [series, "Average"],
  116: [series, "Accumulation"],
  117: [(p1) => [p1, p1], "Average"],
  118: [analyses, "Covariance"],
  119: [series, "Standard deviation"],
  123: [analyses, "Average"],
  124: [analyses, "Accumulation"],
};
