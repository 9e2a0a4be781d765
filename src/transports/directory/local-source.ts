// A watched folder on this machine. Symbolic links are never followed.
//
// A sender may put a new file under a name at any moment, even between our reading the old one and removing it.
// So a file is removed in two steps: it is renamed to a hidden name, and deleted only if it is the one that we read.
// If it is not, it waits under the hidden name, which listings recognise, and is taken in its turn.

import { randomBytes } from "node:crypto";
import { readableName } from "../../message/name-bytes.js";
import { quoted } from "../../message/printable.js";
import { type Clock, MINUTE_MS, SECOND_MS } from "../../support/clock.js";
import { explain, failure, ignoring } from "../../support/errors.js";
import { inParallel } from "../../support/pool.js";
import type { FileSource, Listing, Opened } from "../files/collector.js";
import { baseName, isTemporaryName, type Listed, MAX_FOLDER_DEPTH } from "../files/waiting-files.js";
import { SMALL_FILE_OCTETS } from "../transport.js";
import { Disk } from "./disk.js";
import { READ_ONLY } from "./disk-calls.js";
import { FolderEvents } from "./folder-events.js";
import type { DirectoryInSettings } from "./settings.js";

const TAKEN = /^\.taken-[\da-f]{8}-(?=.)/;
/** A folder that answers nothing for this long is down. */
const TIMEOUT_MS = MINUTE_MS;
/** How long a link that is stopping waits for its folder. */
const CLOSE_MS = 3 * SECOND_MS;
/** A folder that has gone is not made again at once, which would get in the way of someone who is replacing it. */
const REMAKE_AFTER_MS = SECOND_MS;
/** A backlog of small files is listed again as soon as it is taken, and the events of our own removals only cost time. */
const MAX_WATCHED_BACKLOG = 200;

interface Walk {
  readonly paths: string[][];
  /** The identity of each folder that was read, by its path. */
  readonly folders: Map<string, string>;
  readonly problems: string[];
}

export class LocalSource implements FileSource {
  readonly place: string;
  readonly width = 1000;
  readonly #config: DirectoryInSettings;
  readonly #clock: Clock;
  readonly #events: FolderEvents;
  /** Each large file has a `Disk` of its own, so that small files do not wait for it. */
  readonly #forLargeFiles = new Set<Disk>();
  #disk: Disk;
  #folders: ReadonlyMap<string, string> = new Map();
  /** When the folder is to be made if it is missing. Null while it is there. */
  #makeAt: number | null = Number.NEGATIVE_INFINITY;
  #takenCount = randomBytes(4).readUInt32BE();
  #isClosed = false;

  constructor(config: DirectoryInSettings, clock: Clock) {
    this.place = config.path;
    this.#config = config;
    this.#clock = clock;
    this.#disk = new Disk(config.path, TIMEOUT_MS);
    this.#events = new FolderEvents(config.path);
  }

