// The connections to PostgreSQL. Used as `Sql`, it runs each statement on a connection from a small pool.

import { randomUUID } from "node:crypto";
import { isIP, Socket } from "node:net";
import pg from "pg";
import { SECOND_MS } from "../../support/clock.js";
import { type DatabaseHost, readDatabaseAddress } from "../../support/database-address.js";
import { errorCode, explain, UsageError } from "../../support/errors.js";
import { STALL_MS, StoreAwayError } from "../store.js";
import { Connection, type Sql } from "./connection.js";
import { PrimaryFinder } from "./primary.js";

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

interface ConnectOptions {
  readonly settings?: string;
  readonly deadlineMs?: number;
  readonly prepares?: boolean;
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
  readonly #primary: PrimaryFinder;
  readonly #hasOneHost: boolean;
  readonly #connections = new Map<Connection, DatabaseHost>();
  readonly #idle: Connection[] = [];
  readonly #readers = new ConcurrencyLimit(READERS);
  readonly #bulkWriters = new ConcurrencyLimit(BULK_WRITERS);
  #isClosed = false;

  constructor(url: string) {
    const address = readDatabaseAddress(url);
    if (!address) throw new UsageError("the database's address cannot be read");
    this.place = address.place;
    this.#hasOneHost = address.hosts.length === 1;
    this.#primary = new PrimaryFinder(
      address,
      (host) => this.#open(host, { deadlineMs: CONNECT_MS }),
      (primary) => {
        for (const [connection, host] of this.#connections) if (host !== primary) connection.destroy();
      },
    );
  }

  rows<Row>(text: string, values?: readonly unknown[]): Promise<Row[]> {
    return this.#withReader((connection) => connection.rows(text, values));
  }

  arrays<Row extends unknown[]>(text: string, values?: readonly unknown[]): Promise<Row[]> {
    return this.#withReader((connection) => connection.arrays(text, values));
  }

  /** A connection to the primary, for one user alone. */
  async connect({ writes = true, ...options }: ConnectOptions & { writes?: boolean } = {}): Promise<Connection> {
    const connection = await this.#primary.connect((host) => this.#open(host, options));
    connection.writes = writes;
    return connection;
  }

  /** A primary whose standby has been promoted still answers, and only its commits hang. */
  lookForNewPrimary(): void {
    this.#primary.lookAgain();
  }

  /** A connection whose write has gone unanswered for too long, if there is one. */
  hungWrite(): Connection | undefined {
    return [...this.#connections.keys()].find(({ writes, unansweredMs }) => writes && unansweredMs >= STALL_MS);
  }

  /** On a frozen disk a read can hang too, and the alarm must not wait for it. */
  abandonHungReads(): void {
    for (const connection of this.#connections.keys())
      if (!connection.writes && connection.unansweredMs >= STALL_MS) connection.destroy();
  }

  /** Fails whatever is under way, so that nothing waits out its deadline on a server that has gone. */
  disconnectAll(): void {
    this.#primary.doubt();
    for (const connection of this.#connections.keys()) connection.destroy();
  }

  /** Closes without waiting for anything. */
  abandon(): void {
    this.#isClosed = true;
    this.disconnectAll();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([...this.#connections.keys()].map((connection) => connection.end()));
  }

  async #open(
    host: DatabaseHost,
    { settings = "", deadlineMs = QUERY_MS, prepares = false }: ConnectOptions,
  ): Promise<Connection> {
    if (this.#isClosed) throw new StoreAwayError("the store is closed");
    const socket = new Socket();
    const place = this.#hasOneHost ? this.place : host.name;
    const connection = new Connection(newClient(host, socket, deadlineMs), socket, place, prepares);
    this.#connections.set(connection, host);
    socket.on("close", () => this.#connections.delete(connection));
    await connection.open(`SET application_name = '${this.instance}'; ${CONNECTION_SETTINGS}; ${settings}`);
    return connection;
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

function newClient({ url }: DatabaseHost, socket: Socket, deadlineMs: number): pg.Client {
  try {
    const client = new pg.Client({
      connectionString: url,
      connectionTimeoutMillis: CONNECT_MS,
      query_timeout: deadlineMs,
      keepAlive: true,
      stream: () => socket,
      types,
    });
    // The driver tells TLS of a host only if it is a name. A certificate would then be checked against "localhost".
    if (typeof client.ssl === "object" && isIP(client.host)) Object.assign(client.ssl, { host: client.host });
    return client;
  } catch (cause) {
    // The driver reads the files of sslrootcert, sslcert and sslkey as it reads the address.
    const file = errorCode(cause) && (cause as NodeJS.ErrnoException).path;
    throw new Error(`cannot read ${file ? `${file}, named in ` : ""}the database's address: ${explain(cause)}`);
  }
}
