// A whole switch in the test's own process, on a real store, real sockets and real folders.

import { mkdirSync } from "node:fs";
import { onTestFinished } from "vitest";
import { openStore } from "../../src/cli/open-store.js";
import { Switch } from "../../src/cli/switch.js";
import { LINK_KINDS } from "../../src/config/link-schema.js";
import { loadSettings } from "../../src/config/load.js";
import { systemClock } from "../../src/support/clock.js";
import { StoreFaults } from "./faulty-store.js";
import { freePort, Scratch } from "./scratch.js";

export const watched = (path, more) => ({ in: { type: "directory", path, settle: "0s", ...more } });
export const written = (path, more) => ({ out: { type: "directory", path, ...more } });

export class Configured extends Scratch {
  async configure({ routes, ...config }) {
    this.consolePort ??= await freePort();
    const base = { centre: "BABJ", routes: ["main.routes"], console: { listen: `127.0.0.1:${this.consolePort}` } };
    this.put("switch.yaml", Buffer.from(JSON.stringify({ ...base, ...config }, null, 1)));
    this.put("main.routes", Buffer.from(routes));
    for (const side of Object.values(config.links).flatMap((link) => [link.in, link.out])) {
      if (side?.type === "directory") mkdirSync(this.path(side.path), { recursive: true });
    }
    return this;
  }
}

export class Centre extends Configured {
  logged = [];
  clock = systemClock;
  storeFaults = new StoreFaults();
  kinds = LINK_KINDS;
  /** For a reload. The command uses a thread, which takes longer to start than most tests take to run. */
  load = (path) => loadSettings(path, { kinds: this.kinds });

  constructor() {
    super();
    onTestFinished(() => this.stop());
  }

  async start() {
    const load = async (stopping) => this.load(this.path("switch.yaml"), stopping);
    const settings = loadSettings(this.path("switch.yaml"), { kinds: this.kinds });
    const note = (message) => this.logged.push(message);
    const log = { debug: () => {}, info: note, warn: note, error: note, child: () => log };
    const { clock, kinds } = this;
    const options = { now: () => clock.now(), duplicateWindowMs: () => settings.config.retention.duplicates };
    this.store = await openStore(settings.config, settings.config.node ?? null, options);
    const store = this.storeFaults.around(this.store);
    this.switch = new Switch(settings, { store, clock, log, kinds, loadSettings: load });
    this.parts = this.switch.parts;
    await this.switch.start();
    return this;
  }

  async stop() {
    const running = this.switch;
    this.switch = undefined;
    if (!running) return;
    await running.stop();
    await this.store.close();
  }

  restart = () => this.stop().then(() => this.start());
  status = () => this.parts.monitor.status();
  link = async (name) => (await this.status()).links[name];
  alarm = async (kind) => (await this.status()).alarms.find((alarm) => alarm.kind === kind);
  /** Oldest first. */
  items = async () => (await this.store.search({ limit: 10_000 })).reverse();
}

export const startCentre = async (config) => (await new Centre().configure(config)).start();
