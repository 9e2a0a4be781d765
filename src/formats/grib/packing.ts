// The data representation templates of edition 2, and whether a data section can hold what they describe.

import { bitsAt, holds, octetsFor } from "./bits.js";
import type { Entries, Packing } from "./inventory.js";
import { lookUp } from "./names.js";
import type { GribSection, SectionLayout } from "./section.js";

/** One field's sections 5 and 7. */
export interface Packed {
  readonly representation: GribSection;
  readonly definition: Entries;
  readonly valueCount: number;
  readonly data: GribSection;
}

export const FIRST_DATA_OCTET = 6;
export const BI_FOURIER_PACKING = 53;
/** Code table 5.7. */
export const FLOAT_OCTETS: Readonly<Record<number, number>> = { 1: 4, 2: 8, 3: 16 };

/** In these no value is "missing": all ones is a number like any other. */
const counts = (octets: number, ...names: string[]): SectionLayout => names.map((name) => [name, octets, "flags"]);

const SCALING: SectionLayout = [
  ["referenceValue", 4, "float"],
  ["binaryScale", 2, "signed"],
  ["decimalScale", 2, "signed"],
  ...counts(1, "bitsPerValue"),
];
const GROUPS: SectionLayout = [
  ...SCALING,
  [null, 1],
  ...counts(1, "groupSplitting", "missingValueManagement"),
  [null, 8],
  ...counts(4, "groupCount"),
  ...counts(1, "groupWidthReference", "groupWidthBits"),
  ...counts(4, "groupLengthReference"),
  ...counts(1, "groupLengthIncrement"),
  ...counts(4, "lastGroupLength"),
  ...counts(1, "groupLengthBits"),
];
const LAPLACIAN: SectionLayout = [["laplacianPower", 4, "signed", 1e6]];
const SUBSET: SectionLayout = [...counts(4, "unpackedCount"), ["precision", 1]];

/** From octet 12 of section 5. */
const TEMPLATES: Readonly<Record<number, readonly [SectionLayout, check?: (packed: Packed) => void]>> = {
  0: [SCALING, checkSimple],
  1: [SCALING],
  2: [GROUPS, checkGroups],
  3: [[...GROUPS, ...counts(1, "differencingOrder", "descriptorOctets")], checkGroups],
  4: [[["precision", 1]], checkFloats],
  40: [SCALING, (packed) => checkImage(packed, "JPEG 2000", "ff4fff51", 14)],
  41: [SCALING, (packed) => checkImage(packed, "PNG", "89504e47", 22)],
  42: [SCALING, checkNotEmpty],
  50: [SCALING, (packed) => checkSimple({ ...packed, valueCount: Math.max(packed.valueCount - 1, 0) })],
  51: [[...SCALING, ...LAPLACIAN, ...counts(2, "subJ", "subK", "subM"), ...SUBSET], checkHarmonics],
  [BI_FOURIER_PACKING]: [
    [...SCALING, ["subTruncationType", 1], ["axesMode", 1], ...LAPLACIAN, ...counts(2, "subN", "subM"), ...SUBSET],
  ],
  61: [SCALING, checkSimple],
  200: [counts(1, "bitsPerValue")],
  // ECMWF's second-order packing.
  50001: [SCALING],
  50002: [SCALING],
};

/** Checks the data section too. `packed` is null unless the template is known and can be used. */
export function readPacking(
  representation: GribSection,
  data: GribSection,
): { packing: Packing; packed: Packed | null } {
  const [valueCount, template] = [representation.unsigned(6, 4), representation.unsigned(10, 2)];
  const [layout, check] = TEMPLATES[template] ?? [];
  if (!layout) representation.warning(`has template 5.${template}, whose data we cannot check`, 10);
  const definition = layout && representation.read(12, layout);
  const packing = { template, name: lookUp("PACKINGS_2", template).name, definition: definition ?? {} };
  if (!definition) return { packing, packed: null };
  if (definition.referenceValue === null && valueCount > 0) {
    representation.error("has a reference value that is no number", 12);
    return { packing, packed: null };
  }
  const packed = { representation, definition, valueCount, data };
  check?.(packed);
  return { packing, packed };
}

