// Notifies a link of changes in its watched folder. A missed event only delays a file until the next periodic scan.
//
// All folders share one thread. If it dies or hangs, each link is notified, lists its folder, and watches anew.
// The folder that hung it does not get that far, because its listing hangs too.

import { isDeepStrictEqual } from "node:util";
import type { Worker } from "node:worker_threads";
import { SECOND_MS } from "../../support/clock.js";
import { markHung, startFolderThread } from "./disk-threads.js";
import type { WatchOrder, WatchReport } from "./watch-thread.js";

const ANSWER_MS = 3 * SECOND_MS;
/** Threads that were given up and have not ended. At this number we start no more, and rely on scans. */
const MAX_HUNG_THREADS = 4;
/** A thread that cannot start must not be tried again in a tight loop. */
const RESTART_MS = SECOND_MS;

type Listener = (event: WatchReport["event"]) => void;

class WatchThread {
  readonly #listeners = new Map<number, Listener>();
  #thread: Worker | null = null;
  #unended = 0;
  #unanswered = 0;
  #deadline: NodeJS.Timeout | undefined;

  /** False if there is no thread to be had. */
  order(order: WatchOrder, listener: Listener): boolean {
    if (order.top === null && !this.#listeners.delete(order.id)) return true;
    this.#thread ??= this.#start();
    const thread = this.#thread;
    if (!thread) return false;
    if (order.top !== null) this.#listeners.set(order.id, listener);
    if (this.#unanswered++ === 0) this.#deadline = setTimeout(() => this.#giveUp(thread), ANSWER_MS);
    thread.postMessage(order);
    return true;
  }

  #start(): Worker | null {
    if (this.#unended >= MAX_HUNG_THREADS) return null;
    let thread: Worker;
    try {
      thread = startFolderThread(new URL("./watch-thread.js", import.meta.url));
    } catch {
      return null;
    }
    this.#unended++;
    thread.on("message", ({ id, event }: WatchReport) => {
      if (thread !== this.#thread) return;
      if (event === "done" && --this.#unanswered === 0) clearTimeout(this.#deadline);
      else if (event === "done") this.#deadline?.refresh();
      this.#listeners.get(id)?.(event);
    });
    thread.on("exit", () => {
      this.#unended--;
      this.#replace(thread);
    });
    thread.unref();
    return thread;
  }

  #giveUp(thread: Worker): void {
    markHung(thread, true);
    void thread.terminate();
    thread.unref();
    this.#replace(thread);
  }

  #replace(thread: Worker): void {
    if (thread !== this.#thread) return;
    clearTimeout(this.#deadline);
    [this.#thread, this.#unanswered] = [null, 0];
    const listeners = [...this.#listeners.values()];
    this.#listeners.clear();
    setTimeout(() => {
      for (const listener of listeners) listener("lost");
    }, RESTART_MS).unref();
  }
}

const shared = new WatchThread();
let lastId = 0;

export class FolderEvents {
  readonly #id = ++lastId;
  readonly #top: string;
  #watched: ReadonlyMap<string, string> | null = null;

  constructor(top: string) {
    this.#top = top;
  }

  /** Call it after each listing, with the identity of each folder by its path. */
  watch(folders: ReadonlyMap<string, string>, notify: () => void): void {
    if (isDeepStrictEqual(folders, this.#watched)) return;
    // The link is notified for `done` too, as a file may have come between the listing and the watch.
    const isOrdered = shared.order({ id: this.#id, top: this.#top, folders }, (event) => {
      if (event === "lost") this.#watched = null;
      notify();
    });
    this.#watched = isOrdered ? folders : null;
  }

  stop(): void {
    this.#watched = null;
    shared.order({ id: this.#id, top: null, folders: new Map() }, () => {});
  }
}
