// A folder on an SFTP server. It uses the plain rename of SFTP version 3, which every server has and none lets overwrite.

import { posix } from "node:path";
import type { FileEntryWithStats, SFTPWrapper, Stats } from "ssh2";
import { readableName } from "../../message/name-bytes.js";
import { type Clock, SECOND_MS, withDeadline } from "../../support/clock.js";
import { errorCode, ignoring } from "../../support/errors.js";
import { formatAddress } from "../../support/setting-values.js";
import { onServer, serverAddresses } from "../files/servers.js";
import { Steps } from "../files/steps.js";
import type { Endpoint, ServerEntry, ServerFolder, ServerListing } from "../transport.js";
import { logIn, type SftpLogin, type SftpSession } from "./login.js";
import type { SftpSettings } from "./settings.js";

type SftpServer = SftpLogin & Pick<SftpSettings, "host" | "port" | "path">;

const MAX_ENTRIES = 500_000;
const END_OF_FILE = "1";
const NO_SUCH_FILE = "2";
const DENIED = "3";
const FAILURE = "4";
const UNSUPPORTED = "8";
const ALREADY_EXISTS = "11";
const TYPE_BITS = 0o170000;
const PIECE_OCTETS = 32 * 1024;
const MAX_PIECES_IN_FLIGHT = 32;

export function sftpEndpoints(config: SftpServer, clock: Clock): Endpoint<ServerFolder>[] {
  return serverAddresses(config).map((address) => (signal) => {
    const peer = `sftp://${formatAddress(address)}${posix.join("/", config.path)}`;
    const steps = new Steps(peer, config.timeout, clock);
    return steps.opening(signal, async () => {
      const session = await logIn(address, config, steps);
      // An upload-only server may refuse to say. The first write or listing then shows whether the folder is there.
      const found = call<Stats>((done) => session.channel.stat(config.path, done)).catch(ignoring(DENIED, UNSUPPORTED));
      await steps.run("find the folder", config.path, found);
      return new SftpFolder(peer, config.path, session, steps, clock);
    });
  });
}

function call<T = void>(start: (done: (thrown?: Error | null, result?: T) => void) => void): Promise<T> {
  return new Promise((resolve, reject) => start((thrown, result) => (thrown ? reject(thrown) : resolve(result as T))));
}

const hasType = ({ mode }: Stats): boolean => (mode & TYPE_BITS) !== 0;

/** Every attribute is optional, and some servers send permissions without the type. Null if too little is known. */
function entryOf(name: string, longname: string, attrs: Stats): ServerEntry | null {
  // The long name is meant to look like a line of `ls -l`, which starts with the type.
  const letter = /^([-a-z])[-r][-w]\S{7}/.exec(longname)?.[1];
  if (!hasType(attrs) && !letter) return null;
  const isFile = hasType(attrs) ? attrs.isFile() : letter === "-";
  const isFolder = hasType(attrs) ? attrs.isDirectory() : letter === "d";
  if (isFile && attrs.size === undefined) return null;
  const modifiedMs = (attrs.mtime ?? 0) * SECOND_MS;
  return { name, isFile, isFolder, size: attrs.size ?? 0, modifiedMs, stamp: String(attrs.mtime) };
}

class SftpFolder implements ServerFolder {
  readonly peer: string;
  readonly broken: AbortSignal;
  readonly width = 16;
  readonly #root: string;
  readonly #session: SftpSession;
  readonly #sftp: SFTPWrapper;
  readonly #steps: Steps;
  readonly #clock: Clock;
  /** The server has refused to say whether a name is taken. */
  #hidesFiles = false;

  constructor(peer: string, root: string, session: SftpSession, steps: Steps, clock: Clock) {
    this.peer = peer;
    this.broken = steps.broken;
    this.#root = root;
    this.#session = session;
    this.#sftp = session.channel;
    this.#steps = steps;
    this.#clock = clock;
  }

  write(name: string, content: Iterable<Buffer> | AsyncIterable<Buffer>, options?: { isNew: boolean }): Promise<void> {
    const flags = options?.isNew && this.#hidesFiles ? "wx" : "w";
    return this.#steps.transfer("write", name, content, async (chunks) => {
      const create = () => call<Buffer>((done) => this.#sftp.open(this.#locate(name), flags, done));
      const opened = await create().catch(ignoring(NO_SUCH_FILE));
      const handle: Buffer = opened ?? (await this.#makeFolders(name).then(create));
      try {
        await this.#writeAll(handle, chunks);
        await this.#sync(handle);
      } finally {
        await call((done) => this.#sftp.close(handle, done));
      }
    });
  }

  read(name: string): AsyncIterable<Buffer> {
    const stream = this.#sftp.createReadStream(this.#locate(name), { highWaterMark: 4 * PIECE_OCTETS });
    // Its close can fail after the last reader has left.
    return this.#steps.receive(
      "read",
      name,
      stream.on("error", () => {}),
    );
  }

