// What needs a supervisor. Alarms live in memory and are copied to the store,
// as a store that cannot write is itself something to tell.

import { CachedRecords } from "../../store/cached-records.js";
import type { Collection, RecordStore, ValueLog, ValueLogStore } from "../../store/store.js";
import type { Alarm, AlarmEvent, Trouble } from "../../support/alarm.js";
import { type Clock, DAY_MS } from "../../support/clock.js";
import type { Log } from "../../support/log.js";

const ALARMS: Collection<Alarm> = { name: "alarms" };
export const ALARM_HISTORY: ValueLog<AlarmEvent> = { name: "alarms", keepMs: 30 * DAY_MS };

const idOf = ({ kind, link, subject }: Pick<Trouble, "kind" | "link" | "subject">): string =>
  [kind, link, subject].filter(Boolean).join(":");

/** What one look at the switch has shown. */
export interface Observation {
  /** All the conditions that are seen to hold. */
  readonly conditions: readonly Trouble[];
  /** Only the alarms that are ours to judge begin, change or end. */
  isOursToJudge(trouble: Trouble): boolean;
  /** Asked of an alarm whose condition is not seen. That alone proves nothing: a link may only just have started. */
  isOver(alarm: Alarm): boolean;
}

/** What is worth a write. Spans of time and sizes change at every look, and are worked out again after a restart. */
const essenceOf = ({ message, level, node, needsTraffic }: Trouble): string =>
  JSON.stringify([message.replace(/(?:\d[\w.]* ?)+/g, ""), level, node, needsTraffic]);

/** An alarm that was raised while the store was away may have been standing there all along. */
const reconcile = (ours: Alarm, stored: Alarm): Alarm =>
  ours.isEvent || ours.count > stored.count
    ? ours
    : {
        ...ours,
        raisedAt: stored.raisedAt,
        count: stored.count,
        acknowledged: ours.acknowledged ?? stored.acknowledged,
      };

export class Alarms {
  readonly listeners = new Set<(event: AlarmEvent) => void>();
  readonly #store: ValueLogStore & RecordStore;
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #records: CachedRecords<Alarm>;
  /** The conditions as they were last seen. */
  #seen = new Map<string, Trouble>();

  constructor(store: ValueLogStore & RecordStore, clock: Clock, log: Log) {
    this.#store = store;
    this.#clock = clock;
    this.#log = log;
    this.#records = new CachedRecords(store, ALARMS, reconcile);
  }

  get #active(): Map<string, Alarm> {
    return this.#records.values;
  }

  load(): Promise<void> {
    return this.#records.load();
  }

  saveAgain(): void {
    this.#records.saveAgain();
  }

  list(): Alarm[] {
    return [...this.#active.values()].map((alarm) => this.#current(alarm)).sort((a, b) => a.raisedAt - b.raisedAt);
  }

  /** As it is stored. */
  standing(trouble: Pick<Trouble, "kind" | "link" | "subject">): Alarm | undefined {
    return this.#active.get(idOf(trouble));
  }

  /** Further events of the kind on the link are counted in the same alarm. */
  raise(event: Trouble): void {
    const before = this.#active.get(idOf(event));
    const again = (alarm: Alarm): Alarm => ({ ...alarm, message: event.message, count: alarm.count + 1 });
    if (before) this.#records.note(before.id, again(before), (stored) => again(stored ?? before));
    else this.#open(event, true);
  }

  observe({ conditions, isOursToJudge, isOver }: Observation): void {
    const seen = new Map(conditions.map((condition) => [idOf(condition), condition]));
    for (const alarm of this.#active.values()) {
      if (!alarm.isEvent && !seen.has(alarm.id) && isOursToJudge(alarm) && isOver(alarm))
        this.#close(this.#current(alarm));
    }
    this.#seen = seen;
    for (const [id, condition] of seen) {
      if (!isOursToJudge(condition)) continue;
      const before = this.#active.get(id);
      if (before) this.#follow(before, condition);
      else this.#open(condition, false);
    }
  }

  /** Null if there is no such alarm. */
  acknowledge(id: string, by: string): Alarm | null {
    const stored = this.#active.get(id);
    const before = stored && this.#current(stored);
    if (!before || before.acknowledged) return before ?? null;
    const acknowledged = { by, at: this.#clock.now(), level: before.level };
    const alarm = { ...before, acknowledged };
    if (!alarm.isEvent) this.#records.note(id, alarm, (latest) => latest && { ...latest, acknowledged });
    this.#tell({ event: "acknowledged", alarm });
    if (alarm.isEvent) this.#close(alarm);
    return alarm;
  }

  #current(alarm: Alarm): Alarm {
    return { ...alarm, ...this.#seen.get(alarm.id) };
  }

  /** Only an acknowledged alarm is raised again, so one can never be raised more often than a person answers it. */
  #follow(before: Alarm, condition: Trouble): void {
    const { id, acknowledged } = before;
    const { level } = condition;
    if (acknowledged && level !== undefined && level > (acknowledged.level ?? Infinity)) {
      const alarm = {
        ...before,
        ...condition,
        raisedAt: this.#clock.now(),
        count: before.count + 1,
        acknowledged: null,
      };
      this.#records.note(id, alarm);
      this.#announce(alarm);
    } else if (acknowledged && level !== undefined && level !== acknowledged.level) {
      // The trouble has eased, and from now on anything more is news.
      const eased = (alarm: Alarm): Alarm => ({
        ...alarm,
        ...condition,
        acknowledged: alarm.acknowledged && { ...alarm.acknowledged, level },
      });
      this.#records.note(id, eased(before), (stored) => stored && eased(stored));
    } else if (essenceOf(before) !== essenceOf(condition)) {
      this.#records.note(id, { ...before, ...condition }, (stored) => stored && { ...stored, ...condition });
    }
  }

  #open(trouble: Trouble, isEvent: boolean): void {
    const alarm = { id: idOf(trouble), ...trouble, isEvent, raisedAt: this.#clock.now(), count: 1, acknowledged: null };
    this.#records.note(alarm.id, alarm, (stored) => (stored ? reconcile(alarm, stored) : alarm));
    this.#announce(alarm);
  }

  #announce(alarm: Alarm): void {
    this.#log.error(`alarm: ${alarm.message}`, { link: alarm.link, alarm: alarm.kind });
    this.#tell({ event: "raised", alarm });
  }

  #close(alarm: Alarm): void {
    this.#log.info(`alarm cleared: ${alarm.message}`, { link: alarm.link, alarm: alarm.kind });
    this.#records.note(alarm.id, null);
    this.#tell({ event: "cleared", alarm });
  }

  #tell(event: AlarmEvent): void {
    this.#store.append(ALARM_HISTORY, event).catch(() => {});
    for (const listener of this.listeners) listener(event);
  }
}
