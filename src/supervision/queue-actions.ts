// What a supervisor can do to the deliveries that wait on a link.

import type { Priority } from "../message/priority.js";
import type { Delivery, Disposal, Obstacle, QueuePage, QueueQuery } from "../store/delivery.js";
import type { ItemSummary } from "../store/item.js";
import type { QueueControl, SearchStore } from "../store/store.js";
import type { Clock } from "../support/clock.js";
import { UsageError } from "../support/errors.js";
import type { LinkWakeups } from "../switch/link-wakeups.js";
import type { LiveSettings } from "../switch/live-settings.js";
import type { Meter } from "../switch/meter.js";
import { ActionResult } from "./action-result.js";
import { type ItemFilter, type ItemSearchParts, isNarrowing, matchingAmong } from "./item-search.js";

export interface QueueActionsParts extends ItemSearchParts {
  readonly store: QueueControl & SearchStore;
  readonly clock: Clock;
  readonly settings: LiveSettings;
  readonly meter: Meter;
  readonly linkWakeups: LinkWakeups;
}

export type Selection =
  | { readonly ids: readonly number[] }
  | (ItemFilter & { readonly state: "queued" | "setAside"; readonly priority?: Priority; readonly olderThan?: number });

export type QueueAction = { readonly by: string; readonly dryRun?: boolean } & (
  | { readonly verb: "purge" | "requeue" }
  | { readonly verb: "divert"; readonly to: string; readonly again?: boolean }
);

const PAGE = 1000;

/** Why the item must not be sent on the link by hand; null if it may. */
export function objection(parts: QueueActionsParts, item: ItemSummary, link: string): string | null {
  const out = parts.settings.link(link)?.out;
  if (item.kind === "file" && out && !out.traits.carriesFiles) return `files cannot leave by ${out.type}`;
  return parts.settings.router.withholds(item, link) ? `the tables withhold it from ${link}` : null;
}

/** A page of those deliveries of a queue whose items pass the filter. */
export async function listQueue(
  parts: QueueActionsParts,
  link: string,
  query: QueueQuery & ItemFilter,
): Promise<QueuePage> {
  if (!isNarrowing(query)) return parts.store.queue(link, query);
  const deliveries: Delivery[] = [];
  for (let { cursor } = query, limit = PAGE; ; ) {
    const page = await parts.store.queue(link, { ...query, cursor, limit });
    const matching = await matchingAmong(
      parts,
      query,
      page.deliveries.map(({ item }) => item),
    );
    const found = page.deliveries.filter(({ item }) => matching.has(item));
    const room = query.limit - deliveries.length;
    const surplus = found[room];
    if (surplus && room === 0) return { deliveries, next: cursor ?? null };
    // The store gives a cursor only for the end of a page, so read this one again, up to the first match too many.
    limit = surplus ? page.deliveries.indexOf(surplus) : PAGE;
    if (surplus) continue;
    deliveries.push(...found);
    if (page.next === null) return { deliveries, next: null };
    cursor = page.next;
  }
}

export async function actOnQueue(
  parts: QueueActionsParts,
  link: string,
  selection: Selection,
  action: QueueAction,
): Promise<ActionResult> {
  const { store, meter } = parts;
  const to = action.verb === "divert" ? action.to : action.verb === "requeue" ? link : undefined;
  if (to !== undefined && !parts.settings.link(to)?.out) throw new UsageError(`link "${to}" has no "out"`);
  if (action.verb === "divert" && to === link) throw new UsageError("divert needs another link");
  const done = { purge: "purged", divert: `diverted to ${to}`, requeue: "queued again" }[action.verb];
  const disposal: Omit<Disposal, "ids"> = {
    link,
    to,
    state: to === undefined ? "purged" : "diverted",
    note: `${done} by ${action.by}`,
    from: "state" in selection ? selection.state : undefined,
    isAgain: action.verb === "divert" && action.again,
    isDryRun: action.dryRun,
  };
  const obstacles: Record<Obstacle, string> = {
    notWaiting: `it is not waiting on ${link}`,
    sending: "it is being sent",
    targetHasHad: `${to} has had it already, so it stays on ${link} unless you divert it with --again`,
    targetHasQueued: `${to} has it queued already, so it stays on ${link} unless you divert it with --again`,
  };

  const result = new ActionResult();
  for await (const page of pagesOf(parts, link, selection)) {
    const objections = new Map<number, string | null>();
    if (action.verb === "divert")
      for (const item of await store.summaries(page)) {
        const isBack = parts.settings.router.sourcesOf(item.from).includes(action.to);
        objections.set(item.id, isBack ? `it came from ${item.from}` : objection(parts, item, action.to));
      }
    for (const [id, why] of objections) if (why) result.skip(id, why);
    const ids = page.filter((id) => !objections.get(id));
    const { taken, left } = await store.dispose({ ...disposal, ids });
    for (const [id, obstacle] of left) result.skip(id, obstacles[obstacle]);
    result.count += taken.length;
    if (action.dryRun) continue;
    meter.ended(link, disposal.state, taken.length);
    if (to !== undefined) parts.linkWakeups.wake(to);
  }
  return result;
}

/** What arrives after the action began is not selected. */
async function* pagesOf(parts: QueueActionsParts, link: string, selection: Selection): AsyncGenerator<number[]> {
  const { store, clock } = parts;
  if ("ids" in selection) {
    yield [...new Set(selection.ids)].sort((a, b) => a - b);
    return;
  }
  const queuedBefore = clock.now() + 1 - (selection.olderThan ?? 0);
  // An item can have several deliveries in one queue, and the action takes them all at once.
  const seen = new Set<number>();
  for (let cursor: string | null | undefined; cursor !== null; ) {
    const page = await store.queue(link, { ...selection, queuedBefore, cursor, limit: PAGE });
    const ids = page.deliveries.map(({ item }) => item).filter((id) => !seen.has(id) && seen.add(id));
    const matching = await matchingAmong(parts, selection, ids);
    if (matching.size > 0) yield ids.filter((id) => matching.has(id));
    cursor = page.next;
  }
}
