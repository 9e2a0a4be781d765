// The life of a delivery once a link takes it: it is claimed and numbered, may wait in a batch file, and is settled.
// After a break it is tried again or replayed, and a peer may ask for it again by its number.
//
// Each step takes stored runs and returns the runs that replace them. Nothing here reads or writes the database, so
// both stores follow the same rules. A step passes over deliveries that are no longer in the state that it expects,
// which makes it safe to repeat after a commit whose result is unknown.

import { formatNumber, nextNumber } from "../message/sequence.js";
import { MINUTE_MS, SECOND_MS } from "../support/clock.js";
import type { BatchStep, Claim, ClaimOrder, ClaimRequest, Outcome, Repeat, ReplayWindow, Sending } from "./delivery.js";
import { contentSize, type Item } from "./item.js";
import {
  ALL_RANKS,
  amend,
  expiryAt,
  isSameChange,
  MAX_RUN_SPAN,
  newRun,
  numberAt,
  RANK,
  type RankRange,
  REPLAY_NOTE,
  type Rewrite,
  type Run,
  type RunChange,
  slice,
} from "./runs.js";

/** The last serial and number that a link has used. It is a row of the table `circuits`. */
export interface LinkSequence {
  serial: number;
  number: number | null;
  digits: number | null;
  /** The lowest serial that a socket's peer may still lack although it counts as delivered. */
  exposedFrom: number | null;
}

export const newLinkSequence = (): LinkSequence => ({ serial: 0, number: null, digits: null, exposedFrom: null });

export const lastNumberOf = ({ number, digits }: Pick<LinkSequence, "number" | "digits">): string | null =>
  number === null ? null : formatNumber(number, digits ?? 3);

/** A frame's prefix, starting line, heading and end of message. */
export const FRAMING_OCTETS = 50;

/** What an item counts for against a claim's `maxOctets`. */
export const claimedOctets = ({ content }: Item): number => contentSize(content) + FRAMING_OCTETS;

const WARNINGS: RankRange = [0, RANK.normal(1)];
const RANKS_IN_ORDER: Readonly<Record<ClaimOrder, readonly RankRange[]>> = {
  queue: [ALL_RANKS],
  warnings: [WARNINGS],
  replaysFirst: [
    [RANK.urgentReplay, RANK.urgentReplay],
    WARNINGS,
    [RANK.replay, RANK.deferredReplay],
    [RANK.normal(1) + 1, RANK.urgentReplay - 1],
  ],
};

/** The parts of the queue that the claim takes from, one after another. */
export function ranksFor({ order = "queue", isNewestFirst }: ClaimRequest): readonly RankRange[] {
  return isNewestFirst ? RANKS_IN_ORDER[order].flatMap(newestFirst) : RANKS_IN_ORDER[order];
}

/** Warnings keep their order, so that none arrives after the one that cancels it. So does all that has a number. */
const REVERSIBLE_RANKS = [RANK.normal(2), RANK.normal(3), RANK.normal(4)];

function newestFirst([lowest, highest]: RankRange): RankRange[] {
  const ranges: RankRange[] = [];
  let next = lowest;
  for (const rank of REVERSIBLE_RANKS.filter((one) => one >= lowest && one <= highest)) {
    ranges.push([next, rank - 1], [rank, rank, true]);
    next = rank + 1;
  }
  return [...ranges, [next, highest]];
}

export function isDeferred(run: Run, { takesDeferred }: ClaimRequest, now: number): boolean {
  return run.rank === RANK.deferredReplay && !takesDeferred && (run.position ?? 0) > now;
}

export class ClaimBuilder implements Claim {
  readonly sendings: Sending[] = [];
  readonly refused: { item: Item; reason: string }[] = [];
  expired = 0;
  nextDueAt: number | null = null;
  readonly #sequence: LinkSequence;
  readonly #request: ClaimRequest;
  readonly #now: number;
  #octets = 0;
  #taken = 0;

  /** Advances `sequence` in place. */
  constructor(sequence: LinkSequence, request: ClaimRequest, now: number) {
    this.#sequence = sequence;
    this.#request = request;
    this.#now = now;
  }

  get isFull(): boolean {
    return this.#taken >= this.#request.maxItems || this.#octets >= this.#request.maxOctets;
  }

