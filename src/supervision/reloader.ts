// Reads the configuration again, and changes the running switch over to it: wholly, or not at all.

import { setImmediate as nextTurn } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import pLimit, { type LimitFunction } from "p-limit";
import { type Jobs, linksHere } from "../cluster/jobs.js";
import { ConfigError, formatDiagnostic, type Settings } from "../config/load.js";
import type { SearchStore } from "../store/store.js";
import type { Clock } from "../support/clock.js";
import { explain } from "../support/errors.js";
import type { Log } from "../support/log.js";
import type { Links } from "../switch/links.js";
import type { LiveSettings } from "../switch/live-settings.js";
import type { ExpectedTraffic } from "./expected/expected-traffic.js";
import { type Impact, impactOf } from "./impact.js";

export interface ReloaderParts {
  readonly store: SearchStore;
  readonly clock: Clock;
  readonly log: Log;
  readonly stopping: AbortSignal;
  readonly settings: LiveSettings;
  readonly jobs: Jobs;
  readonly links: Links;
  readonly expected: ExpectedTraffic;
  /** Runs starts, reloads, changes of jobs and the stop one at a time. */
  readonly inTurn: LimitFunction;
  /** Reads the configuration again. Rejects with a ConfigError if it is wrong. */
  readonly loadSettings: (stopping: AbortSignal) => Promise<Settings>;
}

export interface Reloaded {
  readonly rules: number;
  /** The links that were started, stopped or restarted. The others were not touched. */
  readonly changedLinks: readonly string[];
  readonly warnings: readonly string[];
}

const FIXED_KEYS = ["data", "store", "node", "console", "log"] as const;

export class Reloader {
  readonly #parts: ReloaderParts;
  /** One load at a time, as each takes a thread and the memory of a whole set of tables. */
  readonly #loading = pLimit(1);

  constructor(parts: ReloaderParts) {
    this.#parts = parts;
  }

  /** Applies the files as they are now. If anything is wrong it rejects, and nothing has changed. */
  async reload(): Promise<Reloaded> {
    const { log, links, jobs, settings, clock, expected, inTurn } = this.#parts;
    const refuse = (thrown: unknown): never => {
      log.error(`reload refused, nothing has changed: ${explain(thrown)}`);
      throw thrown;
    };
    // Outside the turn, so that a node can take over or give up a job while the files are being read.
    const next = await this.#load().catch(refuse);
    return inTurn(async () => {
      await this.#checkChange(next).catch(refuse);
      const stopped = await links.stopUnsuited(jobs.linksToRun(next.config));
      settings.replace(next, clock.now());
      expected.wakeup.notify();
      const changedLinks = [...new Set([...stopped, ...(await links.startMissing(jobs.linksToRun(next.config)))])];
      const warnings = next.warnings.map(formatDiagnostic);
      for (const warning of warnings) {
        log.warn(warning);
        await nextTurn();
      }
      log.info(`reloaded: ${next.table.rules.length} rules; links changed: ${changedLinks.join(", ") || "none"}`);
      return { rules: next.table.rules.length, changedLinks, warnings };
    });
  }

  /** What the files, as they are now, would change. */
  async impact(): Promise<Impact> {
    const edited = await this.#load();
    return impactOf(this.#parts.store, this.#parts.settings.current, edited);
  }

  #load(): Promise<Settings> {
    const { stopping, loadSettings } = this.#parts;
    return this.#loading(() => {
      if (stopping.aborted) throw new Error("the switch is stopping");
      return loadSettings(stopping);
    });
  }

  /** Throws if the running switch cannot change to these settings. */
  async #checkChange(next: Settings): Promise<void> {
    const { stopping, settings, links } = this.#parts;
    if (stopping.aborted) throw new Error("the switch is stopping");
    const refusal = (message: string) => new ConfigError([{ severity: "error", file: next.file, line: 0, message }]);
    const fixed = FIXED_KEYS.find((key) => !isDeepStrictEqual(next.config[key], settings.config[key]));
    if (fixed) throw refusal(`"${fixed}" cannot change while the switch runs; put it back, or restart`);
    // A job may come to this node at any time, so the ports of those that it does not hold are tried too.
    await links.checkListeners(linksHere(settings.config), linksHere(next.config)).catch((thrown: unknown) => {
      throw refusal(explain(thrown));
    });
  }
}
