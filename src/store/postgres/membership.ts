// A node's lease and jobs. Jobs change hands only under the write lock. The heartbeat has a connection of its own and
// takes no lock, so that neither a long commit nor a frozen node can starve it.

import { DAY_MS, SECOND_MS } from "../../support/clock.js";
import { LEASE_MS, type Member, type Membership, type Roll } from "../membership.js";
import { StoreAwayError } from "../store.js";
import type { Connection } from "./connection.js";
import { type Database, SHORT_LOCK_WAIT } from "./database.js";
import { migrate } from "./schema.js";
import { StallWatch } from "./stall-watch.js";
import { CHANNEL, type Writer } from "./writer.js";

const BEAT_DEADLINE_MS = 3 * SECOND_MS;
const FORGET_MS = 7 * DAY_MS;
const SILENT_MS = "(extract(epoch FROM clock_timestamp() - seen_at) * 1000)::int8";
const IS_OVERDUE = `state = 'running' AND ${SILENT_MS} > ${LEASE_MS}`;

export class PostgresMembership implements Membership {
  readonly node: string;
  readonly #database: Database;
  readonly #writer: Writer;
  readonly #listeners: ((text: string) => void)[] = [];
  readonly #stallWatch: StallWatch;
  #connection: Connection | null = null;
  #hasTables = false;

  constructor(node: string, database: Database, writer: Writer) {
    this.node = node;
    this.#database = database;
    this.#writer = writer;
    this.#stallWatch = new StallWatch(database, writer);
  }

  async join(): Promise<boolean> {
    const { instance } = this.#database;
    await migrate(this.#database);
    this.#hasTables = true;
    return this.#writer.run(
      async ({ sql }) => {
        const joined = await sql.rows(
          `INSERT INTO nodes VALUES ($1, $2, 'running', clock_timestamp())
           ON CONFLICT (name) DO UPDATE SET instance = $2, state = 'running', seen_at = clock_timestamp()
             WHERE nodes.instance = $2 OR nodes.state <> 'running' OR ${SILENT_MS.replace("seen_at", "nodes.seen_at")} > ${LEASE_MS}
           RETURNING 1`,
          [this.node, instance],
        );
        if (joined.length > 0) await sql.rows("DELETE FROM leases WHERE node = $1", [this.node]);
        await sql.rows(`DELETE FROM nodes WHERE state <> 'running' AND ${SILENT_MS} > ${FORGET_MS}`);
        await sql.rows("DELETE FROM reports WHERE node NOT IN (SELECT name FROM nodes)");
        return joined.length > 0;
      },
      { isFenced: false },
    );
  }

  async beat<Report>(report: Report): Promise<Roll<Report>> {
    try {
      const sql = await this.#connect();
      const renewed = await sql.rows(
        `WITH renewed AS (UPDATE nodes SET seen_at = clock_timestamp() WHERE instance = $1 AND state = 'running' RETURNING name)
         INSERT INTO reports SELECT name, $2 FROM renewed ON CONFLICT (node) DO UPDATE SET report = $2 RETURNING 1`,
        [this.#database.instance, JSON.stringify(report)],
      );
      const rows = await sql.rows<Member<string> & { jobs: string[] }>(
        `SELECT name, state, ${SILENT_MS} AS "silentMs", report, ARRAY(SELECT job FROM leases WHERE leases.node = name) AS jobs
         FROM nodes LEFT JOIN reports ON reports.node = name ORDER BY name`,
      );
      if (rows.some(({ state, silentMs }) => state === "running" && silentMs > LEASE_MS))
        await this.#cutOffOverdue(sql);
      return {
        isMember: renewed.length > 0,
        members: rows.map(({ name, state, silentMs, report: text }) => ({
          name,
          state,
          silentMs,
          report: JSON.parse(text ?? "null"),
        })),
        leases: new Map(rows.flatMap(({ name, jobs }) => jobs.map((job) => [job, name]))),
      };
    } catch (thrown) {
      if (thrown instanceof StoreAwayError) this.#database.disconnectAll();
      throw thrown;
    }
  }

  async checkWrites(): Promise<string | null> {
    await this.#stallWatch.look(this.#hasTables);
    return this.#database.stall;
  }

  abandon(): void {
    this.#database.abandon();
  }

  evict(): Promise<string[]> {
    return this.#writer.run(async ({ sql }) => {
      const rows = await sql.arrays<[string]>(
        `WITH lost AS (UPDATE nodes SET state = 'lost' WHERE ${IS_OVERDUE} AND name <> $1 RETURNING name),
           freed AS (DELETE FROM leases WHERE node IN (SELECT name FROM lost))
         SELECT name FROM lost`,
        [this.node],
      );
      return rows.flat();
    });
  }

  take(jobs: readonly string[]): Promise<string[]> {
    return this.#writer.run(async ({ sql }) => {
      await sql.rows("INSERT INTO leases SELECT unnest($2::text[]), $1 ON CONFLICT DO NOTHING", [this.node, jobs]);
      return (
        await sql.arrays<[string]>("SELECT job FROM leases WHERE node = $1 AND job = ANY($2::text[])", [
          this.node,
          jobs,
        ])
      ).flat();
    });
  }

  async give(jobs: readonly string[]): Promise<void> {
    await this.#writer.run(({ sql }) =>
      sql.rows("DELETE FROM leases WHERE node = $1 AND job = ANY($2::text[])", [this.node, jobs]),
    );
  }

  async leave(): Promise<void> {
    await this.#writer.run(({ sql }) =>
      sql.rows(
        "WITH freed AS (DELETE FROM leases WHERE node = $1) UPDATE nodes SET state = 'stopped' WHERE name = $1",
        [this.node],
      ),
    );
  }

  forget(node: string): Promise<boolean> {
    return this.#writer.run(
      async ({ sql }) =>
        (await sql.rows("DELETE FROM nodes WHERE name = $1 AND state <> 'running' RETURNING 1", [node])).length > 0,
    );
  }

  signal(text: string): void {
    this.#writer.signal(text);
  }

  listen(listener: (text: string) => void): void {
    this.#listeners.push(listener);
  }

  async #connect(): Promise<Connection> {
    if (this.#connection && !this.#connection.isBroken) return this.#connection;
    // A heartbeat that is lost in a crash does no harm, so it need not wait for the disk.
    const settings = `SET synchronous_commit = off; ${SHORT_LOCK_WAIT}; LISTEN ${CHANNEL}`;
    this.#connection = await this.#database.connect({ settings, deadlineMs: BEAT_DEADLINE_MS, writes: false });
    this.#connection.onNotification((text) => {
      for (const listener of this.#listeners) listener(text);
    });
    return this.#connection;
  }

  /** A node that froze halfway through a statement holds the write lock, and no timeout of the server's ends that. */
  async #cutOffOverdue(sql: Connection): Promise<void> {
    await sql.rows(
      `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
       WHERE usename = current_user AND xact_start IS NOT NULL
         AND application_name IN (SELECT instance FROM nodes WHERE ${IS_OVERDUE})`,
    );
  }
}
