// Finds out that writes hang, and why. The heartbeat cannot tell, as it takes no lock and waits for no disk or standby.
//
// A write hangs when one statement has gone unanswered for STALL_MS. From then on new writes are refused, as they are
// when the database is away, and only a trial write is made. The stall ends when such a write has really committed.

import { SECOND_MS } from "../../support/clock.js";
import { explain } from "../../support/errors.js";
import { STALL_MS } from "../store.js";
import type { Connection } from "./connection.js";
import { type Database, SCHEMA } from "./database.js";
import type { Transaction, Writer } from "./writer.js";

/** A quiet node must not learn of the trouble only when a warning arrives. */
const TRIAL_EVERY_MS = 2 * SECOND_MS;
const ASK_DEADLINE_MS = 2 * SECOND_MS;

/** A row of pg_stat_activity. The server hides what other users' sessions wait for. */
interface Backend {
  readonly pid: number;
  readonly user: string | null;
  readonly program: string | null;
  readonly waitType: string | null;
  readonly wait: string | null;
  readonly blocker: number | null;
}

export class StallWatch {
  readonly #database: Database;
  readonly #writer: Writer;
  /** Open only during a stall. */
  #connection: Connection | null = null;
  #isTrying = false;
  #triedAt = Number.NEGATIVE_INFINITY;

  constructor(database: Database, writer: Writer) {
    this.#database = database;
    this.#writer = writer;
  }

  /** Brings `database.stall` up to date. Trial writes begin only once the tables exist. */
  async look(hasTables: boolean): Promise<void> {
    const database = this.#database;
    const hung = database.hungWrite();
    if (hung) {
      const cause = await this.#causeFor(hung).catch(
        (thrown: unknown) => `its disk may be frozen, as it cannot even be asked why (${explain(thrown)})`,
      );
      // If it was this process that stood still, the answer has been read by now.
      if (hung.unansweredMs >= STALL_MS) database.stall = `writes to the database ${database.place} hang: ${cause}`;
    }
    if (database.stall !== null) {
      database.abandonHungReads();
      database.lookForNewPrimary();
    } else await this.#connection?.end();
    const isDue = hasTables && performance.now() - this.#triedAt >= TRIAL_EVERY_MS;
    if (!this.#isTrying && (isDue || database.stall !== null)) void this.#try();
  }

  async #try(): Promise<void> {
    this.#isTrying = true;
    this.#triedAt = performance.now();
    try {
      await this.#writer.run(trialWrite, { isFenced: false, isTrial: true });
      if (!this.#database.hungWrite()) this.#database.stall = null;
    } catch {
      // A stall goes on until a later trial succeeds, and a database that is away is noticed by the heartbeat.
    } finally {
      this.#isTrying = false;
    }
  }

  async #causeFor({ pid }: Connection): Promise<string> {
    if (!this.#connection || this.#connection.isBroken)
      this.#connection = await this.#database.connect({ deadlineMs: ASK_DEADLINE_MS, writes: false });
    const backends = await this.#connection.rows<Backend>(
      `SELECT pid, usename AS "user", application_name AS program, wait_event_type AS "waitType", wait_event AS wait,
         CASE wait_event_type WHEN 'Lock' THEN (pg_blocking_pids(pid))[1] END AS blocker
       FROM pg_stat_activity`,
    );
    return causeOf(pid, new Map(backends.map((backend) => [backend.pid, backend])));
  }
}

/** It waits for whatever any write could wait for: the write lock, a lock on any table, the disk and the standby. */
async function trialWrite({ sql }: Transaction): Promise<void> {
  const tables = await sql.arrays<[string]>(
    `SELECT oid::regclass::text FROM pg_class
     WHERE relnamespace = '${SCHEMA}'::regnamespace AND relkind = 'r' AND has_table_privilege(oid, 'UPDATE')`,
  );
  await sql.rows(`LOCK TABLE ${tables.flat().sort().join()} IN ROW EXCLUSIVE MODE`);
  await sql.rows("UPDATE counters SET last_item = last_item");
}

/** Follows the line of sessions that wait for one another to the one at its head. */
function causeOf(pid: number, backends: ReadonlyMap<number, Backend>): string {
  let head = backends.get(pid);
  for (let steps = 0; steps < backends.size && typeof head?.blocker === "number"; steps++) {
    if (head.blocker === 0) return "a prepared transaction holds a lock that they need; see pg_prepared_xacts";
    head = backends.get(head.blocker);
  }
  if (head?.wait === "SyncRep")
    return "no synchronous standby confirms its commits; bring one back, or change synchronous_standby_names";
  if (head?.waitType === "IO" || /^(?:WAL|Wal)/.test(head?.wait ?? ""))
    return `its disk is frozen or very slow (it waits for ${head?.wait})`;
  if (!head || head.pid === pid) return "the server, its disk or the network is frozen or overloaded";
  const program = head.program ? `, program ${head.program}` : "";
  return `another session (process ${head.pid}, user ${head.user}${program}) holds a lock that they need`;
}
