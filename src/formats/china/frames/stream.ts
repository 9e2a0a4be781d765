// Cuts what a GB/T 33695 device sends into frames, replies and damage. A frame ends where its counts say: no line end
// need follow it, and the letters ED also occur inside it.

import { HEADER_FIELDS, shapeOf } from "./frame.js";

export interface Piece {
  /** A `frame` has the fields that it should; `readFrame` checks the rest. A `reply` is any other line of text. */
  readonly kind: "frame" | "reply" | "damaged";
  /** Without its line end. */
  readonly text: string;
  /** Where it starts in the text that was cut. */
  readonly at: number;
}

export interface CutStream {
  readonly pieces: Piece[];
  /** Not yet complete: put it before whatever comes next. Never longer than MAX_FRAME_LENGTH. */
  readonly rest: string;
}

/** Every element of annex A at once would take a quarter of this. */
export const MAX_FRAME_LENGTH = 32_768;

/** The start of a data frame or a gap frame. No run of codes and values looks like it. */
export const FRAME_START = /BG,(?:\d{3},[^,\r\n]{5},[-\d/]{6},[-\d/]{7},|[^,\r\n]{5},\d\d,\w{4},\d{3},\d{14},)/i;

const BOUNDARY = new RegExp(`[\\r\\n]|${FRAME_START.source}`, "gi");
/** A device may put the angle brackets of 7.3 c) around a frame too. */
const FILLER = /[\0- >]*(?:<(?=BG,))?/iy;

/** `text` has a character for each octet (Latin-1). `isEnd`: no more will come, so nothing is left over. */
export function cutStream(text: string, isEnd = false): CutStream {
  const pieces: Piece[] = [];
  let [at, boundary] = [0, 0];
  for (;;) {
    FILLER.lastIndex = at;
    at += FILLER.exec(text)?.[0].length ?? 0;
    if (at === text.length) return { pieces, rest: "" };
    if (boundary <= at) {
      BOUNDARY.lastIndex = at + 1;
      boundary = BOUNDARY.exec(text)?.index ?? text.length;
    }
    const isTooLong = boundary - at > MAX_FRAME_LENGTH;
    const stretch = text.slice(at, Math.min(boundary, at + MAX_FRAME_LENGTH));
    const frame = frameAtStartOf(stretch);
    if (frame === null && boundary === text.length && !isTooLong && !isEnd) return { pieces, rest: stretch };
    if (frame !== null) pieces.push({ kind: "frame", text: frame, at });
    else {
      const isCutShort = isTooLong || (/^B/i.test(text[boundary] ?? "") && !stretch.endsWith(">"));
      pieces.push({ kind: isCutShort || !mayBeReply(stretch) ? "damaged" : "reply", text: stretch.trimEnd(), at });
    }
    at += (frame ?? stretch).length;
  }
}

function frameAtStartOf(stretch: string): string | null {
  const shape = shapeOf(stretch.split(",", HEADER_FIELDS + 1));
  if (!shape) return null;
  let end = 0;
  for (let field = 0; field <= shape.checksumAt; field++) {
    end = stretch.indexOf(",", end) + 1;
    if (end === 0) return null;
  }
  return stretch.slice(end, end + 2).toUpperCase() === "ED" ? stretch.slice(0, end + 2) : null;
}

/** Neither the head of a frame, nor the tail of one, nor noise. */
const mayBeReply = (line: string): boolean => !/^BG,|(?:^|,)ED>?$|[\0-\x08\x0e-\x1f]/i.test(line.trimEnd());
