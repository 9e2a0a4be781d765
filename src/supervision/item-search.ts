// A supervisor's search of the stored items. Listing, resending and acting on a queue all select through it, so a
// pattern or a time means the same to each.

import { setImmediate as nextTurn } from "node:timers/promises";
import { DELIVERY_STATES, type DeliveryState } from "../store/delivery.js";
import { FATES, type Fate, type ItemSummary } from "../store/item.js";
import type { ItemQuery, SearchStore } from "../store/store.js";
import type { Examiner } from "../switch/examiner.js";
import { readSearchPattern } from "./search-pattern.js";

export interface ItemSearchParts {
  readonly store: SearchStore;
  readonly examiner: Examiner;
}

/** What an item is, and when it was received. */
export interface ItemFilter {
  readonly pattern?: string;
  readonly since?: number;
  readonly until?: number;
  readonly station?: string;
  readonly contentFormat?: string;
  readonly invalid?: boolean;
}

/** Adds where it came from and what became of it. */
export interface ItemCriteria extends ItemFilter {
  readonly link?: string;
  readonly number?: number;
  /** Whether `link` and `number` describe the arrival or a delivery. By default, either. */
  readonly direction?: "received" | "sent";
  readonly fate?: Fate | DeliveryState;
}

const PAGE = 1000;

/** The states of the deliveries that a `fate` means. There are none if only an item can have that fate. */
export function statesMeant(fate: ItemCriteria["fate"]): DeliveryState[] {
  return DELIVERY_STATES.filter((state) => state === fate || (fate === "queued" && state === "sending"));
}

/** `expired` and `purged` need two searches, as they apply to items and to deliveries. */
function byFate({ fate, direction }: ItemCriteria): Pick<ItemQuery, "fates" | "states">[] {
  const states = statesMeant(fate);
  const fates = FATES.filter((own) => own === fate);
  if (direction === "sent")
    return [states.length > 0 ? { states } : { states: ["delivered"], fates: fate === undefined ? undefined : fates }];
  if (fate === undefined) return [{}];
  return [...(states.length > 0 ? [{ states }] : []), ...(fates.length > 0 ? [{ fates }] : [])];
}

/** Newest first. */
export async function searchItems(
  { store, examiner }: ItemSearchParts,
  criteria: ItemCriteria,
  range: Pick<ItemQuery, "afterId" | "beforeId" | "ids" | "limit">,
): Promise<ItemSummary[]> {
  const { pattern = "", since, until, link, number } = criteria;
  const content = {
    station: criteria.station,
    format: criteria.contentFormat,
    isInvalid: criteria.invalid || undefined,
  };
  if (Object.values(content).some(Boolean)) await examiner.catchUp();
  const query = {
    ...readSearchPattern(pattern),
    ...content,
    ...range,
    ...(criteria.direction === "received" ? { arrival: { link, number } } : { link, number }),
    receivedSince: since,
    receivedUntil: until,
  };
  const searches = await Promise.all(byFate(criteria).map((fate) => store.search({ ...query, ...fate })));
  const found = new Map(searches.flat().map((item) => [item.id, item]));
  return [...found.values()].sort((a, b) => b.id - a.id).slice(0, range.limit);
}

/** The ids of all that matches, oldest first. What arrives after the search began is not among them. */
export async function allMatching(parts: ItemSearchParts, criteria: ItemCriteria): Promise<number[]> {
  const ids: number[] = [];
  for (; ; await nextTurn()) {
    const page = await searchItems(parts, criteria, { beforeId: ids.at(-1), limit: PAGE });
    ids.push(...page.map(({ id }) => id));
    if (page.length < PAGE) return ids.reverse();
  }
}

export function isNarrowing({ pattern, since, until, station, contentFormat, invalid }: ItemFilter): boolean {
  return Boolean(pattern || station || contentFormat || invalid) || since !== undefined || until !== undefined;
}

/** Those of the items that pass the filter. */
export async function matchingAmong(
  parts: ItemSearchParts,
  filter: ItemFilter,
  ids: readonly number[],
): Promise<Set<number>> {
  if (ids.length === 0 || !isNarrowing(filter)) return new Set(ids);
  // A quick search never waits, and a long queue takes many in a row.
  await nextTurn();
  const { pattern, since, until, station, contentFormat, invalid } = filter;
  const criteria = { pattern, since, until, station, contentFormat, invalid };
  return new Set((await searchItems(parts, criteria, { ids, limit: ids.length })).map(({ id }) => id));
}
