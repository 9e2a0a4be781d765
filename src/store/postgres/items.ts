// Reads items from PostgreSQL, by their ids or by a search from the newest back.
//
// An item that is no longer stored is left out. Reads take no lock, and reject with the errors of their connection.

import type { Item, ItemSummary } from "../item.js";
import {
  CONTENT_COLUMNS,
  type ContentRow,
  FACTS_COLUMNS,
  SUMMARY_COLUMNS,
  type SummaryRow,
  toItem,
  toSummary,
} from "../item-storage.js";
import { MAX_RUN_SPAN } from "../runs.js";
import type { ItemQuery } from "../store.js";
import type { Sql } from "./connection.js";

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

/** Runs have to be spread into their items, so a search by delivery takes a block of ids at a time. */
const BLOCK_IDS = 32_768;

export async function searchItems(sql: Sql, query: ItemQuery): Promise<ItemSummary[]> {
  const { link, number, states, afterId = 0, beforeId = Number.MAX_SAFE_INTEGER, limit } = query;
  if (link === undefined && number === undefined && states === undefined)
    return inRange(sql, query, afterId + 1, beforeId - 1, limit);
  const found: ItemSummary[] = [];
  for (let below = beforeId; found.length < limit; ) {
    const [[high = null] = []] = await sql.arrays<[number | null]>(
      "SELECT max(id) FROM items WHERE id > $1 AND id < $2",
      [afterId, below],
    );
    if (high === null) break;
    below = Math.max(afterId + 1, high - BLOCK_IDS);
    found.push(...(await inRange(sql, query, below, high, limit - found.length)));
  }
  return found;
}

function inRange(sql: Sql, query: ItemQuery, low: number, high: number, limit: number): Promise<ItemSummary[]> {
  const { heading, name, fates, link, number, states, receivedSince, receivedUntil } = query;
  const values: unknown[] = [low, high, limit];
  /** Nothing if the value is not given. */
  const given = <T>(value: T | undefined, condition: (parameter: string) => string): string[] =>
    value === undefined ? [] : [condition(`$${values.push(value)}`)];

  const labels = [
    ...given(heading && expressionOf(heading), (pattern) => `heading ~ ${pattern}`),
    ...given(name && expressionOf(name), (pattern) => `name ~* ${pattern}`),
  ];
  const left = [
    ...given(link, (value) => `link = ${value}`),
    ...given(states, (value) => `state = ANY(${value}::text[])`),
    ...given(
      number,
      (value) => `runs.number <= ${value} AND runs.number + count > ${value} AND runs.number + place = ${value}`,
    ),
  ];
  const cameBy = ({ link, number }: Pick<ItemQuery, "link" | "number">): string[] => {
    const numbers = number === undefined ? undefined : [3, 5].map((digits) => String(number).padStart(digits, "0"));
    return [
      ...given(link, (value) => `source = ${value}`),
      ...given(numbers, (value) => `number = ANY(${value}::text[])`),
    ];
  };
  const came = states ? [] : cameBy(query);
  const members = `SELECT first_item + coalesce((spread ->> place)::int, place)
    FROM runs, LATERAL (SELECT offsets::jsonb AS spread OFFSET 0) parsed, generate_series(0, count - 1) place
    WHERE first_item BETWEEN $1 - ${MAX_RUN_SPAN} AND $2 AND ${left.join(" AND ")}`;
  const ways = left.length === 0 ? [] : [came.join(" AND "), `id IN (${members})`].filter(Boolean);

  const found = [
    ...given(query.station, (value) => `strpos(stations, ' ' || ${value} || ' ') > 0`),
    ...given(query.format, (value) => `strpos(formats, ' ' || ${value} || ' ') > 0`),
    ...(query.isInvalid ? ["invalid = 1"] : []),
  ];

  const conditions = [
    "id BETWEEN $1::int8 AND $2::int8",
    ...[labels, ways].filter((choices) => choices.length > 0).map((choices) => `(${choices.join(" OR ")})`),
    ...(found.length > 0
      ? [`id IN (SELECT item FROM findings WHERE item BETWEEN $1 AND $2 AND ${found.join(" AND ")})`]
      : []),
    ...(query.arrival ? ["source IS NOT NULL", ...cameBy(query.arrival)] : []),
    ...given(query.ids, (value) => `id = ANY(${value}::int8[])`),
    ...given(fates, (value) => `fate = ANY(${value}::text[])`),
    ...given(receivedSince, (value) => `received_at >= ${value}`),
    ...given(receivedUntil, (value) => `received_at <= ${value}`),
  ];
  return selectSummaries(sql, `${conditions.join(" AND ")} ORDER BY id DESC LIMIT $3`, ...values);
}

/** A glob as a regular expression of PostgreSQL's, whose engine takes linear time. */
function expressionOf(glob: string): string {
  const escaped = (text: string): string => text.replace(/[!-/:-@[-`{-~]/g, "\\$&");
  const setOf = (members: string): string =>
    members.replace(
      /(.)(?:-(.))?/gsu,
      (_, low: string, high?: string) => escaped(low) + (high && high > low ? `-${escaped(high)}` : ""),
    );
  const body = glob.replace(/\[(!?)([^\]]+)\]|./gsu, (token, not?: string, members?: string) => {
    if (members) return `[${not ? "^" : ""}${setOf(members)}]`;
    return token === "*" ? ".*" : token === "?" ? "." : escaped(token);
  });
  return `^${body}$`;
}
