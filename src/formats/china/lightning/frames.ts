// Decodes a file of status or stroke frames (QX/T 484 §5 and §6), and says what had to be inferred.

import type { Problems } from "../../problems.js";
import type { FieldValues } from "../common/fields.js";
import { type CheckRule, checkResults, inferCheckRule } from "./check-byte.js";
import { type CutFile, cutFrames, type LightningFrame, type UnreadOctets } from "./cut.js";
import { type DigitForm, digitFormOf, digitsIn, LightningFrameReader } from "./frame-fields.js";
import type { FrameLayout } from "./frame-layouts.js";
import type { LightningFileName } from "./name.js";

type FrameKind = FrameLayout["kind"];

export interface LightningFrameFile {
  readonly kind: FrameKind;
  readonly centre: string | null;
  /** What the standard leaves open, as this file shows it; null where it does not. */
  readonly inferred: {
    readonly byteOrder: CutFile["byteOrder"];
    readonly checkRule: CheckRule | null;
    readonly selfTestForm: DigitForm | null;
    readonly fractionForm: DigitForm | null;
  };
  readonly frameCount: number;
  readonly statuses: readonly FieldValues[];
  readonly strokes: readonly FieldValues[];
  readonly unreadOctets: readonly UnreadOctets[];
}

const MAX_OCTETS = 2 ** 26;
export const MAX_FRAMES_KEPT = 200_000;

/** Every frame is checked, but only the first `kept` are in the data. */
export function decodeFrames(
  bytes: Buffer,
  named: LightningFileName | null,
  kept: number,
  problems: Problems,
): LightningFrameFile {
  const isTooLarge = bytes.length > MAX_OCTETS;
  if (isTooLarge) problems.warning(`it has more than ${MAX_OCTETS} octets, and is neither checked nor decoded`);
  const { frames, byteOrder, unread } = cutFrames(isTooLarge ? Buffer.alloc(0) : bytes, problems);
  const kind = named && named.kind !== "metadata" ? named.kind : bytes[2] === 0 ? "status" : "stroke";
  const stranger = frames.find(({ layout }) => layout.kind !== kind);
  if (stranger) problems.warning(`a ${kind} file has ${stranger.layout.kind} frames`, { octet: stranger.at + 1 });
  if (frames.length > MAX_FRAMES_KEPT)
    problems.warning(`all ${frames.length} frames are checked, but only the first ${MAX_FRAMES_KEPT} are shown`);

  const checkRule = inferCheckRule(bytes, frames);
  const results = checkResults(bytes, frames, checkRule);
  const unverified = results.filter((result) => result === "unverified").length;
  if (unverified > 0) problems.warning(`no rule could be established for the check byte of ${unverified} frames`);

  const forms = { status: usualForm(bytes, frames, "status"), stroke: usualForm(bytes, frames, "stroke") };
  const records: Record<FrameKind, FieldValues[]> = { status: [], stroke: [] };
  for (const [index, frame] of frames.entries()) {
    const record = new LightningFrameReader(bytes, frame, forms[frame.layout.kind], problems).read();
    record.check = results[index];
    if (record.check === "failed") {
      const octet = frame.at + frame.layout.length - 1;
      problems.error(`the check byte breaks the rule (${checkRule?.method}) that the other frames obey`, { octet });
    }
    if (index < kept) records[frame.layout.kind].push(record);
  }
  return {
    kind,
    centre: named?.originator ?? null,
    inferred: { byteOrder, checkRule, selfTestForm: forms.status, fractionForm: forms.stroke },
    frameCount: frames.length,
    statuses: records.status,
    strokes: records.stroke,
    unreadOctets: unread,
  };
}

function usualForm(bytes: Buffer, frames: readonly LightningFrame[], kind: FrameKind): DigitForm | null {
  const counts = new Map<DigitForm, number>();
  for (const frame of frames) {
    const form = frame.layout.kind === kind ? digitFormOf(digitsIn(bytes, frame)) : null;
    if (form) counts.set(form, (counts.get(form) ?? 0) + 1);
  }
  return [...counts].sort(([, one], [, other]) => other - one)[0]?.[0] ?? null;
}
