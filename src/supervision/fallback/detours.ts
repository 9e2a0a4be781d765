// Queues a link's traffic on its fallback.
//
// What arrives is passed on at once by the node that stored it, whether or not the first link still takes it. The leader
// also reads through the first link's queue, a page at a time and warnings first, and remembers how far it has come. That
// finds the backlog, what was resent or released, and whatever a crash kept from being passed on. The store passes an item
// on only once, so offering it twice is harmless.

import { setImmediate as nextTurn } from "node:timers/promises";
import { Counter } from "prom-client";
import type { LinkConfig } from "../../config/link-schema.js";
import { readAddressed, readStatements } from "../../message/addressed/addressed.js";
import { readReply } from "../../message/addressed/reply.js";
import { bulletinSize } from "../../message/bulletin.js";
import { type Heading, isAddressed } from "../../message/heading.js";
import { suggestedKind } from "../../message/kind.js";
import { startOfLife } from "../../message/life.js";
import type { QueuePart } from "../../store/delivery.js";
import type { Accepted, ItemSummary, NewItem } from "../../store/item.js";
import { RANK } from "../../store/runs.js";
import type { QueueControl, SearchStore } from "../../store/store.js";
import type { Leadership } from "../../support/background-task.js";
import { type Clock, SECOND_MS } from "../../support/clock.js";
import type { Wakeup } from "../../support/wakeup.js";
import type { LinkWakeups } from "../../switch/link-wakeups.js";
import type { LiveSettings } from "../../switch/live-settings.js";
import type { Meter } from "../../switch/meter.js";
import type { Detour, Fallbacks } from "./fallbacks.js";

export interface DetoursParts {
  readonly store: QueueControl & SearchStore;
  readonly clock: Clock;
  readonly settings: LiveSettings;
  readonly jobs: Leadership;
  readonly meter: Meter;
  readonly linkWakeups: LinkWakeups;
  readonly fallbacks: Fallbacks;
}

type OpenDetour = Detour & { readonly via: string };

/** How far one link's queue has been read for one other link. */
interface Reading {
  readonly link: string;
  readonly fallbackSince: number;
  readonly cursors: Map<QueuePart, string>;
  nextAt: number;
  nextRewindAt: number;
}

const PAGE = 250;
/** Arrivals beyond this are left for the leader to find in the queue. */
const MAX_ARRIVALS = 50_000;
/** The backlog waits while the other link has this many queued at its priority, so that its own traffic is not buried. */
const MAX_QUEUED_AHEAD = 5000;
const REWIND_MS = 30 * SECOND_MS;
/** These parts are small, and do not grow only at the back, so they are read afresh now and then. */
const UNORDERED: readonly QueuePart[] = ["sending", RANK.urgentRetry, RANK.retry];
/** The parts of a queue, most urgent first, each with the priority that it is held back by. Replays stay on their link. */
const PARTS: readonly (readonly [QueuePart, priority: number | null])[] = [
  ...[RANK.urgentRetry, RANK.ahead(1), RANK.normal(1), "sending" as const, RANK.retry].map(
    (part) => [part, null] as const,
  ),
  ...([2, 3, 4] as const).flatMap((priority) =>
    [RANK.ahead(priority), RANK.normal(priority)].map((part) => [part, priority] as const),
  ),
  [RANK.postponed, 4],
];

export class Detours {
  readonly wakeup: Wakeup;
  readonly #parts: DetoursParts;
  readonly #passedOn: Counter<"link" | "to">;
  /** For each link, the new items that are still to be offered: the warnings, and the rest. */
  readonly #arrivals = new Map<string, readonly [number[], number[]]>();
  readonly #readings = new Map<string, Reading>();
  #readBy: unknown;

