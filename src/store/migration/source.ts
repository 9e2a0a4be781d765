// The stopped switch's SQLite store. It is only read, and no switch can start on it meanwhile.

import { createReadStream, existsSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { errorCode, failure, UsageError } from "../../support/errors.js";
import type { LargeContent } from "../item.js";
import { TABLES, type Table } from "../sql.js";
import { DATABASE_NAME, LARGE_FILES_NAME, lockFolder } from "../sqlite/data-folder.js";
import { requireBinding } from "../sqlite/open.js";
import { versionOf } from "../sqlite/schema.js";

/** The rows of each table; the deliveries that wait or are set aside; and the large files, with their size in all. */
export type Counts = Readonly<Record<Table | "waiting" | "largeFiles" | "largeOctets", number>>;

const BATCH_ROWS = 2000;
const BATCH_OCTETS = 2 * 1024 * 1024;
const LARGE_FILES = "SELECT large_key AS key, max(size) AS size FROM items WHERE large_key IS NOT NULL GROUP BY 1";

/** Good for both databases. `others` gives the rest of the counts. */
export const countingRows = (others: string): string =>
  `SELECT ${TABLES.map((table) => `(SELECT count(*) FROM ${table}) AS ${table}`).join()}, ${others}`;

export class Source {
  readonly #folder: string;
  readonly #db: Database.Database;
  readonly #unlock: () => void;

  constructor(folder: string) {
    const path = join(folder, DATABASE_NAME);
    if (!existsSync(path)) throw new UsageError(`there is nothing to migrate: ${path} does not exist`);
    requireBinding();
    this.#folder = folder;
    this.#unlock = lockStopped(folder);
    try {
      this.#db = new Database(path, { readonly: true });
      // The database is left in its format, so that the release that wrote it can still open it.
      if (versionOf(this.#db) === 0) throw new Error("it holds no store");
      const present = this.#db.prepare<[], string>("SELECT name FROM sqlite_schema").pluck().all();
      // Tables that an older format lacks are read as empty ones.
      for (const table of TABLES.filter((name) => !present.includes(name)))
        this.#db.exec(`CREATE TEMP VIEW ${table} AS SELECT NULL WHERE false`);
    } catch (thrown) {
      this.#unlock();
      throw failure(`cannot read ${path}`, thrown);
    }
  }

  counts(): Counts {
    const others = `(SELECT total(count) FROM runs WHERE state = 'queued' OR state = 'sending' OR state = 'setAside') AS waiting,
      count(*) AS largeFiles, total(size) AS largeOctets FROM (${LARGE_FILES})`;
    return this.#db.prepare(countingRows(others)).get() as Counts;
  }

  /** An item's id is never used twice, even after the item has been removed. */
  lastIds(): { item: number; run: number } {
    const removed =
      "SELECT CAST(value AS INTEGER) FROM records WHERE collection = 'store' AND key = 'highestRemovedId'";
    const item = `max(coalesce((SELECT max(id) FROM items), 0), coalesce((${removed}), 0))`;
    const last = this.#db.prepare(`SELECT ${item} AS item, coalesce((SELECT max(id) FROM runs), 0) AS run`).get();
    return last as { item: number; run: number };
  }

  *batches(table: Table): Generator<unknown[][]> {
    let [batch, octets]: [unknown[][], number] = [[], 0];
    for (const row of this.#db.prepare<[], unknown[]>(`SELECT * FROM ${table}`).raw().iterate()) {
      batch.push(row);
      for (const value of row) if (typeof value === "string" || Buffer.isBuffer(value)) octets += value.length;
      if (batch.length < BATCH_ROWS && octets < BATCH_OCTETS) continue;
      yield batch;
      [batch, octets] = [[], 0];
    }
    if (batch.length > 0) yield batch;
  }

  largeFiles(): Iterable<LargeContent> {
    return this.#db.prepare<[], LargeContent>(LARGE_FILES).iterate();
  }

  async *read({ key, size }: LargeContent): AsyncGenerator<Buffer> {
    const path = join(this.#folder, LARGE_FILES_NAME, key);
    let octets = 0;
    try {
      for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
        octets += chunk.length;
        yield chunk;
      }
      if (octets !== size) throw new Error(`it has ${octets} octets, and should have ${size}`);
    } catch (thrown) {
      throw failure(`cannot read ${path}`, thrown);
    }
  }

  close(): void {
    this.#db.close();
    this.#unlock();
  }
}

function lockStopped(folder: string): () => void {
  try {
    return lockFolder(folder);
  } catch (thrown) {
    // Only the refusal of a folder in use comes without a code.
    if (errorCode(thrown)) throw failure(`cannot lock ${folder} (run this as the user that runs the switch)`, thrown);
    throw new Error(`a switch, or another migration, is running on ${folder}; stop it first`);
  }
}
