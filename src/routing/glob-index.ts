// Finds which of many globs match a text, at a cost that follows the text and not the number of globs.
// The index is complete once built, so a text costs the same the first time as later.

import { accepts, type CharacterSet, matches, widthOf } from "./glob.js";
import { buildTrie, clearMarks, type GlobTrie, Header, type Indexed, UNINDEXED } from "./glob-trie.js";

const LAST_SEARCH = 2 ** 30 - 1;

export class GlobIndex<T extends Indexed> {
  readonly trie: GlobTrie<T>;
  #search = 0;

  /** A trie must be one that has never been searched. */
  constructor(source: readonly T[] | GlobTrie<T>) {
    this.trie = "cells" in source ? source : buildTrie(source);
  }

  /** Appends each entry that matches the upper-case text, once, in no particular order. */
  collect(text: string, found: T[]): void {
    if (this.#search++ === LAST_SEARCH) {
      // Marks left by old searches must not pass for new ones when the count starts again.
      clearMarks(this.trie.cells);
      this.#search = 1;
    }
    this.#visit(this.trie.root, text, 0, found);
  }

  #visit(node: number, text: string, from: number, found: T[]): void {
    const { cells } = this.trie;
    const runEnd = node + Header.SIZE + (cells[node + Header.RUN_LENGTH] as number);
    let at = from;
    for (let cell = node + Header.SIZE; cell < runEnd; cell++) {
      if (at === text.length) return;
      const code = text.codePointAt(at) as number;
      if (!this.#accepts(cells[cell] as number, code)) return;
      at += widthOf(code);
    }
    const starChild = cells[node + Header.STAR_CHILD] as number;
    if (starChild !== 0) this.#visitAfterStar(starChild, text, at, found);
    if (at === text.length) {
      this.#take(node, null, found);
      return;
    }
    const code = text.codePointAt(at) as number;
    const next = at + widthOf(code);
    const literalsEnd = runEnd + 2 * (cells[node + Header.LITERAL_EDGES] as number);
    for (
      let edge = firstEdge(cells, runEnd, literalsEnd, code);
      edge < literalsEnd && cells[edge] === code;
      edge += 2
    ) {
      this.#visit(cells[edge + 1] as number, text, next, found);
    }
    if (code < (cells[node + Header.SETS_FROM] as number)) return;
    const setsEnd = literalsEnd + 2 * (cells[node + Header.SET_EDGES] as number);
    for (let edge = literalsEnd; edge < setsEnd; edge += 2) {
      if (this.#accepts(cells[edge] as number, code)) this.#visit(cells[edge + 1] as number, text, next, found);
    }
  }

  #visitAfterStar(node: number, text: string, from: number, found: T[]): void {
    const { cells } = this.trie;
    // Positions are tried left to right, so a star's first visit covers all later ones. This keeps the search polynomial.
    if (cells[node + Header.MARK] === this.#search) return;
    cells[node + Header.MARK] = this.#search;
    const runLength = cells[node + Header.RUN_LENGTH] as number;
    if (runLength === UNINDEXED) {
      this.#take(node, text, found);
    } else if (runLength === 0 && cells[node + Header.LITERAL_EDGES] === 0 && cells[node + Header.SET_EDGES] === 0) {
      this.#take(node, null, found);
    } else {
      const first = runLength > 0 ? (cells[node + Header.SIZE] as number) : -1;
      for (let at = from; at < text.length; ) {
        const code = text.codePointAt(at) as number;
        if (first < 0 || first === code) this.#visit(node, text, at, found);
        at += widthOf(code);
      }
      if (runLength === 0) this.#take(node, null, found);
    }
  }

  /** Appends the node's own entries: all, or those that match the text given. */
  #take(node: number, toMatch: string | null, found: T[]): void {
    const { cells, entries } = this.trie;
    const first = cells[node + Header.FIRST_ENTRY] as number;
    const end = first + (cells[node + Header.ENTRY_COUNT] as number);
    for (let index = first; index < end; index++) {
      const entry = entries[index] as T;
      if (toMatch === null || matches(entry.glob, toMatch)) found.push(entry);
    }
  }

  #accepts(cell: number, code: number): boolean {
    return cell >= 0 ? cell === code : accepts(this.trie.sets[~cell] as CharacterSet, code);
  }
}

/** The first of the sorted edges whose code point is not below `code`. */
function firstEdge(cells: Int32Array, start: number, end: number, code: number): number {
  let low = start;
  let high = end;
  while (low < high) {
    const middle = low + (((high - low) >> 2) << 1);
    if ((cells[middle] as number) < code) low = middle + 2;
    else high = middle;
  }
  return low;
}
