// Deliveries are stored in runs: one row for items that share a link, a state, and consecutive numbers. Under load a
// commit then writes a few rows for each link, however many items it holds.
//
// A stored run is never updated. It is deleted, and the runs that replace it are inserted; the triggers that count the
// queues rely on that. Nothing here reads or writes the database, so nothing here fails.

import type { Priority } from "../message/priority.js";
import { formatNumber } from "../message/sequence.js";
import type { Delivery, DeliveryState, Lane, Repeat } from "./delivery.js";
import { contentSize, type Item } from "./item.js";

export interface Run {
  /** Null until it is stored. */
  readonly id: number | null;
  readonly link: string;
  readonly state: DeliveryState;
  readonly priority: Priority;
  readonly isLarge: boolean;
  /** A queue is ordered by rank, then position, then item. */
  readonly rank: number;
  /** Null for the back of its rank. */
  readonly position: number | null;
  /** Ascending, and less than `MAX_RUN_SPAN` apart. */
  readonly items: readonly number[];
  /** When each item ceases to be of use, or null for one with no limit. Null as a whole if none has a limit. */
  readonly expiries: readonly (number | null)[] | null;
  /** Serial and number are the first item's; each further item has the next. */
  readonly serial: number | null;
  readonly number: number | null;
  readonly digits: number | null;
  readonly isRepeat: boolean;
  readonly isReplay: boolean;
  readonly attempts: number;
  readonly queuedAt: number;
  readonly sentAt: number | null;
  readonly lastSentAt: number | null;
  readonly settledAt: number | null;
  readonly note: string | null;
}

/** A stored run, and those that take its place. */
export interface Rewrite {
  readonly run: Run;
  readonly parts: readonly Run[];
}

/** Lets an item's runs be found by a short range of first items. Stored data relies on it. */
export const MAX_RUN_SPAN = 1024;

/** Stored data relies on these values. */
export const RANK = {
  /** Warnings that were being sent when the connection broke. */
  urgentRetry: 5,
  /** The rest of what was being sent. It follows new warnings, so that no whole cycle of numbers overtakes it. */
  retry: 12,
  ahead: (priority: Priority): number => priority * 10 - 3,
  normal: (priority: Priority): number => priority * 10,
  postponed: 50,
  urgentReplay: 100,
  replay: 110,
  /** The position of these runs is the time at which they fall due. */
  deferredReplay: 120,
} as const;

/** A range that is read newest first holds one rank. */
export type RankRange = readonly [lowest: number, highest: number, isNewestFirst?: boolean];
export const ALL_RANKS: RankRange = [0, RANK.deferredReplay];

export const REPLAY_NOTE = "sent again after a break";

const LARGE_BULLETIN_OCTETS = 1024 * 1024;

export function isLarge({ content }: Pick<Item, "content">): boolean {
  return !Buffer.isBuffer(content) || contentSize(content) > LARGE_BULLETIN_OCTETS;
}

export function isInLane(run: Run, lane: Lane): boolean {
  if (lane === "all") return true;
  return lane === "small" ? !run.isLarge : run.isLarge && (run.priority === 1) === (lane === "largeUrgent");
}

export function newRun(fields: Pick<Run, "link" | "priority" | "items" | "queuedAt"> & Partial<Run>): Run {
  return {
    id: null,
    state: "queued",
    isLarge: false,
    rank: RANK.normal(fields.priority),
    position: null,
    expiries: null,
    serial: null,
    number: null,
    digits: null,
    isRepeat: false,
    isReplay: false,
    attempts: 0,
    sentAt: null,
    lastSentAt: null,
    settledAt: null,
    note: null,
    ...fields,
  };
}

/** The part of a run from index `from` up to `to`, as a run that is not stored yet. */
export function slice(run: Run, from: number, to: number = run.items.length): Run {
  return {
    ...run,
    id: null,
    items: run.items.slice(from, to),
    expiries: run.expiries?.slice(from, to) ?? null,
    serial: run.serial === null ? null : run.serial + from,
    number: run.number === null ? null : run.number + from,
  };
}

