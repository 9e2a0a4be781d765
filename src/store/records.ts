// Small JSON values that the switch keeps beside its traffic: collections of records by key, and logs in order of time.
//
// The SQL serves both databases. A value is not checked when it is read, so the owner of a collection or log must be
// able to read what earlier releases wrote. If a record's `change` throws, its whole write is undone.

import { query, type SqlTask } from "./sql.js";
import type { ValueLog, ValueLogEntry } from "./store.js";

/** The most old entries that one append removes. */
const TRIM_ENTRIES = 100;

export function* readRecords<T>(collection: string): SqlTask<Map<string, T>> {
  const rows = yield* query<[string, string]>(
    "SELECT key, value FROM records WHERE collection = $1 ORDER BY key",
    collection,
  );
  return new Map(rows.map(([key, value]) => [key, JSON.parse(value)]));
}

export function* readRecord<T>(collection: string, key: string): SqlTask<T | null> {
  return JSON.parse(yield* readJson(collection, key));
}

/** Writes nothing, and so costs no sync, if the value stays the same. Null removes the record. */
export function* updateRecord<T>(
  collection: string,
  key: string,
  change: (current: T | null) => T | null,
): SqlTask<T | null> {
  const before = yield* readJson(collection, key);
  const value = change(JSON.parse(before));
  const after = JSON.stringify(value);
  if (after === before) return value;
  if (value === null) yield* query("DELETE FROM records WHERE collection = $1 AND key = $2", collection, key);
  else
    yield* query(
      "INSERT INTO records VALUES ($1, $2, $3) ON CONFLICT (collection, key) DO UPDATE SET value = $3",
      collection,
      key,
      after,
    );
  return value;
}

function* readJson(collection: string, key: string): SqlTask<string> {
  const [row] = yield* query<[string]>("SELECT value FROM records WHERE collection = $1 AND key = $2", collection, key);
  return row?.[0] ?? "null";
}

/** Also removes the log's oldest entries if they are past their age, so a log needs no sweep of its own. */
export function* appendEntry<T>({ name, keepMs }: ValueLog<T>, value: T, now: number): SqlTask<void> {
  yield* query(
    "INSERT INTO journal SELECT $1, coalesce(max(id), 0) + 1, $2, $3 FROM journal WHERE name = $1",
    name,
    now,
    JSON.stringify(value),
  );
  yield* query(
    `DELETE FROM journal WHERE name = $1 AND at < $2
       AND id <= (SELECT max(id) FROM (SELECT id FROM journal WHERE name = $1 ORDER BY id LIMIT ${TRIM_ENTRIES}) oldest)`,
    name,
    now - keepMs,
  );
}

export function* readEntries<T>(
  { name }: ValueLog<T>,
  limit: number,
  beforeId = Number.MAX_SAFE_INTEGER,
): SqlTask<ValueLogEntry<T>[]> {
  const rows = yield* query<[number, number, string]>(
    "SELECT id, at, value FROM journal WHERE name = $1 AND id < $2 ORDER BY id DESC LIMIT $3",
    name,
    beforeId,
    limit,
  );
  return rows.map(([id, at, value]) => ({ id, at, value: JSON.parse(value) }));
}
