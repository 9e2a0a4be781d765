// Text that came as a plain file is the only content that the switch changes.

import { isUtf8 } from "node:buffer";
import { decodeGuessing } from "./encoding.js";
import { NL } from "./envelope.js";

const BLANKS = [...Buffer.from("\r\n \t\0\x03\x1a")];

/** CR CR LF line ends, and none after the last line. Other bytes stay, whatever their encoding. */
export function tidyText(text: Buffer): Buffer {
  const lineFed = withLineFeeds(text.toString("latin1", 0, endOfLastLine(text)));
  return Buffer.from(lineFed.replace(/[\r\n]/g, NL), "latin1");
}

/** Drops the CRs before each LF. Other CRs stay. */
export function withLineFeeds(text: string): string {
  // The look-behind keeps a long run of CRs from being tried at each of them.
  return text.replace(/(?<!\r)\r+\n/g, "\n");
}

function endOfLastLine(text: Buffer): number {
  const last = text.findLastIndex((octet) => !BLANKS.includes(octet));
  if (last < 0) return 0;
  const lineEnds = [text.indexOf("\r", last), text.indexOf("\n", last)];
  return Math.min(text.length, ...lineEnds.filter((at) => at >= 0));
}

/** "utf-16le" or "utf-16be" if the data has that byte-order mark, or starts with ASCII text in that form. */
export function wideEncodingOf(data: Buffer): "utf-16le" | "utf-16be" | null {
  const start = data.toString("latin1", 0, 16);
  if (start.startsWith("\xff\xfe") || /^(?:[\t-~]\0){8}/.test(start)) return "utf-16le";
  return start.startsWith("\xfe\xff") || /^(?:\0[\t-~]){8}/.test(start) ? "utf-16be" : null;
}

/** Undoes what an editor does on saving: UTF-16 becomes UTF-8, and a byte-order mark goes. */
export function withoutEditorEncoding(data: Buffer): Buffer {
  const wide = wideEncodingOf(data);
  if (!wide) return data.toString("latin1", 0, 3) === "\xef\xbb\xbf" ? data.subarray(3) : data;
  try {
    return Buffer.from(new TextDecoder(wide, { fatal: true }).decode(data));
  } catch {
    return data;
  }
}

/** For people to read: UTF-16, UTF-8, GB18030 or Windows-1252, whichever the bytes are likeliest to be in. */
export function decodeText(data: Buffer): string {
  const narrow = withoutEditorEncoding(data);
  // A byte-order mark leaves nothing to guess.
  return narrow !== data && isUtf8(narrow) ? narrow.toString() : decodeGuessing(narrow);
}
