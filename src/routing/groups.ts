// Resolves the names of links and groups to sets of links. Groups may nest, and be defined anywhere in the tables.
// Every group is checked, used or not.

import { printable, quoted } from "../message/printable.js";
import type { LinkSet, RoutingLinks } from "./links.js";
import { type DiagnosticList, placeText, type TablePlace } from "./report.js";
import { didYouMean } from "./suggest.js";
import type { GroupStatement } from "./syntax/statement.js";

export const NOWHERE = "nowhere";

export class Groups {
  readonly #links: RoutingLinks;
  readonly #report: DiagnosticList;
  readonly #defined = new Map<string, GroupStatement>();
  readonly #resolved = new Map<GroupStatement, LinkSet>();
  readonly #resolving: GroupStatement[] = [];

  constructor(groups: readonly GroupStatement[], links: RoutingLinks, report: DiagnosticList) {
    this.#links = links;
    this.#report = report;
    for (const group of groups) {
      const clash = this.#clash(group.name);
      if (clash === null) this.#defined.set(group.name.toLowerCase(), group);
      else report.error(group.place, `${quoted(group.name)} is already ${clash}; give this group another name`);
    }
    for (const group of groups) this.#membersOf(group);
  }

  /** An unknown name is reported at its first `place`, and adds nothing. */
  resolve(names: readonly string[], place: TablePlace): LinkSet {
    let set = 0n;
    for (const name of names) set |= this.#links.named(name)?.bit ?? this.#group(name, place);
    return set;
  }

  /** Of every link and group. */
  names(): string[] {
    return [...this.#links.all, ...this.#defined.values()].map(({ name }) => name);
  }

  #clash(name: string): string | null {
    if (name.toLowerCase() === NOWHERE) return "a keyword";
    if (this.#links.named(name)) return "a link";
    const earlier = this.#defined.get(name.toLowerCase());
    return earlier ? `a group, at ${placeText(earlier.place)}` : null;
  }

  #group(name: string, place: TablePlace): LinkSet {
    const group = this.#defined.get(name.toLowerCase());
    if (this.#report.abandoned) return 0n;
    if (group === undefined) {
      this.#report.errorOnce(`link ${name.toLowerCase()}`, place, () => {
        const guess = name.toLowerCase() === NOWHERE ? "" : didYouMean(name, [...this.names(), NOWHERE]);
        const remedy = guess || "; name a link of the configuration, or define it with: group NAME = LINK LINK";
        return `${quoted(name)} is no link or group${remedy}`;
      });
      return 0n;
    }
    if (!this.#resolving.includes(group)) return this.#membersOf(group);
    const circle = [...this.#resolving.slice(this.#resolving.indexOf(group)), group].map((step) => step.name);
    const steps = printable(circle.join(" -> ").slice(0, 200));
    this.#report.error(place, `the groups go in a circle (${steps}); take ${quoted(name)} out of this one`);
    return 0n;
  }

  #membersOf(group: GroupStatement): LinkSet {
    let members = this.#resolved.get(group);
    if (members === undefined) {
      this.#resolving.push(group);
      members = this.resolve(group.members, group.place);
      this.#resolving.pop();
      this.#resolved.set(group, members);
    }
    return members;
  }
}
