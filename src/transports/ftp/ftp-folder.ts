// A folder on an FTP or FTPS server. Names travel byte for byte, whatever their encoding.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { isIP } from "node:net";
import { posix } from "node:path";
import { PassThrough, Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { TLSSocket } from "node:tls";
import { Client, FTPError } from "basic-ftp";
import { nameToBytes } from "../../message/name-bytes.js";
import { printable } from "../../message/printable.js";
import { type Clock, MINUTE_MS } from "../../support/clock.js";
import { explain } from "../../support/errors.js";
import { type Address, formatAddress } from "../../support/setting-values.js";
import { onServer, serverAddresses } from "../files/servers.js";
import { Steps } from "../files/steps.js";
import type { Endpoint, ServerEntry, ServerFolder, ServerListing } from "../transport.js";
import { DataConnections, type DataSettings, type PassiveChoice } from "./data-connections.js";
import { isSpecial, isTotal, nameOnWire, readListingLine, readTime } from "./listing.js";
import type { FtpSettings } from "./settings.js";

type FtpServer = DataSettings &
  Pick<FtpSettings, "type" | "host" | "port" | "user" | "password" | "path" | "timeout" | "ca" | "implicit">;

const NOT_UNDERSTOOD = [500, 502];
const NO_DATA_CONNECTION = 425;
const NAME_REFUSED = [450, 550, 553];
const SAYS_ABSENT = /no such file|not found|not exist|n't exist|cannot find/i;
const SAYS_REFUSED = /denied|permi|not allowed|ascii|not a (?:regular|plain)|is a directory/i;
const SAYS_EMPTY = /\bno (?:\w+ )?(?:files?|entries|members|data sets|match)|empty|nothing/i;
const SAYS_FORBIDDEN = /denied|permi|not allowed|forbid|no access|not authori[sz]ed/i;
/** vsftpd reports success for a folder that it cannot read, and admits the truth only in the words of the reply. */
const FAILED_TO_LIST = /^226 .*failed to open directory.*/im;
/** A long listing is read in parts, so that other links are served meanwhile. */
const TURN_MS = 10;
const PIECE_OCTETS = 32 * 1024;
/** Servers drop a connection that idles for a few minutes. */
const KEEPALIVE_MS = MINUTE_MS;

const onWire = (text: string): string => nameToBytes(text).toString("latin1");

export function ftpEndpoints(config: FtpServer, clock: Clock): Endpoint<ServerFolder>[] {
  return serverAddresses({ ...config, port: config.port ?? (config.implicit ? 990 : 21) }).map((address) => {
    const choice: PassiveChoice = { first: "EPSV" };
    return (signal) => {
      const peer = `${config.type}://${formatAddress(address)}${posix.join("/", config.path)}`;
      const steps = new Steps(peer, config.timeout, clock);
      return steps.opening(signal, async () => {
        // The deadlines are ours, so that each names its step.
        const client = new Client(0);
        const data = new DataConnections(client.ftp, config, choice, steps);
        client.prepareTransfer = () => data.open();
        await logIn(client, address, config, steps);
        return new FtpFolder(peer, client, data, steps, clock);
      });
    };
  });
}

async function logIn(client: Client, { host, port }: Address, config: FtpServer, steps: Steps): Promise<void> {
  client.ftp.encoding = "latin1";
  steps.broken.addEventListener("abort", () => {
    const { socket, dataSocket } = client.ftp;
    client.close();
    for (const open of [socket, dataSocket]) open?.destroy();
  });
  const ca = config.ca && (await steps.run("read the certificates", config.ca, readFile(config.ca)));
  const tls = { host, ca, rejectUnauthorized: true, ...(isIP(host) === 0 && { servername: host }) };
  if (config.implicit) await steps.run("connect with TLS", null, client.connectImplicitTLS(host, port, tls));
  else await steps.run("connect", null, client.connect(host, port));
  if (config.type === "ftps" && !config.implicit) await steps.run("start TLS", null, client.useTLS(tls));
  await steps.run(`log in as ${config.user}`, null, client.login(onWire(config.user), onWire(config.password)));
  await steps.run("choose binary transfers", null, client.useDefaultSettings());
  await steps.run("find the folder", config.path, client.cd(onWire(config.path)));
  for (const event of ["end", "close"])
    client.ftp.socket.on(event, () => steps.break("the server closed the connection"));
  client.ftp.socket.on("error", (thrown) => steps.break(explain(thrown)));
}

class FtpFolder implements ServerFolder {
  readonly peer: string;
  readonly broken: AbortSignal;
  readonly width = 1;
  readonly #client: Client;
  readonly #data: DataConnections;
  readonly #steps: Steps;
  /** The protocol allows one command at a time. */
  #lastCommand: Promise<unknown> = Promise.resolve();
  /** A file that we have written and that is still there. */
  #written: string | null = null;
  /** Whether SIZE answers for a file that exists. Null until we have seen. */
  #givesSizes: boolean | null = null;
  /** The last search for a name could not prove it free. An upload-only server may refuse to list, or list nothing. */
  #mayHideFiles = false;
  #refusedWrite: FTPError | null = null;
  #knowsMdtm = true;
  #home: string | null = null;

  constructor(peer: string, client: Client, data: DataConnections, steps: Steps, clock: Clock) {
    this.peer = peer;
    this.broken = steps.broken;
    this.#client = client;
    this.#data = data;
    this.#steps = steps;
    const keepAlive = (): void => {
      this.#run("keep the connection open", null, () => client.sendIgnoringError("NOOP")).catch(() => {});
      cancel = clock.after(KEEPALIVE_MS, keepAlive);
    };
    let cancel = clock.after(KEEPALIVE_MS, keepAlive);
    this.broken.addEventListener("abort", () => cancel());
  }

  write(name: string, content: Iterable<Buffer> | AsyncIterable<Buffer>): Promise<void> {
    const upload = async (chunks: AsyncIterable<Buffer>): Promise<void> => {
      for (let end = name.indexOf("/"); end > 0; end = name.indexOf("/", end + 1)) {
        await this.#client.sendIgnoringError(`MKD ${this.#locate(name.slice(0, end))}`);
      }
      const source = Readable.from(this.#afterHandshake(chunks), { objectMode: false });
      try {
        await this.#client.uploadFrom(source, this.#locate(name));
      } catch (thrown) {
        if (thrown instanceof FTPError && NAME_REFUSED.includes(thrown.code)) this.#refusedWrite = thrown;
        throw thrown;
      } finally {
        source.destroy();
      }
      this.#written = name;
    };
    return this.#steps.transfer("write", name, inPieces(content), (chunks) => this.#inTurn(() => upload(chunks)));
  }

  async *read(name: string): AsyncGenerator<Buffer> {
    const received = new PassThrough();
    const done = this.#inTurn(() => this.#client.downloadTo(received, this.#locate(name)));
    done.catch((thrown: Error) => received.destroy(thrown));
    try {
      yield* this.#steps.receive("read", name, received);
      // Only the server's reply tells a whole file from one whose connection was cut.
      await this.#steps.run("read", name, done);
    } finally {
      received.destroy();
    }
  }

  async list(folder: string): Promise<ServerListing> {
    const listing = await this.#readListing(folder, () => this.#lines(folder));
    const [first, second] = listing.entries;
    // For a folder that they cannot open, servers list nothing, or the folder's own entry. Entering it shows which.
    const isDoubtful = folder !== "" && !second && (!first || [folder, posix.basename(folder)].includes(first.name));
    const { entries, unreadable } = isDoubtful
      ? await this.#readListing(folder, () => this.#inside(folder, () => this.#lines("")))
      : listing;
    return unreadable.length > 0 ? this.#completeByNames(folder, entries, unreadable) : { entries, unreadable };
  }

  async modifiedMs(name: string): Promise<number | null> {
    if (!this.#knowsMdtm) return null;
    const reply = await this.#ask("MDTM", name);
    if (NOT_UNDERSTOOD.includes(reply.code)) this.#knowsMdtm = false;
    return reply.code === 213 ? readTime(reply.message.slice(4)) : null;
  }

  /** A refusal of SIZE may mean that the file is absent, but also that the server will not tell. */
  async size(name: string): Promise<number | null> {
    this.#mayHideFiles = false;
    const reply = await this.#ask("SIZE", name);
    const size = sizeIn(reply);
    if (size !== null) return size;
    if (this.#written !== null) this.#givesSizes ??= sizeIn(await this.#ask("SIZE", this.#written)) !== null;
    const isLikelyAbsent =
      this.#givesSizes && reply.code === 550 && !SAYS_REFUSED.test(reply.message.replace(onWire(name), ""));
    if (isLikelyAbsent && SAYS_ABSENT.test(reply.message)) return null;
    const hasTime = (await this.modifiedMs(name)) !== null;
    if (isLikelyAbsent && !hasTime) return null;

    const start = name.lastIndexOf("/") + 1;
    const base = onServer(name.slice(start));
    // A drop box that never shows what it holds must still get its files.
    const listing = await this.list(name.slice(0, Math.max(0, start - 1))).catch((thrown: Error) => {
      if (thrown.cause instanceof FTPError && thrown.cause.code >= 500) return null;
      throw thrown;
    });
    this.#mayHideFiles = !listing?.entries.length;
    const entry = listing?.entries.find((listed) => listed.name === base);
    if (entry) return entry.isFile ? entry.size : -1;
    return hasTime || listing?.unreadable.some((line) => line.includes(base)) ? -1 : null;
  }

  mayBeTaken(refusal: unknown): boolean {
    return this.#mayHideFiles && this.#refusedWrite !== null && causes(refusal).includes(this.#refusedWrite);
  }

  async rename(from: string, to: string): Promise<void> {
    this.#written = null;
    await this.#run("rename", from, () => this.#client.rename(this.#locate(from), this.#locate(to)));
  }

  async remove(name: string): Promise<void> {
    this.#written = null;
    await this.#run("remove", name, () => this.#client.remove(this.#locate(name)));
  }

  /** FTP has no way to sync anything. */
  async flush(): Promise<void> {}

  async close(): Promise<void> {
    this.destroy();
  }

  destroy(): void {
    this.#steps.break("we closed the connection");
  }

  /** Resolves to the server's reply, even if it is a refusal. */
  #ask(command: "SIZE" | "MDTM", name: string): Promise<Reply> {
    return this.#run("look for", name, () => this.#client.send(`${command} ${this.#locate(name)}`).catch(refusal));
  }

  async #readListing(folder: string, fetch: () => Promise<string[]>): Promise<ServerListing> {
    const lines = await this.#run("list the folder", folder || null, fetch);
    const entries: ServerEntry[] = [];
    const unreadable: string[] = [];
    for await (const line of inTurns(lines)) {
      const entry = readListingLine(line);
      if (entry) entries.push(entry);
      else if (!isSpecial(line) && !(line === lines[0] && isTotal(line)))
        unreadable.push(nameOnWire(line.slice(0, 4096)));
    }
    return { entries, unreadable };
  }

  /** Finds the files behind unreadable lines by NLST, which gives bare names, and by asking about each. */
  async #completeByNames(
    folder: string,
    known: readonly ServerEntry[],
    lines: readonly string[],
  ): Promise<ServerListing> {
    const names = await this.#run("list the folder", folder || null, () =>
      this.#lines(folder, "NLST").catch((thrown: unknown) => refusal(thrown) && []),
    );
    const unknown = new Set(names.map((name) => posix.basename(nameOnWire(name.slice(0, 4096))))).add(".").add("..");
    for (const { name } of known) unknown.delete(name);
    const entries = [...known];
    const unreadable: string[] = [];
    for await (const line of inTurns(lines)) {
      // The name is the longest end of the line that NLST gave too.
      const ends = [...line.matchAll(/(?<=^|[ \t])[^ \t]/g)].map(({ index }) => line.slice(index));
      const name = ends.find((end) => unknown.has(end));
      if (name === "." || name === "..") continue;
      const entry = name === undefined ? null : await this.#describe(folder, name, line);
      if (entry) entries.push(entry);
      else unreadable.push(line);
    }
    return { entries, unreadable };
  }

  /** The line stands in for the time of change, which it holds in a form that we cannot read. */
  async #describe(folder: string, name: string, line: string): Promise<ServerEntry | null> {
    const path = posix.join(folder, name);
    const isFolder = await this.#run("look for", path, () =>
      this.#inside(path, async () => true).catch((thrown: unknown) => refusal(thrown) && false),
    );
    const size = isFolder ? 0 : sizeIn(await this.#ask("SIZE", path));
    return size === null ? null : { name, isFile: !isFolder, isFolder, size, modifiedMs: 0, stamp: printable(line) };
  }

  /** The lines of a listing that are not blank. Without a command, the library picks the best that the server has. */
  async #lines(folder: string, command?: "NLST"): Promise<string[]> {
    const client = this.#client;
    const { availableListCommands, ftp } = client;
    let [text, replies] = ["", ""];
    const overhear = (chunk: string): void => {
      replies = (replies + chunk).slice(-1000);
    };
    client.parseList = (raw) => {
      text = raw;
      return [];
    };
    if (command) client.availableListCommands = [command];
    // A long listing is progress, not silence.
    client.trackProgress(({ bytes }) => bytes > 0 && this.#steps.progress());
    ftp.socket.on("data", overhear);
    try {
      await client.list(folder && this.#locate(folder));
    } catch (thrown) {
      if (!mayMeanEmpty(thrown, onWire(folder))) throw thrown;
      // The same words serve for a folder that has gone, so it must be entered. `list` does that for a sub-folder.
      this.#home ??= await client.pwd();
      if (folder === "") await client.cd(this.#home);
    } finally {
      ftp.socket.off("data", overhear);
      client.trackProgress();
      if (command) client.availableListCommands = availableListCommands;
    }
    const [failed] = FAILED_TO_LIST.exec(replies) ?? [];
    if (failed) throw new FTPError({ code: 550, message: failed });
    return text.split(/\r*\n/).filter((line) => line.trim() !== "");
  }

  /** Does the work with a sub-folder as the working folder. Call it within a turn. */
  async #inside<T>(folder: string, work: () => Promise<T>): Promise<T> {
    this.#home ??= await this.#client.pwd();
    await this.#client.cd(this.#locate(folder));
    try {
      return await work();
    } finally {
      // Every later name would be looked for in the wrong folder.
      await this.#client.cd(this.#home).catch((thrown: unknown) => this.#steps.break(explain(thrown)));
    }
  }

  /** basic-ftp starts early on a resumed TLS session, and an empty file would end the connection inside the handshake. */
  async *#afterHandshake(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    const { dataSocket } = this.#client.ftp;
    if (dataSocket instanceof TLSSocket && !dataSocket.getFinished()) await once(dataSocket, "secureConnect");
    yield* chunks;
  }

  /** To some servers a leading `~` means a home folder, `-` an option, a space nothing, and a number a time to set. */
  #locate(name: string): string {
    return onWire(/^(?:[~\- ]|\d\S* )/.test(name) ? `./${onServer(name)}` : onServer(name));
  }

  #run<T>(verb: string, name: string | null, command: () => Promise<T>): Promise<T> {
    return this.#steps.run(verb, name, this.#inTurn(command));
  }

  #inTurn<T>(command: () => Promise<T>): Promise<T> {
    const done = this.#lastCommand.then(command);
    this.#lastCommand = done.catch((thrown: unknown) => {
      if (thrown instanceof FTPError && thrown.code === NO_DATA_CONNECTION) this.#data.failed();
      // After anything but a plain refusal, the server's next reply may belong to this command.
      if (!(thrown instanceof FTPError) || thrown.code === 421) this.#steps.break(explain(thrown));
    });
    return done;
  }
}

