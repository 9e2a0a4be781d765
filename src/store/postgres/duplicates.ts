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
  firstCopiesOf,
  hashOf,
  type Sighting,
  type SightingRow,
  toSighting,
  toSightingRow,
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

export class LoadedSightings implements DuplicateRecords {
  /** The item of each fingerprint's first copy. */
  readonly #firsts = new Map<string, number>();
  readonly #byItem = new Map<number, Sighting>();
  readonly #inserted = new Map<number, string>();
  readonly #updated = new Set<number>();

  static async load(sql: Sql, items: readonly NewItem[], since: number): Promise<LoadedSightings> {
    const loaded = new LoadedSightings();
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

  find(fingerprint: string): Sighting | null {
    return this.#byItem.get(this.#firsts.get(fingerprint) ?? 0) ?? null;
  }

  insert(fingerprint: string, seen: Sighting): void {
    this.#remember(fingerprint, seen);
    this.#inserted.set(seen.item, fingerprint);
  }

  update(seen: Sighting): void {
    this.#byItem.set(seen.item, seen);
    if (!this.#inserted.has(seen.item)) this.#updated.add(seen.item);
  }

  async save(sql: Sql, now: number): Promise<void> {
    const of = (item: number): Sighting => this.#byItem.get(item) as Sighting;
    await insertRows(
      sql,
      "sightings",
      [...this.#inserted].map(([item, fingerprint]) => toSightingRow(fingerprint, of(item), now)),
    );
    await updateSightings(sql, [...this.#updated].map(of));
  }

  async #load(sql: Sql, fingerprints: readonly string[], since: number): Promise<void> {
    if (fingerprints.length === 0) return;
    const rows = await sql.rows<SightingRow>("SELECT * FROM sightings WHERE hash = ANY($1::int[]) AND seen_at >= $2", [
      fingerprints.map(hashOf),
      since,
    ]);
    for (const row of rows) this.#remember(row.fingerprint, toSighting(row));
  }

  #remember(fingerprint: string, seen: Sighting): void {
    this.#firsts.set(fingerprint, seen.item);
    this.#byItem.set(seen.item, seen);
  }
}

export async function sightingsOf(sql: Sql, items: readonly number[]): Promise<Sighting[]> {
  return (await sql.rows<SightingRow>("SELECT * FROM sightings WHERE item = ANY($1::int8[])", [items])).map(toSighting);
}

export async function updateSightings(sql: Sql, sightings: readonly Sighting[]): Promise<void> {
  if (sightings.length === 0) return;
  await sql.rows(
    `UPDATE sightings SET covered = new.covered, copies = new.copies
     FROM unnest($1::int8[], $2::text[], $3::int[]) AS new (item, covered, copies)
     WHERE sightings.item = ANY($1) AND sightings.item = new.item`,
    [sightings.map(({ item }) => item), sightings.map(coveredColumn), sightings.map(({ copies }) => copies)],
  );
}

/** Forgets a bounded lot of the oldest, looking past any that a clock running ahead has stamped. Resolves to whether it found any. */
export async function forgetSightings(sql: Sql, before: number): Promise<boolean> {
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
  return new Coverage(firsts, await sightingsOf(sql, firstIds), runs);
}

export async function writeCoverage(
  transaction: Transaction,
  coverage: Coverage,
  rewrites: readonly Rewrite[],
  added: readonly Run[] = [],
): Promise<void> {
  await writeRuns(transaction, rewrites, added);
  await updateSightings(transaction.sql, coverage.apply(rewrites, added));
}
