// Decides what a commit does with a new item, or with a new decision for a stored one: whether it is a duplicate, where
// it is queued, and what its journey records.
//
// Both stores call this inside their transaction, and write the result themselves. It may run twice for one commit.

import { arrivalFingerprint } from "../message/fingerprint.js";
import { type Life, startOfLife } from "../message/life.js";
import type { Priority } from "../message/priority.js";
import { attributeRows } from "./attributes.js";
import type { Resend } from "./delivery.js";
import { type Coverage, type DuplicateRecord, decideCopy, newDuplicateRecord } from "./duplicates.js";
import { type Examined, toFindingsRow } from "./findings.js";
import type { Accepted, Decision, Item, ItemSummary, NewItem, Refiling } from "./item.js";
import { type ItemEvent, type JourneyRows, writeJourneys } from "./journey.js";
import { updateRecord } from "./records.js";
import { type ExpiryOnLink, isLarge, newRun, type Run, type RunBuilder } from "./runs.js";
import { insert, type SqlTask } from "./sql.js";
import type { Commit } from "./store.js";

export interface DuplicateRecords {
  find(fingerprint: string, since: number): DuplicateRecord | null;
  insert(fingerprint: string, seen: DuplicateRecord, now: number): void;
  update(seen: DuplicateRecord): void;
}

interface DuplicateCheck {
  readonly decision: Decision;
  /** The first copy, if this is a later one. */
  readonly copyOf: number | null;
  readonly copy: number;
  readonly isRepeat: boolean;
}

/** Where the admission of one commit's items puts what it decides. */
export interface AdmissionTarget {
  readonly duplicates: DuplicateRecords;
  readonly runs: RunBuilder;
  readonly journey: JourneyRows;
  addItem(id: number, item: NewItem, decision: Decision, cause: number | null): void;
}

const NO_SOURCES: readonly number[] = [];

/** Gives the items consecutive ids from `firstId`. Content last seen before `since` is no longer a duplicate. */
export function admitItems(
  items: readonly NewItem[],
  firstId: number,
  target: AdmissionTarget,
  now: number,
  since: number,
): Accepted[] {
  const localIds = new Map<string, number>();
  items.forEach(({ localId }, index) => {
    if (localId !== undefined) localIds.set(localId, firstId + index);
  });
  return items.map((item, index) => {
    const id = firstId + index;
    // A local id that no item of this commit has names something that was never stored, and is left out.
    const madeFrom =
      item.madeFrom?.flatMap((one) => (typeof one === "number" ? one : (localIds.get(one) ?? []))) ?? NO_SOURCES;
    const { decision, copyOf, copy, isRepeat } = checkDuplicate(id, item, target.duplicates, now, since);
    target.addItem(id, item, decision, copyOf ?? item.cause ?? madeFrom[0] ?? null);
    target.journey.addArrival(id, item, madeFrom, decision.fate === "duplicate" ? null : copyOf, now);
    target.runs.add(id, decision.links, decision.priority, isLarge(item), item.isAhead, expiryBy(decision.life, now));
    return { id, fate: decision.fate, links: decision.links, copy, isRepeat };
  });
}

function expiryBy(life: Life | undefined, arrivalMs: number): ExpiryOnLink | undefined {
  if (!life) return undefined;
  const start = startOfLife(life, arrivalMs);
  return (link) => {
    const spanMs = life.spansMs.get(link);
    return spanMs === undefined ? null : start + spanMs;
  };
}

function checkDuplicate(
  id: number,
  item: NewItem,
  records: DuplicateRecords,
  now: number,
  since: number,
): DuplicateCheck {
  const { fingerprint, from, number } = item;
  const earlier = fingerprint === null ? null : records.find(fingerprint, since);
  if (fingerprint === null || !earlier) {
    if (fingerprint !== null) records.insert(fingerprint, newDuplicateRecord(id, item), now);
    return { decision: item.decision, copyOf: null, copy: 1, isRepeat: false };
  }

  // The record holds the link and number of the first arrival. Each later arrival gets a record of its own for them.
  let isRepeat = number !== null && earlier.from === from && earlier.number === number;
  if (number !== null && !isRepeat) {
    const arrival = arrivalFingerprint(fingerprint, from, number);
    isRepeat = records.find(arrival, since) !== null;
    if (!isRepeat) records.insert(arrival, newDuplicateRecord(id, item), now);
  }
  const { decision, seen } = decideCopy(item, earlier, isRepeat);
  const hasGrown = seen.covered.length > earlier.covered.length || seen.senders.length > earlier.senders.length;
  if (hasGrown || seen.copies !== earlier.copies) records.update(seen);
  return { decision, copyOf: earlier.item, copy: seen.copies, isRepeat };
}

/** The items and links whose coverage the refilings need; null if they queue nothing. */
export function coverageScopeOf(refilings: readonly Refiling[]): [ids: number[], links: string[]] | null {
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
  const lacking = (refiling.links ?? []).filter((link) => coverage.statusOn(item.id, link) === null);
  runs.add(
    item.id,
    lacking,
    refiling.priority ?? formerPriority,
    isLarge(item),
    false,
    expiryBy(refiling.life, item.receivedAt),
  );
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

/** The items and links whose coverage these resends change. It is read once for them all. */
export function resendScope(resends: readonly Resend[]): [ids: number[], links: string[]] {
  return [resends.map(({ item }) => item), [...new Set(resends.flatMap(({ links }) => links))]];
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

/** The rows for the findings that came with new items, and for those of items stored earlier. */
export function findingsRows(
  items: readonly NewItem[],
  accepted: readonly Accepted[],
  later: readonly Examined[] = [],
): unknown[][] {
  const rows = later.map((examined) => toFindingsRow(examined.item, examined));
  for (const [index, { id, fate }] of accepted.entries()) {
    const findings = items[index]?.findings;
    if (findings && fate !== "duplicate") rows.push(toFindingsRow(id, findings));
  }
  return rows;
}

/** The last step of a commit: all that it writes to the cold tables. */
export function* writeColdTables(
  { items = [], records = [] }: Commit,
  accepted: readonly Accepted[],
  journey: JourneyRows,
): SqlTask<void> {
  yield* insert("attributes", attributeRows(items, accepted));
  yield* writeJourneys(journey);
  for (const { collection, key, change } of records)
    yield* updateRecord(collection, key, (current) => change(current, accepted));
}
