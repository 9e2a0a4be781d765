// Sorts the numbers that reach one link over several connections into counts, and each count into order. Pure, like the
// channel that follows each count: the state is stored with the messages that changed it.
//
// AFD spreads one count over its connections, so its numbers overtake each other. Stations that share a port each have
// a count of their own. Nothing on the wire says which it is, but each connection is in order within itself. So a number
// that does not continue its count is held, with all behind it on that connection, until another connection has supplied
// what lies between or the wait is over. Only numbers are held: their messages have been routed already.

import { formatNumber } from "../../message/sequence.js";
import { DAY_MS, MINUTE_MS, SECOND_MS } from "../../support/clock.js";
import type { Origin } from "../../transports/transport.js";
import {
  begin,
  type Channel,
  cycleOf,
  type Following,
  follow,
  type Gap,
  isNumber,
  join,
  type Numbered,
  notify,
  positionOf,
  SMALL_JUMP,
} from "./channel.js";

export interface Count {
  readonly id: number;
  channel: Channel;
  /** The addresses that it has come from, the latest first. Empty if they are not known. */
  hosts: string[];
  /** The number with which it began. */
  first: number | null;
  /** When the latest of its numbers arrived. */
  usedAt: number;
  /** It began ahead of this count, which has stood at `head` since. They are one if that count's connection breaks. */
  after?: { readonly id: number; readonly head: number };
}

/** One connection. */
interface Sender {
  readonly id: string;
  readonly host: string;
  isOpen: boolean;
  count: number | null;
  /** The last of its numbers that was followed. */
  last: string | null;
  held: { readonly at: number; readonly numbers: string[] }[];
  /** When it was last known to be in the middle of a frame. */
  busyAt?: number;
}

export interface Senders {
  counts: Count[];
  senders: Sender[];
}

/** Enough for a connection that we have not yet accepted. A channel waits as long before it asks, so it costs nothing. */
const SHORT_HOLD_MS = SECOND_MS;
/** Enough for TCP to repeat a lost packet a few times on another connection. */
const LONG_HOLD_MS = 5 * SECOND_MS;
/** The limit while another connection is still receiving a frame, as a large one on a slow line. */
const LONGEST_HOLD_MS = 5 * MINUTE_MS;
const MAX_HELD = 50_000;
/** Each decision compares every pair of waiting connections. Numbers in no order at all must not hold up the switch. */
const MAX_WORK = 20_000;
const MAX_COUNTS = 512;
const MAX_HOSTS = 8;
const MAX_CLOSED_SENDERS = 32;
const FORGET_COUNT_MS = 31 * DAY_MS;

/** The first release stored a link's one channel by itself, and had another name for a gap's `lastActivityAt`. */
export function readSenders(stored: Senders | Channel | null): Senders {
  if (stored && "counts" in stored) return { counts: stored.counts, senders: stored.senders };
  if (!stored) return { counts: [], senders: [] };
  const gaps = stored.gaps.map(({ stirredAt, ...gap }: Gap & { stirredAt?: number }) => ({
    ...gap,
    lastActivityAt: stirredAt ?? gap.lastActivityAt,
  }));
  return { counts: [{ id: 0, channel: { ...stored, gaps }, hosts: [], first: null, usedAt: 0 }], senders: [] };
}

/** During a rolling upgrade, nodes of that release read the same record, and must find a channel at its top. */
export function storedSenders(state: Senders): Senders & Channel {
  const channel = latest(state.counts)?.channel ?? { ...begin("000"), isRandom: true };
  return { ...channel, gaps: [], notices: [], counts: state.counts, senders: state.senders };
}

