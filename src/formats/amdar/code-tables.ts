// The codes of the AMDAR Onboard Software Functional Requirements Specification.

export type LetterMeanings = Readonly<Record<string, string>>;

export const PHASES: LetterMeanings = { G: "ground", A: "ascent", R: "en-route", D: "descent" };

/** Table 4. A roll of 5° or more spoils the wind. */
export const ROLL_FLAGS: Readonly<Record<string, { readonly isGood: boolean | null; readonly meaning: string }>> = {
  G: { isGood: true, meaning: "roll and pitch good" },
  B: { isGood: false, meaning: "roll and pitch bad" },
  H: { isGood: null, meaning: "roll unavailable" },
  W: { isGood: true, meaning: "maximum wind, roll and pitch good" },
  U: { isGood: false, meaning: "maximum wind, roll and pitch bad" },
  0: { isGood: true, meaning: "roll under 1°" },
  1: { isGood: true, meaning: "roll 1° to 2°" },
  2: { isGood: true, meaning: "roll 2° to 3°" },
  3: { isGood: true, meaning: "roll 3° to 4°" },
  4: { isGood: true, meaning: "roll 4° to 5°" },
  5: { isGood: false, meaning: "roll 5° to 7°" },
  6: { isGood: false, meaning: "roll 7° to 10°" },
  7: { isGood: false, meaning: "roll 10° to 14°" },
  8: { isGood: false, meaning: "roll 14° to 20°" },
  9: { isGood: false, meaning: "roll 20° or more" },
};

/** Table 5. */
export const CONFIGURATIONS: LetterMeanings = {
  1: "clean configuration, gear retracted",
  2: "flaps at first position, gear retracted",
  3: "flaps at second position, gear retracted",
  4: "flaps at third position, gear retracted",
  8: "gear down",
  9: "flaps at first position, gear down",
  10: "flaps at second position, gear down",
  11: "flaps at third position, gear down",
  15: "weight on wheels",
};

/** Tables 19 and 20. */
export const WATER_VAPOUR_QUALITIES: LetterMeanings = {
  0: "normal operation",
  1: "relative humidity 101% or more",
  2: "laser power low",
  3: "probe temperature out of range",
  4: "probe pressure out of range",
  5: "spectral line out of range",
  8: "numeric error",
  9: "no sensor installed",
};

/** Table 10, by the figure of the switch. */
export const REPORTING_PHASES: readonly (readonly string[])[] = [
  [],
  ["descent"],
  ["en-route"],
  ["en-route", "descent"],
  ["ascent"],
  ["ascent", "descent"],
  ["ascent", "en-route"],
  ["ascent", "en-route", "descent"],
];
