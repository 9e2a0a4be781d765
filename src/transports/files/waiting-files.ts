// What is known about the files in a folder between one listing and the next: which have settled, and which failed.

import { parseName } from "../../message/names/parse.js";
import { filePriority, headingPriority } from "../../message/priority.js";
import { type Clock, SECOND_MS } from "../../support/clock.js";

export interface Listed {
  /** Relative to the folder, with `/` between sub-folders. */
  readonly path: string;
  readonly size: number;
  readonly modifiedMs: number;
  /** Differs whenever the file does. */
  readonly version: string;
}

export interface Waiting {
  readonly file: Listed;
  readonly isUrgent: boolean;
  /** By our own clock: a file's time stamp may be a copy's, or another machine's. */
  readyAt: number;
  isBusy: boolean;
  isStored: boolean;
  failures: number;
  problem: string | null;
}

export const MAX_FOLDER_DEPTH = 8;

const MAX_RETRY_MS = 60 * SECOND_MS;
const TEMPORARY = /^\.|^~\$|~$|\.(?:tmp|temp|part|partial|filepart|crdownload|swp)$/i;

/** Hidden, or named as uploaders and editors name a file that they have not finished. */
export function isTemporaryName(name: string): boolean {
  return TEMPORARY.test(name);
}

export const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

export class WaitingFiles {
  readonly #settleMs: number;
  readonly #clock: Clock;
  #files = new Map<string, Waiting>();
  /** What is left of the first listing. */
  #untried: Waiting[] | undefined;

  constructor(settleMs: number, clock: Clock) {
    this.#settleMs = settleMs;
    this.#clock = clock;
  }

  /** The last listing of a file that is only waiting for its turn. It is checked again when it is opened. */
  readonly settled = (path: string): Listed | undefined => {
    const waiting = this.#files.get(path);
    const isInLine = waiting && !waiting.isStored && !waiting.problem && waiting.readyAt <= this.#clock.elapsedMs();
    return isInLine ? waiting.file : undefined;
  };

  /** Returns the files to take now: warnings first, then the oldest. */
  update(listed: readonly Listed[]): Waiting[] {
    const now = this.#clock.elapsedMs();
    const before = this.#files;
    this.#files = new Map();
    const ready: Waiting[] = [];
    for (const file of listed) {
      const known = before.get(file.path);
      const waiting =
        known && (known.isBusy || known.file.version === file.version) ? known : this.#discover(file, now);
      this.#files.set(file.path, waiting);
      if (!waiting.isBusy && waiting.readyAt <= now) ready.push(waiting);
    }
    this.#untried ??= [...this.#files.values()];
    return ready.sort(
      (a, b) =>
        Number(b.isUrgent) - Number(a.isUrgent) ||
        a.file.modifiedMs - b.file.modifiedMs ||
        a.file.path.length - b.file.path.length ||
        (a.file.path < b.file.path ? -1 : 1),
    );
  }

  forget(waiting: Waiting): void {
    if (this.#files.get(waiting.file.path) === waiting) this.#files.delete(waiting.file.path);
  }

  retryLater(waiting: Waiting, problem: string): void {
    waiting.problem = problem;
    waiting.readyAt = this.#clock.elapsedMs() + Math.min(MAX_RETRY_MS, 500 * 2 ** waiting.failures++);
  }

  retryNow(): void {
    for (const waiting of this.#files.values()) if (waiting.problem) waiting.readyAt = 0;
  }

  nextReadyInMs(): number {
    const now = this.#clock.elapsedMs();
    let next = Infinity;
    for (const { readyAt } of this.#files.values()) if (readyAt > now) next = Math.min(next, readyAt - now);
    return Math.ceil(next);
  }

  /** Undefined until the files of the first listing have been taken or found stuck: one may have been stuck before. */
  describeStuck(): string | null | undefined {
    const stuck = [...this.#files.values()].filter(({ problem, failures }) => problem && failures > 1);
    this.#untried = stuck[0] ? [] : this.#untried?.filter((waiting) => this.#files.get(waiting.file.path) === waiting);
    if (!stuck[0]) return this.#untried?.length === 0 ? null : undefined;
    return `${stuck[0].problem}${stuck.length > 1 ? ` (and ${stuck.length - 1} more files)` : ""}`;
  }

  #discover(file: Listed, now: number): Waiting {
    const fields = parseName(baseName(file.path));
    const isBulletin = fields?.convention === "heading" || /^[AT]$/i.test(fields?.pflag ?? "");
    const isUrgent =
      filePriority(fields?.ftype ?? null) === 1 ||
      (fields?.convention === "legacy" && /^u/i.test(fields.type ?? "")) ||
      (isBulletin && headingPriority({ ttaaii: fields?.product?.toUpperCase() ?? "" }) === 1);
    return {
      file,
      isUrgent,
      readyAt: now + this.#settleMs,
      isBusy: false,
      isStored: false,
      failures: 0,
      problem: null,
    };
  }
}
