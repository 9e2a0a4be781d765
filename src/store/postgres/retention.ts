// Expires what has waited too long, and removes what is finished, in PostgreSQL. The rules are in ../retention.ts.
//
// Each call does a bounded amount under the write lock, and an error undoes all of it.

import { refiledEvent } from "../admission.js";
import { WAITING_FATES } from "../item.js";
import { JourneyRows, writeJourneys } from "../journey.js";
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
import { MAX_RUN_SPAN, type Run } from "../runs.js";
import { ITEM_TABLES } from "../sql.js";
import type { Cutoffs, Expired, Expiry, ExpiryLimits } from "../store.js";
import type { Sql } from "./connection.js";
import { readCoverage, writeCoverage } from "./duplicates.js";
import { HAS_FATE } from "./items.js";
import { markUnusedForRemoval } from "./large-files.js";
import { fronts, runsNear, selectRuns, writeRuns } from "./queues.js";
import { runTask } from "./statements.js";
import type { Transaction } from "./writer.js";

export async function expire(
  transaction: Transaction,
  limits: ExpiryLimits,
  queuedOn: ReadonlyMap<string, Expiry>,
  now: number,
): Promise<Expired[]> {
  const { sql } = transaction;
  const expired: Expired[] = [];
  const journey = new JourneyRows();
  for (const fate of WAITING_FATES) {
    const overdue = await sql.arrays<[number, string | null]>(
      `SELECT id, reason FROM items WHERE ${HAS_FATE} AND filed_at < $2 LIMIT ${EXPIRE_ROWS}`,
      [fate, Math.ceil(limits[fate].before)],
    );
    if (overdue.length === 0) continue;
    const reasons = overdue.map(([id, reason]) => {
      const refiling = expiryOf(id, fate, reason, limits[fate]);
      journey.add(id, refiledEvent({ fate, reason }, refiling, [], now));
      return refiling.reason;
    });
    await sql.rows(
      `UPDATE items SET fate = 'expired', reason = ($2::text[])[array_position($1::int8[], id)], filed_at = $3 WHERE id = ANY($1)`,
      [overdue.map(([id]) => id), reasons, now],
    );
    expired.push({ was: fate, link: null, count: overdue.length });
  }
  for (const [was, since] of [
    ["queued", "queued_at"],
    ["setAside", "settled_at"],
  ] as const) {
    const own = was === "queued" ? queuedOn : new Map<string, Expiry>();
    const before = "coalesce(($3::int8[])[array_position($2::text[], its_link)], $1)";
    const stale = `${fronts(EXPIRE_RUNS)} WHERE its_state = '${was}' AND ${since} < ${before} LIMIT ${EXPIRE_RUNS}`;
    const cutoffs = [...own.values()].map((limit) => Math.ceil(limit.before));
    const runs = await selectRuns(sql, stale, Math.ceil(limits[was].before), [...own.keys()], cutoffs);
    const rewrites = expiredRuns(runs, (link) => own.get(link) ?? limits[was], EXPIRE_DELIVERIES, journey, now);
    if (rewrites.length === 0) continue;
    const counts = new Map<string, number>();
    for (const { run } of rewrites) counts.set(run.link, (counts.get(run.link) ?? 0) + run.items.length);
    const ids = [...new Set(rewrites.flatMap(({ run }) => run.items))];
    await writeCoverage(transaction, await readCoverage(sql, ids, [...counts.keys()]), rewrites);
    for (const [link, count] of counts) expired.push({ was, link, count });
  }
  await runTask(sql, writeJourneys(journey));
  return expired;
}

/** Queued runs of any link that hold a delivery whose life has ended. */
export function staleRuns(sql: Sql, now: number, limit: number): Promise<Run[]> {
  return selectRuns(sql, `runs WHERE expires_at <= $1 ORDER BY expires_at LIMIT ${limit}`, Math.floor(now));
}

export async function endStale(transaction: Transaction, { rewrites, ids, counts }: Stale): Promise<void> {
  await writeCoverage(
    transaction,
    await readCoverage(transaction.sql, [...new Set(ids)], [...counts.keys()]),
    rewrites,
  );
}

/** The first id from the cursor on, and when that item came. */
export async function nextItem(sql: Sql, cursor: number): Promise<[id: number, receivedAt: number] | undefined> {
  const text = "SELECT id, received_at FROM items WHERE id >= $1 ORDER BY id LIMIT 1";
  return (await sql.arrays<[number, number]>(text, [cursor]))[0];
}

/** Prunes the block that holds this id. Resolves to its `dueAt`, as in `BlockPruning`. */
export async function pruneBlock(transaction: Transaction, id: number, cutoffs: Cutoffs, now: number): Promise<number> {
  const { sql } = transaction;
  const [first, last] = blockOf(id);
  const filed = await sql.arrays<[number, number]>(
    "SELECT id, filed_at FROM (SELECT * FROM items WHERE id BETWEEN $1 AND $2 OFFSET 0) block WHERE fate <> ALL($3::text[])",
    [first, last, WAITING_FATES],
  );
  // "OFFSET 0" keeps the planner from the index of open runs, in which it would read every link's whole queue.
  const open = await selectRuns(
    sql,
    `(SELECT * FROM runs WHERE first_item BETWEEN $1::int8 - ${MAX_RUN_SPAN - 1} AND $2 OFFSET 0) runs
     WHERE last_item >= $1 AND state IN ('queued', 'sending', 'setAside')`,
    first,
    last,
  );
  const pruning = new BlockPruning(filed, open, cutoffs.finishedBefore, now);
  const { range } = pruning;
  if (!range) return pruning.dueAt;
  const runs = await runsNear(sql, [range]);
  const exposed = cutoffs.keepsExposed
    ? await sql.arrays<[string, number]>("SELECT link, exposed_from FROM circuits WHERE exposed_from IS NOT NULL")
    : [];
  const ids = pruning.choose(runs, new Map(exposed));
  if (ids.length === 0) return pruning.dueAt;

  const removed = await sql.arrays<[string | null]>(
    "DELETE FROM items WHERE id = ANY($1::int8[]) RETURNING large_key",
    [ids],
  );
  await runTask(sql, removeRowsOfItems(ids));
  const around = [first - MAX_RUN_SPAN, last + MAX_RUN_SPAN];
  const remaining = new Set(
    (await sql.arrays<[number]>("SELECT id FROM items WHERE id BETWEEN $1 AND $2", around)).flat(),
  );
  const emptied = runs.filter((run) => !run.items.some((id) => remaining.has(id)));
  await writeRuns(
    transaction,
    emptied.map((run) => ({ run, parts: [] })),
  );
  await markUnusedForRemoval(
    sql,
    removed.flatMap(([key]) => key ?? []),
  );
  return pruning.dueAt;
}

/** During a rolling upgrade, a node of an earlier release removes items but not their rows in the newer tables. */
export async function removeOrphans(sql: Sql): Promise<void> {
  for (const table of ITEM_TABLES) await sql.rows(`DELETE FROM ${table} WHERE item < (SELECT min(id) FROM items)`);
}
