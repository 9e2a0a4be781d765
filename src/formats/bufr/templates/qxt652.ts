// Named records for negative air ions, QX/T 652-2022.

import { sheetOf } from "../../sheets.js";
import { isoOf } from "../../units.js";
import type { Template } from "../template.js";
import { matching, quality, qualityControl, STATION, stationRecords, type WithCentre } from "./qxt-station.js";
import { ION_LAYOUTS, ION_SEQUENCE } from "./qxt652-tables.js";
import {
  type CodeMeanings,
  type Cursor,
  celsius,
  coded,
  each,
  hectopascals,
  number,
  optional,
  record,
  text,
  yesOrNo,
} from "./readers.js";

/** Tables A.4 and A.5. */
const CONDITIONS: CodeMeanings = { 0: "normal", 1: "abnormal", 2: "failed" };
const SELF_TESTS: CodeMeanings = { 0: "normal", 1: "abnormal" };

/** Table A.6. */
const POWER: CodeMeanings = { 0: "normal", 3: "high", 4: "low", 5: "stopped", 6: "AC", 7: "DC", 8: "not connected" };

const REPORT = record({
  ...STATION,
  model: text(2241),
  qualityControl,
  sensorHeightM: number(7032),
  timeIncrementMin: number(4015),
  readingIntervalMin: number(4065),
  readings: each(
    record({
      mobilityCm2PerVS: number(15197),
      mobilityQuality: quality,
      negativeIonsPerCm3: number(15192),
      negativeIonsQuality: quality,
      positiveIonsPerCm3: number(15193),
      positiveIonsQuality: quality,
    }),
  ),
  status: optional(
    record({
      selfTest: coded(35192, SELF_TESTS),
      temperatureSensor: coded(35193, CONDITIONS),
      humiditySensor: coded(35193, CONDITIONS),
      boardVoltage: coded(35193, CONDITIONS),
      boardTemperature: coded(35193, CONDITIONS),
      externalPower: coded(35194, POWER),
      isWirelessOnline: yesOrNo(35195),
      plateVoltageV: number(25025),
      plateLengthMm: number(2224),
      plateSpacingMm: number(2224),
      fanSpeedRevPerS: number(25208),
      chamberTemperatureC: celsius(12001),
      chamberHumidityPercent: number(13003),
      pressureHpa: hectopascals(10004),
      insulationPerCm3: number(25209),
      hasPowerFailureAlarm: yesOrNo(35196),
    }),
  ),
});

/** An increment before a replication applies to each pass, the first included. */
function timedReport(cursor: Cursor) {
  const report = REPORT(cursor);
  const { timeMs } = cursor.notes;
  const { timeIncrementMin: startMin, readingIntervalMin: stepMin } = report;
  const isTimed = timeMs !== null && startMin !== null && stepMin !== null;
  const readings = report.readings.map((reading, index) => ({
    time: isTimed ? isoOf(timeMs + (startMin + (index + 1) * stepMin) * 60_000) : null,
    ...reading,
  }));
  return { ...report, readings };
}

export const QXT652: Template<WithCentre<ReturnType<typeof timedReport>>> = {
  name: "qxt652",
  matches: matching(ION_SEQUENCE, 102),
  layouts: () => ION_LAYOUTS,
  records: (message) => stationRecords(message, timedReport),
  *sheets(records) {
    const readings = records.flatMap(({ station, readings }) => readings.map((reading) => ({ station, ...reading })));
    if (readings.length > 0) yield sheetOf("Air ions", readings, "series");
    yield sheetOf(
      "Stations",
      records.map(({ readings: _, ...station }) => station),
    );
  },
};
