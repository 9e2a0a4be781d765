// Looks at the whole switch every second: for the alarms, and for anyone who asks for its status.

import type { Cluster } from "../cluster/cluster.js";
import { jobOf } from "../cluster/jobs.js";
import type { LinkStates } from "../cluster/link-states.js";
import { nodeConditions, nodeStatuses, runningReports } from "../cluster/nodes.js";
import type { OwnRequest, OwnRequests } from "../requests/own-requests.js";
import type { ChannelStatus, NumberTracker } from "../requests/repair/number-tracker.js";
import { totalsOf } from "../store/queue-control.js";
import type { QueueControl, StoreHealth } from "../store/store.js";
import { StoreAwayError, type Totals } from "../store/store.js";
import type { Alarm, Trouble } from "../support/alarm.js";
import type { Leadership } from "../support/background-task.js";
import type { Clock } from "../support/clock.js";
import { SECOND_MS } from "../support/clock.js";
import { Wakeup } from "../support/wakeup.js";
import type { Committer } from "../switch/committer.js";
import type { DiskWatch } from "../switch/disk-watch.js";
import type { Holds } from "../switch/holds.js";
import type { Links } from "../switch/links.js";
import type { LiveSettings } from "../switch/live-settings.js";
import type { Retention } from "../switch/retention.js";
import type { Alarms } from "./alarms/alarms.js";
import { conditions, queuedIn, SIDE_OF, showsRecovery } from "./alarms/conditions.js";
import type { ExpectedTraffic } from "./expected/expected-traffic.js";
import { type Fallbacks, fallbackTrouble } from "./fallback/fallbacks.js";
import { type Observed, type Status, statusOf } from "./status.js";

export interface MonitorParts {
  readonly store: QueueControl & StoreHealth;
  readonly clock: Clock;
  readonly startedAt: number;
  readonly settings: LiveSettings;
  readonly alarms: Alarms;
  readonly jobs: Leadership;
  readonly holds: Holds;
  readonly committer: Committer;
  readonly disk: DiskWatch;
  readonly retention: Retention;
  readonly numbers: NumberTracker;
  readonly links: Links;
  readonly cluster: Cluster | null;
  readonly linkStates: LinkStates;
  readonly ownRequests: OwnRequests;
  readonly expected: ExpectedTraffic;
  readonly fallbacks: Fallbacks;
}

export class Monitor {
  readonly wakeup: Wakeup;
  readonly #parts: MonitorParts;
  // Kept, so that there is a status to show while the store is away.
  #totals: Totals = totalsOf([], [], new Map(), () => 0);
  #gapsAndRequests: [ReadonlyMap<string, ChannelStatus>, readonly OwnRequest[]] = [new Map(), []];
  /** The alarms have been read since this node became the leader, so it knows which ones the last leader left. */
  #knowsStoredAlarms: boolean;
  #hasStoredTraffic = false;

  constructor(parts: MonitorParts) {
    this.wakeup = new Wakeup(parts.clock);
    this.#parts = parts;
    this.#knowsStoredAlarms = parts.cluster === null;
    parts.committer.followers.add(([item]) => {
      if (!item) return;
      this.#hasStoredTraffic = true;
      // At once, because a restart would forget that the silence has ended.
      if (parts.alarms.standing({ kind: "input-silent", link: item.from }) && parts.jobs.isLeader) this.wakeup.notify();
    });
  }

  /** Why the store is out of reach, or its writes hang; null if neither is so. */
  get outage(): string | null {
    const { cluster, store } = this.#parts;
    return cluster ? cluster.problem : store.stall;
  }

  async work(): Promise<number> {
    const { disk, links, cluster, retention, alarms, holds, fallbacks, jobs } = this.#parts;
    const wasFull = disk.isFull;
    await disk.look();
    if (disk.isFull) retention.wakeup.notify();
    // Folders have backed off while their files were refused.
    else if (wasFull) for (const side of links.ins.values()) side.retry();
    if (cluster) {
      const wasLeader = jobs.isLeader;
      const loaded = await this.#unlessAway(() => Promise.all([alarms.load(), holds.load(), fallbacks.load()]));
      this.#knowsStoredAlarms = wasLeader && loaded !== null;
    } else alarms.saveAgain();
    const { totals } = await this.#observe();
    // In case another node's signal has been lost.
    if (cluster) for (const [name, queue] of totals.links) if (queuedIn(queue) > 0) links.outs.get(name)?.wake(true);
    return SECOND_MS;
  }

