// Cuts a file into frames by their type and length, as the marks that bound them occur within them too.

import type { Problems } from "../../problems.js";
import {
  type ByteOrder,
  END_MARK,
  type FrameLayout,
  LAYOUTS,
  OTHER_TYPE,
  START_MARK,
  TYPE_AT,
} from "./frame-layouts.js";

export interface LightningFrame {
  /** From 0. */
  readonly at: number;
  readonly layout: FrameLayout;
  readonly order: ByteOrder;
}

export interface UnreadOctets {
  /** From 1. */
  readonly octet: number;
  readonly length: number;
  readonly hex: string;
}

const MAX_UNREAD_PIECES = 1000;
const MAX_HEX_OCTETS = 1024;

const startsFrame = (bytes: Buffer, at: number): boolean =>
  bytes[at] === START_MARK[0] && bytes[at + 1] === START_MARK[1];

/** Null unless a whole frame starts here. */
export function layoutAt(bytes: Buffer, at: number): FrameLayout | null {
  const layout = startsFrame(bytes, at) ? LAYOUTS[bytes[at + TYPE_AT] ?? -1] : undefined;
  return layout && bytes[at + layout.length - 1] === END_MARK ? layout : null;
}

export const floatAt = (bytes: Buffer, at: number, order: ByteOrder): number =>
  order === "big" ? bytes.readFloatBE(at) : bytes.readFloatLE(at);

export const wholeAt = (bytes: Buffer, at: number, length: number, order: ByteOrder): number =>
  order === "big" ? bytes.readIntBE(at, length) : bytes.readIntLE(at, length);

export const isPlausibleYear = (year: number): boolean => year >= 1980 && year <= 2200;

/** The order in which the year is plausible, or failing that the position; null if neither tells. */
export function orderOf(bytes: Buffer, at: number, { timeAt, positionAt }: FrameLayout): ByteOrder | null {
  const score = (order: ByteOrder): number => {
    const isAngle = (offset: number, most: number): number => {
      const size = Math.abs(floatAt(bytes, at + positionAt + offset, order));
      return Number(size >= 0.0001 && size <= most);
    };
    return 3 * Number(isPlausibleYear(wholeAt(bytes, at + timeAt, 2, order))) + isAngle(0, 180) + isAngle(4, 90);
  };
  const lead = score("big") - score("little");
  return lead === 0 ? null : lead > 0 ? "big" : "little";
}

export interface CutFile {
  readonly frames: readonly LightningFrame[];
  /** Each frame has its own, as one file gathers many sensors. Null if none tells. */
  readonly byteOrder: ByteOrder | "mixed" | null;
  readonly unread: readonly UnreadOctets[];
}

export function cutFrames(bytes: Buffer, problems: Problems): CutFile {
  const found: { at: number; layout: FrameLayout; order: ByteOrder | null }[] = [];
  const unread: UnreadOctets[] = [];
  const votes = { little: 0, big: 0 };
  for (let at = 0; at < bytes.length; ) {
    const layout = layoutAt(bytes, at);
    let end = at + (layout?.length ?? 1);
    if (layout) {
      const order = orderOf(bytes, at, layout);
      if (order) votes[order]++;
      found.push({ at, layout, order });
    } else {
      while (end < bytes.length && !layoutAt(bytes, end)) end++;
      const piece = bytes.subarray(at, end);
      reportUnread(piece, at + 1, problems);
      if (unread.length < MAX_UNREAD_PIECES)
        unread.push({ octet: at + 1, length: piece.length, hex: piece.toString("hex", 0, MAX_HEX_OCTETS) });
    }
    at = end;
  }
  const usual = votes.big > votes.little ? "big" : "little";
  for (const frame of found) frame.order ??= usual;
  const byteOrder = votes.big && votes.little ? "mixed" : votes[usual] > 0 ? usual : null;
  if (byteOrder === null && found.length > 0)
    problems.warning("no frame shows its byte order: little-endian is assumed");
  return { frames: found as LightningFrame[], byteOrder, unread };
}

function reportUnread(piece: Buffer, octet: number, problems: Problems): void {
  const type = startsFrame(piece, 0) ? (piece[TYPE_AT] ?? -1) : -1;
  const layout = LAYOUTS[type];
  if (type === OTHER_TYPE && piece.at(-1) === END_MARK) {
    problems.warning(`${piece.length} octets are of the frame type "other", which has no layout`, { octet });
  } else if (piece.every((byte) => [0, 0x0a, 0x0d, 0x1a].includes(byte))) {
    problems.warning(`${piece.length} octets of padding are not part of a frame`, { octet });
  } else if (layout) {
    problems.error(`a ${layout.kind} frame does not end with 0D at its octet ${layout.length}`, { octet });
  } else problems.error(`${piece.length} octets are not a frame`, { octet });
}
