// Runs every write that arrives in one turn of the event loop in one transaction, so that they share one sync.
//
// SQLite would wait for another program's lock by blocking the whole process, so we wait for it here instead.

import type { Database, Statement } from "better-sqlite3";
import { formatSpan } from "../../support/clock.js";
import { errorCode } from "../../support/errors.js";
import { STALL_MS, StoreAwayError } from "../store.js";

/** SQLite's own wait for a lock, during which nothing else runs. */
const BLOCKING_WAIT_MS = 10;
const LOCK_RETRY_MS = 100;

interface Write {
  work(): unknown;
  resolve(result: unknown): void;
  reject(reason: unknown): void;
}

interface Observer {
  committed(): void;
  /** Told of an error once its whole group has been dealt with. */
  failed(thrown: unknown): void;
}

export class GroupCommit {
  /** Odd while a commit is under way. */
  readonly turns = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  readonly #db: Database;
  readonly #begin: Statement;
  readonly #commit: Statement;
  readonly #observer: Observer;
  #writes: Write[] = [];
  #lockedSince: number | null = null;
  #lockStall: string | null = null;
  #lastFreeze: { readonly endedAt: number; readonly tookMs: number } | null = null;
  #retry: NodeJS.Timeout | undefined;

  constructor(db: Database, observer: Observer) {
    this.#observer = observer;
    this.#db = db;
    db.pragma(`busy_timeout = ${BLOCKING_WAIT_MS}`);
    this.#begin = db.prepare("BEGIN IMMEDIATE");
    this.#commit = db.prepare("COMMIT");
  }

  /** Nothing can ask while a commit hangs on the disk, so that is reported for a while afterwards. */
  get stall(): string | null {
    const freeze = this.#lastFreeze;
    if (this.#lockStall !== null || !freeze || performance.now() - freeze.endedAt > STALL_MS) return this.#lockStall;
    return `writes to ${this.#db.name} hang: one took ${formatSpan(freeze.tookMs)}, so its disk is frozen or very slow`;
  }

  /** `work` runs a second time if another write spoils the group, so it must touch nothing but the database. */
  run<T>(work: () => T): Promise<T> {
    if (this.#lockStall !== null) return Promise.reject(new StoreAwayError(this.#lockStall));
    return new Promise((resolve, reject) => {
      if (this.#writes.push({ work, resolve, reject }) === 1) setImmediate(() => this.flush());
    });
  }

  flush(): void {
    const writes = this.#writes;
    this.#writes = [];
    if (writes.length === 0 && this.#lockedSince === null) return;
    const startedAt = performance.now();
    Atomics.add(this.turns, 0, 1);
    this.#transact(writes);
    Atomics.add(this.turns, 0, 1);
    const endedAt = performance.now();
    if (endedAt - startedAt >= STALL_MS) this.#lastFreeze = { endedAt, tookMs: endedAt - startedAt };
  }

  /** Commits what has gathered, unless the database is locked. */
  close(): void {
    this.flush();
    clearTimeout(this.#retry);
    this.#lockedSince = null;
    this.#rejectWaiting("the store has closed while another program held its lock");
  }

  #transact(writes: readonly Write[], isRetry = false): void {
    try {
      this.#begin.run();
      this.#lockedSince = null;
      this.#lockStall = null;
      const results = writes.map((write) => write.work());
      this.#commit.run();
      for (const [index, write] of writes.entries()) write.resolve(results[index]);
      this.#observer.committed();
    } catch (thrown) {
      if (this.#db.inTransaction) this.#db.exec("ROLLBACK");
      else if (errorCode(thrown)?.startsWith("SQLITE_BUSY")) {
        this.#waitForLock(writes);
        return;
      }
      if (writes.length === 1) writes[0]?.reject(thrown);
      else for (const write of writes) this.#transact([write], true);
      if (!isRetry) this.#observer.failed(thrown);
    }
  }

  #waitForLock(writes: readonly Write[]): void {
    this.#writes = this.#writes.concat(writes);
    this.#lockedSince ??= performance.now();
    if (performance.now() - this.#lockedSince >= STALL_MS) {
      this.#lockStall = `writes to ${this.#db.name} hang: another program holds its lock`;
      this.#rejectWaiting(this.#lockStall);
    }
    clearTimeout(this.#retry);
    this.#retry = setTimeout(() => this.flush(), LOCK_RETRY_MS);
  }

  #rejectWaiting(reason: string): void {
    for (const { reject } of this.#writes.splice(0)) reject(new StoreAwayError(reason));
  }
}