  async status(): Promise<Status> {
    const { cluster, numbers, ownRequests, startedAt } = this.#parts;
    this.#gapsAndRequests =
      (await this.#unlessAway(() => Promise.all([numbers.status(), ownRequests.list()]))) ?? this.#gapsAndRequests;
    const observed = await this.#observe();
    const node = observed.config.node ?? "";
    return statusOf({
      ...observed,
      startedAt,
      channels: this.#gapsAndRequests[0],
      requests: this.#gapsAndRequests[1],
      alarms: this.#parts.alarms.list(),
      cluster: cluster && { node, problem: cluster.problem, nodes: nodeStatuses(cluster.members, observed.now) },
    });
  }

  /** Null if the store is away. */
  async #unlessAway<T>(read: () => Promise<T>): Promise<T | null> {
    if (this.#parts.cluster?.problem) return null;
    return read().catch((thrown: unknown) => (thrown instanceof StoreAwayError ? null : Promise.reject(thrown)));
  }

  async #observe(): Promise<Observed> {
    const { store, clock, holds, alarms, settings, jobs, cluster, committer, disk, expected } = this.#parts;
    const totals = await this.#unlessAway(() => store.totals());
    this.#totals = totals ?? this.#totals;
    const { config } = settings.current;
    const links = this.#parts.linkStates.allLinks();
    const observed = {
      config,
      now: clock.now(),
      links,
      detours: this.#parts.fallbacks.detours(links),
      totals: this.#totals,
      holds,
    };

    const failure =
      cluster?.problem ??
      store.stall ??
      (committer.failure === null || disk.isFull ? null : `the store cannot write: ${committer.failure}`);
    const message = `${cluster ? `node ${config.node} can take nothing in` : "nothing can be taken in"}, as ${failure}`;
    const own: Trouble[] =
      failure === null
        ? []
        : [
            {
              kind: "store",
              link: null,
              subject: config.node,
              message,
              needsTraffic: !cluster?.problem && !store.stall,
            },
          ];
    const ofNodes = nodeConditions(cluster?.members ?? [], observed.now);
    // Each node answers for its own way to the store, and one of them for all else.
    const isOursToJudge = ({ kind, subject }: Trouble): boolean => {
      if (kind === "store" && subject === config.node) return true;
      const isAnothers = kind === "store" && cluster?.members.some(({ name }) => name === subject);
      return !isAnothers && totals !== null && jobs.isLeader && this.#knowsStoredAlarms;
    };
    alarms.observe({
      conditions: [
        ...own,
        ...ofNodes,
        ...disk.conditions(),
        ...conditions(observed, alarms),
        ...expected.conditions(),
        ...observed.detours.map(fallbackTrouble),
      ],
      isOursToJudge,
      isOver: (alarm) => this.#isOver(alarm, observed),
    });
    return observed;
  }

  /** For an alarm whose condition is not seen. What the store or the disk shows is known at once; the rest takes time. */
  #isOver(alarm: Alarm, observed: Observed): boolean {
    const { cluster, committer, expected } = this.#parts;
    const direction = SIDE_OF[alarm.kind];
    if (direction) return this.#hasRecovered(alarm, direction, observed);
    if (alarm.kind === "missing") return expected.isOver(alarm);
    if (alarm.kind === "store" && alarm.subject === observed.config.node)
      return committer.failure === null && (this.#hasStoredTraffic || !(alarm.needsTraffic ?? cluster === null));
    if (alarm.kind === "tables-differ") {
      const node = nodeStatuses(cluster?.members ?? [], observed.now).find(({ name }) => name === alarm.subject);
      return !node || (node.state === "running" && !node.tablesDiffer);
    }
    return true;
  }

  #hasRecovered(alarm: Alarm, direction: "in" | "out", { config, links }: Observed): boolean {
    const link = config.links.find(({ name }) => name === alarm.link);
    if (!link?.[direction]) return true;
    // Where each node runs the side for itself, one node's health says nothing of another's folder or port.
    const isEveryones = jobOf(link, direction) === null && alarm.kind !== "device-fault" && !alarm.needsTraffic;
    const member = this.#parts.cluster?.members.find(
      ({ name }) => isEveryones && name === alarm.node && (link.nodes?.includes(name) ?? true),
    );
    let report = links.get(link.name);
    if (member && member.name === config.node) report = this.#parts.linkStates.ownLinks().get(link.name);
    else if (member) report = runningReports([member])[0]?.links[link.name];
    const side = report?.[direction];
    return side ? showsRecovery(side, alarm, link) : false;
  }
}
