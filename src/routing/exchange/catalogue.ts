// Writes the routing catalogue, CCCCROCA.TXT (WMO-No. 386, Attachment II-7): a line for each heading and incoming
// circuit, with the circuits that the table sends it on now.

import { isAddressed, makeHeading } from "../../message/heading.js";
import { type ItemKind, suggestedKind } from "../../message/kind.js";
import type { LinkFacts } from "../rule.js";
import type { RoutingTable } from "../table.js";
import { circuitsOf } from "./circuits.js";

interface Arrival {
  readonly ttaaii: string;
  readonly cccc: string;
  /** The link, or null for what is handed in. */
  readonly from: string | null;
  readonly kind: ItemKind;
}

interface CatalogueInput {
  readonly centre: string;
  readonly links: readonly LinkFacts[];
  readonly table: RoutingTable;
  readonly seen: Iterable<Arrival>;
  readonly dateMs: number;
}

const HEADING_WIDTH = 11;

/** `circuits` gives each link's circuit, by link name. */
export function writeCatalogue(input: CatalogueInput): { text: string; circuits: ReadonlyMap<string, string> } {
  const { centre, links, table } = input;
  const circuits = circuitsOf(centre, links);
  const neighbours = new Map(links.map((link) => [link.name, link.centre]));
  const outgoing = new Map<string, Set<string>>();
  const listed = new Set<string>();

  const list = ({ ttaaii, cccc, from, kind }: Arrival): void => {
    if (isAddressed({ ttaaii })) return;
    const incoming = (neighbours.get(from ?? "") ?? centre).toUpperCase();
    const start = `"${`${ttaaii} ${cccc}`.padEnd(HEADING_WIDTH)}","${incoming}"`;
    const onward = outgoing.get(start) ?? new Set<string>();
    const route = table.route({ from, kind, heading: makeHeading(ttaaii, cccc, "010000"), name: null, fields: null });
    for (const link of route.links) onward.add(circuits.get(link) as string);
    outgoing.set(start, onward);
  };

  for (const arrival of input.seen) {
    list(arrival);
    listed.add(`${arrival.ttaaii} ${arrival.cccc}`);
  }
  for (const { ttaaii, cccc, from } of table.namedHeadings()) {
    if (from === null && listed.has(`${ttaaii} ${cccc}`)) continue;
    // With no traffic and no from= to go by, a neighbour's bulletin is taken to come from that neighbour.
    const sources = from ?? [links.find((link) => link.receives && link.centre?.toUpperCase() === cccc)?.name ?? null];
    for (const source of sources) list({ ttaaii, cccc, from: source, kind: suggestedKind(ttaaii) });
  }

  const date = new Date(input.dateMs).toISOString().slice(0, 10).replaceAll("-", "");
  const lines = [...outgoing].map(([start, onward]) => [start, ...[...onward].sort().map((to) => `"${to}"`)].join(","));
  return { text: `${[date, ...lines.sort()].join("\r\n")}\r\n`, circuits };
}
