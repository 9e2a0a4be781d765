// Expires what has waited too long and removes what is finished, a little at a time.

import type { Expired, Expiry, ExpiryLimits } from "../store/store.js";
import { Bell } from "../support/bell.js";
import { DAY_MS, formatSpan, MINUTE_MS, SECOND_MS } from "../support/clock.js";
import { count } from "../support/words.js";
import type { SwitchContext } from "./context.js";
import type { DiskWatch } from "./disk-watch.js";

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

export class Housekeeping {
  readonly bell: Bell;
  readonly #context: SwitchContext;
  readonly #disk: DiskWatch;

  constructor(context: SwitchContext, disk: DiskWatch) {
    this.bell = new Bell(context.clock);
    this.#context = context;
    this.#disk = disk;
  }

  async work(): Promise<number> {
    if (this.#disk.isFull) await this.#makeRoom();
    await this.#sweep();
    // Often enough that nothing outstays its limit by more than a tenth.
    const shortest = Math.min(...Object.values(this.#context.settings().config.retention).filter(Boolean));
    return Math.max(SECOND_MS / 4, Math.min(MINUTE_MS, shortest / 10));
  }

  async #sweep(): Promise<void> {
    const { store, settings, stopping, runsChores } = this.#context;
    const goesOn = (): boolean => !stopping.aborted && runsChores();
    const { retention } = settings().config;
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
    const totals = new Map<string, Expired>();
    for (let lot = await store.expire(limits); lot.length > 0; lot = goesOn() ? await store.expire(limits) : []) {
      for (const expired of lot) {
        const key = `${expired.was} ${expired.link}`;
        totals.set(key, { ...expired, count: expired.count + (totals.get(key)?.count ?? 0) });
      }
    }
    for (const expired of totals.values()) this.#report(expired, limits[expired.was].reason);

    const cutoffs = {
      finishedBefore: this.#cutoff(retention.delivered),
      seenBefore: this.#cutoff(retention.duplicates),
    };
    for (let cursor: number | null = 0; cursor !== null && goesOn(); ) cursor = await store.prune(cursor, cutoffs);
  }

  #report({ was, link, count: items }: Expired, reason: string): void {
    const message = `${count(items, "item")}${link === null ? "" : ` for ${link}`} ${reason}`;
    if (link !== null) this.#context.meter.ended(link, "expired", items);
    if (was === "queued") this.#context.alarms.raise({ kind: "expired", link, message });
    else this.#context.log.warn(message, { link });
  }

  /** New traffic matters more than the record of old: the oldest that is finished goes early, until there is room.
   * What a peer may still lack stays, however old, as it would be sent again after a break. */
  async #makeRoom(): Promise<void> {
    const { store, stopping, log } = this.#context;
    const cutoffs = { finishedBefore: this.#cutoff(KEPT_WHEN_FULL_MS), seenBefore: 0, keepsExposed: true };
    for (let cursor: number | null = 0; cursor !== null && this.#disk.isFull && !stopping.aborted; ) {
      cursor = await store.prune(cursor, cutoffs);
      await this.#disk.look();
      if (!this.#disk.isFull) log.warn("to make room on the disk, the oldest delivered items were removed early");
    }
  }

  #cutoff(limitMs: number): number {
    const { clock, steps } = this.#context;
    return clock.now() - steps.stretch(limitMs);
  }
}
