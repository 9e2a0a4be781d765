// The running switch at a glance. These fields are public: they are what `status --json` prints.

import type { NodeStatus } from "../cluster/nodes.js";
import type { LinkConfig } from "../config/link-schema.js";
import type { Config } from "../config/schema.js";
import type { OwnRequest } from "../requests/own-requests.js";
import type { ChannelStatus } from "../requests/repair/number-tracker.js";
import type { QueueTotals } from "../store/delivery.js";
import type { Totals } from "../store/store.js";
import type { Alarm } from "../support/alarm.js";
import { isoTime } from "../support/clock.js";
import type { SideState } from "../switch/health.js";
import type { Holds } from "../switch/holds.js";
import type { LinkReport, SideReport } from "../switch/link-reports.js";
import type { Detour } from "./fallback/fallbacks.js";

export interface SideStatus {
  readonly type: string;
  /** In a cluster, the node that this describes. */
  readonly node: string | null;
  readonly state: SideState;
  readonly peer: string | null;
  readonly since: string;
  readonly lastError: { readonly message: string; readonly at: string } | null;
}

export interface LinkStatus {
  readonly centre: string | null;
  /** Its far end is this switch. What it makes is counted as received from it. */
  readonly isProcessor: boolean;
  /** Waiting or being sent. */
  readonly queued: number;
  /** For priorities 1 to 4. */
  readonly queuedByPriority: readonly number[];
  readonly oldestQueuedAt: string | null;
  readonly setAside: number;
  /** Deliveries that have expired since the start. */
  readonly expired: number;
  readonly held: { readonly by: string; readonly since: string } | null;
  /** The fallback that is in force. */
  readonly fallback:
    | (Pick<Detour, "to" | "via" | "keep" | "by"> & { readonly since: string; readonly until: string | null })
    | null;
  readonly receivedLastMinute: number;
  readonly deliveredLastMinute: number;
  readonly lastReceivedAt: string | null;
  readonly lastNumberReceived: string | null;
  readonly lastNumberSent: string | null;
  /** Null where gaps are not repaired, nothing has come yet, or the peer's numbers do not count. */
  readonly nextNumberExpected: string | null;
  readonly gaps: readonly {
    readonly numbers: string;
    readonly count: number;
    readonly since: string;
    readonly asks: number;
  }[];
  readonly in: SideStatus | null;
  readonly out: SideStatus | null;
}

export interface AlarmStatus extends Pick<Alarm, "id" | "kind" | "link" | "message" | "count"> {
  readonly raisedAt: string;
  readonly acknowledgedBy: string | null;
  readonly acknowledgedAt: string | null;
}

export interface Status {
  readonly centre: string;
  readonly time: string;
  readonly startedAt: string;
  readonly links: Readonly<Record<string, LinkStatus>>;
  readonly unrouted: number;
  readonly quarantined: number;
  readonly unread: number;
  /** Other centres' requests that wait for our answer. */
  readonly requestsWaiting: number;
  /** Our supervisors' requests that wait for theirs. */
  readonly openRequests: readonly (Pick<OwnRequest, "id" | "centre" | "by" | "subjects"> & {
    readonly since: string;
  })[];
  readonly alarms: readonly AlarmStatus[];
  readonly cluster: ClusterStatus | null;
}

export interface ClusterStatus {
  /** The node that answers. */
  readonly node: string;
  /** Why it cannot reach the store. The rest of the status is then as it last stood. */
  readonly problem: string | null;
  readonly nodes: readonly NodeStatus[];
}

export interface Observed {
  readonly config: Config;
  readonly now: number;
  readonly links: ReadonlyMap<string, LinkReport>;
  readonly holds: Holds;
  readonly detours: readonly Detour[];
  readonly totals: Totals;
}

interface Snapshot extends Observed {
  readonly startedAt: number;
  readonly cluster: ClusterStatus | null;
  readonly channels: ReadonlyMap<string, ChannelStatus>;
  readonly requests: readonly OwnRequest[];
  readonly alarms: readonly Alarm[];
}

