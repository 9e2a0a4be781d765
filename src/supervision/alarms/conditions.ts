// The conditions on links and queues that deserve an alarm, worked out afresh from their state.

import type { LinkConfig } from "../../config/link-schema.js";
import type { Config } from "../../config/schema.js";
import type { QueueTotals } from "../../store/delivery.js";
import type { Alarm, AlarmKind, Trouble } from "../../support/alarm.js";
import { formatSpan } from "../../support/clock.js";
import { count } from "../../support/words.js";
import { heardMsAgo, type LinkReport, type SideReport } from "../../switch/link-reports.js";
import type { Observed } from "../status.js";
import type { Alarms } from "./alarms.js";

type Limits = Config["alarms"] & LinkConfig["alarms"];
type Finding = Omit<Trouble, "kind" | "link">;
type Findings = Partial<Record<AlarmKind, Finding | false | null | undefined>>;
type Standing = Pick<Alarms, "standing">;

export function conditions({ config, links, totals, now, holds }: Observed, alarms: Standing): Trouble[] {
  const { quarantined } = totals.waiting;
  const found = troubles(null, {
    quarantine: quarantined > 0 && { message: `${count(quarantined, "item")} in quarantine`, level: quarantined },
  });
  const configured = new Map(config.links.map((link) => [link.name, link]));

  for (const [name, report] of links) {
    const { in: inbound, out } = report;
    for (const { subject, message } of inbound?.faults ?? [])
      found.push({ kind: "device-fault", link: name, subject, message: `${name}: ${message}`, ...nodeOf(inbound) });
    const queue = totals.links.get(name);
    const link = configured.get(name);
    const silence = link?.alarms?.silence ?? config.alarms.silence ?? Infinity;
    const silent = link?.in && silence < Infinity && silenceOf(name, report, silence, now, alarms);
    if (!silent && !inbound?.failure && !inbound?.stuckOn && !out?.failure && !(queue && queuedIn(queue))) continue;
    const limits: Limits = { ...config.alarms, ...link?.alarms };
    const at = (side: SideReport): string => (side.node ? `${name} on node ${side.node}` : name);
    const failing = (kind: AlarmKind, side: SideReport | null, words: string): Finding | null => {
      // A side that has been restarted counts its failure from zero, but an alarm that stands has waited already.
      if (!side?.failure || (side.failure.forMs < limits.linkDown && !alarms.standing({ kind, link: name })))
        return null;
      const needsTraffic = kind === "input-down" && side.failure.isPortOpen === true;
      return { message: `${at(side)} ${words}: ${side.failure.message}`, needsTraffic, ...nodeOf(side) };
    };
    found.push(
      ...troubles(name, {
        "link-down": failing("link-down", out, "is down"),
        "input-down": failing("input-down", inbound, "cannot receive"),
        "input-stuck": inbound?.stuckOn ? { message: `${at(inbound)}: ${inbound.stuckOn}`, ...nodeOf(inbound) } : null,
        "input-silent": silent,
        ...(queue && queueFindings(holds.of(name) ? `${name}, which is held` : name, queue, limits, now)),
      }),
    );
  }
  for (const [name, queue] of totals.links) {
    const isOrphaned = queuedIn(queue) > 0 && !links.get(name)?.out && !configured.get(name)?.out;
    found.push(
      ...troubles(name, {
        "set-aside": queue.setAside > 0 && {
          message: `${count(queue.setAside, "item")} set aside on ${name}, which cannot carry them`,
          level: queue.setAside,
        },
        "no-such-link": isOrphaned && {
          message: `${count(queuedIn(queue), "item")} queued for ${name}, which no longer has an "out"`,
        },
      }),
    );
  }
  return found;
}

/** The side of a link that each kind of alarm is about. */
export const SIDE_OF: Partial<Record<AlarmKind, "in" | "out">> = {
  "link-down": "out",
  "input-down": "in",
  "input-stuck": "in",
  "device-fault": "in",
};

/** Whether a running side shows that the alarm's trouble is over. One that has only just started shows nothing yet. */
export function showsRecovery(side: SideReport, { kind, needsTraffic }: Alarm, link: LinkConfig): boolean {
  if (kind === "device-fault") return !link.in?.traits.reportsFaults || side.faults !== undefined;
  // A node of an earlier release does not say whether it is sound.
  const isSound = side.isSound ?? (side.failure === null && side.state !== "starting");
  if (kind === "input-stuck") return side.mayBeStuck === undefined ? isSound : !side.mayBeStuck;
  return isSound && !(needsTraffic && side.hasBeenUp === false);
}

export const queuedIn = ({ byPriority }: QueueTotals): number => byPriority.reduce((sum, part) => sum + part);

function queueFindings(name: string, queue: QueueTotals, limits: Limits, now: number): Findings {
  const [ageMs, warningAgeMs] = [queue.oldestQueuedAt, queue.oldestUrgentAt].map((at) => now - (at ?? now)) as [
    number,
    number,
  ];
  const oldWarning = warningAgeMs > limits.warningAge && `a warning has waited ${formatSpan(warningAgeMs)} for ${name}`;
  const oldTraffic = ageMs > limits.queueAge && `traffic has waited ${formatSpan(ageMs)} for ${name}`;
  const waited = oldWarning || oldTraffic;
  return {
    "queue-old": waited !== false && { message: waited, level: oldWarning ? 1 : 0 },
    "queue-long": queuedIn(queue) > limits.queueLength && {
      message: `${count(queuedIn(queue), "item")} are queued for ${name}`,
    },
  };
}

/** A node counts silence from its own start, so a standing alarm's count goes on until something really comes. */
function silenceOf(link: string, report: LinkReport, limitMs: number, now: number, alarms: Standing): Finding | null {
  const alarm = alarms.standing({ kind: "input-silent", link });
  if (alarm ? heardMsAgo(report) <= limitMs : report.in === null) return null;
  const silentSince = alarm ? (alarm.silentSince ?? alarm.raisedAt - limitMs) : now - Math.ceil(report.silentMs);
  const silentMs = Math.max(report.silentMs, alarm ? now - silentSince : 0);
  if (silentMs <= limitMs) return null;
  return { message: `nothing has come from ${link} for ${formatSpan(silentMs)}`, silentSince };
}

const nodeOf = (side: SideReport | null): Pick<Trouble, "node"> => ({ node: side?.node ?? undefined });

function troubles(link: string | null, findings: Findings): Trouble[] {
  return Object.entries(findings).flatMap(([kind, finding]) =>
    finding ? { kind: kind as AlarmKind, link, ...finding } : [],
  );
}