/** What came by no connection, as in files, is one count in order. */
export function arrive(
  state: Senders,
  origin: Origin | null,
  arrivals: readonly Numbered[],
  following: Following,
): void {
  if (!origin) {
    const count = latest(state.counts);
    const channel = follow(count?.channel ?? null, arrivals, following);
    if (count && channel) count.channel = channel;
    else if (channel) state.counts.push({ id: 0, channel, hosts: [], first: null, usedAt: following.now });
    return;
  }
  const sender = enrol(state, origin);
  const numbers: string[] = [];
  const heldBefore = heldBy(sender);
  for (const arrival of arrivals) {
    const { number, isRepeat } = arrival;
    if (!isNumber(number)) continue;
    // A number and content that came before show whose connection this is, whatever its address.
    if (isRepeat && sender.count === null && state.counts.length === 1) bind(sender, state.counts[0] as Count);
    const asker = askerOf(state, sender, arrival, heldBefore + numbers.length);
    if (asker) follow(asker.channel, [arrival], following);
    else if (!isRepeat) numbers.push(number);
  }
  if (numbers.length > 0) sender.held.push({ at: following.now, numbers });
  sender.busyAt = origin.isMidFrame ? following.now : undefined;
  release(state, following);
}

/** A connection has ended, and all that it brought has arrived. */
export function depart(state: Senders, id: string, isBroken: boolean, following: Following): void {
  const sender = state.senders.find((one) => one.id === id);
  if (!sender) return;
  sender.isOpen = false;
  const own = countOf(state, sender);
  const next = own && state.counts.find(({ after }) => after?.id === own.id && after.head === own.channel.head);
  if (isBroken && next && !isInUse(state, own)) merge(state, own, next, following);
  if (sender.held.length === 0) state.senders = state.senders.filter((other) => other !== sender);
}

/** Follows the held numbers that are now in order, and those that have waited long enough. */
export function release(state: Senders, following: Following): void {
  for (let work = 0; ; ) {
    while (followInOrder(state, following) || mergeOne(state, state.senders, false, following));
    const blocked = state.senders.filter(({ held }) => held.length > 0);
    const isFull = blocked.reduce((sum, sender) => sum + heldBy(sender), 0) > MAX_HELD;
    const isDue = (sender: Sender): boolean => isFull || dueAt(state, sender, following.now) <= following.now;
    const due = blocked.find(isDue);
    if (!due) return;
    const sameHost = blocked.filter(({ host }) => host === due.host);
    work += sameHost.length ** 2;
    if (work > MAX_WORK)
      for (const one of sameHost.filter(isDue)) takeAll(one, chooseCount(state, one, following), following);
    else if (!mergeOne(state, sameHost, true, following)) decide(state, sameHost, due, following);
  }
}

export function nextReleaseAt(state: Senders, now: number): number {
  return Math.min(...state.senders.map((sender) => (sender.held.length > 0 ? dueAt(state, sender, now) : Infinity)));
}

/** How many numbers the peer may be beyond the count's head. */
export function heldFor(state: Senders, count: Count): number {
  return state.senders.reduce((sum, sender) => sum + (sender.count === count.id ? heldBy(sender) : 0), 0);
}

export function latest(counts: readonly Count[]): Count | undefined {
  return least(counts, ({ usedAt }) => -usedAt);
}

const heldBy = ({ held }: Sender): number => held.reduce((sum, { numbers }) => sum + numbers.length, 0);
const frontOf = ({ held }: Sender): string => held[0]?.numbers[0] ?? "";
const countOf = ({ counts }: Senders, { count }: Sender): Count | undefined => counts.find(({ id }) => id === count);
const isInUse = ({ senders }: Senders, { id }: Count): boolean =>
  senders.some(({ isOpen, count }) => isOpen && count === id);

/** How far the number is ahead of the one expected. Negative if it is behind. */
const leadOf = ({ channel }: Count, number: string): number => positionOf(channel, Number(number)) - channel.head;

function least<T>(values: readonly T[], measure: (value: T) => number): T | undefined {
  let best: T | undefined;
  for (const value of values) if (best === undefined || measure(value) < measure(best)) best = value;
  return best;
}

function enrol(state: Senders, origin: Origin): Sender {
  const open = new Map([origin, ...origin.others].map(({ id, host }) => [id, host]));
  for (const sender of state.senders) sender.isOpen = open.delete(sender.id);
  for (const [id, host] of open) state.senders.push({ id, host, isOpen: true, count: null, last: null, held: [] });
  // A connection that this node does not know may be open on another node, so the latest few keep their counts.
  const closed = state.senders.filter(({ isOpen, held }) => !isOpen && held.length === 0);
  const kept = closed.filter(({ count }) => count !== null).slice(-MAX_CLOSED_SENDERS);
  state.senders = state.senders.filter((sender) => !closed.includes(sender) || kept.includes(sender));
  return state.senders.find(({ id }) => id === origin.id) as Sender;
}

