// Reads the grid definition section of edition 2.

import { round } from "../units.js";
import { EARTH_SIZES, GRID_TEMPLATES } from "./grid-templates.js";
import type { Entries, GribGrid } from "./inventory.js";
import { lookUp } from "./names.js";
import { type GribSection, unscale } from "./section.js";

/** In this shape of code table 3.2 the producer gives the axes in kilometres. */
const AXES_IN_KILOMETRES = 3;
/** The bits of flag table 3.4 by which rows may be a point short. */
const STAGGERING = 0x0f;
/** A limited area's forecast area lies within its domain. */
const NESTED_SIZES = [
  ["forecastNx", "nx"],
  ["forecastNy", "ny"],
  ["forecastXM", "domainXM"],
  ["forecastYM", "domainYM"],
] as const;

export function readGrid(section: GribSection): GribGrid {
  const template = section.unsigned(13, 2);
  const layout = GRID_TEMPLATES[template];
  const coded = layout && section.read(15, layout);
  if (coded) checkSubdomains(section, coded);
  return {
    template,
    name: lookUp("GRIDS_2", template).name,
    pointCount: countPoints(section, coded ?? {}),
    definition: coded ? inDegrees(withEarthInMetres(coded)) : {},
    unreadHex: coded ? null : section.unreadFrom(15),
  };
}

/** Tools that cut an area out can leave the old count behind. The data must then agree with the grid's sides. */
function countPoints(section: GribSection, { nx, ny, scanningMode }: Entries): number {
  const stated = section.unsigned(7, 4);
  const isRegular = section.unsigned(11) === 0 && !((scanningMode ?? 0) & STAGGERING);
  if (!isRegular || !nx || !ny) return stated;
  if (nx * ny !== stated) section.warning(`states ${stated} points for a grid of ${nx} by ${ny}`, 7);
  return nx * ny;
}

function checkSubdomains(section: GribSection, definition: Entries): void {
  for (const [inner, outer] of NESTED_SIZES) {
    const [part, whole] = [definition[inner], definition[outer]];
    if (part && whole && part > whole) section.warning(`has a forecast area of ${part} in a domain of ${whole}`);
  }
}

function withEarthInMetres(coded: Entries): Entries {
  const entries = { ...coded };
  for (const size of EARTH_SIZES.filter((name) => name in coded)) {
    const scale = coded[`${size}Scale`] ?? null;
    const shift = coded.earthShape === AXES_IN_KILOMETRES && size !== "earthRadiusM" ? 3 : 0;
    // Many write zeros for a size that the shape implies.
    entries[size] = unscale(coded[size] || null, scale === null ? null : scale - shift);
    delete entries[`${size}Scale`];
  }
  return entries;
}

/** A grid may count its angles in subdivisions of a basic angle, in place of millionths of a degree. */
function inDegrees({ basicAngle, subdivisions, ...entries }: Entries): Entries {
  if (!basicAngle || !subdivisions) return entries;
  const convert = (name: string, value: number | null): number | null =>
    value !== null && /^(first|last|d[xy])/.test(name) ? round((value * 1e6 * basicAngle) / subdivisions, 9) : value;
  return Object.fromEntries(Object.entries(entries).map(([name, value]) => [name, convert(name, value)]));
}
