// The connections to PostgreSQL. Used as `Sql`, it runs each statement on a connection from a small pool.

import { randomUUID } from "node:crypto";
import { Socket } from "node:net";
import pg from "pg";
import { SECOND_MS } from "../../support/clock.js";
import { STALL_MS, StoreAwayError } from "../store.js";
import { Connection, type Sql } from "./connection.js";

export const SCHEMA = "gts_switch";

const CONNECT_MS = 3 * SECOND_MS;
const QUERY_MS = 30 * SECOND_MS;
const READERS = 4;
/** Writes of large files share the readers' connections. If they hang, they must leave some for the console. */
const BULK_WRITERS = 2;
/** For a connection that must answer promptly: a read that waits for a lock would hold up the status. */
export const SHORT_LOCK_WAIT = `SET lock_timeout = ${2 * SECOND_MS}`;
const BIGINT = 20;

// A server set to commit without waiting for its disk would break our promise. Stronger settings are left alone.
// Warnings must reach us, as one of them says that a commit is not on the standby.
const CONNECTION_SETTINGS = `SET search_path = ${SCHEMA}; SET jit = off; SET statement_timeout = ${QUERY_MS};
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
class ConcurrencyLimit {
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
    rows: (text, values) => this.#withBulkWriter((connection) => connection.rows(text, values)),
    arrays: (text, values) => this.#withBulkWriter((connection) => connection.arrays(text, values)),
  };
  /** Tells this process from any other that has had its node's name. Its connections carry it. */
  readonly instance = `gts-switch ${randomUUID()}`;
  readonly place: string;
  readonly #url: string;
  readonly #connections = new Set<Connection>();
  readonly #idle: Connection[] = [];
  readonly #readers = new ConcurrencyLimit(READERS);
  readonly #bulkWriters = new ConcurrencyLimit(BULK_WRITERS);
  #isClosed = false;

  constructor(url: string) {
    this.#url = url;
    this.place = placeOf(url);
  }

  rows<Row>(text: string, values?: readonly unknown[]): Promise<Row[]> {
    return this.#withReader((connection) => connection.rows(text, values));
  }

  arrays<Row extends unknown[]>(text: string, values?: readonly unknown[]): Promise<Row[]> {
    return this.#withReader((connection) => connection.arrays(text, values));
  }

  /** A connection for one user alone. */
  async connect({ settings = "", deadlineMs = QUERY_MS, prepares = false, writes = true } = {}): Promise<Connection> {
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
    const connection = new Connection(client, socket, this.place, prepares);
    this.#connections.add(connection);
    socket.on("close", () => this.#connections.delete(connection));
    await connection.open(`SET application_name = '${this.instance}'; ${CONNECTION_SETTINGS}; ${settings}`);
    connection.writes = writes;
    return connection;
  }

  /** A connection whose write has gone unanswered for too long, if there is one. */
  hungWrite(): Connection | undefined {
    return [...this.#connections].find(({ writes, unansweredMs }) => writes && unansweredMs >= STALL_MS);
  }

  /** On a frozen disk a read can hang too, and the alarm must not wait for it. */
  abandonHungReads(): void {
    for (const connection of this.#connections)
      if (!connection.writes && connection.unansweredMs >= STALL_MS) connection.destroy();
  }

  /** Fails whatever is under way, so that nothing waits out its deadline on a server that has gone. */
  disconnectAll(): void {
    for (const connection of this.#connections) connection.destroy();
  }

  /** Closes without waiting for anything. */
  abandon(): void {
    this.#isClosed = true;
    this.disconnectAll();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([...this.#connections].map((connection) => connection.end()));
  }

  #withBulkWriter<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    return this.#bulkWriters.use(async () => {
      if (this.stall !== null) throw new StoreAwayError(this.stall);
      return this.#withReader(work, true);
    });
  }

  #withReader<T>(work: (connection: Connection) => Promise<T>, writes = false): Promise<T> {
    return this.#readers.use(async () => {
      let connection = this.#idle.pop();
      try {
        if (!connection || connection.isBroken) connection = await this.connect({ settings: SHORT_LOCK_WAIT });
        connection.writes = writes;
        return await work(connection);
      } finally {
        if (connection && !connection.isBroken) this.#idle.push(connection);
      }
    });
  }
}
