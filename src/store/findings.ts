// What examining an item's content has shown. It is apart from the item, as it mostly comes later, and a row that
// holds content is costly to change. Only an item's first findings are kept.

import type { Problem } from "../message/problem.js";

export interface Findings {
  readonly format: string;
  readonly variant: string | null;
  readonly stations: readonly string[];
  readonly problems: readonly Problem[];
  /** It was only recognised, so its stations are not known. This is not stored. */
  readonly isUnchecked?: boolean;
}

export interface Examined extends Findings {
  readonly item: number;
}

/** Lists are stored with a blank on each side of every member, so that one can be searched for. */
export const spaced = (members: readonly string[]): string => ` ${members.join(" ")} `;

/** In the order of the table's columns. */
export function toFindingsRow(item: number, { format, variant, stations, problems }: Findings): unknown[] {
  const isInvalid = problems.some(({ severity }) => severity === "error");
  return [
    item,
    spaced(variant ? [format, variant] : [format]),
    spaced(stations),
    Number(isInvalid),
    JSON.stringify(problems),
  ];
}

/** A column for a query on items. A duplicate has its first copy's. */
export const FINDINGS_COLUMN = `(SELECT formats || '|' || stations || '|' || findings.problems FROM findings
  WHERE item = CASE fate WHEN 'duplicate' THEN cause ELSE items.id END) AS findings`;

export function toFindings(column: string | null): Findings | null {
  if (column === null) return null;
  const [formats = "", stations = "", ...problems] = column.split("|");
  const [format = "", variant = null] = formats.trim().split(" ");
  return { format, variant, stations: stations.split(" ").filter(Boolean), problems: JSON.parse(problems.join("|")) };
}

/** Gives `Candidate`s, once a condition on ids and an order are added. */
export const CANDIDATES = `SELECT id, size, fate = 'duplicate' OR EXISTS (SELECT 1 FROM findings WHERE item = id) AS done FROM items`;

export interface Candidate {
  readonly id: number;
  readonly size: number;
  readonly done: boolean | number;
}

const MAX_BATCH_OCTETS = 2 * 1024 * 1024;

/** The first that are still to be examined, and the last id that was looked at. */
export function chooseUnexamined(
  candidates: readonly Candidate[],
  afterId: number,
  limit: number,
): { ids: number[]; lastId: number; isLast: boolean } {
  const batch = { ids: [] as number[], lastId: afterId };
  let octets = 0;
  for (const { id, size, done } of candidates) {
    if (octets >= MAX_BATCH_OCTETS) break;
    batch.lastId = id;
    if (done) continue;
    batch.ids.push(id);
    octets += size;
  }
  return { ...batch, isLast: candidates.length < limit && batch.lastId === (candidates.at(-1)?.id ?? afterId) };
}
