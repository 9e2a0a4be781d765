// SQLite commits on the main thread, so a frozen disk stops the alarms together with everything else. This keeps a
// thread at hand that tells the webhook meanwhile. Once the disk answers, the alarm is raised and cleared as usual.

import type { Worker } from "node:worker_threads";
import type { StoreHealth } from "../../store/store.js";
import { SECOND_MS } from "../../support/clock.js";
import { explain } from "../../support/errors.js";
import type { Log } from "../../support/log.js";
import { startWorker } from "../../support/workers.js";
import type { LiveSettings } from "../../switch/live-settings.js";
import type { AlarmStatus } from "../status.js";

export interface FreezeWatchParts {
  readonly store: StoreHealth;
  readonly log: Log;
  readonly stopping: AbortSignal;
  readonly settings: LiveSettings;
}

/** What the thread is to post, and where. It fills in the times. */
export interface FreezeNotice {
  readonly url: string;
  readonly centre: string;
  readonly alarm: Omit<AlarmStatus, "raisedAt">;
}

export class FreezeWatch {
  readonly #parts: FreezeWatchParts;
  #thread: Worker | null = null;
  #url: string | undefined;

  constructor(parts: FreezeWatchParts) {
    this.#parts = parts;
    parts.stopping.addEventListener("abort", () => void this.#thread?.terminate());
  }

  /** A thread costs memory, so there is one only while a webhook is configured. */
  async work(): Promise<number> {
    const { store, settings, log } = this.#parts;
    const { centre, data, alarms } = settings.config;
    const url = alarms.webhook;
    if (!store.commitTurns) return Infinity;
    if (url === this.#url) return SECOND_MS;
    this.#url = url;
    void this.#thread?.terminate();
    if (url === undefined) return SECOND_MS;

    const message = `the switch stands still, as a write to ${data} hangs: its disk is frozen or very slow`;
    const unacknowledged = { acknowledgedBy: null, acknowledgedAt: null };
    const notice: FreezeNotice = {
      url,
      centre,
      alarm: { id: "store", kind: "store", link: null, message, count: 1, ...unacknowledged },
    };
    const workerData = { notice, turns: store.commitTurns };
    this.#thread = startWorker(new URL("./freeze-thread.js", import.meta.url), { workerData });
    this.#thread.on("error", (thrown) => log.error(`a frozen disk can no longer be reported: ${explain(thrown)}`));
    return SECOND_MS;
  }
}
