// The spectral coefficients of a limited-area model: templates 5.53 and 7.53.

import { bitsAt } from "./bits.js";
import type { Coefficient, GribGrid } from "./inventory.js";
import { FIRST_DATA_OCTET, FLOAT_OCTETS, holdsValues, type Packed } from "./packing.js";
import { finiteOrNull } from "./section.js";
import { AS_DEFINED, AS_ECCODES, type Drawing, isTruncationType, rowsOf, type SpectralRow } from "./truncation.js";

const VALUES_PER_PAIR = 4;
/** As far as the subset's two octets reach; a grid of 130,000 points a side. */
const MAX_WAVE_NUMBER = 65_535;
/** A double holds no more exactly. */
const MAX_BITS_PER_VALUE = 53;
const MAX_UNPACKED_VALUES = 4_000_000;
/** Values of no bits take no room, so a few octets could ask for billions. */
const FREE_VALUES = 65_536;

/** Reads the spectra of one content, within limits that hold for all of them together. */
export class SpectrumReader {
  #checkable: number;
  #unpackable = MAX_UNPACKED_VALUES;

  /** Without `wantsValues`, it finds the same problems but builds no coefficients. */
  constructor(
    contentOctets: number,
    private readonly wantsValues: boolean,
  ) {
    this.#checkable = FREE_VALUES + 8 * contentOctets;
  }