/** The count that has asked for this number. An answer need not wait its turn, and may come on any connection. */
function askerOf(state: Senders, sender: Sender, { number, isRepeat }: Numbered, held: number): Count | undefined {
  const hasAsked = (count: Count): boolean => isMissing(count, number, true) && held < cycleOf(count.channel) / 2;
  const asker = state.counts.find(hasAsked);
  if (!asker) return undefined;
  const own = countOf(state, sender);
  const mine = own ? [own] : countsAt(state, sender.host, number);
  const isOwnNext = !isRepeat && mine.some((count) => leadOf(count, number) === (own ? held : 0));
  return mine.find((count) => hasAsked(count) && (count === own || !isOwnNext)) ?? (isOwnNext ? undefined : asker);
}

function isMissing({ channel }: Count, number: string, mustBeAsked: boolean): boolean {
  if (channel.gaps.length === 0 || channel.digits !== number.length) return false;
  const position = positionOf(channel, Number(number));
  return (
    position < channel.head &&
    channel.gaps.some(
      ({ first, last, state, asks }) =>
        first <= position && position <= last && (mustBeAsked ? asks > 0 : state !== "doubtful"),
    )
  );
}

function countsAt({ counts }: Senders, host: string, number: string): Count[] {
  return counts.filter(
    ({ hosts, channel }) => channel.digits === number.length && (hosts.length === 0 || hosts.includes(host)),
  );
}

function continues(count: Count, number: string, { wrap }: Following, maySkipZero: boolean): boolean {
  if (count.channel.digits !== number.length) return false;
  const lead = leadOf(count, number);
  const skipsZero = maySkipZero && lead === 1 && Number(number) === 1 && wrap !== "000";
  return lead === 0 || skipsZero || count.channel.isRandom || isMissing(count, number, false);
}

/** Returns false if no connection's next number continues a count. */
function followInOrder(state: Senders, following: Following): boolean {
  let hasMoved = false;
  for (const sender of state.senders) {
    if (sender.held.length === 0) continue;
    // Whether 000 was skipped is not known while another connection may bring it.
    const isAlone = state.senders.every(
      (other) => other === sender || other.host !== sender.host || (!other.isOpen && other.held.length === 0),
    );
    const fits = (count: Count): boolean => continues(count, frontOf(sender), following, isAlone);
    let count = countOf(state, sender);
    if (!count) {
      const known = countsAt(state, sender.host, frontOf(sender));
      const fitting = known.filter(fits);
      count = latest(fitting.filter((one) => !isInUse(state, one))) ?? latest(fitting);
      if (known.length === 0) {
        takeFront(sender, movedCount(state, sender) ?? addCount(state, frontOf(sender), following), following);
        hasMoved = true;
      }
    }
    while (count && fits(count)) {
      takeFront(sender, count, following);
      hasMoved = true;
    }
  }
  return hasMoved;
}

/** A peer that has changed over to its standby machine goes on with its count from another address. */
function movedCount(state: Senders, sender: Sender): Count | undefined {
  const [only, second] = state.counts;
  if (!only || second || isInUse(state, only)) return undefined;
  const lead = leadOf(only, frontOf(sender));
  const hasNewDigits = only.channel.digits !== frontOf(sender).length;
  return (hasNewDigits ? only.hosts.includes(sender.host) : lead >= 0 && lead <= SMALL_JUMP) ? only : undefined;
}

function bind(sender: Sender, count: Count): void {
  sender.count = count.id;
  if (count.hosts[0] !== sender.host) count.hosts = [...new Set([sender.host, ...count.hosts])].slice(0, MAX_HOSTS);
}

