// Reads through the stored traffic, for the questions that need all of it.

import { setImmediate as nextTurn } from "node:timers/promises";
import { isAddressed } from "../message/heading.js";
import type { ItemKind } from "../message/kind.js";
import type { ItemSummary } from "../store/item.js";
import type { SearchStore } from "../store/store.js";

export interface SeenHeading {
  readonly ttaaii: string;
  readonly cccc: string;
  readonly from: string | null;
  readonly kind: ItemKind;
}

const PAGE = 500;

/** Newest first, without addressed messages or what could not be read. */
export async function* storedTraffic(store: SearchStore): AsyncGenerator<ItemSummary> {
  for (let beforeId: number | undefined; ; ) {
    const page = await store.search({ fates: ["routed", "kept", "duplicate", "unrouted"], beforeId, limit: PAGE });
    yield* page.filter(({ heading, name }) => (heading ? !isAddressed(heading) : name !== null));
    if (page.length < PAGE) return;
    beforeId = page.at(-1)?.id;
    await nextTurn();
  }
}

export async function headingsSeen(store: SearchStore): Promise<SeenHeading[]> {
  const seen = new Map<string, SeenHeading>();
  for await (const { heading, from, kind } of storedTraffic(store)) {
    // A confidential bulletin's route says nothing about its heading's, and its heading is not for publication.
    if (!heading || heading.bbb === "ZZZ") continue;
    const { ttaaii, cccc } = heading;
    seen.set(`${ttaaii} ${cccc} ${from} ${kind}`, { ttaaii, cccc, from, kind });
  }
  return [...seen.values()];
}

/** The name with a star for each date or time in it: what stays the same from one issue to the next. */
export function namePattern(name: string): string {
  return name.replace(/[*?[\]]/g, "?").replace(/\d{6,}/g, "*");
}
