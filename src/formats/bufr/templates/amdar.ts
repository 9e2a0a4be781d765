// Named records for WMO's AMDAR template, 3 11 010.

import { sheetOf } from "../../sheets.js";
import { knotsToMs } from "../../units.js";
import type { Branch, Template, TemplateLayout } from "../template.js";
import { HUMIDITY_SENSORS, INTERPOLATED, MOISTURE_QUALITIES, PHASE, ROLL_QUALITIES } from "./aircraft-codes.js";
import { ADOPTED, AMDAR_SEQUENCE, EARLY_DRAFT, FIRST_ADOPTED_TABLE, VERSION_6 } from "./amdar-tables.js";
import { checkTimeAndPlace } from "./checks.js";
import {
  Cursor,
  celsius,
  coded,
  converted,
  dateAndTime,
  each,
  hectopascals,
  number,
  optional,
  POSITION,
  record,
  type TemplateReader,
  text,
  yesOrNo,
} from "./readers.js";

const confidence: TemplateReader<number | null> = ({ last }) =>
  (last?.associated ?? 127) > 100 ? null : (last?.associated ?? null);

/** The eddy dissipation rate is given as its cube root, in m^(2/3)/s. */
const EDR_REPORT = record({
  time: dateAndTime,
  ...POSITION,
  heightM: number(7007),
  algorithmVersion: number(11105),
  peakEdr: number(11076),
  peakConfidencePercent: confidence,
  meanEdr: number(11075),
  meanConfidencePercent: confidence,
  runningMinimumConfidence: number(11106),
  maximumBadInputs: number(11107),
  peakLocation: number(11108),
  goodEdrCount: number(11109),
  temperatureC: celsius(12101),
  windDirectionDeg: number(11001),
  windSpeedMs: converted(11084, knotsToMs),
});

const OBSERVATION = record({
  aircraft: text(1008),
  sequenceNumber: number(1023),
  flightNumber: text(1006),
  tailNumber: text(1110),
  departure: text(1111),
  arrival: text(1112),
  time: dateAndTime,
  ...POSITION,
  pressureHpa: hectopascals(7004),
  pressureAltitudeM: number(7010),
  gnssAltitudeM: number(10053),
  ...PHASE,
  windDirectionDeg: number(11001),
  windSpeedMs: number(11002),
  rollAngleQuality: coded(2064, ROLL_QUALITIES),
  trueAirspeedMs: number(11100),
  groundSpeedUMs: number(11101),
  groundSpeedVMs: number(11102),
  groundSpeedWMs: number(11103),
  trueHeadingDeg: number(11104),
  temperatureC: celsius(12101),
  humiditySensor: coded(2170, HUMIDITY_SENSORS),
  mixingRatioKgPerKg: number(13002),
  relativeHumidityPercent: number(13003),
  dewPointC: optional(celsius(12103)),
  moistureQuality: coded(33026, MOISTURE_QUALITIES),
  isIcing: optional(yesOrNo(20042)),
  liquidWater: optional(
    record({ peakKgM3: number(20043), averageKgM3: number(20044), hasSupercooledLargeDroplets: yesOrNo(20045) }),
  ),
  interpolated: optional(coded(33025, INTERPOLATED)),
  turbulence: each(record({ meanEdr: number(11075), peakEdr: number(11076), peakTimeCode: number(11039) })),
  turbulenceIndex: optional(record({ code: number(11037), intervalS: number(11077) })),
  gust: optional(
    record({ verticalMs: number(11034), verticalAccelerationMs2: number(11035), derivedMs: number(11036) }),
  ),
  edrReports: each(EDR_REPORT),
  suspect: ({ notes }: Cursor) => [...notes.suspect],
});

type Observation = ReturnType<typeof OBSERVATION>;

/** Other descriptors may stand around the sequence, or repeat it. It is known by its first two elements. */
function* observationsIn(branches: readonly Branch[]): Generator<Observation> {
  const codeAt = (at: number): string | null => {
    const branch = branches[at];
    return branch && "descriptor" in branch ? branch.descriptor : null;
  };
  const starts = [...branches.keys()].filter((at) => codeAt(at) === "001008" && codeAt(at + 1) === "001023");
  for (const [turn, at] of starts.entries()) yield OBSERVATION(new Cursor(branches.slice(at, starts[turn + 1])));
  if (starts.length > 0) return;
  for (const branch of branches) if ("passes" in branch) for (const pass of branch.passes) yield* observationsIn(pass);
}

const SINCE_ADOPTION = [ADOPTED, VERSION_6];
const BEFORE_ADOPTION = [VERSION_6, ADOPTED, EARLY_DRAFT];

const AMDAR: Template<Observation> = {
  name: "amdar",
  matches: (_, descriptors) => descriptors.includes(AMDAR_SEQUENCE),
  layouts: ({ masterTableVersion }) => (masterTableVersion < FIRST_ADOPTED_TABLE ? BEFORE_ADOPTION : SINCE_ADOPTION),
  records: (message) =>
    checkTimeAndPlace(
      message.subsets.flatMap((subset) => [...observationsIn(subset)]),
      message,
    ),
  *sheets(records) {
    const observations = records.map(({ edrReports: _, ...observation }) => observation);
    yield sheetOf("Aircraft observations", observations, "series");
    const reports = records.flatMap(({ aircraft, edrReports }) => edrReports.map((one) => ({ aircraft, ...one })));
    if (reports.length > 0) yield sheetOf("Turbulence reports", reports, "series");
  },
};

/** Before the sequence was in the tables, section 3 had to list its members. */
function spelledOut(layout: TemplateLayout): Template<Observation> {
  const members = layout.sequences?.[AMDAR_SEQUENCE] ?? [];
  const layouts = [layout];
  return {
    ...AMDAR,
    matches: (_, descriptors) => members.every((member, index) => descriptors[index] === member),
    layouts: () => layouts,
  };
}

export const AMDAR_TEMPLATES = [AMDAR, spelledOut(ADOPTED), spelledOut(VERSION_6)];