  constructor(parts: DetoursParts) {
    this.#parts = parts;
    this.wakeup = parts.fallbacks.changed;
    this.#passedOn = new Counter({
      name: "gts_fallback_total",
      help: "Items for a link that its fallback queued on another",
      labelNames: ["link", "to"],
      registers: [parts.meter.registry],
    });
  }

  stored(items: readonly NewItem[], accepted: readonly Accepted[]): void {
    for (const link of this.#parts.fallbacks.links) {
      const waiting = this.#arrivals.get(link) ?? [[], []];
      this.#arrivals.set(link, waiting);
      for (const [index, { id, links }] of accepted.entries()) {
        if (!links.includes(link)) continue;
        const ids = waiting[items[index]?.decision.priority === 1 ? 0 : 1];
        if (ids.length < MAX_ARRIVALS) ids.push(id);
        this.wakeup.notify();
      }
    }
  }

  /** Takes one step for each fallback, so that a long backlog delays neither warnings nor other links. */
  async work(): Promise<number> {
    const { fallbacks, jobs, settings } = this.#parts;
    const detours = fallbacks.detours();
    const open = detours.filter((detour): detour is OpenDetour => detour.via !== null);
    for (const link of this.#arrivals.keys()) if (!open.some((one) => one.link === link)) this.#arrivals.delete(link);
    // New tables may allow what the old ones denied.
    if (!jobs.isLeader || this.#readBy !== settings.current) this.#readings.clear();
    this.#readBy = settings.current;
    for (const [key, { link, fallbackSince }] of this.#readings)
      if (!detours.some((one) => one.link === link && one.since === fallbackSince)) this.#readings.delete(key);

    let hasMore = false;
    for (const detour of open) {
      for (const ids of this.#arrivals.get(detour.link) ?? []) {
        await this.#offer(detour, ids.splice(0, PAGE), true);
        hasMore ||= ids.length > 0;
      }
      if (jobs.isLeader && (await this.#readOn(detour))) hasMore = true;
    }
    if (hasMore) this.wakeup.notify();
    if (open.length > 0) await nextTurn();
    return detours.length > 0 ? SECOND_MS / 4 : SECOND_MS;
  }

  /** Offers what is new in the queue, up to the first full page. Resolves to whether there may be more. */
  async #readOn(detour: OpenDetour): Promise<boolean> {
    const { store, clock } = this.#parts;
    const { link, via, mayMove, since } = detour;
    const key = `${link} ${via} ${mayMove}`;
    const reading = this.#readings.get(key) ?? {
      ...{ link, fallbackSince: since, cursors: new Map<QueuePart, string>() },
      ...{ nextAt: -Infinity, nextRewindAt: -Infinity },
    };
    this.#readings.set(key, reading);
    const now = clock.elapsedMs();
    if (now < reading.nextAt) return false;
    if (now >= reading.nextRewindAt) {
      for (const part of UNORDERED) reading.cursors.delete(part);
      reading.nextRewindAt = now + REWIND_MS;
    }

    const ahead = (await store.totals()).links.get(via)?.byPriority ?? [];
    let waitMs = SECOND_MS;
    for (const [part, priority] of PARTS) {
      if (priority !== null && (ahead[priority - 1] ?? 0) >= MAX_QUEUED_AHEAD) {
        waitMs = SECOND_MS / 5;
        continue;
      }
      const cursor = reading.cursors.get(part);
      const { deliveries, next } = await store.queue(link, { state: "queued", part, cursor, limit: PAGE });
      await this.#offer(detour, [...new Set(deliveries.map(({ item }) => item))], false);
      if (next !== null) reading.cursors.set(part, next);
      if (deliveries.length === PAGE) return true;
    }
    reading.nextAt = now + waitMs;
    return false;
  }

  async #offer(detour: OpenDetour, offered: readonly number[], isNew: boolean): Promise<void> {
    const { store, settings, meter, linkWakeups } = this.#parts;
    const { link, via, keep, mayMove, by } = detour;
    const target = settings.link(via);
    if (offered.length === 0 || !target) return;
    const [ids, addressed]: [number[], number[]] = [[], []];
    const arrivals = new Map<number, number | null>();
    for (const item of await store.summaries(offered)) {
      if (isNew) arrivals.set(item.id, this.#expiryOn(link, item));
      const way = this.#wayOf(item, target);
      if (way === "copy") ids.push(item.id);
      else if (way === "move" && mayMove && (await this.#mayBeRelayed(item, target))) addressed.push(item.id);
    }
    if (ids.length + addressed.length === 0) return;
    const { taken, passedOn = [] } = await store.dispose({
      link,
      to: via,
      ids: [...ids, ...addressed],
      state: "diverted",
      note: `left to the fallback, ${via}`,
      fallback: { by, addressed, keep: keep || !mayMove, arrivals },
    });
    meter.ended(link, "diverted", taken.length);
    if (passedOn.length === 0) return;
    this.#passedOn.inc({ link, to: via }, passedOn.length);
    linkWakeups.wake(via);
  }

  #expiryOn(link: string, item: ItemSummary): number | null {
    const { life } = this.#parts.settings.router.routeOf(item);
    const spanMs = life?.spansMs.get(link);
    return life && spanMs !== undefined ? startOfLife(life, item.receivedAt) + spanMs : null;
  }

  /** What has one destination moves, and the rest is copied. Null if the other link may not have it, or cannot carry it. */
  #wayOf(item: ItemSummary, { name, out, maxSize, centre }: LinkConfig): "copy" | "move" | null {
    const { router } = this.#parts.settings;
    const { heading, kind, size } = item;
    if (!out || router.sourcesOf(item.from).includes(name)) return null;
    const isFile = kind === "file" || heading === null;
    if (isFile ? !out.traits.carriesFiles : out.traits.obeysMaxSize && bulletinSize(heading, size) > maxSize)
      return null;
    if (heading && isAddressed(heading)) return "move";
    const subject = router.subjectOf(item);
    const destination = subject.fields?.destination?.toUpperCase();
    if (!destination || destination === router.centre) return router.table.withholds(subject, name) ? null : "copy";
    // Only the name says where it is going, and a socket would leave that behind.
    if (!out.traits.carriesFiles && centre !== destination) return null;
    if (centre !== undefined && subject.fields?.originator?.toUpperCase() === centre) return null;
    return router.table.deniesOnTheWay(subject, name) ? null : "move";
  }

  /** What only the text of an addressed message can tell. */
  async #mayBeRelayed({ id, heading }: ItemSummary, { name, centre }: LinkConfig): Promise<boolean> {
    if (!heading || !isAddressed(heading)) return true;
    const { store, settings } = this.#parts;
    const item = await store.item(id);
    if (!item || !Buffer.isBuffer(item.content)) return item !== null;
    const { type, originator, body } = readAddressed(heading, item.content);
    if (originator !== null && originator === centre) return false;
    // A sequence number means something only on the circuit that gave it.
    if (type === "RR") return !readStatements(body).some((statement) => statement.startsWith("SQN"));
    if (type !== "DA") return true;
    const { bulletin, statements } = readReply(body);
    if (statements.some(({ subject }) => subject.startsWith("SQN"))) return false;
    const isDenied = (inner: Heading): boolean =>
      settings.router.withholds({ from: null, kind: suggestedKind(inner.ttaaii), heading: inner, name: null }, name);
    return !(bulletin && isDenied(bulletin.heading));
  }
}
