// The store of a single switch: one SQLite database in the data folder, and large files beside it.

import { statSync } from "node:fs";
import { join } from "node:path";
import type Database from "better-sqlite3";
import { errorCode } from "../../support/errors.js";
import { findingsRows, writeColdTables } from "../admission.js";
import type {
  BatchStep,
  Claim,
  ClaimRequest,
  Delivery,
  Disposal,
  Disposed,
  Lane,
  Outcome,
  QueuePage,
  QueueQuery,
  Repeat,
  ReplayWindow,
} from "../delivery.js";
import { chooseUnexamined } from "../findings.js";
import type { Accepted, Item, ItemSummary, LargeContent } from "../item.js";
import { type Journey, JourneyRows, readJourney, writeJourneys } from "../journey.js";
import { browseQueue, linksOf, planDisposal, totalsOf } from "../queue-control.js";
import { appendEntry, readEntries, readRecord, readRecords, updateRecord } from "../records.js";
import { EXPIRE_RUNS, PruneSchedule, staleIn } from "../retention.js";
import { deliveriesOf, type Run, RunBuilder } from "../runs.js";
import { applyBatchStep } from "../sending.js";
import type {
  Collection,
  Commit,
  Cutoffs,
  Expired,
  Expiry,
  ExpiryLimits,
  ItemQuery,
  Store,
  StoreOptions,
  Totals,
  ValueLog,
  ValueLogEntry,
} from "../store.js";
import { Admission } from "./admission.js";
import { Checkpointer } from "./checkpointer.js";
import { backUp, LARGE_FILES_NAME, Reserve } from "./data-folder.js";
import { CoverageTable, DuplicateTable } from "./duplicates.js";
import { GroupCommit } from "./group-commit.js";
import { ItemTable } from "./items.js";
import { LargeFiles } from "./large-files.js";
import { prepareQueueCounts, Queues, RunTable } from "./queues.js";
import { Retention } from "./retention.js";
import { searchItems } from "./search.js";
import { TaskRunner } from "./statements.js";

/** Ids are never used twice, even after every item has been removed. */
const HIGHEST_REMOVED = ["store", "highestRemovedId"] as const;

export class SqliteStore implements Store {
  readonly membership = null;
  readonly #db: Database.Database;
  readonly #large: LargeFiles;
  readonly #reserve: Reserve;
  readonly #options: StoreOptions;
  readonly #unlock: () => void;
  readonly #checkpointer: Checkpointer;
  readonly #commits: GroupCommit;
  readonly #items: ItemTable;
  readonly #runs: RunTable;
  readonly #duplicates: DuplicateTable;
  readonly #tasks: TaskRunner;
  readonly #coverage: CoverageTable;
  readonly #schedule = new PruneSchedule();
  readonly #admission: Admission;
  readonly #queues: Queues;
  readonly #retention: Retention;
  readonly #queueCounts: ReturnType<typeof prepareQueueCounts>;

