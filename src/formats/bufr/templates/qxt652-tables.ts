// The local tables of QX/T 652-2022, Table 5. QX/T 650 declares the same centre and version, with other meanings.

import type { ElementRow } from "../tables.js";
import type { TemplateLayout } from "../template.js";

export const ION_SEQUENCE = 322193;

const ELEMENTS: readonly ElementRow[] = [
  [2224, "Plate length or spacing", "mm", 0, 0, 10],
  [2241, "Instrument model", "CCITT IA5", 0, 0, 320],
  [15192, "Negative air ion concentration", "cm-3", -1, 0, 17],
  [15193, "Positive air ion concentration", "cm-3", -1, 0, 17],
  [15197, "Ion mobility", "cm2 V-1 s-1", 1, 0, 10],
  [25208, "Fan speed", "r/s", 0, 0, 12],
  [25209, "Insulation of the ion sensor", "cm-3", -1, 0, 17],
  [35192, "Self-test status", "Code table", 0, 0, 2],
  [35193, "Sensor or device status", "Code table", 0, 0, 2],
  [35194, "External power status", "Code table", 0, 0, 4],
  [35195, "Wireless link status", "Code table", 0, 0, 2],
  [35196, "Power failure alarm", "Code table", 0, 0, 2],
];

const sequences = {
  [ION_SEQUENCE]: [
    [1001, 1002, 1101, 1125, 1126, 1127, 1128, 301011, 301013, 301021, 7030, 2241, 101002, 33035],
    [7032, 4015, 4065],
    [106000, 31001, 204008, 31021, 15197, 15192, 15193, 204000],
    [116000, 31000, 35192, 35193, 35193, 35193, 35193, 35194, 35195],
    [25025, 2224, 2224, 25208, 12001, 13003, 10004, 25209, 35196],
  ].flat(),
};

/** Table 5 gives 0 01 128 as 16 bits where WMO has 16 characters, and an encoder may have followed it. */
export const ION_LAYOUTS: readonly TemplateLayout[] = [
  { name: "standard", elements: ELEMENTS, sequences },
  {
    name: "short identifier",
    warning: "the WIGOS local identifier has 16 bits, as QX/T 652 misprints it, not 16 characters",
    elements: [...ELEMENTS, [1128, "WIGOS local identifier", "CCITT IA5", 0, 0, 16]],
    sequences,
  },
];
