// Collections and journals of small JSON values.

import type { ValueLog, ValueLogEntry } from "../store.js";
import type { Sql } from "./connection.js";

export async function readRecords<T>(sql: Sql, collection: string): Promise<Map<string, T>> {
  const rows = await sql.arrays<[string, string]>("SELECT key, value FROM records WHERE collection = $1 ORDER BY key", [
    collection,
  ]);
  return new Map(rows.map(([key, value]) => [key, JSON.parse(value)]));
}

export async function readRecord<T>(sql: Sql, collection: string, key: string): Promise<T | null> {
  const [row] = await sql.arrays<[string]>("SELECT value FROM records WHERE collection = $1 AND key = $2", [
    collection,
    key,
  ]);
  return row ? JSON.parse(row[0]) : null;
}

/** Writes nothing, and so costs no sync, if the value stays the same. */
export async function updateRecord<T>(
  sql: Sql,
  collection: string,
  key: string,
  change: (current: T | null) => T | null,
): Promise<T | null> {
  const current = await readRecord<T>(sql, collection, key);
  const before = JSON.stringify(current);
  const value = change(current);
  const after = JSON.stringify(value);
  if (after === before) return value;
  if (value === null) await sql.rows("DELETE FROM records WHERE collection = $1 AND key = $2", [collection, key]);
  else
    await sql.rows("INSERT INTO records VALUES ($1, $2, $3) ON CONFLICT (collection, key) DO UPDATE SET value = $3", [
      collection,
      key,
      after,
    ]);
  return value;
}

export async function appendEntry<T>(sql: Sql, { name, keepMs }: ValueLog<T>, value: T, now: number): Promise<void> {
  await sql.rows(
    `WITH trimmed AS (DELETE FROM journal WHERE name = $1 AND at < $4
       AND id = ANY(ARRAY(SELECT id FROM journal WHERE name = $1 ORDER BY id LIMIT 100)))
     INSERT INTO journal SELECT $1, coalesce(max(id), 0) + 1, $2, $3 FROM journal WHERE name = $1`,
    [name, now, JSON.stringify(value), now - keepMs],
  );
}

export async function readEntries<T>(
  sql: Sql,
  { name }: ValueLog<T>,
  limit: number,
  beforeId = Number.MAX_SAFE_INTEGER,
): Promise<ValueLogEntry<T>[]> {
  const rows = await sql.rows<ValueLogEntry<string>>(
    "SELECT id, at, value FROM journal WHERE name = $1 AND id < $2 ORDER BY id DESC LIMIT $3",
    [name, beforeId, limit],
  );
  return rows.map((row) => ({ ...row, value: JSON.parse(row.value) }));
}
