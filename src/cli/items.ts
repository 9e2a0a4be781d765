// How the commands print items, and the results of acting on them.

import type { ActionResult, Delivery, HandedIn, Item } from "../console/api/shapes.js";
import { formatSize } from "../support/files.js";
import { count } from "../support/words.js";
import { answer, type Cell, type CommonOptions, shortTime, table } from "./output.js";

export const ITEM_COLUMNS = ["ITEM", "RECEIVED (UTC)", "FROM", "HEADING OR NAME", "SIZE", "FATE"];

export const labelOf = ({ heading, name }: Item): string => heading ?? name ?? "(unreadable)";
export const stateWords = ({ state }: Delivery): string => (state === "setAside" ? "set aside" : state);

export function itemRow(item: Item): Cell[] {
  const source = item.from && [item.from, item.number].filter(Boolean).join(" ");
  return [`#${item.id}`, shortTime(item.receivedAt), source, labelOf(item), formatSize(item.size), fateOf(item)];
}

export function fateOf({ fate, reason, deliveries }: Item): string {
  if (deliveries.length === 0) return [fate, reason].filter(Boolean).join(": ");
  return deliveries
    .map((delivery) => [delivery.link, stateWords(delivery), delivery.number].filter(Boolean).join(" "))
    .join(", ");
}

/** `verb` is a past participle. Returns false, for exit status 1, if anything was skipped, or nothing was done. */
export function reportResult(options: CommonOptions, done: ActionResult, verb: string): boolean {
  const unlisted = done.skippedCount - done.skipped.length;
  answer(options, done, () => [
    `${count(done.count, "item")} ${verb}`,
    ...done.skipped.map(({ id, why }) => `  not #${id}: ${why}`),
    ...(unlisted > 0 ? [`  nor ${unlisted} more`] : []),
  ]);
  return done.count > 0 && done.skippedCount === 0;
}

/** Returns false, for exit status 1, if something was stored but will go nowhere until a supervisor acts. */
export function reportHandedIn(options: CommonOptions, { items }: HandedIn): boolean {
  const rows = items.map(({ id, heading, name, fate, links, reason }) => [
    `#${id}`,
    heading ?? name,
    fate === "routed" ? `to ${links.join(", ")}` : [fate, reason].filter(Boolean).join(": "),
  ]);
  answer(options, { items }, () => table(rows));
  return items.every(({ fate }) => fate !== "unrouted" && fate !== "quarantined");
}
