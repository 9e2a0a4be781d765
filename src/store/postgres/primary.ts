// Finds the primary among the hosts of an address. All of a node's connections go to that one host.
//
// A promotion starts a new timeline. So if two hosts both take writes, the one on the later timeline is the primary,
// and the other has been replaced without knowing it.

import { SECOND_MS } from "../../support/clock.js";
import type { DatabaseAddress, DatabaseHost } from "../../support/database-address.js";
import { explain } from "../../support/errors.js";
import { StoreAwayError } from "../store.js";
import type { Connection } from "./connection.js";

/** Once one host has answered as a primary, the others have this long to answer as a later one. */
const RIVAL_WAIT_MS = SECOND_MS;
const TIMELINE = `SELECT CASE WHEN NOT pg_is_in_recovery() AND current_setting('transaction_read_only') = 'off'
  THEN left(pg_walfile_name(pg_current_wal_lsn()), 8) END`;

export class PrimaryFinder {
  readonly #address: DatabaseAddress;
  readonly #open: (host: DatabaseHost) => Promise<Connection>;
  readonly #onMove: (host: DatabaseHost) => void;
  #host: DatabaseHost | null = null;
  #isInDoubt = false;
  #timeline = 0;
  #search: Promise<DatabaseHost> | null = null;

  /** `open` makes a connection with short deadlines. `onMove` is told when another host has become the primary. */
  constructor(
    address: DatabaseAddress,
    open: (host: DatabaseHost) => Promise<Connection>,
    onMove: (host: DatabaseHost) => void,
  ) {
    this.#address = address;
    this.#open = open;
    this.#onMove = onMove;
  }

  /** Connects to the primary with `open`. A lone host is taken to be the primary. */
  async connect(open: (host: DatabaseHost) => Promise<Connection>): Promise<Connection> {
    const { hosts } = this.#address;
    if (hosts.length === 1) return open(hosts[0] as DatabaseHost);
    const host = this.#host && !this.#isInDoubt ? this.#host : await this.#find();
    let connection: Connection | undefined;
    try {
      connection = await open(host);
      // It may have restarted as a standby since it was chosen.
      await this.#timelineOf(connection);
      return connection;
    } catch (thrown) {
      connection?.destroy();
      if (host === this.#host) this.doubt();
      throw thrown;
    }
  }

  /** The next connection will ask every host again. */
  doubt(): void {
    this.#isInDoubt = true;
  }

  /** Asks every host again, while connections go on being made to the present one. */
  lookAgain(): void {
    if (this.#address.hosts.length > 1) this.#find().catch(() => {});
  }

  #find(): Promise<DatabaseHost> {
    this.#search ??= this.#askAll().finally(() => {
      this.#search = null;
    });
    return this.#search;
  }

  /** The hosts are asked side by side, so that one that hangs does not hide the others. */
  async #askAll(): Promise<DatabaseHost> {
    const { hosts, place } = this.#address;
    const timelines = hosts.map(() => 0);
    const failures: unknown[] = [];
    let timer: NodeJS.Timeout | undefined;
    await new Promise<unknown>((resolve) => {
      const answers = hosts.map(async (host, index) => {
        try {
          const connection = await this.#open(host);
          timelines[index] = await this.#timelineOf(connection).finally(() => void connection.end());
          timer ??= setTimeout(resolve, RIVAL_WAIT_MS).unref();
        } catch (thrown) {
          failures[index] = thrown;
        }
      });
      void Promise.all(answers).then(resolve);
    });
    clearTimeout(timer);

    const latest = Math.max(...timelines);
    if (latest === 0) {
      const reasons = failures.map(explain).join("; ");
      // During a failover, one host's wrong password or certificate is no reason to give up on the others.
      const refusals = failures.filter((failure) => !(failure instanceof StoreAwayError)).length;
      if (refusals === hosts.length) throw new Error(reasons);
      throw new StoreAwayError(`the database ${place} is away, as no host answers as its primary: ${reasons}`);
    }
    const before = this.#host;
    const primaries = hosts.filter((_, index) => timelines[index] === latest);
    const host = primaries.find((one) => one === before) ?? (primaries[0] as DatabaseHost);
    [this.#host, this.#timeline, this.#isInDoubt] = [host, latest, false];
    if (before && host !== before) this.#onMove(host);
    return host;
  }

  /** Throws unless the server is a primary, and as recent as any that we have used. */
  async #timelineOf(connection: Connection): Promise<number> {
    const [row] = await connection.arrays<[string | null]>(TIMELINE);
    if (!row?.[0]) throw new StoreAwayError(`${connection.place} is a standby, or read-only`);
    const timeline = Number.parseInt(row[0], 16);
    if (timeline < this.#timeline)
      throw new StoreAwayError(
        `${connection.place} is a former primary, which lacks later commits (timeline ${timeline}, not ${this.#timeline})`,
      );
    return timeline;
  }
}