/** New values for some of a run's fields, apart from its items. */
export type RunChange = Partial<Omit<Run, "items" | "expiries">>;

export function isSameChange(one: RunChange | null = null, other: RunChange | null = null): boolean {
  if (one === other) return true;
  if (one === null || other === null) return false;
  const fields = Object.keys(one) as (keyof RunChange)[];
  return fields.length === Object.keys(other).length && fields.every((field) => one[field] === other[field]);
}

/** Changes some of a run's items, and cuts it wherever neighbours get different values. Null leaves an item as it is. */
export function amend(run: Run, changeAt: (index: number) => RunChange | null): Run[] {
  const changes = run.items.map((_, index) => changeAt(index));
  const parts: Run[] = [];
  for (let from = 0, to = 1; from < changes.length; to++) {
    if (to < changes.length && isSameChange(changes[to], changes[from])) continue;
    parts.push({ ...slice(run, from, to), ...changes[from] });
    from = to;
  }
  return parts;
}

export function numberAt(run: Run, index: number): string | null {
  return run.number === null ? null : formatNumber(run.number + index, run.digits ?? 3);
}

export const expiryAt = (run: Run, index: number): number | null => run.expiries?.[index] ?? null;

/**
 * When the first of the run's deliveries is to expire. What has a number is sent however old it is, because the peer
 * would otherwise see a gap and ask for it.
 */
export function firstExpiryOf({ state, number, expiries }: Run): number | null {
  return expiries === null || state !== "queued" || number !== null ? null : earliestOf(expiries);
}

function earliestOf(times: readonly (number | null)[]): number | null {
  let earliest: number | null = null;
  for (const time of times) if (time !== null && (earliest === null || time < earliest)) earliest = time;
  return earliest;
}

export function deliveryAt(run: Run, index: number): Delivery {
  const { link, state, priority, isRepeat, isReplay, attempts, queuedAt, sentAt, settledAt, note } = run;
  const [item, number] = [run.items[index] as number, numberAt(run, index)];
  const expiresAt = expiryAt(run, index);
  return {
    item,
    link,
    state,
    priority,
    number,
    isRepeat,
    isReplay,
    attempts,
    queuedAt,
    sentAt,
    settledAt,
    expiresAt,
    note,
  };
}

export function deliveriesOf(id: number, runs: readonly Run[]): Delivery[] {
  return runs.flatMap((run) => (run.items.includes(id) ? deliveryAt(run, run.items.indexOf(id)) : []));
}

/** When one item ceases to be of use on a link; null if it has no limit there. */
export type ExpiryOnLink = (link: string) => number | null;

type GrowingRun = Omit<Run, "items" | "expiries"> & { items: number[]; expiries: (number | null)[] | null };

/** Gathers the deliveries of one commit into as few runs as their order allows. */
export class RunBuilder {
  readonly runs: Run[] = [];
  readonly #now: number;
  /** For each link, the run that is still growing at each rank and size. */
  readonly #growing = new Map<string, (GrowingRun | undefined)[]>();

  constructor(now: number) {
    this.#now = now;
  }

