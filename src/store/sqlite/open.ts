// Opens the store in a data folder. A database that is damaged, or is not ours, is reported and never written over.

import { existsSync, mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { errorCode, explain } from "../../support/errors.js";
import type { Store, StoreOptions } from "../store.js";
import { requireBinding } from "./binding.js";
import { DATABASE_NAME, LARGE_FILES_NAME } from "./layout.js";
import { lockFolder } from "./lock.js";
import { Reserve } from "./reserve.js";
import { migrate } from "./schema.js";
import { SqliteStore } from "./sqlite-store.js";

/** Checking more would hold up the start. Damage in a larger database shows, as an alarm, when it is read. */
const MAX_CHECKED_OCTETS = 100e6;

class DamageError extends Error {}

export async function openSqliteStore(folder: string, options: StoreOptions): Promise<Store> {
  requireBinding();
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const unlock = lockFolder(folder);
  const path = join(folder, DATABASE_NAME);
  let db: Database.Database | undefined;
  try {
    new Reserve(folder).adjust();
    checkSoundness(folder, path);
    db = new Database(path);
    migrate(db);
    db.pragma("temp_store = MEMORY");
    db.pragma("cache_size = -6000");
    db.pragma(`journal_size_limit = ${32 * 1024 * 1024}`);
    const store = new SqliteStore(db, folder, options, unlock);
    await store.removeSpareFiles();
    return store;
  } catch (thrown) {
    db?.close();
    unlock();
    const isDamaged = thrown instanceof DamageError || /^SQLITE_(CORRUPT|NOTADB)/.test(errorCode(thrown) ?? "");
    const advice = "It has been left as it is: restore a backup, or move the data folder away to start empty";
    const problem = isDamaged ? `it is damaged (${explain(thrown)}). ${advice}` : explain(thrown);
    throw new Error(`cannot open ${path}: ${problem}`, { cause: thrown });
  }
}

function checkSoundness(folder: string, path: string): void {
  const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  // SQLite would take either for a new database. The folder of large files is made only once there is a real one.
  if (size === 0 && existsSync(join(folder, LARGE_FILES_NAME))) throw new DamageError("it is empty or missing");
  if (size === 0 || size > MAX_CHECKED_OCTETS) return;
  const db = new Database(path, { readonly: true });
  try {
    const verdict = String(db.pragma("quick_check(1)", { simple: true }));
    if (verdict !== "ok") throw new DamageError(verdict.split("\n").at(-1));
  } catch (thrown) {
    // A first start that was killed can leave a journal, which only a writer may roll back.
    if (!errorCode(thrown)?.startsWith("SQLITE_READONLY")) throw thrown;
  } finally {
    db.close();
  }
}
