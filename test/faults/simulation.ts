// The real intake, store and dispatchers, under a fake clock, with lines, peers, disk and process failing at random,
// while a supervisor holds links and reloads the configuration.

import { setImmediate as nextTurn } from "node:timers/promises";
import { Switch } from "../../src/cli/switch.js";
import { loadSettings } from "../../src/config/load.js";
import { openSqliteStore } from "../../src/store/sqlite/open.js";
import { FileCarrier } from "../../src/transports/files/file-carrier.js";
import { SocketCarrier } from "../../src/transports/socket/socket-carrier.js";
import { Configured, written } from "../support/centre.js";
import { FakeClock } from "../support/fake-clock.js";
import { bytes } from "../support/scratch.js";
import { seeded } from "../support/seeded.js";
import { envelope, lines } from "../support/traffic.js";
import { FakeFolderPeer, FakeSocketPeer } from "./fake-transports.js";

export const PRIORITY_OF = { WTPQ20: 1, SMCI01: 2, FTCI31: 3, CSCI01: 4 };
export const SMALL_LIMIT = 150;
/** 9.6 kbit/s. */
export const SLOW_OCTETS_PER_SECOND = 1200;

const SOCKET_PEERS = ["source", "slow", "plain", "acked"];
const socket = (name, more) => ({ type: "socket", connect: `127.0.0.1:${SOCKET_PEERS.indexOf(name) + 11}`, ...more });
const listener = (name) => ({ type: "socket", listen: `127.0.0.1:${SOCKET_PEERS.indexOf(name) + 1}`, validate: "off" });
const fiveDigits = { digits: 5, wrap: "000" };

/** A reload changes `retry`, which restarts every out. */
const configWith = (retry) => ({
  links: {
    source: { centre: "RJTD", sequence: fiveDigits, in: listener("source"), out: socket("source") },
    slow: { centre: "EDZW", sequence: fiveDigits, in: listener("slow"), out: socket("slow", { retryPrimary: retry }) },
    plain: { out: socket("plain", { retryPrimary: retry }) },
    acked: {
      out: socket("acked", { ack: true, retryPrimary: retry }),
      maxSize: SMALL_LIMIT,
      sequence: { wrap: "001" },
    },
    single: written("single", { timeout: retry }),
    batch: written("batch", { pack: "batch", batch: { messages: 7, wait: "3s" }, timeout: retry }),
  },
  routes: "heading [WSFC]* * -> slow plain acked single batch\n",
});
const WRITES = new Set(["commit", "claim", "settle", "requeue", "update", "append"]);
const QUIET = { debug() {}, info() {}, warn() {}, error() {}, child: () => QUIET };
const numbered = (count) => String(count).padStart(5, "0");
const frameOf = (number, heading, text) => ({ type: "AN", message: bytes(envelope(numbered(number), heading, text)) });
let runs = 0;

export class Simulation {
  clock = new FakeClock();
  /** Texts whose acceptance the sender was told of, in order. */
  accepted = [];
  /** What the sender's line has lost, by number, and the switch has not asked for again. */
  lost = new Map();
  repaired = 0;
  /** Each promise that was seen to be broken on the way. */
  faults = [];
  /** Every entry that the record has ever shown as delivered, of those that were looked at. */
  seenDelivered = new Set();
  #unsent = [];
  #made = 0;
  #asked = 0;
  #diskFailureShare = 0;
  /** For each held link, how much had been written to it once the hold had taken effect. */
  #held = new Map();

  constructor(seed) {
    this.random = seeded(seed);
    const folder = (name) => new FakeFolderPeer(this.random, `${name} ${runs++}`);
    this.source = new FakeSocketPeer();
    this.peers = {
      slow: new FakeSocketPeer({ octetsPerSecond: SLOW_OCTETS_PER_SECOND, bufferOctets: 128 * 1024 }),
      plain: new FakeSocketPeer(),
      acked: new FakeSocketPeer({ acknowledges: true }),
      single: folder("single"),
      batch: folder("batch"),
    };
  }

