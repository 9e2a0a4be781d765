// For `keep: true`: which of a server's files have been taken, remembered across restarts.
//
// An FTP listing gives times to the minute, so it hides a file that is rewritten within its minute at the same size.
// The exact time must be asked for, file by file. A file's minute is over at most a minute after we saw it listed,
// whatever the server's clock says. One answer after that is final, and from then on the listing shows any change.

import { type Clock, DAY_MS, MINUTE_MS, SECOND_MS } from "../../support/clock.js";
import type { Memory } from "../transport.js";
import type { Listed } from "./waiting-files.js";

interface Kept {
  /** The size and the time as they were listed. */
  readonly version: string;
  /** The exact time of change. Null if the server has not told us. */
  readonly exactMs: number | null;
  readonly isFinal: boolean;
  /** By our own clock, and not stored: since when we have known this version, and when we last asked about it. */
  readonly knownSince: number;
  askedAt: number;
}

/** Null if the server does not say. */
export type AskTime = (path: string) => Promise<number | null>;

const MARGIN_MS = 5 * SECOND_MS;
/** Each question costs a round trip, and new files wait meanwhile. What is left over is asked after later listings. */
const MAX_EARLY_QUESTIONS = 10;
const MAX_FINAL_QUESTIONS = 100;

export class KeptFiles {
  readonly #memory: Memory;
  readonly #clock: Clock;
  #files: Map<string, Kept> | null = null;

  constructor(memory: Memory, clock: Clock) {
    this.#memory = memory;
    this.#clock = clock;
  }

  /** Those of the listed files that are new or changed. A file that is not listed is forgotten, unless `isUnseen`. */
  async untaken(listed: readonly Listed[], isUnseen: (path: string) => boolean, ask: AskTime): Promise<Listed[]> {
    this.#files ??= await this.#recall();
    const files = this.#files;
    const present = new Set(listed.map(({ path }) => path));
    const gone = [...files.keys()].filter((path) => !present.has(path) && !isUnseen(path));
    const changes = gone.map((path): [string, Kept | null] => [path, null]);
    for (const [file, kept] of this.#inDoubt(listed, files)) {
      const next = await this.#check(file, kept, ask);
      if (next !== kept) changes.push([file.path, next]);
    }
    await Promise.all(changes.map(([path, kept]) => this.#store(path, kept)));
    return listed.filter(({ path, version }) => !isSameVersion(files.get(path)?.version, version));
  }

  /** `exactMs` must have been asked for before the file was read. */
  taken(file: Listed, exactMs: number | null): Promise<void> {
    return this.#store(file.path, this.#record(file.version, exactMs, file.modifiedMs !== 0));
  }

  #inDoubt(listed: readonly Listed[], files: ReadonlyMap<string, Kept>): [Listed, Kept][] {
    const [relisted, due, early]: [[Listed, Kept][], [Listed, Kept][], [Listed, Kept][]] = [[], [], []];
    for (const file of listed) {
      const kept = files.get(file.path);
      if (!kept) continue;
      if (!isSameVersion(kept.version, file.version)) {
        // After six months a listing shows the year in place of the time, though the file is the same.
        if (kept.exactMs !== null && kept.version.startsWith(`${file.size} `)) relisted.push([file, kept]);
      } else if (!kept.isFinal && file.modifiedMs === 0) (this.#isOver(kept) ? due : early).push([file, kept]);
    }
    const minuteOf = ({ exactMs }: Kept): number => Math.floor((exactMs ?? 0) / MINUTE_MS);
    early.sort(([, a], [, b]) => minuteOf(b) - minuteOf(a) || a.askedAt - b.askedAt);
    return [...relisted, ...due.slice(0, MAX_FINAL_QUESTIONS), ...early.slice(0, MAX_EARLY_QUESTIONS)];
  }

  /** What to remember now. Null if the file has changed. */
  async #check(file: Listed, kept: Kept, ask: AskTime): Promise<Kept | null> {
    const isFinal = this.#isOver(kept);
    const exactMs = await ask(file.path);
    kept.askedAt = this.#clock.elapsedMs();
    if (!isSameVersion(kept.version, file.version))
      return exactMs === kept.exactMs ? this.#record(file.version, exactMs, false) : null;
    if (exactMs !== null && kept.exactMs !== null && exactMs !== kept.exactMs) return null;
    // A record without an exact time adopts the first that it is given, so that the file is not fetched again.
    const next = { ...kept, exactMs: exactMs ?? kept.exactMs, isFinal };
    return isFinal || next.exactMs !== kept.exactMs ? next : kept;
  }

  /** Whether a change from now on would show in the listing. */
  #isOver({ version, exactMs, knownSince }: Kept): boolean {
    // Servers list only the day of a file that seems to come from the future.
    const isListedByDay = !/\d[:.h]\d\d(?![\d.])/.test(version) && (exactMs ?? 0) > this.#clock.now() - 2 * DAY_MS;
    return this.#clock.elapsedMs() - knownSince > (isListedByDay ? DAY_MS : MINUTE_MS) + MARGIN_MS;
  }

  #record(version: string, exactMs: number | null, isFinal: boolean): Kept {
    const now = this.#clock.elapsedMs();
    return { version, exactMs, isFinal, knownSince: now, askedAt: now };
  }

  /** A stored value is the version, and may go on with the exact time and the word "final", a line each. */
  async #recall(): Promise<Map<string, Kept>> {
    const files = new Map<string, Kept>();
    for (const [path, value] of await this.#memory.recall()) {
      const [version = "", exactMs, state] = value.split("\n");
      files.set(path, this.#record(version, exactMs ? Number(exactMs) : null, state === "final"));
    }
    return files;
  }

  async #store(path: string, kept: Kept | null): Promise<void> {
    const more = kept && kept.exactMs !== null ? `\n${kept.exactMs}${kept.isFinal ? "\nfinal" : ""}` : "";
    await this.#memory.note(path, kept && kept.version + more);
    if (kept) this.#files?.set(path, kept);
    else this.#files?.delete(path);
  }
}

/** Columns are padded differently from one listing to the next. */
function isSameVersion(kept: string | undefined, listed: string): boolean {
  return kept === listed || kept?.replace(/ +/g, " ") === listed.replace(/ +/g, " ");
}