  constructor(db: Database.Database, folder: string, options: StoreOptions, unlock: () => void) {
    this.#db = db;
    this.#large = new LargeFiles(join(folder, LARGE_FILES_NAME));
    this.#reserve = new Reserve(folder);
    this.#options = options;
    this.#unlock = unlock;
    this.#queueCounts = prepareQueueCounts(db);
    this.#checkpointer = new Checkpointer(db);
    this.#commits = new GroupCommit(db, {
      committed: () => this.#checkpointer.committed(),
      failed: (thrown) => errorCode(thrown) === "SQLITE_FULL" && this.#makeRoom(),
    });
    this.#items = new ItemTable(db);
    this.#runs = new RunTable(db);
    this.#duplicates = new DuplicateTable(db);
    this.#tasks = new TaskRunner(db);
    this.#coverage = new CoverageTable(db, this.#runs, this.#duplicates);
    const highestRemoved = this.#tasks.run(readRecord<number>(...HIGHEST_REMOVED)) ?? 0;
    this.#admission = new Admission(
      this.#items,
      this.#duplicates,
      this.#coverage,
      Math.max(this.#items.lastId(), highestRemoved),
    );
    this.#queues = new Queues(db, this.#runs, this.#items, (stale) => this.#retention.endStale(stale));
    this.#retention = new Retention(db, this.#runs, this.#coverage, this.#tasks);
  }

  get stall(): string | null {
    return this.#commits.stall;
  }

  get commitTurns(): Int32Array {
    return this.#commits.turns;
  }

  removeSpareFiles(): Promise<void> {
    return this.#large.removeSpare((key) => this.#items.refersTo(key));
  }

  commit(commit: Commit): Promise<Accepted[]> {
    const { items = [] } = commit;
    return this.#commits.run(() => {
      const now = this.#options.now();
      const since = now - this.#options.duplicateWindowMs();
      const runs = new RunBuilder(now);
      const journey = new JourneyRows();
      const accepted = this.#admission.admit(items, runs, journey, now, since);
      this.#checkpointer.wrote(
        items.reduce(
          (sum, { content, original }) =>
            sum + (Buffer.isBuffer(content) ? content.length : 0) + (original?.length ?? 0),
          0,
        ),
      );
      for (const row of findingsRows(items, accepted, commit.findings)) this.#items.addFindings(row);
      for (const { link, outcomes } of commit.settlements ?? []) this.#queues.settle(link, outcomes, undefined, now);
      for (const repeat of commit.repeats ?? []) runs.addRepeat(repeat);
      for (const run of runs.runs) this.#runs.insert(run);
      const refiled = commit.refilings ? this.#admission.refile(commit.refilings, journey, now) : [];
      commit.onRefiled?.(refiled);
      if (commit.resends) this.#admission.resend(commit.resends, journey, now);
      this.#tasks.run(writeColdTables(commit, accepted, journey));
      return accepted;
    });
  }

  spool(chunks: AsyncIterable<Buffer>): Promise<LargeContent & { sha256: string }> {
    return this.#large.write(chunks);
  }

  async release({ key }: LargeContent): Promise<void> {
    if (!this.#items.refersTo(key)) await this.#large.remove([key]);
  }

  readLarge(content: LargeContent): AsyncIterable<Buffer> {
    return this.#large.read(content);
  }

  hasQueued(link: string, lane: Lane): Promise<boolean> {
    return this.#commits.run(() => this.#runs.head(link, lane) !== null);
  }

  claim(link: string, request: ClaimRequest): Promise<Claim> {
    return this.#commits.run(() => this.#queues.claim(link, request, this.#options.now()));
  }

  settle(link: string, outcomes: readonly Outcome[], exposedFrom?: number): Promise<void> {
    return this.#commits.run(() => this.#queues.settle(link, outcomes, exposedFrom, this.#options.now()));
  }

  requeue(link: string, lane: Lane, replay: ReplayWindow | null): Promise<number> {
    return this.#commits.run(() => this.#queues.requeue(link, lane, replay, this.#options.now()));
  }

  batch(link: string, serials: readonly number[], step: BatchStep): Promise<number[]> {
    return this.#commits.run(() => {
      const sorted = serials.toSorted((a, b) => a - b);
      const runs: Run[] = [];
      for (const run of this.#runs.backFrom(link, sorted.at(-1) ?? 0, Math.min(64, serials.length))) {
        runs.unshift(run);
        if (run.serial <= (sorted[0] ?? 0)) break;
      }
      const { rewrites, found } = applyBatchStep(runs, serials, step, this.#options.now());
      for (const { run, parts } of rewrites) this.#runs.replace(run, parts);
      return found;
    });
  }

  async numbered(link: string, numbers: readonly number[]): Promise<Map<number, Repeat>> {
    return new Map([...this.#queues.numbered(link, numbers)].filter(([, { item }]) => this.#items.summary(item)));
  }

  async item(id: number): Promise<Item | null> {
    return this.#items.item(id);
  }

  async summaries(ids: readonly number[]): Promise<ItemSummary[]> {
    return ids.flatMap((id) => this.#items.summary(id) ?? []);
  }

  async deliveries(ids: readonly number[]): Promise<Delivery[]> {
    return ids.flatMap((id) => deliveriesOf(id, this.#runs.near(id, id)));
  }

  async journey(id: number, maxEvents: number): Promise<Journey> {
    return this.#tasks.run(readJourney(id, maxEvents));
  }

  async effects(id: number, limit: number): Promise<ItemSummary[]> {
    return this.#items.effects(id, limit);
  }

  async queue(link: string, query: QueueQuery): Promise<QueuePage> {
    return browseQueue(query, (state, from) => this.#runs.inOrder(link, state, query, from));
  }

  dispose(disposal: Disposal): Promise<Disposed> {
    return this.#commits.run(() => {
      const coverage = this.#coverage.read(disposal.ids, linksOf(disposal));
      const journey = new JourneyRows();
      const { rewrites, added, result } = planDisposal(coverage, disposal, journey, this.#options.now());
      if (disposal.isDryRun) return result;
      this.#coverage.write(coverage, rewrites, added);
      this.#tasks.run(writeJourneys(journey));
      return result;
    });
  }

  async room(): Promise<{ freeOctets: number; totalOctets: number }> {
    const { freeOctets, totalOctets } = this.#reserve.adjust();
    const pragma = (name: string): number => this.#db.pragma(name, { simple: true }) as number;
    const reusable = pragma("freelist_count") * pragma("page_size");
    // What is only in the log so far will need room in the database too.
    const owed = Math.max(0, pragma("page_count") * pragma("page_size") - statSync(this.#db.name).size);
    return { freeOctets: Math.max(0, freeOctets + reusable - owed), totalOctets };
  }

  backUp(folder: string): Promise<void> {
    return this.#large.withRemovalsPaused(() => backUp(this.#db, folder));
  }

  append<T>(log: ValueLog<T>, value: T): Promise<void> {
    return this.#commits.run(() => this.#tasks.run(appendEntry(log, value, this.#options.now())));
  }

  async entries<T>(log: ValueLog<T>, limit: number, beforeId?: number): Promise<ValueLogEntry<T>[]> {
    return this.#tasks.run(readEntries(log, limit, beforeId));
  }

  async record<T>(collection: Collection<T>, key: string): Promise<T | null> {
    return this.#tasks.run(readRecord(collection.name, key));
  }

  search(query: ItemQuery): Promise<ItemSummary[]> {
    return searchItems(this.#db, query);
  }

  async unexamined(afterId: number, limit: number): ReturnType<Store["unexamined"]> {
    const { ids, ...end } = chooseUnexamined(this.#items.candidates(afterId, limit), afterId, limit);
    return { items: ids.flatMap((id) => this.#items.item(id) ?? []), ...end };
  }

  async totals(): Promise<Totals> {
    const queueCounts = this.#queueCounts.all();
    const busy = new Set(queueCounts.filter(({ isSetAside }) => !isSetAside).map(({ link }) => link));
    const fronts = [...busy].flatMap((link) => [
      ...this.#runs.sending(link),
      ...[...this.#runs.fronts(link, 1)].flat(),
    ]);
    return totalsOf(queueCounts, fronts, this.#queues.lastNumbers(), (fate) => this.#items.countWaiting(fate));
  }

  async records<T>(collection: Collection<T>): Promise<Map<string, T>> {
    return this.#tasks.run(readRecords(collection.name));
  }

  update<T>(collection: Collection<T>, key: string, change: (current: T | null) => T | null): Promise<T | null> {
    return this.#commits.run(() => this.#tasks.run(updateRecord(collection.name, key, change)));
  }

  expire(limits: ExpiryLimits, queuedOn: ReadonlyMap<string, Expiry> = new Map()): Promise<Expired[]> {
    return this.#commits.run(() => {
      const links = new Set(this.#queueCounts.all().map((row) => row.link));
      const journey = new JourneyRows();
      const expired = this.#retention.expire(links, limits, queuedOn, journey, this.#options.now());
      this.#tasks.run(writeJourneys(journey));
      return expired;
    });
  }

  async expireStale(): Promise<ReadonlyMap<string, number>> {
    if (this.#runs.stale(this.#options.now(), 1).length === 0) return new Map();
    return this.#commits.run(() => {
      const now = this.#options.now();
      const stale = staleIn(this.#runs.stale(now, EXPIRE_RUNS), now);
      if (stale) this.#retention.endStale(stale);
      return stale?.counts ?? new Map();
    });
  }

  async prune(cursor: number, cutoffs: Cutoffs): Promise<number | null> {
    const from = this.#schedule.skip(cursor, cutoffs.finishedBefore, this.#options.now());
    const { pruned, hasForgotten } = await this.#commits.run(() => {
      const block = this.#retention.prune(from, cutoffs, this.#options.now());
      if (block?.highestRemoved)
        this.#tasks.run(updateRecord<number>(...HIGHEST_REMOVED, (id) => Math.max(id ?? 0, block.highestRemoved)));
      return { pruned: block, hasForgotten: this.#duplicates.forget(cutoffs.seenBefore) };
    });
    if (!pruned) return hasForgotten ? from : null;
    this.#schedule.note(from, pruned.next, pruned.dueAt);
    await this.#large.remove(pruned.largeKeys);
    return pruned.next;
  }

  async close(): Promise<void> {
    await this.#checkpointer.close();
    this.#commits.close();
    this.#db.close();
    this.#unlock();
  }

  /** The log goes first: if it took the reserve too, it could neither grow nor be copied into the database. */
  #makeRoom(): void {
    this.#reserve.release();
    try {
      this.#db.pragma("wal_checkpoint(TRUNCATE)");
    } catch {
      // The next write fails as well, and tries again.
    }
  }
}
