// The code tables of aircraft reports (Manual on Codes; QX/T 235, Annex A).

import { again, type CodeMeanings, number } from "./readers.js";

/** 0 08 009. */
const PHASES: CodeMeanings = {
  0: "level flight, unsteady",
  1: "level flight, highest wind, unsteady",
  2: "unsteady",
  3: "level flight",
  4: "level flight, highest wind",
  5: "ascending",
  6: "descending",
  7: "ascending, by time",
  8: "ascending, by time, unsteady",
  9: "ascending, by pressure",
  10: "ascending, by pressure, unsteady",
  11: "descending, by time",
  12: "descending, by time, unsteady",
  13: "descending, by pressure",
  14: "descending, by pressure, unsteady",
};

export const PHASE = { phaseCode: number(8009), phase: again((figure) => PHASES[figure] ?? null) };

/** 0 11 031. */
export const TURBULENCE: CodeMeanings = {
  0: "nil, in cloud",
  1: "slight, in cloud",
  2: "moderate, in cloud",
  3: "severe, in cloud",
  4: "nil, in clear air",
  5: "slight, in clear air",
  6: "moderate, in clear air",
  7: "severe, in clear air",
  8: "nil",
  9: "slight",
  10: "moderate",
  11: "severe",
  12: "extreme, in clear air",
  13: "extreme, in cloud",
  14: "extreme",
};

/** 0 02 064. */
export const ROLL_QUALITIES: CodeMeanings = { 0: "good", 1: "bad" };

/** 0 02 170. */
export const HUMIDITY_SENSORS: CodeMeanings = {
  0: "WVSS-II version 1",
  1: "WVSS-II version 2",
  2: "WVSS-II version 3",
  62: "other",
};

/** 0 33 026. */
export const MOISTURE_QUALITIES: CodeMeanings = {
  0: "normal, measuring",
  1: "normal, not measuring",
  2: "small relative humidity",
  3: "element wet",
  4: "element contaminated",
  5: "heater failed",
  6: "heater failed, element wet or contaminated",
  7: "an input is invalid",
  8: "numeric error",
  9: "no sensor installed",
  10: "relative humidity over 100%",
  11: "laser power low",
  12: "probe temperature out of range",
  13: "probe pressure out of range",
  14: "spectral line out of range",
  15: "no laser output",
};

/** 0 33 025. */
export const INTERPOLATED: CodeMeanings = { 0: "time", 1: "position", 2: "time and position", 3: "nothing" };
