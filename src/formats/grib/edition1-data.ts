// The grid, bit-map and data sections of edition 1, which must agree on how many values there are.

import { countOnes, countPresent, holds, octetsFor } from "./bits.js";
import { GRID_LAYOUTS, PACKING_NAMES, SCALING, SINGLE_POLE_GRIDS } from "./edition1-tables.js";
import type { Entries, GribField, GribGrid, Product } from "./inventory.js";
import { lookUp } from "./names.js";
import type { GribSection } from "./section.js";

/** Code table 11. */
const FLAGS = { harmonics: 0x80, complex: 0x40, extended: 0x10, unusedBits: 0x0f };
const FIRST_DATA_OCTET = 12;
const FLOAT_OCTETS = 4;

export function readGrid(product: GribSection, section: GribSection | undefined): GribGrid {
  const catalogueNumber = product.optional(7);
  if (!section) {
    if (catalogueNumber === null) product.error("names no catalogued grid, and no section 2 describes one", 7);
    return { template: null, name: null, pointCount: null, definition: { catalogueNumber }, unreadHex: null };
  }
  const template = section.unsigned(6);
  const layout = GRID_LAYOUTS[template];
  const definition = layout && section.read(7, layout);
  return {
    template,
    name: lookUp("GRIDS_1", template).name,
    pointCount: definition ? countPoints(section, definition) : null,
    definition: { catalogueNumber, ...definition },
    unreadHex: definition ? null : section.unreadFrom(7),
  };
}

function countPoints(section: GribSection, definition: Entries): number | null {
  const { nx, ny, j, k, m } = definition;
  if (j) return j === k && j === m ? triangle(j) : null;
  if (nx && ny) return nx * ny;
  const rowCount = nx ?? ny;
  if (!rowCount || section.isMissing(5)) return null;

  // A quasi-regular grid lists the lengths of its rows, after any vertical coordinates.
  const first = section.unsigned(5) + FLOAT_OCTETS * section.unsigned(4);
  if (!section.reaches(first - 1 + 2 * rowCount)) return null;
  const rows = Array.from({ length: rowCount }, (_, row) => section.unsigned(first + 2 * row, 2));
  // ECMWF lists whole parallels even for part of a Gaussian grid.
  if (definition.parallelsToPole && !circlesTheGlobe(definition, rows)) return null;
  return rows.reduce((sum, length) => sum + length, 0);
}

function circlesTheGlobe({ firstLongitudeDeg, lastLongitudeDeg }: Entries, rows: readonly number[]): boolean {
  const spanDeg = ((lastLongitudeDeg ?? 0) - (firstLongitudeDeg ?? 0) + 720) % 360;
  const stepDeg = 360 / rows.reduce((longest, length) => Math.max(longest, length), 1);
  return spanDeg + 1.5 * stepDeg > 360;
}

/** The real numbers in a triangular truncation of spherical harmonics. */
const triangle = (truncation: number): number => (truncation + 1) * (truncation + 2);

export function readValues(
  described: GribGrid,
  product: GribSection,
  bitMap: GribSection | undefined,
  data: GribSection,
): Omit<GribField, keyof Product> {
  const flags = data.unsigned(4);
  const packing = {
    template: null,
    name: PACKING_NAMES[flags >> 6] ?? null,
    definition: { ...data.read(5, SCALING), decimalScale: product.signed(27, 2) },
  };
  const held = countHeld(data);
  const places = bitMap ? countPlaces(bitMap) : held;
  const pointCount = singlePoleCount(product.unsigned(7), places) ?? described.pointCount;
  const expected = bitMap ? countMarked(bitMap, pointCount) : pointCount;
  if (expected !== null) checkLength(data, expected);
  const grid = { ...described, pointCount };
  return { grid, packing, hasBitMap: Boolean(bitMap), valueCount: expected ?? held, coefficients: null };
}

function singlePoleCount(catalogueNumber: number, places: number | null): number | null {
  const grid = SINGLE_POLE_GRIDS.find(({ numbers }) => numbers.includes(catalogueNumber));
  return grid?.pointCount === places ? places : null;
}

/** Null for a bit-map that the centre has predefined. */
function countPlaces(bitMap: GribSection): number | null {
  return bitMap.unsigned(5, 2) === 0 ? Math.max(8 * bitMap.from(7).length - bitMap.unsigned(4), 0) : null;
}

function countMarked(bitMap: GribSection, pointCount: number | null): number | null {
  const places = countPlaces(bitMap);
  if (places === null) return null;
  return pointCount === null ? countOnes(bitMap.from(7), places) : countPresent(bitMap, pointCount);
}

/** Only simple packing of grid points shows by its length how many values it has. */
function countHeld(data: GribSection): number | null {
  const [flags, width] = [data.unsigned(4), data.unsigned(11)];
  if (width === 0 || flags & (FLAGS.harmonics | FLAGS.complex | FLAGS.extended)) return null;
  return Math.max(Math.floor((8 * data.from(FIRST_DATA_OCTET).length - (flags & FLAGS.unusedBits)) / width), 0);
}

function checkLength(data: GribSection, valueCount: number): void {
  const [flags, width] = [data.unsigned(4), data.unsigned(11)];
  const expect = (firstOctet: number, floats: number): void => {
    const needed = FLOAT_OCTETS * floats + octetsFor(Math.max(valueCount - floats, 0) * width);
    holds(data, firstOctet, needed, `${valueCount} values of ${width} bits`);
  };
  if (!(flags & FLAGS.harmonics)) {
    if (!(flags & (FLAGS.complex | FLAGS.extended))) expect(FIRST_DATA_OCTET, 0);
  } else if (flags & FLAGS.complex) expect(19, triangle(data.unsigned(16)));
  else expect(FIRST_DATA_OCTET, 1);
}
