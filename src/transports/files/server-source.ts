// A folder on a server that files are pulled from.
//
// A server's time stamps are too coarse to tell a file from a new one of the same name and size. So a file that will
// be deleted is first renamed, and a sender can then reuse the name safely. If we die, the next listing finds it again.

import { randomBytes } from "node:crypto";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { readableName } from "../../message/name-bytes.js";
import { quoted } from "../../message/printable.js";
import { explain } from "../../support/errors.js";
import { Dialler } from "../dialler.js";
import { type Endpoint, type ServerFolder, SMALL_FILE_OCTETS, type TransportContext } from "../transport.js";
import type { FileSource, Listing, Opened } from "./collector.js";
import { KeptFiles } from "./kept-files.js";
import { baseName, isTemporaryName, type Listed, MAX_FOLDER_DEPTH } from "./waiting-files.js";

export interface PullOptions {
  readonly keep: boolean;
  readonly subfolders: boolean;
  readonly retryPrimary: number;
}

interface Walk {
  readonly files: Listed[];
  readonly problems: string[];
  /** The prefixes of the folders that were not read in full. A file there may exist though it was not listed. */
  readonly incomplete: string[];
}

const TAKEN = /\.taken-[\da-f]{8}$/;

export class ServerSource implements FileSource {
  readonly #endpoints: readonly Endpoint<ServerFolder>[];
  readonly #options: PullOptions;
  readonly #kept: KeptFiles;
  readonly #dialler: Dialler<ServerFolder>;
  readonly #closing = new AbortController();
  readonly #forLargeFiles = new Set<ServerFolder>();
  /** The new names of the large files under way, which listings meanwhile must not offer again. */
  readonly #claimed = new Set<string>();
  #folder: ServerFolder | null = null;
  #connecting: Promise<ServerFolder> | null = null;

  constructor(endpoints: readonly Endpoint<ServerFolder>[], options: PullOptions, context: TransportContext) {
    this.#endpoints = endpoints;
    this.#options = options;
    this.#kept = new KeptFiles(context.memory, context.clock);
    this.#dialler = new Dialler(endpoints, options.retryPrimary, context.clock);
  }

  get place(): string {
    return this.#folder?.peer ?? "the server";
  }

