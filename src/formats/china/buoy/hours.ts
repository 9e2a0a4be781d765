// Finds the hour of each record. Its position gives it (QX/T 128 §3.2.3); its stamp restores the count after a lost line.

import { quoted } from "../../../message/printable.js";
import type { Problems } from "../../problems.js";
import { isoOf } from "../../units.js";
import { daysIn, type Month } from "../common/beijing-time.js";
import type { NumberedLine } from "../common/lines.js";
import { type BuoyFileKind, HOUR_MS } from "./layouts.js";

export interface HourRecord extends NumberedLine {
  /** Null for a record beyond the month. */
  readonly endMs: number | null;
}

/** The hour of the month, from 1, that a stamp names; null if it names none. */
type StampReader = (stamp: string, expected: number, hours: number) => number | null;

/** HHmm names no day, so it is the hour before again, or else the next with that clock time. */
const hourlyStamp: StampReader = (stamp, expected) => {
  if (!/^(?:[01]\d|2[0-4])[0-5]\d$/.test(stamp)) return null;
  return expected - 1 + ((((Number(stamp.slice(0, 2)) - expected + 1) % 24) + 24) % 24);
};

/** DDHH. Midnight may be hour 24, or hour 00 of either day. */
const minuteStamp: StampReader = (stamp, expected, hours) => {
  if (!/^[0-3]\d(?:[01]\d|2[0-4])$/.test(stamp)) return null;
  const hour = (Number(stamp.slice(0, 2)) - 1) * 24 + Number(stamp.slice(2));
  if (stamp.endsWith("00") && hour + 24 === expected) return expected;
  if (hour === 0 && expected > 1) return hours;
  return hour >= 0 && hour <= hours ? hour : null;
};

export function timedRecords(
  lines: readonly NumberedLine[],
  kind: BuoyFileKind,
  month: Month,
  problems: Problems,
): HourRecord[] {
  const hours = daysIn(month) * 24;
  const timeOf = (hour: number): number => Date.UTC(month.year, month.month - 1) + hour * HOUR_MS;
  const hourOf = (record: NumberedLine | undefined, expected: number): number | null =>
    (kind === "O" ? hourlyStamp : minuteStamp)(record?.text.slice(0, 4) ?? "", expected, hours);
  let hour = 0;
  const records = lines.map((record, index) => {
    const [stamp, place] = [record.text.slice(0, 4), { line: record.line, column: 1 }];
    const expected = ++hour;
    const stamped = hourOf(record, expected);
    if (stamped !== expected && !/^(?:-{4}|\/{4})$/.test(stamp)) {
      // The stamp is believed unless the next record shows it to be the one at fault.
      const isCountRight =
        index + 1 < lines.length ? hourOf(lines[index + 1], expected + 1) === expected + 1 : expected === hours;
      if (stamped !== null && stamped > 0 && !isCountRight) hour = stamped;
      // A leap that leaves the month no room for the remaining records is really a step back.
      if (kind === "O" && hour > Math.max(expected, 24) && hour + lines.length - index - 1 > hours + 1) hour -= 24;
      const due = isoOf(timeOf(expected));
      if (hour > expected) problems.error(`records are lacking from ${due} to ${isoOf(timeOf(hour - 1))}`, place);
      else problems.error(`the time ${quoted(stamp)} stands where that of ${due} is due`, place);
    } else if (kind === "O" && stamped !== null && !stamp.endsWith("00")) {
      problems.warning(`the time ${quoted(stamp)} is not on the hour`, place);
    }
    if (hour > hours) problems.error(`the month has only ${hours} hours`, place);
    return { ...record, endMs: hour > hours ? null : timeOf(hour) };
  });
  if (hour < hours) problems.warning(`the file ends after hour ${hour} of ${hours}`, { line: lines.at(-1)?.line ?? 1 });
  return records;
}
