// Everything that the switch must remember, as narrow interfaces. A part of the switch names only those that it uses.
//
// A write resolves only once it is durable. Writes take effect in the order of the calls, and those made while a commit
// runs share the next one. A write is stored whole or not at all. It rejects with a StoreAwayError if the store cannot
// serve for now; in a cluster it may then have been stored all the same, so whatever is tried again must bear repeating.

import type {
  BatchStep,
  Claim,
  ClaimRequest,
  Delivery,
  DeliveryState,
  Disposal,
  Disposed,
  Lane,
  Outcome,
  QueuePage,
  QueueQuery,
  QueueTotals,
  Repeat,
  ReplayWindow,
  Resend,
  Settlement,
} from "./delivery.js";
import type { Examined } from "./findings.js";
import type { Accepted, Fate, Item, ItemSummary, LargeContent, NewItem, Refiling, WaitingFate } from "./item.js";
import type { Journey } from "./journey.js";
import type { Membership } from "./membership.js";

/** The whole store, for the code that opens it and hands it out. */
export interface Store
  extends CommitStore,
    QueueStore,
    QueueControl,
    SearchStore,
    HistoryStore,
    RecordStore,
    ValueLogStore,
    LargeContentStore,
    RetentionStore,
    StoreHealth,
    BackupStore {
  /** Null unless the store is shared by the nodes of a cluster. */
  readonly membership: Membership | null;
  close(): Promise<void>;
}

/** Stores items and changes their fates. Only the Committer uses it, as that also wakes the links. */
export interface CommitStore {
  /** Stores the items, recognises duplicates, queues the rest, and makes the other changes. Resolves to what became of each item. */
  commit(commit: Commit): Promise<Accepted[]>;
}

/** A link's own work on its queue. */
export interface QueueStore {
  /** Whether the lane has anything to claim. The answer takes in every write made before the call. */
  hasQueued(link: string, lane: Lane): Promise<boolean>;
  /** Takes the head of a link's queue, by priority and then arrival, and numbers it. */
  claim(link: string, request: ClaimRequest): Promise<Claim>;
  /** Records what became of deliveries that were being sent. A replay after a crash starts at `exposedFrom`. */
  settle(link: string, outcomes: readonly Outcome[], exposedFrom?: number): Promise<void>;
  /**
   * Puts what was being sent back at the head of the queue, and queues a replay of what the window covers, all under
   * the same numbers. Deliveries outside the window are taken as received. Resolves to the number queued.
   */
  requeue(link: string, lane: Lane, replay: ReplayWindow | null): Promise<number>;
  /**
   * Records a step of the batch file that holds these deliveries. Resolves to those of the serials that were still claimed;
   * a supervisor may have taken the others out of the batch.
   */
  batch(link: string, serials: readonly number[], step: BatchStep): Promise<number[]>;
}

/** A supervisor's view of the queues, and actions on them. */
export interface QueueControl {
  totals(): Promise<Totals>;
  queue(link: string, query: QueueQuery): Promise<QueuePage>;
  /** Purges or diverts deliveries. */
  dispose(disposal: Disposal): Promise<Disposed>;
}

/** Finds stored items. An item that has been removed with age is left out. */
export interface SearchStore {
  item(id: number): Promise<Item | null>;
  summaries(ids: readonly number[]): Promise<ItemSummary[]>;
  /** Newest first. */
  search(query: ItemQuery): Promise<ItemSummary[]>;
  /** For each of these numbers, the item that last had it on the link, if the log still shows it. */
  numbered(link: string, numbers: readonly number[]): Promise<Map<number, Repeat>>;
  /** Of the next items, those that have no findings and are no duplicates. `isLast` if there are no more. */
  unexamined(afterId: number, limit: number): Promise<{ items: Item[]; lastId: number; isLast: boolean }>;
}

/** What has happened to an item. */
export interface HistoryStore {
  deliveries(ids: readonly number[]): Promise<Delivery[]>;
  /** With the item's first `maxEvents` events. */
  journey(id: number, maxEvents: number): Promise<Journey>;
  /** The first items that copy or answer this one, or were made from it. */
  effects(id: number, limit: number): Promise<ItemSummary[]>;
}

/** Small JSON values by key. */
export interface RecordStore {
  records<T>(collection: Collection<T>): Promise<Map<string, T>>;
  record<T>(collection: Collection<T>, key: string): Promise<T | null>;
  /** Changes one record atomically, and resolves to its new value. */
  update<T>(collection: Collection<T>, key: string, change: (current: T | null) => T | null): Promise<T | null>;
}

/** Small JSON values in order of time. */
export interface ValueLogStore {
  append<T>(log: ValueLog<T>, value: T): Promise<void>;
  /** Newest first. */
  entries<T>(log: ValueLog<T>, limit: number, beforeId?: number): Promise<ValueLogEntry<T>[]>;
}

/** Content that is too large for memory. */
export interface LargeContentStore {
  /** Makes large content durable. Call `release` when it has been offered to `commit`, or will not be. */
  spool(chunks: AsyncIterable<Buffer>): Promise<LargeContent & { readonly sha256: string }>;
  /** Removes spooled content unless a stored item refers to it. */
  release(content: LargeContent): Promise<void>;
  readLarge(content: LargeContent): AsyncIterable<Buffer>;
}

