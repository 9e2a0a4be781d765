// Examines stored items after the fact, in the order of their arrival. It gives way while traffic is heavy.

import type { ExamineParts } from "../content/examine.js";
import { examine, hasData } from "../content/examine.js";
import type { Examined } from "../store/findings.js";
import type { Item } from "../store/item.js";
import {
  type Collection,
  type LargeContentStore,
  type RecordStore,
  recordUpdate,
  type SearchStore,
  type Store,
} from "../store/store.js";
import type { Leadership } from "../support/background-task.js";
import type { Clock } from "../support/clock.js";
import { SECOND_MS } from "../support/clock.js";
import { Wakeup } from "../support/wakeup.js";
import type { Committer } from "./committer.js";
import type { LiveSettings } from "./live-settings.js";
import type { Meter } from "./meter.js";

export interface ExaminerParts extends ExamineParts {
  readonly store: SearchStore & RecordStore & LargeContentStore & Pick<Store, "membership">;
  readonly clock: Clock;
  readonly settings: LiveSettings;
  readonly jobs: Leadership;
  readonly meter: Meter;
  readonly committer: Committer;
}

const PROGRESS: Collection<number> = { name: "examiner" };
const LAST_ID = "lastId";
const BATCH_ITEMS = 500;
const LOOK_MS = SECOND_MS / 2;
/** More arrivals than this in two looks are a burst. */
const BURST_ITEMS = 500;
/** However long a burst, one batch is examined after this many looks have been skipped. */
const MAX_LOOKS_SKIPPED = 20;
const CATCH_UP_MS = 2 * SECOND_MS;
/** When there are no findings to store, our place is saved only after this many items. */
const UNSAVED_ITEMS = 5000;

export class Examiner {
  readonly wakeup: Wakeup;
  /** Every item up to this one has been examined. */
  #lastId = 0;
  readonly #parts: ExaminerParts;
  #savedId = 0;
  #arrivals = 0;
  #formerArrivals = 0;
  #looksSkipped = 0;
  #lastBatch: Promise<unknown> = Promise.resolve();

  constructor(parts: ExaminerParts) {
    this.wakeup = new Wakeup(parts.clock);
    this.#parts = parts;
  }

  noteArrivals(count: number): void {
    this.#arrivals += count;
  }

  async work(): Promise<number> {
    const isBurst = this.#arrivals + this.#formerArrivals > BURST_ITEMS;
    // The first arrivals after an idle period may begin a burst, so wait before competing for the CPU.
    const mayBeBurst = isBurst || (this.#arrivals > 0 && this.#formerArrivals === 0);
    [this.#formerArrivals, this.#arrivals] = [this.#arrivals, 0];
    if (mayBeBurst && this.#looksSkipped++ < MAX_LOOKS_SKIPPED) return LOOK_MS;
    this.#looksSkipped = 0;
    const { stopping, jobs } = this.#parts;
    const endsAt = this.#parts.clock.elapsedMs() + LOOK_MS;
    while (
      (await this.#nextBatch()) &&
      !isBurst &&
      this.#arrivals <= BURST_ITEMS &&
      !stopping.aborted &&
      jobs.isLeader
    ) {
      if (this.#parts.clock.elapsedMs() > endsAt) return 0;
    }
    return LOOK_MS;
  }

  /** For a question about content, so that what has just come counts. It does not wait out a long backlog. */
  async catchUp(): Promise<number> {
    const { clock } = this.#parts;
    const done = new Wakeup(clock);
    const endsAt = clock.elapsedMs() + CATCH_UP_MS;
    const working = (async () => {
      for (let batches = 0; batches < 4 && clock.elapsedMs() < endsAt && (await this.#nextBatch()); batches++);
    })();
    void working.catch(() => {}).finally(done.notify);
    await done.wait(CATCH_UP_MS);
    return this.#lastId;
  }

  /** Resolves to true if more may be waiting. */
  #nextBatch(): Promise<boolean> {
    const done = this.#lastBatch.then(() => this.#examineBatch());
    this.#lastBatch = done.catch(() => {});
    return done;
  }

  async #examineBatch(): Promise<boolean> {
    const parts = this.#parts;
    const { store, settings, stopping } = parts;
    const choices = settings.config.links.flatMap((link) => link.in?.validate ?? []);
    if (stopping.aborted || (choices.includes("off") && new Set(choices).size === 1)) return false;
    // Another node may have gone on meanwhile.
    if (this.#lastId === 0 || store.membership) this.#savedId = (await store.record(PROGRESS, LAST_ID)) ?? 0;
    const afterId = Math.max(this.#lastId, this.#savedId);
    const { items, lastId, isLast } = await store.unexamined(afterId, BATCH_ITEMS);
    const wanted = items.filter((item) => hasData(item) && parts.settings.link(item.from)?.in?.validate !== "off");
    const findings = (await examine(parts, wanted)).flatMap((found, index): (Examined & Pick<Item, "from">)[] => {
      const { id, from } = wanted[index] as Item;
      return found ? [{ ...found, item: id, from }] : [];
    });
    // A stop ends the decoders, which is no fault of the content.
    if (stopping.aborted) return false;
    if (findings.length > 0 || lastId - this.#savedId > UNSAVED_ITEMS) {
      await parts.committer.commit({
        findings,
        records: [recordUpdate(PROGRESS, LAST_ID, (saved) => Math.max(saved ?? 0, lastId))],
      });
      this.#savedId = lastId;
    }
    for (const found of findings) parts.meter.examined(found.from, found);
    this.#lastId = lastId;
    return !isLast;
  }
}
