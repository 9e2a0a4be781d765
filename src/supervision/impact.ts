// Runs the stored traffic through two sets of tables, and lists what each link would gain and lose.

import type { Settings } from "../config/load.js";
import { readableName } from "../message/name-bytes.js";
import type { SearchStore } from "../store/store.js";
import { Router } from "../switch/router.js";
import { namePattern, storedTraffic } from "./survey.js";

type Affected = { readonly subject: string; readonly count: number }[];

export interface Impact {
  readonly examined: number;
  readonly links: Record<string, { readonly gains: Affected; readonly loses: Affected }>;
}

export async function impactOf(store: SearchStore, current: Settings, edited: Settings): Promise<Impact> {
  const changes = new Map<string, Record<"gains" | "loses", Map<string, number>>>();
  const [routerBefore, routerAfter] = [new Router(current), new Router(edited)];
  let examined = 0;
  for await (const item of storedTraffic(store)) {
    examined++;
    const [before, after] = [routerBefore.routeOf(item).links, routerAfter.routeOf(item).links];
    for (const link of new Set([...before, ...after])) {
      if (before.includes(link) === after.includes(link)) continue;
      const change = changes.get(link) ?? { gains: new Map(), loses: new Map() };
      changes.set(link, change);
      const counts = change[after.includes(link) ? "gains" : "loses"];
      const subject = item.heading
        ? `${item.heading.ttaaii} ${item.heading.cccc}`
        : readableName(namePattern(item.name ?? ""));
      counts.set(subject, (counts.get(subject) ?? 0) + 1);
    }
  }
  const listed = (counts: Map<string, number>): Affected =>
    [...counts].map(([subject, count]) => ({ subject, count })).sort((a, b) => (a.subject < b.subject ? -1 : 1));
  return {
    examined,
    links: Object.fromEntries(
      [...changes].map(([link, { gains, loses }]) => [link, { gains: listed(gains), loses: listed(loses) }]),
    ),
  };
}
