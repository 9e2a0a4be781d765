// The data folder as a whole: the names in it, the lock that keeps a second process out, the disk space held in
// reserve, and backups.
//
// Taking the lock fails at once if another process has it. A backup that fails leaves a folder that no switch will
// open.

import { existsSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { copyFile, mkdir, open, readdir, rename } from "node:fs/promises";
import { dirname, join } from "node:path";
import Database from "better-sqlite3";
import { UsageError } from "../../support/errors.js";
import { syncFolder } from "../../support/files.js";

export const DATABASE_NAME = "switch.db";
export const LARGE_FILES_NAME = "files";
/** Present once the database has been copied into PostgreSQL. */
export const MIGRATED_NAME = "migrated";

/**
 * Keeps a second process out of the data folder, and returns the function that lets go.
 * SQLite's file lock serves because the system releases it however the process ends.
 */
export function lockFolder(folder: string): () => void {
  const lock = new Database(join(folder, "lock"), { timeout: 0 });
  try {
    lock.pragma("journal_mode = MEMORY");
    lock.exec("BEGIN EXCLUSIVE");
  } catch (thrown) {
    lock.close();
    const isBusy = thrown instanceof Database.SqliteError && thrown.code === "SQLITE_BUSY";
    throw isBusy
      ? new Error(`another switch is already running on ${folder}; stop it, or use another data folder`)
      : thrown;
  }
  return () => lock.close();
}

const MOST_OCTETS = 16 * 1024 * 1024;

/** A file that only takes up room, and gives it up when the disk is full, so that deliveries can still be recorded. */
export class Reserve {
  readonly #folder: string;
  readonly #path: string;

  constructor(folder: string) {
    this.#folder = folder;
    this.#path = join(folder, "reserve");
  }

  release(): void {
    rmSync(this.#path, { force: true });
  }

  /** Takes or gives up the room, as the disk allows. Returns what is free beyond the reserve, whether or not that is held. */
  adjust(): { freeOctets: number; totalOctets: number } {
    const { bavail, blocks, bsize } = statfsSync(this.#folder);
    const [freeOctets, totalOctets] = [bavail * bsize, blocks * bsize];
    const size = Math.floor(Math.min(MOST_OCTETS, totalOctets / 8));
    const isHeld = existsSync(this.#path);
    try {
      if (isHeld && freeOctets < size / 2) this.release();
      else if (!isHeld && freeOctets > 2 * size) writeFileSync(this.#path, Buffer.alloc(size, 0xff));
    } catch {
      this.release();
    }
    return { freeOctets: isHeld ? freeOctets : freeOctets - size, totalOctets };
  }
}

/**
 * Copies a store that is in use into a new data folder. The caller must keep large files from being removed meanwhile.
 * The database gets its name last, so a backup that was cut off will not open.
 */
export async function backUp(db: Database.Database, target: string): Promise<void> {
  await mkdir(target, { recursive: true, mode: 0o700 });
  if ((await readdir(target)).length > 0) throw new UsageError(`${target} is not empty; a backup needs a new folder`);
  await mkdir(join(target, LARGE_FILES_NAME));
  const partial = join(target, `${DATABASE_NAME}.tmp`);
  await db.backup(partial, { progress: () => 2000 });

  const copy = new Database(partial);
  const keys = copy.prepare<[], string>("SELECT large_key FROM items WHERE large_key IS NOT NULL").pluck().all();
  copy.close();
  for (const key of keys) {
    await copyFile(join(dirname(db.name), LARGE_FILES_NAME, key), join(target, LARGE_FILES_NAME, key));
    await syncFile(join(target, LARGE_FILES_NAME, key));
  }
  await syncFolder(join(target, LARGE_FILES_NAME));
  await syncFile(partial);
  await rename(partial, join(target, DATABASE_NAME));
  await syncFolder(target);
}

async function syncFile(path: string): Promise<void> {
  const file = await open(path, "r+");
  await file.sync().finally(() => file.close());
}
