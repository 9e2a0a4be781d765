// Globs: `*`, `?`, `[a-z]` and `[!a-z]`, over whole code points. They are compiled to upper case, and match
// upper-case text in time proportional, at worst, to the length of the pattern times that of the text.

import { quoted } from "../message/printable.js";
import { MAX_PATTERN_LENGTH } from "./limits.js";

export interface CharacterSet {
  readonly negated: boolean;
  /** First and last code point of each range, in turn. */
  readonly bounds: readonly number[];
}

/** A code point, STAR, or a set. */
export type Token = number | CharacterSet;
export type Glob = readonly Token[];

export const STAR = -1;
const ANY: CharacterSet = { negated: true, bounds: [] };
const CODE_CHARACTERS = [...Buffer.from("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789")];

/** Compiles the patterns of one table. Equal sets become one object, which lets the index share their branches. */
export class GlobCompiler {
  readonly #globs = new Map<string, Glob | string>();
  readonly #sets = new Map<string, CharacterSet | null>();

  /** The glob, or an error message. */
  compile(pattern: string): Glob | string {
    let glob = this.#globs.get(pattern);
    if (glob === undefined) {
      glob = this.#parse(pattern);
      this.#globs.set(pattern, glob);
    }
    return glob;
  }

  #parse(pattern: string): Glob | string {
    if (pattern === "") return "a pattern is empty; write * to match everything";
    if (pattern.length > MAX_PATTERN_LENGTH) {
      return `the pattern ${quoted(pattern)} is longer than ${MAX_PATTERN_LENGTH} characters; shorten it with *`;
    }
    const text = pattern.toUpperCase();
    const tokens: Token[] = [];
    for (let at = 0; at < text.length; ) {
      const character = text[at];
      if (character === "[") {
        // As in a shell, a ] that comes first is a member.
        const end = text.indexOf("]", at + (text[at + 1] === "!" || text[at + 1] === "^" ? 3 : 2));
        if (end < 0) return `${quoted(pattern)} has a [ with no ]; write a set as [MI] or [4-9], and a plain [ as [[]`;
        const set = this.#set(text.slice(at + 1, end));
        if (set === null) return `${quoted(pattern)} has a range that runs backwards; put its lower end first`;
        tokens.push(set);
        at = end + 1;
        continue;
      }
      const code = text.codePointAt(at) as number;
      if (character !== "*") tokens.push(character === "?" ? ANY : code);
      else if (tokens.at(-1) !== STAR) tokens.push(STAR);
      at += widthOf(code);
    }
    return tokens;
  }

  #set(inside: string): CharacterSet | null {
    if (!this.#sets.has(inside)) this.#sets.set(inside, parseSet(inside));
    return this.#sets.get(inside) ?? null;
  }
}

function parseSet(inside: string): CharacterSet | null {
  const negated = inside[0] === "!" || inside[0] === "^";
  const bounds: number[] = [];
  for (const [, first = "", last = first] of inside.slice(negated ? 1 : 0).matchAll(/(.)(?:-(.))?/gsu)) {
    const [low, high] = [first.codePointAt(0) as number, last.codePointAt(0) as number];
    if (low > high) return null;
    bounds.push(low, high);
  }
  return { negated, bounds };
}

/** How many UTF-16 units a code point takes. */
export function widthOf(code: number): number {
  return code > 0xffff ? 2 : 1;
}

export function isLiteral(token: Token): boolean {
  return typeof token === "number" && token !== STAR;
}

export function accepts(token: Token, code: number): boolean {
  if (typeof token === "number") return token === code;
  const { bounds, negated } = token;
  for (let i = 0; i < bounds.length; i += 2) {
    if (code >= (bounds[i] as number) && code <= (bounds[i + 1] as number)) return !negated;
  }
  return negated;
}

/** Not by identity, as a glob may have been copied from another thread. */
const isAny = (token: Token): boolean => typeof token !== "number" && token.bounds.length === 0;

/** Higher for a narrower pattern: literal characters count first, then sets, then `?`, then having no `*`. */
export function specificity(glob: Glob): number {
  const weigh = (token: Token): number => (isLiteral(token) ? 2 ** 16 : token === STAR ? 0 : isAny(token) ? 2 : 2 ** 8);
  return glob.reduce<number>((sum, token) => sum + weigh(token), glob.includes(STAR) ? 0 : 1);
}

export function matches(glob: Glob, text: string): boolean {
  // Only the latest star is ever retried: whatever an earlier one could take, this one can take instead.
  let afterStar = -1;
  let starEnd = 0;
  let next = 0;
  for (let at = 0; at < text.length; ) {
    const token = next < glob.length ? glob[next] : undefined;
    const code = text.codePointAt(at) as number;
    if (token === STAR) {
      afterStar = ++next;
      if (next === glob.length) return true;
      starEnd = at;
    } else if (token !== undefined && accepts(token, code)) {
      next++;
      at += widthOf(code);
    } else if (afterStar < 0) {
      return false;
    } else {
      starEnd += widthOf(text.codePointAt(starEnd) as number);
      at = starEnd;
      next = afterStar;
    }
  }
  return next === glob.length || (next === glob.length - 1 && glob[next] === STAR);
}

/** Whether some code (a designator, centre or station: letters and digits) could match both. */
export function overlap(a: Glob, b: Glob): boolean {
  return overlapFrom(a, 0, b, 0, null);
}

function overlapFrom(a: Glob, fromA: number, b: Glob, fromB: number, tried: Set<number> | null): boolean {
  let i = fromA;
  let j = fromB;
  for (; a[i] !== STAR && b[j] !== STAR; i++, j++) {
    if (i === a.length || j === b.length) return i === a.length && j === b.length;
    if (!shareCharacter(a[i] as Token, b[j] as Token)) return false;
  }
  const state = i * (b.length + 1) + j;
  if (tried?.has(state)) return false;
  const seen = (tried ?? new Set<number>()).add(state);
  return (i < a.length && overlapFrom(a, i + 1, b, j, seen)) || (j < b.length && overlapFrom(a, i, b, j + 1, seen));
}

function shareCharacter(a: Token, b: Token): boolean {
  if (typeof a === "number") return accepts(b, a);
  if (typeof b === "number") return accepts(a, b);
  return CODE_CHARACTERS.some((code) => accepts(a, code) && accepts(b, code));
}
