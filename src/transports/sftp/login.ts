// Opens an SFTP session, directly or through a jump host, and only with servers that show a pinned host key.

import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { Duplex } from "node:stream";
import type { AnyAuthMethod, ConnectConfig, ParsedKey, SFTPWrapper } from "ssh2";
import { explain } from "../../support/errors.js";
import { type Address, formatAddress } from "../../support/setting-values.js";
import { connectToServer } from "../files/servers.js";
import { Steps } from "../files/steps.js";
import { algorithmsWith, explainMismatch, readOffer } from "./algorithms.js";
import { readPrivateKey } from "./private-key.js";
import type { SftpSettings, SshLogin } from "./settings.js";

export type SftpLogin = SshLogin & Pick<SftpSettings, "timeout" | "jump">;

export interface SftpSession {
  /** The client's own methods rewrite paths and cannot run side by side, so calls go to the channel under it. */
  readonly channel: SFTPWrapper;
  end(): Promise<unknown>;
}

/** A server's greeting and its offer of algorithms fit in this. */
const MAX_OFFER_OCTETS = 64 * 1024;

export async function logIn(address: Address, login: SftpLogin, steps: Steps): Promise<SftpSession> {
  const key = await keyOf(login, steps);
  // Loaded on first use: it is slow to load, and many switches never need it.
  const { default: SftpClient } = await import("ssh2-sftp-client");
  const sock = login.jump
    ? await connectThrough(login.jump, address, login.jump.timeout ?? login.timeout, steps)
    : await connectToServer(address, steps);
  const client = new SftpClient("sftp", {
    error: (thrown) => steps.break(explain(thrown)),
    end: () => {},
    close: () => {},
  });
  const hop = { login, key, sock, steps, timeoutMs: login.timeout, prefix: "" };
  const channel = await authenticate(hop, (options) => client.connect(options));
  channel.on("error", (thrown: Error) => steps.break(explain(thrown)));
  channel.on("close", () => steps.break("the server ended the SFTP session"));
  return { channel, end: () => client.end() };
}

/** The jump host has steps of its own, so that its deadlines hold and its errors name it. Either breaks the other. */
async function connectThrough(
  jump: NonNullable<SftpLogin["jump"]>,
  target: Address,
  timeoutMs: number,
  targetSteps: Steps,
): Promise<Duplex> {
  const { default: ssh2 } = await import("ssh2");
  const address = { host: jump.host.host, port: jump.host.port || jump.port };
  const steps = new Steps(`jump host ${formatAddress(address)}`, timeoutMs, targetSteps.clock);
  targetSteps.broken.throwIfAborted();
  targetSteps.broken.addEventListener("abort", () => steps.break("we closed the connection"));
  steps.broken.addEventListener("abort", () => targetSteps.break(steps.broken.reason));
  const key = await keyOf(jump, steps);
  const sock = await connectToServer(address, steps);
  const client = new ssh2.Client();
  await authenticate(
    { login: jump, key, sock, steps, timeoutMs, prefix: "jump." },
    (options) =>
      new Promise<void>((resolve, reject) => client.on("ready", resolve).on("error", reject).connect(options)),
  );
  client.on("error", (thrown) => steps.break(explain(thrown)));
  const opened = new Promise<Duplex>((resolve, reject) =>
    client.forwardOut("127.0.0.1", 0, target.host, target.port, (thrown, stream) =>
      thrown ? reject(new Error(whyNoTunnel(thrown))) : resolve(stream),
    ),
  );
  const tunnel = await steps.run(`reach ${formatAddress(target)}`, null, opened);
  tunnel.on("error", (thrown) => targetSteps.break(explain(thrown)));
  return tunnel.on("close", () => targetSteps.break("the server closed the connection"));
}

function whyNoTunnel(thrown: Error & { reason?: unknown }): string {
  // RFC 4254, 5.1: reason 1 is "administratively prohibited".
  if (thrown.reason === 1) return "it does not allow this account to forward a connection there";
  return thrown.message.replace(/^\(SSH\) Channel open failure: (?=.)/, "");
}

async function keyOf({ privateKey: path, passphrase }: SshLogin, steps: Steps): Promise<ParsedKey | null> {
  if (!path) return null;
  const key = readFile(path).then((content) => readPrivateKey(path, content, passphrase));
  return steps.run("read the key", path, key);
}

