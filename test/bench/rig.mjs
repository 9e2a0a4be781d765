// What every benchmark is made of: the built switch in a process of its own, and neighbours on loopback.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

/** `GTS_PROGRAM` names another build to compare with. */
const PROGRAM = process.env.GTS_PROGRAM ?? fileURLToPath(new URL("../../dist/cli/bin.cjs", import.meta.url));
const NL = "\r\r\n";
const REPORTS = Array.from(
  { length: 8 },
  (_, n) => `5451${n} 41560 80302 10215 20187 30042 40103 57011 333 10264 20198=`,
);
const DAY_TIME = new Date().toISOString().replace(/\D/g, "").slice(6, 12);

export const PRODUCTS = 30_000;
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const cleanUps = [];
export const afterwards = (step) => cleanUps.push(step);

/** Runs one measurement, and takes down whatever it set up. */
export async function alone(measure) {
  const kept = cleanUps.length;
  try {
    return await measure();
  } finally {
    while (cleanUps.length > kept) await cleanUps.pop()();
  }
}

export async function waitFor(condition, everyMs = 5, limitMs = 300_000) {
  for (const end = performance.now() + limitMs; !(await condition()); await sleep(everyMs)) {
    if (performance.now() > end) throw new Error(`gave up waiting for ${condition}`);
  }
}

let lastPort = 12_000 + (process.pid % 50) * 100;

export async function unusedPort() {
  for (;;) {
    const probe = createServer().listen(++lastPort, "127.0.0.1");
    if (await once(probe, "listening").catch(() => null)) return once(probe.close(), "close").then(() => lastPort);
  }
}

export function productOf(n) {
  const letters = (value, width) =>
    [...value.toString(26).padStart(width, "0")].map((digit) => String.fromCharCode(65 + Number.parseInt(digit, 26)));
  return `SM${letters(n % 676, 2).join("")}01 R${letters(Math.floor(n / 676), 3).join("")}`;
}

/** A frame of about 600 octets. No two values of `n` give the same bulletin. */
export function frameOf(n, product = productOf((n * 4099) % PRODUCTS)) {
  const number = String((n + 1) % 100_000).padStart(5, "0");
  const message = [
    "\x01",
    number,
    `${product} ${DAY_TIME}`,
    `AAXX ${DAY_TIME.slice(0, 4)}1`,
    ...REPORTS,
    `54599 41560 ${n}=`,
    "\x03",
  ].join(NL);
  return `${String(message.length).padStart(8, "0")}AN${message}`;
}

export const framesOf = (from, count) =>
  Buffer.from(Array.from({ length: count }, (_, n) => frameOf(from + n)).join(""), "latin1");

/** A neighbour that only counts the frames that it is sent. */
export class Sink {
  count = 0;
  lastAt = 0;
  onChunk = () => {};

  constructor(port) {
    this.port = port;
    this.link = { sequence: { digits: 5 }, out: { type: "socket", connect: `127.0.0.1:${port}` } };
  }

  async listen() {
    const sockets = [];
    const server = createServer((socket) => {
      sockets.push(socket);
      socket
        .on("error", () => {})
        .on("data", (chunk) => {
          this.lastAt = performance.now();
          for (let at = chunk.indexOf(3); at >= 0; at = chunk.indexOf(3, at + 1)) this.count++;
          this.onChunk(chunk);
        });
    });
    afterwards(() => [server.close(), ...sockets.map((socket) => socket.destroy())]);
    await once(server.listen(this.port, "127.0.0.1"), "listening");
    return this;
  }
}

export const deadSink = async () => new Sink(await unusedPort());
export const liveSink = async () => (await deadSink()).listen();
export const listenerOn = (port) => ({ sequence: { digits: 5 }, in: { type: "socket", listen: `127.0.0.1:${port}` } });

export async function feedTo(port) {
  const socket = connect({ port, host: "127.0.0.1", noDelay: true }).on("error", () => {});
  afterwards(() => socket.destroy());
  await once(socket, "connect");
  return socket;
}

/** Writes the frames at once. Resolves to the bulletins a second, until the last sink has them all. */
export async function burst(feed, sinks, from, count) {
  const frames = framesOf(from, count);
  const goals = sinks.map((sink) => sink.count + count);
  const start = performance.now();
  feed.write(frames);
  await waitFor(() => sinks.every((sink, index) => sink.count >= goals[index]));
  return (count * 1000) / (Math.max(...sinks.map((sink) => sink.lastAt)) - start);
}

