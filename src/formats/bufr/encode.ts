// Makes a BUFR message: edition 4, observed data, uncompressed, from the master tables alone.

import { DataWriter, type Given } from "./encode-data.js";
import { masterTables } from "./master-tables.js";
import { planOf } from "./plan.js";
import { type BufrElement, type Descriptor, fOf, xOf, yOf } from "./tables.js";

export type { Given };

export interface BufrDraft {
  /** Common code table C-11. */
  readonly centre: number | null;
  readonly dataCategory: number;
  readonly internationalSubCategory: number;
  readonly masterTableVersion: number;
  readonly typicalTimeMs: number;
  readonly descriptors: readonly Descriptor[];
  /** Goes into every associated field. */
  readonly associated?: number;
  readonly subsets: readonly (readonly Given[])[];
}

export interface Encoded {
  readonly bytes: Buffer;
  /** Elements that had a value outside their range, which was written as missing. */
  readonly unfit: readonly BufrElement[];
}

const EDITION = 4;
const MISSING_CENTRE = 65_535;
const OBSERVED = 128;

/** Throws if the values do not follow the descriptors, or are too many for one message. */
export function encodeMessage(draft: BufrDraft): Encoded {
  const { descriptors, subsets } = draft;
  const plan = planOf(descriptors, masterTables(draft.masterTableVersion));
  const data = new DataWriter(draft.associated);
  for (const subset of subsets) data.addSubset(plan, subset);

  const packed = descriptors.map((one) => octets(2, (fOf(one) << 14) | (xOf(one) << 8) | yOf(one)));
  const rest = Buffer.concat([
    identification(draft),
    section([octets(1, 0), octets(2, subsets.length), octets(1, OBSERVED), ...packed]),
    section([octets(1, 0), data.bytes]),
    Buffer.from("7777"),
  ]);
  const bytes = Buffer.concat([Buffer.from("BUFR"), octets(3, 8 + rest.length), octets(1, EDITION), rest]);
  return { bytes, unfit: [...data.unfit.values()] };
}

function identification(draft: BufrDraft): Buffer {
  const time = new Date(draft.typicalTimeMs);
  return section([
    octets(1, 0), // Master table: meteorology
    octets(2, draft.centre ?? MISSING_CENTRE),
    octets(2, 0), // Sub-centre
    octets(1, 0), // Update sequence
    octets(1, 0), // No section 2
    octets(1, draft.dataCategory),
    octets(1, draft.internationalSubCategory),
    octets(1, 0), // Local sub-category
    octets(1, draft.masterTableVersion),
    octets(1, 0), // No local table
    octets(2, time.getUTCFullYear()),
    Buffer.of(
      time.getUTCMonth() + 1,
      time.getUTCDate(),
      time.getUTCHours(),
      time.getUTCMinutes(),
      time.getUTCSeconds(),
    ),
  ]);
}

function section(parts: readonly Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([octets(3, 3 + body.length), body]);
}

function octets(count: number, value: number): Buffer {
  const bytes = Buffer.alloc(count);
  bytes.writeUIntBE(value, 0, count);
  return bytes;
}
