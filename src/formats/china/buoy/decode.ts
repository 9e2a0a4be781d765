// Decodes a month of a buoy's or platform's hours or minutes (QX/T 128).

import { quoted } from "../../../message/printable.js";
import type { Content } from "../../format.js";
import type { Problems } from "../../problems.js";
import { isoOf } from "../../units.js";
import type { Month } from "../common/beijing-time.js";
import { type FieldValues, type GroupField, readField, readFixed } from "../common/fields.js";
import { type NumberedLine, numberedLines } from "../common/lines.js";
import { timedRecords } from "./hours.js";
import { type BuoyFileName, kindOf, readName } from "./identity.js";
import {
  type BuoyFileKind,
  HOUR_MS,
  HOURLY_HEADER,
  HOURLY_RECORD,
  MINUTE_GROUPS,
  MINUTE_HEADER,
  OUTSIDE_HOUR,
  RECORD_LENGTHS,
} from "./layouts.js";

export interface BuoyFile {
  readonly kind: BuoyFileKind;
  /** These three are the header's, or else the name's. */
  readonly station: string | null;
  readonly year: number | null;
  readonly month: number | null;
  readonly header: FieldValues;
  /** One for each hour or minute. */
  readonly records: readonly FieldValues[];
  readonly unreadLines: readonly NumberedLine[];
}

/** The largest month, of wind in UTF-16, has little more than half of this. */
const MAX_OCTETS = 2 ** 20;

export function decodeBuoy({ bytes, name }: Content, problems: Problems): BuoyFile {
  const isTooLarge = bytes.length > MAX_OCTETS;
  if (isTooLarge) problems.error(`it has more than ${MAX_OCTETS} octets, so only its header is read`);
  const lines = numberedLines(isTooLarge ? bytes.subarray(0, 2048) : bytes).filter(({ text }) => text.trim());
  const [first = { text: "", line: 1 }] = lines;
  const start = lines.slice(0, 2).map(({ text }) => text.toUpperCase());
  const kind = kindOf(name, start.join("\n").trimStart()) ?? "O";
  const named = readName(name);
  const isHeaderLost = /^\d{4}[-\d /*%,]+$/.test(first.text) && !/^.{5} \d{4} {3}/.test(first.text);
  if (isHeaderLost) problems.error("the header is lacking", { line: first.line });
  const header = isHeaderLost ? {} : readHeader(first, kind, problems);
  const identity = identify(header, named, first.line, problems);
  const { year, month } = identity;
  const body = isTooLarge ? [] : lines.slice(isHeaderLost ? 0 : 1);
  if (year === null || month === null) return { kind, ...identity, header, records: [], unreadLines: body };
  return { kind, ...identity, header, ...readRecords(body, kind, { year, month }, problems) };
}

function readHeader({ text: padded, line }: NumberedLine, kind: BuoyFileKind, problems: Problems): FieldValues {
  const layout = kind === "O" ? HOURLY_HEADER : MINUTE_HEADER;
  const [text, length] = [padded.trim(), widthOf(layout)];
  const header = readFixed(layout, text.slice(0, length), null, { line }, problems);
  let filler = text.slice(length);
  if (kind === "O") {
    const version = /V\d\.\d\d$/i.exec(filler)?.[0].toUpperCase() ?? null;
    if (!version?.startsWith("V1")) problems.warning(`the version is ${version ?? "lacking"}, not V1`, { line });
    header.version = version;
    filler = filler.slice(0, filler.length - (version?.length ?? 0));
  }
  if (/[^-— ]/.test(filler)) {
    header.unread = { ...header.unread, reserved: filler };
    problems.warning(`the reserved field holds ${quoted(filler)}`, { line, column: length + 1 });
  } else if (text.length >= length && text.length !== RECORD_LENGTHS[kind]) {
    problems.warning(`the header has ${text.length} characters, not ${RECORD_LENGTHS[kind]}`, { line });
  }
  return header;
}

type Identity = Pick<BuoyFile, "station" | "year" | "month">;

function identify(header: FieldValues, named: BuoyFileName | null, line: number, problems: Problems): Identity {
  const fields = (["station", "year", "month"] as const).map((field) => {
    const value = header[field] ?? named?.[field] ?? null;
    if (value === null) problems.error(`the ${field} is not given`, { line });
    else if (named && value !== named[field]) {
      problems.warning(`the ${field} is ${value} in the header but ${named[field]} in the name`, { line });
    }
    return [field, value];
  });
  return Object.fromEntries(fields) as Identity;
}

function readRecords(
  lines: readonly NumberedLine[],
  kind: BuoyFileKind,
  month: Month,
  problems: Problems,
): Pick<BuoyFile, "records" | "unreadLines"> {
  const records: FieldValues[] = [];
  const unreadLines: NumberedLine[] = [];
  const length = RECORD_LENGTHS[kind];
  for (const { text: padded, line, endMs } of timedRecords(lines, kind, month, problems)) {
    const text = padded.slice(0, length) + padded.slice(length).trimEnd();
    if (text.length !== length) problems.error(`the record has ${text.length} characters, not ${length}`, { line });
    // Nothing separates the fields, so after a lost or added character all would be misread, and we cannot tell where.
    if (text.length !== length || endMs === null) unreadLines.push({ text, line });
    else if (kind === "O") records.push(readHour({ text, line }, endMs, problems));
    else records.push(...readMinutes({ text, line }, MINUTE_GROUPS[kind], endMs, problems));
  }
  return { records, unreadLines };
}

function readHour({ text, line }: NumberedLine, endMs: number, problems: Problems): FieldValues {
  const values = readFixed(HOURLY_RECORD, text, endMs, { line }, problems);
  for (const [name, flag] of Object.entries(values.flags ?? {}))
    if (flag === OUTSIDE_HOUR) problems.warning(`${name} is not within the record's hour`, { line });
  return { time: isoOf(endMs), ...values };
}

function* readMinutes(
  { text, line }: NumberedLine,
  group: readonly GroupField[],
  endMs: number,
  problems: Problems,
): Generator<FieldValues> {
  let at = 4;
  for (let minute = 1; minute <= 60; minute++) {
    const record: FieldValues = { time: isoOf(endMs - HOUR_MS + minute * 60_000) };
    for (const field of group) {
      const end = at + (field[1] ?? 0);
      readField(record, field, text.slice(at, end), null, { line, column: at + 1 }, problems);
      at = end;
    }
    yield record;
  }
}

const widthOf = (layout: readonly GroupField[]): number => layout.reduce((sum, [, width]) => sum + (width ?? 0), 0);
