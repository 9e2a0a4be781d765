// The connections to PostgreSQL. Used as `Sql`, it runs each statement on one of a few that it shares out.

import { randomUUID } from "node:crypto";
import { Socket } from "node:net";
import pg from "pg";
import { SECOND_MS } from "../../support/clock.js";
import { STALL_MS, StoreAwayError } from "../store.js";
import { Session, type Sql } from "./connection.js";

export const SCHEMA = "gts_switch";

const CONNECT_MS = 3 * SECOND_MS;
const QUERY_MS = 30 * SECOND_MS;
const READERS = 4;
/** Writes of large files share the readers' connections. If they hang, they must leave some for the console. */
const BULK_WRITERS = 2;
/** For a connection that must answer promptly: a read that waits for a lock would hold up the status. */
export const IMPATIENT = `SET lock_timeout = ${2 * SECOND_MS}`;
const BIGINT = 20;

// A server set to commit without waiting for its disk would break our promise. Stronger settings are left alone.
// Warnings must reach us, as one of them says that a commit is not on the standby.
const SESSION = `SET search_path = ${SCHEMA}; SET jit = off; SET statement_timeout = ${QUERY_MS};
  SET client_min_messages = warning;
  SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'`;

const types: pg.CustomTypesConfig = {
  getTypeParser: (id: number) => (id === BIGINT ? Number : pg.types.getTypeParser(id)),
};

/** The address without its password or options, for logs and errors. */
export function placeOf(url: string): string {
  const { protocol, host, pathname } = new URL(url.replace(/\/\/[^/?]*@/, "//"));
  return `${protocol}//${host}${pathname}`;
}

/** Lets a limited number of tasks run at once, and the rest in their turn. */
class Slots {
  readonly #waiting: (() => void)[] = [];
  #free: number;

  constructor(count: number) {
    this.#free = count;
  }

  async use<T>(work: () => Promise<T>): Promise<T> {
    if (--this.#free < 0) await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      return await work();
    } finally {
      this.#free++;
      this.#waiting.shift()?.();
    }
  }
}

export class Database implements Sql {
  /** Why writes hang, if they do. The StallWatch sets and clears it. */
  stall: string | null = null;
  /** For the writes that are made outside the write lock, each a commit of its own. */
  readonly bulk: Sql = {
    rows: (text, values) => this.#withBulkWriter((session) => session.rows(text, values)),
    arrays: (text, values) => this.#withBulkWriter((session) => session.arrays(text, values)),
  };
  /** Tells this process from any other that has had its node's name. Its connections carry it. */
  readonly instance = `gts-switch ${randomUUID()}`;
  readonly place: string;
  readonly #url: string;
  readonly #sessions = new Set<Session>();
  readonly #idle: Session[] = [];
  readonly #readers = new Slots(READERS);
  readonly #bulkWriters = new Slots(BULK_WRITERS);
  #isClosed = false;

  constructor(url: string) {
    this.#url = url;
    this.place = placeOf(url);
  }

  rows<Row>(text: string, values?: readonly unknown[]): Promise<Row[]> {
    return this.#withReader((session) => session.rows(text, values));
  }

  arrays<Row extends unknown[]>(text: string, values?: readonly unknown[]): Promise<Row[]> {
    return this.#withReader((session) => session.arrays(text, values));
  }

  /** A connection for one user alone. */
  async connect({ settings = "", deadlineMs = QUERY_MS, prepares = false, writes = true } = {}): Promise<Session> {
    if (this.#isClosed) throw new StoreAwayError("the store is closed");
    const socket = new Socket();
    const client = new pg.Client({
      connectionString: this.#url,
      connectionTimeoutMillis: CONNECT_MS,
      query_timeout: deadlineMs,
      keepAlive: true,
      stream: () => socket,
      types,
    });
    const session = new Session(client, socket, this.place, prepares);
    this.#sessions.add(session);
    socket.on("close", () => this.#sessions.delete(session));
    await session.open(`SET application_name = '${this.instance}'; ${SESSION}; ${settings}`);
    session.writes = writes;
    return session;
  }

  /** A connection whose write has gone unanswered for too long, if there is one. */
  hungWrite(): Session | undefined {
    return [...this.#sessions].find(({ writes, unansweredMs }) => writes && unansweredMs >= STALL_MS);
  }

  /** On a frozen disk a read can hang too, and the alarm must not wait for it. */
  abandonHungReads(): void {
    for (const session of this.#sessions) if (!session.writes && session.unansweredMs >= STALL_MS) session.destroy();
  }

  /** Fails whatever is under way, so that nothing waits out its deadline on a server that has gone. */
  sever(): void {
    for (const session of this.#sessions) session.destroy();
  }

  /** Closes without waiting for anything. */
  abandon(): void {
    this.#isClosed = true;
    this.sever();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([...this.#sessions].map((session) => session.end()));
  }

  #withBulkWriter<T>(work: (session: Session) => Promise<T>): Promise<T> {
    return this.#bulkWriters.use(async () => {
      if (this.stall !== null) throw new StoreAwayError(this.stall);
      return this.#withReader(work, true);
    });
  }

  #withReader<T>(work: (session: Session) => Promise<T>, writes = false): Promise<T> {
    return this.#readers.use(async () => {
      let session = this.#idle.pop();
      try {
        if (!session || session.isBroken) session = await this.connect({ settings: IMPATIENT });
        session.writes = writes;
        return await work(session);
      } finally {
        if (session && !session.isBroken) this.#idle.push(session);
      }
    });
  }
}
