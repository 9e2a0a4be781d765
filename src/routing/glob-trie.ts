// Builds a trie over the tokens of many globs, packed into one array of integers.
// A trie of objects is simpler, but a search through a large one spends most of its time on cache misses.
//
// A node is the header below, then its run of shared tokens, its literal edges as (code point, child) in order of
// code point, and its set edges as (set, child). A set is stored as the complement (~) of its place in `sets`.

import { accepts, type CharacterSet, type Glob, STAR, type Token } from "./glob.js";

export const Header = {
  /** Free for the search to write. */
  MARK: 0,
  RUN_LENGTH: 1,
  LITERAL_EDGES: 2,
  SET_EDGES: 3,
  /** Code points below this have literal edges in place of the set edges. */
  SETS_FROM: 4,
  /** The child after a star; 0 if there is none. */
  STAR_CHILD: 5,
  /** The node's own entries, as a slice of `entries`: those that end after the run. */
  FIRST_ENTRY: 6,
  ENTRY_COUNT: 7,
  SIZE: 8,
} as const;

/** As a RUN_LENGTH: the node has no children, and its entries must each be matched whole. */
export const UNINDEXED = -1;

export interface Indexed {
  readonly glob: Glob;
}

export interface GlobTrie<T> {
  /** The node at 0 is empty. */
  readonly cells: Int32Array;
  readonly root: number;
  readonly sets: readonly CharacterSet[];
  readonly entries: readonly T[];
}

/** Bounds the size of the trie. */
const MAX_INDEXED_STARS = 8;
const FEW_SETS = 16;
const ASCII_END = 128;

type Edge = readonly [token: Token, child: number];

export function buildTrie<T extends Indexed>(all: readonly T[]): GlobTrie<T> {
  const cells: number[] = new Array(Header.SIZE).fill(0);
  const entries: T[] = [];
  const setCells = new Map<CharacterSet, number>();

  const cellOf = (token: Token): number => {
    if (typeof token === "number") return token;
    if (!setCells.has(token)) setCells.set(token, ~setCells.size);
    return setCells.get(token) as number;
  };

  // Children are written before their parent, which needs their places.
  function add(group: readonly T[], start: number, stars: number): number {
    if (stars > MAX_INDEXED_STARS) return write(null, group, [], 0);
    const { glob } = group[0] as T;
    let depth = start;
    while (depth < glob.length && glob[depth] !== STAR && group.every((other) => other.glob[depth] === glob[depth])) {
      depth++;
    }
    const run = glob.slice(start, depth);
    if (group.length === 1 && depth === glob.length) return write(run, group, [], 0);
    let ending: readonly T[] = [];
    let starChild = 0;
    const edges: Edge[] = [];
    for (const [token, below] of byTokenAt(depth, group)) {
      if (token === undefined) ending = below;
      else if (token === STAR) starChild = add(below, depth + 1, stars + 1);
      else edges.push([token, add(below, depth + 1, stars)]);
    }
    return write(run, ending, edges, starChild);
  }

  function write(run: Glob | null, own: readonly T[], edges: readonly Edge[], starChild: number): number {
    const node = cells.length;
    const literals = edges.filter(([token]) => typeof token === "number");
    const sets = edges.filter(([token]) => typeof token !== "number");
    const setsFrom = sets.length > FEW_SETS ? ASCII_END : 0;
    for (let code = 0; code < setsFrom; code++) {
      for (const [set, child] of sets) if (accepts(set, code)) literals.push([code, child]);
    }
    literals.sort(([a], [b]) => (a as number) - (b as number));
    cells.push(0, run?.length ?? UNINDEXED, literals.length, sets.length, setsFrom, starChild);
    cells.push(entries.length, own.length);
    for (const token of run ?? []) cells.push(cellOf(token));
    for (const [token, child] of literals) cells.push(cellOf(token), child);
    for (const [token, child] of sets) cells.push(cellOf(token), child);
    for (const entry of own) entries.push(entry);
    return node;
  }

  const root = all.length === 0 ? 0 : add(all, 0, 0);
  return { cells: new Int32Array(cells), root, sets: [...setCells.keys()], entries };
}

/** The nodes lie one after another. */
export function clearMarks(cells: Int32Array): void {
  for (let node = 0; node < cells.length; ) {
    cells[node + Header.MARK] = 0;
    const edges = (cells[node + Header.LITERAL_EDGES] as number) + (cells[node + Header.SET_EDGES] as number);
    node += Header.SIZE + Math.max(0, cells[node + Header.RUN_LENGTH] as number) + 2 * edges;
  }
}

function byTokenAt<T extends Indexed>(depth: number, group: readonly T[]): Map<Token | undefined, T[]> {
  const byToken = new Map<Token | undefined, T[]>();
  for (const entry of group) {
    const siblings = byToken.get(entry.glob[depth]);
    if (siblings) siblings.push(entry);
    else byToken.set(entry.glob[depth], [entry]);
  }
  return byToken;
}
