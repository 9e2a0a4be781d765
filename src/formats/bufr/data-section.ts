// Reads the subsets of a data section by a plan, as far as they can be read.

import { Bits } from "./bits.js";
import { CompressedReader } from "./compressed-reader.js";
import { type Budget, BufrFault } from "./fault.js";
import type { Mark, Needs } from "./gatherer.js";
import { PlainReader } from "./plain-reader.js";
import type { Plan } from "./plan.js";
import type { Datum, Header } from "./template.js";
import { walk } from "./walk.js";

export interface UnpackedSubsets {
  readonly plan: Plan;
  /** After a fault, the last one is incomplete; or all are, if they were compressed. */
  readonly subsets: Datum[][];
  /** For each subset. */
  readonly marks: (readonly Mark[])[];
  /** Stands where the reading ended. */
  readonly bits: Bits;
  readonly fault: BufrFault | null;
}

export function unpack(data: Buffer, header: Header, plan: Plan, budget: Budget, needs: Needs): UnpackedSubsets {
  const bits = new Bits(data);
  const { subsetCount } = header;
  if (header.compressed && subsetCount > 0) {
    const reader = new CompressedReader(bits, needs, subsetCount);
    const fault = faultOf(() => {
      budget.spend(subsetCount);
      walk(plan, reader, budget, subsetCount);
    });
    const subsets = budget.isExhausted || (fault && reader.fields.length === 0) ? [] : reader.subsets();
    return { plan, subsets, marks: subsets.map(() => reader.marks), bits, fault };
  }
  const subsets: Datum[][] = [];
  const marks: Mark[][] = [];
  const fault = faultOf(() => {
    while (subsets.length < subsetCount) {
      budget.spend(1);
      const reader = new PlainReader(bits, needs);
      subsets.push(reader.fields);
      marks.push(reader.marks);
      walk(plan, reader, budget);
    }
  });
  return { plan, subsets: budget.isExhausted ? [] : subsets, marks, bits, fault };
}

function faultOf(read: () => void): BufrFault | null {
  try {
    read();
    return null;
  } catch (thrown) {
    if (thrown instanceof BufrFault) return thrown;
    throw thrown;
  }
}
