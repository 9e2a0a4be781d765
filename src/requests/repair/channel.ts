// Follows the sequence numbers of one inbound channel and notes what is missing. Pure: the state is stored with the
// messages that changed it. Numbers are unwrapped into positions, which only grow; position % cycle is the number.

import { formatNumber } from "../../message/sequence.js";

export interface Gap {
  readonly first: number;
  readonly last: number;
  readonly openedAt: number;
  readonly asks: number;
  /** When it was last asked for, or repeats last came. */
  readonly lastActivityAt: number;
  /** A gap is `doubtful` until the peer shows that its numbers count up. A `closed` one is no longer asked for, and
   * is kept only so that a late repeat is not taken for a jump. */
  readonly state: "doubtful" | "open" | "closed";
}

export interface Notice {
  readonly isAlarm: boolean;
  readonly text: string;
}

export interface Channel {
  digits: number;
  /** The position of the number expected next. */
  head: number;
  gaps: Gap[];
  /** How many messages in a row were in sequence, or made a jump. */
  steady: number;
  jumps: number;
  isRandom: boolean;
  /** A run of new messages with numbers from behind: the number that would continue it, and its length. */
  stray: { next: number; length: number } | null;
  /** The position that was expected before such a run was followed, in case it was only a run of repeats. */
  formerHead: number | null;
  /** For the supervisor, until they have been passed on. */
  notices: Notice[];
}

export interface Numbered {
  readonly number: string;
  /** This content came under this number before. */
  readonly isRepeat: boolean;
}

export interface Following {
  readonly wrap?: "000" | "001";
  readonly now: number;
}

export const SMALL_JUMP = 20;
const JUMPS_TO_RANDOM = 5;
const STEADY_TO_COUNTING = 10;
const STRAY_RUN = 3;
const MAX_GAPS = 2000;
const MAX_NOTICES = 20;

export const cycleOf = ({ digits }: Channel): number => 10 ** digits;

export const isNumber = (number: string): boolean => number.length === 3 || number.length === 5;

/** Changes `before` in place and returns it. */
export function follow(before: Channel | null, arrivals: readonly Numbered[], following: Following): Channel | null {
  let channel = before;
  for (const { number, isRepeat } of arrivals) {
    if (!isNumber(number)) continue;
    if (channel?.digits === number.length) step(channel, Number(number), isRepeat, following);
    else if (!isRepeat) channel = begin(number);
  }
  return channel;
}

/** Continues a channel with a later one, which began at the number `first`. What lies between them is a gap. */
export function join(channel: Channel, later: Channel, first: number, following: Following): void {
  const cycle = cycleOf(channel);
  const start = positionOf(channel, first);
  const head = start + ((((later.head - first) % cycle) + cycle) % cycle);
  const shift = head - later.head;
  const gap = { openedAt: following.now, asks: 0, lastActivityAt: following.now, state: "open" } as const;
  if (start > channel.head) channel.gaps.push({ ...gap, first: channel.head, last: start - 1 });
  for (const one of later.gaps) channel.gaps.push({ ...one, first: one.first + shift, last: one.last + shift });
  channel.gaps.sort((a, b) => a.first - b.first);
  channel.notices.push(...later.notices.filter(({ isAlarm }) => isAlarm));
  dropLoneZero(channel, following);
  moveHead(channel, head);
}

export function describeGap(channel: Channel, { first, last }: Pick<Gap, "first" | "last">): string {
  const show = (position: number): string => formatNumber(position % cycleOf(channel), channel.digits);
  return first === last ? show(first) : `${show(first)}-${show(last)}`;
}

/** The position, within half a cycle of the head, that has this number. */
export function positionOf(channel: Channel, number: number): number {
  const cycle = cycleOf(channel);
  const ahead = (number - (channel.head % cycle) + cycle) % cycle;
  return channel.head + (ahead < cycle / 2 ? ahead : ahead - cycle);
}

/** Stops asking for the open gaps that `isLost` picks, with one alarm for them all. */
export function giveUp(channel: Channel, isLost: (gap: Gap) => boolean, why: string): void {
  const lost = channel.gaps.filter((gap) => gap.state === "open" && isLost(gap));
  if (lost.length === 0) return;
  const listed = lost.slice(0, 10).map((gap) => describeGap(channel, gap));
  const more = lost.length > listed.length ? ` and ${lost.length - listed.length} more gaps` : "";
  notify(channel, true, `numbers ${listed.join(", ")}${more} are missing: ${why}`);
  channel.gaps = channel.gaps.map((gap) => (lost.includes(gap) ? { ...gap, state: "closed" } : gap));
}

/** Cuts the gaps so that `position`, if it is missing, is a gap of its own. Returns that gap's index, or -1. */
export function isolate({ gaps }: Channel, position: number): number {
  const index = gaps.findIndex(({ first, last }) => first <= position && position <= last);
  const gap = gaps[index];
  if (!gap) return -1;
  const parts = [
    { ...gap, last: position - 1 },
    { ...gap, first: position, last: position },
    { ...gap, first: position + 1 },
  ];
  gaps.splice(index, 1, ...parts.filter(({ first, last }) => first <= last));
  return index + Number(gap.first < position);
}

/** A peer that wraps to 001 never sends 000, so unless we know better that number alone is no gap. */
export function dropLoneZero(channel: Channel, { wrap }: Pick<Following, "wrap">): void {
  if (wrap !== "000")
    channel.gaps = channel.gaps.filter(({ first, last }) => first !== last || first % cycleOf(channel) !== 0);
}

