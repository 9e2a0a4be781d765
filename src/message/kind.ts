// What a bulletin's text is made of, judged by its bytes alone: a BUFR heading may stand over the text NIL.

import { findCodedMessage } from "./coded-message.js";

export const KINDS = ["text", "bufr", "grib", "binary", "file"] as const;

/** `file` is anything relayed whole under its name; the others are bulletins. */
export type ItemKind = (typeof KINDS)[number];
export type BulletinKind = Exclude<ItemKind, "file">;

const SAMPLE_BYTES = 512;
const PICTURE = /^(?:\x89PNG|GIF8[79]a|\xff\xd8\xff|II\*\0|MM\0\*|%PDF-)/;
const OTHER_BINARY = /^(?:DFAX|\x1f[\x8b\x9d]|PK\x03\x04|BZh[1-9]1AY|\x89HDF|CDF[\x01\x02])/;
const SIGNATURE_STARTS = new Set(Buffer.from("\x89G\xffIM%D\x1fPBC", "latin1"));

// Teleprinter text has line ends, tabs, form feeds, bells, shifts, escapes and record separators.
const FOREIGN_TO_TEXT = new Uint8Array(256).fill(1, 0, 32).fill(1, 255);
for (const byte of [7, 9, 10, 11, 12, 13, 14, 15, 26, 27, 30]) FOREIGN_TO_TEXT[byte] = 0;

export function kindOf(text: Buffer): BulletinKind {
  return findCodedMessage(text, 0)?.kind ?? (looksBinary(text) ? "binary" : "text");
}

/** What a bulletin under these designators usually is, for when its content is not at hand. */
export function suggestedKind(ttaaii: string): BulletinKind {
  if (/^[IJ]/.test(ttaaii)) return "bufr";
  if (/^[HOY]/.test(ttaaii)) return "grib";
  return /^[EPQ]/.test(ttaaii) ? "binary" : "text";
}

/** A picture in a common file format, as opposed to a coded facsimile. */
export function isPictureFile(text: Buffer): boolean {
  return PICTURE.test(text.toString("latin1", 0, 8));
}

function looksBinary(text: Buffer): boolean {
  if (SIGNATURE_STARTS.has(text[0] ?? 0)) {
    if (isPictureFile(text) || OTHER_BINARY.test(text.toString("latin1", 0, 8))) return true;
  }
  let length = Math.min(text.length, SAMPLE_BYTES);
  // Some senders pad text with NULs.
  if (length === text.length) while (length > 0 && text[length - 1] === 0) length--;
  let foreign = 0;
  for (let at = 0; at < length; at++) foreign += FOREIGN_TO_TEXT[text[at] as number] as number;
  // Real text has a stray control character now and then; random bytes have one in twelve.
  return foreign > 3 && foreign * 32 > length;
}
