// Reads what stands before a bulletin's text: SOH or ZCZC, the sequence number, and the heading line.

import { type Heading, MAX_HEADING_LENGTH, readHeading } from "./heading.js";
import { quoted } from "./printable.js";
import { type Problem, warning } from "./problem.js";

export interface Opening {
  readonly starter: "SOH" | "ZCZC" | null;
  readonly number: string | null;
  readonly heading: Heading;
  readonly problems: readonly Problem[];
  readonly textStart: number;
}

export const SOH = 0x01;
export const ETX = 0x03;

const STANDARD = /^\x01\r\r\n(\d{3}|\d{5})\r\r\n([^\r\n]+)\r\r\n/;
const STANDARD_OCTETS = 40;
const MAX_OPENING_OCTETS = 300 + MAX_HEADING_LENGTH;
const LINE = /([^\r\n\x03]*)(\r*\n|\r|(?=\x03)|$)/y;
/** A full-width or non-breaking space, in UTF-8 or GBK, as a word processor leaves it. */
const WIDE_SPACE = /\xe3\x80\x80|\xa1\xa1|\xc2\xa0/g;

/** Null if no heading follows at `from`, after at most a starting line and blank lines. */
export function readOpening(data: Buffer, from = 0): Opening | null {
  const standard = STANDARD.exec(data.toString("latin1", from, from + STANDARD_OCTETS));
  const reading = standard && readHeading(standard[2] as string);
  if (!standard || !reading) return readOddOpening(data.toString("latin1", from, from + MAX_OPENING_OCTETS), from);
  const { heading, problems } = reading;
  return { starter: "SOH", number: standard[1] as string, heading, problems, textStart: from + standard[0].length };
}

/** The sequence number of a message whose heading may be unreadable. */
export function readNumber(data: Buffer): string | null {
  return /^\x01[\r\n]+(\d{3}|\d{5}) ?[\r\n]/.exec(data.toString("latin1", 0, 16))?.[1] ?? null;
}

/** Says why `readOpening` found nothing. */
export function describeMissingHeading(data: Buffer): string {
  const lines = data.toString("latin1", 0, MAX_OPENING_OCTETS).split(/[\x01\x03\r\n]+/);
  const line = lines.find((candidate) => !/^(?:\d{0,5}|ZCZC\b.*|NNNN)$/i.test(candidate.trim()));
  return line === undefined ? "there is no heading" : `${quoted(line)} is no heading (TTAAii CCCC YYGGgg)`;
}

function readOddOpening(chars: string, offset: number): Opening | null {
  let starter: Opening["starter"] = chars.charCodeAt(0) === SOH ? "SOH" : null;
  let startingLine: string | null = null;
  for (let at = starter ? 1 : 0; at < chars.length; ) {
    LINE.lastIndex = at;
    const [whole, raw = "", lineEnd = ""] = LINE.exec(chars) ?? [""];
    if (whole === "") return null;
    const lineStart = at;
    at += whole.length;
    const line = raw.replace(WIDE_SPACE, " ");
    if (line.trim() === "") continue;

    const reading = readHeading(line);
    if (reading) {
      const number = /^\d{1,5}$/.test(startingLine ?? "") ? startingLine : null;
      const envelope = starter === "SOH" ? envelopeProblems(chars.slice(0, lineStart), lineEnd, startingLine) : [];
      const problems = [...envelope, ...reading.problems];
      return { starter, number, heading: reading.heading, problems, textStart: offset + at };
    }
    const teleprinter: RegExpExecArray | false | null =
      starter === null && startingLine === null && /^ *ZCZC\b *(\S*)/i.exec(line);
    if (teleprinter) {
      starter = "ZCZC";
      startingLine = teleprinter[1] || null;
    } else if (startingLine === null && (starter === "SOH" ? /^[!-~]{1,8}$/ : /^\d{3,5}$/).test(line.trim())) {
      // Two centres may agree on fixed characters in place of a number.
      startingLine = line.trim();
    } else return null;
  }
  return null;
}

function envelopeProblems(beforeHeading: string, headingEnd: string, startingLine: string | null): Problem[] {
  const lineEnds = `${beforeHeading}${headingEnd}`.match(/\r*\n|\r+/g) ?? [];
  const departures = [
    startingLine === null && "there is no sequence number",
    startingLine !== null && !/^(?:\d{3}|\d{5})$/.test(startingLine) && `${quoted(startingLine)} is no sequence number`,
    beforeHeading.includes(" ") && "the starting line has a space",
    lineEnds.some((lineEnd) => lineEnd !== "\r\r\n") && "lines do not end with CR CR LF",
    /\n\s*\n/.test(beforeHeading) && "a blank line stands before the heading",
  ];
  return departures.filter((text) => text !== false).map((text) => warning(text, "envelope"));
}
