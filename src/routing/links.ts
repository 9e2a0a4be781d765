// The configured links, and sets of them as bit masks. Names are looked up without regard to letter case.

import type { LinkFacts } from "./rule.js";

/** Bit n stands for the nth link of the configuration. */
export type LinkSet = bigint;

export interface RoutingLink extends LinkFacts {
  readonly bit: LinkSet;
  /** Itself and the other links to its centre: what came by it never leaves by these. */
  readonly wayBack: LinkSet;
}

const MAX_REMEMBERED_SETS = 65_536;
const LARGEST_NUMERIC_KEY = BigInt(Number.MAX_SAFE_INTEGER);

export class RoutingLinks {
  readonly all: readonly RoutingLink[];
  readonly sending: LinkSet;
  readonly bulletinsOnly: LinkSet;
  readonly receiving: LinkSet;
  readonly #byName = new Map<string, RoutingLink>();
  readonly #byCentre = new Map<string, RoutingLink[]>();
  readonly #shared = new Map<number | string, LinkSet>();
  readonly #names = new Map<number | string, readonly string[]>();

  constructor(configured: readonly LinkFacts[]) {
    const facts = configured.map((link) => ({ ...link, centre: link.centre?.toUpperCase() ?? null }));
    // Written out as digits, since adding one bit at a time copies the whole set for each link.
    const where = (test: (link: LinkFacts) => boolean): LinkSet =>
      BigInt(
        `0b0${facts
          .map((link) => Number(test(link)))
          .reverse()
          .join("")}`,
      );
    const bits = facts.map((_, index) => 1n << BigInt(index));
    const ofCentre = new Map<string | null, LinkSet>();
    for (const [index, { centre }] of facts.entries())
      if (centre !== null) ofCentre.set(centre, (ofCentre.get(centre) ?? 0n) | (bits[index] as LinkSet));
    this.all = facts.map((link, index) => {
      const bit = bits[index] as LinkSet;
      return { ...link, bit, wayBack: ofCentre.get(link.centre) ?? bit };
    });
    this.sending = where(({ out }) => out !== null);
    this.bulletinsOnly = where(({ out }) => out?.carriesFiles === false);
    this.receiving = where(({ receives }) => receives);
    for (const link of this.all) this.#byName.set(link.name.toLowerCase(), link);
    for (const link of this.all) {
      this.#byName.set(link.name, link);
      if (link.centre === null || link.out === null) continue;
      if (!this.#byCentre.get(link.centre)?.push(link)) this.#byCentre.set(link.centre, [link]);
    }
  }

  named(name: string | null): RoutingLink | undefined {
    return name === null ? undefined : (this.#byName.get(name) ?? this.#byName.get(name.toLowerCase()));
  }

  /** The first link that leads straight to the centre and can carry the item. */
  directTo(centre: string, isFile: boolean): RoutingLink | undefined {
    return this.#byCentre.get(centre)?.find(({ out }) => !isFile || out?.carriesFiles);
  }

  /** Where the link is one of a centre's separate text and binary sockets, the one of them for this form of message. */
  socketFor(link: RoutingLink, isBinary: boolean): RoutingLink {
    const isSocket = ({ out }: RoutingLink): boolean => out?.carriesFiles === false;
    const suits = (one: RoutingLink): boolean => isSocket(one) && Boolean(one.isBinary) === isBinary;
    if (link.centre === null || !isSocket(link) || suits(link)) return link;
    return this.#byCentre.get(link.centre)?.find(suits) ?? link;
  }

  members(set: LinkSet): RoutingLink[] {
    return this.all.filter(({ bit }) => (set & bit) !== 0n);
  }

  /** For loading: one copy of each set stays in the processor's cache, where a copy for each rule would not. */
  shared(set: LinkSet): LinkSet {
    const key = keyOf(set);
    if (!this.#shared.has(key)) this.#shared.set(key, set);
    return this.#shared.get(key) as LinkSet;
  }

  /** The same array for the same set, so that callers can group by identity. */
  names(set: LinkSet): readonly string[] {
    const key = keyOf(set);
    let names = this.#names.get(key);
    if (names === undefined) {
      if (this.#names.size === MAX_REMEMBERED_SETS) this.#names.clear();
      names = Object.freeze(this.members(set).map(({ name }) => name));
      this.#names.set(key, names);
    }
    return names;
  }
}

/** V8 hashes only the low 64 bits of a bigint, so it makes a poor key itself. */
function keyOf(set: LinkSet): number | string {
  return set <= LARGEST_NUMERIC_KEY ? Number(set) : set.toString(32);
}
