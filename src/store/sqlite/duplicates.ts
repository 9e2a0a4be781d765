// The duplicate records in SQLite. They are apart from the items, so that neither's age limit binds the other.
//
// A hash table in memory finds a fingerprint's row, and is built anew at every start. An undone commit can leave stale
// entries in it, so every candidate is checked against its row. Every method that writes runs inside a group commit.

import type { Database } from "better-sqlite3";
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
import { COPY_OF } from "../journey.js";
import { blocksOf } from "../queue-control.js";
import { MAX_RUN_SPAN, type Rewrite, type Run, type RunRow, toRun } from "../runs.js";
import type { RunTable } from "./queues.js";
import { BulkInsert } from "./statements.js";

const LOAD_ROWS = 50_000;
const FORGET_ROWS = 2000;

export class DuplicateTable {
  readonly rows: BulkInsert;
  readonly #index: HashIndex;
  readonly #sql;

  constructor(db: Database) {
    this.rows = new BulkInsert(db, "sightings", 8);
    this.#sql = {
      get: db.prepare<[number], DuplicateRow>("SELECT * FROM sightings WHERE item = ?"),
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

  find(fingerprint: string, since: number): DuplicateRecord | null {
    return this.#index.find(hashOf(fingerprint), (id) => {
      this.rows.flush();
      const row = this.#sql.get.get(id);
      return row?.fingerprint === fingerprint && row.seen_at >= since ? toDuplicateRecord(row) : null;
    });
  }

  ofItem(id: number): DuplicateRecord | null {
    const row = this.#sql.get.get(id);
    return row ? toDuplicateRecord(row) : null;
  }

  insert(fingerprint: string, seen: DuplicateRecord, now: number): void {
    const row = toDuplicateRow(fingerprint, seen, now);
    this.rows.add(row);
    this.#index.add(row[1], seen.item);
  }

  update(seen: DuplicateRecord): void {
    this.#sql.update.run(coveredColumn(seen), seen.copies, seen.item);
  }

  /** Forgets some of the oldest records. Returns whether it found any. */
  forget(before: number): boolean {
    const first = this.#sql.first.get(0) ?? 0;
    this.#index.forgetBelow(first);
    // Rows dated by a clock that ran ahead must not block those behind them, so look at the next batch too.
    const starts = [first, this.#sql.first.get(first + FORGET_ROWS) ?? first];
    return starts.some((from) => this.#sql.forget.run(from, from + FORGET_ROWS, before).changes > 0);
  }
}

const MIN_SLOTS = 1 << 12;

/**
 * Maps 32-bit hashes to row ids in 12 bytes a slot, outside the JavaScript heap.
 * Entries are never removed one by one: callers check a candidate against its row.
 */
export class HashIndex {
  #hashes: Uint32Array;
  /** Zero marks a free slot. */
  #ids: Float64Array;
  #used = 0;
  #lowestLiveId = 0;

  constructor(expected = 0) {
    const slots = slotsFor(expected);
    this.#hashes = new Uint32Array(slots);
    this.#ids = new Float64Array(slots);
  }

  add(hash: number, id: number): void {
    if (this.#used * 4 >= this.#ids.length * 3) this.#rebuild();
    const mask = this.#ids.length - 1;
    let slot = hash & mask;
    while (this.#ids[slot] !== 0) slot = (slot + 1) & mask;
    this.#hashes[slot] = hash;
    this.#ids[slot] = id;
    this.#used++;
  }

  /** The first result of `check`, over the ids with this hash, that is not null. */
  find<T>(hash: number, check: (id: number) => T | null): T | null {
    const mask = this.#ids.length - 1;
    for (let slot = hash & mask; this.#ids[slot] !== 0; slot = (slot + 1) & mask) {
      const found = this.#hashes[slot] === hash ? check(this.#ids[slot] as number) : null;
      if (found !== null) return found;
    }
    return null;
  }

  /** Lower ids give up their slots when room is next needed. */
  forgetBelow(id: number): void {
    this.#lowestLiveId = id;
  }

  #rebuild(): void {
    const [hashes, ids] = [this.#hashes, this.#ids];
    const lowest = Math.max(1, this.#lowestLiveId);
    const slots = slotsFor(ids.reduce((live, id) => live + Number(id >= lowest), 0));
    this.#hashes = new Uint32Array(slots);
    this.#ids = new Float64Array(slots);
    this.#used = 0;
    ids.forEach((id, slot) => {
      if (id >= lowest) this.add(hashes[slot] as number, id);
    });
  }
}

function slotsFor(entries: number): number {
  return Math.max(MIN_SLOTS, 2 ** Math.ceil(Math.log2(entries * 2 + 1)));
}

const LISTED = "IN (SELECT value FROM json_each(?))";

export class CoverageTable {
  readonly #runs: RunTable;
  readonly #duplicates: DuplicateTable;
  readonly #sql;

  constructor(db: Database, runs: RunTable, duplicates: DuplicateTable) {
    this.#runs = runs;
    this.#duplicates = duplicates;
    const copies = (column: string) =>
      db
        .prepare<[string], [number, number]>(
          `SELECT id, cause FROM items WHERE ${column} ${LISTED} AND fate <> 'duplicate' AND ${COPY_OF} IS NOT NULL`,
        )
        .raw();
    this.#sql = {
      copiesAmong: copies("id"),
      copiesOf: copies("cause"),
      runs: db
        .prepare<[number, number, number, string], RunRow>(
          `SELECT * FROM runs INDEXED BY runs_by_item WHERE first_item BETWEEN ? AND ? AND last_item >= ? AND link ${LISTED}
           ORDER BY queued_at, position, id`,
        )
        .raw(),
    };
  }

  read(ids: readonly number[], links: readonly string[]): Coverage {
    const firsts = firstCopiesOf(ids, this.#sql.copiesAmong.all(JSON.stringify(ids)));
    const firstIds = [...new Set(firsts.values())];
    for (const [id, first] of this.#sql.copiesOf.all(JSON.stringify(firstIds))) firsts.set(id, first);
    const runs = blocksOf(firsts.keys()).flatMap(([first, last]) =>
      this.#sql.runs.all(first - MAX_RUN_SPAN + 1, last, first, JSON.stringify(links)).map(toRun),
    );
    const duplicates = firstIds.flatMap((id) => this.#duplicates.ofItem(id) ?? []);
    return new Coverage(firsts, duplicates, runs);
  }

  write(coverage: Coverage, rewrites: readonly Rewrite[], added: readonly Run[] = []): void {
    for (const { run, parts } of rewrites) this.#runs.replace(run, parts);
    for (const run of added) this.#runs.insert(run);
    for (const seen of coverage.apply(rewrites, added)) this.#duplicates.update(seen);
  }
}
