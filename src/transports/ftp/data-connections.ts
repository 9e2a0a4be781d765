// Opens the connection that each FTP transfer or listing needs, in passive or active mode.
// Its far end is always the address of the control connection, whatever a reply names and whoever else connects.

import { once } from "node:events";
import { connect, createServer, isIP, type Server, type Socket } from "node:net";
import { Duplex } from "node:stream";
import { connect as connectTls, TLSSocket } from "node:tls";
import { type FTPContext, FTPError, type FTPResponse } from "basic-ftp";
import { DeadlineError, formatSpan, SECOND_MS } from "../../support/clock.js";
import { errorCode, explain } from "../../support/errors.js";
import { formatAddress } from "../../support/setting-values.js";
import type { Steps } from "../files/steps.js";
import type { FtpSettings } from "./settings.js";

export type DataSettings = Pick<FtpSettings, "mode" | "activeAddress" | "activePorts" | "timeout">;
type PassiveCommand = "EPSV" | "PASV";

/** What one server has taught us. It outlives a connection, so that a dropped port is waited for only once. */
export interface PassiveChoice {
  first: PassiveCommand;
}

/** How long a port gets while the other passive command is still to be tried. */
const FIRST_TRY_MS = 5 * SECOND_MS;
/** Our waits end just before the step's deadline, because we can say more about the cause. */
const SHARE_OF_TIMEOUT = 0.9;

const other = (command: PassiveCommand): PassiveCommand => (command === "EPSV" ? "PASV" : "EPSV");
const plain = (address: string | undefined): string => (address ?? "").replace(/^::ffff:(?=\d+\.)/i, "");

export class DataConnections {
  readonly #ftp: FTPContext;
  readonly #config: DataSettings;
  readonly #choice: PassiveChoice;
  readonly #steps: Steps;
  /** The passive command of the latest transfer. */
  #command: PassiveCommand | null = null;
  #isOpening = false;

  /** Make it before anything else listens for the break, while the data connection still shows what was under way. */
  constructor(ftp: FTPContext, config: DataSettings, choice: PassiveChoice, steps: Steps) {
    this.#ftp = ftp;
    this.#config = config;
    this.#choice = choice;
    this.#steps = steps;
    steps.broken.addEventListener("abort", () => {
      // Some firewalls swallow the command itself, or accept the connection and pass nothing on.
      if (steps.broken.reason instanceof DeadlineError && (this.#isOpening || ftp.dataSocket)) this.failed();
    });
  }

  /** Leaves the connection in the library's `dataSocket`, for the command that comes next. */
  open(): Promise<FTPResponse> {
    return this.#config.mode === "active" ? this.#listen() : this.#connect();
  }

  /** The latest data connection did not work, so the next starts with the other passive command. */
  failed(): void {
    if (this.#command) this.#choice.first = other(this.#command);
  }

  async #connect(): Promise<FTPResponse> {
    const host = plain(this.#ftp.socket.remoteAddress);
    const { first } = this.#choice;
    const commands: PassiveCommand[] = isIP(host) === 6 ? ["EPSV"] : [first, other(first)];
    const { timeout } = this.#config;
    const problems: string[] = [];
    for (const command of commands) {
      const waitMs = command === commands.at(-1) ? timeout * SHARE_OF_TIMEOUT : Math.min(FIRST_TRY_MS, timeout / 3);
      [this.#command, this.#isOpening] = [command, true];
      try {
        const reply = await this.#ftp.request(command);
        this.#steps.progress();
        this.#ftp.dataSocket = this.#secured(await this.#dial(host, passivePort(command, reply.message), waitMs));
        this.#choice.first = command;
        return reply;
      } catch (thrown) {
        if (this.#ftp.closed || (thrown instanceof FTPError && thrown.code === 421)) throw thrown;
        problems.push(`${command}: ${explain(thrown)}`);
        this.#steps.progress();
      } finally {
        this.#isOpening = false;
      }
    }
    // On a very slow line, the first command may only have needed the longer wait.
    this.#choice.first = other(first);
    throw new Error(
      `no data connection (${problems.join("; ")}). If the server must connect to us, set "mode: active"`,
    );
  }

  async #dial(host: string, port: number, waitMs: number): Promise<Socket> {
    const { broken, clock } = this.#steps;
    const socket = connect({ host, port }).on("error", () => {});
    const cancel = clock.after(waitMs, () =>
      socket.destroy(new Error(`no answer within ${formatSpan(Math.round(waitMs))}`)),
    );
    try {
      await once(socket, "connect", { signal: broken });
      return socket;
    } catch (thrown) {
      socket.destroy();
      throw new Error(`port ${port}: ${explain(thrown)}`);
    } finally {
      cancel();
    }
  }

  async #listen(): Promise<FTPResponse> {
    const { activeAddress, activePorts, timeout } = this.#config;
    const { localAddress, remoteAddress } = this.#ftp.socket;
    const [listener, port] = await listenOn(plain(localAddress), activePorts);
    const host = activeAddress ?? plain(localAddress);
    const awaited = new AwaitedSocket();
    let stranger = "";
    const cancel = this.#steps.clock.after(timeout * SHARE_OF_TIMEOUT, () => {
      const cause = stranger
        ? `we refused a connection from ${stranger}, which is not its address`
        : 'behind a firewall or NAT, set "activePorts" and "activeAddress"';
      awaited.destroy(new Error(`the server did not connect to ${formatAddress({ host, port })}; ${cause}`));
    });
    const stopListening = (): void => {
      cancel();
      listener.close();
    };
    awaited.onDestroy = stopListening;
    listener.on("error", (thrown) => awaited.destroy(thrown));
    listener.on("connection", (socket) => {
      socket.on("error", () => {});
      if (listener.listening && plain(socket.remoteAddress) === plain(remoteAddress)) {
        stopListening();
        awaited.attach(this.#secured(socket));
      } else {
        stranger = plain(socket.remoteAddress);
        socket.destroy();
      }
    });
    this.#ftp.dataSocket = awaited as Duplex as Socket;
    try {
      return await this.#announce(host, port);
    } catch (thrown) {
      this.#ftp.dataSocket = undefined;
      if (!(thrown instanceof FTPError) || thrown.code === 421) throw thrown;
      const advice = 'behind NAT, set "activeAddress"; if it forbids active mode, set "mode: passive"';
      throw new Error(`the server will not connect to ${formatAddress({ host, port })} (${thrown.message}); ${advice}`);
    }
  }

  /** Old servers and firewalls know only PORT, and PORT knows only IPv4. */
  async #announce(host: string, port: number): Promise<FTPResponse> {
    if (isIP(host) === 6) return this.#ftp.request(`EPRT |2|${host}|${port}|`);
    return this.#ftp
      .request(`PORT ${host.replaceAll(".", ",")},${port >> 8},${port & 255}`)
      .catch((thrown: unknown) => {
        if (!(thrown instanceof FTPError) || thrown.code < 500) throw thrown;
        return this.#ftp.request(`EPRT |1|${host}|${port}|`).catch(() => Promise.reject(thrown));
      });
  }

  /** We are the TLS client whoever connected (RFC 4217, 7). Servers insist that the control connection's session is resumed. */
  #secured(socket: Socket): Socket {
    const ftp = this.#ftp;
    if (!(ftp.socket instanceof TLSSocket)) return socket;
    const session = ftp.tlsSessionStore ?? ftp.socket.getSession();
    return connectTls({ ...ftp.tlsOptions, socket, session }).on("session", (next) => {
      ftp.tlsSessionStore = next;
    });
  }
}

