// Runs the writes that have gathered in one transaction, under a lock that all nodes share.
//
// So the cluster writes one commit at a time. Ids are then handed out in the order of their commits, and no reader can
// pass over one that lands late; two nodes given the same bulletin at once still find it to be a duplicate; and a node
// is either evicted before its transaction, which is refused, or after it.

import { SECOND_MS } from "../../support/clock.js";
import { StoreAwayError } from "../store.js";
import type { Connection, Sql } from "./connection.js";
import type { Database } from "./database.js";
import { WRITE_LOCK } from "./schema.js";

export const CHANNEL = "gts_switch";

export interface Transaction {
  readonly sql: Sql;
  lastItem: number;
  lastRun: number;
}

interface Write {
  readonly isFenced: boolean;
  work(transaction: Transaction): Promise<unknown>;
  resolve(result: never): void;
  reject(reason: unknown): void;
}

// A frozen node must not keep the lock. The planner is held to the indexes, as a queue that is empty when a statement
// is prepared may hold a million rows later.
const SETTINGS = `SET idle_in_transaction_session_timeout = ${4 * SECOND_MS};
  SET enable_seqscan = off; SET enable_bitmapscan = off; SET plan_cache_mode = force_generic_plan`;

export class Writer {
  readonly #database: Database;
  readonly #node: string | null;
  readonly #onFailure: () => void;
  #connection: Connection | null = null;
  #writes: Write[] = [];
  #signals = new Set<string>();
  #draining: Promise<void> | null = null;
  /** A commit that failed for us may be visible all the same, and yet not on the standby. */
  #isInDoubt = false;

  /** A write is fenced if it must be refused once this node has been evicted. Without a node, none is.
   *  `onFailure` is told when a transaction has, or may have, been undone. */
  constructor(database: Database, node: string | null, onFailure: () => void) {
    this.#database = database;
    this.#node = node;
    this.#onFailure = onFailure;
  }

  /**
   * `work` runs a second time if another write spoils the group, so it must touch nothing but the database.
   * While writes hang, only a trial is let through.
   */
  run<T>(work: (transaction: Transaction) => Promise<T>, { isFenced = true, isTrial = false } = {}): Promise<T> {
    const { stall } = this.#database;
    if (stall !== null && !isTrial) return Promise.reject(new StoreAwayError(stall));
    return new Promise((resolve, reject) => {
      this.#writes.push({ work, resolve, reject, isFenced });
      this.#draining ??= this.#drain();
    });
  }

  signal(text: string): void {
    this.#signals.add(text);
    this.#draining ??= this.#drain();
  }

  async idle(): Promise<void> {
    await this.#draining;
  }

  async #drain(): Promise<void> {
    do {
      await new Promise(setImmediate);
      const [writes, signals] = [this.#writes, [...this.#signals]];
      [this.#writes, this.#signals] = [[], new Set()];
      await this.#attempt(writes, signals);
    } while (this.#writes.length + this.#signals.size > 0);
    this.#draining = null;
  }

  async #attempt(writes: readonly Write[], signals: readonly string[]): Promise<void> {
    try {
      for (const finish of await this.#transact(writes, signals)) finish();
    } catch (thrown) {
      this.#isInDoubt = true;
      this.#onFailure();
      // A new connection also sheds statements that a newer node's migration has spoilt.
      await this.#connection?.end();
      if (writes.length > 1 && !(thrown instanceof StoreAwayError)) {
        for (const write of writes) await this.#attempt([write], signals);
      } else for (const write of writes) write.reject(thrown);
    }
  }

  /** Resolves, once it has committed, to the functions that tell each write of its result. */
  async #transact(writes: readonly Write[], signals: readonly string[]): Promise<(() => void)[]> {
    if (!this.#connection || this.#connection.isBroken)
      this.#connection = await this.#database.connect({ settings: SETTINGS, prepares: true });
    const sql = this.#connection;
    const [before] = (await sql.script(
      `BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(${WRITE_LOCK});
       SELECT last_item AS "lastItem", last_run AS "lastRun",
         EXISTS (SELECT FROM nodes WHERE instance = '${this.#database.instance}' AND state = 'running') AS "isMember" FROM counters`,
    )) as [{ lastItem: number; lastRun: number; isMember: boolean }];
    const transaction = { sql, lastItem: before.lastItem, lastRun: before.lastRun };
    const finishes: (() => void)[] = [];
    for (const { work, resolve, reject, isFenced } of writes) {
      if (isFenced && this.#node !== null && !before.isMember) {
        finishes.push(() => reject(new StoreAwayError(`node ${this.#node} has lost its lease, and is joining again`)));
        continue;
      }
      const result = await work(transaction);
      finishes.push(() => resolve(result as never));
    }
    if (signals.length > 0)
      await sql.rows("SELECT pg_notify($1, signal) FROM unnest($2::text[]) signal", [CHANNEL, signals]);
    const { lastItem, lastRun } = transaction;
    const hasCounted = lastItem !== before.lastItem || lastRun !== before.lastRun;
    // A retry may find its work done and write nothing, and such a commit waits for no standby. After a failure we
    // therefore always write: once this commit is confirmed, so is everything before it.
    const update = `UPDATE counters SET last_item = ${lastItem}, last_run = ${lastRun};`;
    await sql.script(`${hasCounted || this.#isInDoubt ? update : ""} COMMIT`);
    this.#isInDoubt = false;
    return finishes;
  }
}
