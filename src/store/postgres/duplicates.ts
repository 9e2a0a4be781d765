// The duplicate records in PostgreSQL. Those that a commit's items could match are read beforehand, so that checking
// the items needs no further round trip.
//
// All of this runs under the write lock, so two nodes that get the same bulletin at once still find it to be a
// duplicate. An error undoes the whole transaction.

import { arrivalFingerprint } from "../../message/fingerprint.js";
import type { DuplicateRecords } from "../admission.js";
import {
  Coverage,
  coveredColumn,
  type DuplicateRecord,
  type DuplicateRow,
  firstCopiesOf,
  hashOf,
  toDuplicateRecord,
  toDuplicateRow,
} from "../duplicates.js";
import type { NewItem } from "../item.js";
import { COPY_OF } from "../journey.js";
import { blocksOf } from "../queue-control.js";
import { MAX_RUN_SPAN, type Rewrite, type Run } from "../runs.js";
import type { Sql } from "./connection.js";
import { selectRuns, writeRuns } from "./queues.js";
import { insertRows } from "./statements.js";
import type { Transaction } from "./writer.js";

const FORGET_ROWS = 2000;

export class LoadedDuplicates implements DuplicateRecords {
  /** The item of each fingerprint's first copy. */
  readonly #firsts = new Map<string, number>();
  readonly #byItem = new Map<number, DuplicateRecord>();
  readonly #inserted = new Map<number, string>();
  readonly #updated = new Set<number>();

  static async load(sql: Sql, items: readonly NewItem[], since: number): Promise<LoadedDuplicates> {
    const loaded = new LoadedDuplicates();
    await loaded.#load(
      sql,
      items.flatMap(({ fingerprint }) => fingerprint ?? []),
      since,
    );
    const arrivals = items.flatMap(({ fingerprint, from, number }) =>
      fingerprint !== null && number !== null && loaded.#firsts.has(fingerprint)
        ? arrivalFingerprint(fingerprint, from, number)
        : [],
    );
    await loaded.#load(sql, arrivals, since);
    return loaded;
  }

  find(fingerprint: string): DuplicateRecord | null {
    return this.#byItem.get(this.#firsts.get(fingerprint) ?? 0) ?? null;
  }

  insert(fingerprint: string, seen: DuplicateRecord): void {
    this.#remember(fingerprint, seen);
    this.#inserted.set(seen.item, fingerprint);
  }

  update(seen: DuplicateRecord): void {
    this.#byItem.set(seen.item, seen);
    if (!this.#inserted.has(seen.item)) this.#updated.add(seen.item);
  }

  async save(sql: Sql, now: number): Promise<void> {
    const of = (item: number): DuplicateRecord => this.#byItem.get(item) as DuplicateRecord;
    await insertRows(
      sql,
      "sightings",
      [...this.#inserted].map(([item, fingerprint]) => toDuplicateRow(fingerprint, of(item), now)),
    );
    await updateDuplicateRecords(sql, [...this.#updated].map(of));
  }

  async #load(sql: Sql, fingerprints: readonly string[], since: number): Promise<void> {
    if (fingerprints.length === 0) return;
    const rows = await sql.rows<DuplicateRow>("SELECT * FROM sightings WHERE hash = ANY($1::int[]) AND seen_at >= $2", [
      fingerprints.map(hashOf),
      since,
    ]);
    for (const row of rows) this.#remember(row.fingerprint, toDuplicateRecord(row));
  }

  #remember(fingerprint: string, seen: DuplicateRecord): void {
    this.#firsts.set(fingerprint, seen.item);
    this.#byItem.set(seen.item, seen);
  }
}

export async function duplicateRecordsOf(sql: Sql, items: readonly number[]): Promise<DuplicateRecord[]> {
  return (await sql.rows<DuplicateRow>("SELECT * FROM sightings WHERE item = ANY($1::int8[])", [items])).map(
    toDuplicateRecord,
  );
}

export async function updateDuplicateRecords(sql: Sql, duplicates: readonly DuplicateRecord[]): Promise<void> {
  if (duplicates.length === 0) return;
  await sql.rows(
    `UPDATE sightings SET covered = new.covered, copies = new.copies
     FROM unnest($1::int8[], $2::text[], $3::int[]) AS new (item, covered, copies)
     WHERE sightings.item = ANY($1) AND sightings.item = new.item`,
    [duplicates.map(({ item }) => item), duplicates.map(coveredColumn), duplicates.map(({ copies }) => copies)],
  );
}

/**
 * Forgets some of the oldest records, and resolves to whether it found any. It looks at more rows than it needs, so that
 * those dated by a clock that ran ahead do not block the ones behind them.
 */
export async function forgetDuplicateRecords(sql: Sql, before: number): Promise<boolean> {
  const oldest = `SELECT item FROM sightings ORDER BY item LIMIT ${2 * FORGET_ROWS}`;
  const rows = await sql.rows(`DELETE FROM sightings WHERE item = ANY(ARRAY(${oldest})) AND seen_at < $1 RETURNING 1`, [
    before,
  ]);
  return rows.length > 0;
}

export async function readCoverage(sql: Sql, ids: readonly number[], links: readonly string[]): Promise<Coverage> {
  const copies = (column: string, values: readonly number[]): Promise<[number, number][]> =>
    sql.arrays(
      `SELECT id, cause FROM unnest($1::int8[]) wanted, LATERAL (SELECT id, cause FROM items
         WHERE ${column} = wanted AND fate <> 'duplicate' AND ${COPY_OF} IS NOT NULL OFFSET 0) copies`,
      [values],
    );
  const firsts = firstCopiesOf(ids, await copies("id", ids));
  const firstIds = [...new Set(firsts.values())];
  for (const [id, first] of await copies("cause", firstIds)) firsts.set(id, first);
  const ranges = blocksOf(firsts.keys());
  const runs = await selectRuns(
    sql,
    `unnest($1::int8[], $2::int8[]) AS range (low, high), LATERAL (SELECT * FROM runs
       WHERE first_item BETWEEN low - ${MAX_RUN_SPAN - 1} AND high AND last_item >= low OFFSET 0) runs
     WHERE link = ANY($3::text[]) ORDER BY queued_at, position, id`,
    ranges.map(([first]) => first),
    ranges.map(([, last]) => last),
    links,
  );
  return new Coverage(firsts, await duplicateRecordsOf(sql, firstIds), runs);
}

export async function writeCoverage(
  transaction: Transaction,
  coverage: Coverage,
  rewrites: readonly Rewrite[],
  added: readonly Run[] = [],
): Promise<void> {
  await writeRuns(transaction, rewrites, added);
  await updateDuplicateRecords(transaction.sql, coverage.apply(rewrites, added));
}
