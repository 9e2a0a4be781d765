// What is wrong with a cluster, in lines for people.

import type { Cluster } from "../console/api/shapes.js";
import { ago } from "./output.js";

export function clusterProblems({ node, problem, nodes }: Cluster): string[] {
  if (problem) return [`NODE ${node} IS NOT WORKING: ${problem}`, "What follows is as it last stood"];
  return nodes.flatMap(({ name, state, lastSeenAt, tablesDiffer }) => {
    if (state === "lost") return `NODE ${name} is lost; last seen ${ago(lastSeenAt)} ago`;
    return tablesDiffer ? `NODE ${name} has other routing tables than the rest` : [];
  });
}