/** The address in a PASV reply is ignored: behind NAT it is wrong, and otherwise it could send us to a third party. */
export function passivePort(command: PassiveCommand, reply: string): number {
  const [, high, low] = /(?<!\d)(?:\d{1,3}, ?){4}(\d{1,3}), ?(\d{1,3})(?!\d)/.exec(reply) ?? [];
  const port =
    command === "PASV" ? Number(high) * 256 + Number(low) : Number(/([^\d\s])\1\1(\d{1,5})\1/.exec(reply)?.[2]);
  if (port >= 1 && port <= 65_535) return port;
  throw new Error(`no port in the reply "${reply.slice(0, 100)}"`);
}

/** Starts at a random port of the range, since one that was just used may still be closing at the server. */
async function listenOn(host: string, ports: DataSettings["activePorts"]): Promise<[Server, number]> {
  const { first, last } = ports ?? { first: 0, last: 0 };
  const count = last - first + 1;
  const start = Math.floor(Math.random() * count);
  for (let tried = 0; tried < count; tried++) {
    const listener = createServer();
    try {
      await once(listener.listen(first + ((start + tried) % count), host), "listening");
      return [listener, (listener.address() as { port: number }).port];
    } catch (thrown) {
      if (errorCode(thrown) !== "EADDRINUSE") throw new Error(`cannot listen on ${host}: ${explain(thrown)}`);
    }
  }
  throw new Error(`every port of "activePorts" (${first}-${last}) is in use`);
}

/**
 * Stands in for a connection that the server has yet to make. The library knows only passive mode, and so wants its
 * socket before it sends the command that makes the server connect.
 */
class AwaitedSocket extends Duplex {
  onDestroy = (): void => {};
  #socket: Socket | null = null;
  #isReady = false;
  /** The write, or the end, that waits for the connection. A stream has only one under way. */
  #waiting: (() => void) | null = null;

  get bytesRead(): number {
    return this.#socket?.bytesRead ?? 0;
  }

  get bytesWritten(): number {
    return this.#socket?.bytesWritten ?? 0;
  }

  /** The deadlines are those of the steps. */
  setTimeout(): this {
    return this;
  }

  attach(socket: Socket): void {
    this.#socket = socket;
    socket.on("data", (chunk) => this.push(chunk) || socket.pause());
    socket.on("end", () => this.push(null));
    socket.on("error", (thrown) => this.destroy(thrown));
    const ready = (): void => {
      this.#isReady = true;
      this.#waiting?.();
    };
    if (socket instanceof TLSSocket) socket.once("secureConnect", ready);
    else ready();
  }

  override _read(): void {
    this.#socket?.resume();
  }

  override _write(chunk: Buffer, _: BufferEncoding, done: (thrown?: Error | null) => void): void {
    this.#whenReady(() => this.#socket?.write(chunk, done));
  }

  override _final(done: () => void): void {
    this.#whenReady(() => this.#socket?.end(done));
  }

  override _destroy(thrown: Error | null, done: (thrown: Error | null) => void): void {
    this.onDestroy();
    this.#socket?.destroy();
    done(thrown);
  }

  #whenReady(work: () => void): void {
    if (this.#isReady) work();
    else this.#waiting = work;
  }
}
