// Makes one commit in PostgreSQL: stores its new items and decisions, and queues their deliveries. The rules are in
// ../admission.ts.
//
// It runs under the write lock, and an error undoes all of it. It refuses an item whose large content has been removed.

import {
  type AdmissionTarget,
  admitItems,
  coverageScopeOf,
  findingsRows,
  queueRefiled,
  refiledEvent,
  resendRuns,
  resendScope,
  writeColdTables,
} from "../admission.js";
import type { Accepted, ItemSummary, Refiling } from "../item.js";
import { toItemRow } from "../item-storage.js";
import { JourneyRows } from "../journey.js";
import { type Run, RunBuilder } from "../runs.js";
import type { Commit } from "../store.js";
import { LoadedDuplicates, readCoverage, writeCoverage } from "./duplicates.js";
import { readItem } from "./items.js";
import { requireLargeFiles } from "./large-files.js";
import { settle, writeRuns } from "./queues.js";
import { insertion, insertRows, runTask } from "./statements.js";
import type { Transaction } from "./writer.js";

export async function admit(
  transaction: Transaction,
  commit: Commit,
  now: number,
  duplicatesSince: number,
): Promise<Accepted[]> {
  const { sql } = transaction;
  const { items = [] } = commit;
  await requireLargeFiles(
    sql,
    items.flatMap(({ content }) => (Buffer.isBuffer(content) ? [] : content.key)),
  );
  const duplicates = await LoadedDuplicates.load(sql, items, duplicatesSince);
  const builder = new RunBuilder(now);
  const rows: unknown[][] = [];
  const journey = new JourneyRows();
  const target: AdmissionTarget = {
    duplicates: duplicates,
    runs: builder,
    journey,
    addItem: (id, item, decision, cause) => rows.push(toItemRow(id, now, item, decision, cause)),
  };
  const accepted = admitItems(items, transaction.lastItem + 1, target, now, duplicatesSince);
  transaction.lastItem += items.length;
  await insertRows(sql, "items", rows);
  await duplicates.save(sql, now);
  const findings = findingsRows(items, accepted, commit.findings);
  if (findings.length > 0) {
    const [insert, values] = insertion("findings", findings);
    await sql.rows(
      `${insert} AS new (item) WHERE EXISTS (SELECT FROM items WHERE id = item OFFSET 0) ON CONFLICT DO NOTHING`,
      values,
    );
  }

  for (const { link, outcomes } of commit.settlements ?? []) await settle(transaction, link, outcomes, undefined, now);
  for (const repeat of commit.repeats ?? []) builder.addRepeat(repeat);
  await writeRuns(transaction, [], builder.runs);
  const refiled = commit.refilings ? await refile(transaction, commit.refilings, journey, now) : [];
  commit.onRefiled?.(refiled);
  if (commit.resends) {
    const runs: Run[] = [];
    for (const resend of commit.resends)
      runs.push(...resendRuns(await readItem(sql, resend.item), resend, journey, now));
    await writeCoverage(transaction, await readCoverage(sql, ...resendScope(commit.resends)), [], runs);
  }
  await runTask(sql, writeColdTables(commit, accepted, journey));
  return accepted;
}

/** Resolves to the items whose fate was still the expected one. */
async function refile(
  transaction: Transaction,
  refilings: readonly Refiling[],
  journey: JourneyRows,
  now: number,
): Promise<number[]> {
  const { sql } = transaction;
  const scope = coverageScopeOf(refilings);
  const coverage = scope && (await readCoverage(sql, ...scope));
  const builder = new RunBuilder(now);
  const refiled: number[] = [];
  for (const refiling of refilings) {
    const { id, was, fate, reason, priority, rules, links = [] } = refiling;
    const [before] = await sql.rows<Pick<ItemSummary, "fate" | "reason" | "priority">>(
      `WITH before AS (SELECT fate, reason, priority FROM items WHERE id = $1 AND fate = ANY($2::text[])),
         changed AS (UPDATE items SET fate = $3, reason = $4, priority = coalesce($5, priority), rules = coalesce($6, rules),
           filed_at = $7 WHERE id = $1 AND fate = ANY($2::text[]))
       SELECT * FROM before`,
      [id, was, fate, reason, priority, rules, now],
    );
    if (!before) continue;
    const item = links.length > 0 ? await readItem(sql, id) : null;
    const queued = item && coverage ? queueRefiled(item, refiling, before.priority, coverage, builder) : [];
    journey.add(id, refiledEvent(before, refiling, queued, now));
    refiled.push(id);
  }
  if (coverage) await writeCoverage(transaction, coverage, [], builder.runs);
  return refiled;
}
