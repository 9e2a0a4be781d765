// Gives names to a subset's values by their position, as one descriptor may stand for several things in a template.
// A record is described by a `Shape`, whose fields are in the order of the data.

import { isoOf, round, utcMs } from "../../units.js";
import { codeOf, type Descriptor } from "../tables.js";
import type { Branch, Datum } from "../template.js";

/** What the readers of one subset share. */
interface Notes {
  /** The last full date and time. */
  timeMs: number | null;
  /** The field being read, and those whose values were marked as suspect. */
  field: string;
  readonly suspect: Set<string>;
}

export type TemplateReader<Result> = (cursor: Cursor) => Result;
export type CodeMeanings = Readonly<Record<number, string>>;
type Shape = Readonly<Record<string, TemplateReader<unknown>>>;
type Named<Fields extends Shape> = { [Name in keyof Fields]: ReturnType<Fields[Name]> };

/** Code table 0 31 021. */
const TWO_BIT_QUALITY = 8;

/** Moves through a subset, or through one pass of a replication. */
export class Cursor {
  readonly #branches: readonly Branch[];
  #at = 0;
  readonly notes: Notes;
  last: Datum | null = null;

  constructor(branches: readonly Branch[], notes: Notes = { timeMs: null, field: "", suspect: new Set() }) {
    this.#branches = branches;
    this.notes = notes;
  }

  /** The next value with this descriptor. If there is none before the next replication, null, and we stay put. */
  take(code: string): Datum["value"] {
    this.last = null;
    for (let at = this.#at; ; at++) {
      const branch = this.#branches[at];
      if (!branch || "passes" in branch) return null;
      if (branch.descriptor !== code) continue;
      this.#at = at + 1;
      this.last = branch;
      const isSuspect = branch.associatedSignificance === TWO_BIT_QUALITY && branch.associated === 1;
      if (isSuspect) this.notes.suspect.add(this.notes.field);
      return branch.value;
    }
  }

  /** Those of the next replication. */
  passes(): Cursor[] {
    while (this.#at < this.#branches.length) {
      const branch = this.#branches[this.#at++];
      if (branch && "passes" in branch) return branch.passes.map((pass) => new Cursor(pass, this.notes));
    }
    return [];
  }
}

export function number(descriptor: Descriptor): TemplateReader<number | null> {
  const code = codeOf(descriptor);
  return (cursor) => {
    const value = cursor.take(code);
    return typeof value === "number" ? value : null;
  };
}

export function text(descriptor: Descriptor): TemplateReader<string | null> {
  const code = codeOf(descriptor);
  return (cursor) => String(cursor.take(code) ?? "").trim() || null;
}

export function converted<Result>(
  descriptor: Descriptor,
  convert: (value: number) => Result,
): TemplateReader<Result | null> {
  const read = number(descriptor);
  return (cursor) => {
    const value = read(cursor);
    return value === null ? null : convert(value);
  };
}

export const celsius = (descriptor: Descriptor) => converted(descriptor, (kelvin) => round(kelvin - 273.15, 3));
export const hectopascals = (descriptor: Descriptor) => converted(descriptor, (pascals) => round(pascals / 100, 4));
export const coded = (descriptor: Descriptor, meanings: CodeMeanings) =>
  converted(descriptor, (figure) => meanings[figure] ?? `code ${figure}`);
/** For a code table in which 0 is no and 1 is yes. */
export const yesOrNo = (descriptor: Descriptor) =>
  converted(descriptor, (figure) => (figure > 1 ? null : figure === 1));

/** Another view of the value that has just been read. */
export function again<Result>(convert: (value: number) => Result): TemplateReader<Result | null> {
  return ({ last }) => (typeof last?.value === "number" ? convert(last.value) : null);
}

export function record<Fields extends Shape>(shape: Fields): TemplateReader<Named<Fields>> {
  const fields = Object.entries(shape);
  return (cursor) => {
    const named: Record<string, unknown> = {};
    for (const [name, read] of fields) {
      cursor.notes.field = name;
      named[name] = read(cursor);
    }
    return named as Named<Fields>;
  };
}

/** A replication, as a list. */
export function each<Result>(read: TemplateReader<Result>): TemplateReader<Result[]> {
  return (cursor) => cursor.passes().map(read);
}

/** A replication that is made once or not at all. */
export function optional<Result>(read: TemplateReader<Result>): TemplateReader<Result | null> {
  return (cursor) => cursor.passes().map(read)[0] ?? null;
}

/** A replication whose passes mean what the standard lists, in its order: wavelengths, for instance. */
export function labelled<Fields extends Shape>(name: string, labels: readonly (number | string)[], shape: Fields) {
  const read = record(shape);
  return (cursor: Cursor) => cursor.passes().map((pass, index) => ({ [name]: labels[index] ?? null, ...read(pass) }));
}

/** A replication of one element, whose passes have these names. */
export function byTurn<Result>(
  names: readonly string[],
  read: TemplateReader<Result>,
): TemplateReader<Record<string, Result | null>> {
  return (cursor) => {
    const values = cursor.passes().map(read);
    return Object.fromEntries(names.map((name, index) => [name, values[index] ?? null]));
  };
}

const YEAR = number(4001);
const MONTH_TO_SECOND = [4002, 4003, 4004, 4005, 4006].map(number);

/** 3 01 011 with 3 01 012 or 3 01 013. Many aircraft leave out the second. */
export const dateAndTime: TemplateReader<string | null> = (cursor) => {
  const year = YEAR(cursor);
  // With no date here, a search for the hour would pass over other values.
  if (!cursor.last) return null;
  const [month, day, hour, minute, second] = MONTH_TO_SECOND.map((read) => read(cursor));
  const timeMs = utcMs(year ?? 0, month ?? 0, day ?? 0, hour ?? -1, minute ?? -1, second ?? 0);
  cursor.notes.timeMs = timeMs;
  return timeMs === null ? null : isoOf(timeMs);
};

/** 3 01 021. */
export const POSITION = { latitudeDeg: number(5001), longitudeDeg: number(6001) };
