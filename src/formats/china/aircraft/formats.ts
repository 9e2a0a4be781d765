// The hourly archive files of aircraft reports (QX/T 155).

import type { Format } from "../../format.js";
import { factSheet, sheetOf } from "../../sheets.js";
import { type FieldValues, groupsIn } from "../common/fields.js";
import { type AircraftFile, decodeAircraft, readName } from "./decode.js";

/** The 21 groups of table 1, each of a space and its own shape. */
const REPORT_SHAPE = /^[A-Z/]{4} [A-Z\d/-]{1,8}(?: \d\d?){3} [\d/]{12}(?: [-\d.]{1,7}){9}(?: [01289]){6}$/;

const isReport = (line: string): boolean => REPORT_SHAPE.test(groupsIn(line).join(" "));
const isLikeReport = (line: string): boolean => /^[A-Z/]{4} .{1,24} [\d/]{12} /.test(line);

function aircraftOf(reports: readonly FieldValues[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { aircraft } of reports)
    if (typeof aircraft === "string") counts.set(aircraft, (counts.get(aircraft) ?? 0) + 1);
  return counts;
}

const QXT155: Format<AircraftFile> = {
  name: "qxt155",
  title: "Aircraft observation archive (QX/T 155)",

  recognise({ name, start, bytes }) {
    if (!readName(name)) return start[4] === " " && isReport(start.split("\n", 1)[0] ?? "");
    const isEmpty = start === "" && bytes.length < 16;
    return isEmpty || start.split("\n").some((line) => isReport(line) || isLikeReport(line));
  },

  decode(content, problems) {
    const data = decodeAircraft(content, problems);
    const variant = data.kind && `qxt155-${data.kind.toLowerCase()}`;
    return { data, stations: [...aircraftOf(data.reports).keys()], variant };
  },

  *present({ kind, hour, reports, unreadLines }) {
    const counts = [...aircraftOf(reports)].map(([aircraft, count]) => ({ aircraft, reports: count }));
    yield factSheet("File", { kind, hour, aircraft: counts.length, reports: reports.length });
    const rows = reports.map((report) => ({ time: report.time, aircraft: report.aircraft, ...report }));
    yield sheetOf("Reports", rows, rows.some(({ time }) => time) ? "series" : undefined);
    yield sheetOf("Aircraft", counts);
    if (unreadLines.length > 0) yield sheetOf("Lines not read", unreadLines);
  },

  nameParts({ kind, hour }) {
    const stamp = hour && `H${hour.replace(/\D/g, "").slice(0, 10)}`;
    const freeformat = ["QXT155", kind, stamp].filter(Boolean).join("-");
    return {
      product: "UPAR",
      originator: null,
      timeMs: hour ? Date.parse(hour) : null,
      ftype: "O",
      freeformat,
      type: "TXT",
    };
  },
};

export const AIRCRAFT_FORMATS: readonly Format[] = [QXT155];
