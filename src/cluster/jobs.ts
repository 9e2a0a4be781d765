// The work that only one node may do at a time.

import type { LinkConfig } from "../config/link-schema.js";
import type { Config } from "../config/schema.js";
import type { Leadership } from "../support/background-task.js";
import { sharesConnection } from "../transports/link-kind.js";

/** Retention, gap repair, answering requests, and the alarms of the whole switch. Its name is stored in the leases. */
export const LEADER_JOB = "chores";

type Direction = "in" | "out";

/** Null for a side that every node runs for itself, such as a listener or a watched folder. */
export function jobOf(link: LinkConfig, direction: Direction): string | null {
  // One job for both sides keeps them on the node that has their connection.
  if (sharesConnection(link)) return `out ${link.name}`;
  return link[direction]?.traits.runsOn === "one node" ? `${direction} ${link.name}` : null;
}

export const linksHere = ({ links, node }: Config): LinkConfig[] =>
  links.filter(({ nodes }) => !nodes || node === undefined || nodes.includes(node));

export function jobsOffered(config: Config): string[] {
  return [
    LEADER_JOB,
    ...new Set(linksHere(config).flatMap((link) => [jobOf(link, "in") ?? [], jobOf(link, "out") ?? []].flat())),
  ];
}

/** The jobs that this node holds. A switch on its own holds them all. */
export class Jobs implements Leadership {
  /** The cluster keeps this up to date. */
  readonly held = new Set<string>();
  readonly #isInCluster: boolean;

  constructor(isInCluster: boolean) {
    this.#isInCluster = isInCluster;
  }

  get isLeader(): boolean {
    return this.holds(LEADER_JOB);
  }

  holds(job: string): boolean {
    return !this.#isInCluster || this.held.has(job);
  }

  /** The links as this node should run them: without the sides whose jobs it does not hold. */
  linksToRun(config: Config): LinkConfig[] {
    const runs = (link: LinkConfig, direction: Direction): boolean => {
      const job = jobOf(link, direction);
      return job === null || this.holds(job);
    };
    return linksHere(config).map((link) => ({
      ...link,
      in: runs(link, "in") ? link.in : undefined,
      out: runs(link, "out") ? link.out : undefined,
    }));
  }
}
