// The grid definition templates of edition 2, from octet 15 of section 3 (Manual on Codes, Volume I.2).

import type { SectionField, SectionLayout } from "./section.js";

const degrees = (name: string): SectionField => [name, 4, "signed", 1e6];
const corner = (which: string): SectionLayout => [degrees(`${which}LatitudeDeg`), degrees(`${which}LongitudeDeg`)];
const sized = (octets: number, ...names: string[]): SectionLayout => names.map((name) => [name, octets]);
const scaled = (name: string): SectionLayout => [
  [`${name}Scale`, 1, "signed"],
  [name, 4],
];

/** Each is written as a decimal scale factor and a scaled value. */
export const EARTH_SIZES = ["earthRadiusM", "earthMajorAxisM", "earthMinorAxisM"];

const EARTH: SectionLayout = [["earthShape", 1], ...EARTH_SIZES.flatMap(scaled)];
const POINTS: SectionLayout = [...EARTH, ...sized(4, "nx", "ny")];
const RESOLUTION: SectionField = ["resolutionFlags", 1, "flags"];
const SCANNING: SectionField = ["scanningMode", 1, "flags"];
const CENTRE: SectionField = ["projectionCentre", 1, "flags"];
const TRUE_LATITUDE = degrees("trueLatitudeDeg");
const ORIENTATION = degrees("orientationDeg");
const SPACING: SectionLayout = [
  ["dxM", 4, "unsigned", 1000],
  ["dyM", 4, "unsigned", 1000],
];
const CONE: SectionLayout = [
  degrees("firstSecantLatitudeDeg"),
  degrees("secondSecantLatitudeDeg"),
  ...corner("southPole"),
];

const parallels = (spacing: SectionField): SectionLayout => [
  ...POINTS,
  ...sized(4, "basicAngle", "subdivisions"),
  ...corner("first"),
  RESOLUTION,
  ...corner("last"),
  degrees("dxDeg"),
  spacing,
  SCANNING,
];
const LATITUDE_LONGITUDE = parallels(degrees("dyDeg"));
const GAUSSIAN = parallels(["parallelsToPole", 4]);
const ROTATION: SectionLayout = [...corner("southPole"), ["rotationDeg", 4, "float"]];
const PROJECTED: SectionLayout = [...POINTS, ...corner("first"), RESOLUTION, TRUE_LATITUDE];
const MERCATOR: SectionLayout = [...PROJECTED, ...corner("last"), SCANNING, ORIENTATION, ...SPACING];
const POLAR: SectionLayout = [...PROJECTED, ORIENTATION, ...SPACING, CENTRE, SCANNING];
const LAMBERT: SectionLayout = [...POLAR, ...CONE];
const HARMONICS = sized(4, "j", "k", "m");

/** Nux, Ncx, Nuy and Ncy. */
const SUBDOMAINS = sized(4, "forecastNx", "couplingNx", "forecastNy", "couplingNy");
const BI_FOURIER: SectionLayout = [
  ["spectralType", 1],
  ...sized(4, "n", "m"),
  ["truncationType", 1],
  // Lx, Lux, Lcx, Ly, Luy and Lcy.
  ...sized(8, "domainXM", "forecastXM", "couplingXM", "domainYM", "forecastYM", "couplingYM"),
  ...EARTH,
  ...corner("first"),
];

export const GRID_TEMPLATES: Readonly<Record<number, SectionLayout>> = {
  0: LATITUDE_LONGITUDE,
  1: [...LATITUDE_LONGITUDE, ...ROTATION],
  2: LATITUDE_LONGITUDE,
  3: [...LATITUDE_LONGITUDE, ...ROTATION],
  10: MERCATOR,
  13: [...MERCATOR, ...SUBDOMAINS],
  20: POLAR,
  23: [...POLAR, ...SUBDOMAINS],
  30: LAMBERT,
  31: LAMBERT,
  33: [...LAMBERT, ...SUBDOMAINS],
  40: GAUSSIAN,
  41: [...GAUSSIAN, ...ROTATION],
  42: GAUSSIAN,
  43: [...GAUSSIAN, ...ROTATION],
  50: HARMONICS,
  51: HARMONICS,
  52: HARMONICS,
  53: HARMONICS,
  61: [...BI_FOURIER, TRUE_LATITUDE, ...corner("last"), ORIENTATION],
  62: [...BI_FOURIER, RESOLUTION, TRUE_LATITUDE, ORIENTATION, CENTRE],
  63: [...BI_FOURIER, TRUE_LATITUDE, ORIENTATION, CENTRE, ...CONE],
  90: POINTS,
  101: [
    ["earthShape", 1],
    ["gridNumber", 3],
    ["gridInReference", 1],
  ],
  110: POINTS,
  140: POINTS,
};