  get width(): number {
    return Math.min(4, this.#folder?.width ?? 1);
  }

  async list(): Promise<Listing> {
    if (this.#dialler.isPrimaryBack) this.#folder?.destroy();
    this.#connecting = null;
    const folder = await this.#connection();
    const walk: Walk = { files: [], problems: [], incomplete: [] };
    await this.#walk(folder, "", 0, walk).catch((thrown: unknown) => {
      folder.destroy();
      this.#dialler.passOver();
      throw thrown;
    });
    const { files, problems, incomplete } = walk;
    if (!this.#options.keep) return { files: files.filter(({ path }) => !this.#claimed.has(path)), problems };

    const isUnseen = (path: string): boolean => incomplete.some((prefix) => path.startsWith(prefix));
    return { files: await this.#kept.untaken(files, isUnseen, (path) => this.#exactTime(path)), problems };
  }

  async open(file: Listed): Promise<Opened> {
    const name = baseName(file.path).replace(TAKEN, "");
    // SFTP gives us no way to spell it.
    if (name.includes("\ufffd")) throw new Error("its name is not UTF-8; rename it there, or fetch it by FTP");
    const path = await this.#claim(file.path);
    const exactMs = this.#options.keep && file.modifiedMs === 0 ? await this.#exactTime(path) : null;
    const finish = async (): Promise<void> => {
      if (!this.#options.keep) return (await this.#connection()).remove(path);
      await this.#kept.taken(file, exactMs);
    };
    const release = (): void => void this.#claimed.delete(path);
    if (file.size > SMALL_FILE_OCTETS) {
      if (path !== file.path) this.#claimed.add(path);
      return { name, size: file.size, content: this.#streamAlone(file, path), finish, release };
    }
    const folder = await this.#connection();
    return { name, content: await buffer(Readable.from(this.#read(folder, file, path))), finish };
  }

  async close(): Promise<void> {
    this.#closing.abort();
    this.#dialler.stopWatching();
    for (const folder of [this.#folder, ...this.#forLargeFiles]) folder?.destroy();
  }

  /** A file that breaks the connection must not stop the rest; a server that is gone is tried once for each listing. */
  #connection(): Promise<ServerFolder> {
    if (this.#folder && !this.#folder.broken.aborted) return Promise.resolve(this.#folder);
    this.#connecting ??= this.#dialler
      .dial(this.#closing.signal, () => {})
      .then((folder) => {
        this.#folder = folder;
        this.#connecting = null;
        return folder;
      });
    return this.#connecting;
  }

  async #exactTime(path: string): Promise<number | null> {
    return (await this.#connection()).modifiedMs?.(path) ?? null;
  }

  async #walk(folder: ServerFolder, prefix: string, depth: number, walk: Walk): Promise<void> {
    const shown = (text: string): string => quoted(readableName(text), 255);
    const { entries, unreadable } = await folder.list(prefix.slice(0, -1));
    if (unreadable[0] !== undefined) {
      const lines = unreadable.length > 1 ? `${unreadable.length} lines` : "a line";
      const where = prefix ? ` of ${shown(prefix.slice(0, -1))}` : "";
      walk.problems.push(`${folder.peer}: cannot understand ${lines} in the listing${where}: ${shown(unreadable[0])}`);
      walk.incomplete.push(prefix);
    }
    for (const { name, isFile, isFolder, size, modifiedMs, stamp } of entries) {
      const isWanted = isFile || (isFolder && this.#options.subfolders && depth < MAX_FOLDER_DEPTH);
      if (!isWanted || isTemporaryName(name)) continue;
      const path = prefix + name;
      if (/[/\0\r\n]/.test(name))
        walk.problems.push(`${folder.peer}: cannot take ${shown(path)}: its name holds a slash or a control character`);
      else if (isFile) walk.files.push({ path, size, modifiedMs, version: `${size} ${stamp}` });
      else {
        await this.#walk(folder, `${path}/`, depth + 1, walk).catch((thrown: unknown) => {
          folder.broken.throwIfAborted();
          walk.problems.push(explain(thrown));
          walk.incomplete.push(`${path}/`);
        });
      }
    }
  }

  /** Resolves to the name that the file now has. Where we may not rename, we go on without. */
  async #claim(path: string): Promise<string> {
    if (this.#options.keep || TAKEN.test(path)) return path;
    const folder = await this.#connection();
    const claimed = `${path}.taken-${randomBytes(4).toString("hex")}`;
    return folder.rename(path, claimed).then(
      () => claimed,
      (thrown: unknown) => (folder.broken.aborted ? Promise.reject(thrown) : path),
    );
  }

  async *#read(folder: ServerFolder, file: Listed, path: string): AsyncGenerator<Buffer> {
    try {
      let octets = 0;
      for await (const chunk of folder.read(path)) {
        octets += chunk.length;
        if (octets > file.size) break;
        yield chunk;
      }
      if (octets !== file.size) throw new Error("it changed while it was read");
    } catch (thrown) {
      // Under its own name again, so that its owner recognises it and its failures are counted.
      const again = path === file.path ? null : await this.#connection().catch(() => null);
      if (again && (await again.size(file.path).catch(() => 0)) === null)
        await again.rename(path, file.path).catch(() => {});
      throw thrown;
    }
  }

  /** On a connection of its own, so that small files do not wait for it. */
  async *#streamAlone(file: Listed, path: string): AsyncGenerator<Buffer> {
    const folder = await (this.#endpoints[this.#dialler.inUse] as Endpoint<ServerFolder>)(this.#closing.signal);
    this.#forLargeFiles.add(folder);
    try {
      yield* this.#read(folder, file, path);
    } finally {
      this.#forLargeFiles.delete(folder);
      await folder.close();
    }
  }
}
