// Reads and writes the rows of items in SQLite.
//
// Every method that writes runs inside a group commit, which undoes it on an error. An item that is no longer stored is
// read as null.

import type { Database } from "better-sqlite3";
import { CANDIDATES, type Candidate } from "../findings.js";
import {
  type Decision,
  type Item,
  type ItemSummary,
  type NewItem,
  type Refiling,
  WAITING_FATES,
  type WaitingFate,
} from "../item.js";
import {
  CONTENT_COLUMNS,
  type ContentRow,
  RecentItems,
  SUMMARY_COLUMNS,
  type SummaryRow,
  toItem,
  toItemRow,
  toSummary,
} from "../item-storage.js";
import { BulkInsert } from "./statements.js";

/** Spelt as in the partial index, or SQLite would not use it. */
export const IS_WAITING = `(${WAITING_FATES.map((fate) => `fate = '${fate}'`).join(" OR ")})`;

export class ItemTable {
  readonly rows: BulkInsert;
  readonly #recent = new RecentItems();
  readonly #sql;

  constructor(db: Database) {
    this.rows = new BulkInsert(db, "items", 19);
    this.#sql = {
      item: db.prepare<[number], ContentRow>(`SELECT ${CONTENT_COLUMNS} FROM items WHERE id = ?`),
      summary: db.prepare<[number], SummaryRow>(`SELECT ${SUMMARY_COLUMNS} FROM items WHERE id = ?`),
      effects: db.prepare<[{ id: number; limit: number }], SummaryRow>(
        `SELECT ${SUMMARY_COLUMNS} FROM items WHERE id IN
           (SELECT id FROM items WHERE cause = :id UNION SELECT item FROM origins WHERE origin = :id ORDER BY 1 LIMIT :limit)
         ORDER BY id`,
      ),
      candidates: db.prepare<[number, number], Candidate>(`${CANDIDATES} WHERE id > ? ORDER BY id LIMIT ? + 0`),
      addFindings: db.prepare("INSERT OR IGNORE INTO findings SELECT id, ?, ?, ?, ? FROM items WHERE id = ?"),
      size: db.prepare<[number], number>("SELECT size FROM items WHERE id = ?").pluck(),
      refile: db.prepare("UPDATE items SET fate = ?, reason = ?, priority = ?, rules = ?, filed_at = ? WHERE id = ?"),
      countWaiting: db.prepare<[string], number>(`SELECT count(*) FROM items WHERE ${IS_WAITING} AND fate = ?`).pluck(),
      hasLarge: db.prepare<[string], 1>("SELECT 1 FROM items WHERE large_key = ?").pluck(),
      last: db.prepare<[], number | null>("SELECT max(id) FROM items").pluck(),
    };
  }

  lastId(): number {
    return this.#sql.last.get() ?? 0;
  }

  insert(id: number, now: number, item: NewItem, decision: Decision, cause: number | null): void {
    this.rows.add(toItemRow(id, now, item, decision, cause));
    this.#recent.add(id, now, item, decision.links.length);
  }

  readonly claim = (id: number): Item | null => this.#recent.claim(id) ?? this.item(id);

  item(id: number): Item | null {
    const row = this.#sql.item.get(id);
    return row ? toItem(row) : null;
  }

  summary(id: number): ItemSummary | null {
    const row = this.#sql.summary.get(id);
    return row ? toSummary(row) : null;
  }

  effects(id: number, limit: number): ItemSummary[] {
    return this.#sql.effects.all({ id, limit }).map(toSummary);
  }

  candidates(afterId: number, limit: number): Candidate[] {
    return this.#sql.candidates.all(afterId, limit);
  }

  addFindings([id, ...columns]: readonly unknown[]): void {
    this.#sql.addFindings.run(...columns, id);
  }

  size(id: number): number {
    return this.#sql.size.get(id) ?? 0;
  }

  refile(before: ItemSummary, { fate, reason, priority, rules }: Refiling, now: number): void {
    this.#sql.refile.run(fate, reason ?? null, priority ?? before.priority, rules ?? before.rules, now, before.id);
  }

  countWaiting(fate: WaitingFate): number {
    return this.#sql.countWaiting.get(fate) ?? 0;
  }

  refersTo(largeKey: string): boolean {
    return this.#sql.hasLarge.get(largeKey) !== undefined;
  }
}
