// A running switch: its links, its chores, and the few things that can be asked of it as a whole.

import { setMaxListeners } from "node:events";
import { hostname } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { LinkConfig } from "../config/link-schema.js";
import { ConfigError, formatDiagnostic, type Settings } from "../config/load.js";
import type { Store } from "../store/store.js";
import { Bell } from "../support/bell.js";
import { type Clock, MINUTE_MS } from "../support/clock.js";
import { ClockSteps } from "../support/clock-steps.js";
import { explain } from "../support/errors.js";
import type { Log } from "../support/log.js";
import { VERSION } from "../support/version.js";
import type { Command } from "../transports/instrument/commands.js";
import type { Answer } from "../transports/instrument/replies.js";
import type { Transports } from "../transports/transports.js";
import { PostOffice } from "./addressed/post-office.js";
import { Alarms } from "./alarms/alarms.js";
import { Webhook } from "./alarms/webhook.js";
import { type Chore, runChore } from "./chores.js";
import { Cluster } from "./cluster/cluster.js";
import { CHORES, jobsOffered, linksToRun } from "./cluster/jobs.js";
import { type NodeReport, runningReports } from "./cluster/nodes.js";
import { SharedChores } from "./cluster/shared-chores.js";
import { Decoders } from "./content/decoders.js";
import { Examiner } from "./content/examiner.js";
import type { SwitchContext } from "./context.js";
import { DiskWatch } from "./disk-watch.js";
import { ExpectedTraffic } from "./expected/expected-traffic.js";
import { FreezeWatch } from "./freeze-watch.js";
import { Gate } from "./gate.js";
import { Housekeeping } from "./housekeeping.js";
import { Intake } from "./intake/intake.js";
import { Links } from "./links.js";
import { History } from "./measures/history.js";
import { Meter } from "./measures/meter.js";
import { Repairer } from "./repair/repairer.js";
import type { Status } from "./status.js";
import { Holds } from "./supervision/holds.js";
import { type Impact, impactOf } from "./supervision/impact.js";
import { Watch } from "./watch.js";

export interface SwitchParts {
  readonly store: Store;
  readonly clock: Clock;
  readonly log: Log;
  readonly transports: Transports;
  /** Reads the configuration again. Rejects with a ConfigError if it is wrong. */
  loadSettings(stopping: AbortSignal): Promise<Settings>;
}

export interface Reloaded {
  readonly rules: number;
  /** The links that were started, stopped or restarted. The others were not touched. */
  readonly changedLinks: readonly string[];
  readonly warnings: readonly string[];
}

/** What one node asks of the others. Nodes of different releases hear each other's, and ignore what they do not know. */
type Signal = "look" | `${"wake" | "retry" | "chore"} ${string}`;

const FIXED_KEYS = ["data", "store", "node", "console", "log"] as const;

export class Switch {
  readonly context: SwitchContext;
  readonly gate: Gate;
  readonly intake: Intake;
  readonly post: PostOffice;
  readonly history: History;
  readonly expected: ExpectedTraffic;
  /** When the tables in use were loaded. */
  loadedAt: number;
  readonly #cluster: Cluster | null;
  readonly #shared: SharedChores;
  readonly #repairer: Repairer;
  readonly #examiner: Examiner;
  readonly #disk: DiskWatch;
  readonly #housekeeping: Housekeeping;
  readonly #links: Links;
  readonly #watch: Watch;
  readonly #loadSettings: SwitchParts["loadSettings"];
  readonly #stopping = new AbortController();
  readonly #startedAt: number;
  readonly #chores: Promise<void>[] = [];
  #settings: Settings;
  /** The jobs that the running work matches; null while it is being changed. */
  #followed: readonly string[] | null = [];
  /** Starts, reloads, changes of jobs and the stop happen one at a time. */
  #lastChange: Promise<unknown> = Promise.resolve();
  #lastLoad: Promise<void> = Promise.resolve();

