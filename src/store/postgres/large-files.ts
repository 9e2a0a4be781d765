// Content too large for a row lies in chunks, which are written and removed outside the write lock.
//
// Removal takes two steps. Under the lock, a file that nothing refers to is marked, in the column `is_doomed`; its
// chunks are deleted later. A commit that names a marked file is refused, so no item can refer to missing content.

import { createHash } from "node:crypto";
import type { LargeContent } from "../item.js";
import type { Sql } from "./connection.js";

const CHUNK_OCTETS = 1024 * 1024;
const REMOVE_CHUNKS = 100;

/** `spooler` is null if the file is in use already. */
export async function writeLargeFile(
  sql: Sql,
  key: string,
  spooler: string | null,
  content: AsyncIterable<Buffer>,
): Promise<LargeContent & { sha256: string }> {
  await sql.rows("INSERT INTO large_files VALUES ($1, $2)", [key, spooler]);
  const hash = createHash("sha256");
  let [size, place] = [0, 0];
  for await (const chunk of evenChunks(content)) {
    hash.update(chunk);
    size += chunk.length;
    await sql.rows("INSERT INTO chunks VALUES ($1, $2, $3)", [key, place++, chunk]);
  }
  return { key, size, sha256: hash.digest("hex") };
}

export async function* readLargeFile(sql: Sql, { key, size }: LargeContent): AsyncGenerator<Buffer> {
  for (let [place, octets] = [0, 0]; octets < size; place++) {
    const [row] = await sql.arrays<[Buffer]>("SELECT data FROM chunks WHERE key = $1 AND place = $2", [key, place]);
    if (!row) throw new Error("its content is no longer stored");
    octets += row[0].length;
    yield row[0];
  }
}

export async function requireLargeFiles(sql: Sql, keys: readonly string[]): Promise<void> {
  if (keys.length === 0) return;
  const found = await sql.rows("SELECT FROM large_files WHERE key = ANY($1::text[]) AND NOT is_doomed", [keys]);
  if (found.length < new Set(keys).size) throw new Error("its content was removed while this node was out of touch");
}

/** Ends the spooling of these files, and marks those that no item refers to. It needs the write lock. */
export async function markUnusedForRemoval(sql: Sql, keys: readonly string[]): Promise<void> {
  if (keys.length === 0) return;
  await sql.rows(
    `UPDATE large_files SET spooler = NULL, is_doomed = NOT EXISTS (SELECT FROM items WHERE large_key = key)
     WHERE key = ANY($1::text[])`,
    [keys],
  );
}

/** The files that a process was spooling when it died. */
export async function abandonedFiles(sql: Sql, ownInstance: string): Promise<string[]> {
  const living = "SELECT instance FROM nodes WHERE state = 'running'";
  return (
    await sql.arrays<[string]>(`SELECT key FROM large_files WHERE spooler <> $1 AND spooler NOT IN (${living})`, [
      ownInstance,
    ])
  ).flat();
}

export async function removeMarked(sql: Sql): Promise<void> {
  for (const [key] of await sql.arrays<[string]>("SELECT key FROM large_files WHERE is_doomed")) {
    const some = `SELECT place FROM chunks WHERE key = $1 LIMIT ${REMOVE_CHUNKS}`;
    while ((await sql.rows(`DELETE FROM chunks WHERE key = $1 AND place IN (${some}) RETURNING 1`, [key])).length > 0);
    await sql.rows("DELETE FROM large_files WHERE key = $1", [key]);
  }
}

async function* evenChunks(content: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let parts: Buffer[] = [];
  let octets = 0;
  for await (const part of content) {
    parts.push(part);
    octets += part.length;
    if (octets < CHUNK_OCTETS) continue;
    yield Buffer.concat(parts);
    [parts, octets] = [[], 0];
  }
  if (octets > 0) yield Buffer.concat(parts);
}
