import type { Item, ItemSummary } from "../item.js";
import {
  CONTENT_COLUMNS,
  type ContentRow,
  FACTS_COLUMNS,
  SUMMARY_COLUMNS,
  type SummaryRow,
  toItem,
  toSummary,
} from "../item-row.js";
import type { Sql } from "./session.js";

/** Lets the planner use the partial index whatever the parameter. */
export const HAS_FATE = "fate <> 'routed' AND fate = $1";

export async function readItem(sql: Sql, id: number): Promise<Item | null> {
  const [row] = await sql.rows<ContentRow>(`SELECT ${CONTENT_COLUMNS} FROM items WHERE id = $1`, [id]);
  return row ? toItem(row) : null;
}

/** Reads items in the given order until their sizes reach `maxOctets`. Those beyond are null; those not stored are left out. */
export async function readItems(
  sql: Sql,
  ids: readonly number[],
  maxOctets: number,
): Promise<Map<number, Item | null>> {
  if (ids.length === 0) return new Map();
  const rows = await sql.rows<ContentRow & { fits: boolean }>(
    `SELECT ${FACTS_COLUMNS}, large_key, fits, CASE WHEN fits THEN content END AS content, CASE WHEN fits THEN original END AS original
     FROM (SELECT item.*, sum(size) OVER (ORDER BY place) - size < $2 AS fits
           FROM unnest($1::int8[]) WITH ORDINALITY AS asked (wanted, place),
             LATERAL (SELECT * FROM items WHERE id = wanted OFFSET 0) item) items`,
    [[...new Set(ids)], maxOctets],
  );
  return new Map(rows.map((row) => [row.id, row.fits ? toItem(row) : null]));
}

/** `rest` follows WHERE. */
export async function selectSummaries(sql: Sql, rest: string, ...values: unknown[]): Promise<ItemSummary[]> {
  return (await sql.rows<SummaryRow>(`SELECT ${SUMMARY_COLUMNS} FROM items WHERE ${rest}`, values)).map(toSummary);
}

/** Those that are stored have a size. */
export async function sizesOf(sql: Sql, ids: readonly number[]): Promise<Map<number, number>> {
  return new Map(await sql.arrays<[number, number]>("SELECT id, size FROM items WHERE id = ANY($1::int8[])", [ids]));
}
