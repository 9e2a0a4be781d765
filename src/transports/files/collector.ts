// Takes files from any folder, here or on a server. Only listings decide what is taken; an event just causes one sooner.
// A file is taken once it has stopped changing, and removed only after the switch has it on disk.

import pLimit from "p-limit";
import { readableName } from "../../message/name-bytes.js";
import { quoted } from "../../message/printable.js";
import { SECOND_MS } from "../../support/clock.js";
import { explain } from "../../support/errors.js";
import { formatSize } from "../../support/files.js";
import { Wakeup } from "../../support/wakeup.js";
import {
  type Inbound,
  type IncomingFile,
  type Receiver,
  SMALL_FILE_OCTETS,
  type TransportContext,
} from "../transport.js";
import { type Listed, type Waiting, WaitingFiles } from "./waiting-files.js";

/** A file that is being taken. */
export interface Opened extends IncomingFile {
  /** Called once the file is on disk here. Removes it, or sees that it is not listed again. */
  finish(): Promise<void>;
  /** Called last, whether or not it was taken. */
  release?(): void;
}

export interface Listing {
  readonly files: readonly Listed[];
  /** What could not be read, such as a sub-folder. Files may be waiting there unseen. */
  readonly problems: readonly string[];
  /** Asks for the next listing sooner than usual. */
  readonly againInMs?: number;
}

export interface FileSource {
  readonly place: string;
  /** How many files are worth reading at once. */
  readonly width: number;
  /** `isKnown` names the files whose last listing may be reused, where looking again would cost a call each. */
  list(isKnown: (path: string) => Listed | undefined): Promise<Listing>;
  /** Null if the file has gone or changed since it was listed. */
  open(file: Listed): Promise<Opened | null>;
  /** Has the source call `notify` when something changes. `backlog` is the number of small files that wait. */
  watch?(notify: () => void, backlog: number): void;
  close(): Promise<void>;
}

export interface CollectorLimits {
  readonly scan: number;
  readonly settle: number;
  readonly maxFileSize: number;
}

const LOT_FILES = 500;
const LOT_OCTETS = 8 * 1024 * 1024;
const MAX_LARGE_AT_ONCE = 2;
const MAX_RETRY_MS = 60 * SECOND_MS;

export class Collector implements Inbound {
  readonly #source: FileSource;
  readonly #limits: CollectorLimits;
  readonly #receiver: Receiver;
  readonly #context: TransportContext;
  readonly #wakeup: Wakeup;
  readonly #waiting: WaitingFiles;
  readonly #large = new Set<Promise<void>>();
  #running: Promise<void> = Promise.resolve();
  #isStopped = false;
  /** The problems of the last listing, and the same again if the one before had any. */
  #problems: ReadonlySet<string> = new Set();
  #lastingProblems: readonly string[] = [];
  #listAgainInMs = Number.POSITIVE_INFINITY;

  constructor(source: FileSource, limits: CollectorLimits, receiver: Receiver, context: TransportContext) {
    this.#source = source;
    this.#limits = limits;
    this.#receiver = receiver;
    this.#context = context;
    this.#wakeup = new Wakeup(context.clock);
    this.#waiting = new WaitingFiles(limits.settle, context.clock);
  }

  async start(): Promise<void> {
    this.#running = this.#run();
  }

