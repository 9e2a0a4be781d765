// Length-prefixed messages, as sockets and batch files carry them (WMO-No. 386, Attachment II-15):
// eight digits of length, two characters of type, and the message.

import { END_OF_MESSAGE, finalEtx, messageOpening, NL } from "./envelope.js";
import type { Heading } from "./heading.js";
import { type ItemKind, isPictureFile } from "./kind.js";
import { readOpening, SOH } from "./opening.js";
import { quoted } from "./printable.js";

export type FrameType = "AN" | "BI" | "FX";

export interface Frame {
  readonly type: FrameType;
  readonly message: Buffer;
}

export interface OutgoingRecord {
  /** A frame type, or a batch file's format identifier. */
  readonly type: FrameType | "00" | "01";
  readonly number: string;
  readonly heading: Heading;
  readonly text: Buffer;
}

export interface FrameDamage {
  readonly reason: string;
  readonly bytes: Buffer;
}

export const PREFIX_OCTETS = 10;

/** Room for the envelope, and for the lines that an addressed reply adds, above a link's bulletin limit. */
const ENVELOPE_ALLOWANCE = 256;
const FRAME_PREFIX = /^\d{8}(?:AN|BI|FX)$/;
/** A heartbeat may carry any type. */
const EMPTY_PREFIX = /^0{8}[\dA-Z]{2}$/;

/** Cuts a stream into frames. After damage the stream is out of step for good, and the reader must be dropped. */
export class FrameReader {
  readonly #maxLength: number;
  readonly #onEmpty: ((type: string) => void) | undefined;
  #pending: Buffer[] = [];
  #pendingOctets = 0;
  #neededOctets = 0;

  /** `onEmpty` is given the type of each empty frame: a heartbeat, or a reply of the AK/NA variant. */
  constructor(maxBulletinOctets: number, onEmpty?: (type: string) => void) {
    this.#onEmpty = onEmpty;
    this.#maxLength = maxBulletinOctets + ENVELOPE_ALLOWANCE;
  }

  /** The bytes of a frame that has begun and not ended. */
  get unfinished(): Buffer {
    return Buffer.concat(this.#pending);
  }

  get isBetweenFrames(): boolean {
    return this.#pendingOctets === 0;
  }

  push(chunk: Buffer): { frames: Frame[]; damage: FrameDamage | null } {
    const frames: Frame[] = [];
    // The frame that has begun is finished first, so that the rest of the chunk need not be copied.
    const lacking = this.#neededOctets - this.#pendingOctets;
    if (lacking <= 0 || lacking >= chunk.length) return { frames, damage: this.#cut(chunk, frames) };
    const damage = this.#cut(chunk.subarray(0, lacking), frames);
    if (damage) return { frames, damage: { ...damage, bytes: Buffer.concat([damage.bytes, chunk.subarray(lacking)]) } };
    return { frames, damage: this.#cut(chunk.subarray(lacking), frames) };
  }

  #cut(chunk: Buffer, frames: Frame[]): FrameDamage | null {
    this.#pending.push(chunk);
    this.#pendingOctets += chunk.length;
    if (this.#pendingOctets < this.#neededOctets) return null;

    const data = this.#pending.length === 1 ? chunk : Buffer.concat(this.#pending);
    let at = 0;
    let fault: string | null = null;
    this.#neededOctets = 0;
    while (at < data.length) {
      const prefix = data.toString("latin1", at, at + PREFIX_OCTETS);
      fault = this.#prefixFault(prefix);
      if (fault || prefix.length < PREFIX_OCTETS) break;
      const end = at + PREFIX_OCTETS + Number(prefix.slice(0, 8));
      if (end > data.length) {
        this.#neededOctets = end - at;
        break;
      }
      const message = data.subarray(at + PREFIX_OCTETS, end);
      fault = message.length > 0 ? messageFault(message) : null;
      if (fault) break;
      if (message.length > 0) frames.push({ type: prefix.slice(8) as FrameType, message });
      else this.#onEmpty?.(prefix.slice(8));
      at = end;
    }
    const rest = data.subarray(at);
    this.#pending = fault || rest.length === 0 ? [] : [rest];
    this.#pendingOctets = fault ? 0 : rest.length;
    return fault ? { reason: fault, bytes: rest } : null;
  }

  #prefixFault(prefix: string): string | null {
    if (FRAME_PREFIX.test(prefix)) {
      const length = Number(prefix.slice(0, 8));
      return length > this.#maxLength ? `a frame of ${length} octets is over this link's size limit` : null;
    }
    if (!/^\d*$/.test(prefix.slice(0, 8))) return `a frame starts with ${quoted(prefix)}, not with eight digits`;
    if (prefix.length < PREFIX_OCTETS || EMPTY_PREFIX.test(prefix)) return null;
    return `the frame type ${quoted(prefix.slice(8))} is not AN, BI or FX`;
  }
}

function messageFault(message: Buffer): string | null {
  if (message[0] === SOH) return finalEtx(message) < 0 ? "a frame does not end with ETX where its length says" : null;
  // Some senders put a bare bulletin behind the prefix.
  return readOpening(message) ? null : "a frame starts with neither SOH nor a heading";
}

/** `arrivedAs` settles what the bytes cannot: a coded facsimile has no signature. */
export function frameTypeOf(kind: ItemKind, heading: Heading, text: Buffer, arrivedAs: FrameType | null): FrameType {
  if (kind === "bufr" || kind === "grib") return "BI";
  const isPictorial = /^[PQ]/.test(heading.ttaaii);
  if (arrivedAs === "FX" && (kind !== "text" || (isPictorial && text.length > 8))) return "FX";
  if (kind === "text") return "AN";
  if (text.toString("latin1", 0, 4) === "DFAX") return "FX";
  return isPictorial && arrivedAs !== "BI" && !isPictureFile(text) ? "FX" : "BI";
}

/** All the records in one buffer, so that they cost one write. */
export function writeRecords(records: readonly OutgoingRecord[]): Buffer {
  let total = 0;
  const openings = records.map(({ type, number, heading, text }) => {
    const opening =
      type === "01" ? `${NL}${heading.line}${text.length > 0 ? NL : ""}` : messageOpening(number, heading, text);
    const length = opening.length + text.length + (type === "01" ? 0 : END_OF_MESSAGE.length);
    total += PREFIX_OCTETS + length;
    return `${String(length).padStart(8, "0")}${type}${opening}`;
  });
  const output = Buffer.allocUnsafe(total);
  let at = 0;
  records.forEach(({ type, text }, index) => {
    at += output.write(openings[index] as string, at, "latin1");
    output.set(text, at);
    at += text.length;
    if (type !== "01") at = output.writeUInt32BE(0x0d0d0a03, at);
  });
  return output;
}
