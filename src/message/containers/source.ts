// The part of a container that is in memory, and what every kind of record reader needs to know about it.

import type { Bulletin, Unreadable } from "../bulletin.js";
import { readOpening, SOH } from "../opening.js";
import { type Pace, type PacedSteps, RECORD_COST_OCTETS, SLICE_OCTETS } from "../pace.js";

export interface ScanSource {
  readonly data: Buffer;
  /** The same bytes as Latin-1, for searching. */
  readonly chars: string;
  /** False if more of the container follows. */
  readonly isComplete: boolean;
  readonly pace: Pace;
  /** How many octets have been searched, counting each time that they were. */
  searchedOctets: number;
}

export function sourceOf(data: Buffer, isComplete: boolean, pace: Pace): ScanSource {
  return { data, chars: data.toString("latin1"), isComplete, pace, searchedOctets: 0 };
}

export type ScannedMessage = Bulletin | Unreadable;

export type RecordReading =
  | {
      readonly end: number;
      /** Null for a record that holds none, such as a batch's closing record. */
      readonly message: ScannedMessage | null;
      /** The end marker that should have closed it, if nothing shows that it is whole. */
      readonly lacks?: "ETX" | "NNNN" | "7777";
    }
  | {
      readonly fault: string;
      /** Where the damaged record ends, if that is known. */
      readonly resumeAt?: number;
      /** It is sound, but over `MAX_RECORD_OCTETS`. */
      readonly isTooLong?: boolean;
    };

/** The largest bulletin that is taken out of a file. */
export const MAX_RECORD_OCTETS = 16 * 1024 * 1024;

export const LENGTH_PREFIX = /(\d{8})(00|01|AN|BI|FX)|####\d{3}(\d{6})####\r*\n|\*{4}(\d{10})\*{4}\r*\n/y;

const NOT_FILLER = /[^\0\t\n\r \x04\x1a]/g;
/** No pattern that is searched for looks further ahead than this. */
const MAX_MATCH_OCTETS = 512;

export function matchAt(pattern: RegExp, chars: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(chars);
}

/** The first match of a global pattern that starts from `from` and before `before`, with its index in the source. */
export function* search(
  source: ScanSource,
  pattern: RegExp,
  from: number,
  before = source.chars.length,
): PacedSteps<RegExpExecArray | null> {
  for (let at = from; at < before; at += SLICE_OCTETS) {
    const end = Math.min(before, at + SLICE_OCTETS);
    // A slice of a string shares its memory. The pattern can look behind as far as `from`.
    const match = matchAt(pattern, source.chars.slice(from, end + MAX_MATCH_OCTETS), at - from);
    if (match) match.index += from;
    const reached = Math.min(end, match?.index ?? end);
    source.searchedOctets += reached - at;
    if (source.pace.spend(reached - at)) yield;
    if (reached < end) return match;
  }
  return null;
}

/** Past the line ends and padding that may lie between records. */
export function* skipFiller(source: ScanSource, at: number): PacedSteps<number> {
  if (at >= source.data.length || (source.data[at] as number) > 0x20 || source.data[at] === SOH) return at;
  return (yield* search(source, NOT_FILLER, at))?.index ?? source.data.length;
}

/** True if, after filler, the data ends or a record with a length prefix or a readable heading starts. */
export function* isBoundary(source: ScanSource, from: number): PacedSteps<boolean> {
  const at = yield* skipFiller(source, from);
  if (at >= source.data.length) return true;
  if (source.pace.spend(RECORD_COST_OCTETS)) yield;
  return matchAt(LENGTH_PREFIX, source.chars, at) !== null || readOpening(source.data, at) !== null;
}