  read(grid: GribGrid, packed: Packed): Coefficient[] | null {
    const { valueCount, definition, data } = packed;
    const width = definition.bitsPerValue ?? 0;
    // Every value takes at least this, packed or not.
    const leastOctets = Math.floor((valueCount * Math.min(width, 32)) / 8);
    if (!data.reaches(FIRST_DATA_OCTET - 1 + leastOctets)) return null;
    if (valueCount > this.#checkable) return notUnpacked(packed, "they are out of proportion to the message");
    this.#checkable -= valueCount;

    const rows = readRows(grid, packed);
    if (!rows) return null;
    const floatCount = countValues(rows, "unpacked");
    if (!agreesWithCounts(packed, rows) || !holdsSpectrum(packed, floatCount)) return null;
    if (width > MAX_BITS_PER_VALUE) return notUnpacked(packed, `they have ${width} bits`);
    if (!checkNumbers(packed, rows)) return null;

    if (valueCount > this.#unpackable) return notUnpacked(packed, `one content may have ${MAX_UNPACKED_VALUES}`);
    this.#unpackable -= valueCount;
    return this.wantsValues ? unpack(packed, rows) : null;
  }
}

function notUnpacked({ representation, valueCount }: Packed, reason: string): null {
  representation.warning(`has ${valueCount} coefficients that we do not unpack: ${reason}`, 6);
  return null;
}

const countValues = (rows: readonly SpectralRow[], kind: keyof SpectralRow): number =>
  VALUES_PER_PAIR * rows.reduce((sum, row) => sum + row[kind], 0);

function readRows(grid: GribGrid, packed: Packed): SpectralRow[] | null {
  const { representation, definition, valueCount } = packed;
  const refuse = (complaint: string, octet: number): null => {
    representation.error(complaint, octet);
    return null;
  };
  const { truncationType, m, n } = grid.definition;
  if (typeof truncationType !== "number" || typeof m !== "number" || typeof n !== "number") {
    return refuse("has bi-Fourier packing, but section 3 gives no bi-Fourier truncation", 10);
  }
  const subset = { type: definition.subTruncationType ?? 255, m: definition.subM ?? 0, n: definition.subN ?? 0 };
  if (!isTruncationType(truncationType)) return refuse(`is for truncation ${truncationType}, not in table 3.25`, 10);
  if (!isTruncationType(subset.type)) return refuse(`has sub-truncation ${subset.type}, not in table 5.25`, 21);
  if (definition.axesMode !== 0 && definition.axesMode !== 1) return refuse("has axes that are not in table 5.26", 22);
  // Any truncation has both axes whole. This keeps the work in proportion to the values.
  if (VALUES_PER_PAIR * (m + n + 1) > valueCount) return refuse(`has ${valueCount} values for M=${m}, N=${n}`, 6);
  if (Math.max(m, n) > MAX_WAVE_NUMBER) return notUnpacked(packed, `wave numbers pass ${MAX_WAVE_NUMBER}`);

  const draw = (drawing: Drawing): SpectralRow[] =>
    rowsOf({ type: truncationType, m, n }, subset, definition.axesMode === 1, drawing);
  const defined = draw(AS_DEFINED);
  if (hasStatedCounts(packed, defined)) return defined;
  const rounded = draw(AS_ECCODES);
  return hasStatedCounts(packed, rounded) ? rounded : defined;
}

function hasStatedCounts({ valueCount, definition: { unpackedCount } }: Packed, rows: readonly SpectralRow[]): boolean {
  return (
    countValues(rows, "pairs") === valueCount && (!unpackedCount || countValues(rows, "unpacked") === unpackedCount)
  );
}

function agreesWithCounts({ representation, definition, valueCount }: Packed, rows: readonly SpectralRow[]): boolean {
  const [all, unpacked] = [countValues(rows, "pairs"), countValues(rows, "unpacked")];
  // ecCodes can leave TS at zero, so the geometry decides.
  if (all !== valueCount) representation.error(`states ${valueCount} values, but the truncation has ${all}`, 6);
  else if (definition.unpackedCount && definition.unpackedCount !== unpacked) {
    representation.warning(`states ${definition.unpackedCount} unpacked values, but the subset has ${unpacked}`, 31);
  }
  return all === valueCount;
}

/** With an odd width, ecCodes drops the last half octet. That costs the least of the coefficients, not the field. */
function holdsSpectrum(packed: Packed, floatCount: number): boolean {
  const { valueCount, definition, data } = packed;
  const { floatOctets } = floatsOf(packed);
  const bits = 8 * floatOctets * floatCount + (valueCount - floatCount) * (definition.bitsPerValue ?? 0);
  if (!floatOctets || bits - 8 * data.from(FIRST_DATA_OCTET).length !== 4) return holdsValues(packed, floatCount);
  data.warning("lacks its last 4 bits", data.length);
  return true;
}

/** Reports values that are no numbers, without unpacking. False if none can be trusted. */
function checkNumbers(packed: Packed, rows: readonly SpectralRow[]): boolean {
  const { representation, definition, valueCount, data } = packed;
  const [floatCount, width] = [countValues(rows, "unpacked"), definition.bitsPerValue ?? 0];
  if (floatCount < valueCount) {
    const { scale, weightOf } = scalingOf(packed);
    const greatestWeight = Math.max(1, weightOf(rows.length, rows[0]?.pairs ?? 1));
    if (![scale(0), scale(2 ** width - 1)].every((extreme) => Number.isFinite(extreme * greatestWeight))) {
      representation.error("has scale factors that give no numbers", 16);
      return false;
    }
  }
  const { floatOctets, floatAt } = floatsOf(packed);
  for (let index = 0; index < floatCount; index++) {
    if (Number.isFinite(floatAt(index))) continue;
    data.error("holds a coefficient that is no number", FIRST_DATA_OCTET + index * floatOctets);
    break;
  }
  return true;
}

/** Y = (R + X × 2^E) × 10^-D × (m² + n²)^-P, as `scale(X) × weightOf(m, n)`. */
function scalingOf({ definition }: Packed): { scale(x: number): number; weightOf(m: number, n: number): number } {
  const reference = definition.referenceValue ?? NaN;
  const binary = 2 ** (definition.binaryScale ?? NaN);
  const decimal = 10 ** -(definition.decimalScale ?? NaN);
  const power = definition.laplacianPower ?? NaN;
  return { scale: (x) => (reference + x * binary) * decimal, weightOf: (m, n) => (m * m + n * n) ** -power };
}

function floatsOf({ definition, data }: Packed): { floatOctets: number; floatAt(index: number): number } {
  const bytes = data.from(FIRST_DATA_OCTET);
  const floatOctets = FLOAT_OCTETS[definition.precision ?? 0] ?? 0;
  if (floatOctets === 4) return { floatOctets, floatAt: (index) => bytes.readFloatBE(4 * index) };
  if (floatOctets === 8) return { floatOctets, floatAt: (index) => bytes.readDoubleBE(8 * index) };
  return { floatOctets, floatAt: (index) => quadrupleAt(bytes, 128 * index) };
}

/** An IEEE number of 128 bits, cut to a double. */
function quadrupleAt(bytes: Buffer, bit: number): number {
  const magnitude = (1 + bitsAt(bytes, bit + 16, 52) / 2 ** 52) * 2 ** (bitsAt(bytes, bit + 1, 15) - 16_383);
  return bitsAt(bytes, bit, 1) ? -magnitude : magnitude;
}

/** Section 7 has all the IEEE numbers first and then the packed ones: they are merged into the order of the pairs. */
function unpack(packed: Packed, rows: readonly SpectralRow[]): Coefficient[] {
  const bytes = packed.data.from(FIRST_DATA_OCTET);
  const width = packed.definition.bitsPerValue ?? 0;
  const { floatOctets, floatAt } = floatsOf(packed);
  const { scale, weightOf } = scalingOf(packed);
  let floatsRead = 0;
  let bit = 8 * floatOctets * countValues(rows, "unpacked");
  const nextFloat = (): number | null => finiteOrNull(floatAt(floatsRead++));
  const nextPacked = (weight: number): number | null => {
    bit += width;
    return bit > 8 * bytes.length ? null : scale(bitsAt(bytes, bit - width, width)) * weight;
  };

  const coefficients: Coefficient[] = [];
  for (const [m, { pairs, unpacked }] of rows.entries()) {
    for (let n = 0; n < pairs; n++) {
      const weight = weightOf(m, n);
      const next = n < unpacked ? nextFloat : nextPacked;
      coefficients.push({ m, n, values: [next(weight), next(weight), next(weight), next(weight)] });
    }
  }
  return coefficients;
}
