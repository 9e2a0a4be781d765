// Decides when a channel's gaps are asked for, in what words, and when to stop. It does no I/O.

import { formatNumber } from "../../message/sequence.js";
import { SECOND_MS } from "../../support/clock.js";
import {
  type Channel,
  cycleOf,
  describeGap,
  dropLoneZero,
  type Following,
  type Gap,
  giveUp,
  isolate,
  positionOf,
} from "./channel.js";

export interface Asking {
  /** What follows SQN in each request. */
  readonly lists: readonly string[];
  readonly spans: readonly Pick<Gap, "first" | "last">[];
}

/** The first wait gives a replay time to arrive, and lets nearby gaps share a request. The last ends in an alarm. */
const WAITS_MS = [1, 5, 10, 15, 15].map((seconds) => seconds * SECOND_MS);
const MAX_ASKS = WAITS_MS.length - 1;
const MAX_RANGE = 5000;
const MAX_LIST = 50;
/** Longer gaps get a range of their own; shorter ones share a list. */
const MAX_LISTED_GAP = 10;
const MAX_REQUESTS_AT_ONCE = 10;

/** A clock that has been put back makes everything due, rather than nothing for an hour. */
const dueAt = ({ asks, lastActivityAt }: Gap, now: number): number =>
  lastActivityAt > now ? now : lastActivityAt + (WAITS_MS[asks] ?? 0);

export function nextDueAt({ gaps }: Channel, now: number): number {
  return gaps.reduce((next, gap) => (gap.state === "open" ? Math.min(next, dueAt(gap, now)) : next), Infinity);
}

export function giveUpUnanswered(channel: Channel, now: number): void {
  giveUp(channel, (gap) => gap.asks >= MAX_ASKS && dueAt(gap, now) <= now, `asked for ${MAX_ASKS} times in vain`);
}

export function planAsking(channel: Channel, now: number): Asking {
  const askable = channel.gaps.filter((gap) => gap.state === "open" && gap.asks < MAX_ASKS);
  const isDue = (gap: Gap): boolean => dueAt(gap, now) <= now;
  const due = askable.some(isDue) ? joined(askable.filter((gap) => gap.asks === 0 || isDue(gap))) : [];
  const lists: string[] = [];
  const spans: Pick<Gap, "first" | "last">[] = [];
  let listed: string[] = [];
  for (const gap of due) {
    if (lists.length >= MAX_REQUESTS_AT_ONCE) break;
    spans.push(gap);
    if (due.length === 1 || gap.last - gap.first >= MAX_LISTED_GAP) {
      for (let first = gap.first; first <= gap.last; first += MAX_RANGE) {
        lists.push(describeGap(channel, { first, last: Math.min(gap.last, first + MAX_RANGE - 1) }));
      }
      continue;
    }
    for (let at = gap.first; at <= gap.last; at++) listed.push(formatNumber(at % cycleOf(channel), channel.digits));
    if (listed.length < MAX_LIST) continue;
    lists.push(listed.join("/"));
    listed = [];
  }
  return { lists: listed.length > 0 ? [...lists, listed.join("/")] : lists, spans };
}

function joined(gaps: readonly Gap[]): Pick<Gap, "first" | "last">[] {
  const spans: Pick<Gap, "first" | "last">[] = [];
  for (const { first, last } of gaps) {
    const before = spans.at(-1)?.last === first - 1 ? spans.pop() : undefined;
    spans.push({ first: before?.first ?? first, last });
  }
  return spans;
}

export function markAsked(channel: Channel, { spans }: Asking, now: number): void {
  const wasAsked = (gap: Gap): boolean => spans.some(({ first, last }) => first <= gap.first && gap.last <= last);
  channel.gaps = channel.gaps.map((gap) => (wasAsked(gap) ? { ...gap, asks: gap.asks + 1, lastActivityAt: now } : gap));
}

/** The peer has answered that it cannot repeat these. */
export function markUnavailable(
  channel: Channel,
  numbers: readonly number[],
  following: Pick<Following, "wrap">,
): void {
  const positions = numbers.map((number) => positionOf(channel, number));
  const refused = new Set(positions);
  // Cutting at the ends of each stretch leaves every gap wholly refused or wholly not.
  for (const position of positions) {
    if (!refused.has(position - 1)) isolate(channel, position - 1);
    if (!refused.has(position + 1)) isolate(channel, position + 1);
  }
  dropLoneZero(channel, following);
  giveUp(channel, (gap) => gap.asks > 0 && refused.has(gap.first), "the peer no longer holds them");
}

/** A supervisor has asked for these, so their arrival must not be taken for a jump in the peer's count. */
export function expectRepeats(channel: Channel, numbers: readonly number[], now: number): void {
  const isMissing = (position: number): boolean =>
    channel.gaps.some(({ first, last }) => first <= position && position <= last);
  const added: Gap[] = [];
  for (const position of numbers.map((number) => positionOf(channel, number)).sort((a, b) => a - b)) {
    if (position >= channel.head || isMissing(position)) continue;
    const joined = added.at(-1)?.last === position - 1 ? added.pop() : undefined;
    added.push({
      first: joined?.first ?? position,
      last: position,
      openedAt: now,
      asks: 1,
      lastActivityAt: now,
      state: "closed",
    });
  }
  channel.gaps = [...channel.gaps, ...added].sort((a, b) => a.first - b.first);
}
