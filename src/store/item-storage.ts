// How both stores hold an item: as the columns of a row, and for a short while also in memory.
//
// The order of the columns is that of the `items` table in both databases. The memory is only a cache: an item that has
// left it is read from its row.

import type { FrameType } from "../message/frames.js";
import { readHeading } from "../message/heading.js";
import type { ItemKind } from "../message/kind.js";
import type { Priority } from "../message/priority.js";
import { ATTRIBUTES_COLUMN, type Attributes, NO_ATTRIBUTES, toAttributes } from "./attributes.js";
import { FINDINGS_COLUMN, toFindings } from "./findings.js";
import {
  contentSize,
  type Decision,
  type Fate,
  type Item,
  type ItemFacts,
  type ItemSummary,
  type NewItem,
} from "./item.js";
import { COPY_OF } from "./journey.js";

interface FactsRow {
  id: number;
  received_at: number;
  kind: ItemKind;
  size: number;
  source: string | null;
  number: string | null;
  heading: string | null;
  name: string | null;
  arrived_as: FrameType | null;
  attributes: string | null;
}

export interface ContentRow extends FactsRow {
  large_key: string | null;
  content: Buffer | null;
  original: Buffer | null;
}

export interface SummaryRow extends FactsRow {
  fate: Fate;
  priority: Priority;
  filed_at: number;
  cause: number | null;
  copy_of: number | null;
  reason: string | null;
  rules: string | null;
  problems: string | null;
  findings: string | null;
}

export const FACTS_COLUMNS = `id, received_at, kind, size, source, number, heading, name, arrived_as, ${ATTRIBUTES_COLUMN}`;
export const CONTENT_COLUMNS = `${FACTS_COLUMNS}, large_key, content, original`;
export const SUMMARY_COLUMNS = `${FACTS_COLUMNS}, filed_at, fate, priority, cause, reason, rules, problems,
  ${COPY_OF} AS copy_of, ${FINDINGS_COLUMN}`;

/** In the order of the table's columns. A duplicate that goes nowhere is stored without its content: the first copy has it. */
export function toItemRow(id: number, now: number, item: NewItem, decision: Decision, cause: number | null): unknown[] {
  const { content, original } = item;
  const isKept = decision.fate !== "duplicate";
  const isInline = Buffer.isBuffer(content);
  return [
    id,
    now,
    now,
    decision.fate,
    decision.priority,
    item.kind,
    contentSize(content),
    item.from,
    item.number,
    item.heading?.line ?? null,
    item.name,
    item.arrivedAs,
    cause,
    decision.reason,
    decision.rules,
    item.problems.length > 0 ? JSON.stringify(item.problems) : null,
    isKept && !isInline ? content.key : null,
    isKept && isInline ? content : null,
    isKept ? original : null,
  ];
}

export function toItem(row: ContentRow): Item {
  const content = row.large_key === null ? (row.content ?? Buffer.alloc(0)) : { key: row.large_key, size: row.size };
  return makeItem(row.id, row.received_at, toFacts(row), content, row.original, toAttributes(row.attributes));
}

/** Every item is made here, so that all have one shape and the code that handles them stays fast. */
export function makeItem(
  id: number,
  receivedAt: number,
  { from, number, heading, name, kind, arrivedAs }: ItemFacts,
  content: Item["content"],
  original: Buffer | null,
  attributes: Attributes,
): Item {
  return { id, receivedAt, from, number, heading, name, kind, arrivedAs, content, original, attributes };
}

export function toSummary(row: SummaryRow): ItemSummary {
  const { id, size, fate, priority, cause, reason, rules } = row;
  const { format = null, variant = null, stations = [], problems: ofContent = [] } = toFindings(row.findings) ?? {};
  const problems = [...JSON.parse(row.problems ?? "[]"), ...ofContent];
  return {
    id,
    receivedAt: row.received_at,
    filedAt: row.filed_at,
    ...toFacts(row),
    attributes: toAttributes(row.attributes),
    size,
    fate,
    priority,
    cause,
    copyOf: row.copy_of,
    reason,
    rules,
    problems,
    format,
    variant,
    stations,
  };
}

function toFacts({ source, number, heading, name, kind, arrived_as }: FactsRow): ItemFacts {
  const read = heading === null ? null : (readHeading(heading)?.heading ?? null);
  return { from: source, number, heading: read, name, kind, arrivedAs: arrived_as };
}

const SLOTS = 1 << 14;
const MAX_OCTETS = 12 * 1024 * 1024;

/**
 * The newest items until their links have claimed them, so that links that keep up never read back what was just written.
 * Letting go so early spares the garbage collector most of its work.
 */
export class RecentItems {
  readonly #items = new Array<Item | undefined>(SLOTS).fill(undefined);
  readonly #unclaimed = new Uint16Array(SLOTS);
  readonly #sizes = new Uint32Array(SLOTS);
  #oldestId = 0;
  #octets = 0;

  /** Ids must ascend. Every arrival counts towards the limit, kept or not: neighbours share the buffer that they arrived in. */
  add(id: number, now: number, item: NewItem, links: number): void {
    const { content, original } = item;
    const octets = (Buffer.isBuffer(content) ? content.length : 0) + (original?.length ?? 0);
    if (this.#octets === 0) this.#oldestId = Math.max(this.#oldestId, id - SLOTS);
    while (this.#oldestId < id && (id - this.#oldestId >= SLOTS || this.#octets + octets > MAX_OCTETS)) {
      const slot = this.#oldestId++ % SLOTS;
      this.#items[slot] = undefined;
      this.#octets -= this.#sizes[slot] as number;
      this.#sizes[slot] = 0;
    }
    const slot = id % SLOTS;
    this.#items[slot] =
      links > 0 ? makeItem(id, now, item, content, original, item.attributes ?? NO_ATTRIBUTES) : undefined;
    this.#unclaimed[slot] = links;
    this.#sizes[slot] = octets;
    this.#octets += octets;
  }

  claim(id: number): Item | undefined {
    const slot = id % SLOTS;
    const item = this.#items[slot];
    if (item?.id !== id) return undefined;
    if (--(this.#unclaimed[slot] as number) === 0) this.#items[slot] = undefined;
    return item;
  }
}
