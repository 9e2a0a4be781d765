// Decodes an hour of aircraft reports (QX/T 155).

import type { Content } from "../../format.js";
import type { Problems } from "../../problems.js";
import { linesOf } from "../../text/groups.js";
import { isoOf } from "../../units.js";
import { stampMs } from "../common/beijing-time.js";
import { type FieldValues, groupsIn, readGroups } from "../common/fields.js";
import type { NumberedLine } from "../common/lines.js";
import { RANGES, REPORT, WIDTHS } from "./layout.js";

export interface AircraftFile {
  /** Global, or aircraft registered in mainland China. Only the name tells. */
  readonly kind: "GLB" | "CHN" | null;
  /** The start of the hour: the name's, or else that of the first report with a time. */
  readonly hour: string | null;
  readonly reports: readonly FieldValues[];
  readonly unreadLines: readonly NumberedLine[];
}

const OWN_NAME = /^UPAR_ARD_(GLB|CHN)_FTM-(\d{10})\.TXT$/;
const GIVEN_NAME = /^Z_UPAR_[IC]_\w{4,5}_\d{14}_O_QXT155(?:-(GLB|CHN))?(?:-H(\d{10}))?[-_.]/;
const MAX_OCTETS = 2 ** 24;
const MAX_LINES = 200_000;
const LINE_LENGTH = 95;
/** Where groups are among the 21, from 0. */
const [NAVIGATION, TRANSMISSION, TIME] = [2, 3, 5];

export function readName(name: string | null): Pick<AircraftFile, "kind" | "hour"> | null {
  const upper = name?.toUpperCase() ?? "";
  const match = OWN_NAME.exec(upper) ?? GIVEN_NAME.exec(upper);
  if (!match) return null;
  const hourMs = stampMs(match[2] ?? "", 0);
  return { kind: (match[1] ?? null) as AircraftFile["kind"], hour: hourMs === null ? null : isoOf(hourMs) };
}

export function decodeAircraft({ bytes, name }: Content, problems: Problems): AircraftFile {
  let { kind, hour } = readName(name) ?? { kind: null, hour: null };
  const reports: FieldValues[] = [];
  const unreadLines: NumberedLine[] = [];
  const lines = bytes.length > MAX_OCTETS ? null : linesOf(bytes);
  if (!lines || lines.length > MAX_LINES) {
    problems.error(`it has more than ${MAX_OCTETS} octets or ${MAX_LINES} lines, and is not read`);
    return { kind, hour, reports, unreadLines };
  }
  const grouped = lines.map(groupsOf);
  if (hasSystemsSwapped(grouped)) {
    problems.warning("the transmission system is read before the navigation system, as only that order fits");
    for (const groups of grouped) groups.splice(NAVIGATION, 0, ...groups.splice(TRANSMISSION, 1));
  }
  for (const [index, groups] of grouped.entries()) {
    const line = index + 1;
    if (groups.length === REPORT.length) {
      const report = readReport(groups, line, problems);
      const itsHour = typeof report.time === "string" ? `${report.time.slice(0, 13)}:00:00Z` : null;
      hour ??= itsHour;
      if (itsHour && itsHour !== hour)
        problems.warning(`it is not of the hour from ${hour}`, { line, group: TIME + 1 });
      reports.push(report);
    } else if (groups.length > 0) {
      problems.error(`it has ${groups.length} groups, not ${REPORT.length}`, { line });
      unreadLines.push({ text: lines[index] ?? "", line });
    }
  }
  return { kind, hour, reports, unreadLines };
}

/** By its blanks; or by its columns, if they are in place and a group is blank or has a blank in it. */
function groupsOf(text: string): string[] {
  const line = text.replaceAll("\x1a", "").trimEnd();
  const groups = groupsIn(line);
  if (groups.length === REPORT.length || line.length !== LINE_LENGTH) return groups;
  let at = 0;
  const columns = WIDTHS.map((width) => {
    at += width + 1;
    return line.slice(at - width - 1, at).padEnd(width + 1);
  });
  return columns.every((column) => column.endsWith(" ")) ? columns.map((column) => column.trim() || "/") : groups;
}

/** Table 1 gives the columns of the two in one order, and all else the other. Only transmission has codes 2 to 5. */
function hasSystemsSwapped(grouped: readonly (readonly string[])[]): boolean {
  const reports = grouped.filter((groups) => groups.length === REPORT.length);
  const count = (at: number): number => reports.filter((groups) => /^0?[2-5]$/.test(groups[at] ?? "")).length;
  // A garbled figure or two must not turn a whole file round.
  return count(TRANSMISSION) === 0 && count(NAVIGATION) > reports.length / 4;
}

function readReport(groups: readonly string[], line: number, problems: Problems): FieldValues {
  const report = readGroups(REPORT, groups, null, line, problems);
  if (report.flags?.time) report.unread = { ...report.unread, time: groups[TIME] ?? "" };
  for (const [name, least, most, quality] of RANGES) {
    const value = report[name];
    if (typeof value !== "number" || (value >= least && value <= most)) continue;
    report.flags = { ...report.flags, [name]: "outOfRange" };
    // An archive rightly keeps the values that its quality control has marked.
    if (report[quality] === "wrong" || report[quality] === "suspect") continue;
    problems.error(`${name} cannot be ${value}`, { line, group: REPORT.findIndex(([field]) => field === name) + 1 });
  }
  return report;
}