/** One SSH server on the way. `prefix` comes before the names of its settings. */
interface Hop {
  readonly login: SshLogin;
  readonly key: ParsedKey | null;
  readonly sock: Duplex;
  readonly steps: Steps;
  readonly timeoutMs: number;
  readonly prefix: string;
}

async function authenticate<T>(hop: Hop, connect: (options: ConnectConfig) => Promise<T>): Promise<T> {
  const { login, sock, steps, prefix } = hop;
  const { oldAlgorithms = [] } = login;
  const hostVerifier = (key: Buffer): boolean => {
    const seen = `SHA256:${createHash("sha256").update(key).digest("base64").replace(/=+$/, "")}`;
    if (login.hostKey.includes(seen)) return true;
    const advice = `If the server's administrator confirms that key, put it in ${prefix}hostKey`;
    steps.break(`its host key is ${seen}, not the pinned ${login.hostKey.join(" or ")}. ${advice}`);
    return false;
  };
  const methods = new LoginMethods(hop);
  const connected = connect({
    sock,
    username: login.user,
    authHandler: (wanted, _, next) => next(methods.next(wanted) as AnyAuthMethod),
    algorithms: algorithmsWith(oldAlgorithms),
    hostVerifier,
    readyTimeout: 0,
    keepaliveInterval: hop.timeoutMs,
  }).catch((thrown: Error) => {
    const reason = thrown.message.replace(/^\w+: /, "");
    throw new Error(/authentication methods failed/.test(reason) ? methods.whyRefused() : reason);
  });
  // ssh2 tells only which kind of algorithm had no match, and only the first such kind, so we read the offer too.
  let start = Buffer.alloc(0);
  const overhear = (chunk: Buffer): void => {
    start = Buffer.concat([start, chunk]);
    const offer = readOffer(start);
    if (offer || start.length > MAX_OFFER_OCTETS) sock.off("data", overhear);
    const mismatch = offer && explainMismatch(offer, oldAlgorithms, `${prefix}oldAlgorithms`);
    if (mismatch) steps.break(mismatch);
  };
  sock.prependListener("data", overhear);
  return steps.run(`log in as ${login.user}`, null, connected);
}

/** Offers the key, then the password, each once and only when the server asks for it. A server may want both, in either order. */
class LoginMethods {
  readonly #hop: Hop;
  readonly #untried: AnyAuthMethod[] = [];
  #wanted: readonly string[] = [];
  #hasOfferedKey = false;

  constructor(hop: Hop) {
    this.#hop = hop;
    const { user: username, password } = hop.login;
    if (hop.key) this.#untried.push({ type: "publickey", username, key: hop.key });
    if (password === undefined) return;
    this.#untried.push(
      { type: "password", username, password },
      // Some servers ask for the password as a prompt.
      {
        type: "keyboard-interactive",
        username,
        prompt: (...[, , , prompts, answer]) => answer(prompts.map(() => password)),
      },
    );
  }

  /** `wanted` is null at first. Trying no method at all makes the server name its own. */
  next(wanted: readonly string[] | null): AnyAuthMethod | false {
    if (!wanted) return { type: "none", username: this.#hop.login.user };
    this.#wanted = wanted;
    // Some servers name no method, though they take one.
    const index = this.#untried.findIndex(({ type }) => wanted.includes(type) || !wanted.some(Boolean));
    const [method] = index < 0 ? [] : this.#untried.splice(index, 1);
    this.#hasOfferedKey ||= method?.type === "publickey";
    return method ?? false;
  }

  whyRefused(): string {
    const { login, key, prefix } = this.#hop;
    const wantsKey = this.#wanted.includes("publickey");
    const wantsPassword = this.#wanted.some((type) => type === "password" || type === "keyboard-interactive");
    if (wantsKey && !wantsPassword && !key) return `the server wants a key; set "${prefix}privateKey"`;
    if (wantsKey || !wantsPassword) return "the key or password was refused";
    const start = this.#hasOfferedKey ? "the key was accepted, but " : "";
    if (login.password !== undefined) return `${start}the password was refused`;
    return `${start}the server wants a password; set "${prefix}password"`;
  }
}
