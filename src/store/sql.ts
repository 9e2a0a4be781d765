// SQL that is written once for both databases. It is for the cold tables; the hot path has tuned SQL in each store.
//
// SQLite answers at once and PostgreSQL later, so shared code is a generator, a SqlTask, that yields each statement and
// is resumed with its rows. Each store's statements.ts runs such a task. If a statement fails, the task is not resumed,
// and the error goes to whoever ran it. A task that writes must be run inside the store's transaction.
//
// Write what both dialects understand, with $1, $2 and so on for values. Match a list of values with `= ANY($1)`.
// To add a table, create it in both schema.ts files and list it in COLUMN_TYPES, and in ITEM_TABLES if its rows belong
// to items. Backups, `migrate` and pruning then cover it.

/** The tables that both stores have, with the PostgreSQL types of their columns in order. */
export const COLUMN_TYPES = {
  items: "int8 int8 int8 text int text int8 text text text text text int8 text text text text bytea bytea",
  findings: "int8 text text int text",
  sightings: "int8 int text int8 text text text int",
  runs: "int8 text text int int int int8 int8 int text int8 int int int int int8 int8 int8 int8 text int8 int8 text",
  circuits: "text int8 int int int8",
  journal: "text int8 int8 text",
  records: "text text text",
  events: "int8 int int8 text",
  origins: "int8 text int8",
  attributes: "int8 text",
} as const;

export type Table = keyof typeof COLUMN_TYPES;
export const TABLES = Object.keys(COLUMN_TYPES) as Table[];

/** The tables whose rows are removed together with the item in their column `item`. */
export const ITEM_TABLES: readonly Table[] = ["findings", "events", "origins", "attributes"];

export type SqlValue = string | number | null | readonly string[] | readonly number[];

export type SqlStep =
  | { readonly text: string; readonly values: readonly SqlValue[] }
  | { readonly table: Table; readonly rows: readonly (readonly unknown[])[] };

export type SqlTask<Result> = Generator<SqlStep, Result, unknown[][]>;

/** Gives each row as an array, in the order of its columns. Statements are kept prepared, so `text` must hold no data. */
export function* query<Row extends unknown[] = []>(text: string, ...values: SqlValue[]): SqlTask<Row[]> {
  return (yield { text, values }) as Row[];
}

/** Each row has all of the table's columns, in order. However many there are, they take one round trip at most. */
export function* insert(table: Table, rows: readonly (readonly unknown[])[]): SqlTask<void> {
  if (rows.length > 0) yield { table, rows };
}