function takeFront(sender: Sender, count: Count, { wrap }: Following): void {
  const { at, numbers } = sender.held[0] as Sender["held"][number];
  const number = numbers.shift() as string;
  if (numbers.length === 0) sender.held.shift();
  bind(sender, count);
  sender.last = number;
  count.usedAt = Math.max(count.usedAt, at);
  // A gap dates from the arrival that showed it, so the time spent here is not waited again before asking.
  count.channel = follow(count.channel, [{ number, isRepeat: false }], { wrap, now: at }) as Channel;
}

function takeAll(sender: Sender, count: Count, following: Following): void {
  while (sender.held.length > 0) takeFront(sender, count, following);
}

/** Makes a count that expects this number. */
function addCount(state: Senders, number: string, { now }: Following): Count {
  const channel = begin(number);
  channel.head--;
  // Its first number proves nothing about whether the peer counts.
  channel.steady--;
  const id = Math.max(-1, ...state.counts.map((count) => count.id)) + 1;
  const isIdle = (count: Count): boolean =>
    !isInUse(state, count) && count.channel.gaps.every((gap) => gap.state !== "open");
  const surplus = state.counts.length >= MAX_COUNTS && least(state.counts, ({ usedAt }) => usedAt);
  const isForgotten = (count: Count): boolean => count.usedAt > 0 && now - count.usedAt > FORGET_COUNT_MS;
  state.counts = state.counts.filter((count) => count !== surplus && !(isForgotten(count) && isIdle(count)));
  const count = { id, channel, hosts: [], first: Number(number), usedAt: 0 };
  state.counts.push(count);
  return count;
}

/** A clock that has been put back makes everything due. */
function dueAt(state: Senders, sender: Sender, now: number): number {
  const at = sender.held[0]?.at ?? now;
  if (at > now) return now;
  let due = at + SHORT_HOLD_MS;
  for (const { host, isOpen, held, busyAt = 0 } of state.senders) {
    if (host === sender.host && isOpen && held.length === 0) due = Math.max(due, Math.max(at, busyAt) + LONG_HOLD_MS);
  }
  return Math.min(due, at + LONGEST_HOLD_MS);
}

/** A connection that leaps over the whole of another count, to just the number that it expects, shows that they are one. */
function mergeOne(state: Senders, senders: readonly Sender[], mayLeaveGap: boolean, following: Following): boolean {
  for (const sender of senders) {
    const own = sender.held.length > 0 && countOf(state, sender);
    if (!own) continue;
    const number = frontOf(sender);
    const next = countsAt(state, sender.host, number).find((count) => {
      if (count.first === null || count === own || count.channel.digits !== own.channel.digits) return false;
      const between = leadOf(own, String(count.first));
      const beyond = leadOf(count, number);
      if (!mayLeaveGap) return between === 0 && beyond === 0;
      if (between === 0) return beyond >= 0 && beyond <= SMALL_JUMP;
      return beyond === 0 && between > 0 && between < leadOf(own, number);
    });
    if (!next) continue;
    merge(state, own, next, following);
    return true;
  }
  return false;
}

function merge(state: Senders, earlier: Count, later: Count, following: Following): void {
  join(earlier.channel, later.channel, later.first ?? 0, following);
  earlier.usedAt = Math.max(earlier.usedAt, later.usedAt);
  state.counts = state.counts.filter((count) => count !== later);
  for (const sender of state.senders) if (sender.count === later.id) sender.count = earlier.id;
}

