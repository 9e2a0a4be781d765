// The memory of what has been seen lately. The sightings that a lot of items could meet are read beforehand,
// so that judging the items needs no further round trip.

import { arrivalFingerprint } from "../../message/fingerprint.js";
import type { Sightings } from "../admitting.js";
import type { Sighting } from "../duplicates.js";
import type { NewItem } from "../item.js";
import { coveredColumn, hashOf, type SightingRow, toSighting, toSightingRow } from "../sighting-row.js";
import { insertRows } from "./insert.js";
import type { Sql } from "./session.js";

const FORGET_ROWS = 2000;

export class LoadedSightings implements Sightings {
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
