import type { Cluster } from "../../console/api/shapes.js";
import { callSwitch } from "../client.js";
import { clusterProblems } from "../nodes.js";
import { ago, answer, type CommonOptions, table } from "../output.js";

export async function main(options: CommonOptions & { forget?: string }): Promise<boolean> {
  const { forget } = options;
  if (forget !== undefined) {
    const done = await callSwitch(options, "DELETE /cluster/nodes/:name", { name: forget });
    answer(options, done, () => [`Node ${forget} is forgotten`]);
    return true;
  }
  const { cluster } = await callSwitch(options, "GET /status");
  if (!cluster) throw new Error('this switch is no node of a cluster; "store" and "node" would make it one');
  answer(options, cluster, () => describe(cluster));
  return true;
}

function describe(cluster: Cluster): string[] {
  const rows = cluster.nodes.map((node) => [
    node.name === cluster.node ? `${node.name} (this)` : node.name,
    node.state === "lost" ? "LOST" : node.state,
    node.host,
    node.version,
    node.state === "running" ? ago(node.startedAt) : null,
    `${ago(node.lastSeenAt)} ago`,
    node.tablesDiffer ? `${node.tables} DIFFER` : node.tables,
  ]);
  const jobs = cluster.nodes.flatMap(({ name, sends, pulls, runsChores }) => [
    ...(runsChores ? [[name, "runs", "the background tasks"]] : []),
    ...(sends.length > 0 ? [[name, "sends", sends.join(" ")]] : []),
    ...(pulls.length > 0 ? [[name, "pulls", pulls.join(" ")]] : []),
  ]);
  const nodes = table([["NODE", "STATE", "HOST", "VERSION", "UP FOR", "LAST SEEN", "TABLES"], ...rows]);
  return [clusterProblems(cluster), nodes, table(jobs)]
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index > 0 ? ["", ...lines] : lines));
}