const EMPTY: QueueTotals = {
  byPriority: [0, 0, 0, 0],
  setAside: 0,
  oldestQueuedAt: null,
  oldestUrgentAt: null,
  lastNumber: null,
};

export function statusOf(snapshot: Snapshot): Status {
  const { config, totals } = snapshot;
  const configured = new Map(config.links.map((link) => [link.name, link]));
  const orphans = [...totals.links].filter(([, queue]) => queue.setAside > 0 || queue.byPriority.some(Boolean));
  const names = new Set([...snapshot.links.keys(), ...orphans.map(([name]) => name)]);
  return {
    centre: config.centre,
    time: isoTime(snapshot.now),
    startedAt: isoTime(snapshot.startedAt),
    links: Object.fromEntries([...names].map((name) => [name, linkStatus(name, configured.get(name), snapshot)])),
    unrouted: totals.waiting.unrouted,
    quarantined: totals.waiting.quarantined,
    unread: totals.waiting.unread,
    requestsWaiting: totals.waiting.pending,
    openRequests: snapshot.requests
      .filter(({ state }) => state === "open")
      .map(({ id, centre, by, subjects, madeAt }) => ({ id, centre, by, subjects, since: isoTime(madeAt) })),
    alarms: snapshot.alarms.map(alarmStatus),
    cluster: snapshot.cluster,
  };
}

export function alarmStatus({ id, kind, link, message, count, raisedAt, acknowledged }: Alarm): AlarmStatus {
  const acknowledgement = {
    acknowledgedBy: acknowledged?.by ?? null,
    acknowledgedAt: acknowledged && isoTime(acknowledged.at),
  };
  return { id, kind, link, message, count, raisedAt: isoTime(raisedAt), ...acknowledgement };
}

function linkStatus(name: string, link: LinkConfig | undefined, snapshot: Snapshot): LinkStatus {
  const { totals, links, channels, holds } = snapshot;
  const report = links.get(name);
  const lastReceived = report?.lastReceived ?? null;
  const hold = holds.of(name);
  const { byPriority, oldestQueuedAt, setAside, lastNumber } = totals.links.get(name) ?? EMPTY;
  return {
    centre: link?.centre ?? null,
    isProcessor: link?.out?.traits.isProcessor ?? false,
    queued: byPriority.reduce((sum, part) => sum + part),
    queuedByPriority: byPriority,
    oldestQueuedAt: oldestQueuedAt === null ? null : isoTime(oldestQueuedAt),
    setAside,
    expired: report?.expired ?? 0,
    held: hold && { by: hold.by, since: isoTime(hold.since) },
    fallback: fallbackStatus(snapshot.detours.find((detour) => detour.link === name)),
    receivedLastMinute: report?.receivedLastMinute ?? 0,
    deliveredLastMinute: report?.deliveredLastMinute ?? 0,
    lastReceivedAt: lastReceived && isoTime(lastReceived.at),
    lastNumberReceived: lastReceived?.number ?? null,
    lastNumberSent: lastNumber,
    nextNumberExpected: channels.get(name)?.expected ?? null,
    gaps: (channels.get(name)?.gaps ?? []).map(({ openedAt, ...gap }) => ({ ...gap, since: isoTime(openedAt) })),
    in: sideStatus(report?.in),
    out: sideStatus(report?.out),
  };
}

function fallbackStatus(detour: Detour | undefined): LinkStatus["fallback"] {
  if (!detour) return null;
  const { to, via, keep, since, by, until } = detour;
  return { to, via, keep, since: isoTime(since), by, until: until === null ? null : isoTime(until) };
}

function sideStatus(side: SideReport | null | undefined): SideStatus | null {
  if (!side) return null;
  const { type, node, state, peer, since, lastError } = side;
  return {
    type,
    node,
    state,
    peer,
    since: isoTime(since),
    lastError: lastError && { ...lastError, at: isoTime(lastError.at) },
  };
}
