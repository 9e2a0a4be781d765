// Decides when a link's traffic also takes another link, and which (WMO-No. 386, Attachment II-11).
//
// The leader starts and ends the fallbacks that links are configured with, and a supervisor on any node those by hand.
// Each change is stored in one commit with its service message, so both outlive a restart or a change of node, and
// neither happens without the other. `detours.ts` moves the traffic.

import { isDeepStrictEqual } from "node:util";
import pLimit from "p-limit";
import type { LinkStates } from "../../cluster/link-states.js";
import { fallbackProblem } from "../../config/fallback-checks.js";
import type { LinkConfig } from "../../config/link-schema.js";
import { writeStatements } from "../../message/addressed/addressed.js";
import { dayTime } from "../../message/time.js";
import { type OwnMessageParts, ownMessage } from "../../requests/own-message.js";
import type { NewItem } from "../../store/item.js";
import { type Collection, type RecordStore, recordUpdate, type Store } from "../../store/store.js";
import type { Trouble } from "../../support/alarm.js";
import type { Leadership } from "../../support/background-task.js";
import { isoTime, MINUTE_MS, SECOND_MS } from "../../support/clock.js";
import { UsageError } from "../../support/errors.js";
import type { Log } from "../../support/log.js";
import { Wakeup } from "../../support/wakeup.js";
import type { Committer } from "../../switch/committer.js";
import type { Holds } from "../../switch/holds.js";
import type { LinkReport, SideReport } from "../../switch/link-reports.js";

export interface FallbacksParts extends OwnMessageParts {
  readonly store: RecordStore & Pick<Store, "membership">;
  readonly log: Log;
  readonly jobs: Leadership;
  readonly holds: Holds;
  readonly committer: Committer;
  readonly linkStates: LinkStates;
}

interface Fallback {
  readonly to: string;
  readonly since: number;
  /** Null if the switch started it. */
  readonly by: string | null;
  readonly until: number | null;
  /** The time for the second service message has passed. */
  readonly isReminded: boolean;
}

/** What is stored about a link that is failing or has a fallback. */
interface Outage {
  readonly downSince: number | null;
  readonly fallback: Fallback | null;
  /** A supervisor has ended the configured fallback, which must not start again in the same outage. */
  readonly isDismissed: boolean;
}

/** A fallback in force, as it can be carried out at this moment. */
export interface Detour extends Fallback {
  readonly link: string;
  /** The link that takes the traffic: `to`, or one further along a chain of fallbacks. Null if none can send. */
  readonly via: string | null;
  readonly keep: boolean;
  /** False while `via` could hand the traffic back, so that nothing may leave the first queue. */
  readonly mayMove: boolean;
}

type Reports = ReadonlyMap<string, LinkReport>;

const OUTAGES: Collection<Outage> = { name: "fallbacks" };
const NO_OUTAGE: Outage = { downSince: null, fallback: null, isDismissed: false };
const LONGEST_PROBATION_MS = 30 * SECOND_MS;
/** The manual has the centres told again within the hour. */
const REMINDER_MS = 55 * MINUTE_MS;
const LOOK_MS = 500;

export class Fallbacks {
  /** Is notified when a fallback starts, changes or ends. */
  readonly changed: Wakeup;
  readonly #parts: FallbacksParts;
  readonly #inTurn = pLimit(1);
  #outages = new Map<string, Outage>();

  constructor(parts: FallbacksParts) {
    this.#parts = parts;
    this.changed = new Wakeup(parts.clock);
  }

