// Records that do not state their length: SOH to ETX, ZCZC to NNNN, and a bare heading with its text.
// BUFR and GRIB are stepped over by their own length. Other binary data can hold any marker by chance, so it ends
// only where a whole starting line follows.

import { isSurelyHeading, makeBulletin } from "../bulletin.js";
import { type CodedMessage, codedMessageAt, findCodedMessage, isWhole, nextCodedMessage } from "../coded-message.js";
import { framedBulletin } from "../envelope.js";
import { isAddressed } from "../heading.js";
import { kindOf, suggestedKind } from "../kind.js";
import { describeMissingHeading, type Opening, readOpening } from "../opening.js";
import { type PacedSteps, RECORD_COST_OCTETS } from "../pace.js";
import { tidyTextInSteps } from "../plain-text.js";
import { error, warning } from "../problem.js";
import {
  isBoundary,
  MAX_RECORD_OCTETS,
  matchAt,
  type RecordReading,
  type ScanSource,
  search,
  skipFiller,
} from "./source.js";

const ETX_OR_SOH = /\x03|\x01(?=[\r\n])/g;
const PLAIN_END = /(NNNN)(?=[\s\0\x03\x1a]|ZCZC|$)|(ZCZC)|\x01(?=[\r\n])/gi;
const BLANK_LINE = String.raw`[ \t]{0,80}(?:\r{0,8}\n[ \t\r]{0,88}\n|\r[ \t]{0,80}\r{1,80}[^\r\n])`;
/** The end of a report, with a blank line after it. */
const REPORT_END = new RegExp(String.raw`(=|\bNIL)(?=${BLANK_LINE})`, "gi");
const PLAIN_OR_REPORT_END = new RegExp(`${PLAIN_END.source}|${REPORT_END.source}`, "gi");
const ENDS_SHORT_TEXT = new RegExp(String.raw`^NNNN\s|${REPORT_END.source}\s*\S`, "im");
const LINE_START = /(?:[\r\n]|7777) {0,8}$/;
const NOT_CLOSING_SPACE = /[^\0\r\n ]/g;
const ALL_PRINTABLE = /^[\t\r\n -~]*$/;
const SAMPLE_OCTETS = 512;

/** SOH or ZCZC, with its sequence number if it has one. */
const STARTING_LINE =
  /\x01[\r\n ]{0,16}(?:(\d{3,5}) {0,8}[\r\n]{1,16})?|ZCZC\b {0,8}(?:(\d{1,5})|[ -~]{0,80}) {0,8}[\r\n]{1,16}/iy;
const PRINTABLE_LINE = /[\t -~]{1,200}[\r\n]/y;
const ANY_LINE = /[^\r\n\x01\x03]{0,200}(?:\r{0,8}\n|\r)?/y;

/** What opens a message, whether or not its heading can be read. */
interface Start {
  readonly starter: Opening["starter"];
  readonly textStart: number;
  readonly opening: Opening | null;
}

export interface StartingLine extends Start {
  /** Binary data does not hold the like by chance: a sequence number, and then a line of text or a coded message. */
  readonly isSure: boolean;
  readonly headingStart: number;
}

/** For a message with no readable heading. Null if neither SOH nor ZCZC stands at `at`. */
export function readStartingLine({ data, chars }: ScanSource, at: number): StartingLine | null {
  const line = matchAt(STARTING_LINE, chars, at);
  if (!line) return null;
  const headingStart = at + line[0].length;
  const isCoded = codedMessageAt(data, headingStart) !== null;
  const isSure =
    (line[1] ?? line[2]) !== undefined && (isCoded || matchAt(PRINTABLE_LINE, chars, headingStart) !== null);
  const textStart = headingStart + (isCoded ? 0 : (matchAt(ANY_LINE, chars, headingStart)?.[0].length ?? 0));
  return { starter: chars[at] === "\x01" ? "SOH" : "ZCZC", textStart, opening: null, isSure, headingStart };
}

/** Null if no record opens at `at`. `isLost` says that `at` is only a guess, made after damage. */
export function* readDelimitedRecord(
  source: ScanSource,
  at: number,
  isLost: boolean,
): PacedSteps<RecordReading | null> {
  const { data, isComplete } = source;
  const opening = readOpening(data, at);
  const line = opening ? null : readStartingLine(source, at);
  const start = opening ? { starter: opening.starter, textStart: opening.textStart, opening } : line;
  if (!start || (isLost && line?.isSure === false)) return null;

  const { coded, codedEnd, isCutInCoded } = yield* readCodedRun(source, start);
  // Spreading the two objects into one would double the cost of reading a bulletin.
  const record = { at, starter: start.starter, textStart: start.textStart, opening, coded, codedEnd, isCutInCoded };
  const reading = yield* (start.starter === "SOH" ? readEnvelope : readPlain)(source, record);
  if ("fault" in reading || (yield* skipFiller(source, reading.end)) < data.length) return reading;
  if (!isComplete) return { fault: `${opening?.heading.line ?? "a message"} is cut short, or too long to hold` };
  return record.isCutInCoded ? { ...reading, lacks: "7777" } : reading;
}

