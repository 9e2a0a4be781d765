// Samples of traffic and backlog for the charts. They are kept in the store, so that they outlive a restart.

import type { QueueControl, ValueLog, ValueLogStore } from "../store/store.js";
import type { Clock } from "../support/clock.js";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../support/clock.js";
import type { Flow, Meter } from "../switch/meter.js";
import { queuedIn } from "./alarms/conditions.js";

export interface HistoryParts {
  readonly store: QueueControl & ValueLogStore;
  readonly clock: Clock;
  readonly meter: Meter;
}

export type Span = "hour" | "day";

export interface Point extends Flow {
  readonly at: number;
  readonly queued: number;
}

/** For each link that has anything to show: received, delivered, and the highest backlog. */
type Sample = Record<string, [number, number, number]>;

const SERIES: Readonly<Record<Span, ValueLog<Sample> & { stepMs: number }>> = {
  hour: { name: "history-hour", keepMs: HOUR_MS, stepMs: 20 * SECOND_MS },
  day: { name: "history-day", keepMs: DAY_MS, stepMs: 10 * MINUTE_MS },
};

/** Each node saves its own, and so does each run of a switch that restarts. */
const MAX_SAMPLES_A_STEP = 16;

interface OpenStep {
  readonly span: Span;
  startedAtMs: number;
  flowsAtStart: ReadonlyMap<string, Flow>;
  readonly peaks: Map<string, number>;
}

export class History {
  readonly #parts: HistoryParts;
  readonly #openSteps: readonly OpenStep[];

  constructor(parts: HistoryParts) {
    this.#parts = parts;
    this.#openSteps = (["hour", "day"] as const).map((span) => ({
      span,
      startedAtMs: this.#stepStart(span, Math.floor),
      flowsAtStart: new Map(),
      peaks: new Map(),
    }));
  }

  async work(): Promise<number> {
    const leftMs = ({ span, startedAtMs }: OpenStep): number =>
      startedAtMs + SERIES[span].stepMs - this.#parts.clock.elapsedMs();
    await this.#save(this.#openSteps.filter((open) => leftMs(open) < SECOND_MS));
    return Math.min(...this.#openSteps.map(leftMs));
  }

  /** Saves the steps that have only begun. */
  close(): Promise<void> {
    return this.#save(this.#openSteps);
  }

  /** Oldest first; for all links together if none is named. A day ends with the step that is under way. */
  async read(span: Span, link?: string): Promise<{ stepMs: number; points: Point[] }> {
    const { store, clock } = this.#parts;
    const { stepMs, keepMs } = SERIES[span];
    const saved = (await store.entries(SERIES[span], (MAX_SAMPLES_A_STEP * keepMs) / stepMs)).filter(
      ({ at }) => at > clock.now() - keepMs,
    );
    const underWay = this.#openSteps.filter((open) => open.span === "day" && span === "day");
    const samples = [...saved, ...underWay.map((open) => ({ at: clock.now(), value: this.#sample(open) }))];
    const points = new Map<number, Point>();
    for (const { at, value } of samples) {
      const rows = Object.entries(value).filter(([name]) => link === undefined || name === link);
      const sum = (column: 0 | 1 | 2): number => rows.reduce((total, [, row]) => total + row[column], 0);
      // A sample is saved a moment after its step has ended.
      const step = Math.ceil((at - 3 * SECOND_MS) / stepMs);
      const { received = 0, delivered = 0, queued = 0, at: latest = at } = points.get(step) ?? {};
      points.set(step, {
        at: Math.max(at, latest),
        received: received + sum(0),
        delivered: delivered + sum(1),
        queued: Math.max(queued, sum(2)),
      });
    }
    return { stepMs, points: [...points.values()].sort((a, b) => a.at - b.at) };
  }

  /** Steps follow the time of day, so that those of all nodes coincide. */
  #stepStart(span: Span, round: (steps: number) => number): number {
    const [{ clock }, { stepMs }] = [this.#parts, SERIES[span]];
    return clock.elapsedMs() + round(clock.now() / stepMs) * stepMs - clock.now();
  }

  async #save(due: readonly OpenStep[]): Promise<void> {
    if (due.length === 0) return;
    const { store, meter } = this.#parts;
    for (const [link, queue] of (await store.totals()).links) {
      for (const { peaks } of this.#openSteps) peaks.set(link, Math.max(peaks.get(link) ?? 0, queuedIn(queue)));
    }
    const writes = due.map((open) => {
      const sample = this.#sample(open);
      Object.assign(open, {
        startedAtMs: this.#stepStart(open.span, Math.round),
        flowsAtStart: meter.flows(),
      }).peaks.clear();
      return store.append(SERIES[open.span], sample);
    });
    await Promise.all(writes);
  }

  #sample({ flowsAtStart, peaks }: OpenStep): Sample {
    const flows = this.#parts.meter.flows();
    const rows = [...new Set([...flows.keys(), ...peaks.keys()])].map((link): [string, Sample[string]] => {
      const since = (key: keyof Flow): number => (flows.get(link)?.[key] ?? 0) - (flowsAtStart.get(link)?.[key] ?? 0);
      return [link, [since("received"), since("delivered"), peaks.get(link) ?? 0]];
    });
    return Object.fromEntries(rows.filter(([, row]) => row.some(Boolean)));
  }
}
