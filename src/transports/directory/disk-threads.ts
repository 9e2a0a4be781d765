// The pool of threads that make the calls on local folders. It grows when all are busy, so a thread that hangs on a
// dead mount is replaced. Its size is limited by its users: see disk.ts. A thread that dies fails its lot and leaves.

import type { Worker } from "node:worker_threads";
import { SECOND_MS } from "../../support/clock.js";
import { failure } from "../../support/errors.js";
import { startWorker } from "../../support/workers.js";
import type { DiskOrder, DiskResult } from "./disk-calls.js";

const USUAL_THREADS = 2;
/** When every thread has been busy for this long, one more is started. */
const PATIENCE_MS = 100;
/** A thread beyond the usual number ends after this long without work. */
const LINGER_MS = 10 * SECOND_MS;
/** A thread that is silent in a call for this long no longer keeps the process alive. */
const HUNG_AFTER_MS = 3 * SECOND_MS;

const hung = new Set<Worker>();

// Node waits for every thread as it exits, and would wait for ever. Only a signal ends such a process.
process.on("exit", (code) => {
  if (hung.size === 0) return;
  process.removeAllListeners("SIGTERM");
  process.kill(process.pid, code === 0 ? "SIGTERM" : "SIGKILL");
});

/** Says whether a thread is stuck in a call to the system. The process can end without such a thread. */
export function markHung(thread: Worker, isHung: boolean): void {
  if (isHung) hung.add(thread);
  else hung.delete(thread);
}

export function startFolderThread(module: URL): Worker {
  // A file may be opened on one thread and closed on another, so no thread may close files as it ends.
  const thread = startWorker(module, { resourceLimits: { maxYoungGenerationSizeMb: 8 }, trackUnmanagedFds: false });
  return thread.on("error", () => {}).on("exit", () => hung.delete(thread));
}

interface Lot {
  readonly orders: readonly DiskOrder[];
  answer(results: readonly DiskResult[]): void;
  resolve(): void;
  reject(reason: unknown): void;
}

export class DiskThreads {
  readonly #start: () => Worker;
  /** The thread that worked last is at the end, so that those which are not needed stay idle and end. */
  readonly #idle: { readonly thread: Worker; readonly linger: NodeJS.Timeout }[] = [];
  readonly #waiting: Lot[] = [];
  #count = 0;
  #starting = 0;
  #impatience: NodeJS.Timeout | null = null;

  constructor(start = (): Worker => startFolderThread(new URL("./disk-thread.js", import.meta.url))) {
    this.#start = start;
  }

  /** Gives `answer` the results in order, in one part or several. Rejects if the thread dies first. */
  run(orders: readonly DiskOrder[], answer: Lot["answer"]): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ orders, answer, resolve, reject });
      this.#dispatch();
    });
  }

  #dispatch(): void {
    while (this.#waiting.length > 0 && (this.#idle.length > 0 || this.#count < USUAL_THREADS)) this.#serveNext();
    if (this.#waiting.length === 0) return;
    this.#impatience ??= setTimeout(() => {
      this.#impatience = null;
      // One at a time, or a machine that is merely busy would be given ever more threads to start.
      if (this.#starting === 0) this.#serveNext();
      this.#dispatch();
    }, PATIENCE_MS);
  }

  #serveNext(): void {
    const lot = this.#waiting.shift();
    if (!lot) return;
    clearTimeout(this.#impatience ?? undefined);
    this.#impatience = null;
    const idle = this.#idle.pop();
    clearTimeout(idle?.linger);
    try {
      this.#serve(idle?.thread ?? this.#add(), lot);
    } catch (thrown) {
      lot.reject(failure("cannot start a disk thread", thrown));
    }
  }

  #add(): Worker {
    const thread = this.#start();
    this.#count++;
    this.#starting++;
    let isStarting = true;
    const started = (): void => {
      if (isStarting) this.#starting--;
      isStarting = false;
    };
    return thread.once("online", started).once("exit", () => {
      started();
      this.#count--;
      this.#leaveIdle(thread);
      this.#dispatch();
    });
  }

  #serve(thread: Worker, lot: Lot): void {
    let unanswered = lot.orders.length;
    let cause: unknown = "it ended";
    const silence = setTimeout(() => {
      markHung(thread, true);
      thread.unref();
    }, HUNG_AFTER_MS);
    const end = (): void => {
      clearTimeout(silence);
      thread.off("message", onMessage).off("error", onError).off("exit", onExit);
    };
    const onMessage = (results: DiskResult[]): void => {
      markHung(thread, false);
      silence.refresh();
      lot.answer(results);
      unanswered -= results.length;
      if (unanswered > 0) return;
      end();
      lot.resolve();
      this.#rest(thread);
    };
    const onError = (thrown: unknown): void => {
      cause = thrown;
    };
    const onExit = (): void => {
      end();
      // The cause is not attached, as its code would be taken for an answer about the folder.
      lot.reject(new Error(failure("a disk thread failed", cause).message));
    };
    thread.on("message", onMessage).on("error", onError).on("exit", onExit).ref();
    thread.postMessage(lot.orders);
  }

  #rest(thread: Worker): void {
    const retire = (): void => {
      if (this.#idle.length <= USUAL_THREADS) return;
      this.#leaveIdle(thread);
      void thread.terminate();
    };
    thread.unref();
    this.#idle.push({ thread, linger: setTimeout(retire, LINGER_MS).unref() });
    this.#dispatch();
  }

  #leaveIdle(thread: Worker): void {
    const index = this.#idle.findIndex((idle) => idle.thread === thread);
    if (index >= 0) clearTimeout(this.#idle.splice(index, 1)[0]?.linger);
  }
}
