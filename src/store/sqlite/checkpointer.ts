// Copies the write-ahead log into the database on another thread, so that commits do not wait for it.
// It is only a help: should it fall behind or fail, SQLite's own checkpoints still bound the log.

import type { Worker } from "node:worker_threads";
import type { Database } from "better-sqlite3";
import { startWorker } from "../../support/workers.js";

const EVERY_OCTETS = 1024 * 1024;
/** What the smallest commit adds to the log. */
const COMMIT_OCTETS = 8 * 1024;
/** Once the log has so many pages, SQLite copies it itself, inside the commit. */
const MAX_LOG_PAGES = 2500;
/** One large bulletin would pass that mark by itself, so the log may be longer until the thread has caught up. */
const LARGE_WRITE_OCTETS = 6 * 1024 * 1024;
const MAX_LOG_PAGES_AFTER_LARGE = 16_000;

export class Checkpointer {
  readonly #db: Database;
  #worker: Worker | null = null;
  #ended: Promise<unknown> = Promise.resolve();
  #octets = 0;
  #unanswered = 0;
  #maxLogPages = 0;

  constructor(db: Database) {
    this.#db = db;
    this.#limitLog(MAX_LOG_PAGES);
  }

  wrote(octets: number): void {
    this.#octets += octets;
    if (octets >= LARGE_WRITE_OCTETS) this.#limitLog(MAX_LOG_PAGES_AFTER_LARGE);
  }

  committed(): void {
    this.#octets += COMMIT_OCTETS;
    if (this.#octets < EVERY_OCTETS) return;
    this.#octets = 0;
    this.#worker ??= this.#start();
    this.#unanswered++;
    this.#worker.postMessage("checkpoint");
  }

  async close(): Promise<void> {
    this.#octets = -Infinity;
    this.#worker?.postMessage("close");
    await this.#ended;
  }

  #limitLog(pages: number): void {
    if (pages !== this.#maxLogPages && this.#db.open) this.#db.pragma(`wal_autocheckpoint = ${pages}`);
    this.#maxLogPages = pages;
  }

  #start(): Worker {
    const worker = startWorker(new URL("./checkpoint-thread.js", import.meta.url), { workerData: this.#db.name });
    worker.on("message", () => --this.#unanswered === 0 && this.#limitLog(MAX_LOG_PAGES));
    this.#ended = new Promise((resolve) => worker.on("error", () => {}).on("exit", resolve));
    return worker;
  }
}
