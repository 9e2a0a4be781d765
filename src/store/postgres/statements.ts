// Two ways to run statements on PostgreSQL: the shared SQL of the cold tables, and inserts of any number of rows with
// one statement, as an array for each column.
//
// Both reject with the errors of the connection that they are given.

import { COLUMN_TYPES, type SqlTask, type Table } from "../sql.js";
import type { Sql } from "./connection.js";

/** The statement, whose parameters start at $1, and their values. */
export function insertion(table: Table, rows: readonly (readonly unknown[])[]): [text: string, values: unknown[]] {
  const types = COLUMN_TYPES[table].split(" ");
  const text = `INSERT INTO ${table} SELECT * FROM unnest(${types.map((type, index) => `$${index + 1}::${type}[]`).join()})`;
  const values = types.map((type, column) => {
    const cells = rows.map((row) => row[column]);
    return type === "bytea" ? binaryArray(cells as (Buffer | null)[]) : cells;
  });
  return [text, values];
}

const BYTEA_OID = 17;

/** A bytea[] in PostgreSQL's binary form. The driver would write it as hexadecimal text, in many times the time and memory. */
function binaryArray(cells: readonly (Buffer | null)[]): Buffer {
  // One dimension, whether any cell is null, the cells' type, their number, and the index of the first.
  const header = [1, Number(cells.includes(null)), BYTEA_OID, cells.length, 1];
  const array = Buffer.allocUnsafe(cells.reduce((sum, cell) => sum + 4 + (cell?.length ?? 0), 4 * header.length));
  let at = 0;
  for (const field of header) at = array.writeInt32BE(field, at);
  for (const cell of cells) {
    at = array.writeInt32BE(cell?.length ?? -1, at);
    at += cell?.copy(array, at) ?? 0;
  }
  return array;
}

export async function insertRows(sql: Sql, table: Table, rows: readonly (readonly unknown[])[]): Promise<void> {
  if (rows.length > 0) await sql.rows(...insertion(table, rows));
}

/** Runs the SQL that both databases share. */
export async function runTask<Result>(sql: Sql, task: SqlTask<Result>): Promise<Result> {
  let next = task.next();
  while (!next.done) {
    const step = next.value;
    const [text, values] = "table" in step ? insertion(step.table, step.rows) : [step.text, step.values];
    next = task.next(await sql.arrays(text, values));
  }
  return next.value;
}