/** Where the next bulletin starts in a plain text that has no heading of its own; null if none does. */
export function* findNextBulletin(source: ScanSource): PacedSteps<number | null> {
  for (
    let mark = yield* search(source, REPORT_END, 0);
    mark;
    mark = yield* search(source, REPORT_END, mark.index + 1)
  ) {
    const end = mark.index + mark[0].length;
    if (yield* isHeadingNext(source, end)) return end;
  }
  return null;
}

interface CodedRun {
  /** The BUFR or GRIB message that the text starts with. */
  readonly coded: CodedMessage | null;
  /** The end of the unbroken run of whole BUFR or GRIB messages that the text starts with; null if there is none. */
  readonly codedEnd: number | null;
  /** The data ends inside a coded message. */
  readonly isCutInCoded: boolean;
}

interface OpenRecord extends Start, CodedRun {
  readonly at: number;
}

function* readCodedRun(source: ScanSource, { starter, opening, textStart }: Start): PacedSteps<CodedRun> {
  const { data, chars, pace } = source;
  const near = findCodedMessage(data, textStart);
  // After a very short text, the coded message that lies so near may be the next bulletin's.
  const mayEnd = starter !== "SOH" && !(opening && isAddressed(opening.heading));
  const coded = near && mayEnd && ENDS_SHORT_TEXT.test(chars.slice(textStart, near.start)) ? null : near;
  let codedEnd: number | null = null;
  let message: CodedMessage | null = coded;
  while (message && isWhole(data, message)) {
    codedEnd = message.end;
    message = nextCodedMessage(data, codedEnd);
    source.searchedOctets += 12;
    if (pace.spend(RECORD_COST_OCTETS / 16)) yield;
  }
  return { coded, codedEnd, isCutInCoded: ((message as CodedMessage | null)?.end ?? 0) > data.length };
}

/** True if a marker at `mark` cannot be a chance run of bytes, going by what the record holds before it. */
function isMarkerSafe({ data, chars }: ScanSource, record: OpenRecord, mark: number): boolean {
  const { opening, textStart, codedEnd } = record;
  if (record.isCutInCoded) return false;
  if (codedEnd !== null) return mark - codedEnd < SAMPLE_OCTETS && /^[\0\r\n ]*$/.test(chars.slice(codedEnd, mark));
  const sampleEnd = Math.min(mark, textStart + SAMPLE_OCTETS);
  if (kindOf(data.subarray(textStart, sampleEnd)) !== "text") return false;
  // A few bytes of binary data can pass for text, so the heading is asked too.
  if (!opening || suggestedKind(opening.heading.ttaaii) === "text")
    return /[\r\n=]/.test(chars[mark - 1] ?? "") || ALL_PRINTABLE.test(chars.slice(textStart, sampleEnd));
  return mark === sampleEnd && chars[mark - 1] === "\n" && ALL_PRINTABLE.test(chars.slice(textStart, mark));
}

/** True if a message with an unreadable heading follows the end marker that lies from `mark` to `end`. */
function* isUnreadableNext(source: ScanSource, record: OpenRecord, mark: number, end: number): PacedSteps<boolean> {
  const next = readStartingLine(source, yield* skipFiller(source, end));
  if (!next) return false;
  return (next.isSure && /[\r\n]/.test(source.chars[mark - 1] ?? "")) || isMarkerSafe(source, record, mark);
}

/** True if a message starts at `mark` though the record has had no end marker. */
function* isStartAt(source: ScanSource, record: OpenRecord, mark: number): PacedSteps<boolean> {
  if (source.pace.spend(RECORD_COST_OCTETS)) yield;
  if (readOpening(source.data, mark)) return true;
  return readStartingLine(source, mark)?.isSure === true && isMarkerSafe(source, record, mark);
}

function* isHeadingNext(source: ScanSource, from: number): PacedSteps<boolean> {
  if (source.pace.spend(RECORD_COST_OCTETS)) yield;
  const next = readOpening(source.data, yield* skipFiller(source, from));
  return next !== null && isSurelyHeading(next.heading);
}

function unreadable({ data }: ScanSource, { at }: OpenRecord, end: number, lacks?: "ETX" | "NNNN"): RecordReading {
  const bytes = data.subarray(at, end);
  return { end, lacks, message: { bytes, reason: describeMissingHeading(bytes) } };
}

