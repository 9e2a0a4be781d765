// A sighting as the columns of a row, in any SQL store.

import type { Sighting } from "./duplicates.js";

export interface SightingRow {
  item: number;
  fingerprint: string;
  seen_at: number;
  source: string | null;
  number: string | null;
  covered: string;
  copies: number;
}

/** The first seven hexadecimal digits: small enough for V8 to keep as a plain integer. */
export const hashOf = (fingerprint: string): number => Number.parseInt(fingerprint.slice(0, 7), 16);

/** Senders share the column of covered links, under a mark that no link's name has. Release 1 keeps them as they are. */
const SENDER_MARK = "<";

export const coveredColumn = ({ covered, senders }: Sighting): string =>
  [...covered, ...senders.map((link) => SENDER_MARK + link)].join(" ");

let latest = { links: [] as readonly string[], text: "" };

/** In the order of the table's columns. */
export function toSightingRow(
  fingerprint: string,
  seen: Sighting,
  now: number,
): [item: number, hash: number, ...unknown[]] {
  if (seen.covered !== latest.links) latest = { links: seen.covered, text: seen.covered.join(" ") };
  const covered = seen.senders.length === 0 ? latest.text : coveredColumn(seen);
  return [seen.item, hashOf(fingerprint), fingerprint, now, seen.from, seen.number, covered, seen.copies];
}

export function toSighting(row: SightingRow): Sighting {
  const words = row.covered === "" ? [] : row.covered.split(" ");
  const covered = words.filter((word) => !word.startsWith(SENDER_MARK));
  const senders = words.filter((word) => word.startsWith(SENDER_MARK)).map((word) => word.slice(1));
  return { item: row.item, from: row.source, number: row.number, covered, senders, copies: row.copies };
}
