// One connection to PostgreSQL. Every call has a deadline.
//
// A server that cannot be reached, or is held up, gives a StoreAwayError, and the caller may try again. Any other error
// is a refusal that needs a person.

import type { Socket } from "node:net";
import pg from "pg";
import { SECOND_MS } from "../../support/clock.js";
import { errorCode, explain } from "../../support/errors.js";
import { StoreAwayError } from "../store.js";

export interface Sql {
  rows<Row>(text: string, values?: readonly unknown[]): Promise<Row[]>;
  /** Each row as an array, in the order of its columns. */
  arrays<Row extends unknown[]>(text: string, values?: readonly unknown[]): Promise<Row[]>;
}

/** SQLSTATE: a lost connection, a shutdown or start-up, a session ended for idling, no free connection, a standby. */
const AWAY_CODES = /^(?:08|57P|25P03|53300|25006)/;
const LOCK_TIMEOUT = "55P03";
const CANCELLED = "57014";

/** OpenSSL's codes for a certificate whose issuer we do not know. */
const UNKNOWN_ISSUER = /SELF_SIGNED_CERT|UNABLE_TO_GET_ISSUER_CERT|UNABLE_TO_VERIFY_LEAF_SIGNATURE/;
const WRONG_NAME = "ERR_TLS_CERT_ALTNAME_INVALID";

const statementNames = new Map<string, string>();

export class Connection implements Sql {
  isBroken = false;
  /** Whether the statement under way may be a write. */
  writes = false;
  /** The server's process for this connection. */
  pid = 0;
  /** How errors name the server. */
  readonly place: string;
  readonly #client: pg.Client;
  readonly #socket: Socket;
  readonly #prepares: boolean;
  #askedAt: number | null = null;
  #isUnconfirmed = false;

  constructor(client: pg.Client, socket: Socket, place: string, prepares: boolean) {
    this.#client = client.on("error", () => this.destroy()).on("end", () => this.destroy());
    // A commit whose wait for the standby is cancelled still succeeds, with only a warning. Its words are translated,
    // so it is known by the function that gives it.
    client.on("notice", ({ routine }) => {
      this.#isUnconfirmed ||= routine === "SyncRepWaitForLSN";
    });
    this.#socket = socket;
    this.place = place;
    this.#prepares = prepares;
  }

  /** How long the statement under way has waited for its answer; 0 if there is none. */
  get unansweredMs(): number {
    return this.#askedAt === null ? 0 : performance.now() - this.#askedAt;
  }

  async open(settings: string): Promise<void> {
    try {
      await this.#explained(this.#client.connect());
      const [backend] = await this.script<{ pid: number }>(`${settings}; SELECT pg_backend_pid() AS pid`);
      this.pid = backend?.pid ?? 0;
    } catch (thrown) {
      this.destroy();
      throw thrown;
    }
  }

  rows<Row>(text: string, values: readonly unknown[] = []): Promise<Row[]> {
    return this.#explained(this.#client.query(this.#statement(text, values))).then(({ rows }) => rows);
  }

  arrays<Row extends unknown[]>(text: string, values: readonly unknown[] = []): Promise<Row[]> {
    return this.#explained(this.#client.query<Row>({ ...this.#statement(text, values), rowMode: "array" })).then(
      ({ rows }) => rows,
    );
  }

  /** Several statements, with no parameters, in one round trip. Resolves to the rows of the last. */
  async script<Row>(text: string): Promise<Row[]> {
    return [await this.#explained(this.#client.query(text))].flat().at(-1)?.rows ?? [];
  }

  onNotification(listener: (payload: string) => void): void {
    this.#client.on("notification", ({ payload }) => listener(payload ?? ""));
  }

  destroy(): void {
    this.isBroken = true;
    this.#socket.destroy();
  }

  async end(): Promise<void> {
    if (this.isBroken) return;
    this.isBroken = true;
    const deadline = setTimeout(() => this.destroy(), SECOND_MS);
    await this.#client.end().catch(() => {});
    clearTimeout(deadline);
  }

  #statement(text: string, values: readonly unknown[]): pg.QueryConfig {
    if (this.#prepares && !statementNames.has(text)) statementNames.set(text, `s${statementNames.size}`);
    return { text, values: values.map(storable), name: this.#prepares ? statementNames.get(text) : undefined };
  }

  async #explained<T>(work: Promise<T>): Promise<T> {
    this.#askedAt = performance.now();
    try {
      const result = await work;
      if (this.#isUnconfirmed) throw new Error("a commit was not confirmed by its synchronous standby");
      return result;
    } catch (cause) {
      const code = errorCode(cause) ?? "";
      // Such a write is not at fault itself, and must be tried again like one that the database never saw.
      if (code === LOCK_TIMEOUT || (code === CANCELLED && this.writes)) {
        const reason = code === CANCELLED ? explain(cause) : "another session holds a lock on its tables";
        throw new StoreAwayError(`the database ${this.place} is held up: ${reason}`, { cause });
      }
      const advice = certificateAdvice(code);
      if (advice) throw new Error(`the database ${this.place} is not trusted: ${explain(cause)}. ${advice}`, { cause });
      // A wrong certificate or a missing password needs a person, not patience. A handshake that is cut off does not.
      const isRefusal =
        cause instanceof pg.DatabaseError
          ? !AWAY_CODES.test(code)
          : code !== "ECONNRESET" && /CERT|SSL|TLS|SASL/.test(`${code} ${cause}`);
      if (isRefusal) throw new Error(`the database ${this.place} says: ${explain(cause)}`, { cause });
      // The driver gives no useful message when we close the connection ourselves, or when a deadline passes.
      const reason =
        /timeout|terminated unexpectedly|not queryable/i.test(explain(cause)) && !code
          ? "it does not answer"
          : explain(cause);
      this.destroy();
      throw new StoreAwayError(`the database ${this.place} is away: ${reason}`, { cause });
    } finally {
      this.#askedAt = null;
    }
  }
}

function certificateAdvice(code: string): string | null {
  const difference = "Unlike in psql, sslmode=require verifies the server's certificate";
  if (code === WRONG_NAME) return `${difference}: in "store", call the host by a name that its certificate lists`;
  if (!UNKNOWN_ISSUER.test(code)) return null;
  return `${difference}: add &sslrootcert=/path/to/ca.pem to "store", naming the certificate of its CA, or its own if it is self-signed`;
}

/** PostgreSQL's text cannot hold NUL. */
function storable(value: unknown): unknown {
  if (typeof value === "string") return value.includes("\0") ? value.replaceAll("\0", "\u2400") : value;
  return Array.isArray(value) ? value.map(storable) : value;
}
