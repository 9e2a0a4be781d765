// Opens the store in a data folder.
//
// It fails, with advice, if SQLite's native binding does not load, if the folder is in use, or if the database is
// damaged, newer than this release, or not ours. Such a database is never written over.

import { existsSync, mkdirSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import Database from "better-sqlite3";
import { errorCode, explain } from "../../support/errors.js";
import type { Store, StoreOptions } from "../store.js";
import { DATABASE_NAME, LARGE_FILES_NAME, lockFolder, Reserve } from "./data-folder.js";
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
    const result = String(db.pragma("quick_check(1)", { simple: true }));
    if (result !== "ok") throw new DamageError(result.split("\n").at(-1));
  } catch (thrown) {
    // A first start that was killed can leave a journal, which only a writer may roll back.
    if (!errorCode(thrown)?.startsWith("SQLITE_READONLY")) throw thrown;
  } finally {
    db.close();
  }
}

const PACKAGE = "better-sqlite3";

/**
 * Throws, with the command that mends it, unless SQLite's native binding loads. An install script builds the binding for
 * one major version of Node.js. npm 12 runs that script only where it has been allowed, and the install succeeds either
 * way, so a missing binding first shows here.
 */
export function requireBinding(): void {
  try {
    new Database(":memory:").close();
  } catch (cause) {
    throw new Error(`SQLite's native binding ${faultOf(explain(cause))}. To build it, run:\n  ${remedy()}`, { cause });
  }
}

function faultOf(message: string): string {
  if (message.includes("Could not locate the bindings file"))
    return `is missing, as the install script of ${PACKAGE} has not run; npm 12 blocks it unless it is allowed`;
  if (/NODE_MODULE_VERSION|did not self-register/.test(message))
    return `was built for another version of Node.js than this one, ${process.version}`;
  return `does not load (${message.split("\n")[0]})`;
}

/** npm must run in the folder whose node_modules holds the package: ours, or that of a project that depends on us. */
function remedy(): string {
  const folder = resolve(createRequire(import.meta.url).resolve(`${PACKAGE}/package.json`), "../../..");
  return [
    `cd '${folder.replaceAll("'", "'\\''")}'`,
    ...(allowsScript(folder) ? [] : [`npm pkg set allowScripts.${PACKAGE}=true --json`]),
    `npm rebuild ${PACKAGE} --ignore-scripts=false`,
  ].join(" && ");
}

function allowsScript(folder: string): boolean {
  try {
    return JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).allowScripts?.[PACKAGE] === true;
  } catch {
    return false;
  }
}