/** Ends what has waited too long, and removes what is finished. */
export interface RetentionStore {
  /** Expires a bounded amount of what has waited too long. Call it until it finds nothing.
   * For the links in `queuedOn`, that limit stands in for `limits.queued`. */
  expire(limits: ExpiryLimits, queuedOn?: ReadonlyMap<string, Expiry>): Promise<Expired[]>;
  /** Expires a bounded amount of what has outlived its `expires=`, and counts it by link. Call it until it finds nothing. */
  expireStale(): Promise<ReadonlyMap<string, number>>;
  /** Removes a bounded amount of what was finished before the cut-off, from `cursor` on. Returns the next cursor, or null at the end. */
  prune(cursor: number, cutoffs: Cutoffs): Promise<number | null>;
}

/** Whether the store can go on writing. */
export interface StoreHealth {
  /** Why writes hang, once one has for `STALL_MS`; else null. New writes may then fail with a StoreAwayError. */
  readonly stall: string | null;
  /** If commits block the main thread: a shared counter that is odd during each, for another thread to watch. */
  readonly commitTurns: Int32Array | null;
  /** The disk space that the store can still use; null if it cannot tell. */
  room(): Promise<{ freeOctets: number; totalOctets: number } | null>;
}

/** Copies of a store that is in use. */
export interface BackupStore {
  /** Copies everything, as it stands at one moment, into a new data folder. */
  backUp(folder: string): Promise<void>;
}

/** Everything in it is stored together, or not at all. */
export interface Commit {
  readonly items?: readonly NewItem[];
  /** Lets a processor settle its inputs in the commit that stores its products. Deliveries that are no longer claimed stay as they are. */
  readonly settlements?: readonly Settlement[];
  readonly repeats?: readonly Repeat[];
  readonly resends?: readonly Resend[];
  readonly refilings?: readonly Refiling[];
  /** Is told which items the refilings found with the expected fate. It is told again if the commit is retried,
   * and may throw to undo the whole write. */
  readonly onRefiled?: (ids: readonly number[]) => void;
  readonly findings?: readonly Examined[];
  readonly records?: readonly RecordUpdate[];
}

/** A named set of small JSON values: alarms, counters, the state of a channel. */
export interface Collection<T> {
  readonly name: string;
  /** Never set. It ties the type of the values to the collection. */
  readonly example?: T;
}

/** A log of small JSON values, whose entries go when they are older than `keepMs`. */
export interface ValueLog<T> extends Collection<T> {
  readonly keepMs: number;
}

export interface ValueLogEntry<T> {
  readonly id: number;
  readonly at: number;
  readonly value: T;
}

export interface RecordUpdate {
  readonly collection: string;
  readonly key: string;
  /** Must have no other effect, as it runs again if the commit is retried. Null removes the record. */
  change(current: unknown, accepted: readonly Accepted[]): unknown;
}

export function recordUpdate<T>(
  collection: Collection<T>,
  key: string,
  change: (current: T | null, accepted: readonly Accepted[]) => T | null,
): RecordUpdate {
  return { collection: collection.name, key, change };
}

export interface ItemQuery {
  /** Globs in upper case, over the whole heading line and the whole name. If both are given, either may match. */
  readonly heading?: string;
  readonly name?: string;
  readonly fates?: readonly Fate[];
  /** Link, number and states describe one arrival or one delivery; with states, only a delivery. */
  readonly link?: string;
  readonly number?: number;
  readonly states?: readonly DeliveryState[];
  /** Only what came on a link: on this one, and under this number, where they are given. In place of `link` and `number`. */
  readonly arrival?: { readonly link?: string; readonly number?: number };
  /** Only among these items. */
  readonly ids?: readonly number[];
  /** By the findings. A station is in upper case, and a format may be a variant. */
  readonly station?: string;
  readonly format?: string;
  readonly isInvalid?: true;
  readonly receivedSince?: number;
  readonly receivedUntil?: number;
  readonly afterId?: number;
  readonly beforeId?: number;
  readonly limit: number;
}

export interface Totals {
  readonly links: ReadonlyMap<string, QueueTotals>;
  readonly waiting: Readonly<Record<WaitingFate, number>>;
}

export interface Expiry {
  readonly before: number;
  readonly reason: string;
}

export type ExpiryLimits = Readonly<Record<"queued" | "setAside" | WaitingFate, Expiry>>;

export interface Expired {
  readonly was: keyof ExpiryLimits;
  readonly link: string | null;
  readonly count: number;
}

export interface Cutoffs {
  readonly finishedBefore: number;
  /** For the memory of duplicates. */
  readonly seenBefore: number;
  /** Keeps what a peer may still lack, and a replay would therefore need. */
  readonly keepsExposed?: boolean;
}

export interface StoreOptions {
  now(): number;
  /** How long a bulletin is remembered for recognising its duplicates. */
  duplicateWindowMs(): number;
}

/** The store cannot be reached, or will not serve this node, for now. */
export class StoreAwayError extends Error {}

/** A write that has waited this long is taken to hang. */
export const STALL_MS = 5000;
