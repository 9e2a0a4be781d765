// Watches for the traffic that the configuration expects at set hours. It reads the store now and then,
// so it costs the switching path nothing.

import { setImmediate as nextTurn } from "node:timers/promises";
import type { Expectation } from "../../config/expect-schema.js";
import type { Collection, RecordStore, SearchStore } from "../../store/store.js";
import type { Trouble } from "../../support/alarm.js";
import type { Leadership } from "../../support/background-task.js";
import type { Clock } from "../../support/clock.js";
import { DAY_MS, formatSpan, HOUR_MS, SECOND_MS } from "../../support/clock.js";
import { Wakeup } from "../../support/wakeup.js";
import type { Examiner } from "../../switch/examiner.js";
import type { LiveSettings } from "../../switch/live-settings.js";
import { hourOf, slotOf } from "./slots.js";

export interface ExpectedTrafficParts {
  readonly store: SearchStore & RecordStore;
  readonly clock: Clock;
  readonly settings: LiveSettings;
  readonly jobs: Leadership;
  readonly examiner: Examiner;
}

export interface Slot {
  readonly state: "onTime" | "late" | "missing" | "due" | "unknown";
  readonly item: number | null;
  readonly receivedAt: number | null;
}

export interface Grid {
  readonly hours: readonly number[];
  readonly rows: readonly { readonly expectation: Expectation; readonly slots: readonly (Slot | null)[] }[];
}

interface Seen {
  /** When the watch began: nothing is missing from before. */
  readonly since: number;
  readonly lastId: number;
  /** For each hour, the first item and when it came. */
  readonly firsts: Readonly<Record<number, readonly [number, number]>>;
}

const SEEN: Collection<Seen> = { name: "expected" };
const LOOK_MS = 10 * SECOND_MS;
const PAGE = 500;

const labelOf = ({ pattern, station }: Expectation): string =>
  station === null ? pattern : `station ${station} in ${pattern}`;
const keyOf = (expectation: Expectation): string => `${expectation.type} ${labelOf(expectation)}`;

export class ExpectedTraffic {
  readonly wakeup: Wakeup;
  readonly #parts: ExpectedTrafficParts;
  #seen = new Map<string, Seen>();
  /** Nothing is known about what came after this. */
  #lookedAt = 0;

  constructor(parts: ExpectedTrafficParts) {
    this.#parts = parts;
    this.wakeup = new Wakeup(parts.clock);
  }

  async work(): Promise<number> {
    const { store, settings, clock, jobs } = this.#parts;
    const now = clock.now();
    const stored = await store.records(SEEN);
    const newestId = (await store.search({ limit: 1 }))[0]?.id ?? 0;
    const asksForStations = settings.config.expect.some(({ station }) => station !== null);
    const examinedId = asksForStations ? await this.#parts.examiner.catchUp() : 0;
    const next = new Map<string, Seen>();
    for (const expectation of settings.config.expect) {
      // A thousand quick searches in a row would otherwise keep the traffic waiting.
      await nextTurn();
      const key = keyOf(expectation);
      next.set(
        key,
        await this.#look(
          expectation,
          this.#seen.get(key) ?? stored.get(key) ?? { since: now, lastId: 0, firsts: {} },
          expectation.station === null ? newestId : examinedId,
        ),
      );
    }
    // A record whose only change is `lastId` is not written. After a restart those items are just searched again.
    const differs = (key: string): boolean =>
      JSON.stringify(stored.get(key)?.firsts) !== JSON.stringify(next.get(key)?.firsts);
    const changed = [...new Set([...stored.keys(), ...next.keys()])].filter((key) => jobs.isLeader && differs(key));
    [this.#seen, this.#lookedAt] = [next, now];
    await Promise.all(changed.map((key) => store.update(SEEN, key, () => next.get(key) ?? null)));
    return next.size > 0 ? LOOK_MS : Infinity;
  }

  grid(): Grid {
    const { settings, clock } = this.#parts;
    const hours = Array.from({ length: 24 }, (_, index) => hourOf(clock.now()) - (23 - index) * HOUR_MS);
    const rows = settings.config.expect.map((expectation) => ({
      expectation,
      slots: hours.map((hour) => this.#slot(expectation, hour)),
    }));
    return { hours, rows };
  }

  /** The latest issue that has fallen due decides. Each further one that is missed is a new trouble. */
  conditions(): Trouble[] {
    return this.#parts.settings.config.expect.flatMap((expectation): Trouble[] => {
      const latest = this.#latestDecided(expectation);
      if (latest?.state !== "missing") return [];
      const hour = new Date(latest.hour).toISOString().slice(11, 13);
      const message = `${labelOf(expectation)} for ${hour} UTC has not come within ${formatSpan(expectation.grace)}`;
      return [{ kind: "missing", link: null, subject: labelOf(expectation), message, level: latest.hour }];
    });
  }

  /** False until the store has been read since the missed issue fell due, and while only the next issue can tell. */
  isOver({ subject, level: missedHour }: Trouble): boolean {
    const isDecided = (expectation: Expectation): boolean =>
      this.#latestDecided(expectation) !== null &&
      (missedHour === undefined || this.#slot(expectation, missedHour)?.state !== "due");
    const { expect } = this.#parts.settings.config;
    return expect.filter((expectation) => labelOf(expectation) === subject).every(isDecided);
  }

  #latestDecided(expectation: Expectation): { hour: number; state: Slot["state"] } | null {
    const thisHour = hourOf(this.#parts.clock.now());
    for (let hour = thisHour; hour > thisHour - DAY_MS; hour -= HOUR_MS) {
      const state = this.#slot(expectation, hour)?.state;
      if (state && state !== "due") return { hour, state };
    }
    return null;
  }

  #slot(expectation: Expectation, hour: number): Slot | null {
    if (!expectation.hours.includes(new Date(hour).getUTCHours())) return null;
    const seen = this.#seen.get(keyOf(expectation));
    const [item = null, receivedAt = null] = seen?.firsts[hour] ?? [];
    const deadline = hour + expectation.grace;
    if (receivedAt !== null) return { state: receivedAt <= deadline ? "onTime" : "late", item, receivedAt };
    if (seen && deadline < this.#lookedAt)
      return { state: deadline < seen.since ? "unknown" : "missing", item, receivedAt };
    return { state: "due", item, receivedAt };
  }

  async #look({ type, pattern, station }: Expectation, seen: Seen, newestId: number): Promise<Seen> {
    const { store, clock } = this.#parts;
    const oldest = clock.now() - DAY_MS - HOUR_MS;
    const firsts = new Map(Object.entries(seen.firsts).map(([hour, first]) => [Number(hour), first]));
    const label = type === "heading" ? { heading: `${pattern} *` } : { name: pattern };
    for (let beforeId = newestId + 1; beforeId > seen.lastId + 1; ) {
      const page = await store.search({
        ...label,
        station: station ?? undefined,
        afterId: seen.lastId,
        beforeId,
        receivedSince: oldest,
        limit: PAGE,
      });
      for (const item of page.filter(({ fate }) => fate !== "quarantined")) {
        const hour = slotOf(type === "file" ? { ...item, heading: null } : item);
        if (item.id < (firsts.get(hour)?.[0] ?? Infinity)) firsts.set(hour, [item.id, item.receivedAt]);
      }
      beforeId = page.length < PAGE ? 0 : (page.at(-1)?.id ?? 0);
    }
    return {
      since: seen.since,
      lastId: Math.max(seen.lastId, newestId),
      firsts: Object.fromEntries([...firsts].filter(([hour]) => hour >= oldest)),
    };
  }
}
