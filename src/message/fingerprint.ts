// Two bulletins are the same if heading and text agree, whatever their line ends and trailing blank lines.

import { createHash, type Hash, hash } from "node:crypto";
import type { Bulletin } from "./bulletin.js";
import { headingText } from "./heading.js";
import { endWithoutBlanks, standardiseLineEnds } from "./line-ends.js";
import { atOnce, Pace, type PacedSteps, SLICE_OCTETS } from "./pace.js";

const LF = 0x0a;
const scratch = Buffer.allocUnsafe(64 * 1024);

/** A fingerprint is the first 128 bits of a SHA-256, in hexadecimal. */
const shorten = (sha256: string): string => sha256.slice(0, 32);

const isBlank = (byte: number): boolean => byte <= 0x20;

export function bulletinFingerprint(bulletin: Bulletin): string {
  const { heading, text, kind, isPlain } = bulletin;
  const line = headingText(heading);
  if ((kind === "text" && !isPlain) || line.length + 1 + text.length > scratch.length)
    return atOnce(bulletinFingerprintInSteps(bulletin, new Pace()));

  // Most bulletins are small and need no rewriting, and one call of the hash function is much quicker than several.
  let end = text.length;
  if (kind !== "binary") while (end > 0 && isBlank(text[end - 1] as number)) end--;
  let length = scratch.write(line, "latin1");
  scratch[length++] = LF;
  scratch.set(text, length);
  return shorten(hash("sha256", new Uint8Array(scratch.buffer, scratch.byteOffset, length + end)));
}

/** The same fingerprint, for a bulletin of any size. */
export function* bulletinFingerprintInSteps({ heading, text, kind }: Bulletin, pace: Pace): PacedSteps<string> {
  const body = kind === "binary" ? text : text.subarray(0, yield* endWithoutBlanks(text, isBlank, pace));
  const sha256 = createHash("sha256").update(`${headingText(heading)}\n`, "latin1");
  if (kind === "text") yield* standardiseLineEnds(body, pace, (piece) => sha256.update(piece));
  else yield* hashInSteps(sha256, body, pace);
  return shorten(sha256.digest("hex"));
}

function* hashInSteps(sha256: Hash, bytes: Buffer, pace: Pace): PacedSteps<void> {
  for (let at = 0; at < bytes.length; at += SLICE_OCTETS) {
    const slice = bytes.subarray(at, at + SLICE_OCTETS);
    sha256.update(slice);
    if (pace.spend(slice.length)) yield;
  }
}

/** Files are the same only if name and content agree. `contentSha256` is hexadecimal. */
export function fileFingerprint(name: string, contentSha256: string): string {
  return shorten(hash("sha256", `file\0${name}\0${contentSha256}`));
}

/** Bytes that we could not read are the same only if every one of them is. */
export function rawFingerprint(bytes: Buffer): string {
  return atOnce(rawFingerprintInSteps(bytes, new Pace()));
}

export function* rawFingerprintInSteps(bytes: Buffer, pace: Pace): PacedSteps<string> {
  const sha256 = createHash("sha256").update("raw\0");
  yield* hashInSteps(sha256, bytes, pace);
  return shorten(sha256.digest("hex"));
}

/** Stands for "this content, from this link, under this number". */
export function arrivalFingerprint(fingerprint: string, link: string | null, number: string): string {
  return shorten(hash("sha256", `arrival\0${fingerprint}\0${link}\0${number}`));
}
