// The memory of what has been seen lately. It is apart from the items so that neither's age limit binds the other.

import type { Database } from "better-sqlite3";
import type { Sighting } from "../duplicates.js";
import { coveredColumn, hashOf, type SightingRow, toSighting, toSightingRow } from "../sighting-row.js";
import { BulkInsert } from "./bulk-insert.js";
import { HashIndex } from "./hash-index.js";

const LOAD_ROWS = 50_000;
const FORGET_ROWS = 2000;

export class SightingTable {
  readonly rows: BulkInsert;
  readonly #index: HashIndex;
  readonly #sql;

  constructor(db: Database) {
    this.rows = new BulkInsert(db, "sightings", 8);
    this.#sql = {
      get: db.prepare<[number], SightingRow>("SELECT * FROM sightings WHERE item = ?"),
      update: db.prepare("UPDATE sightings SET covered = ?, copies = ? WHERE item = ?"),
      forget: db.prepare("DELETE FROM sightings WHERE item >= ? AND item < ? AND seen_at < ?"),
      first: db.prepare<[number], number | null>("SELECT min(item) FROM sightings WHERE item >= ?").pluck(),
      last: db.prepare<[], number | null>("SELECT max(item) FROM sightings").pluck(),
    };
    const first = this.#sql.first.get(0) ?? 0;
    const last = this.#sql.last.get() ?? 0;
    this.#index = new HashIndex(db.prepare<[], number>("SELECT count(*) FROM sightings").pluck().get());
    // One string for many rows costs a fraction of one call for each.
    const load = db
      .prepare<[number, number], string | null>(
        "SELECT group_concat(item || ',' || hash) FROM sightings WHERE item >= ? AND item < ?",
      )
      .pluck();
    for (let from = first; from <= last; from = this.#sql.first.get(from + LOAD_ROWS) ?? Infinity) {
      const pairs: number[] = JSON.parse(`[${load.get(from, from + LOAD_ROWS) ?? ""}]`);
      for (let at = 0; at < pairs.length; at += 2) this.#index.add(pairs[at + 1] as number, pairs[at] as number);
    }
  }

  find(fingerprint: string, since: number): Sighting | null {
    return this.#index.find(hashOf(fingerprint), (id) => {
      this.rows.flush();
      const row = this.#sql.get.get(id);
      return row?.fingerprint === fingerprint && row.seen_at >= since ? toSighting(row) : null;
    });
  }

  ofItem(id: number): Sighting | null {
    const row = this.#sql.get.get(id);
    return row ? toSighting(row) : null;
  }

  insert(fingerprint: string, seen: Sighting, now: number): void {
    const row = toSightingRow(fingerprint, seen, now);
    this.rows.add(row);
    this.#index.add(row[1], seen.item);
  }

  update(seen: Sighting): void {
    this.#sql.update.run(coveredColumn(seen), seen.copies, seen.item);
  }

  /** Forgets a bounded lot of the oldest. Returns whether it found any. */
  forget(before: number): boolean {
    const first = this.#sql.first.get(0) ?? 0;
    this.#index.forgetBelow(first);
    // Rows stamped by a clock that ran ahead must not shield those behind them, so look one lot further.
    const lots = [first, this.#sql.first.get(first + FORGET_ROWS) ?? first];
    return lots.some((from) => this.#sql.forget.run(from, from + FORGET_ROWS, before).changes > 0);
  }
}
