// Records that state their length: WMO batch formats 00 and 01, captured socket frames,
// and the ####018nnnnnn#### and ****nnnnnnnnnn**** prefixes of the US National Weather Service.

import { finalEtx, readMessage } from "../envelope.js";
import { describeMissingHeading, readOpening, SOH } from "../opening.js";
import type { PacedSteps } from "../pace.js";
import {
  isBoundary,
  LENGTH_PREFIX,
  MAX_RECORD_OCTETS,
  matchAt,
  type RecordReading,
  type ScanSource,
  search,
} from "./source.js";

const INNER_PREFIX = /\d{8}01\r\r\n|####\d{9}####/g;

/** Null if no length prefix stands at `at`. `isLost` says that `at` is only a guess, made after damage. */
export function* readPrefixedRecord(source: ScanSource, at: number, isLost: boolean): PacedSteps<RecordReading | null> {
  const prefix = matchAt(LENGTH_PREFIX, source.chars, at);
  if (!prefix) return null;
  const [marker, wmoLength, , hashLength, starLength] = prefix;
  const start = at + marker.length;
  const length = Number(wmoLength ?? hashLength ?? starLength);
  if (length === 0) return { end: start, message: null };

  // A forecast database file wraps all its records in one, under a heading that is no bulletin's.
  const opening = readOpening(source.data, start);
  if (starLength && opening && matchAt(LENGTH_PREFIX, source.chars, opening.textStart)?.[4]) {
    return { end: opening.textStart, message: null };
  }
  if (length > MAX_RECORD_OCTETS) return { fault: `a record claims ${length} octets, over the limit` };
  const end = start + length;
  if (end > source.data.length) {
    return { fault: `a record of ${length} octets is cut short after ${source.data.length - start}` };
  }
  const message = source.data.subarray(start, end);
  const hasEtx = message[0] === SOH && finalEtx(message) >= 0;
  // Without an ETX, only what follows can confirm the length. A file may be cut inside the next prefix.
  const isBare = message[0] !== SOH;
  if (!opening) {
    const reason = describeMissingHeading(message);
    const isWhole = hasEtx || (isBare && !isLost && (yield* isBoundary(source, end)));
    const isAlone = isWhole && !(yield* search(source, INNER_PREFIX, start, end));
    return isAlone ? { end, message: { bytes: message, reason } } : { fault: reason };
  }
  const isConfirmed =
    hasEtx || (isBare && ((yield* isBoundary(source, end)) || (yield* endsReport(source, start, end))));
  const bulletin = isConfirmed ? readMessage(message) : null;
  return bulletin
    ? { end, message: bulletin }
    : { fault: `${opening.heading.line} does not end where its length says` };
}

function* endsReport(source: ScanSource, start: number, end: number): PacedSteps<boolean> {
  const { chars } = source;
  if (end + 10 > chars.length && /^(?:0\d*|[#*]+\d*)$/.test(chars.slice(end))) return true;
  if (!/(?:=|7777)[\r\n]*$/.test(chars.slice(end - 10, end))) return false;
  return !(yield* search(source, INNER_PREFIX, start, end));
}
