// Expires what has waited too long, and removes what is finished, in SQLite. The rules are in ../retention.ts.
//
// Each call does a bounded amount inside a group commit, which undoes it on an error.

import type { Database } from "better-sqlite3";
import { refiledEvent } from "../admission.js";
import { WAITING_FATES, type WaitingFate } from "../item.js";
import type { JourneyRows } from "../journey.js";
import {
  BlockPruning,
  blockOf,
  EXPIRE_DELIVERIES,
  EXPIRE_ROWS,
  EXPIRE_RUNS,
  expiredRuns,
  expiryOf,
  removeRowsOfItems,
  type Stale,
} from "../retention.js";
import { MAX_RUN_SPAN, type Run, type RunRow, toRun } from "../runs.js";
import type { Cutoffs, Expired, Expiry, ExpiryLimits } from "../store.js";
import type { CoverageTable } from "./duplicates.js";
import { IS_WAITING } from "./items.js";
import type { RunTable } from "./queues.js";
import type { TaskRunner } from "./statements.js";

const LISTED = "IN (SELECT value FROM json_each(?))";

interface Pruned {
  readonly next: number;
  /** As in `BlockPruning`. */
  readonly dueAt: number;
  readonly highestRemoved: number;
  readonly largeKeys: readonly string[];
}

export class Retention {
  readonly #runs: RunTable;
  readonly #coverage: CoverageTable;
  readonly #tasks: TaskRunner;
  readonly #sql;

  constructor(db: Database, runs: RunTable, coverage: CoverageTable, tasks: TaskRunner) {
    this.#tasks = tasks;
    this.#runs = runs;
    this.#coverage = coverage;
    this.#sql = {
      overdue: db
        .prepare<[string, number], [number, string | null]>(
          `SELECT id, reason FROM items WHERE ${IS_WAITING} AND fate = ? AND filed_at < ? LIMIT ${EXPIRE_ROWS}`,
        )
        .raw(),
      expire: db.prepare("UPDATE items SET fate = 'expired', reason = ?, filed_at = ? WHERE id = ?"),
      next: db.prepare<[number], { id: number; received_at: number }>(
        "SELECT id, received_at FROM items WHERE id >= ? ORDER BY id LIMIT 1",
      ),
      filed: db
        .prepare<[number, number], [number, number]>(
          `SELECT id, filed_at FROM items WHERE id BETWEEN ? AND ? AND NOT ${IS_WAITING}`,
        )
        .raw(),
      open: db
        .prepare<[number, number, number], RunRow>(
          `SELECT * FROM runs INDEXED BY runs_by_item WHERE first_item BETWEEN ? AND ? AND last_item >= ?
             AND state IN ('queued', 'sending', 'setAside')`,
        )
        .raw(),
      exposed: db
        .prepare<[], [string, number]>("SELECT link, exposed_from FROM circuits WHERE exposed_from IS NOT NULL")
        .raw(),
      remove: db.prepare<[string], string | null>(`DELETE FROM items WHERE id ${LISTED} RETURNING large_key`).pluck(),
      remaining: db.prepare<[number, number], number>("SELECT id FROM items WHERE id BETWEEN ? AND ?").pluck(),
    };
  }

  expire(
    links: Iterable<string>,
    limits: ExpiryLimits,
    queuedOn: ReadonlyMap<string, Expiry>,
    journey: JourneyRows,
    now: number,
  ): Expired[] {
    const expired: Expired[] = WAITING_FATES.map((fate) => ({
      was: fate,
      link: null,
      count: this.#expireItems(fate, limits[fate], journey, now),
    }));
    let allowance = EXPIRE_DELIVERIES;
    for (const link of links) {
      for (const was of ["queued", "setAside"] as const) {
        if (allowance <= 0) break;
        const limit = (was === "queued" && queuedOn.get(link)) || limits[was];
        const rewrites = expiredRuns(this.#overdueRuns(link, was, limit), () => limit, allowance, journey, now);
        const ids = rewrites.flatMap(({ run }) => run.items);
        if (ids.length > 0) this.#coverage.write(this.#coverage.read(ids, [link]), rewrites);
        expired.push({ was, link, count: ids.length });
        allowance -= ids.length;
      }
    }
    return expired.filter(({ count }) => count > 0);
  }

  endStale({ rewrites, ids, counts }: Stale): void {
    this.#coverage.write(this.#coverage.read(ids, [...counts.keys()]), rewrites);
  }

  /** Looks at the next block from the cursor that holds an item. Null if there is none. */
  prune(cursor: number, { finishedBefore, keepsExposed }: Cutoffs, now: number): Pruned | null {
    const oldest = this.#sql.next.get(cursor);
    if (!oldest) return null;
    const [first, last] = blockOf(oldest.id);
    const untouched = { next: last + 1, dueAt: oldest.received_at, highestRemoved: 0, largeKeys: [] };
    if (oldest.received_at >= finishedBefore) return untouched;

    const open = this.#sql.open.all(first - MAX_RUN_SPAN + 1, last, first).map(toRun);
    const pruning = new BlockPruning(this.#sql.filed.all(first, last), open, finishedBefore, now);
    const { range } = pruning;
    const runs = range ? this.#runs.near(...range) : [];
    const ids = pruning.choose(runs, new Map(keepsExposed ? this.#sql.exposed.all() : []));
    if (ids.length === 0) return { ...untouched, dueAt: pruning.dueAt };

    const largeKeys = this.#sql.remove.all(JSON.stringify(ids)).flatMap((key) => key ?? []);
    this.#tasks.run(removeRowsOfItems(ids));
    const remaining = new Set(this.#sql.remaining.all(first - MAX_RUN_SPAN, last + MAX_RUN_SPAN));
    for (const run of runs) if (!run.items.some((id) => remaining.has(id))) this.#runs.replace(run, []);
    return { next: last + 1, dueAt: pruning.dueAt, highestRemoved: Math.max(...ids), largeKeys };
  }

  #expireItems(fate: WaitingFate, expiry: Expiry, journey: JourneyRows, now: number): number {
    const overdue = this.#sql.overdue.all(fate, expiry.before);
    for (const [id, reason] of overdue) {
      const refiling = expiryOf(id, fate, reason, expiry);
      this.#sql.expire.run(refiling.reason, now, id);
      journey.add(id, refiledEvent({ fate, reason }, refiling, [], now));
    }
    return overdue.length;
  }

  #overdueRuns(link: string, state: "queued" | "setAside", { before }: Expiry): Run[] {
    if (state === "setAside") return this.#runs.setAsideBefore(link, before, EXPIRE_RUNS);
    // A rank is in the order of age, unless it holds what has been sent or numbered before.
    const mayHoldAny = [...this.#runs.fronts(link, 1)]
      .flat()
      .some((run) => run.queuedAt < before || run.number !== null || run.attempts > 0 || run.serial !== null);
    return mayHoldAny ? [...this.#runs.fronts(link, EXPIRE_RUNS)].flat().filter((run) => run.queuedAt < before) : [];
  }
}