  async run(steps) {
    const folder = new Configured();
    this.versions = [];
    for (const retry of ["60s", "61s"])
      this.versions.push(await loadSettings((await folder.configure(configWith(retry))).path("switch.yaml")));
    [this.settings] = this.versions;
    await this.#start();
    for (let step = 0; step < steps; step++) {
      await this.#misbehave();
      await this.#supervise();
      await this.#pass(this.random.below(1500));
      if (step % 20 === 0) await this.#checkRecord();
    }
    this.#diskFailureShare = 0;
    for (const peer of Object.values(this.peers)) Object.assign(peer, { isUp: true, isHung: false, failureShare: 0 });
    for (const link of [...this.#held.keys()]) await this.#hold(link, false);
    // A last message shows the switch any gap that is still open.
    this.#unsent.push(this.#make("SMCI01"));
    for (let round = 0; round < 3000 && (round < 10 || !(await this.#isDrained())); round++)
      await this.#pass(1000, Infinity);
    await this.#pass(1000, Infinity);
    return this;
  }

  async #isDrained() {
    const { links } = await this.store.totals();
    return this.#unsent.length === 0 && [...links.values()].every(({ byPriority }) => !byPriority.some(Boolean));
  }

  #make(designator, padding = "") {
    return { number: ++this.#made, text: `${designator} ${this.#made}${padding}=` };
  }

  async #misbehave() {
    const { random } = this;
    const peer = random.pick(Object.values(this.peers));
    for (let count = random.below(random.chance(0.05) ? 200 : 12); count > 0; count--) {
      const made = this.#make(
        random.pick(Object.keys(PRIORITY_OF)),
        random.chance(0.02) ? " ".repeat(SMALL_LIMIT) : "",
      );
      if (made.number > 10 && random.chance(0.01)) this.lost.set(made.number, made);
      else this.#unsent.push(made);
    }
    if (random.chance(0.1)) peer.pass(0, random.below(20), true);
    if (random.chance(0.08)) peer.isUp = !peer.isUp;
    if (random.chance(0.1) || !peer.isUp) {
      peer.cut();
      peer.isHung = false;
    }
    if (random.chance(0.05)) peer.isHung = true;
    if (random.chance(0.1)) peer.failureShare = random.pick([0, 0, 0.02, 0.2]);
    if (random.chance(0.05)) this.#diskFailureShare = random.pick([0, 0, 0.05, 0.5]);
    if (random.chance(0.01)) this.clock.step(random.pick([-3_600_000, 3_600_000]));
    if (random.chance(0.03) && this.peers.slow.got.length > 0) {
      const request = lines("EDZW", `SQN ${random.pick(this.peers.slow.got).number}=`);
      this.life.receivers.slow.frames([frameOf(++this.#asked, "BMRR01 BABJ 210000", request)]);
    }
    if (!random.chance(0.03)) return;
    this.#offer();
    for (let turns = random.below(4); turns > 0; turns--) await nextTurn();
    await this.#crash();
    await this.#start();
  }

  async #supervise() {
    const { random } = this;
    const link = random.pick(Object.keys(this.peers));
    if (random.chance(this.#held.has(link) ? 0.5 : 0.03)) await this.#hold(link, !this.#held.has(link)).catch(() => {});
    if (!random.chance(0.03)) return;
    this.settings = this.versions.find((version) => version !== this.settings);
    this.running.parts.reloader.reload();
  }

  async #hold(link, isHeld) {
    await this.running.parts.holds.set(link, isHeld ? { by: "test", since: this.clock.now() } : null);
    this.running.parts.links.retry(link);
    this.#held.delete(link);
    // What had been claimed by then may still leave.
    for (let turn = 0; turn < 12; turn++) await nextTurn();
    if (isHeld) this.#held.set(link, this.peers[link].written.length);
  }

  async #checkRecord() {
    const items = await this.store.search({ fates: ["routed"], limit: 300 });
    const deliveries = await this.store.deliveries(items.map(({ id }) => id));
    for (const delivery of deliveries.filter(({ state }) => state === "delivered")) {
      this.seenDelivered.add(JSON.stringify(delivery));
      const text = String((await this.store.item(delivery.item)).content);
      if (this.peers[delivery.link]?.arrived?.has(text) === false)
        this.faults.push(`${text} is on record as delivered to ${delivery.link}, and has not arrived`);
    }
  }

  async #pass(ms, readable = this.random.below(120)) {
    this.#offer();
    for (let turn = 0; turn < 6; turn++) await nextTurn();
    for (const peer of Object.values(this.peers)) peer.pass(ms, readable);
    this.#answerRequests(ms);
    this.clock.advance(ms);
    for (let turn = 0; turn < 6; turn++) await nextTurn();
    for (const [link, count] of this.#held)
      if (this.peers[link].written.length > count) this.faults.push(`${link} was sent something while it was held`);
  }

  #answerRequests(ms) {
    this.source.pass(ms, Infinity);
    for (const { text } of this.source.got.splice(0)) {
      for (const [, first, last = first] of text.matchAll(/(\d{5})(?:-(\d{5}))?/g)) {
        for (const [number, made] of this.lost) {
          if (number < Number(first) || number > Number(last)) continue;
          this.lost.delete(number);
          this.#unsent.push(made);
          this.repaired++;
        }
      }
    }
  }

  /** As a sender with acknowledgements does: what was not confirmed is sent again. */
  #offer() {
    const { life } = this;
    const offered = this.#unsent.slice();
    if (life.isOffering || offered.length === 0) return;
    life.isOffering = true;
    const frames = offered.map(({ number, text }) => frameOf(number, `${text.slice(0, 6)} BABJ 210000`, text));
    life.receivers.source.frames(frames).then(() => {
      this.accepted.push(...this.#unsent.splice(0, offered.length).map(({ text }) => text));
      life.isOffering = false;
    });
  }

  async #start() {
    const { clock, peers, settings } = this;
    const life = { isOver: false, isOffering: false, receivers: {} };
    this.life = life;
    const store = await openSqliteStore(settings.config.data, { now: clock.now, duplicateWindowMs: () => 86_400_000 });
    this.store = store;
    // A dead process does nothing more, and hears no answers.
    const mortal =
      (call) =>
      (...args) =>
        life.isOver ? new Promise(() => {}) : call(...args).finally(() => life.isOver && new Promise(() => {}));
    const flaky =
      (name) =>
      (...args) =>
        WRITES.has(name) && this.random.chance(this.#diskFailureShare)
          ? Promise.reject(new Error("I/O error"))
          : store[name](...args);
    // The real carriers send, on fake lines.
    const receive = ({ listen }, { receiver }) => ({
      start: async () => void (life.receivers[SOCKET_PEERS[listen.port - 1]] = receiver),
      stop: async () => {},
    });
    const sendFrames = (out, context) =>
      new SocketCarrier(
        out,
        [mortal((peers[SOCKET_PEERS[out.connect[0].port - 11]] ?? this.source).endpoint)],
        context,
      );
    const sendFiles = (out, context) =>
      new FileCarrier(
        out,
        { endpoints: [mortal(peers[out.pack].endpoint)], maxRetryMs: 2000, retryPrimaryMs: Infinity },
        context,
      );
    const kinds = [
      { types: ["socket"], in: { receive }, out: { send: sendFrames } },
      { types: ["directory"], out: { send: sendFiles } },
    ];
    const faulty = new Proxy(
      {},
      { get: (_, name) => (typeof store[name] === "function" ? mortal(flaky(name)) : store[name]) },
    );
    const ownClock = { ...clock, after: (ms, action) => clock.after(ms, () => life.isOver || action()) };
    const parts = { store: faulty, clock: ownClock, log: QUIET, kinds, loadSettings: () => this.settings };
    this.running = new Switch(settings, parts);
    await this.running.start();
  }

  async #crash() {
    this.life.isOver = true;
    for (const peer of [this.source, ...Object.values(this.peers)]) peer.cut();
    await this.store.close();
  }

  end = () => this.#crash();
}