/** Whether section 7 holds `floatCount` IEEE numbers and then the other values packed. */
export function holdsValues({ representation, definition, valueCount, data }: Packed, floatCount: number): boolean {
  const width = definition.bitsPerValue ?? 0;
  const floatOctets = floatCount > 0 ? FLOAT_OCTETS[definition.precision ?? 0] : 0;
  if (floatOctets === undefined) {
    representation.error("has a precision that is not in code table 5.7");
    return false;
  }
  const needed = floatCount * floatOctets + octetsFor(Math.max(valueCount - floatCount, 0) * width);
  return holds(data, FIRST_DATA_OCTET, needed, `${valueCount} values`);
}

function checkSimple(packed: Packed): void {
  holdsValues(packed, 0);
}

function checkFloats(packed: Packed): void {
  holdsValues(packed, packed.valueCount);
}

function checkHarmonics(packed: Packed): void {
  holdsValues(packed, packed.definition.unpackedCount ?? 0);
}

/** A field that is constant, or has no values, needs no data. */
const needsData = ({ definition, valueCount }: Packed): boolean => valueCount > 0 && definition.bitsPerValue !== 0;

function checkNotEmpty(packed: Packed): void {
  if (needsData(packed) && packed.data.length < FIRST_DATA_OCTET) packed.data.error("holds no data");
}

/** Both kinds of image start with a signature, and have their width and height at a fixed octet. */
function checkImage(packed: Packed, kind: string, signature: string, sizeOctet: number): void {
  const { data, valueCount } = packed;
  if (!needsData(packed)) return;
  const start = data.from(FIRST_DATA_OCTET).toString("hex", 0, 8);
  // Some put the code stream in a JP2 file, which decoders accept.
  if (start === "0000000c6a502020") return;
  const pixels = data.unsigned(sizeOctet, 4) * data.unsigned(sizeOctet + 4, 4);
  if (!start.startsWith(signature)) data.error(`does not hold a ${kind} image`, FIRST_DATA_OCTET);
  else if (pixels < valueCount) data.error(`holds an image of ${pixels} pixels for ${valueCount} values`, sizeOctet);
}

/** Templates 7.2 and 7.3: the groups' references, widths and lengths, each list ending on an octet, then the values. */
function checkGroups(packed: Packed): void {
  const { definition, valueCount, data } = packed;
  const entry = (name: string): number => definition[name] ?? 0;
  const [groupCount, widthBits, lengthBits] = [entry("groupCount"), entry("groupWidthBits"), entry("groupLengthBits")];
  const bytes = data.from(FIRST_DATA_OCTET);
  const isRowByRow = entry("groupSplitting") === 0;
  if (groupCount === 0 || isRowByRow || (bytes.length === 0 && !needsData(packed))) return;

  const referencesAt = (entry("differencingOrder") + 1) * entry("descriptorOctets");
  const widthsAt = referencesAt + octetsFor(groupCount * entry("bitsPerValue"));
  const lengthsAt = widthsAt + octetsFor(groupCount * widthBits);
  const valuesAt = lengthsAt + octetsFor(groupCount * lengthBits);
  if (!data.reaches(FIRST_DATA_OCTET - 1 + valuesAt)) return;

  const [leastWidth, leastLength] = [entry("groupWidthReference"), entry("groupLengthReference")];
  const increment = entry("groupLengthIncrement");
  const widthOf = (group: number): number => leastWidth + bitsAt(bytes, 8 * widthsAt + group * widthBits, widthBits);
  let total = entry("lastGroupLength");
  let bits = total * widthOf(groupCount - 1);
  // Groups that are all alike take no room, so any number can be stated: they are counted at once.
  const step = widthBits + lengthBits === 0 ? groupCount - 1 : 1;
  for (let group = 0; group < groupCount - 1; group += step) {
    const length = step * (leastLength + increment * bitsAt(bytes, 8 * lengthsAt + group * lengthBits, lengthBits));
    total += length;
    bits += length * widthOf(group);
  }
  if (total !== valueCount) data.error(`has ${total} values in its groups, but section 5 states ${valueCount}`);
  else holds(data, FIRST_DATA_OCTET, valuesAt + octetsFor(bits), `${groupCount} groups`);
}
