// Two ways to run statements on SQLite: the shared SQL of the cold tables, and the bulk inserts of the hot path.
//
// Both are synchronous, and throw SQLite's errors. The caller's transaction undoes what had been written.

import type { Database, Statement } from "better-sqlite3";

const ROWS = 32;

/** Inserts rows many to a statement, at half the cost. They are not in the table until `flush`. */
export class BulkInsert {
  readonly #one: Statement;
  readonly #many: Statement;
  readonly #columns: number;
  #values: unknown[] = [];

  constructor(db: Database, table: string, columns: number) {
    const row = `(${Array(columns).fill("?").join()})`;
    // The whole commit is undone on an error anyway; OR FAIL spares SQLite a journal for undoing the statement alone.
    this.#one = db.prepare(`INSERT OR FAIL INTO ${table} VALUES ${row}`);
    this.#many = db.prepare(`INSERT OR FAIL INTO ${table} VALUES ${Array(ROWS).fill(row).join()}`);
    this.#columns = columns;
  }

  add(row: readonly unknown[]): void {
    if (this.#values.push(...row) === ROWS * this.#columns) this.#many.run(...this.discard());
  }

  flush(): void {
    const values = this.discard();
    for (let at = 0; at < values.length; at += this.#columns) this.#one.run(...values.slice(at, at + this.#columns));
  }

  discard(): unknown[] {
    const values = this.#values;
    this.#values = [];
    return values;
  }
}
