// Two ways to run statements on PostgreSQL: the shared SQL of the cold tables, and inserts of any number of rows with
// one statement, as an array for each column.
//
// Both reject with the errors of the connection that they are given.

import type { Sql } from "./connection.js";

const COLUMN_TYPES = {
  items: "int8 int8 int8 text int text int8 text text text text text int8 text text text text bytea bytea",
  findings: "int8 text text int text",
  sightings: "int8 int text int8 text text text int",
  runs: "int8 text text int int int int8 int8 int text int8 int int int int int8 int8 int8 int8 text int8",
  circuits: "text int8 int int int8",
  journal: "text int8 int8 text",
  records: "text text text",
  events: "int8 int int8 text",
  origins: "int8 text int8",
  attributes: "int8 text",
} as const;

/** The tables that every store has. */
export type Table = keyof typeof COLUMN_TYPES;
export const TABLES = Object.keys(COLUMN_TYPES) as Table[];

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
