// The code tables of RADOB (QCVN 64:2017/BTNMT, appendix 2).

import { codeTable, span, type ValueRange } from "../text/coded-group.js";

/** Classes that each run from one bound up to the next. The last is open. */
const classes = (...bounds: number[]): ValueRange[] => bounds.map((min, index) => span(min, bounds[index + 1] ?? null));

export const CENTRE_FIXES = codeTable<{ fixedBy: string; accuracyKm: number | null }>("code table 0104", {
  1: { fixedBy: "visible eye", accuracyKm: 10 },
  2: { fixedBy: "visible eye", accuracyKm: 30 },
  3: { fixedBy: "visible eye", accuracyKm: 50 },
  4: { fixedBy: "spiral bands", accuracyKm: 10 },
  5: { fixedBy: "spiral bands", accuracyKm: 30 },
  6: { fixedBy: "spiral bands", accuracyKm: 50 },
  7: { fixedBy: "extrapolation from spiral bands", accuracyKm: null },
});

/** The standard prints 4 like 7. The pattern of the table makes it "less distinct". */
export const EYE_CHANGES = codeTable("code table 0204", [
  "first seen",
  "no change",
  "smaller",
  "larger",
  "less distinct",
  "less distinct and smaller",
  "less distinct and larger",
  "more distinct",
  "more distinct and smaller",
  "more distinct and larger",
]);

/** The standard prints 7 like 9. The pattern of the table makes its area decrease. */
export const ECHO_TRENDS = codeTable("code table 0235", {
  1: { intensityTrend: "decreasing", areaTrend: "decreasing" },
  2: { intensityTrend: "decreasing", areaTrend: "steady" },
  3: { intensityTrend: "decreasing", areaTrend: "increasing" },
  4: { intensityTrend: "steady", areaTrend: "decreasing" },
  5: { intensityTrend: "steady", areaTrend: "steady" },
  6: { intensityTrend: "steady", areaTrend: "increasing" },
  7: { intensityTrend: "increasing", areaTrend: "decreasing" },
  8: { intensityTrend: "increasing", areaTrend: "steady" },
  9: { intensityTrend: "increasing", areaTrend: "increasing" },
});

export const ECHO_HEADINGS = codeTable("code table 0700", ["stationary", "NE", "E", "SE", "S", "SW", "W", "NW", "N"]);
export const ECHO_SPEEDS_KMH = codeTable("code table 1236", classes(0, 10, 20, 30, 40, 50, 60, 70, 80, 90));
export const ECHO_TOPS_KM = codeTable("code table 1535", classes(0, 2, 4, 6, 8, 10, 12, 14, 16, 18));

export const ECHO_INTENSITIES = codeTable("code table 1735", {
  0: { intensity: "very weak", reflectivityDbz: span(null, 14) },
  2: { intensity: "weak", reflectivityDbz: span(14, 30) },
  4: { intensity: "moderate", reflectivityDbz: span(30, 40) },
  6: { intensity: "strong", reflectivityDbz: span(40, 58) },
  8: { intensity: "very strong", reflectivityDbz: span(58, null) },
});

export const WAVELENGTHS_CM = codeTable("code table 3555", {
  1: span(1, 2),
  3: span(2, 4),
  5: span(4, 6),
  7: span(6, 9),
  8: span(9, 11),
  9: span(11, null),
});

/** The standard has no code for 700 to 799 km, so 6 is taken to cover it. */
export const BAND_REACHES_KM = codeTable("code table 3652", classes(0, 100, 200, 300, 400, 500, 600, 800));

export const EYE_SHAPES = codeTable("code table 3704", [
  "circular",
  "elliptical, minor axis at least 3/4 of major",
  "elliptical, minor axis under 3/4 of major",
  "apparently double",
  "other",
  "ill defined",
]);

export const MOTION_PERIODS_MIN = codeTable("code table 4035", {
  3: span(15, 15),
  4: span(30, 30),
  5: span(60, 60),
  6: span(120, 120),
  7: span(180, 180),
  8: span(360, 360),
  9: span(360, null),
});

export const EYE_DIAMETERS_KM = codeTable("code table 4504", classes(0, 5, 10, 15, 20, 25, 30, 35, 40, 50));

export const ECHO_WEATHER = codeTable("code table 4530", {
  1: "stratiform cloud",
  2: "convective cloud",
  3: "steady rain",
  4: "showers",
  5: "showers and steady rain",
  6: "thunderstorm",
  7: "thunderstorm and steady rain",
  8: "hail",
  9: "hail and other phenomena",
});
