import type { Link, Status } from "../../console/api/shapes.js";
import { count } from "../../support/words.js";
import { callSwitch } from "../client.js";
import { describeFallback } from "../fallbacks.js";
import { clusterProblems } from "../nodes.js";
import { ago, answer, type CommonOptions, shortTime, table } from "../output.js";

export async function main(options: CommonOptions): Promise<boolean> {
  const status = await callSwitch(options, "GET /status");
  answer(options, status, () => describe(status));
  return true;
}

function describe(status: Status): string[] {
  const { centre, time, startedAt, links, alarms, cluster } = status;
  const state = (side: Link["in" | "out"]): string | null => side && (side.state === "down" ? "DOWN" : side.state);
  const placed = (text: string | null, side: Link["in" | "out"]): string | null =>
    side?.node ? `${text} on ${side.node}` : text;
  const rows = Object.entries(links).map(([name, link]) => {
    return [
      name,
      link.centre,
      link.isProcessor ? "(processor)" : placed(state(link.in), link.in),
      placed(link.held ? "HELD" : state(link.out), link.out),
      link.queued,
      ago(link.oldestQueuedAt),
      link.lastNumberSent,
    ];
  });
  const errors = Object.entries(links).flatMap(([name, link]) =>
    (["in", "out"] as const).flatMap((side) => {
      const { lastError, state, since } = link[side] ?? {};
      const isCurrent = lastError && (state === "down" || lastError.at >= (since ?? ""));
      return isCurrent ? [[`${name} ${side}`, `${ago(lastError.at)} ago`, lastError.message]] : [];
    }),
  );
  const gaps = Object.entries(links).flatMap(([name, link]) =>
    link.gaps
      .slice(0, 10)
      .map((gap) => [name, `${ago(gap.since)} ago`, gap.numbers, `asked ${count(gap.asks, "time")}`]),
  );
  const expired = Object.entries(links).flatMap(([name, link]) =>
    link.expired > 0 ? [[name, count(link.expired, "item")]] : [],
  );
  const section = (title: string, lines: string[][]): string[] =>
    lines.length > 0 ? ["", title, ...table(lines, "  ")] : [];
  return [
    `${centre}${cluster ? `, node ${cluster.node},` : ""} at ${shortTime(time)} UTC, running for ${ago(startedAt)}`,
    ...(cluster?.nodes.length
      ? [`Nodes: ${cluster.nodes.map((node) => `${node.name} ${node.state}`).join(", ")}`]
      : []),
    "",
    ...(cluster ? clusterProblems(cluster) : []),
    ...(alarms.length > 0
      ? alarms.map(
          (alarm) =>
            `ALARM (${ago(alarm.raisedAt)}) ${alarm.message}${alarm.acknowledgedBy ? ` (acknowledged by ${alarm.acknowledgedBy})` : ""}`,
        )
      : ["No alarms"]),
    "",
    ...table([["LINK", "CENTRE", "IN", "OUT", "QUEUED", "OLDEST", "LAST NUMBER"], ...rows]),
    ...section(
      "Fallbacks",
      Object.entries(links).flatMap(([name, { fallback }]) => (fallback ? [[name, describeFallback(fallback)]] : [])),
    ),
    ...section("Last errors", errors),
    ...section("Expired since the start", expired),
    ...section("Gaps", gaps),
    ...section(
      "Open requests",
      status.openRequests.map((request) => [request.centre, `${ago(request.since)} ago`, request.subjects.join(", ")]),
    ),
    "",
    `${status.unrouted} unrouted, ${status.quarantined} in quarantine, ${status.unread} unread in the inbox`,
  ];
}
