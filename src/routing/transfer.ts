// Carries a loaded table from one thread to another, in parts that are each quick to take in.
// A thread can send only plain data, and the receiver is busy for as long as one message takes to read.

import { makeEntry, type RuleEntry } from "./entry.js";
import type { CharacterSet } from "./glob.js";
import { GlobIndex } from "./glob-index.js";
import { RoutingLinks } from "./links.js";
import type { Indexes } from "./matcher.js";
import type { LinkFacts, LoadedRule } from "./rule.js";
import type { RuleType } from "./syntax/statement.js";
import { RoutingTable } from "./table.js";

/** An index, with each entry given by its place in the table. */
interface PlainTrie {
  readonly cells: Int32Array;
  readonly root: number;
  readonly places: Int32Array;
}

export type TablePart =
  | { readonly part: "entries"; readonly entries: readonly RuleEntry[] }
  | { readonly part: "sets"; readonly sets: readonly CharacterSet[] }
  | ({ readonly part: "trie"; readonly type: RuleType } & PlainTrie);

/** Roughly in characters of the table. Such a part takes a few milliseconds to read. */
const PART_WEIGHT = 100_000;
const ENTRY_WEIGHT = 100;
/** A larger map would itself take too long to grow. */
const MAX_SHARED_WORDS = 100_000;

/** The sender gives up the table, as the arrays of a `trie` part are meant to be moved and not copied. */
export function* partsOf(table: RoutingTable): Generator<TablePart> {
  const { entries, indexes } = table.contents;
  let [start, weight] = [0, 0];
  for (const [place, { rule }] of entries.entries()) {
    const isLastOfRule = entries[place + 1]?.rule !== rule;
    weight += ENTRY_WEIGHT + (isLastOfRule ? rule.text.length : 0);
    // A rule's entries go together, so that they still share one rule and one set of conditions when they arrive.
    if (!isLastOfRule || (weight < PART_WEIGHT && place < entries.length - 1)) continue;
    yield { part: "entries", entries: entries.slice(start, place + 1) };
    [start, weight] = [place + 1, 0];
  }
  const placeOf = new Map(entries.map((entry, place) => [entry, place]));
  for (const [type, index] of Object.entries(indexes) as [RuleType, GlobIndex<RuleEntry>][]) {
    const { cells, root, sets, entries: indexed } = index.trie;
    const setsAPart = PART_WEIGHT / ENTRY_WEIGHT;
    for (let at = 0; at < sets.length; at += setsAPart) yield { part: "sets", sets: sets.slice(at, at + setsAPart) };
    yield { part: "trie", type, cells, root, places: Int32Array.from(indexed, (entry) => placeOf.get(entry) ?? 0) };
  }
}

export class TableAssembler {
  readonly #centre: string;
  readonly #links: RoutingLinks;
  readonly #entries: RuleEntry[] = [];
  readonly #indexes: Partial<Record<RuleType, GlobIndex<RuleEntry>>> = {};
  #sets: CharacterSet[] = [];
  readonly #words = new Map<string, string>();

  constructor(centre: string, links: readonly LinkFacts[]) {
    this.#centre = centre;
    this.#links = new RoutingLinks(links);
  }

  /** In the order of `partsOf`. */
  add(part: TablePart): void {
    if (part.part === "entries") this.#addEntries(part.entries);
    else if (part.part === "sets") this.#sets.push(...part.sets);
    else {
      const entries = Array.from(part.places, (place) => this.#entries[place] as RuleEntry);
      this.#indexes[part.type] = new GlobIndex({ cells: part.cells, root: part.root, sets: this.#sets, entries });
      this.#sets = [];
    }
  }

  finish(): RoutingTable {
    return new RoutingTable(this.#entries, this.#centre, this.#links, this.#indexes as Indexes);
  }

  /** Objects that come from another thread are laid out loosely and share nothing, so routing gets compact copies. */
  #addEntries(arrived: readonly RuleEntry[]): void {
    let rule: LoadedRule | undefined;
    let conditions: RuleEntry["conditions"] = [];
    for (const entry of arrived) {
      if (rule?.order !== entry.rule.order) {
        const { file, line, text, deny, order, citation } = entry.rule;
        rule = { file: this.#shared(file), line, text, deny, order, citation };
        conditions = entry.conditions.map(({ key, literals, wildcards, signature }) => ({
          key: this.#shared(key),
          literals: new Set(Array.from(literals, (value) => this.#shared(value))),
          wildcards,
          signature,
        }));
      }
      const targets = this.#links.shared(entry.targets);
      this.#entries.push(makeEntry({ ...entry, rule, targets, conditions, type: this.#shared(entry.type) }));
    }
  }

  /** Long lists of stations name the same ones again and again. Fewer objects make for shorter garbage collections. */
  #shared<Word extends string>(word: Word): Word {
    const known = this.#words.get(word);
    if (known === undefined && this.#words.size < MAX_SHARED_WORDS) this.#words.set(word, word);
    return (known ?? word) as Word;
  }
}
