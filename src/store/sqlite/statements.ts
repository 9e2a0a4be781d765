// Two ways to run statements on SQLite: the shared SQL of the cold tables, and the bulk inserts of the hot path.
//
// Both are synchronous, and throw SQLite's errors. The caller's transaction undoes what had been written.

import type { Database, Statement } from "better-sqlite3";
import { COLUMN_TYPES, type SqlStep, type SqlTask } from "../sql.js";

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

/** Runs the SQL that both databases share. */
export class TaskRunner {
  readonly #db: Database;
  readonly #statements = new Map<string, Statement>();

  constructor(db: Database) {
    this.#db = db;
  }

  run<Result>(task: SqlTask<Result>): Result {
    let next = task.next();
    while (!next.done) next = task.next(this.#execute(next.value));
    return next.value;
  }

  #execute(step: SqlStep): unknown[][] {
    if ("table" in step) {
      const statement = this.#prepared(
        `INSERT INTO ${step.table} VALUES (${COLUMN_TYPES[step.table].split(" ").fill("?").join()})`,
      );
      for (const row of step.rows) statement.run(...row);
      return [];
    }
    const statement = this.#prepared(step.text);
    // To SQLite, $1 is a parameter with the name "1".
    const values: Record<number, unknown> = {};
    for (const [index, value] of step.values.entries())
      values[index + 1] = Array.isArray(value) ? JSON.stringify(value) : value;
    if (statement.reader) return statement.all(values) as unknown[][];
    statement.run(values);
    return [];
  }

  #prepared(text: string): Statement {
    const known = this.#statements.get(text);
    if (known) return known;
    const statement = this.#db.prepare(text.replace(/= ANY\((\$\d+)\)/g, "IN (SELECT value FROM json_each($1))"));
    if (statement.reader) statement.raw();
    this.#statements.set(text, statement);
    return statement;
  }
}
