// What the readers of plain and of compressed data share: they gather fields, and remember where replications lie.

import type { Bits } from "./bits.js";
import { type BufrElement, FACTORS } from "./tables.js";
import type { Branch, Datum, DatumValue } from "./template.js";

export interface Needs {
  /** A field that is not wanted is passed over, which is much faster. */
  isWanted(element: BufrElement): boolean;
  /** Whether to mark the replications. */
  readonly structure: boolean;
}

/** An event in a replication, and how many fields had been gathered by then. */
export type Mark = readonly [event: "open" | "pass" | "close", count: number];

export class Gatherer<Field> {
  readonly fields: Field[] = [];
  /** Empty unless they are needed. */
  readonly marks: Mark[] = [];
  protected readonly bits: Bits;
  protected readonly needs: Needs;
  /** The last 0 31 021. */
  protected significance: number | null = null;
  /** For each open replication, the index of its first field. */
  readonly #starts: number[] = [];

  constructor(bits: Bits, needs: Needs) {
    this.bits = bits;
    this.needs = needs;
  }

  open(): void {
    this.#starts.push(this.fields.length);
    this.#mark("open");
  }

  pass(): void {
    this.#mark("pass");
  }

  close(copies: number): void {
    const start = this.#starts.pop();
    const repeated = copies > 0 ? this.fields.slice(start) : [];
    // Replications within the copies are not marked, as a few bits could ask for any number of empty ones.
    for (let copy = 0; copy < copies; copy++) {
      this.pass();
      for (const field of repeated) this.fields.push(field);
    }
    this.#mark("close");
  }

  #mark(event: Mark[0]): void {
    if (this.needs.structure) this.marks.push([event, this.fields.length]);
  }
}

export function datumOf(
  descriptor: string,
  value: DatumValue,
  associated: number | null,
  associatedSignificance: number | null,
  refersTo: number,
): Datum {
  if (associated === null) return refersTo < 0 ? { descriptor, value } : { descriptor, value, refersTo };
  const datum = { descriptor, value, associated, associatedSignificance };
  return refersTo < 0 ? datum : { ...datum, refersTo };
}

/** Nests a subset's values by their replications. */
export function branchesOf(subset: readonly Datum[], marks: readonly Mark[]): Branch[] {
  const root: Branch[] = [];
  const open: { outer: Branch[]; passes: Branch[][] }[] = [];
  let branches = root;
  let placed = 0;
  for (const [event, count] of [...marks, ["close", subset.length] as const]) {
    for (const datum of subset.slice(placed, count)) branches.push(datum);
    placed = count;
    if (event === "open") {
      const last = branches.at(-1);
      if (last && "descriptor" in last && FACTORS.has(Number(last.descriptor))) branches.pop();
      const passes: Branch[][] = [];
      branches.push({ passes });
      open.push({ outer: branches, passes });
    } else if (event === "pass") {
      branches = [];
      open.at(-1)?.passes.push(branches);
    } else branches = open.pop()?.outer ?? root;
  }
  return root;
}
