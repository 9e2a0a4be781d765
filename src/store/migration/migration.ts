// Copies a stopped switch's SQLite store into an empty PostgreSQL one: all of it or nothing, in batches of rows.

import { randomUUID } from "node:crypto";
import { explain } from "../../support/errors.js";
import type { Sql } from "../postgres/connection.js";
import { Database } from "../postgres/database.js";
import { writeLargeFile } from "../postgres/large-files.js";
import { insertRows } from "../postgres/statements.js";
import { TABLES } from "../sql.js";
import { Marks } from "./marks.js";
import { type Counts, Source } from "./source.js";
import { begin, checkCounts, clearTarget, finish, readReceipt } from "./target.js";

export interface Migrated {
  /** The database, without its password. */
  readonly store: string;
  /** An earlier attempt had committed, and only its mark was missing. */
  readonly wasCopiedBefore: boolean;
  readonly counts: Counts;
}

/** `share` runs from 0 to 1 over the whole copy. */
export type Progress = (share: number, step: string) => void;

/** About as much of a large file as takes the time of one row. */
const OCTETS_A_ROW = 2000;

export async function migrateFolder(folder: string, url: string, progress: Progress): Promise<Migrated> {
  const source = new Source(folder);
  const database = new Database(url);
  try {
    return await move(source, database, new Marks(folder), progress);
  } finally {
    await database.close();
    source.close();
  }
}

async function move(source: Source, database: Database, marks: Marks, progress: Progress): Promise<Migrated> {
  if (marks.isMigrated)
    throw new Error(
      `this switch has been migrated already; to copy it again as it was then, remove ${marks.final} and name an empty database`,
    );
  const counts = source.counts();
  const connection = await begin(database);
  const earlier = await marks.readProvisional();
  const wasCopiedBefore = earlier !== null && earlier === (await readReceipt(connection));
  if (!wasCopiedBefore) {
    await clearTarget(connection, database.place);
    const receipt = `Copied to ${database.place} at ${new Date().toISOString()} (${randomUUID()})\n`;
    try {
      await copy(source, connection, counts, progress);
      progress(1, "checking");
      await checkCounts(connection, counts);
      await finish(connection, source.lastIds(), receipt);
      await marks.writeProvisional(receipt);
    } catch (thrown) {
      throw advised(thrown, "Nothing has been migrated");
    }
  }
  try {
    await connection.script("COMMIT");
    await marks.confirm();
  } catch (thrown) {
    throw advised(thrown, 'The copy may have been committed; run "gts-switch migrate" again to finish');
  }
  return { store: database.place, wasCopiedBefore, counts };
}

async function copy(source: Source, sql: Sql, counts: Counts, progress: Progress): Promise<void> {
  const total = TABLES.reduce((sum, table) => sum + counts[table], counts.largeOctets / OCTETS_A_ROW);
  let done = 0;
  function advance(rows: number, step: string): void {
    done += rows;
    progress(Math.min(1, done / (total || 1)), step);
  }
  async function* metered(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      yield chunk;
      advance(chunk.length / OCTETS_A_ROW, "large files");
    }
  }
  for (const table of TABLES) {
    advance(0, table);
    for (const batch of source.batches(table)) {
      await insertRows(sql, table, batch);
      advance(batch.length, table);
    }
  }
  for (const file of source.largeFiles()) await writeLargeFile(sql, file.key, null, metered(source.read(file)));
}

const advised = (cause: unknown, advice: string): Error => new Error(`${explain(cause)}. ${advice}`, { cause });
