// The store of a cluster: one PostgreSQL database that every node reads and writes.

import { randomUUID } from "node:crypto";
import { UsageError } from "../../support/errors.js";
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
import { CANDIDATES, type Candidate, chooseUnexamined } from "../findings.js";
import { type Accepted, type Item, type ItemSummary, type LargeContent, type NewItem, WAITING_FATES } from "../item.js";
import { RecentItems } from "../item-storage.js";
import { type Journey, JourneyRows, readJourney, writeJourneys } from "../journey.js";
import type { Membership } from "../membership.js";
import { blocksOf, browseQueue, linksOf, planDisposal, type QueueCount, totalsOf } from "../queue-control.js";
import { appendEntry, readEntries, readRecord, readRecords, updateRecord } from "../records.js";
import { blockOf, EXPIRE_RUNS, PruneSchedule, staleIn } from "../retention.js";
import { deliveriesOf } from "../runs.js";
import { applyBatchStep, type LinkSequence, lastNumberOf } from "../sending.js";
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
import { admit } from "./admission.js";
import type { Sql } from "./connection.js";
import { Database } from "./database.js";
import { forgetDuplicateRecords, readCoverage, writeCoverage } from "./duplicates.js";
import { readItem, readItems, searchItems, selectSummaries } from "./items.js";
import { abandonedFiles, markUnusedForRemoval, readLargeFile, removeMarked, writeLargeFile } from "./large-files.js";
import { PostgresMembership } from "./membership.js";
import {
  claim,
  fronts,
  headRuns,
  numbered,
  requeue,
  runsInOrder,
  runsNear,
  selectRuns,
  settle,
  writeRuns,
} from "./queues.js";
import { endStale, expire, nextItem, pruneBlock, removeOrphans, staleRuns } from "./retention.js";
import { migrate } from "./schema.js";
import { runTask } from "./statements.js";
import { Writer } from "./writer.js";

/** As a node, it connects when it first joins, and may outwait a database that is away. Otherwise it connects now. */
export async function openPostgresStore(url: string, node: string | null, options: StoreOptions): Promise<Store> {
  const database = new Database(url);
  if (node === null)
    await migrate(database).catch((thrown: unknown) => database.close().then(() => Promise.reject(thrown)));
  return new PostgresStore(database, node, options);
}

class PostgresStore implements Store {
  readonly membership: Membership | null;
  readonly commitTurns = null;
  readonly #database: Database;
  readonly #writer: Writer;
  readonly #options: StoreOptions;
  readonly #schedule = new PruneSchedule();
  #recent = new RecentItems();