  async list(isKnown: (path: string) => Listed | undefined): Promise<Listing> {
    if (this.#disk.isAbandoned && !this.#isClosed) this.#disk = new Disk(this.place, TIMEOUT_MS);
    try {
      const { paths, folders, problems } = await this.#walk();
      this.#folders = folders;
      const files: Listed[] = [];
      await inParallel(paths.flat(), this.width, async (path) => {
        const file = isKnown(path) ?? (await this.#look(path));
        if (file) files.push(file);
      });
      return { files, problems, againInMs: this.#makeAt === null ? undefined : REMAKE_AFTER_MS };
    } catch (thrown) {
      throw failure(`cannot read the folder ${this.place}`, thrown);
    }
  }

  watch(notify: () => void, backlog: number): void {
    if (this.#config.poll || this.#isClosed) return;
    if (backlog > MAX_WATCHED_BACKLOG) this.#events.stop();
    else this.#events.watch(this.#folders, notify);
  }

  async open(file: Listed): Promise<Opened | null> {
    const name = baseName(file.path).replace(TAKEN, "");
    const finish = (): Promise<void> => this.#remove(file, name);
    if (file.size > SMALL_FILE_OCTETS) return { name, size: file.size, content: this.#stream(file), finish };
    const read = await this.#disk.call("read", this.#locate(file.path), file.version);
    return read && { name, content: Buffer.from(read.buffer, read.byteOffset, read.length), finish };
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#events.stop();
    for (const disk of [this.#disk, ...this.#forLargeFiles]) disk.limitWait(CLOSE_MS);
  }

  #locate(path: string): string {
    return `${this.place}/${path}`;
  }

  async #walk(): Promise<Walk> {
    const walk: Walk = { paths: [], folders: new Map(), problems: [] };
    if ((await this.#walkFrom("", 0, walk).catch(ignoring("ENOENT"))) === null) {
      this.#makeAt ??= this.#clock.elapsedMs() + REMAKE_AFTER_MS;
      if (this.#clock.elapsedMs() < this.#makeAt) return walk;
      await this.#disk.call("makeFolder", this.place);
      await this.#walkFrom("", 0, walk);
    }
    this.#makeAt = null;
    return walk;
  }

  async #walkFrom(prefix: string, depth: number, walk: Walk): Promise<void> {
    const folder = this.#locate(prefix);
    const { identity, names } = await this.#disk.call("list", folder);
    walk.folders.set(folder, identity);
    walk.paths.push(names.filter((name) => TAKEN.test(name) || !isTemporaryName(name)).map((name) => prefix + name));
    if (!this.#config.subfolders || depth >= MAX_FOLDER_DEPTH) return;
    for (const name of await this.#disk.call("subfolders", folder)) {
      if (isTemporaryName(name)) continue;
      try {
        await this.#walkFrom(`${prefix}${name}/`, depth + 1, walk).catch(ignoring("ENOENT"));
      } catch (thrown) {
        if (this.#disk.isAbandoned) throw thrown;
        const subfolder = quoted(readableName(prefix + name), 255);
        walk.problems.push(`cannot read the folder ${subfolder} in ${this.place}: ${explain(thrown)}`);
      }
    }
  }

  async #look(path: string): Promise<Listed | null> {
    const found = await this.#disk.call("look", this.#locate(path)).catch((thrown: unknown) => {
      if (this.#disk.isAbandoned) throw thrown;
      // One that we cannot look at is listed all the same, so that opening it reports the error for this file alone.
      return { isFile: true, size: 0, modifiedMs: 0, version: "unknown" };
    });
    return found?.isFile ? { path, size: found.size, modifiedMs: found.modifiedMs, version: found.version } : null;
  }

  async *#stream({ path, version }: Listed): AsyncGenerator<Buffer> {
    const disk = new Disk(this.place, this.#isClosed ? CLOSE_MS : TIMEOUT_MS);
    this.#forLargeFiles.add(disk);
    try {
      const file = await disk.call("open", this.#locate(path), READ_ONLY);
      const requireUnchanged = async (): Promise<void> => {
        if ((await disk.call("version", file)) !== version) throw new Error("it changed while it was read");
      };
      await requireUnchanged();
      for await (const chunk of disk.chunksOf(file)) {
        if (this.#isClosed) throw new Error("the link is stopping");
        await requireUnchanged();
        yield chunk;
      }
      await requireUnchanged();
      await disk.call("close", file);
    } finally {
      this.#forLargeFiles.delete(disk);
      disk.abandon(new Error("the file is no longer being read"));
    }
  }

  #remove({ path, version }: Listed, name: string): Promise<void> {
    this.#takenCount = (this.#takenCount + 1) >>> 0;
    const hidden = `${path.slice(0, path.lastIndexOf("/") + 1)}.taken-${this.#takenCount.toString(16).padStart(8, "0")}-${name}`;
    return this.#disk.call("remove", this.#locate(path), this.#locate(hidden), version);
  }
}