  /** Takes from the front of the run until the claim is full. Returns the runs that replace it. */
  take(run: Run, itemOf: (id: number) => Item | null): Run[] {
    const parts: Run[] = [];
    let open: (Run & { items: number[]; expiries: (number | null)[] | null }) | null = null;
    const isAgain = run.isRepeat || run.isReplay;
    let index = 0;
    for (; index < run.items.length && !this.isFull; index++) {
      const item = itemOf(run.items[index] as number);
      this.#taken++;
      const reason = item ? this.#request.refusal(item) : "no longer stored";
      if (!item || reason !== null) {
        if (item && reason) this.refused.push({ item, reason });
        const state = item ? "setAside" : "expired";
        parts.push({ ...slice(run, index, index + 1), state, note: reason, settledAt: this.#now });
        open = null;
        continue;
      }

      const { serial, number, digits } = this.#place(run, index, item);
      if (open && number === (open.number === null ? null : open.number + open.items.length)) {
        open.items.push(item.id);
        open.expiries?.push(expiryAt(run, index));
      } else {
        const expiries = run.expiries && [expiryAt(run, index)];
        const times = { sentAt: run.sentAt ?? this.#now, lastSentAt: this.#now, settledAt: null };
        const attempts = run.attempts + 1;
        open = {
          ...run,
          ...times,
          id: null,
          state: "sending",
          items: [item.id],
          expiries,
          serial,
          number,
          digits,
          attempts,
        };
        parts.push(open);
      }
      this.#octets += claimedOctets(item);
      const { priority, queuedAt, attempts: attempt } = open;
      this.sendings.push({
        serial,
        number: numberAt(open, open.items.length - 1),
        priority,
        queuedAt,
        attempt,
        isAgain,
        isReplay: run.isReplay,
        item,
      });
    }
    if (index < run.items.length) parts.push(slice(run, index));
    return parts;
  }

  /** Gives a delivery its serial and number. What has been sent before keeps its number. */
  #place(run: Run, index: number, item: Item): { serial: number; number: number | null; digits: number | null } {
    const sequence = this.#sequence;
    const serial = ++sequence.serial;
    if (run.number !== null) return { serial, number: run.number + index, digits: run.digits };
    if (!this.#request.needsNumber(item)) return { serial, number: null, digits: null };
    sequence.number = nextNumber(sequence.number, this.#request.numbering);
    sequence.digits = this.#request.numbering.digits;
    return { serial, number: sequence.number, digits: sequence.digits };
  }
}

/** Consecutive serials with one outcome. */
export interface SerialRange {
  readonly first: number;
  last: number;
  readonly change: RunChange;
}

export function serialRangesOf(outcomes: readonly Outcome[], now: number): SerialRange[] {
  const ranges: SerialRange[] = [];
  for (const { serials, state, note } of outcomes) {
    let change: RunChange = { state: "delivered", settledAt: now };
    if (state === "postponed") change = { state: "queued", rank: RANK.postponed, position: null, note };
    else if (state !== "delivered" || note !== null) change = { state, note, settledAt: now };
    for (const serial of serials) {
      const previous = ranges.at(-1);
      if (previous?.last === serial - 1 && isSameChange(previous.change, change)) previous.last = serial;
      else ranges.push({ first: serial, last: serial, change });
    }
  }
  return ranges;
}

/** The runs that replace this one; null if it stays as it is. */
export function applyOutcomes(run: Run, ranges: readonly SerialRange[]): Run[] | null {
  const { serial, state, items } = run;
  if (serial === null || state !== "sending") return null;
  const touching = ranges.filter(({ first, last }) => last >= serial && first < serial + items.length);
  if (touching.length === 0) return null;
  const changes = new Array<RunChange | null>(items.length).fill(null);
  for (const { first, last, change } of touching.reverse())
    changes.fill(change, Math.max(0, first - serial), last - serial + 1);
  return amend(run, (index) => changes[index] ?? null);
}

/**
 * Deliveries in a half-built batch file are claimed, but nothing of them has left, so a supervisor on any node may still
 * purge or divert them. They are marked by a null `lastSentAt`. Every claim sets that time, and so clears the mark.
 */
export const isInOpenBatch = (run: Run): boolean => run.state === "sending" && run.lastSentAt === null;

/** `runs` holds the link's runs that have these serials. `found` are the serials that were still claimed. */
export function applyBatchStep(
  runs: readonly Run[],
  serials: readonly number[],
  step: BatchStep,
  now: number,
): { rewrites: Rewrite[]; found: number[] } {
  const wanted = new Set(serials);
  const rewrites: Rewrite[] = [];
  const found: number[] = [];
  for (const run of runs) {
    const { serial, state, items } = run;
    if (state !== "sending" || serial === null) continue;
    const chosen = items.map((_, index) => serial + index).filter((one) => wanted.has(one));
    if (chosen.length === 0) continue;
    const change = changeOf(run, step, now);
    rewrites.push({ run, parts: amend(run, (index) => (wanted.has(serial + index) ? change : null)) });
    found.push(...chosen);
  }
  return { rewrites, found };
}

/** Takes back the attempt that a claim counted, for deliveries that were never sent after all. */
export function unsent({ attempts, sentAt }: Run): RunChange {
  return { attempts: attempts - 1, sentAt: attempts > 1 ? sentAt : null };
}

function changeOf(run: Run, step: BatchStep, now: number): RunChange {
  if (step === "putBack") return { ...unsent(run), ...retryPlace(run), state: "queued" };
  return { lastSentAt: step === "wait" ? null : now };
}

export const MAX_REPLAY_OCTETS = 16 * 1024 * 1024;

/** How long the second, third and later replays of a message are deferred. */
const DEFERRALS_MS = [2 * SECOND_MS, 10 * SECOND_MS, MINUTE_MS, 10 * MINUTE_MS];

/** Puts runs that were being sent back at the head of the queue. */
export function retries(sending: readonly Run[]): Rewrite[] {
  return sending.map((run) => ({ run, parts: [{ ...run, ...retryPlace(run), id: null, state: "queued" }] }));
}

/** What has been claimed waits in the order of its first claim, however often it is put back. */
export function retryPlace({ rank, position, priority, serial, isReplay }: Run): Pick<Run, "rank" | "position"> {
  if (isReplay || rank === RANK.urgentRetry || rank === RANK.retry) return { rank, position };
  return { rank: priority === 1 ? RANK.urgentRetry : RANK.retry, position: serial };
}

/**
 * Chooses what to replay among delivered runs, which must be offered from the highest serial down. A delivered run stays
 * on record as it is, and its replay is a delivery of its own.
 */
export class ReplayChooser {
  /** No run that ends below this serial is wanted. */
  readonly lowestSerial: number;
  readonly replays: Run[] = [];
  readonly #from: NonNullable<ReplayWindow["from"]>;
  readonly #window: ReplayWindow;
  readonly #now: number;
  #octets = 0;

  constructor({ serial, exposedFrom }: LinkSequence, window: ReplayWindow, now: number) {
    const exposed = exposedFrom ?? serial + 1;
    this.#from = window.from ?? { first: exposed, replayed: exposed };
    this.lowestSerial = Math.min(this.#from.first, this.#from.replayed, serial + 1);
    this.#window = window;
    this.#now = now;
  }

  /** `sizes` are those of the run's items. Returns false when no older run can be wanted. */
  offer(run: Run, sizes: readonly number[]): boolean {
    const serial = run.serial ?? 0;
    const lowest = run.isReplay ? this.#from.replayed : this.#from.first;
    const isSpent = run.isReplay && run.attempts >= this.#window.maxAttempts;
    let from = run.items.length;
    while (!isSpent && from > 0 && serial + from > lowest && this.#octets < MAX_REPLAY_OCTETS)
      this.#octets += (sizes[--from] ?? 0) + FRAMING_OCTETS;
    if (from < run.items.length) this.replays.unshift(this.#replayOf(slice(run, from)));
    return serial > this.lowestSerial && this.#octets < MAX_REPLAY_OCTETS;
  }

  #replayOf({ link, priority, isLarge, items, serial, number, digits, attempts, isReplay }: Run): Run {
    const deferralMs = DEFERRALS_MS[Math.min(attempts - 2, DEFERRALS_MS.length - 1)] ?? 0;
    const place =
      isReplay && this.#window.defers
        ? { rank: RANK.deferredReplay, position: this.#now + deferralMs }
        : { rank: priority === 1 ? RANK.urgentReplay : RANK.replay, position: serial };
    const same = { link, priority, isLarge, items, number, digits, attempts };
    return newRun({ ...same, ...place, isReplay: true, queuedAt: this.#now, note: REPLAY_NOTE });
  }
}

export const countItems = (runs: readonly Run[]): number => runs.reduce((count, { items }) => count + items.length, 0);

/** Where in a link's log of transmissions to look for the items that last had these numbers. */
export function numberedRange(
  { serial, digits }: LinkSequence,
  numbers: readonly number[],
): [afterSerial: number, lowest: number, highest: number] {
  // Repeats and files take serials but no numbers, so one cycle of numbers can span more serials.
  const reach = Math.max(2 * 10 ** (digits ?? 3), 50_000) + MAX_RUN_SPAN;
  return [
    serial - reach,
    numbers.reduce((a, b) => Math.min(a, b), 99_999),
    numbers.reduce((a, b) => Math.max(a, b), 0),
  ];
}

/** `runs` are the numbered ones in that range, newest first. */
export function repeatsIn(runs: readonly Run[], numbers: readonly number[]): Map<number, Repeat> {
  const wanted = new Set(numbers);
  const found = new Map<number, Repeat>();
  for (const run of runs) {
    run.items.forEach((item, index) => {
      const number = (run.number as number) + index;
      if (!wanted.delete(number) || run.state === "setAside" || run.state === "purged") return;
      found.set(number, { link: run.link, item, number: numberAt(run, index) as string });
    });
  }
  return found;
}
