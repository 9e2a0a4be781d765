// Prometheus metrics. The counters are the switch's own; the gauges are read from its status at each scrape.

import { Gauge, Registry } from "prom-client";
import type { LinkStatus, Status } from "../supervision/status.js";
import { ALARM_KINDS } from "../support/alarm.js";
import type { ConsoleParts } from "./parts.js";

export const METRICS_TYPE = Registry.PROMETHEUS_CONTENT_TYPE;

type Sample = [labels: Record<string, string>, value: number];

export async function scrape(parts: ConsoleParts): Promise<string> {
  const [status, room] = await Promise.all([parts.monitor.status(), parts.store.room()]);
  const registry = new Registry();
  for (const [name, help, samples] of gauges(
    status,
    room?.freeOctets,
    !parts.monitor.outage && parts.committer.failure === null,
  )) {
    const gauge = new Gauge({ name, help, labelNames: Object.keys(samples[0]?.[0] ?? {}), registers: [registry] });
    for (const [labels, value] of samples) gauge.set(labels, value);
    if (samples.length === 0) registry.removeSingleMetric(name);
  }
  return Registry.merge([registry, parts.meter.registry]).metrics();
}

function gauges(
  status: Status,
  freeOctets: number | undefined,
  isStoreUp: boolean,
): [name: string, help: string, samples: Sample[]][] {
  const links = Object.entries(status.links);
  const perLink = (measure: (link: LinkStatus) => number): Sample[] =>
    links.map(([link, one]) => [{ link }, measure(one)]);
  const secondsSince = (then: string | null): number =>
    then ? Math.max(0, Date.parse(status.time) - Date.parse(then)) / 1000 : 0;
  const sides = links.flatMap(([link, one]) =>
    (["in", "out"] as const).flatMap((side): Sample[] =>
      one[side] ? [[{ link, side }, Number(one[side].state !== "down")]] : [],
    ),
  );
  const { unrouted, quarantined, unread, requestsWaiting: pending } = status;
  return [
    ["gts_queue_length", "Deliveries waiting or being sent", perLink(({ queued }) => queued)],
    ["gts_queue_urgent_length", "Those of priority 1", perLink(({ queuedByPriority }) => queuedByPriority[0] ?? 0)],
    [
      "gts_queue_oldest_age_seconds",
      "How long the oldest has waited",
      perLink(({ oldestQueuedAt }) => secondsSince(oldestQueuedAt)),
    ],
    ["gts_queue_set_aside", "Deliveries that the link cannot carry", perLink(({ setAside }) => setAside)],
    ["gts_link_held", "1 while a supervisor holds the link", perLink(({ held }) => Number(held !== null))],
    [
      "gts_link_fallback",
      "1 while the link has a fallback in force",
      perLink(({ fallback }) => Number(fallback !== null)),
    ],
    ["gts_link_up", "0 while that side of the link is failing", sides],
    [
      "gts_link_missing_numbers",
      "Sequence numbers that are being asked for",
      perLink(({ gaps }) => gaps.reduce((sum, gap) => sum + gap.count, 0)),
    ],
    [
      "gts_items_waiting",
      "Items that wait for someone to act",
      Object.entries({ unrouted, quarantined, unread, pending }).map(([fate, count]) => [{ fate }, count]),
    ],
    [
      "gts_alarms",
      "Alarms that stand",
      ALARM_KINDS.map((kind) => [{ kind }, status.alarms.filter((alarm) => alarm.kind === kind).length]),
    ],
    ["gts_store_up", "0 while this node cannot reach or write to its store", [[{}, Number(isStoreUp)]]],
    [
      "gts_cluster_node_up",
      "1 while the node runs",
      (status.cluster?.nodes ?? []).map(({ name, state }) => [{ node: name }, Number(state === "running")]),
    ],
    ["gts_disk_free_bytes", "Room left for the store", freeOctets === undefined ? [] : [[{}, freeOctets]]],
    ["process_start_time_seconds", "When the switch started", [[{}, Date.parse(status.startedAt) / 1000]]],
    ["process_resident_memory_bytes", "Memory in use", [[{}, process.memoryUsage.rss()]]],
  ];
}