  async list(subfolder: string): Promise<ServerListing> {
    const step = <T>(work: Promise<T>): Promise<T> => this.#steps.run("list the folder", subfolder || null, work);
    const handle = await step(call<Buffer>((done) => this.#sftp.opendir(this.#locate(subfolder), done)));
    const entries: ServerEntry[] = [];
    const unreadable: string[] = [];
    const nextPage = () =>
      call<FileEntryWithStats[]>((done) => this.#sftp.readdir(handle, done)).catch(ignoring(END_OF_FILE));
    try {
      for (let page = await step(nextPage()); page; page = await step(nextPage())) {
        for (const { filename: name, longname, attrs } of page) {
          if (name === "." || name === "..") continue;
          const entry = entryOf(name, longname, attrs) ?? (await step(this.#lookUp(subfolder, name, longname)));
          if (entry) entries.push(entry);
          else if (entry === null) unreadable.push(longname.includes(name) ? longname : name);
        }
        if (entries.length + unreadable.length > MAX_ENTRIES)
          throw new Error(`${this.peer} lists more than ${MAX_ENTRIES} files`);
      }
    } finally {
      await step(call((done) => this.#sftp.close(handle, done)));
    }
    return { entries, unreadable };
  }

  async size(name: string): Promise<number | null> {
    const found = call<Stats>((done) => this.#sftp.lstat(this.#locate(name), done)).catch((thrown: unknown) => {
      ignoring(NO_SUCH_FILE, DENIED, FAILURE, UNSUPPORTED)(thrown);
      this.#hidesFiles ||= errorCode(thrown) !== NO_SUCH_FILE;
      return null;
    });
    const stats = await this.#steps.run("look for", name, found);
    // Something of unknown type may be the file of an earlier attempt, which reading it will show.
    return stats && (stats.isFile() || !hasType(stats) ? (stats.size ?? -1) : -1);
  }

  mayBeTaken(refusal: unknown): boolean {
    return this.#hidesFiles && [FAILURE, ALREADY_EXISTS].includes(errorCode(refusal) ?? "");
  }

  rename(from: string, to: string): Promise<void> {
    const renamed = call((done) => this.#sftp.rename(this.#locate(from), this.#locate(to), done));
    return this.#steps.run("rename", from, renamed);
  }

  /** A server without OpenSSH's extension gets a plain rename, which it refuses if the name is taken. */
  renameOver(from: string, to: string): Promise<void> {
    const renamed = call((done) => {
      try {
        this.#sftp.ext_openssh_rename(this.#locate(from), this.#locate(to), done);
      } catch {
        this.#sftp.rename(this.#locate(from), this.#locate(to), done);
      }
    });
    return this.#steps.run("rename", from, renamed);
  }

  remove(name: string): Promise<void> {
    const removed = call((done) => this.#sftp.unlink(this.#locate(name), done));
    return this.#steps.run("remove", name, removed);
  }

  /** SFTP has no way to sync a folder. */
  async flush(): Promise<void> {}

  async close(): Promise<void> {
    await withDeadline(this.#clock, SECOND_MS, "our close", this.#session.end()).catch(() => {});
    this.destroy();
  }

  destroy(): void {
    this.#steps.break("we closed the connection");
  }

  /** For an entry that the listing says too little about. Null if this tells no more; undefined if it has gone. */
  #lookUp(subfolder: string, name: string, longname: string): Promise<ServerEntry | null | undefined> {
    return call<Stats>((done) => this.#sftp.lstat(this.#locate(posix.join(subfolder, name)), done)).then(
      (stats) => entryOf(name, longname, stats),
      (thrown: unknown) => (errorCode(thrown) === NO_SUCH_FILE && !name.includes("\ufffd") ? undefined : null),
    );
  }

  /** SFTP names travel as UTF-8. */
  #locate(name: string): string {
    return posix.join(this.#root, onServer(readableName(name)));
  }

  /** Several pieces are in flight at once, or a long line would spend its time waiting for answers. */
  async #writeAll(handle: Buffer, chunks: AsyncIterable<Buffer>): Promise<void> {
    const inFlight: Promise<void>[] = [];
    let position = 0;
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += PIECE_OCTETS) {
        if (inFlight.length >= MAX_PIECES_IN_FLIGHT) await inFlight.shift();
        const length = Math.min(PIECE_OCTETS, chunk.length - at);
        const written = call((done) => this.#sftp.write(handle, chunk, at, length, position + at, done));
        written.then(
          () => this.#steps.progress(),
          () => {},
        );
        inFlight.push(written);
      }
      position += chunk.length;
    }
    await Promise.all(inFlight);
  }

  /** Only OpenSSH can, and it may be set to refuse; ssh2 throws at once for other servers. */
  async #sync(handle: Buffer): Promise<void> {
    await call((done) => {
      try {
        this.#sftp.ext_openssh_fsync(handle, done);
      } catch {
        done();
      }
    }).catch(ignoring(DENIED, UNSUPPORTED));
  }

  /** A folder that exists is an error here and no harm; any other shows when the file is opened. */
  async #makeFolders(name: string): Promise<void> {
    for (let end = name.indexOf("/"); end > 0; end = name.indexOf("/", end + 1)) {
      await call((done) => this.#sftp.mkdir(this.#locate(name.slice(0, end)), done)).catch(() => {});
    }
  }
}
