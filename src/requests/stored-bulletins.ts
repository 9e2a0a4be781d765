// The stored bulletins that a request may obtain by the links that its answer leaves by.

import { setImmediate as nextTurn } from "node:timers/promises";
import type { AddressedForm } from "../message/addressed/addressed.js";
import type { BulletinSelection } from "../message/addressed/selection.js";
import { bulletinSize } from "../message/bulletin.js";
import { type Heading, isAddressed } from "../message/heading.js";
import { resolveDayTime } from "../message/time.js";
import type { ItemSummary } from "../store/item.js";
import type { SearchStore } from "../store/store.js";
import type { Examiner } from "../switch/examiner.js";
import type { LiveSettings } from "../switch/live-settings.js";

export interface StoredBulletinsParts {
  readonly store: SearchStore;
  readonly settings: LiveSettings;
  readonly examiner: Examiner;
}

export interface StoredBulletin extends ItemSummary {
  readonly heading: Heading;
  readonly timeMs: number | null;
}

/** The link that a request came on, and those by which its BM and BI answers leave. */
export interface AnswerPath extends Readonly<Record<AddressedForm, string>> {
  readonly arrival: string | null;
}

/** The form of the DA that holds a bulletin of this kind. */
export const formFor = (kind: ItemSummary["kind"]): AddressedForm => (kind === "text" ? "BM" : "BI");

/** However wide a request, only this many of the newest candidates are looked at. */
const MAX_CANDIDATES = 20_000;
const PAGE = 1000;
/** The DA's own heading and originator. */
const WRAPPING_OCTETS = 28;

/** Latest first, by the time in the heading. */
export async function findStored(
  parts: StoredBulletinsParts,
  selection: BulletinSelection,
  path: AnswerPath,
): Promise<StoredBulletin[]> {
  if (selection.station !== undefined || parts.settings.router.table.asksForContent) await parts.examiner.catchUp();
  const found = new Map<number, StoredBulletin>();
  for (let seen = 0, beforeId: number | undefined; seen < MAX_CANDIDATES; seen += PAGE) {
    // A quick search never waits, and a request can ask for a hundred in a row.
    await nextTurn();
    const page = await parts.store.search({
      heading: selection.pattern,
      station: selection.station,
      fates: ["routed", "kept", "unrouted"],
      beforeId,
      limit: PAGE,
    });
    for (const item of page) {
      const { heading } = item;
      if (!heading || item.kind === "file" || isAddressed(heading)) continue;
      const timeMs = resolveDayTime(heading.yygggg, item.receivedAt);
      if (selection.selects(heading, timeMs) && mayGive(parts.settings, item, heading, path))
        found.set(item.id, { ...item, heading, timeMs });
    }
    if (page.length < PAGE) break;
    beforeId = page.at(-1)?.id;
  }
  // The search went from the newest back, so the earliest copy of each bulletin is the one that stays.
  const earliestCopies = new Map([...found.values()].map((held) => [held.copyOf ?? held.id, held]));
  return [...earliestCopies.values()].sort(
    (a, b) =>
      (b.timeMs ?? 0) - (a.timeMs ?? 0) || (b.heading.bbb ?? "").localeCompare(a.heading.bbb ?? "") || b.id - a.id,
  );
}

function mayGive(settings: LiveSettings, item: ItemSummary, heading: Heading, path: AnswerPath): boolean {
  const link = path[formFor(item.kind)];
  const carrier = settings.link(link);
  if (carrier?.out?.traits.obeysMaxSize && bulletinSize(heading, item.size) > carrier.maxSize - WRAPPING_OCTETS)
    return false;
  if (settings.router.withholds(item, link)) return false;
  // A request can name any originator, and so choose its way back. The stricter of the two links therefore decides.
  const isRoutedOnly = [settings.link(path.arrival) ?? carrier, carrier].some(
    (one) => (one?.requests.answer ?? settings.config.requests.answer) === "routed",
  );
  return !isRoutedOnly || settings.router.routeOf(item).links.includes(link);
}
