// Posts alarm events to the configured address, in order. It never holds up the switch, and gives up on none in silence.
// Events wait in the store as well as in memory, because a restart does not raise standing alarms again.

import { CachedRecords } from "../../store/cached-records.js";
import type { RecordStore } from "../../store/store.js";
import type { Clock } from "../../support/clock.js";
import { isoTime, SECOND_MS, withDeadline } from "../../support/clock.js";
import { explain } from "../../support/errors.js";
import type { Log } from "../../support/log.js";
import { Wakeup } from "../../support/wakeup.js";
import type { LiveSettings } from "../../switch/live-settings.js";
import { alarmStatus } from "../status.js";
import type { Alarms } from "./alarms.js";

export interface WebhookParts {
  readonly store: RecordStore;
  readonly clock: Clock;
  readonly log: Log;
  readonly stopping: AbortSignal;
  readonly settings: LiveSettings;
  readonly alarms: Alarms;
}

const MAX_WAITING = 1000;
const DEADLINE_MS = 10 * SECOND_MS;
const MAX_RETRY_MS = 60 * SECOND_MS;
const LOAD_MS = SECOND_MS;
const STORE_RETRY_MS = 5 * SECOND_MS;
const KEYS_A_MILLISECOND = 1000;

export class Webhook {
  readonly wakeup: Wakeup;
  readonly #parts: WebhookParts;
  /** The bodies to post, under keys that sort in the order of the events. */
  readonly #waiting: CachedRecords<string>;
  #isLoaded = false;
  #lastKey = 0;
  #failures = 0;

  constructor(parts: WebhookParts) {
    this.#parts = parts;
    this.wakeup = new Wakeup(parts.clock);
    this.#waiting = new CachedRecords(parts.store, { name: `webhook ${parts.settings.config.node ?? ""}`.trim() });
    parts.alarms.listeners.add(({ event, alarm }) => {
      const { centre, alarms } = parts.settings.config;
      if (alarms.webhook === undefined) return;
      // Chat services show `text`.
      const text = `${centre} alarm ${event}: ${alarm.message}`;
      const body = JSON.stringify({ event, centre, at: isoTime(parts.clock.now()), text, alarm: alarmStatus(alarm) });
      const { size } = this.#waiting.values;
      if (size >= MAX_WAITING) return parts.log.warn(`the webhook is too far behind to be told: ${text}`);
      this.#lastKey = Math.max(this.#lastKey + 1, Math.floor(parts.clock.now()) * KEYS_A_MILLISECOND);
      this.#waiting.note(String(this.#lastKey), body);
      if (size === 0) this.wakeup.notify();
    });
  }

  async work(): Promise<number> {
    const { settings, log, stopping } = this.#parts;
    // That the store is away is among the things to tell, so posting goes on without it.
    if (!this.#isLoaded) await withDeadline(this.#parts.clock, LOAD_MS, "read the store", this.#load()).catch(() => {});
    for (let key = this.#firstKey(); key !== null; key = this.#firstKey()) {
      const url = settings.config.alarms.webhook;
      try {
        if (url !== undefined) await this.#post(url, this.#waiting.values.get(key) ?? "");
        this.#waiting.note(key, null);
        this.#failures = 0;
      } catch (thrown) {
        // The address is left out, as it is often a secret.
        const why = explain(thrown instanceof Error && thrown.cause ? thrown.cause : thrown);
        if (this.#failures === 0 && !stopping.aborted)
          log.warn(`the alarm webhook failed, and will be tried again: ${why}`);
        return Math.min(MAX_RETRY_MS, SECOND_MS * 2 ** this.#failures++);
      }
    }
    this.#waiting.saveAgain();
    return this.#isLoaded && this.#waiting.isSaved ? Infinity : STORE_RETRY_MS;
  }

  async #load(): Promise<void> {
    await this.#waiting.load();
    this.#isLoaded = true;
    this.#lastKey = Math.max(this.#lastKey, ...[...this.#waiting.values.keys()].map(Number));
  }

  #firstKey(): string | null {
    const { values } = this.#waiting;
    return values.size === 0 ? null : String(Math.min(...[...values.keys()].map(Number)));
  }

  async #post(url: string, body: string): Promise<void> {
    const signal = AbortSignal.any([AbortSignal.timeout(DEADLINE_MS), this.#parts.stopping]);
    const reply = await fetch(url, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body,
      signal,
      redirect: "error",
    });
    await reply.body?.cancel();
    if (!reply.ok) throw new Error(`it answered ${reply.status}`);
  }
}