function* readEnvelope(source: ScanSource, record: OpenRecord): PacedSteps<RecordReading> {
  const { data, chars } = source;
  const { opening, textStart, codedEnd } = record;
  const closedAt = (etx: number): RecordReading =>
    opening ? { end: etx + 1, message: framedBulletin(data, opening, etx) } : unreadable(source, record, etx + 1);

  // An ETX inside a text is followed by more text; failing a better one, the last at the start of a line will do.
  let likelyEtx = -1;
  let end = data.length;
  for (let at = codedEnd ?? textStart; ; ) {
    const mark = yield* search(source, ETX_OR_SOH, at);
    if (!mark) break;
    at = mark.index + 1;
    if (mark[0] === "\x03") {
      if ((yield* isBoundary(source, at)) || (yield* isUnreadableNext(source, record, mark.index, at)))
        return closedAt(mark.index);
      if (chars[mark.index - 1] === "\n") likelyEtx = mark.index;
    } else if (yield* isStartAt(source, record, mark.index)) {
      end = mark.index;
      break;
    }
  }
  if (likelyEtx >= 0 && !record.isCutInCoded) return closedAt(likelyEtx);
  if (!opening) return unreadable(source, record, end, "ETX");

  const unclosed = { ...opening, problems: [...opening.problems, warning("there is no ETX", "envelope")] };
  // Coded messages are whole by their own length, but at the end of the data more of them may have been cut off.
  if (codedEnd !== null && (yield* skipFiller(source, codedEnd)) >= end && (end < data.length || end > codedEnd + 3)) {
    return { end, message: makeBulletin(unclosed, data.subarray(textStart, codedEnd)) };
  }
  return { end, message: makeBulletin(unclosed, data.subarray(textStart, end)), lacks: "ETX" };
}

function* readPlain(source: ScanSource, record: OpenRecord): PacedSteps<RecordReading> {
  const { data, chars } = source;
  const { opening, starter, coded, codedEnd } = record;
  const textStart =
    coded && coded.start === (yield* skipFiller(source, record.textStart)) ? coded.start : record.textStart;
  if (codedEnd !== null) {
    const mark = (yield* search(source, NOT_CLOSING_SPACE, codedEnd))?.index ?? data.length;
    const closing = matchAt(/NNNN|\x03/iy, chars, mark)?.[0] ?? "";
    const end = mark + closing.length;
    const hasNnnn = closing.length > 1;
    const lacks = starter === "ZCZC" && !hasNnnn && end === data.length ? "NNNN" : undefined;
    if (hasNnnn || (yield* isBoundary(source, end)) || (yield* isUnreadableNext(source, record, mark, end))) {
      if (!opening) return unreadable(source, record, end, lacks);
      return { end, lacks, message: makeBulletin(opening, data.subarray(textStart, codedEnd)) };
    }
  }

  const { textEnd, end } = yield* findPlainEnd(source, record, codedEnd ?? textStart);
  const lacks = starter === "ZCZC" && textEnd === end ? "NNNN" : undefined;
  if (!opening) return unreadable(source, record, end, lacks);
  const raw = data.subarray(textStart, textEnd);
  const kind = kindOf(raw);
  const text = kind === "text" ? yield* tidyTextInSteps(raw, MAX_RECORD_OCTETS, source.pace) : raw;
  if (!text) return { fault: `${opening.heading.line} is too long to hold`, resumeAt: end, isTooLong: true };
  const problems = [...opening.problems];
  if (lacks) problems.push(warning("there is no NNNN", "envelope"));
  if (coded && coded.end !== null && codedEnd === null) {
    problems.push(error(`the ${coded.kind.toUpperCase()} message does not end with 7777 where its length says`));
  }
  return { end, lacks, message: makeBulletin({ ...opening, problems }, text, kind) };
}

function* findPlainEnd(
  source: ScanSource,
  record: OpenRecord,
  from: number,
): PacedSteps<{ textEnd: number; end: number }> {
  const { data, chars, pace } = source;
  const { opening, starter, textStart } = record;
  // With no ZCZC to say where a message starts, its heading must. An addressed message may quote whole bulletins.
  const endsAtHeading = starter === null && opening !== null && !isAddressed(opening.heading);
  for (let at = from; ; ) {
    const mark = yield* search(source, endsAtHeading ? PLAIN_OR_REPORT_END : PLAIN_END, at);
    if (!mark) return { textEnd: data.length, end: data.length };
    if (pace.spend(RECORD_COST_OCTETS / 8)) yield;
    at = mark.index + mark[0].length;
    const [, nnnn, zczc, reportEnd] = mark;
    if ((nnnn || zczc) && !LINE_START.test(chars.slice(Math.max(0, mark.index - 12), mark.index))) continue;
    if (reportEnd) {
      if ((yield* isHeadingNext(source, at)) && kindOf(data.subarray(textStart, at)) === "text")
        return { textEnd: at, end: at };
    } else if (nnnn) {
      const etx = yield* skipFiller(source, at);
      const end = chars[etx] === "\x03" ? etx + 1 : at;
      const found = { textEnd: mark.index, end };
      if ((yield* isBoundary(source, end)) || (yield* isUnreadableNext(source, record, mark.index, end))) return found;
      const next = yield* skipFiller(source, end);
      const isCutShort = /^ZC?Z?C?[ \d]*(?:[\r\n]+[^\r\n]*)?$/i.test(chars.substr(next, 80));
      if (isCutShort && !record.isCutInCoded) return found;
    } else if ((!zczc || starter === "ZCZC") && (yield* isStartAt(source, record, mark.index))) {
      return { textEnd: mark.index, end: mark.index };
    }
  }
}
