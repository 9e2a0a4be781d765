// Reads and writes runs. What to write is decided elsewhere.

import type { Database } from "better-sqlite3";
import { type OpenState, PAGE_RUNS, type QueuePlace } from "../browsing.js";
import type { DeliveryState, Lane, QueueQuery } from "../delivery.js";
import { type RunRow, toRun, toRunRow } from "../run-row.js";
import { ALL_RANKS, MAX_RUN_SPAN, RANK, type RankRange, type Run } from "../runs.js";

// SQLite plans a statement anew at every call if its limit is a bare parameter, hence "LIMIT ? + 0".
const IN_ORDER = "ORDER BY rank, position, first_item";
const OPEN = "runs INDEXED BY runs_open WHERE link = ?";
const LARGE = "runs INDEXED BY runs_large WHERE link = ? AND state = 'queued' AND large = 1";

export class RunTable {
  readonly #sql;
  #lastId: number;

  constructor(db: Database) {
    const select = <P extends unknown[]>(rest: string) => db.prepare<P, RunRow>(`SELECT * FROM ${rest}`).raw();
    const head = (rest: string) =>
      select<[string, number, number]>(`${rest} AND rank BETWEEN ? AND ? ${IN_ORDER} LIMIT 1`);
    const inOrder = (state: DeliveryState) =>
      select<[string, number, number, number, number | null, number]>(
        `${OPEN} AND state = '${state}' AND (rank, position, first_item) > (?, ?, ?)
           AND priority = coalesce(?, priority) AND queued_at < ? ${IN_ORDER} LIMIT ${PAGE_RUNS}`,
      );
    this.#sql = {
      insert: db.prepare(`INSERT INTO runs VALUES (${Array(21).fill("?").join()})`),
      remove: db.prepare("DELETE FROM runs WHERE id = ?"),
      head: {
        all: head(`${OPEN} AND state = 'queued'`),
        small: head(`${OPEN} AND state = 'queued' AND large = 0`),
        large: head(`${LARGE} AND priority > 1`),
        largeUrgent: head(`${LARGE} AND priority = 1`),
      },
      fromRank: select<[string, number, number]>(`${OPEN} AND state = 'queued' AND rank >= ? ${IN_ORDER} LIMIT ? + 0`),
      sending: select<[string]>(`${OPEN} AND state = 'sending' ${IN_ORDER}`),
      setAside: select<[string, number, number]>(`${OPEN} AND state = 'setAside' AND settled_at < ? LIMIT ? + 0`),
      atOrBelowSerial: select<[string, number, number]>(
        "runs WHERE link = ? AND serial <= ? ORDER BY serial DESC LIMIT ? + 0",
      ),
      numbered: select<[string, number, number, number]>(
        `runs WHERE link = ? AND serial > ? AND repeat = 0 AND number <= ? AND number + count > ? ORDER BY serial DESC`,
      ),
      near: select<[number, number, number]>(
        "runs WHERE first_item BETWEEN ? AND ? AND last_item >= ? ORDER BY queued_at, position, id",
      ),
      inOrder: { queued: inOrder("queued"), sending: inOrder("sending"), setAside: inOrder("setAside") },
    };
    this.#lastId = db.prepare<[], number | null>("SELECT max(id) FROM runs").pluck().get() ?? 0;
  }

  insert(run: Run): void {
    this.#sql.insert.run(...toRunRow(run, ++this.#lastId));
  }

  replace(run: Run, parts: readonly Run[]): void {
    this.#sql.remove.run(run.id);
    for (const part of parts) this.insert(part);
  }

  head(link: string, lane: Lane, [lowest, highest]: RankRange = ALL_RANKS): Run | null {
    const row = this.#sql.head[lane].get(link, lowest, lane === "largeUrgent" ? RANK.normal(1) : highest);
    return row ? toRun(row) : null;
  }

  /** For each rank in the link's queue, its first runs. */
  *fronts(link: string, limit: number): Generator<Run[]> {
    for (let rank = 0; ; ) {
      const runs = this.#sql.fromRank.all(link, rank, limit).map(toRun);
      if (!runs[0]) return;
      rank = runs[0].rank + 1;
      yield runs.filter((run) => run.rank < rank);
    }
  }

  inOrder(link: string, state: OpenState, { priority, queuedBefore }: QueueQuery, after: QueuePlace): Run[] {
    return this.#sql.inOrder[state]
      .all(link, ...after, priority ?? null, queuedBefore ?? Number.MAX_SAFE_INTEGER)
      .map(toRun);
  }

  sending(link: string): Run[] {
    return this.#sql.sending.all(link).map(toRun);
  }

  setAsideBefore(link: string, before: number, limit: number): Run[] {
    return this.#sql.setAside.all(link, before, limit).map(toRun);
  }

  /** From the run that holds `serial` back to the oldest. */
  *backFrom(link: string, serial: number, pageSize: number): Generator<Run & { serial: number }> {
    for (let next = serial; ; ) {
      const runs = this.#sql.atOrBelowSerial.all(link, next, pageSize).map(toRun) as (Run & { serial: number })[];
      const last = runs.at(-1);
      if (!last) return;
      yield* runs;
      next = last.serial - 1;
    }
  }

  /** Newest first. */
  numbered(link: string, afterSerial: number, lowest: number, highest: number): Run[] {
    return this.#sql.numbered.all(link, afterSerial, highest, lowest).map(toRun);
  }

  /** Every run that could hold an item in this range. */
  near(firstItem: number, lastItem: number): Run[] {
    return this.#sql.near.all(firstItem - MAX_RUN_SPAN + 1, lastItem, firstItem).map(toRun);
  }
}
