// Text that came as a plain file is the only content that the switch changes.

import { isUtf8 } from "node:buffer";
import { decodeGuessing } from "./encoding.js";
import { endWithoutBlanks, standardiseLineEnds } from "./line-ends.js";
import { atOnce, joined, Pace, type PacedSteps, SLICE_OCTETS } from "./pace.js";

const BLANKS = new Uint8Array(256);
for (const byte of Buffer.from("\r\n \t\0\x03\x1a")) BLANKS[byte] = 1;
const isBlank = (byte: number): boolean => BLANKS[byte] === 1;

/** CR CR LF line ends, and none after the last line. Other bytes stay, whatever their encoding. */
export function tidyText(text: Buffer): Buffer {
  return atOnce(tidyTextInSteps(text, Infinity, new Pace())) as Buffer;
}

/** `tidyText` for a text of any size. Null if the result would be longer than `maxOctets`. */
export function* tidyTextInSteps(text: Buffer, maxOctets: number, pace: Pace): PacedSteps<Buffer | null> {
  const last = yield* endWithoutBlanks(text, isBlank, pace);
  const lineEnds = [text.indexOf(0x0d, last), text.indexOf(0x0a, last)].filter((at) => at >= 0);
  const lines = text.subarray(0, last === 0 ? 0 : Math.min(text.length, ...lineEnds));
  const pieces: Buffer[] = [];
  let octets = 0;
  const steps = standardiseLineEnds(lines, pace, (piece) => {
    octets += piece.length;
    pieces.push(Buffer.from(piece));
  });
  while (octets <= maxOctets && !steps.next().done) yield;
  return octets > maxOctets ? null : yield* joined(pieces, pace);
}

/** Drops the CRs before each LF. Other CRs stay. */
export function withLineFeeds(text: string): string {
  // The look-behind keeps a long run of CRs from being tried at each of them.
  return text.replace(/(?<!\r)\r+\n/g, "\n");
}

/** "utf-16le" or "utf-16be" if the data has that byte-order mark, or starts with ASCII text in that form. */
export function wideEncodingOf(data: Buffer): "utf-16le" | "utf-16be" | null {
  const start = data.toString("latin1", 0, 16);
  if (start.startsWith("\xff\xfe") || /^(?:[\t-~]\0){8}/.test(start)) return "utf-16le";
  return start.startsWith("\xfe\xff") || /^(?:\0[\t-~]){8}/.test(start) ? "utf-16be" : null;
}

/** Undoes what an editor does on saving: UTF-16 becomes UTF-8, and a byte-order mark goes. */
export function withoutEditorEncoding(data: Buffer): Buffer {
  return atOnce(withoutEditorEncodingInSteps(data, new Pace()));
}

export function* withoutEditorEncodingInSteps(data: Buffer, pace: Pace): PacedSteps<Buffer> {
  const wide = wideEncodingOf(data);
  if (!wide) return data.toString("latin1", 0, 3) === "\xef\xbb\xbf" ? data.subarray(3) : data;
  const decoder = new TextDecoder(wide, { fatal: true });
  const pieces: Buffer[] = [];
  for (let at = 0; at < data.length; at += SLICE_OCTETS) {
    const stream = at + SLICE_OCTETS < data.length;
    try {
      pieces.push(Buffer.from(decoder.decode(data.subarray(at, at + SLICE_OCTETS), { stream })));
    } catch {
      return data;
    }
    if (pace.spend(SLICE_OCTETS)) yield;
  }
  return yield* joined(pieces, pace);
}

/** For people to read: UTF-16, UTF-8, GB18030 or Windows-1252, whichever the bytes are likeliest to be in. */
export function decodeText(data: Buffer): string {
  const narrow = withoutEditorEncoding(data);
  // A byte-order mark leaves nothing to guess.
  return narrow !== data && isUtf8(narrow) ? narrow.toString() : decodeGuessing(narrow);
}
