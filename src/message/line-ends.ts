// Rewrites line ends as CR CR LF, a slice at a time. CRs before an LF belong to that line end; others are line ends themselves.

import { type Pace, type PacedSteps, SLICE_OCTETS } from "./pace.js";

const CR = 0x0d;
const LF = 0x0a;
const scratch = Buffer.allocUnsafe(3 * SLICE_OCTETS);

/** Gives the rewritten text to `take` in pieces. A piece is overwritten as soon as `take` returns. */
export function* standardiseLineEnds(text: Buffer, pace: Pace, take: (piece: Buffer) => void): PacedSteps<void> {
  for (let start = 0; start < text.length; ) {
    let end = Math.min(text.length, start + SLICE_OCTETS);
    // What the CRs at the end of a slice mean depends on the byte after their run, however long that is.
    let runEnd = end;
    if (text[end - 1] === CR) {
      while (text[runEnd] === CR) if (++runEnd % SLICE_OCTETS === 0 && pace.spend(SLICE_OCTETS)) yield;
    }
    const isLineFed = text[runEnd] === LF;
    do {
      take(scratch.subarray(0, rewrite(text, start, end, isLineFed)));
      if (pace.spend(end - start)) yield;
      [start, end] = [end, Math.min(runEnd, end + SLICE_OCTETS)];
    } while (!isLineFed && start < runEnd);
    start = runEnd;
  }
}

/** Returns the length that it has put in the scratch buffer. `isLineFed` says whether an LF ends any last run of CRs. */
function rewrite(text: Buffer, start: number, end: number, isLineFed: boolean): number {
  let length = 0;
  let returns = 0;
  for (let index = start; index <= end; index++) {
    const byte = index < end ? (text[index] as number) : -1;
    if (byte === CR) {
      returns++;
      continue;
    }
    for (let ends = byte === LF ? 1 : byte < 0 && isLineFed ? 0 : returns; ends > 0; ends--) {
      scratch[length++] = CR;
      scratch[length++] = CR;
      scratch[length++] = LF;
    }
    returns = 0;
    if (byte !== LF && byte >= 0) scratch[length++] = byte;
  }
  return length;
}

/** Where the text ends without the bytes at its end that `isBlank` picks. */
export function* endWithoutBlanks(text: Buffer, isBlank: (byte: number) => boolean, pace: Pace): PacedSteps<number> {
  let end = text.length;
  while (end > 0 && isBlank(text[end - 1] as number)) if (--end % SLICE_OCTETS === 0 && pace.spend(SLICE_OCTETS)) yield;
  return end;
}
