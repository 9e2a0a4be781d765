// Expires what has waited too long and removes what is finished, a little at a time.

import type { Expired, Expiry, ExpiryLimits, RetentionStore } from "../store/store.js";
import type { AlarmSink } from "../support/alarm.js";
import type { Leadership } from "../support/background-task.js";
import type { Clock } from "../support/clock.js";
import { DAY_MS, formatSpan, MINUTE_MS, SECOND_MS } from "../support/clock.js";
import type { ClockSteps } from "../support/clock-steps.js";
import type { Log } from "../support/log.js";
import { Wakeup } from "../support/wakeup.js";
import { count } from "../support/words.js";
import type { DiskWatch } from "./disk-watch.js";
import type { LiveSettings } from "./live-settings.js";
import type { Meter } from "./meter.js";

export interface RetentionParts {
  readonly store: RetentionStore;
  readonly clock: Clock;
  readonly steps: ClockSteps;
  readonly log: Log;
  readonly stopping: AbortSignal;
  readonly settings: LiveSettings;
  readonly alarms: AlarmSink;
  readonly jobs: Leadership;
  readonly meter: Meter;
  readonly disk: DiskWatch;
}

const WAS: Readonly<Record<Expired["was"], string>> = {
  queued: "in the queue",
  setAside: "set aside",
  unrouted: "unrouted",
  quarantined: "in quarantine",
  unread: "unread",
  pending: "waiting for an answer",
};

/** Even on a full disk, the latest traffic stays for a neighbour that asks for a repeat. */
const KEPT_WHEN_FULL_MS = MINUTE_MS;

export class Retention {
  readonly wakeup: Wakeup;
  readonly #parts: RetentionParts;

  constructor(parts: RetentionParts) {
    this.wakeup = new Wakeup(parts.clock);
    this.#parts = parts;
  }

  async work(): Promise<number> {
    if (this.#parts.disk.isFull) await this.#makeRoom();
    await this.#sweep();
    // Often enough that nothing outstays its limit by more than a tenth.
    const { retention, links } = this.#parts.settings.config;
    const ofLinks = links.map((link) => link.retention.queued ?? Infinity);
    const shortest = Math.min(...Object.values(retention).filter(Boolean), ...ofLinks);
    return Math.max(SECOND_MS / 4, Math.min(MINUTE_MS, shortest / 10));
  }

  async #sweep(): Promise<void> {
    const { store, settings, stopping, jobs } = this.#parts;
    const goesOn = (): boolean => !stopping.aborted && jobs.isLeader;
    const { retention, links } = settings.config;
    const limit = (was: Expired["was"], limitMs: number): Expiry => ({
      before: this.#cutoff(limitMs),
      reason: `expired after ${formatSpan(limitMs)} ${WAS[was]}`,
    });
    const limits: ExpiryLimits = {
      queued: limit("queued", retention.queued),
      setAside: limit("setAside", retention.quarantined),
      unrouted: limit("unrouted", retention.unrouted),
      quarantined: limit("quarantined", retention.quarantined),
      unread: limit("unread", 90 * DAY_MS),
      pending: limit("pending", retention.queued),
    };
    const queuedOn = new Map<string, Expiry>();
    for (const { name, retention: own } of links) if (own.queued) queuedOn.set(name, limit("queued", own.queued));
    const expire = (): Promise<Expired[]> => store.expire(limits, queuedOn);
    const totals = new Map<string, Expired>();
    for (let lot = await expire(); lot.length > 0; lot = goesOn() ? await expire() : []) {
      for (const expired of lot) {
        const key = `${expired.was} ${expired.link}`;
        totals.set(key, { ...expired, count: expired.count + (totals.get(key)?.count ?? 0) });
      }
    }
    for (const expired of totals.values()) {
      const own = expired.was === "queued" ? queuedOn.get(expired.link ?? "") : undefined;
      this.#report(expired, (own ?? limits[expired.was]).reason);
    }

    const cutoffs = {
      finishedBefore: this.#cutoff(retention.delivered),
      seenBefore: this.#cutoff(retention.duplicates),
    };
    for (let cursor: number | null = 0; cursor !== null && goesOn(); ) cursor = await store.prune(cursor, cutoffs);
  }

  #report({ was, link, count: items }: Expired, reason: string): void {
    const message = `${count(items, "item")}${link === null ? "" : ` for ${link}`} ${reason}`;
    if (link !== null) this.#parts.meter.ended(link, "expired", items);
    if (was === "queued") this.#parts.alarms.raise({ kind: "expired", link, message });
    else this.#parts.log.warn(message, { link });
  }

  /** New traffic matters more than the record of old: the oldest that is finished goes early, until there is room.
   * What a peer may still lack stays, however old, as it would be sent again after a break. */
  async #makeRoom(): Promise<void> {
    const { store, stopping, log } = this.#parts;
    const cutoffs = { finishedBefore: this.#cutoff(KEPT_WHEN_FULL_MS), seenBefore: 0, keepsExposed: true };
    for (let cursor: number | null = 0; cursor !== null && this.#parts.disk.isFull && !stopping.aborted; ) {
      cursor = await store.prune(cursor, cutoffs);
      await this.#parts.disk.look();
      if (!this.#parts.disk.isFull) log.warn("to make room on the disk, the oldest delivered items were removed early");
    }
  }

  #cutoff(limitMs: number): number {
    const { clock, steps } = this.#parts;
    return clock.now() - steps.stretch(limitMs);
  }
}

/**
 * Ends the deliveries that have outlived their `expires=`, so that the queue of a link that is down or held stays true.
 * A link that is sending never waits for this, as its claims pass over them too. It is routine, and raises no alarm.
 */
export class StaleSweep {
  readonly #parts: Pick<RetentionParts, "store" | "stopping" | "settings" | "jobs" | "meter">;

  constructor(parts: Pick<RetentionParts, "store" | "stopping" | "settings" | "jobs" | "meter">) {
    this.#parts = parts;
  }

  async work(): Promise<number> {
    const { store, stopping, settings, jobs, meter } = this.#parts;
    while (!stopping.aborted && jobs.isLeader) {
      const counts = await store.expireStale();
      if (counts.size === 0) break;
      for (const [link, items] of counts) meter.ended(link, "expired", items);
    }
    // What was queued under earlier tables keeps its life, so the sweep never stops altogether.
    return settings.router.table.limitsLives ? SECOND_MS : 10 * SECOND_MS;
  }
}
