// How each link is doing, on this node and across the cluster.

import type { Clock } from "../support/clock.js";
import type { Holds } from "../switch/holds.js";
import { type LinkReport, mergeReports, reportLinks, vacantSide } from "../switch/link-reports.js";
import type { Links } from "../switch/links.js";
import type { LiveSettings } from "../switch/live-settings.js";
import type { Meter } from "../switch/meter.js";
import type { Cluster } from "./cluster.js";
import { runningReports } from "./nodes.js";

export interface LinkStatesParts {
  readonly clock: Clock;
  readonly startedAt: number;
  readonly settings: LiveSettings;
  readonly meter: Meter;
  readonly holds: Holds;
  readonly links: Links;
  readonly cluster: Cluster | null;
}

export class LinkStates {
  readonly #parts: LinkStatesParts;

  constructor(parts: LinkStatesParts) {
    this.#parts = parts;
  }

  /** True if the link's `out` is connected, on whichever node, and is not held. */
  canSend(link: string): boolean {
    const { links, cluster, holds } = this.#parts;
    const here = links.outs.get(link);
    const isUp = here
      ? here.healths[0].state === "up"
      : runningReports(cluster?.members ?? []).some((report) => report.links[link]?.out?.state === "up");
    return isUp && !holds.of(link);
  }

  ownLinks(): Map<string, LinkReport> {
    const { settings, meter, clock } = this.#parts;
    const { links, node = null } = settings.config;
    return reportLinks(links, this.#parts.links, meter, node, clock.elapsedMs());
  }

  allLinks(): Map<string, LinkReport> {
    const { cluster } = this.#parts;
    const merged = this.ownLinks();
    if (!cluster) return merged;
    const { config } = this.#parts.settings.current;
    for (const { links } of runningReports(cluster.members.filter(({ name }) => name !== config.node))) {
      for (const [name, report] of Object.entries(links)) merged.set(name, mergeReports(merged.get(name), report));
    }
    const now = this.#parts.clock.now();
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
