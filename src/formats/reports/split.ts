// Splits a bulletin into its reports. These forms are most of the traffic, so it works on lines, not on groups.

import { quoted } from "../../message/printable.js";
import type { Problems } from "../problems.js";
import type { ReportForm } from "./forms.js";

export interface StationReport {
  readonly station: string | null;
  /** What it shares with its neighbours, such as `AAXX 05001` or `TAF AMD`. */
  readonly preamble: string | null;
  readonly isNil: boolean;
  /** On one line, in upper case, without its =. */
  readonly text: string;
}

interface Passage {
  text: string;
  readonly line: number;
  isEnded: boolean;
}

/** The product identifier that US offices put after the heading, such as MTRNZY or TAFJFK. */
export const AWIPS_LINE = /^(?:(?:MTR|TAF|SYN|SSM|SHP)[A-Z\d]{1,3}|[A-Z]{3}[A-Z\d]{3}) *(?:\n\s*|$)/;

/** What is left of envelopes and headings when bulletins are joined. */
const FRAME_LINE = /^(?:NNNN$|ZCZC\b|\$\$$|[A-Z]{4}\d\d [A-Z]{4} \d{6}(?: [A-Z]{3})?$)/;
const ODD_BLANKS = /[^\S ]|[\0-\x1f]| {2}/;
const BLANKS = /[\s\0-\x1f]+/g;
const NIL_REPORT = /^(?:\S+ ){1,5}NIL$/;
/** Keywords, a station, perhaps its time, and NIL. Nothing more can belong to such a report. */
const WHOLE_NIL = /^(?:AAXX \S+ |[A-Z]{3,5} ){0,3}(?:\S+ (?:(?:\d{4,6}Z?|\d{4}\/\d{4}|AUTO) ){0,2})?NIL$/;
const MAX_NIL_LENGTH = 60;
/** Where another report may follow a NIL on its line. */
const AFTER_NIL = /(?<=\bNIL) (?=[A-Z\d]{4,10} )/;

export function splitReports(lines: readonly string[], form: ReportForm, problems: Problems): StationReport[] {
  const reports: StationReport[] = [];
  let preamble: string | null = null;
  let followsReport = false;
  for (const { text: passage, line, isEnded } of passagesOf(lines, form)) {
    const lead = form.preamble.exec(passage)?.[0];
    if (lead) preamble = lead.trimEnd();
    const text = lead ? passage.slice(lead.length) : passage;
    followsReport ||= text === "NIL";
    if (text === "" || text === "NIL") continue;

    const found = form.station(preamble).exec(text);
    const station = found?.[1] ?? found?.[2] ?? null;
    // Where a call sign is due, any single word could be one.
    const isTrailer =
      !isEnded && !lead && followsReport && (station === null || /^[A-Z]+$/.test(text)) && !form.data.test(text);
    if (isTrailer) {
      problems.warning(`${quoted(text, 30)} is no report, and is passed over`, { line });
      continue;
    }
    followsReport = true;
    const misplaced = station !== null && form.misplaced?.exec(text)?.[1];
    if (misplaced) problems.warning(`${misplaced} stands before the station ${station}`, { line });
    if (station === null) problems.error(`the report ${quoted(text, 30)} names no station`, { line });
    else if (!isEnded) problems.warning(`the report of ${station} has no = at its end`, { line });
    reports.push({ station, preamble, isNil: text.endsWith("NIL") && NIL_REPORT.test(text), text });
  }
  return reports;
}

/** Cuts the text after each = and each NIL report, and before each line that surely starts something new. */
function passagesOf(lines: readonly string[], form: ReportForm): Passage[] {
  const passages: Passage[] = [];
  let open: Passage | null = null;
  for (const [index, received] of lines.entries()) {
    const line = tidy(received);
    if (line === "" || (passages.length === 0 && AWIPS_LINE.test(line))) continue;
    const isFrame = FRAME_LINE.test(line);
    if (isFrame || (open && form.freshLine.test(line) && !form.prefix?.test(open.text))) open = null;
    if (isFrame) continue;

    for (const [position, piece] of line.split("=").entries()) {
      if (position > 0 && open) {
        open.isEnded = true;
        open = null;
      }
      const text = piece.trim();
      if (text === "") continue;
      for (const part of text.includes("NIL ") ? text.split(AFTER_NIL) : [text]) {
        if (open && !(isWholeNil(open.text) && !part.startsWith("RMK"))) open.text += ` ${part}`;
        else {
          open = { text: part, line: index + 1, isEnded: false };
          passages.push(open);
        }
      }
    }
  }
  return passages;
}

/** The length is looked at first, because a long passage would be copied whole to read its end. */
const isWholeNil = (text: string): boolean =>
  text.length <= MAX_NIL_LENGTH && text.endsWith("NIL") && WHOLE_NIL.test(text);

/** A teleprinter's ; ends a report only at the end of a line, as remarks may hold one. */
function tidy(received: string): string {
  const line = (ODD_BLANKS.test(received) ? received.replace(BLANKS, " ") : received).trim().toUpperCase();
  return line.endsWith(";") ? `${line.slice(0, -1)}=` : line;
}