async function* inTurns(lines: readonly string[]): AsyncGenerator<string> {
  let turnEndsAt = performance.now() + TURN_MS;
  for (const line of lines) {
    yield line;
    if (performance.now() < turnEndsAt) continue;
    await nextTurn();
    turnEndsAt = performance.now() + TURN_MS;
  }
}

type Reply = Pick<FTPError, "code" | "message">;

/** For `.catch`: gives a plain refusal as a reply, and throws anything that ends the connection. */
function refusal(thrown: unknown): Reply {
  if (thrown instanceof FTPError && thrown.code !== 421) return thrown;
  throw thrown;
}

/** Some servers refuse to list an empty folder. A refusal that gives no such reason stays an error, or files could wait unseen. */
function mayMeanEmpty(thrown: unknown, folder: string): boolean {
  if (!(thrown instanceof FTPError) || (thrown.code !== 450 && thrown.code !== 550)) return false;
  // The folder's own name says nothing about the reason.
  const words = folder ? thrown.message.replace(` ${folder}:`, " ") : thrown.message;
  return (SAYS_EMPTY.test(words) || SAYS_ABSENT.test(words)) && !SAYS_FORBIDDEN.test(words);
}

function causes(thrown: unknown): unknown[] {
  return thrown instanceof Error ? [thrown, ...causes(thrown.cause)] : [];
}

function sizeIn({ message }: Reply): number | null {
  const size = /^213 +(\d+)/m.exec(message)?.[1];
  return size === undefined ? null : Number(size);
}

/** Small enough that a slow line shows progress within the timeout. */
async function* inPieces(content: Iterable<Buffer> | AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of content)
    for (let at = 0; at < chunk.length; at += PIECE_OCTETS) yield chunk.subarray(at, at + PIECE_OCTETS);
}
