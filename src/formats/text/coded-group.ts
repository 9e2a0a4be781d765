// Reads the fields of a five-figure group as numbers or through code tables, and reports what cannot be right.

import { quoted } from "../../message/printable.js";
import type { Problems } from "../problems.js";
import { figures, type Group } from "./groups.js";

export interface CodeTable<Meaning> {
  readonly name: string;
  readonly meanings: Readonly<Record<number, Meaning>>;
}

/** A class of values. An open end is null. */
export interface ValueRange {
  readonly min: number | null;
  readonly max: number | null;
}

export const span = (min: number | null, max: number | null): ValueRange => ({ min, max });

export const codeTable = <Meaning>(name: string, meanings: Readonly<Record<number, Meaning>>): CodeTable<Meaning> => ({
  name,
  meanings,
});

export const isCoded = (text: string): boolean => /^[\d/]{5}$/.test(text);

/** Every field of a group that is absent or garbled is null. */
export class CodedGroup {
  readonly text: string;
  readonly #place: Group | undefined;
  readonly #problems: Problems;

  constructor(group: Group | undefined, problems: Problems) {
    this.#place = group;
    this.#problems = problems;
    this.text = group && isCoded(group.text) ? group.text : "/////";
    if (group && this.text !== group.text) this.error("is not a group of five figures");
  }

  get isAbsent(): boolean {
    return this.#place === undefined;
  }

  number(from: number, to: number): number | null {
    return figures(this.text, from, to);
  }

  /** A number that makes no sense above `max`. */
  upTo(from: number, to: number, max: number, what: string): number | null {
    const value = this.number(from, to);
    return value !== null && value > max ? this.error(`has no possible ${what}`) : value;
  }

  /** Takes one figure, unless `to` says more. */
  lookUp<Meaning>({ name, meanings }: CodeTable<Meaning>, from: number, to = from + 1): Meaning | null {
    const code = this.number(from, to);
    if (code === null) return null;
    const meaning = meanings[code];
    return meaning === undefined ? this.warning(`has the code ${code}, which is not in ${name}`) : meaning;
  }

  /** Two figures in tens of degrees (code table 0877), of which 99 is variable or unknown. */
  directionDeg(from: number): number | null {
    const tens = this.number(from, from + 2) === 99 ? null : this.upTo(from, from + 2, 36, "direction");
    return scaled(tens, 10);
  }

  error(fault: string): null {
    this.#problems.error(`${quoted(this.#place?.text ?? "")} ${fault}`, this.#place);
    return null;
  }

  warning(fault: string): null {
    this.#problems.warning(`${quoted(this.#place?.text ?? "")} ${fault}`, this.#place);
    return null;
  }
}

export const scaled = (value: number | null, factor: number): number | null => (value === null ? null : value * factor);

export const tenths = (value: number | null): number | null => (value === null ? null : value / 10);

/** Never gives minus zero. */
export const signed = (value: number, isNegative: boolean): number => (isNegative ? 0 - value : value);

/** Gives back its dropped leading figures to a value known to lie between `lowest` and `lowest + modulus`. */
export function restored(value: number, lowest: number, modulus: number): number {
  return value + Math.ceil((lowest - value) / modulus) * modulus;
}
