// Decides what a commit does with a new item, or with a new decision for a stored one: whether it is a duplicate, where
// it is queued, and what its journey records.
//
// Both stores call this inside their transaction, and write the result themselves. It may run twice for one commit.

import { arrivalFingerprint } from "../message/fingerprint.js";
import type { Priority } from "../message/priority.js";
import type { Resend } from "./delivery.js";
import { type Coverage, firstSighting, judgeCopy, type Sighting } from "./duplicates.js";
import type { Accepted, Decision, Item, ItemSummary, NewItem, Refiling } from "./item.js";
import { type ItemEvent, idsOf, type JourneyRows } from "./journey.js";
import { isLarge, newRun, type Run, type RunBuilder } from "./runs.js";

export interface Sightings {
  find(fingerprint: string, since: number): Sighting | null;
  insert(fingerprint: string, seen: Sighting, now: number): void;
  update(seen: Sighting): void;
}

export interface Verdict {
  readonly decision: Decision;
  readonly cause: number | null;
  readonly copyOf: number | null;
  readonly copy: number;
  readonly isRepeat: boolean;
}

/** The items will get consecutive ids from `firstId`. If the commit is tried again, so is this. */
export function announceIds(items: readonly NewItem[], firstId: number): void {
  items.forEach(({ pendingId }, index) => {
    if (pendingId) pendingId.id = firstId + index;
  });
}

export function judge(id: number, item: NewItem, sightings: Sightings, now: number, since: number): Verdict {
  const { fingerprint, from, number } = item;
  const earlier = fingerprint === null ? null : sightings.find(fingerprint, since);
  if (fingerprint === null || !earlier) {
    if (fingerprint !== null) sightings.insert(fingerprint, firstSighting(id, item), now);
    const cause = item.cause ?? (item.madeFrom && idsOf(item.madeFrom)[0]) ?? null;
    return { decision: item.decision, cause, copyOf: null, copy: 1, isRepeat: false };
  }

  // The first arrival is in the sighting itself; each further one is remembered under a fingerprint of its own.
  let isRepeat = number !== null && earlier.from === from && earlier.number === number;
  if (number !== null && !isRepeat) {
    const arrival = arrivalFingerprint(fingerprint, from, number);
    isRepeat = sightings.find(arrival, since) !== null;
    if (!isRepeat) sightings.insert(arrival, firstSighting(id, item), now);
  }
  const { decision, seen } = judgeCopy(item, earlier, isRepeat);
  const hasGrown = seen.covered.length > earlier.covered.length || seen.senders.length > earlier.senders.length;
  if (hasGrown || seen.copies !== earlier.copies) sightings.update(seen);
  return { decision, cause: earlier.item, copyOf: earlier.item, copy: seen.copies, isRepeat };
}

export function queueJudged(
  id: number,
  item: NewItem,
  { decision, copyOf, copy, isRepeat }: Verdict,
  runs: RunBuilder,
  journey: JourneyRows,
  now: number,
): Accepted {
  journey.addArrival(id, item, decision.fate === "duplicate" ? null : copyOf, now);
  runs.add(id, decision.links, decision.priority, isLarge(item), item.isAhead);
  return { id, fate: decision.fate, links: decision.links, copy, isRepeat };
}

/** The items and links whose coverage the refilings need; null if they queue nothing. */
export function scopeOf(refilings: readonly Refiling[]): [ids: number[], links: string[]] | null {
  const routed = refilings.filter(({ links = [] }) => links.length > 0);
  if (routed.length === 0) return null;
  return [routed.map(({ id }) => id), [...new Set(routed.flatMap(({ links = [] }) => links))]];
}

/** A resend or a later copy may have reached some of the links meanwhile. Returns the others, where it is now queued. */
export function queueRefiled(
  item: Item,
  refiling: Refiling,
  formerPriority: Priority,
  coverage: Coverage,
  runs: RunBuilder,
): string[] {
  const lacking = (refiling.links ?? []).filter((link) => coverage.holding(item.id, link) === null);
  runs.add(item.id, lacking, refiling.priority ?? formerPriority, isLarge(item));
  return lacking;
}

export function refiledEvent(
  before: Pick<ItemSummary, "fate" | "reason">,
  { fate, reason = null, by }: Refiling,
  links: readonly string[],
  now: number,
): ItemEvent {
  const former = { formerFate: before.fate, formerReason: before.reason };
  return { at: now, type: "refiled", by: by ?? null, fate, reason, ...former, links };
}

export function resendRuns(
  item: Item | null,
  { links, priority, note, by }: Resend,
  journey: JourneyRows,
  now: number,
): Run[] {
  if (!item) return [];
  // The run's note gives way to that of its outcome, such as the name of the file.
  journey.add(item.id, { at: now, type: "resent", by: by ?? null, links });
  return links.map((link) => newRun({ link, priority, note, items: [item.id], isLarge: isLarge(item), queuedAt: now }));
}
