// Finds the entries of a table that match an item, pattern and conditions both, in table order.

import { conditionsHold, type RuleEntry } from "./entry.js";
import { GlobIndex } from "./glob-index.js";
import type { RoutingLink } from "./links.js";
import type { Subject } from "./route.js";
import type { RuleType } from "./syntax/statement.js";

export type Indexes = Readonly<Record<RuleType, GlobIndex<RuleEntry>>>;

export function indexesOf(entries: readonly RuleEntry[]): Indexes {
  const index = (type: RuleType): GlobIndex<RuleEntry> => new GlobIndex(entries.filter((entry) => entry.type === type));
  return { heading: index("heading"), file: index("file"), centre: index("centre"), station: index("station") };
}

export class Matcher {
  readonly #indexes: Indexes;

  constructor(indexes: Indexes) {
    this.#indexes = indexes;
  }

  /** Heading rules for a bulletin, file rules for a file; denies among them. */
  rulesFor(subject: Subject, source: RoutingLink | undefined): RuleEntry[] {
    const found: RuleEntry[] = [];
    if (subject.heading === null) {
      this.#indexes.file.collect((subject.name ?? "").toUpperCase(), found);
    } else {
      const { ttaaii, cccc } = subject.heading;
      this.#indexes.heading.collect(`${ttaaii} ${cccc}`, found);
      if (ttaaii.length < 6) {
        this.#indexes.heading.collect(`${ttaaii.slice(0, 4)}${ttaaii.slice(4).padStart(2, "0")} ${cccc}`, found);
      }
    }
    return holding(found, subject, source);
  }

  /** `destination` is in upper case. A centre has four characters; a station has five or more. */
  hopsTo(destination: string, subject: Subject, source: RoutingLink | undefined): RuleEntry[] {
    const found: RuleEntry[] = [];
    this.#indexes[hopType(destination)].collect(destination, found);
    return holding(found, subject, source);
  }
}

export function hopType(destination: string): "centre" | "station" {
  return destination.length === 4 ? "centre" : "station";
}

export function byOrder(a: RuleEntry, b: RuleEntry): number {
  return a.order - b.order;
}

/** Sorts and filters in place, dropping what both spellings of a heading found. */
function holding(found: RuleEntry[], subject: Subject, source: RoutingLink | undefined): RuleEntry[] {
  if (found.length > 1) found.sort(byOrder);
  let kept = 0;
  for (const entry of found) {
    if ((kept === 0 || entry !== found[kept - 1]) && conditionsHold(entry, subject, source)) found[kept++] = entry;
  }
  if (kept < found.length) found.length = kept;
  return found;
}
