// What a supervisor can do to stored items: route them again, correct them, or give them up.

import { makeBulletin } from "../message/bulletin.js";
import { describeMissingHeading, readOpening } from "../message/opening.js";
import { tidyText } from "../message/plain-text.js";
import type { Accepted, Fate, ItemSummary, NewItem, Refiling } from "../store/item.js";
import type { HistoryStore, LargeContentStore, QueueControl, SearchStore } from "../store/store.js";
import { UsageError } from "../support/errors.js";
import type { Committer } from "../switch/committer.js";
import type { Examiner } from "../switch/examiner.js";
import { arrivalFrom, ItemMaker } from "../switch/intake/item-maker.js";
import type { ScreeningParts } from "../switch/intake/screening.js";
import { screen } from "../switch/intake/screening.js";
import type { LiveSettings } from "../switch/live-settings.js";
import { ActionResult } from "./action-result.js";
import { allMatching } from "./item-search.js";
import type { QueueActionsParts } from "./queue-actions.js";

export interface ItemActionsParts extends ScreeningParts, QueueActionsParts {
  readonly store: SearchStore & HistoryStore & QueueControl & LargeContentStore;
  readonly settings: LiveSettings;
  readonly committer: Committer;
  readonly examiner: Examiner;
}

export const STUCK_FATES: readonly Fate[] = ["quarantined", "unrouted"];

const PAGE = 1000;

/** By the tables as they are now. With no ids, everything unrouted. A quarantined file is released as it is. */
export async function reroute(
  parts: ItemActionsParts,
  ids: readonly number[] | null,
  by: string,
): Promise<ActionResult> {
  if (parts.settings.router.table.asksForContent) await parts.examiner.catchUp();
  const result = new ActionResult();
  const routeAll = async (items: readonly ItemSummary[]): Promise<void> => {
    const { router } = parts.settings;
    const refilings = items.flatMap((item): Refiling[] => {
      const { id, fate, heading, name } = item;
      const route = router.routeOf(item);
      if (!STUCK_FATES.includes(fate)) result.skip(id, `it is ${fate}, not unrouted or quarantined`);
      else if (heading === null && name === null) result.skip(id, "it has no heading; correct it first");
      else if (route.outcome === "unrouted") result.skip(id, route.reason ?? "");
      else return [{ id, was: [fate], ...router.decide(route), by }];
      return [];
    });
    await refile(parts, refilings, result);
  };
  if (ids) await routeAll(await found(parts, ids, result));
  else {
    const unrouted = await allMatching(parts, { fate: "unrouted" });
    for (let at = 0; at < unrouted.length; at += PAGE)
      await routeAll(await found(parts, unrouted.slice(at, at + PAGE), result));
  }
  return result;
}

export async function discard(parts: ItemActionsParts, ids: readonly number[], by: string): Promise<ActionResult> {
  const result = new ActionResult();
  const refilings = (await found(parts, ids, result)).flatMap(({ id, fate, reason }): Refiling[] => {
    if (STUCK_FATES.includes(fate))
      return [{ id, was: [fate], fate: "purged", reason: `discarded by ${by}; it was ${fate}: ${reason}`, by }];
    result.skip(id, `it is ${fate}, not unrouted or quarantined`);
    return [];
  });
  await refile(parts, refilings, result);
  return result;
}

/** `typed` is a heading and its text. It is routed as a new item from the same link, and the original is kept. */
export async function correct(
  parts: ItemActionsParts,
  id: number,
  typed: string,
  by: string,
): Promise<[NewItem[], Accepted[]]> {
  const [original] = await parts.store.summaries([id]);
  const notStuck = new UsageError(`item ${id} is not in quarantine or unrouted`);
  if (!original || !STUCK_FATES.includes(original.fate)) throw notStuck;
  const data = Buffer.from(typed);
  const opening = readOpening(data);
  if (!opening) throw new UsageError(`the first line must be the heading: ${describeMissingHeading(data)}`);
  const bulletin = makeBulletin({ ...opening, number: null }, tidyText(data.subarray(opening.textStart)), "text");
  const made = [new ItemMaker(parts.settings.router).bulletin(bulletin, arrivalFrom(original.from))].flat();
  const items = (await screen(parts, original.from, made)).map((item) => ({ madeFrom: [id], ...item }));
  const reason = `corrected by ${by}; it was ${original.fate}: ${original.reason}`;
  const refilings: Refiling[] = [{ id, was: STUCK_FATES, fate: "corrected", reason, by }];
  // Someone else may have dealt with it meanwhile, and then our correction must not be sent as well.
  const onRefiled = (ids: readonly number[]): void => {
    if (ids.length === 0) throw notStuck;
  };
  return [items, await parts.committer.commit({ items, refilings, onRefiled })];
}

/** Counts only what the store really changed, as someone else may have dealt with an item since it was read. */
async function refile(parts: ItemActionsParts, refilings: readonly Refiling[], result: ActionResult): Promise<void> {
  let refiled = new Set<number>();
  const onRefiled = (ids: readonly number[]): void => {
    refiled = new Set(ids);
  };
  await parts.committer.commit({ refilings, onRefiled });
  for (const { id } of refilings) if (!refiled.has(id)) result.skip(id, "it has just been dealt with");
  result.count += refiled.size;
}

/** Oldest first. An id that is not stored is skipped in the result. */
export async function found(
  { store }: ItemActionsParts,
  ids: readonly number[],
  result: ActionResult,
): Promise<ItemSummary[]> {
  const unique = [...new Set(ids)].sort((a, b) => a - b);
  const items = await store.summaries(unique);
  const present = new Set(items.map(({ id }) => id));
  for (const id of unique) if (!present.has(id)) result.skip(id, "there is no such item");
  return items;
}