  retry(): void {
    this.#waiting.retryNow();
    this.#wakeup.notify();
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#wakeup.notify();
    await this.#source.close();
    await Promise.all([this.#running, ...this.#large]);
  }

  async #run(): Promise<void> {
    const { health } = this.#context;
    health.stuck(undefined);
    for (let retryMs = SECOND_MS; !this.#isStopped; ) {
      try {
        const isMore = await this.#pass();
        retryMs = SECOND_MS;
        health.stuck(this.#describeStuck());
        if (!isMore)
          await this.#wakeup.wait(Math.min(this.#limits.scan, this.#listAgainInMs, this.#waiting.nextReadyInMs()));
      } catch (thrown) {
        if (this.#isStopped) return;
        health.down(explain(thrown));
        await this.#wakeup.wait(retryMs);
        retryMs = Math.min(retryMs * 2, MAX_RETRY_MS, Math.max(SECOND_MS, this.#limits.scan));
      }
    }
  }

  /** Resolves to true if the folder should be listed again at once. */
  async #pass(): Promise<boolean> {
    const { clock, health } = this.#context;
    const startedAt = clock.elapsedMs();
    const listing = await this.#source.list(this.#waiting.settled);
    if (this.#isStopped) return false;
    this.#noteProblems(listing);
    const ready = this.#waiting.update(listing.files);
    this.#source.watch?.(this.#wakeup.notify, ready.filter(({ file }) => file.size <= SMALL_FILE_OCTETS).length);
    health.up(this.#source.place);

    // A long backlog is listed again now and then, so that a new warning need not wait for all of it.
    const relistAt =
      clock.elapsedMs() + Math.max(SECOND_MS, Math.min(5 * SECOND_MS, 10 * (clock.elapsedMs() - startedAt)));
    let lot: Waiting[] = [];
    let octets = 0;
    let hasTaken = false;
    for (const [index, waiting] of ready.entries()) {
      if (waiting.file.size > SMALL_FILE_OCTETS) this.#startLarge(waiting);
      else {
        lot.push(waiting);
        octets += waiting.file.size;
      }
      if (lot.length === 0 || (lot.length < LOT_FILES && octets < LOT_OCTETS && index < ready.length - 1)) continue;
      await this.#take(lot);
      [lot, octets, hasTaken] = [[], 0, true];
      if (this.#isStopped || clock.elapsedMs() > relistAt) break;
    }
    return hasTaken;
  }

  /** A sub-folder may just have been removed, so the alarm waits for a second listing with a problem. */
  #noteProblems({ problems, againInMs = Number.POSITIVE_INFINITY }: Listing): void {
    const fresh = problems.filter((problem) => !this.#problems.has(problem));
    for (const problem of fresh) this.#context.health.incident(problem);
    this.#lastingProblems = this.#problems.size > 0 ? problems : [];
    this.#listAgainInMs = Math.min(againInMs, problems.length > this.#lastingProblems.length ? SECOND_MS : Infinity);
    this.#problems = new Set(problems);
  }

  /** Undefined while it is too early to say that nothing is stuck. */
  #describeStuck(): string | null | undefined {
    const [first, ...others] = this.#lastingProblems;
    const unread = first && `${first}${others.length > 0 ? ` (and ${others.length} more)` : ""}`;
    const untaken = this.#waiting.describeStuck();
    if (unread) return untaken ? `${unread}; ${untaken}` : unread;
    // A problem that only one listing has shown may be the one that an alarm stood for before a restart.
    return untaken ?? (this.#problems.size > 0 ? undefined : untaken);
  }

  /** In the background, so that small files do not wait for it. */
  #startLarge(waiting: Waiting): void {
    const { size } = waiting.file;
    const { maxFileSize } = this.#limits;
    if (size > maxFileSize || this.#large.size >= MAX_LARGE_AT_ONCE + Number(waiting.isUrgent)) {
      if (size > maxFileSize) this.#fail(waiting, this.#tooLarge(size));
      return;
    }
    const taking = this.#take([waiting]).finally(() => {
      this.#large.delete(taking);
      this.#wakeup.notify();
    });
    this.#large.add(taking);
  }

  async #take(lot: readonly Waiting[]): Promise<void> {
    for (const waiting of lot) waiting.isBusy = true;
    const opened = await this.#each(lot, (waiting) => {
      const { size } = waiting.file;
      return size > this.#limits.maxFileSize ? Promise.reject(this.#tooLarge(size)) : this.#source.open(waiting.file);
    });
    const present = lot.filter((waiting) => opened.get(waiting));
    const fileOf = (waiting: Waiting): Opened => opened.get(waiting) as Opened;
    for (const waiting of lot) if (opened.get(waiting) === null) this.#waiting.forget(waiting);

    // If storing them together fails, offering its files one by one finds the one at fault.
    const offer = (part: readonly Waiting[]): Promise<void> => this.#receiver.files(part.map(fileOf));
    const isWhole =
      present.length > 1 &&
      (await offer(present).then(
        () => true,
        () => false,
      ));
    const stored = isWhole ? present : [...(await this.#each(present, (waiting) => offer([waiting]), 1)).keys()];
    await this.#each(stored, async (waiting) => {
      waiting.isStored = true;
      await fileOf(waiting).finish();
      this.#waiting.forget(waiting);
    });
    for (const waiting of present) fileOf(waiting).release?.();
    for (const waiting of lot) waiting.isBusy = false;
  }

  /** The results of the work that succeeded. A failure is that file's own. */
  async #each<T>(
    lot: readonly Waiting[],
    work: (waiting: Waiting) => Promise<T>,
    width = this.#source.width,
  ): Promise<Map<Waiting, T>> {
    const results = new Map<Waiting, T>();
    await pLimit(width).map(lot, async (waiting) => {
      try {
        results.set(waiting, await work(waiting));
      } catch (thrown) {
        this.#fail(waiting, thrown);
      }
    });
    return results;
  }

  #tooLarge(size: number): Error {
    return new Error(
      `it has ${formatSize(size)}, and this link's maxFileSize is ${formatSize(this.#limits.maxFileSize)}`,
    );
  }

  #fail(waiting: Waiting, thrown: unknown): void {
    if (this.#isStopped) return;
    const name = quoted(readableName(waiting.file.path), 255);
    const outcome = waiting.isStored ? "was taken, but cannot be removed from" : "cannot be taken from";
    const problem = `${name} ${outcome} ${this.#source.place}: ${explain(thrown)}`;
    if (problem !== waiting.problem) this.#context.health.incident(problem);
    this.#waiting.retryLater(waiting, problem);
  }
}