  add(
    item: number,
    links: readonly string[],
    priority: Priority,
    isLarge: boolean,
    isAhead = false,
    expiryOn?: ExpiryOnLink,
  ): void {
    const rank = isAhead ? RANK.ahead(priority) : RANK.normal(priority);
    const slot = rank * 2 + Number(isLarge);
    for (const link of links) {
      let growing = this.#growing.get(link);
      if (!growing) {
        growing = [];
        this.#growing.set(link, growing);
      }
      let run = growing[slot];
      if (!run || item <= (run.items.at(-1) as number) || item - (run.items[0] as number) >= MAX_RUN_SPAN) {
        run = newRun({ link, priority, isLarge, rank, items: [], queuedAt: this.#now }) as GrowingRun;
        growing[slot] = run;
        growing[slot ^ 1] = undefined;
        this.runs.push(run);
      }
      // Items of different lives share a run, or mixed traffic would need a row for each delivery.
      const expiry = expiryOn?.(link) ?? null;
      if (expiry !== null) run.expiries ??= run.items.map(() => null);
      run.expiries?.push(expiry);
      run.items.push(item);
    }
  }

  addRepeat({ link, item, number }: Repeat): void {
    const previous = this.runs.at(-1);
    const follows =
      previous?.isRepeat &&
      previous.link === link &&
      numberAt(previous, previous.items.length) === number &&
      item > (previous.items.at(-1) as number) &&
      item - (previous.items[0] as number) < MAX_RUN_SPAN;
    if (follows) (previous.items as number[]).push(item);
    else {
      const numbered = { number: Number(number), digits: number.length, isRepeat: true };
      this.runs.push(
        newRun({ link, priority: 2, rank: RANK.ahead(2), items: [item], queuedAt: this.#now, ...numbered }),
      );
    }
  }
}

/** The column `repeat` is 0 for a first delivery, 1 for a repeat on request, and this for a replay. */
const REPLAY = 2;

/** In the order of the table's columns. */
export type RunRow = [
  id: number,
  link: string,
  state: DeliveryState,
  priority: Priority,
  large: number,
  rank: number,
  position: number,
  firstItem: number,
  count: number,
  offsets: string | null,
  serial: number | null,
  number: number | null,
  digits: number | null,
  repeat: number,
  attempts: number,
  queuedAt: number,
  sentAt: number | null,
  lastSentAt: number | null,
  settledAt: number | null,
  note: string | null,
  lastItem: number,
  expiresAt: number | null,
  expiries: string | null,
];

export function toRunRow(run: Run, id: number): RunRow {
  const { items } = run;
  const first = items[0] as number;
  const isConsecutive = items.at(-1) === first + items.length - 1;
  return [
    id,
    run.link,
    run.state,
    run.priority,
    Number(run.isLarge),
    run.rank,
    run.position ?? id,
    first,
    items.length,
    isConsecutive ? null : JSON.stringify(items.map((item) => item - first)),
    run.serial,
    run.number,
    run.digits,
    run.isReplay ? REPLAY : Number(run.isRepeat),
    run.attempts,
    run.queuedAt,
    run.sentAt,
    run.lastSentAt,
    run.settledAt,
    run.note,
    items.at(-1) as number,
    firstExpiryOf(run),
    expiriesColumn(run),
  ];
}

/** JSON: the earliest expiry, and then how much later each item's is. A delivered run has no more use for them. */
function expiriesColumn({ state, expiries }: Run): string | null {
  if (expiries === null || state === "delivered") return null;
  const earliest = earliestOf(expiries);
  if (earliest === null) return null;
  return JSON.stringify([earliest, ...expiries.map((time) => (time === null ? null : time - earliest))]);
}

function toExpiries(column: string): (number | null)[] {
  const [earliest, ...offsets] = JSON.parse(column) as [number, ...(number | null)[]];
  return offsets.map((offset) => (offset === null ? null : earliest + offset));
}

export function toRun(row: RunRow): Run {
  const [id, link, state, priority, large, rank, position, first, count, offsets, serial, number, digits, repeat] = row;
  const items: number[] = offsets === null ? new Array(count) : JSON.parse(offsets);
  for (let index = 0; index < count; index++) items[index] = first + (items[index] ?? index);
  return {
    id,
    link,
    state,
    priority,
    isLarge: large === 1,
    rank,
    position,
    items,
    expiries: row[22] === null ? null : toExpiries(row[22]),
    serial,
    number,
    digits,
    isRepeat: repeat === 1,
    isReplay: repeat === REPLAY,
    attempts: row[14],
    queuedAt: row[15],
    sentAt: row[16],
    lastSentAt: row[17],
    settledAt: row[18],
    note: row[19],
  };
}