  constructor(database: Database, node: string | null, options: StoreOptions) {
    this.#database = database;
    this.#options = options;
    // Another node may give the ids of an undone transaction to other items, or a failover may have undone even more.
    this.#writer = new Writer(database, node, () => {
      this.#recent = new RecentItems();
    });
    this.membership = node === null ? null : new PostgresMembership(node, database, this.#writer);
  }

  get stall(): string | null {
    return this.#database.stall;
  }

  commit(commit: Commit): Promise<Accepted[]> {
    const { items = [] } = commit;
    return this.#writer.run(async (transaction) => {
      const now = this.#options.now();
      const accepted = await admit(transaction, commit, now, now - this.#options.duplicateWindowMs());
      for (const [index, { id, links }] of accepted.entries())
        this.#recent.add(id, now, items[index] as NewItem, links.length);
      return accepted;
    });
  }

  async spool(chunks: AsyncIterable<Buffer>): Promise<LargeContent & { sha256: string }> {
    const key = randomUUID();
    try {
      return await writeLargeFile(this.#database.bulk, key, this.#database.instance, chunks);
    } catch (thrown) {
      await this.release({ key, size: 0 });
      throw thrown;
    }
  }

  /** What cannot be removed now goes when this process has ended. */
  async release({ key }: LargeContent): Promise<void> {
    await this.#writer
      .run(({ sql }) => markUnusedForRemoval(sql, [key]))
      .then(() => removeMarked(this.#database.bulk))
      .catch(() => {});
  }

  readLarge(content: LargeContent): AsyncIterable<Buffer> {
    return readLargeFile(this.#database, content);
  }

  hasQueued(link: string, lane: Lane): Promise<boolean> {
    return this.#writer.run(async ({ sql }) => (await headRuns(sql, link, lane, 1)).length > 0);
  }

  claim(link: string, request: ClaimRequest): Promise<Claim> {
    return this.#writer.run((transaction) =>
      claim(transaction, link, request, this.#recent, this.#options.now(), endStale),
    );
  }

  settle(link: string, outcomes: readonly Outcome[], exposedFrom?: number): Promise<void> {
    return this.#writer.run((transaction) => settle(transaction, link, outcomes, exposedFrom, this.#options.now()));
  }

  requeue(link: string, lane: Lane, replay: ReplayWindow | null): Promise<number> {
    return this.#writer.run((transaction) => requeue(transaction, link, lane, replay, this.#options.now()));
  }

  batch(link: string, serials: readonly number[], step: BatchStep): Promise<number[]> {
    return this.#writer.run(async (transaction) => {
      const sorted = serials.toSorted((a, b) => a - b);
      const start = "coalesce((SELECT max(serial) FROM runs WHERE link = $1 AND serial <= $2), $2)";
      const inRange = `runs WHERE link = $1 AND serial BETWEEN ${start} AND $3 ORDER BY serial`;
      const runs = await selectRuns(transaction.sql, inRange, link, sorted[0] ?? 0, sorted.at(-1) ?? 0);
      const { rewrites, found } = applyBatchStep(runs, serials, step, this.#options.now());
      await writeRuns(transaction, rewrites);
      return found;
    });
  }

  numbered(link: string, numbers: readonly number[]): Promise<Map<number, Repeat>> {
    return numbered(this.#database, link, numbers);
  }

  item(id: number): Promise<Item | null> {
    return readItem(this.#database, id);
  }

  async summaries(ids: readonly number[]): Promise<ItemSummary[]> {
    const found = new Map(
      (await selectSummaries(this.#database, "id = ANY($1::int8[])", ids)).map((item) => [item.id, item]),
    );
    return ids.flatMap((id) => found.get(id) ?? []);
  }

  async deliveries(ids: readonly number[]): Promise<Delivery[]> {
    const runs = await runsNear(this.#database, blocksOf(ids));
    return ids.flatMap((id) => deliveriesOf(id, runs));
  }

  journey(id: number, maxEvents: number): Promise<Journey> {
    return runTask(this.#database, readJourney(id, maxEvents));
  }

  effects(id: number, limit: number): Promise<ItemSummary[]> {
    const ids =
      "SELECT id FROM items WHERE cause = $1 UNION SELECT item FROM origins WHERE origin = $1 ORDER BY 1 LIMIT $2";
    return selectSummaries(this.#database, `id = ANY(ARRAY(${ids})) ORDER BY id`, id, limit);
  }

  search(query: ItemQuery): Promise<ItemSummary[]> {
    return searchItems(this.#database, query);
  }

  async unexamined(afterId: number, limit: number): ReturnType<Store["unexamined"]> {
    const candidates = await this.#database.rows<Candidate>(`${CANDIDATES} WHERE id > $1 ORDER BY id LIMIT $2`, [
      afterId,
      limit,
    ]);
    const { ids, ...end } = chooseUnexamined(candidates, afterId, limit);
    const items = await readItems(this.#database, ids, Number.MAX_SAFE_INTEGER);
    return { items: ids.flatMap((id) => items.get(id) ?? []), ...end };
  }

  async totals(): Promise<Totals> {
    const sql = this.#database;
    const queueCounts = await sql.rows<QueueCount>(
      `SELECT link, priority, (state = 'setAside')::int AS "isSetAside", count FROM tallies WHERE count > 0`,
    );
    const open =
      queueCounts.length === 0
        ? []
        : await selectRuns(sql, `${fronts(`CASE its_state WHEN 'queued' THEN 1 END`)} WHERE its_state <> 'setAside'`);
    const sequences = await sql.rows<LinkSequence & { link: string }>("SELECT link, number, digits FROM circuits");
    const waiting = new Map(
      await sql.arrays<[string, number]>(
        "SELECT fate, count(*) FROM items WHERE fate = ANY($1::text[]) GROUP BY fate",
        [WAITING_FATES],
      ),
    );
    const lastNumbers = new Map(sequences.map((sequence) => [sequence.link, lastNumberOf(sequence)]));
    return totalsOf(queueCounts, open, lastNumbers, (fate) => waiting.get(fate) ?? 0);
  }

  queue(link: string, query: QueueQuery): Promise<QueuePage> {
    return browseQueue(query, (state, after) => runsInOrder(this.#database, link, state, query, after));
  }

  dispose(disposal: Disposal): Promise<Disposed> {
    return this.#writer.run(async (transaction) => {
      const coverage = await readCoverage(transaction.sql, disposal.ids, linksOf(disposal));
      const journey = new JourneyRows();
      const { rewrites, added, result } = planDisposal(coverage, disposal, journey, this.#options.now());
      if (disposal.isDryRun) return result;
      await writeCoverage(transaction, coverage, rewrites, added);
      await runTask(transaction.sql, writeJourneys(journey));
      return result;
    });
  }

  async room(): Promise<null> {
    return null;
  }

  append<T>(log: ValueLog<T>, value: T): Promise<void> {
    return this.#writer.run(({ sql }) => runTask(sql, appendEntry(log, value, this.#options.now())));
  }

  entries<T>(log: ValueLog<T>, limit: number, beforeId?: number): Promise<ValueLogEntry<T>[]> {
    return runTask(this.#database, readEntries(log, limit, beforeId));
  }

  records<T>(collection: Collection<T>): Promise<Map<string, T>> {
    return runTask(this.#database, readRecords(collection.name));
  }

  record<T>(collection: Collection<T>, key: string): Promise<T | null> {
    return runTask(this.#database, readRecord(collection.name, key));
  }

  update<T>(collection: Collection<T>, key: string, change: (current: T | null) => T | null): Promise<T | null> {
    return this.#writer.run(({ sql }) => runTask(sql, updateRecord(collection.name, key, change)));
  }

  expire(limits: ExpiryLimits, queuedOn: ReadonlyMap<string, Expiry> = new Map()): Promise<Expired[]> {
    return this.#writer.run((transaction) => expire(transaction, limits, queuedOn, this.#options.now()));
  }

  async expireStale(): Promise<ReadonlyMap<string, number>> {
    // Most calls find nothing, and need not take the write lock for that.
    if ((await staleRuns(this.#database, this.#options.now(), 1)).length === 0) return new Map();
    return this.#writer.run(async (transaction) => {
      const now = this.#options.now();
      const stale = staleIn(await staleRuns(transaction.sql, now, EXPIRE_RUNS), now);
      if (stale) await endStale(transaction, stale);
      return stale?.counts ?? new Map();
    });
  }

  async prune(cursor: number, cutoffs: Cutoffs): Promise<number | null> {
    const from = this.#schedule.skip(cursor, cutoffs.finishedBefore, this.#options.now());
    const [id, receivedAt = 0] = (await nextItem(this.#database, from)) ?? [];
    const forget = (sql: Sql): Promise<boolean> => forgetDuplicateRecords(sql, Math.ceil(cutoffs.seenBefore));
    if (id === undefined) {
      const hasForgotten = await this.#writer.run(async ({ sql }) => {
        await markUnusedForRemoval(sql, await abandonedFiles(sql, this.#database.instance));
        await removeOrphans(sql);
        return forget(sql);
      });
      await removeMarked(this.#database.bulk);
      return hasForgotten ? from : null;
    }
    let dueAt = receivedAt;
    if (receivedAt < cutoffs.finishedBefore) {
      dueAt = await this.#writer.run(async (transaction) => {
        await forget(transaction.sql);
        return pruneBlock(transaction, id, cutoffs, this.#options.now());
      });
      await removeMarked(this.#database.bulk);
    }
    const next = blockOf(id)[1] + 1;
    this.#schedule.note(from, next, dueAt);
    return next;
  }

  async backUp(): Promise<void> {
    throw new UsageError(
      `this switch keeps everything in ${this.#database.place}; back that up with pg_dump or pg_basebackup`,
    );
  }

  async close(): Promise<void> {
    if (this.stall !== null) this.#database.abandon();
    await this.#writer.idle();
    await this.#database.close();
  }
}
