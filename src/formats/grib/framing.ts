// Finds the messages in a content, by their indicator sections and lengths.

import { largeGribLength } from "../../message/coded-message.js";
import type { Problems } from "../problems.js";

export interface GribFrame {
  readonly edition: 1 | 2;
  readonly start: number;
  readonly statedLength: number | null;
  /** Where its end section starts; if it has none, where the next message or the content's end is. */
  readonly bodyEnd: number;
  readonly isWhole: boolean;
  /** Edition 1 only: its lengths follow ECMWF's convention for messages past 8 MiB. */
  readonly isLarge: boolean;
}

export const INDICATOR_OCTETS = { 1: 8, 2: 16 } as const;

/** Room for an envelope, a heading or two and the NWS's flag field separators. */
const MAX_LEAD_OCTETS = 256;

/** Text, padding, and the envelope's own control characters. */
const isFiller = (octet: number): boolean => octet < 0x7f && (octet >= 0x20 || octet <= 0x0d);

export function startsWithMessage(bytes: Buffer): boolean {
  const start = nextStart(bytes.subarray(0, MAX_LEAD_OCTETS + INDICATOR_OCTETS[1]), 0);
  return start !== null && bytes.subarray(0, start).every((octet) => octet !== 0 && isFiller(octet));
}

export function* framesIn(bytes: Buffer, problems: Problems): Generator<GribFrame> {
  for (let at = 0; ; ) {
    const start = nextStart(bytes, at);
    checkGap(bytes.subarray(at, start ?? bytes.length), at, problems);
    if (start === null) return;
    const frame = frameAt(bytes, start);
    if (!frame.isWhole) problems.error(describeBreak(frame), { octet: start + 1 });
    yield frame;
    at = frame.bodyEnd + (frame.isWhole ? 4 : 0);
  }
}

function nextStart(bytes: Buffer, from: number): number | null {
  for (let at = bytes.indexOf("GRIB", from); at >= 0; at = bytes.indexOf("GRIB", at + 4)) {
    if (bytes[at + 7] === 1 || bytes[at + 7] === 2) return at;
  }
  return null;
}

function frameAt(bytes: Buffer, start: number): GribFrame {
  const edition = bytes[start + 7] === 1 ? 1 : 2;
  const message = bytes.subarray(start);
  const largeLength = edition === 1 ? largeGribLength(message) : null;
  const statedLength = largeLength ?? plainLengthOf(message, edition);
  const length = statedLength ?? 0;
  const fits = length >= INDICATOR_OCTETS[edition] + 4 && length <= message.length;
  const isWhole = fits && message.toString("latin1", length - 4, length) === "7777";
  const bodyEnd = isWhole ? start + length - 4 : (nextStart(bytes, start + 8) ?? bytes.length);
  return { edition, start, statedLength, bodyEnd, isWhole, isLarge: largeLength !== null };
}

function plainLengthOf(message: Buffer, edition: 1 | 2): number | null {
  if (edition === 1) return message.readUIntBE(4, 3);
  return message.length < INDICATOR_OCTETS[2] ? null : Number(message.readBigUInt64BE(8));
}

function describeBreak({ start, statedLength, bodyEnd }: GribFrame): string {
  const present = bodyEnd - start;
  if (statedLength === null) return "the message is cut short in section 0";
  if (present < statedLength) return `the message is cut short: ${present} of its ${statedLength} octets are here`;
  return `the message does not end with 7777 after the ${statedLength} octets that it states`;
}

function checkGap(gap: Buffer, offset: number, problems: Problems): void {
  const place = { octet: offset + 1 };
  const isText = gap.every(isFiller);
  if (isText ? gap.subarray(-7).includes("GRIB") : gap.includes("7777") || gap.includes("GRIB")) {
    problems.error(`${gap.length} octets are the remains of a message that cannot be read`, place);
  } else if (!isText) problems.warning(`${gap.length} octets belong to no message`, place);
}
