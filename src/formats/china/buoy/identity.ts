// Tells which QX/T 128 file this is: by its own name, by the QX/T 129 name that we give it, or by its header.

import type { Month } from "../common/beijing-time.js";
import { type BuoyFileKind, RECORD_LENGTHS } from "./layouts.js";

export interface BuoyFileName extends Month {
  readonly kind: BuoyFileKind;
  readonly station: string;
}

const OWN_NAME = /^([OPTUWR])([A-Z\d]{5})(0[1-9]|1[0-2])\.(\d{4})$/;
const GIVEN_NAME = /^Z_OCEN_[IC]_\w{4,5}_\d{14}_O_QXT128-([OPTUWR])(?:([A-Z\d]{5})(0[1-9]|1[0-2])-(\d{4}))?[-_.]/;
const HEADER_START = /^[A-Z\d]{5} \d{4} {3}[ \d]\d(?:\d{7}[EW]|[/ -]{8})(?:\d{6}[NS]|[/ -]{7})/;

const partsOf = (name: string | null): string[] =>
  [OWN_NAME, GIVEN_NAME].flatMap((shape) => shape.exec(name?.toUpperCase() ?? "")?.slice(1) ?? []);

export function readName(name: string | null): BuoyFileName | null {
  const [kind, station, month, year] = partsOf(name);
  return station ? { kind: kind as BuoyFileKind, station, year: Number(year), month: Number(month) } : null;
}

/** `start` is in upper case. Without a name, P cannot be told from T, nor U from R. */
export function kindOf(name: string | null, start: string): BuoyFileKind | null {
  const [header = "", record = ""] = start.split("\n", 2);
  const hasHeader = HEADER_START.test(header);
  const [letter, station] = partsOf(name);
  if (letter) {
    const kind = letter as BuoyFileKind;
    const isRecord = (text: string): boolean => text.length === RECORD_LENGTHS[kind] && /^[-\d /*%,]+$/.test(text);
    const isDamagedHeader = station !== undefined && header.startsWith(station) && /^.{10,30}\d[NS]/.test(header);
    // A land station's minute files have such names too, but a position without its hemisphere.
    const isLandHeader = /^[A-Z\d]{5} \d{4} {3}[ \d]{17}/.test(header);
    if (hasHeader || isDamagedHeader || (!isLandHeader && [header, record].some(isRecord))) return kind;
  }
  if (!hasHeader) return null;
  if (/^.{145}-{68}V\d\.\d\d *$/.test(header)) return "O";
  return /^.{60}-{304} *$/.test(header) ? "W" : null;
}
