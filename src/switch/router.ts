// Decides where items go, by one loaded configuration, and counts what each of its rules has matched.

import type { Settings } from "../config/load.js";
import { isAddressed } from "../message/heading.js";
import type { FileName } from "../message/names/file-name.js";
import { parseName } from "../message/names/parse.js";
import type { LoadedRule } from "../routing/rule.js";
import type { Route, RoutingTable, Subject } from "../routing/table.js";
import type { Decision, Fate, ItemSummary } from "../store/item.js";

type Routable = Pick<ItemSummary, "from" | "kind" | "heading" | "name"> &
  Partial<Pick<ItemSummary, "format" | "variant" | "stations">>;

const FATE_OF: Readonly<Record<Route["outcome"], Fate>> = {
  forward: "routed",
  nowhere: "kept",
  unrouted: "unrouted",
  local: "unread",
};
const NO_LINKS: readonly string[] = Object.freeze([]);
const AWAITING_CONTENT: Decision = {
  fate: "unrouted",
  reason: "its content was not examined",
  priority: 3,
  links: NO_LINKS,
  rules: null,
  awaitsContent: true,
};

export class Router {
  readonly centre: string;
  readonly table: RoutingTable;
  readonly knownCentres: ReadonlySet<string>;
  /** For each link, itself and its centre's other links. */
  readonly #sources = new Map<string | null, readonly string[]>();
  readonly #rejecting: ReadonlySet<string | null>;
  readonly #hitsByOrder: Float64Array;

  constructor({ config, table }: Settings) {
    this.centre = config.centre;
    this.table = table;
    this.#hitsByOrder = new Float64Array((table.rules.at(-1)?.order ?? 0) + 1);
    this.#rejecting = new Set(config.links.filter((link) => link.in?.validate === "reject").map(({ name }) => name));
    this.knownCentres = new Set([
      config.centre,
      ...table.centres,
      ...config.links.flatMap((link) => link.centre ?? []),
    ]);
    const ofCentre = new Map<string, string[]>();
    for (const { name, centre } of config.links) {
      const siblings = (centre !== undefined && ofCentre.get(centre)) || [];
      siblings.push(name);
      if (centre !== undefined) ofCentre.set(centre, siblings);
      this.#sources.set(name, siblings);
    }
  }

  /** The links that evidently have what came on this one. */
  sourcesOf(from: string | null): readonly string[] {
    return this.#sources.get(from) ?? NO_LINKS;
  }

  /** How many items the rule has matched. */
  hitsOf({ order }: LoadedRule): number {
    return this.#hitsByOrder[order] ?? 0;
  }

  fieldsOf(name: string): FileName | null {
    return parseName(name, this.knownCentres);
  }

  /** Whether the destination in a file's name keeps it from being unpacked. */
  travelsWhole(from: string | null, name: string | null, fields: FileName | null): boolean {
    return this.table.travelsWhole({ from, kind: "file", heading: null, name, fields });
  }

  subjectOf({ from, kind, heading, name, format, variant, stations }: Routable): Subject {
    const formats = [format ?? [], variant ?? []].flat();
    return { from, kind, heading, name, fields: name === null ? null : this.fieldsOf(name), formats, stations };
  }

  routeOf(item: Routable): Route {
    return this.table.route(this.subjectOf(item));
  }

  /** The decision for a new item, or one that says that its content must be examined first. */
  decideOrAwait(subject: Subject): Decision {
    const mayWait = this.#rejecting.has(subject.from) || this.table.dependsOnContent(subject);
    return mayWait && !(subject.heading && isAddressed(subject.heading))
      ? AWAITING_CONTENT
      : this.decide(this.table.route(subject));
  }

  decide({ outcome, reason, priority, links, rules, life }: Route): Decision {
    for (const rule of rules) this.#hitsByOrder[rule.order] = this.hitsOf(rule) + 1;
    const cited = rules.length === 1 ? rules[0]?.citation : rules.map(({ citation }) => citation).join("\n");
    return { fate: FATE_OF[outcome], reason, priority, links, rules: cited || null, life };
  }

  /** Whether the tables keep the item from this link, even if a supervisor or a request asks for it. */
  withholds(item: Routable, link: string): boolean {
    return this.table.withholds(this.subjectOf(item), link);
  }
}

export function quarantine(reason: string): Decision {
  return { fate: "quarantined", reason, priority: 3, links: NO_LINKS, rules: null };
}