  constructor(settings: Settings, { store, clock, log, transports, loadSettings }: SwitchParts) {
    // Every chore and every link that waits listens for the stop, so many listeners are no sign of a leak.
    setMaxListeners(0, this.#stopping.signal);
    this.#settings = settings;
    this.#loadSettings = loadSettings;
    this.#startedAt = clock.now();
    this.loadedAt = clock.now();
    const context: SwitchContext = {
      store,
      clock,
      log,
      transports,
      decoders: new Decoders(),
      alarms: new Alarms(store, clock, log),
      steps: new ClockSteps(clock),
      meter: new Meter(clock),
      holds: new Holds(store, (link) => {
        this.#signal("look");
        // A link that is held puts its half-built batches back in the queue.
        this.#wake(link, false);
      }),
      stopping: this.#stopping.signal,
      settings: () => this.#settings,
      link: (name) => this.#settings.config.links.find((link) => link.name === name),
      runsChores: () => this.#holds(CHORES),
      canSend: (link) => this.#isUp(link) && !context.holds.of(link),
      examineArrivals: () => this.#examiner.catchUp(),
      wake: (link) => this.#wake(link, true),
      accept: (items, also) => this.gate.accept(items, also),
    };
    this.context = context;
    this.gate = new Gate(store, (link, hasLarge) => this.#wake(link, hasLarge));
    this.#repairer = new Repairer(context);
    this.post = new PostOffice(context, this.#repairer);
    this.gate.followers.add((items, accepted) => this.post.stored(items, accepted));
    this.gate.followers.add((items, accepted) => context.meter.stored(items, accepted));
    this.#examiner = new Examiner(context);
    this.gate.followers.add((items) => this.#examiner.noteArrivals(items.length));
    this.history = new History(context);
    this.expected = new ExpectedTraffic(context);
    this.#disk = new DiskWatch(context);
    this.#housekeeping = new Housekeeping(context, this.#disk);
    this.intake = new Intake(context, this.#repairer, this.#disk);
    this.#links = new Links(this.intake, context);
    this.#shared = new SharedChores(context.runsChores, (name) => this.#signal(`chore ${name}`));

    const worker = {
      report: () => this.#report(),
      follow: () => this.#follow(),
      resume: () => this.#resume(),
      isStopping: () => this.#stopping.signal.aborted,
    };
    this.#cluster = store.membership && new Cluster(store.membership, worker, clock, log);
    store.membership?.listen((signal) => this.#hear(signal));
    context.alarms.listeners.add(() => this.#signal("look"));
    this.#watch = new Watch(context, {
      startedAt: this.#startedAt,
      links: this.#links,
      gate: this.gate,
      disk: this.#disk,
      cluster: this.#cluster,
      expected: this.expected,
      channels: () => this.#repairer.status(),
      requests: () => this.post.requests.list(),
      makeRoom: this.#housekeeping.bell.ring,
    });
  }

  /** Why the store is out of reach, or its writes hang; null if neither is so. */
  get outage(): string | null {
    return this.#cluster ? this.#cluster.problem : this.context.store.stall;
  }

  start(): Promise<void> {
    return this.#inTurn(async () => {
      const { context } = this;
      await this.#cluster?.start();
      if (!this.outage) {
        await Promise.all([context.alarms.load(), context.holds.load()]);
        // Input that had stopped resumes only with room to spare, as it would have without the restart.
        this.#disk.isFull = context.alarms.standing({ kind: "disk-full", link: null }) !== undefined;
        await this.#disk.look();
      }
      await this.#links.startMissing(this.#toRun());
      const own: Record<string, Chore> = {
        "watching for alarms": this.#watch,
        "calling the webhook": new Webhook(context),
        "watching for a frozen disk": new FreezeWatch(context),
        "watching for expected traffic": this.expected,
        "sampling for the charts": this.history,
      };
      const shared: Record<string, Required<Chore>> = {
        housekeeping: this.#housekeeping,
        "examining content": this.#examiner,
        "repairing gaps": this.#repairer,
        "answering requests": this.post.responder,
        "ageing our requests": {
          bell: new Bell(context.clock),
          work: () => this.post.requests.age().then(() => MINUTE_MS),
        },
      };
      for (const [name, chore] of Object.entries(shared)) own[name] = this.#shared.share(name, chore);
      for (const [name, chore] of Object.entries(own)) this.#chores.push(runChore(name, chore, context));
    });
  }

  /** Applies the files as they are now. If anything is wrong it rejects, and nothing has changed. */
  async reload(): Promise<Reloaded> {
    const { log } = this.context;
    const refuse = (thrown: unknown): never => {
      log.error(`reload refused, nothing has changed: ${explain(thrown)}`);
      throw thrown;
    };
    // Outside the turn, so that a node can take over or give up a job while the files are being read.
    const next = await this.#load().catch(refuse);
    return this.#inTurn(async () => {
      await this.#checkChange(next).catch(refuse);
      const stopped = await this.#links.stopUnsuited(this.#toRun(next));
      this.#settings = next;
      this.loadedAt = this.context.clock.now();
      this.expected.bell.ring();
      const changedLinks = [...new Set([...stopped, ...(await this.#links.startMissing(this.#toRun()))])];
      const warnings = next.warnings.map(formatDiagnostic);
      for (const warning of warnings) {
        log.warn(warning);
        await nextTurn();
      }
      log.info(`reloaded: ${next.table.rules.length} rules; links changed: ${changedLinks.join(", ") || "none"}`);
      return { rules: next.table.rules.length, changedLinks, warnings };
    });
  }

  status(): Promise<Status> {
    return this.#watch.status();
  }

  retry(link: string): void {
    this.#links.retry(link);
    this.#signal(`retry ${link}`);
  }

  /** Null unless the link's instrument is connected to this node. */
  askInstrument(link: string, command: Command): Promise<Answer> | null {
    return this.#links.ins.get(link)?.ask?.(command) ?? null;
  }

  /** What the files, as they are now, would change. */
  async impact(): Promise<Impact> {
    const edited = await this.#load();
    return impactOf(this.context.store, this.#settings, edited);
  }

  /** Leaves the store open. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#inTurn(async () => {
      await this.#stopWork();
      await Promise.allSettled([this.post.idle(), this.history.close()]);
    });
    await this.#cluster?.leave();
  }

  async #stopWork(): Promise<void> {
    // What the links have taken may still need the decoders; the chores must not wait for them.
    await this.#links.stopUnsuited([]);
    this.context.decoders.close();
    await Promise.all(this.#chores);
  }

  /** One at a time, as each takes a thread and the memory of a whole set of tables. */
  #load(): Promise<Settings> {
    const { signal } = this.#stopping;
    const loaded = this.#lastLoad.then(() => {
      if (signal.aborted) throw new Error("the switch is stopping");
      return this.#loadSettings(signal);
    });
    this.#lastLoad = loaded.then(
      () => {},
      () => {},
    );
    return loaded;
  }

  /** Throws if the running switch cannot change to these settings. */
  async #checkChange(next: Settings): Promise<void> {
    if (this.#stopping.signal.aborted) throw new Error("the switch is stopping");
    const refusal = (message: string) => new ConfigError([{ severity: "error", file: next.file, line: 0, message }]);
    const fixed = FIXED_KEYS.find((key) => !isDeepStrictEqual(next.config[key], this.#settings.config[key]));
    if (fixed) throw refusal(`"${fixed}" cannot change while the switch runs; put it back, or restart`);
    await this.#links.checkListeners(this.#toRun(), this.#toRun(next)).catch((thrown: unknown) => {
      throw refusal(explain(thrown));
    });
  }

  #holds(job: string): boolean {
    return this.#cluster?.holds(job) ?? true;
  }

  #toRun({ config }: Settings = this.#settings): LinkConfig[] {
    return linksToRun(config, (job) => this.#holds(job));
  }

  #isUp(link: string): boolean {
    const here = this.#links.outs.get(link);
    if (here) return here.healths[0].state === "up";
    return runningReports(this.#cluster?.members ?? []).some(({ links }) => links[link]?.out?.state === "up");
  }

  #wake(link: string, hasLarge: boolean): void {
    const here = this.#links.outs.get(link);
    if (here) here.wake(hasLarge);
    else this.#signal(`wake ${link}`);
  }

