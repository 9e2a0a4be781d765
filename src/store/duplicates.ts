// What a store remembers in order to recognise duplicates, and what it does with one. Every store shares this.

import type { Decision, NewItem } from "./item.js";

export interface Sighting {
  /** The first copy. */
  readonly item: number;
  readonly from: string | null;
  readonly number: string | null;
  /** The links that have it or have it coming, and those that sent it to us. */
  readonly covered: readonly string[];
  /** The links that sent us later copies. They stay covered even if our own delivery to them is given up. */
  readonly senders: readonly string[];
  readonly copies: number;
}

const NONE: readonly string[] = [];
let latest = { sources: [] as readonly string[], links: [] as readonly string[], covered: [] as readonly string[] };

export function firstSighting(id: number, item: NewItem): Sighting {
  const { sources, decision } = item;
  // Neighbouring items mostly share both lists, and can then share their union.
  if (sources !== latest.sources || decision.links !== latest.links) {
    latest = { sources, links: decision.links, covered: [...sources, ...decision.links] };
  }
  const { covered } = latest;
  return { item: id, from: item.from, number: item.number, covered, senders: NONE, copies: 1 };
}

/** `isRepeat`: it came from this link under this number before, so it is no further copy. */
export function judgeCopy(item: NewItem, seen: Sighting, isRepeat: boolean): { decision: Decision; seen: Sighting } {
  const copies = seen.copies + (isRepeat ? 0 : 1);
  const isAllowed = !isRepeat && copies <= item.copies;
  const links = item.decision.links.filter((link) => isAllowed || (item.copies === 1 && !seen.covered.includes(link)));
  const covered = [...new Set([...seen.covered, ...item.sources, ...links])];
  const senders = [...new Set([...seen.senders, ...item.sources])];
  const reason = isRepeat ? "sent again under the same number" : `copy ${copies} of the same content`;
  const decision: Decision =
    isAllowed || links.length > 0
      ? { ...item.decision, links }
      : { ...item.decision, fate: "duplicate", reason, links };
  return { decision, seen: { ...seen, covered, senders, copies } };
}