  /** Takes in what was stored before the start, or by other nodes. */
  load(): Promise<void> {
    return this.#inTurn(async () => {
      this.#outages = await this.#parts.store.records(OUTAGES);
    });
  }

  /** The links that have a fallback in force. */
  get links(): string[] {
    return this.#outages.size === 0 ? [] : [...this.#outages.keys()].filter((link) => this.#of(link));
  }

  detours(known?: Reports): Detour[] {
    const { links } = this;
    if (links.length === 0) return [];
    const reports = known ?? this.#parts.linkStates.allLinks();
    return links.map((link) => {
      const fallback = this.#of(link) as Fallback;
      const via = this.#via(link, fallback.to, reports);
      const keep = this.#parts.settings.link(link)?.fallback?.keep ?? true;
      // Traffic moves only to a link that works, so two links can pass it to and fro only if both do.
      const mayMove = via !== null && !(this.#of(via) && this.#works(link, reports));
      return { ...fallback, link, via, keep, mayMove };
    });
  }

  /** Starts a fallback by hand, or changes the one in force. It lasts until it is ended, or until `until`. */
  async start(link: LinkConfig, to: LinkConfig, by: string, until: number | null): Promise<void> {
    const now = this.#parts.clock.now();
    const problem = fallbackProblem(link, to);
    if (problem) throw new UsageError(problem);
    if (until !== null && until <= now) throw new UsageError(`${isoTime(until)} has passed already`);
    await this.#change(link.name, (outage) => ({
      ...outage,
      fallback: { since: now, isReminded: false, ...outage.fallback, to: to.name, by, until },
      isDismissed: false,
    }));
  }

  /** One by hand gives way to the configured one if that is due. A configured one stays off for the rest of the outage. */
  async end(link: LinkConfig): Promise<void> {
    await this.#change(link.name, (outage) => {
      const { fallback, downSince } = outage;
      if (!fallback) throw new UsageError(`link "${link.name}" has no fallback in force`);
      if (fallback.by === null) return { downSince, fallback: null, isDismissed: true };
      const out = this.#parts.linkStates.allLinks().get(link.name)?.out;
      return this.#next(link.name, { ...outage, fallback: { ...fallback, until: 0 } }, out);
    });
  }

  async work(): Promise<number> {
    const { jobs, settings, linkStates } = this.#parts;
    if (!jobs.isLeader) return SECOND_MS;
    const configured = settings.config.links.filter((link) => link.fallback).map(({ name }) => name);
    const links = new Set([...configured, ...this.#outages.keys()]);
    if (links.size === 0) return SECOND_MS;
    const reports = linkStates.allLinks();
    for (const link of links) {
      const next = (outage: Outage): Outage => this.#next(link, outage, reports.get(link)?.out);
      const known = this.#outages.get(link) ?? NO_OUTAGE;
      if (!isDeepStrictEqual(next(known), known)) await this.#change(link, next);
    }
    return LOOK_MS;
  }

  #of(link: string): Fallback | null {
    return this.#outages.get(link)?.fallback ?? null;
  }

  #works(link: string, reports: Reports): boolean {
    const out = reports.get(link)?.out;
    return out?.state === "up" && !out.failure && !this.#parts.holds.of(link);
  }

  /** Follows the fallbacks in force, each link once. A link that has none of its own is the better choice. */
  #via(link: string, to: string, reports: Reports): string | null {
    const chain = new Set([link]);
    for (let next: string | undefined = to; next !== undefined && !chain.has(next); next = this.#of(next)?.to)
      chain.add(next);
    const working = [...chain].slice(1).filter((one) => this.#works(one, reports));
    return working.find((one) => !this.#of(one)) ?? working[0] ?? null;
  }

  /** What the record should be now, given how the link's `out` is doing. */
  #next(link: string, outage: Outage, out: SideReport | null | undefined): Outage {
    const { settings, clock, holds } = this.#parts;
    const config = settings.link(link);
    if (!config?.out) return NO_OUTAGE;
    const now = clock.now();
    let { fallback } = outage;
    if (fallback && !fallback.isReminded && now - fallback.since >= REMINDER_MS)
      fallback = { ...fallback, isReminded: true };
    const isByHand = fallback !== null && fallback.by !== null && now < (fallback.until ?? Infinity);
    if (!config.fallback) return { ...NO_OUTAGE, fallback: isByHand ? fallback : null };
    if (!out) return outage;

    const { to, after } = config.fallback;
    const inStateMs = now - out.since;
    const isUp = out.state === "up";
    const hasStayedUp = isUp && inStateMs >= Math.min(after, LONGEST_PROBATION_MS);
    // A link that is up only for moments has a failure all along, so its time down adds up.
    const isSound = hasStayedUp || (isUp && !out.failure);
    // A side that has just been started says nothing yet about the neighbour.
    const isUnknown = out.state === "starting" && inStateMs < after;
    let { downSince } = outage;
    if (isSound) downSince = null;
    else if (!isUnknown) downSince ??= Math.floor(Math.min(out.since, now - (out.failure?.forMs ?? 0)));
    const isDismissed = outage.isDismissed && !hasStayedUp;
    if (isByHand) return { downSince, fallback, isDismissed };

    const isFailing = !isUnknown && (!isUp || inStateMs < LOOK_MS || fallback !== null);
    const isDue = downSince !== null && now - downSince >= after && isFailing && !isDismissed;
    // A link that is up but held delivers nothing, so its outage is not over.
    const goesOn = fallback?.by === null && (!hasStayedUp || holds.of(link) !== null);
    const target = settings.config.links.find(({ name }) => name.toLowerCase() === to.toLowerCase())?.name ?? to;
    const configured = { since: now, isReminded: false, ...fallback, to: target, by: null, until: null };
    return { downSince, fallback: isDue || goesOn ? configured : null, isDismissed };
  }

  #change(link: string, change: (outage: Outage) => Outage): Promise<void> {
    const { store, committer, log } = this.#parts;
    return this.#inTurn(async () => {
      const before = (await store.record(OUTAGES, link)) ?? NO_OUTAGE;
      const after = change(before);
      const isOver = isDeepStrictEqual(after, NO_OUTAGE);
      const update = recordUpdate(OUTAGES, link, (stored) => {
        // A commit that is tried again may find its own change.
        if (![before, after].some((known) => isDeepStrictEqual(stored ?? NO_OUTAGE, known)))
          throw new UsageError(`another node has just changed the fallback of ${link}; look, and try again`);
        return isOver ? null : after;
      });
      await committer.commit({ items: this.#serviceMessages(link, before, after), records: [update] });
      if (isOver) this.#outages.delete(link);
      else this.#outages.set(link, after);
      if (isDeepStrictEqual(before.fallback, after.fallback)) return;
      if (before.fallback?.to !== after.fallback?.to)
        log.info(after.fallback ? `falling back on ${after.fallback.to}` : "the fallback has ended", { link });
      store.membership?.signal("look");
      this.changed.notify();
    });
  }

  #serviceMessages(link: string, { fallback: before }: Outage, { fallback: after }: Outage): NewItem[] {
    const { settings, clock, linkStates } = this.#parts;
    const { centre, fallback: config } = settings.link(link) ?? {};
    const fallback = after ?? before;
    const isNews = before?.to !== after?.to || before?.isReminded !== after?.isReminded;
    if (!config?.notify || centre === undefined || !fallback || !isNews) return [];

    const reports = linkStates.allLinks();
    const via = this.#via(link, fallback.to, reports);
    const siblings = settings.config.links.filter((one) => one.centre === centre && one.name !== link);
    const sibling = siblings.find(({ name }) => this.#works(name, reports))?.name;
    // If no circuit works, the message waits for the link, and a fallback in force takes it as soon as it can.
    const carrier = !after && linkStates.canSend(link) ? link : (sibling ?? via ?? link);
    const relay = settings.link(via ?? fallback.to)?.centre;
    const way = relay === undefined || relay === centre ? "BY ANOTHER CIRCUIT" : `VIA ${relay}`;
    const traffic = `TRAFFIC FROM ${settings.config.centre} TO ${centre}`;
    const text = after
      ? `${traffic} REROUTED ${way} SINCE ${dayTime(after.since)}`
      : `REROUTING OF ${traffic} ENDED AT ${dayTime(clock.now())}`;
    const message = { form: "BM", type: "BB", destination: centre, body: writeStatements([text]) } as const;
    return [ownMessage(this.#parts, message, carrier)];
  }
}

/** The alarm stands for as long as the fallback, and is raised again if the traffic has no way left. */
export function fallbackTrouble({ link, to, via, by, keep }: Detour): Trouble {
  const order = by === null ? "" : `, as ${by} ordered`;
  const message =
    via === null
      ? `traffic for ${link} should go by ${to}${order}, but ${to} cannot send`
      : `traffic for ${link} ${keep ? "also goes" : "goes"} by ${via}${via === to ? "" : ` in place of ${to}`}${order}`;
  return { kind: "fallback", link, message, level: Number(via === null) };
}
