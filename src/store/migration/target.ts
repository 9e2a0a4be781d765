// The PostgreSQL side of a migration. All of this runs in its one transaction.

import { LEASE_MS } from "../membership.js";
import type { Connection, Sql } from "../postgres/connection.js";
import { type Database, SCHEMA } from "../postgres/database.js";
import { migrate, WRITE_LOCK } from "../postgres/schema.js";
import { runTask } from "../postgres/statements.js";
import { readRecord, updateRecord } from "../records.js";
import { TABLES } from "../sql.js";
import { type Counts, countingRows } from "./source.js";

const RECEIPT = ["store", "migration"] as const;

// Whichever of them this server has.
const NO_TIMEOUTS = `SELECT set_config(name, '0', false) FROM pg_settings
  WHERE name IN ('statement_timeout', 'lock_timeout', 'idle_in_transaction_session_timeout', 'transaction_timeout')`;

/** No node can join or write until the transaction ends. */
export async function begin(database: Database): Promise<Connection> {
  await migrate(database);
  const connection = await database.connect({ settings: NO_TIMEOUTS, deadlineMs: 0 });
  await connection.script(`BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(${WRITE_LOCK})`);
  return connection;
}

export const readReceipt = (sql: Sql): Promise<string | null> => runTask(sql, readRecord(...RECEIPT));

/** Refuses a database that is in use. What an idle node has left there, such as alarms and charts, makes way. */
export async function clearTarget(connection: Connection, place: string): Promise<void> {
  const running = await connection.arrays<[string]>(
    `SELECT name FROM nodes WHERE state = 'running' AND seen_at > clock_timestamp() - interval '${LEASE_MS} ms' ORDER BY name`,
  );
  if (running.length > 0) throw new Error(`nodes are running on ${place}: ${running.join(", ")}; stop them first`);
  const [holds = {}] = await connection.rows<Record<string, boolean>>(
    `SELECT EXISTS (SELECT FROM items) AS items, EXISTS (SELECT FROM runs) AS queues,
       EXISTS (SELECT FROM records WHERE collection = 'users') AS users`,
  );
  const held = Object.keys(holds).filter((what) => holds[what]);
  if (held.length > 0)
    throw new Error(
      `${place} already holds ${new Intl.ListFormat("en-GB").format(held)}; name an empty database in "store", or empty this one with DROP SCHEMA ${SCHEMA} CASCADE`,
    );
  // A node that is only frozen is fenced off by losing its row.
  const leftovers = [...TABLES, "large_files", "nodes", "leases", "reports"];
  await connection.script(leftovers.map((table) => `DELETE FROM ${table}`).join(";"));
}

export async function checkCounts(sql: Sql, expected: Counts): Promise<void> {
  const [found] = await sql.rows<Counts>(
    countingRows(`(SELECT coalesce(sum(count), 0)::int8 FROM tallies) AS waiting,
      (SELECT count(*) FROM large_files) AS "largeFiles", (SELECT coalesce(sum(length(data)), 0) FROM chunks) AS "largeOctets"`),
  );
  for (const what of Object.keys(expected) as (keyof Counts)[]) {
    if (found?.[what] !== expected[what])
      throw new Error(`the copy counts ${found?.[what]} for ${what}, and the original ${expected[what]}`);
  }
}

export async function finish(
  connection: Connection,
  last: { item: number; run: number },
  receipt: string,
): Promise<void> {
  await connection.rows("UPDATE counters SET last_item = $1, last_run = $2", [last.item, last.run]);
  await runTask(
    connection,
    updateRecord(...RECEIPT, () => receipt),
  );
  // Or the first nodes would plan their queries for empty tables.
  await connection.script(`ANALYZE ${TABLES.join()}, large_files`);
}