  #signal(signal: Signal): void {
    this.context.store.membership?.signal(signal);
  }

  #hear(signal: string): void {
    const [, verb, subject = ""] = /^(\S*) ?(.*)$/.exec(signal) ?? [];
    if (verb === "wake") this.#links.outs.get(subject)?.wake(true);
    else if (verb === "retry") this.#links.retry(subject);
    else if (verb === "chore") this.#shared.ring(subject);
    else if (verb === "look") this.#watch.bell.ring();
  }

  #report(): NodeReport {
    const { config, tablesDigest: tables } = this.#settings;
    const jobs = jobsOffered(config);
    const times = { startedAt: this.#startedAt, loadedAt: this.loadedAt };
    const links = Object.fromEntries(this.#watch.ownLinks());
    return {
      host: hostname(),
      version: VERSION,
      ...times,
      tables,
      jobs,
      held: jobs.filter((job) => this.#holds(job)),
      links,
    };
  }

  #follow(): Promise<void> {
    return this.#inTurn(async () => {
      const held = this.#cluster?.held ?? [];
      if (this.#stopping.signal.aborted) return this.#stopWork();
      if (isDeepStrictEqual(held, this.#followed)) return;
      const hasGained = held.some((job) => !this.#followed?.includes(job));
      this.#followed = null;
      const choresEnded = this.#holds(CHORES) || this.#shared.idle().then(() => this.post.responder.idle());
      await Promise.all([this.#links.stopUnsuited(this.#toRun()), choresEnded]);
      // Another node may have held a link a moment ago.
      if (hasGained) await this.context.holds.load();
      await this.#links.startMissing(this.#toRun());
      this.#shared.ring();
      this.#followed = held;
    });
  }

  #resume(): void {
    for (const { name } of this.#settings.config.links) this.#links.retry(name);
    this.#shared.ring();
    this.#watch.bell.ring();
  }

  #inTurn<T>(change: () => Promise<T>): Promise<T> {
    const done = this.#lastChange.then(change);
    this.#lastChange = done.catch(() => {});
    return done;
  }
}
