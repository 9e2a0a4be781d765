// Sequence 3 11 010 as WMO adopted it in master table 18, and as proposed in version 6 of September 2011.

import type { Descriptor, ElementRow } from "../tables.js";
import type { TemplateLayout } from "../template.js";

export const AMDAR_SEQUENCE = 311010;
export const FIRST_ADOPTED_TABLE = 18;

export const TAIL_NUMBER: ElementRow = [1110, "Aircraft tail number", "CCITT IA5", 0, 0, 48];

/** They came with the template, so a table that a draft message declares may lack them. */
const ELEMENTS: readonly ElementRow[] = [
  TAIL_NUMBER,
  [1111, "Origination airport", "CCITT IA5", 0, 0, 24],
  [1112, "Destination airport", "CCITT IA5", 0, 0, 24],
  [2170, "Aircraft humidity sensors", "Code table", 0, 0, 6],
  [10053, "Global navigation satellite system altitude", "m", 0, -1000, 17],
  [11100, "Aircraft true airspeed", "m/s", 1, 0, 12],
  [11101, "Aircraft ground speed u-component", "m/s", 1, -4096, 13],
  [11102, "Aircraft ground speed v-component", "m/s", 1, -4096, 13],
  [11103, "Aircraft ground speed w-component", "m/s", 1, -512, 10],
  [11104, "Aircraft true heading", "deg", 0, 0, 9],
  [11105, "EDR algorithm version", "Numeric", 0, 0, 6],
  [11106, "Running minimum confidence", "Numeric", 1, 0, 4],
  [11107, "Maximum number bad inputs", "Numeric", 0, 0, 5],
  [11108, "Peak location", "Numeric", 1, 0, 4],
  [11109, "Number of good EDR", "Numeric", 0, 0, 4],
];

/** The two forms differ only in the width and scale of the mixing ratio. */
function sequence(width: Descriptor, scale: Descriptor): Descriptor[] {
  return [
    [1008, 1023, 1006, 1110, 1111, 1112],
    [204002, 31021, 301011, 301013, 301021, 7010, 10053, 8009],
    [11001, 11002, 2064, 11100, 11101, 11102, 11103, 11104, 12101, 2170],
    [width, scale, 13002, 202000, 201000],
    [201135, 202130, 13003, 202000, 201000],
    [101000, 31000, 12103, 33026],
    [101000, 31000, 20042],
    [103000, 31000, 20043, 20044, 20045],
    [101000, 31000, 33025],
    [103000, 31001, 11075, 11076, 11039],
    [102000, 31000, 11037, 11077],
    [103000, 31000, 11034, 11035, 11036, 204000],
    [119000, 31001, 301011, 301013, 301021, 7007, 11105],
    [204007, 31021, 11076, 11075, 204000],
    [11106, 11107, 11108, 11109, 12101, 11001, 201130, 11084, 201000],
  ].flat();
}

export const ADOPTED: TemplateLayout = {
  name: "adopted",
  sequences: { [AMDAR_SEQUENCE]: sequence(201144, 202133) },
  elements: ELEMENTS,
};

export const VERSION_6: TemplateLayout = {
  name: "version 6",
  warning: "3 11 010 is in its draft version 6, not as adopted",
  sequences: { [AMDAR_SEQUENCE]: sequence(201138, 202131) },
  elements: ELEMENTS,
};

/** Tables 14 to 16 have a still older draft of their own, with pressure for flight level. */
export const EARLY_DRAFT: TemplateLayout = {
  name: "early draft",
  warning: "3 11 010 is in an early draft, not as adopted",
};