/** The wait is over for `due`. Follows one held number from its address: the lowest, as the rest may continue from it. */
function decide(state: Senders, sameHost: readonly Sender[], due: Sender, following: Following): void {
  const likelyCount = (sender: Sender): Count | undefined => countOf(state, sender) ?? nearestCount(state, sender);
  const dueCount = likelyCount(due);
  const rank = (sender: Sender): number => {
    const count = likelyCount(sender);
    if (!count || !dueCount) return 0;
    const [lead, cycle] = [leadOf(count, frontOf(sender)), cycleOf(count.channel)];
    if (sender.count === null && lead < 0) return lead - cycle * cycle;
    if (count === dueCount) return lead;
    // A count that has not reached the start of the other may yet turn out to be its beginning.
    const shortBy = dueCount.first === null ? -1 : leadOf(count, String(dueCount.first));
    if (shortBy >= 0) return lead - (shortBy + 1) * cycle;
    return sender.count === null ? lead : Infinity;
  };
  // One that would leap over the start of another count waits for that count to move, as it may land at its end.
  const leaps = (sender: Sender): boolean => {
    const own = countOf(state, sender);
    return sameHost.some((other) => {
      const count = countOf(state, other);
      if (!own || !count || count === own || count.first === null) return false;
      const between = leadOf(own, String(count.first));
      return between >= 0 && between < leadOf(own, frontOf(sender));
    });
  };
  const sender =
    least(
      sameHost.filter((one) => !leaps(one)),
      rank,
    ) ?? due;
  const count = chooseCount(state, sender, following);
  const hasCompany = state.senders.some(
    (other) => other !== sender && other.host === sender.host && (other.isOpen || other.held.length > 0),
  );
  if (hasCompany) takeFront(sender, count, following);
  else takeAll(sender, count, following);
}

/** Of the counts from the sender's address, the one that its number is least ahead of; a vacant one if there is any. */
function nearestCount(state: Senders, sender: Sender): Count | undefined {
  const number = frontOf(sender);
  const known = countsAt(state, sender.host, number);
  const passed = known.filter((count) => leadOf(count, number) >= 0);
  const vacant = passed.filter((count) => !isInUse(state, count));
  return least(vacant.length > 0 ? vacant : passed, (count) => leadOf(count, number)) ?? latest(known);
}

function chooseCount(state: Senders, sender: Sender, following: Following): Count {
  const number = frontOf(sender);
  const own = countOf(state, sender);
  if (own && !hasCollided(own, sender)) return own;
  const near = nearestCount(state, sender);
  if (own) {
    const isVacant = near && near !== own && !isInUse(state, near);
    if (isVacant && leadOf(near, number) >= 0 && leadOf(near, number) <= SMALL_JUMP) return near;
    const next = (Number(sender.last) + 1) % cycleOf(own.channel);
    return addCount(state, formatNumber(next, number.length), following);
  }
  if (near && belongsTo(state, near, sender)) return near;
  const count = addCount(state, number, following);
  if (!near) return count;
  if (leadOf(near, number) > 0) count.after = { id: near.id, head: near.channel.head };
  if (near.hosts[0] !== sender.host) near.hosts = near.hosts.filter((host) => host !== sender.host);
  notify(count.channel, false, `a connection from ${sender.host} has a count of its own, from ${number}`);
  return count;
}

/** It goes on from its own last number, to one that another connection has used: they never shared a count. */
function hasCollided(own: Count, sender: Sender): boolean {
  const number = frontOf(sender);
  if (sender.last?.length !== number.length || own.channel.digits !== number.length) return false;
  const cycle = cycleOf(own.channel);
  const step = (Number(number) - Number(sender.last) + cycle) % cycle;
  const isOvertaken = leadOf(own, sender.last) !== -1 && own.channel.stray === null;
  return isOvertaken && leadOf(own, number) < 0 && step > 0 && step <= SMALL_JUMP;
}

/** Whether a new connection, whose first number does not continue the count, is the same sender's all the same. */
function belongsTo(state: Senders, count: Count, sender: Sender): boolean {
  const number = frontOf(sender);
  const lead = leadOf(count, number);
  const members = state.senders.filter((other) => other.count === count.id);
  const isWaiting = members.some(({ held }) => held.length > 0);
  const hasGoneOn = count.usedAt > (sender.held[0]?.at ?? 0);
  const isInterleaved = members.some((other) => other.held.length > 0 && leadOf(count, frontOf(other)) > lead);
  if (lead >= 0 && isInterleaved) return true;
  if (lead >= 0) return isInUse(state, count) ? lead <= SMALL_JUMP && !hasGoneOn : !hasGoneOn || lead <= SMALL_JUMP;
  // Only a lone sender that has come back can be said to have restarted its count.
  const isOnly = countsAt(state, sender.host, number).length === 1 && (count.hosts[0] ?? sender.host) === sender.host;
  return isOnly && !isInUse(state, count) && !isWaiting && !hasGoneOn;
}
