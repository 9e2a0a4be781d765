// Sends stored items again, under new numbers: those that a supervisor names, or all that a search finds.
// They are queued oldest first, and each goes once to a link however many copies of it are selected.

import { setImmediate as nextTurn } from "node:timers/promises";
import { isAddressed } from "../message/heading.js";
import type { Delivery, Resend } from "../store/delivery.js";
import type { Fate, ItemSummary } from "../store/item.js";
import { UsageError } from "../support/errors.js";
import { ActionResult } from "./action-result.js";
import { found, type ItemActionsParts } from "./item-actions.js";
import { allMatching, type ItemCriteria, statesMeant } from "./item-search.js";
import { objection } from "./queue-actions.js";

export interface ResendOrder {
  /** By default, those that each item went to. */
  readonly links?: readonly string[];
  readonly by: string;
  readonly dryRun?: boolean;
}

/** So many items share a commit, which the traffic's own commits may have to wait for. */
const LOT = 100;
/** Items with any other fate were given up, replaced or meant for us, so a search sends them only if it asks for that fate. */
const TRAFFIC_FATES: readonly Fate[] = ["routed", "kept", "unrouted"];

export async function resend(
  parts: ItemActionsParts,
  which: { readonly ids: readonly number[] } | ItemCriteria,
  order: ResendOrder,
): Promise<ActionResult> {
  const closed = order.links?.find((link) => !parts.settings.link(link)?.out);
  if (closed) throw new UsageError(`link "${closed}" has no "out"`);
  // A deny that asks about the content cannot match an item that has not been examined yet.
  if (parts.settings.router.table.asksForContent) await parts.examiner.catchUp();
  const ids = "ids" in which ? [...new Set(which.ids)].sort((a, b) => a - b) : await allMatching(parts, which);
  const resending = new Resending(parts, "ids" in which ? null : which, order);
  for (let at = 0; at < ids.length; at += LOT) {
    await resending.take(ids.slice(at, at + LOT));
    await nextTurn();
  }
  return resending.result;
}

class Resending {
  readonly result = new ActionResult();
  readonly #parts: ItemActionsParts;
  /** Null if the items were named one by one. */
  readonly #criteria: ItemCriteria | null;
  readonly #order: ResendOrder;
  /** By the id of each first copy that has been dealt with, the links that were considered for it. */
  readonly #considered = new Map<number, readonly string[]>();
  readonly #counted = new Set<number>();

  constructor(parts: ItemActionsParts, criteria: ItemCriteria | null, order: ResendOrder) {
    this.#parts = parts;
    this.#criteria = criteria;
    this.#order = order;
  }

  async take(ids: readonly number[]): Promise<void> {
    const { store, committer } = this.#parts;
    const { by, dryRun } = this.#order;
    const selected = await found(this.#parts, ids, this.result);
    const firstIds = selected.flatMap(({ fate, cause }) => (fate === "duplicate" && cause !== null ? [cause] : []));
    const firsts = new Map((await store.summaries([...new Set(firstIds)])).map((item) => [item.id, item]));
    const deliveries = await store.deliveries([...new Set([...ids, ...firstIds])]);
    const resends = selected.flatMap((stored): Resend[] => {
      const item = (stored.fate === "duplicate" && firsts.get(stored.cause ?? 0)) || stored;
      const links = this.#linksFor(
        stored.id,
        item,
        deliveries.filter((one) => one.item === item.id),
      );
      return links.length === 0 ? [] : [{ item: item.id, links, priority: item.priority, note: `resent by ${by}`, by }];
    });
    if (dryRun || resends.length === 0) return;
    const replaced = deliveries.filter(
      ({ item, link, state }) =>
        state === "setAside" && resends.some((one) => one.item === item && one.links.includes(link)),
    );
    await Promise.all([
      ...replaced.map(({ item, link }) =>
        store.dispose({ link, ids: [item], from: "setAside", state: "diverted", note: `queued again by ${by}` }),
      ),
      committer.commit({ resends }),
    ]);
  }

  /** Decides where the item goes, and counts it as sent or skipped. For a duplicate, `item` is its first copy. */
  #linksFor(selectedId: number, item: ItemSummary, deliveries: readonly Delivery[]): string[] {
    const first = item.copyOf ?? item.id;
    const earlier = this.#considered.get(first);
    const fresh = [...new Set(this.#order.links ?? this.#formerLinks(deliveries))].filter(
      (link) => !earlier?.includes(link),
    );
    if (earlier && fresh.length === 0) return [];
    const unsendable = this.#unsendable(item);
    if (unsendable === null) this.#considered.set(first, [...(earlier ?? []), ...fresh]);
    const objections = fresh.map((link) => unsendable ?? this.#objection(item, link, deliveries));
    const links = fresh.filter((_, index) => objections[index] === null);
    if (links.length === 0)
      this.result.skip(selectedId, unsendable ?? (objections.join("; ") || "it went to no link; name one"));
    else this.result.count = this.#counted.add(first).size;
    return links;
  }

  /** A search for deliveries, such as those that expired on one link, sends only those again. */
  #formerLinks(deliveries: readonly Delivery[]): string[] {
    const { fate, direction, link: searched } = this.#criteria ?? {};
    const states = statesMeant(fate);
    if (direction === "sent" && states.length === 0) states.push("delivered");
    const only = direction !== "received" && states.length > 0 ? searched : undefined;
    return deliveries
      .filter(({ state }) => (states.length > 0 ? states.includes(state) : state !== "diverted"))
      .map(({ link }) => link)
      .filter((link) => this.#parts.settings.link(link)?.out && link === (only ?? link));
  }

  #unsendable({ fate, heading, name }: ItemSummary): string | null {
    if (fate === "duplicate") return "its first copy is no longer stored";
    if (fate === "quarantined") return "it is in quarantine";
    if (heading === null && name === null) return "it has no heading";
    const isMeant = this.#criteria === null || this.#criteria.fate === fate || TRAFFIC_FATES.includes(fate);
    return isMeant ? null : `it is ${fate}; name it to send it`;
  }

  #objection(item: ItemSummary, link: string, deliveries: readonly Delivery[]): string | null {
    const onLink = deliveries.filter((one) => one.link === link);
    if (onLink.some(({ state }) => state === "queued" || state === "sending")) return `it is still queued for ${link}`;
    const { router } = this.#parts.settings;
    if (this.#criteria !== null && onLink.length === 0) {
      if (router.sourcesOf(item.from).includes(link)) return `it came from ${item.from}`;
      // No deny applies to an addressed message, and a DA may hold a bulletin that this link must not have.
      const { heading, fields } = router.subjectOf(item);
      const destination = heading && isAddressed(heading) ? heading.cccc : fields?.destination?.toUpperCase();
      if (destination && destination !== router.centre && !router.routeOf(item).links.includes(link))
        return `it is addressed to ${destination}`;
    }
    return objection(this.#parts, item, link);
  }
}
