// Counts the traffic of each link since the start: for the status, the charts and Prometheus.

import { Counter, Histogram, Registry } from "prom-client";
import type { Sending } from "../store/delivery.js";
import type { Findings } from "../store/findings.js";
import type { Accepted, Fate, NewItem } from "../store/item.js";
import { type Clock, SECOND_MS } from "../support/clock.js";

export interface Flow {
  readonly received: number;
  readonly delivered: number;
}

const SLICE_MS = 5 * SECOND_MS;
const SLICES = 12;
const TRANSIT_SECONDS = [0.005, 0.025, 0.1, 0.5, 1, 5, 15, 60, 120, 900, 3600];

/** A total, and how much of it fell in the last minute. */
class RecentCount {
  total = 0;
  #slices: { index: number; count: number }[] = [];

  add(count: number, elapsedMs: number): void {
    const index = Math.floor(elapsedMs / SLICE_MS);
    const last = this.#slices.at(-1);
    this.total += count;
    if (last?.index === index) last.count += count;
    else this.#slices = [...this.#slices.slice(-SLICES), { index, count }];
  }

  lastMinute(elapsedMs: number): number {
    const from = elapsedMs / SLICE_MS - SLICES;
    const share = (index: number): number => Math.max(0, Math.min(1, index + 1 - from));
    return Math.round(this.#slices.reduce((sum, { index, count }) => sum + count * share(index), 0));
  }
}

export interface LinkMeasures {
  readonly received: RecentCount;
  readonly delivered: RecentCount;
  expired: number;
  lastReceived: { readonly at: number; readonly elapsedMs: number; readonly number: string | null } | null;
}

export class Meter {
  readonly registry = new Registry();
  readonly #clock: Clock;
  readonly #startedAtMs: number;
  /** "" stands for what is made or handed in here. */
  readonly #links = new Map<string, LinkMeasures>();
  readonly #received = new Counter({
    name: "gts_received_total",
    help: "Items stored, by the link that they came from and their fate on arrival",
    labelNames: ["link", "fate"],
    registers: [this.registry],
  });
  readonly #sent = new Counter({
    name: "gts_sent_total",
    help: "Deliveries that have ended, by link and fate: delivered, repeated, setAside, expired, purged or diverted",
    labelNames: ["link", "fate"],
    registers: [this.registry],
  });
  readonly #examined = new Counter({
    name: "gts_examined_total",
    help: "Items whose content was checked, by the link that they came from, their format and the worst finding",
    labelNames: ["link", "format", "finding"],
    registers: [this.registry],
  });
  readonly #transit = new Histogram({
    name: "gts_transit_seconds",
    help: "Time from entering a link's queue to delivery",
    labelNames: ["link"],
    buckets: TRANSIT_SECONDS,
    registers: [this.registry],
  });

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#startedAtMs = clock.elapsedMs();
  }

  of(link: string): LinkMeasures {
    const measures = this.#links.get(link) ?? {
      received: new RecentCount(),
      delivered: new RecentCount(),
      expired: 0,
      lastReceived: null,
    };
    this.#links.set(link, measures);
    return measures;
  }

  flows(): Map<string, Flow> {
    return new Map(
      [...this.#links].map(([name, link]) => [
        name,
        { received: link.received.total, delivered: link.delivered.total },
      ]),
    );
  }

  silentForMs(link: string, elapsedMs: number): number {
    return elapsedMs - (this.of(link).lastReceived?.elapsedMs ?? this.#startedAtMs);
  }

  /** The items of one call come from one link. */
  stored(items: readonly NewItem[], accepted: readonly Accepted[]): void {
    const last = items.at(-1);
    if (!last) return;
    const link = last.from ?? "";
    const fates = new Map<Fate, number>();
    for (const { fate } of accepted) fates.set(fate, (fates.get(fate) ?? 0) + 1);
    for (const [fate, count] of fates) this.#received.inc({ link, fate }, count);
    const measures = this.of(link);
    const elapsedMs = this.#clock.elapsedMs();
    measures.received.add(items.length, elapsedMs);
    measures.lastReceived = {
      at: this.#clock.now(),
      elapsedMs,
      number: last.number ?? measures.lastReceived?.number ?? null,
    };
  }

  examined(link: string | null, { format, problems }: Findings): void {
    const finding = problems.find(({ severity }) => severity === "error")?.severity ?? problems[0]?.severity ?? "none";
    this.#examined.inc({ link: link ?? "", format, finding });
  }

  delivered(link: string, sendings: readonly Pick<Sending, "isAgain" | "queuedAt">[]): void {
    const now = this.#clock.now();
    const labels = { link };
    let fresh = 0;
    for (const { isAgain, queuedAt } of sendings) {
      if (isAgain) continue;
      fresh++;
      this.#transit.observe(labels, Math.max(0, now - queuedAt) / SECOND_MS);
    }
    this.ended(link, "delivered", fresh);
    this.ended(link, "repeated", sendings.length - fresh);
    this.of(link).delivered.add(fresh, this.#clock.elapsedMs());
  }

  ended(
    link: string,
    fate: "delivered" | "repeated" | "setAside" | "expired" | "purged" | "diverted",
    count: number,
  ): void {
    if (count === 0) return;
    this.#sent.inc({ link, fate }, count);
    if (fate === "expired") this.of(link).expired += count;
  }
}