export function begin(number: string): Channel {
  // Positions start one cycle up, so that numbers from before the first one do not get negative positions.
  const head = 10 ** number.length + Number(number) + 1;
  const quiet = { gaps: [], steady: 0, jumps: 0, isRandom: false, stray: null, formerHead: null, notices: [] };
  return { digits: number.length, head, ...quiet };
}

function step(channel: Channel, number: number, isRepeat: boolean, following: Following): void {
  const cycle = cycleOf(channel);
  const position = positionOf(channel, number);
  const skipsZero = number === 1 && position === channel.head + 1 && following.wrap !== "000";
  // A message that we have had before fills a gap only if we asked for it. In a replay it may be from an earlier cycle.
  if (isRepeat) fill(channel, position, following, (gap) => gap.asks > 0);
  else if (position === channel.head || skipsZero) advance(channel, position);
  else if (channel.isRandom) Object.assign(channel, { head: cycle + number + 1, steady: 0 });
  else if (fill(channel, position, following, (gap) => gap.state !== "doubtful")) return;
  else if (channel.formerHead !== null && number === channel.formerHead % cycle) resume(channel, number);
  else if (number === 0 || (number === 1 && position < channel.head)) restart(channel, number);
  else if (position > channel.head) jumpAhead(channel, position, following);
  else jumpBack(channel, number);
}

function advance(channel: Channel, position: number): void {
  if (channel.jumps > 0)
    channel.gaps = channel.gaps.map((gap) => (gap.state === "doubtful" ? { ...gap, state: "open" } : gap));
  channel.steady++;
  channel.jumps = 0;
  channel.stray = null;
  if (channel.isRandom && channel.steady >= STEADY_TO_COUNTING) {
    channel.isRandom = false;
    notify(channel, false, "the peer's numbers count up again, so gaps will be asked for");
  }
  moveHead(channel, position + 1);
}

function moveHead(channel: Channel, head: number): void {
  channel.head = head;
  if (channel.formerHead !== null && channel.formerHead < head) channel.formerHead = null;
  const oldest = head - cycleOf(channel) / 2;
  if ((channel.gaps[0]?.first ?? Infinity) >= oldest && channel.gaps.length <= MAX_GAPS) return;
  // A tenth go at once, so that a peer that skips every other number does not make us do this for each.
  const surplus = channel.gaps.length > MAX_GAPS ? (channel.gaps[MAX_GAPS / 10]?.last ?? 0) : 0;
  giveUp(channel, (gap) => gap.first < oldest, "over half a cycle has passed, so they cannot be asked for safely");
  giveUp(channel, (gap) => gap.last <= surplus, "there are too many gaps to follow");
  channel.gaps = channel.gaps.filter((gap) => gap.last >= oldest && gap.last > surplus);
}

function fill(channel: Channel, position: number, following: Following, isFilled: (gap: Gap) => boolean): boolean {
  if (position >= channel.head) return false;
  if (!channel.gaps.some((gap) => gap.first <= position && position <= gap.last && isFilled(gap))) return false;
  channel.gaps.splice(isolate(channel, position), 1);
  // The peer is working through our requests, so the rest need no reminder yet.
  channel.gaps = channel.gaps.map((gap) =>
    gap.asks > 0 && gap.lastActivityAt < following.now ? { ...gap, lastActivityAt: following.now } : gap,
  );
  dropLoneZero(channel, following);
  return true;
}

function jumpAhead(channel: Channel, position: number, { now }: Following): void {
  const isSmall = position - channel.head <= SMALL_JUMP;
  const state = isSmall || channel.steady > 0 ? "open" : "doubtful";
  channel.gaps.push({ first: channel.head, last: position - 1, openedAt: now, asks: 0, lastActivityAt: now, state });
  channel.stray = null;
  moveHead(channel, position + 1);
  if (!isSmall) countJump(channel);
}

function jumpBack(channel: Channel, number: number): void {
  const length = channel.stray?.next === number ? channel.stray.length + 1 : 1;
  channel.stray = { next: (number + 1) % cycleOf(channel), length };
  if (length === 1) countJump(channel);
  if (length < STRAY_RUN) return;
  const { head, digits } = channel;
  const [from, to] = [head - 1, number - length + 1 + cycleOf(channel)].map((at) =>
    formatNumber(at % cycleOf(channel), digits),
  );
  notify(channel, true, `the numbers went from ${from} to ${to}, too far to ask for; messages may be missing`);
  startOver(channel, number);
  channel.formerHead = channel.head + ((head - channel.head + 2 * cycleOf(channel)) % cycleOf(channel));
}

function resume(channel: Channel, number: number): void {
  notify(channel, false, "the numbers have gone back to their former count");
  startOver(channel, number);
}

function restart(channel: Channel, number: number): void {
  if (channel.jumps === 0)
    notify(channel, false, `the peer has restarted its count at ${formatNumber(number, channel.digits)}`);
  startOver(channel, number);
  countJump(channel);
}

function startOver(channel: Channel, number: number): void {
  giveUp(channel, () => true, "the peer's count has started over");
  Object.assign(channel, { head: cycleOf(channel) + number + 1, gaps: [], stray: null, formerHead: null });
}

function countJump(channel: Channel): void {
  channel.steady = 0;
  if (++channel.jumps < JUMPS_TO_RANDOM) return;
  Object.assign(channel, { isRandom: true, gaps: [], stray: null, formerHead: null, notices: [] });
  notify(channel, false, "the peer's numbers do not count up (Sundew sends checksums), so gaps will not be asked for");
}

export function notify({ notices }: Channel, isAlarm: boolean, text: string): void {
  if (notices.push({ isAlarm, text }) > MAX_NOTICES) notices.splice(1, 1);
}
