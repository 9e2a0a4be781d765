import type { Database } from "better-sqlite3";
import type { ValueLog, ValueLogEntry } from "../store.js";

export class JournalTable {
  readonly #sql;

  constructor(db: Database) {
    this.#sql = {
      append: db.prepare(
        "INSERT INTO journal SELECT :name, coalesce(max(id), 0) + 1, :now, :value FROM journal WHERE name = :name",
      ),
      trim: db.prepare(
        `DELETE FROM journal WHERE name = :name AND at < :before
           AND id IN (SELECT id FROM journal WHERE name = :name ORDER BY id LIMIT 100)`,
      ),
      read: db.prepare<[string, number, number], { id: number; at: number; value: string }>(
        "SELECT id, at, value FROM journal WHERE name = ? AND id < ? ORDER BY id DESC LIMIT ?",
      ),
    };
  }

  append<T>({ name, keepMs }: ValueLog<T>, value: T, now: number): void {
    this.#sql.append.run({ name, now, value: JSON.stringify(value) });
    this.#sql.trim.run({ name, before: now - keepMs });
  }

  read<T>({ name }: ValueLog<T>, limit: number, beforeId = Number.MAX_SAFE_INTEGER): ValueLogEntry<T>[] {
    return this.#sql.read.all(name, beforeId, limit).map((row) => ({ ...row, value: JSON.parse(row.value) }));
  }
}
