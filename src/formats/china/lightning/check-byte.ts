// QX/T 484 gives each frame a check byte but no rule for it, so the usual rules are tried on the file's own frames.

import { floatAt, type LightningFrame } from "./cut.js";

export type CheckByteResult = "passed" | "failed" | "unverified";

export interface CheckRule {
  readonly method: string;
  /** The first octet covered, from 1. The last is the one before the check byte. */
  readonly fromOctet: number;
  /** False while chance could explain the fit, as with a single frame. */
  readonly isEstablished: boolean;
}

type Method = (covered: Buffer) => number;

function sum(covered: Buffer): number {
  let total = 0;
  for (const byte of covered) total += byte;
  return total;
}

function crc8(polynomial: number, isReflected: boolean): Method {
  const step = isReflected
    ? (crc: number): number => (crc >> 1) ^ (crc & 1 ? polynomial : 0)
    : (crc: number): number => ((crc << 1) & 0xff) ^ (crc & 0x80 ? polynomial : 0);
  return (covered) => {
    let crc = 0;
    for (const byte of covered) {
      crc ^= byte;
      for (let bit = 0; bit < 8; bit++) crc = step(crc);
    }
    return crc;
  };
}

const METHODS: Readonly<Record<string, Method>> = {
  sum: (covered) => sum(covered) & 0xff,
  xor: (covered) => covered.reduce((total, byte) => total ^ byte, 0),
  negatedSum: (covered) => -sum(covered) & 0xff,
  invertedSum: (covered) => ~sum(covered) & 0xff,
  crc8: crc8(0x07, false),
  crc8Maxim: crc8(0x8c, true),
};
/** From the start mark, from the type, or from after the type. */
const STARTS = [1, 3, 4];
const SAMPLE_SIZE = 200;

const checkByteOf = (bytes: Buffer, { at, layout }: LightningFrame): number | undefined =>
  bytes[at + layout.length - 2];

function obeys(bytes: Buffer, frame: LightningFrame, { method, fromOctet }: Omit<CheckRule, "isEstablished">): boolean {
  const covered = bytes.subarray(frame.at + fromOctet - 1, frame.at + frame.layout.length - 2);
  return METHODS[method]?.(covered) === checkByteOf(bytes, frame);
}

/** The rule that most frames obey, if more than half do. */
export function inferCheckRule(bytes: Buffer, frames: readonly LightningFrame[]): CheckRule | null {
  const stride = Math.ceil(frames.length / SAMPLE_SIZE);
  const sample = frames.filter((_, index) => index % stride === 0);
  let best: CheckRule | null = null;
  let most = sample.length / 2;
  for (const method of Object.keys(METHODS)) {
    for (const fromOctet of STARTS) {
      const obeying = sample.filter((frame) => obeys(bytes, frame, { method, fromOctet }));
      if (obeying.length <= most) continue;
      most = obeying.length;
      best = { method, fromOctet, isEstablished: new Set(obeying.map((frame) => checkByteOf(bytes, frame))).size > 1 };
    }
  }
  return best;
}

/** A sensor whose frames mostly break the rule has a rule of its own, and is not held to this one. */
export function checkResults(
  bytes: Buffer,
  frames: readonly LightningFrame[],
  rule: CheckRule | null,
): CheckByteResult[] {
  if (!rule?.isEstablished) return frames.map(() => "unverified");
  const sensorOf = ({ at, layout, order }: LightningFrame): string =>
    [0, 4].map((offset) => Math.round(floatAt(bytes, at + layout.positionAt + offset, order) * 100)).join();
  const passes = frames.map((frame) => obeys(bytes, frame, rule));
  if (!passes.includes(false)) return frames.map(() => "passed");
  const lead = new Map<string, number>();
  for (const [index, frame] of frames.entries()) {
    const sensor = sensorOf(frame);
    lead.set(sensor, (lead.get(sensor) ?? 0) + (passes[index] ? 1 : -1));
  }
  return frames.map((frame, index) => {
    if (passes[index]) return "passed";
    return (lead.get(sensorOf(frame)) ?? 0) < -1 ? "unverified" : "failed";
  });
}
