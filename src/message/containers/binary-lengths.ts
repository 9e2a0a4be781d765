// Batches in which each message follows its length as a binary number, as AFD's "assemble" writes them.
//
// Any two or four octets are a length, so nothing marks such a file. It is known by its lengths leading from one
// message to the next. One layout holds for the whole file, and it does not mix with other containers.

import { findCodedMessage, isWhole } from "../coded-message.js";
import { finalEtx, readMessage } from "../envelope.js";
import { describeMissingHeading, readOpening, SOH } from "../opening.js";
import { type Pace, type PacedSteps, RECORD_COST_OCTETS } from "../pace.js";
import { readStartingLine } from "./delimited.js";
import {
  isBoundary,
  MAX_RECORD_OCTETS,
  type RecordReading,
  type ScanSource,
  search,
  skipFiller,
  sourceOf,
} from "./source.js";

export interface LengthLayout {
  readonly width: 2 | 4;
  /** The octets after each message: none, one of padding, or four that repeat the length. */
  readonly gap: 0 | 1 | 4;
  read(data: Buffer, at: number): number;
}

const MSS_MARK = 0xfa;
const LAYOUTS: readonly LengthLayout[] = [
  ...([0, 4] as const).flatMap((gap): LengthLayout[] => [
    { width: 4, gap, read: (data, at) => data.readUInt32BE(at) },
    { width: 4, gap, read: (data, at) => data.readUInt32LE(at) },
  ]),
  { width: 4, gap: 0, read: (data, at) => (data[at] === MSS_MARK ? data.readUIntBE(at + 1, 3) : Infinity) },
  // AFD writes these without padding, but reads them with it.
  ...([0, 1] as const).flatMap((gap): LengthLayout[] => [
    { width: 2, gap, read: (data, at) => data.readUInt16LE(at) },
    { width: 2, gap, read: (data, at) => data.readUInt16BE(at) },
  ]),
];

/** Nearly all traffic starts in one of these ways, and needs no closer look. */
const OTHER_START = /^(?:\x01[\r\n]+\d{3}|\d{8}|[A-Z]{4}\d\d |ZCZC|BUFR|GRIB)/;
const MESSAGE_START = /\x01[\r\n]|(?:\r\r\n)?[A-Z]{4}\d\d [A-Z]{4} \d{6}/g;
const NEXT_ENVELOPE = /\x03.{2,8}\x01\r{0,2}\n\d{3}/gs;
const ENVELOPE = /\x01\r{0,2}\n\d{3}/g;
const NOT_ZERO = /[^\0]/g;
const OPENING_OCTETS = 1024;
/** How many records are tried in choosing a layout. */
const TRIAL_RECORDS = 16;

/** The layouts under which a message starts after the first length. Only `findLayout` can tell if one is right. */
export function possibleLayouts(data: Buffer, pace: Pace): LengthLayout[] {
  if (OTHER_START.test(data.toString("latin1", 0, 8))) return [];
  const head = sourceOf(data.subarray(0, OPENING_OCTETS), false, pace);
  const starts = { 2: isMessageAt(head, 2), 4: isMessageAt(head, firstRecordAt(data, 4) + 4) };
  return LAYOUTS.filter(({ width }) => starts[width]);
}

/** DWD's layout opens with an empty record. */
const firstRecordAt = (data: Buffer, width: number): number =>
  width === 4 && data.length >= 4 && data.readUInt32BE(0) === 0 ? 4 : 0;

/**
 * The layout that explains the first records best; null if none does.
 * `isOtherContainer` says that the file can be read without one, as its first octets pass for blank lines or padding.
 */
