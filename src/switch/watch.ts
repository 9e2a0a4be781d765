// Looks at the whole switch every second: for the alarms, and for anyone who asks for its status.

import { StoreAwayError, type Totals } from "../store/store.js";
import { totalsOf } from "../store/totals.js";
import { Bell } from "../support/bell.js";
import { SECOND_MS } from "../support/clock.js";
import type { OwnRequest } from "./addressed/own-requests.js";
import type { Alarm, Trouble } from "./alarms/alarm.js";
import { conditions, queuedIn, SIDE_OF, showsRecovery } from "./alarms/conditions.js";
import type { Cluster } from "./cluster/cluster.js";
import { jobOf } from "./cluster/jobs.js";
import { nodeConditions, nodeStatuses, runningReports } from "./cluster/nodes.js";
import type { SwitchContext } from "./context.js";
import type { DiskWatch } from "./disk-watch.js";
import type { Gate } from "./gate.js";
import { type LinkReport, mergeReports, reportLinks, vacantSide } from "./link-reports.js";
import type { Links } from "./links.js";
import type { ChannelStatus } from "./repair/repairer.js";
import { type Observed, type Status, statusOf } from "./status.js";

export interface Watched {
  readonly startedAt: number;
  readonly links: Links;
  readonly gate: Gate;
  readonly disk: DiskWatch;
  readonly cluster: Cluster | null;
  readonly expected: { conditions(): Trouble[]; isOver(alarm: Alarm): boolean };
  channels(): Promise<ReadonlyMap<string, ChannelStatus>>;
  requests(): Promise<readonly OwnRequest[]>;
  makeRoom(): void;
}

export class Watch {
  readonly bell: Bell;
  readonly #context: SwitchContext;
  readonly #parts: Watched;
  // Kept, so that there is a status to show while the store is away.
  #totals: Totals = totalsOf([], [], new Map(), () => 0);
  #correspondence: [ReadonlyMap<string, ChannelStatus>, readonly OwnRequest[]] = [new Map(), []];
  /** The alarms have been read since this node took on the chores, so it knows which ones its forerunner left. */
  #isInformed: boolean;
  #hasStoredTraffic = false;

  constructor(context: SwitchContext, parts: Watched) {
    this.bell = new Bell(context.clock);
    this.#context = context;
    this.#parts = parts;
    this.#isInformed = parts.cluster === null;
    parts.gate.followers.add(([item]) => {
      if (!item) return;
      this.#hasStoredTraffic = true;
      // At once, because a restart would forget that the silence has ended.
      if (context.alarms.standing({ kind: "input-silent", link: item.from }) && context.runsChores()) this.bell.ring();
    });
  }

  async work(): Promise<number> {
    const { disk, links, cluster, makeRoom } = this.#parts;
    const { alarms, holds, runsChores } = this.#context;
    const wasFull = disk.isFull;
    await disk.look();
    if (disk.isFull) makeRoom();
    // Folders have backed off while their files were refused.
    else if (wasFull) for (const side of links.ins.values()) side.retry();
    if (cluster) {
      const ranChores = runsChores();
      const loaded = await this.#unlessAway(() => Promise.all([alarms.load(), holds.load()]));
      this.#isInformed = ranChores && loaded !== null;
    } else alarms.saveAgain();
    const { totals } = await this.#observe();
    // In case another node's signal has been lost.
    if (cluster) for (const [name, queue] of totals.links) if (queuedIn(queue) > 0) links.outs.get(name)?.wake(true);
    return SECOND_MS;
  }

  async status(): Promise<Status> {
    const { cluster, channels, requests, startedAt } = this.#parts;
    this.#correspondence =
      (await this.#unlessAway(() => Promise.all([channels(), requests()]))) ?? this.#correspondence;
    const observed = await this.#observe();
    const node = observed.config.node ?? "";
    return statusOf({
      ...observed,
      startedAt,
      channels: this.#correspondence[0],
      requests: this.#correspondence[1],
      alarms: this.#context.alarms.list(),
      cluster: cluster && { node, problem: cluster.problem, nodes: nodeStatuses(cluster.members, observed.now) },
    });
  }

  ownLinks(): Map<string, LinkReport> {
    const { settings, meter, clock } = this.#context;
    const { links, node = null } = settings().config;
    return reportLinks(links, this.#parts.links, meter, node, clock.elapsedMs());
  }

  /** Null if the store is away. */
  async #unlessAway<T>(read: () => Promise<T>): Promise<T | null> {
    if (this.#parts.cluster?.problem) return null;
    return read().catch((thrown: unknown) => (thrown instanceof StoreAwayError ? null : Promise.reject(thrown)));
  }

  async #observe(): Promise<Observed> {
    const { store, clock, holds, alarms, settings, runsChores } = this.#context;
    const { cluster, gate, disk, expected } = this.#parts;
    const totals = await this.#unlessAway(() => store.totals());
    this.#totals = totals ?? this.#totals;
    const { config } = settings();
    const observed = { config, now: clock.now(), links: this.#allLinks(), totals: this.#totals, holds };

    const failure =
      cluster?.problem ??
      store.stall ??
      (gate.failure === null || disk.isFull ? null : `the store cannot write: ${gate.failure}`);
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
      return !isAnothers && totals !== null && runsChores() && this.#isInformed;
    };
    alarms.observe({
      conditions: [...own, ...ofNodes, ...disk.conditions(), ...conditions(observed, alarms), ...expected.conditions()],
      isOursToJudge,
      isOver: (alarm) => this.#isOver(alarm, observed),
    });
    return observed;
  }

  /** For an alarm whose condition is not seen. What the store or the disk shows is known at once; the rest takes time. */
  #isOver(alarm: Alarm, observed: Observed): boolean {
    const { cluster, gate, expected } = this.#parts;
    const direction = SIDE_OF[alarm.kind];
    if (direction) return this.#hasRecovered(alarm, direction, observed);
    if (alarm.kind === "missing") return expected.isOver(alarm);
    if (alarm.kind === "store" && alarm.subject === observed.config.node)
      return gate.failure === null && (this.#hasStoredTraffic || !(alarm.needsTraffic ?? cluster === null));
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
    if (member && member.name === config.node) report = this.ownLinks().get(link.name);
    else if (member) report = runningReports([member])[0]?.links[link.name];
    const side = report?.[direction];
    return side ? showsRecovery(side, alarm) : false;
  }

  #allLinks(): Map<string, LinkReport> {
    const { cluster } = this.#parts;
    const merged = this.ownLinks();
    if (!cluster) return merged;
    const { config } = this.#context.settings();
    for (const { links } of runningReports(cluster.members.filter(({ name }) => name !== config.node))) {
      for (const [name, report] of Object.entries(links)) merged.set(name, mergeReports(merged.get(name), report));
    }
    const now = this.#context.clock.now();
    for (const link of config.links) {
      const report = merged.get(link.name) as LinkReport;
      const allowed = cluster.members.filter(({ name }) => link.nodes?.includes(name));
      const isCovered = !link.nodes || allowed.some(({ state }) => state === "running");
      const awayMs = isCovered
        ? null
        : Math.min(now - this.#parts.startedAt, ...allowed.map(({ silentMs }) => silentMs));
      const side = (direction: "in" | "out") =>
        report[direction] ?? (link[direction] ? vacantSide(link[direction].type, now, awayMs) : null);
      merged.set(link.name, { ...report, in: side("in"), out: side("out") });
    }
    return merged;
  }
}
