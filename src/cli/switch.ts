// A running switch: how its parts are started, follow the cluster's jobs, and are stopped.

import { setMaxListeners } from "node:events";
import { hostname } from "node:os";
import { isDeepStrictEqual } from "node:util";
import type { ClusterNode } from "../cluster/cluster.js";
import { jobsOffered } from "../cluster/jobs.js";
import type { NodeReport } from "../cluster/nodes.js";
import type { Settings } from "../config/load.js";
import { VERSION } from "../support/version.js";
import { type Parts, type Surroundings, wireParts } from "./wiring.js";

export class Switch implements ClusterNode {
  readonly parts: Parts;
  readonly #stopping = new AbortController();
  /** The jobs that the running work matches; null while it is being changed. */
  #followed: readonly string[] | null = [];

  constructor(settings: Settings, surroundings: Surroundings) {
    // Every task and every link that waits listens for the stop, so many listeners are no sign of a leak.
    setMaxListeners(0, this.#stopping.signal);
    this.parts = wireParts(settings, surroundings, this.#stopping.signal);
    surroundings.store.membership?.listen((signal) => this.#onSignal(signal));
  }

  get isStopping(): boolean {
    return this.#stopping.signal.aborted;
  }

  start(): Promise<void> {
    const { inTurn, cluster, monitor, alarms, holds, fallbacks, disk, links, jobs, settings, tasks } = this.parts;
    return inTurn(async () => {
      await cluster?.start(this);
      if (!monitor.outage) {
        await Promise.all([alarms.load(), holds.load(), fallbacks.load()]);
        // Input that had stopped resumes only with room to spare, as it would have without the restart.
        disk.isFull = alarms.standing({ kind: "disk-full", link: null }) !== undefined;
        await disk.look();
      }
      await links.startMissing(jobs.linksToRun(settings.config));
      tasks.start();
    });
  }

  /** Leaves the store open. */
  async stop(): Promise<void> {
    const { inTurn, addressed, history, cluster } = this.parts;
    this.#stopping.abort();
    await inTurn(async () => {
      await this.#stopWork();
      await Promise.allSettled([addressed.idle(), history.close()]);
    });
    await cluster?.leave();
  }

  report(): NodeReport {
    const { settings, startedAt, jobs, linkStates } = this.parts;
    const offered = jobsOffered(settings.config);
    return {
      host: hostname(),
      version: VERSION,
      startedAt,
      loadedAt: settings.loadedAt,
      tables: settings.current.tablesDigest,
      jobs: offered,
      held: offered.filter((job) => jobs.holds(job)),
      links: Object.fromEntries(linkStates.ownLinks()),
    };
  }

  follow(): Promise<void> {
    const { inTurn, jobs, links, settings, tasks, responder, holds } = this.parts;
    return inTurn(async () => {
      const held = [...jobs.held];
      if (this.isStopping) return this.#stopWork();
      if (isDeepStrictEqual(held, this.#followed)) return;
      const hasGained = held.some((job) => !this.#followed?.includes(job));
      this.#followed = null;
      const leaderWorkEnded = jobs.isLeader || tasks.leaderTasksIdle().then(() => responder.idle());
      await Promise.all([links.stopUnsuited(jobs.linksToRun(settings.config)), leaderWorkEnded]);
      // Another node may have held a link a moment ago.
      if (hasGained) await holds.load();
      await links.startMissing(jobs.linksToRun(settings.config));
      tasks.wakeLeaderTasks();
      this.#followed = held;
    });
  }

  resume(): void {
    const { settings, links, tasks, monitor } = this.parts;
    for (const { name } of settings.config.links) links.retryHere(name);
    tasks.wakeLeaderTasks();
    monitor.wakeup.notify();
  }

  async #stopWork(): Promise<void> {
    const { links, decoders, tasks } = this.parts;
    // The links stop first, as what they have taken may still need the decoders. The tasks must not wait for those.
    await links.stopUnsuited([]);
    decoders.close();
    await tasks.ended();
  }

  #onSignal(signal: string): void {
    const { links, tasks, monitor } = this.parts;
    const [, verb, subject = ""] = /^(\S*) ?(.*)$/.exec(signal) ?? [];
    if (verb === "wake") links.outs.get(subject)?.wake(true);
    else if (verb === "retry") links.retryHere(subject);
    else if (verb === "chore") tasks.wakeLeaderTasks(subject);
    else if (verb === "look") monitor.wakeup.notify();
  }
}