export function* findLayout(data: Buffer, isOtherContainer: boolean, pace: Pace): PacedSteps<LengthLayout | null> {
  const layouts = possibleLayouts(data, pace);
  if (layouts.length === 0) return null;
  const source = sourceOf(data, true, pace);
  if (pace.spend(data.length / 8)) yield;
  let best: LengthLayout | null = null;
  let bestScore = -Infinity;
  for (const layout of layouts) {
    const first = firstRecordAt(data, layout.width);
    let [sound, faults] = [0, 0];
    for (let at = first, tries = 0; at < data.length && tries < TRIAL_RECORDS; tries++) {
      if (pace.spend(RECORD_COST_OCTETS)) yield;
      const reading = yield* readBinaryRecord(source, layout, at, true);
      if ("fault" in reading) faults++;
      else if (reading.message) sound++;
      at = "fault" in reading ? yield* likelyBinaryRecord(source, layout, at + 1, data.length) : reading.end;
    }
    const start = first + layout.width;
    const end = start + layout.read(data, first);
    const isFramed = data[start] === SOH;
    const isLoneProof = isOtherContainer
      ? isFramed && data[end - 1] === 0x03 && !(yield* isBoundary(source, end))
      : faults === 0 || isFramed;
    const isCutInFirst =
      !isOtherContainer && isFramed && end > data.length && end - start <= MAX_RECORD_OCTETS && finalEtx(data) < 0;
    const isProven = sound > 1 || (sound === 1 ? isLoneProof : isCutInFirst && readOpening(data, start) !== null);
    const score = sound - faults / (TRIAL_RECORDS + 1);
    if (isProven && score > bestScore) [best, bestScore] = [layout, score];
  }
  return best;
}

/** `isLost` says that `at` is only a guess, so that the record must be confirmed by an ETX or by the next one. */
export function* readBinaryRecord(
  source: ScanSource,
  layout: LengthLayout,
  at: number,
  isLost: boolean,
): PacedSteps<RecordReading> {
  const { data, chars } = source;
  const { width, gap } = layout;
  const start = at + width;
  if (!isMessageAt(source, start)) {
    const isPadding = start > data.length ? /^[\0\r\n]*$/.test(chars.slice(at)) : yield* isEnd(source, at);
    if (isPadding) return { end: data.length, message: null };
    if (start > data.length) return { fault: "a record is cut short in its length" };
    const zeros = ((yield* search(source, NOT_ZERO, at))?.index ?? data.length) - at;
    if (zeros >= width) return { end: at + zeros - (zeros % width), message: null };
  }
  const length = layout.read(data, at);
  if (length === Infinity) return { fault: "a record's length does not start with hexadecimal FA" };
  if (length > MAX_RECORD_OCTETS) return { fault: `a record claims ${length} octets, over the limit` };
  const end = start + length;
  if (end > data.length) return { fault: `a record of ${length} octets is cut short after ${data.length - start}` };

  const message = data.subarray(start, end);
  const opening = readOpening(message);
  const isFramed = message[0] === SOH;
  const next = Math.min(end + gap, data.length);
  const isClosed = isFramed
    ? finalEtx(message) >= 0
    : isMessageAt(source, next + width) ||
      ((opening !== null || !isLost) && source.isComplete && (yield* isEnd(source, next))) ||
      (!isLost && /(?:=|7777)[\r\n]*$/.test(chars.slice(Math.max(start, end - 10), end)));
  const isRepeated = gap !== 4 || end + gap > data.length || layout.read(data, end) === length;
  // A wrong length may lead to the end of a later message. Inside BUFR or GRIB, what looks like one is content.
  const coded = opening && findCodedMessage(message, opening.textStart);
  const from = start + (coded && isWhole(message, coded) ? coded.end : 0);
  const isSound =
    isClosed && isRepeated && !(yield* search(source, isFramed ? NEXT_ENVELOPE : ENVELOPE, from, end - 1));
  if (opening) {
    const bulletin = isSound ? readMessage(message) : null;
    return bulletin
      ? { end: next, message: bulletin }
      : { fault: `${opening.heading.line} does not end where its length says` };
  }
  const reason = describeMissingHeading(message);
  const isMessage = isSound && length > 0 && (!isLost || isMessageAt(source, start));
  return isMessage ? { end: next, message: { bytes: message, reason } } : { fault: reason };
}

/** Where a record may start again after damage; `last` if nowhere before it. */
export function* likelyBinaryRecord(
  source: ScanSource,
  { width }: LengthLayout,
  from: number,
  last: number,
): PacedSteps<number> {
  const found = yield* search(source, MESSAGE_START, from + width, Math.min(source.data.length, last + width));
  return found ? found.index - width : Math.max(from, last);
}

function isMessageAt(source: ScanSource, at: number): boolean {
  // A heading is read past NULs, but here they are part of a length.
  if (at >= source.data.length || source.data[at] === 0) return false;
  return readOpening(source.data, at) !== null || (source.data[at] === SOH && !!readStartingLine(source, at)?.isSure);
}

function* isEnd(source: ScanSource, at: number): PacedSteps<boolean> {
  return (yield* skipFiller(source, at)) >= source.data.length;
}