export class Program {
  root = mkdtempSync(join(tmpdir(), "gts-bench-"));

  constructor() {
    afterwards(() => this.stop().then(() => rmSync(this.root, { recursive: true })));
  }

  path = (...parts) => join(this.root, ...parts);

  spawn(...args) {
    this.child = spawn(process.execPath, args, { cwd: this.root, stdio: ["ignore", "pipe", "ignore"] });
    this.child.stdout.resume();
  }

  async stop() {
    if (this.child?.exitCode === null && this.child.signalCode === null && this.child.kill())
      await once(this.child, "close");
    this.child = undefined;
  }
}

export class SwitchProcess extends Program {
  static async with(config, routes) {
    const made = new SwitchProcess();
    made.port = await unusedPort();
    const base = { centre: "BABJ", routes: ["main.routes"], console: { listen: `127.0.0.1:${made.port}` } };
    writeFileSync(made.path("switch.yaml"), JSON.stringify({ ...base, ...config }));
    writeFileSync(made.path("main.routes"), routes);
    for (const folder of ["in", "out"]) mkdirSync(made.path(folder));
    return made;
  }

  /** Sets `startMs`, the time until it answers. */
  async start(...nodeOptions) {
    const began = performance.now();
    this.spawn(...nodeOptions, PROGRAM, "run");
    await waitFor(() => {
      if (this.child.exitCode !== null) throw new Error(`the switch in ${this.root} would not start`);
      return fetch(`http://127.0.0.1:${this.port}/healthz`).then(
        ({ ok }) => ok,
        () => false,
      );
    }, 10);
    this.startMs = performance.now() - began;
    return this;
  }

  async api(path, method = "GET") {
    const headers = { authorization: `Bearer ${readFileSync(this.path("data/token"), "utf8").trim()}` };
    const reply = await fetch(`http://127.0.0.1:${this.port}/api/v1/${path}`, { method, headers });
    if (!reply.ok) throw new Error(`${path}: ${await reply.text()}`);
    return reply.json();
  }

  /** Of the decoder processes that are running now. */
  get decoderMegabytes() {
    const { pid } = this.child;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean);
    return children.reduce((sum, child) => sum + this.megabytes("VmHWM", child), 0);
  }

  /** `VmRSS` is the memory in use now, and `VmHWM` the most so far. */
  megabytes(field, pid = this.child.pid) {
    return new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1] * 1.024e-3;
  }

  get processorSeconds() {
    const [user, system] = readFileSync(`/proc/${this.child.pid}/stat`, "utf8").split(") ")[1].split(" ").slice(11, 13);
    return (Number(user) + Number(system)) / 100;
  }

  get diskMegabytes() {
    return readdirSync(this.path("data")).reduce((sum, name) => sum + statSync(this.path("data", name)).size, 0) / 1e6;
  }
}

/** A switch with one socket in, and `width` out that get everything. */
export async function relay({ width = 1, patterns = ["* *"], config = {}, validate = "flag" } = {}) {
  const port = await unusedPort();
  const links = { up: listenerOn(port), ...config.links };
  links.up.in.validate = validate;
  const sinks = [];
  while (sinks.length < width) sinks.push(await liveSink());
  const names = sinks.map((_, index) => `down${index}`);
  for (const [index, name] of names.entries()) links[name] = sinks[index].link;
  const routes = patterns.map((pattern) => `heading ${pattern} -> ${names.join(" ")}\n`).join("");
  const running = await (await SwitchProcess.with({ ...config, links }, routes)).start();
  return { running, sinks, feed: await feedTo(port) };
}

/** The baseline in the place of the switch. */
export async function pipe({ width = 1 } = {}) {
  const [program, port, sinks] = [new Program(), await unusedPort(), []];
  while (sinks.length < width) sinks.push(await liveSink());
  program.spawn(fileURLToPath(new URL("synced-pipe.mjs", import.meta.url)), port, ...sinks.map((sink) => sink.port));
  await once(program.child.stdout, "data");
  return { sinks, feed: await feedTo(port) };
}
