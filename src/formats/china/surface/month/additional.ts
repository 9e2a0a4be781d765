// The additional part of an A file: cover, events, summary and remarks (QX/T 119 clause 3.6).
// It is prose for people, so what is amiss in it is only a warning.

import { quoted } from "../../../../message/printable.js";
import type { FieldValues } from "../../common/fields.js";
import type { NumberedLine } from "../../common/lines.js";
import { withoutEnd } from "../../common/segments.js";
import type { Rejects } from "../parts.js";
import { dateFrom } from "../values.js";
import { readRemark } from "./remarks.js";

export interface Note {
  readonly code: string;
  readonly subject: string | null;
  readonly text: string;
}

export interface Event extends Note {
  readonly firstDay: number | null;
  readonly lastDay: number | null;
}

export interface MonthAdditions {
  readonly cover: FieldValues | null;
  readonly events: readonly Event[];
  readonly summary: readonly Note[];
  readonly remarks: readonly FieldValues[];
}

const SEGMENTS = ["YF", "JY", "GK", "BZ"];
const NOTHING_TO_TELL = "8888";

const COVER = [
  "archiveNumber",
  "province",
  "stationName",
  "address",
  "surroundings",
  "stationHead",
  "enteredBy",
  "proofreadBy",
  "prereviewedBy",
  "reviewedBy",
  "sentBy",
  "sentDate",
];

/** Table 4. */
const EVENTS: Readonly<Record<string, string>> = {
  "01": "important weather",
  "02": "rivers, lakes and sea",
  "03": "roads",
  "04": "snow on mountains",
  "05": "hail",
  "06": "rare phenomena",
  "07": "weather modification",
  "08": "other",
};

/** Table 5. */
export const SUMMARIES: Readonly<Record<string, string>> = {
  "01": "main features",
  "02": "main weather processes",
  "03": "disastrous or critical weather",
  "04": "lasting adverse weather",
  "05": "overall assessment",
};

/** Each segment's lines, from its indicator on. */
export function segmentsNamed(
  names: readonly string[],
  lines: readonly NumberedLine[],
  rejects: Rejects,
): Map<string, NumberedLine[]> {
  const segments = new Map<string, NumberedLine[]>();
  let open: NumberedLine[] | undefined;
  for (const source of lines) {
    const name = withoutEnd(source.text).toUpperCase();
    if (names.includes(name) && !segments.has(name)) {
      open = [source];
      segments.set(name, open);
    } else if (open) open.push({ text: withoutEnd(source.text), line: source.line });
    else rejects.passOver(`${quoted(source.text)} belongs to no segment`, [source]);
  }
  return segments;
}

export const recordsOf = (segment: readonly NumberedLine[] = []): NumberedLine[] =>
  segment.slice(1).filter(({ text }) => text !== "" && text !== NOTHING_TO_TELL);

export function readAdditional(lines: readonly NumberedLine[], rejects: Rejects): MonthAdditions {
  const segments = segmentsNamed(SEGMENTS, lines, rejects);
  return {
    cover: readCover(segments.get("YF") ?? [], rejects),
    events: recordsOf(segments.get("JY")).flatMap((line) => readEvent(line, rejects)),
    summary: recordsOf(segments.get("GK")).flatMap((line) => readNote(line, SUMMARIES, rejects)),
    remarks: recordsOf(segments.get("BZ")).flatMap((line) => readRemark(line, rejects)),
  };
}

export function readCover([opening, ...records]: readonly NumberedLine[], rejects: Rejects): FieldValues | null {
  const last = records.at(-1);
  if (!opening || !last?.text) return null;
  const hasBlankRecords = records.length < COVER.length && last.line - opening.line === COVER.length;
  if (records.length !== COVER.length && !hasBlankRecords) {
    rejects.passOver(`the cover has ${records.length} records, not ${COVER.length}`, records);
    return null;
  }
  const texts = COVER.map((_, index) => {
    const record = hasBlankRecords ? records.find(({ line }) => line === opening.line + index + 1) : records[index];
    return record && !/^\/*$/.test(record.text) ? record.text : null;
  });
  const [, year, month, day] = /^(\d{4})(\d\d)(\d\d)$/.exec(last.text) ?? [];
  const sentDate = dateFrom(Number(year), Number(month), Number(day)) ?? null;
  if (!sentDate && texts.at(-1)) rejects.passOver(`${quoted(last.text)} cannot be the date of sending`, [last]);
  const cover = Object.fromEntries(COVER.map((name, index) => [name, texts[index]]));
  return { ...cover, surroundings: cover.surroundings?.split(/[;；]/) ?? null, sentDate };
}

export function readNote(source: NumberedLine, subjects: Readonly<Record<string, string>>, rejects: Rejects): Note[] {
  const [, code, text = ""] = /^(\d\d)\/(.*)$/.exec(source.text) ?? [];
  if (!code) {
    rejects.passOver(`${quoted(source.text)} does not start with a code`, [source]);
    return [];
  }
  if (!subjects[code]) rejects.problems.warning(`there is no subject ${code}`, { line: source.line });
  return [{ code, subject: subjects[code] ?? null, text }];
}

function readEvent(source: NumberedLine, rejects: Rejects): Event[] {
  return readNote(source, EVENTS, rejects).map((note) => {
    const [, first, last = first, text = note.text] = /^(?:(\d\d?)(?:[-—–](\d\d?))?)?\/(.*)$/.exec(note.text) ?? [];
    if (!first) rejects.problems.warning("the event has no day", { line: source.line });
    return { ...note, firstDay: first ? Number(first) : null, lastDay: last ? Number(last) : null, text };
  });
}
