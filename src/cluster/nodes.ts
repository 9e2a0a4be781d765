// What the nodes tell each other, and what a supervisor is shown of them.

import type { Member } from "../store/membership.js";
import type { Trouble } from "../support/alarm.js";
import { formatSpan, isoTime, MINUTE_MS } from "../support/clock.js";
import type { LinkReport } from "../switch/link-reports.js";
import { LEADER_JOB } from "./jobs.js";

/** Nodes of different releases read each other's, so fields may only be added. */
export interface NodeReport {
  readonly host: string;
  readonly version: string;
  readonly startedAt: number;
  readonly loadedAt: number;
  /** A digest of its routing tables. */
  readonly tables: string;
  /** The jobs that it could run, and the jobs that it holds. */
  readonly jobs: readonly string[];
  readonly held: readonly string[];
  readonly links: Readonly<Record<string, LinkReport>>;
}

export interface NodeStatus {
  readonly name: string;
  readonly state: Member<unknown>["state"];
  readonly host: string | null;
  readonly version: string | null;
  readonly startedAt: string | null;
  readonly lastSeenAt: string;
  readonly tables: string | null;
  /** Its tables differ from those of most running nodes. In a tie, the tables that were loaded last count as usual. */
  readonly tablesDiffer: boolean;
  /** The links that it sends on, and those whose server it pulls from. */
  readonly sends: readonly string[];
  readonly pulls: readonly string[];
  readonly runsChores: boolean;
}

type Members = readonly Member<NodeReport>[];

/** Tables may differ for this long without an alarm, so that the nodes can be reloaded one after another. */
const RELOAD_GRACE_MS = MINUTE_MS;

export const runningReports = (members: Members): NodeReport[] =>
  members.flatMap(({ state, report }) => (state === "running" && report) || []);

export function nodeStatuses(members: Members, now: number): NodeStatus[] {
  const usual = usualTables(members);
  return members.map(({ name, state, silentMs, report }) => {
    const held = (state === "running" && report?.held) || [];
    const linksOf = (prefix: string): string[] =>
      held
        .filter((job) => job.startsWith(prefix))
        .map((job) => job.slice(prefix.length))
        .sort();
    return {
      name,
      state,
      host: report?.host ?? null,
      version: report?.version ?? null,
      startedAt: report && isoTime(report.startedAt),
      lastSeenAt: isoTime(now - silentMs),
      tables: report?.tables ?? null,
      tablesDiffer: state === "running" && report !== null && report.tables !== usual,
      sends: linksOf("out "),
      pulls: linksOf("in "),
      runsChores: held.includes(LEADER_JOB),
    };
  });
}

export function nodeConditions(members: Members, now: number): Trouble[] {
  const isReloading = runningReports(members).some(({ loadedAt }) => now - loadedAt < RELOAD_GRACE_MS);
  return nodeStatuses(members, now).flatMap(({ name, state, lastSeenAt, tablesDiffer }): Trouble[] => {
    const about = { link: null, subject: name };
    if (state === "lost")
      return [
        {
          ...about,
          kind: "node-down",
          message: `node ${name} has not been heard from for ${formatSpan(now - Date.parse(lastSeenAt))}`,
        },
      ];
    const message = `the routing tables of node ${name} differ from the others'`;
    return tablesDiffer && !isReloading ? [{ ...about, kind: "tables-differ", message }] : [];
  });
}

function usualTables(members: Members): string | undefined {
  const reports = runningReports(members);
  const votes = ({ tables }: NodeReport): number => reports.filter((other) => other.tables === tables).length;
  return reports.toSorted((a, b) => votes(b) - votes(a) || b.loadedAt - a.loadedAt)[0]?.tables;
}
