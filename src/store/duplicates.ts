// Recognises duplicates, and keeps track of which links have had some content through any copy of it.
//
// The first copy leaves a DuplicateRecord, which is a row of the table `sightings`. Intake asks only that record,
// because it must be fast. So whatever adds or ends a delivery later must go through a Coverage, which keeps the record
// true. Otherwise a later copy would be withheld from a link that never got the first. Nothing here reads or writes the
// database.

import type { DeliveryState } from "./delivery.js";
import type { Decision, NewItem } from "./item.js";
import type { Rewrite, Run } from "./runs.js";

/** What is remembered of some content for the length of the duplicate window. */
export interface DuplicateRecord {
  /** The first copy. */
  readonly item: number;
  readonly from: string | null;
  readonly number: string | null;
  /** The links that have it or have it coming, and those that sent it to us. */
  readonly covered: readonly string[];
  /** The links that sent us later copies. They stay covered even if our own delivery to them is given up. */
  readonly senders: readonly string[];
  readonly copies: number;
}

const NONE: readonly string[] = [];
let latestUnion = {
  sources: [] as readonly string[],
  links: [] as readonly string[],
  covered: [] as readonly string[],
};

export function newDuplicateRecord(id: number, item: NewItem): DuplicateRecord {
  const { sources, decision } = item;
  // Neighbouring items mostly share both lists, so the last union is kept to save an allocation for each item.
  if (sources !== latestUnion.sources || decision.links !== latestUnion.links) {
    latestUnion = { sources, links: decision.links, covered: [...sources, ...decision.links] };
  }
  const { covered } = latestUnion;
  return { item: id, from: item.from, number: item.number, covered, senders: NONE, copies: 1 };
}

/** Decides where a later copy goes. With `isRepeat` it came from this link under this number before, and does not count as a further copy. */
export function decideCopy(
  item: NewItem,
  seen: DuplicateRecord,
  isRepeat: boolean,
): { decision: Decision; seen: DuplicateRecord } {
  const copies = seen.copies + (isRepeat ? 0 : 1);
  const isAllowed = !isRepeat && copies <= item.copies;
  const links = item.decision.links.filter((link) => isAllowed || (item.copies === 1 && !seen.covered.includes(link)));
  const covered = [...new Set([...seen.covered, ...item.sources, ...links])];
  const senders = [...new Set([...seen.senders, ...item.sources])];
  const reason = isRepeat ? "sent again under the same number" : `copy ${copies} of the same content`;
  const decision: Decision =
    isAllowed || links.length > 0
      ? { ...item.decision, links }
      : { ...item.decision, fate: "duplicate", reason, links };
  return { decision, seen: { ...seen, covered, senders, copies } };
}

export interface DuplicateRow {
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

export const coveredColumn = ({ covered, senders }: DuplicateRecord): string =>
  [...covered, ...senders.map((link) => SENDER_MARK + link)].join(" ");

let latestColumn = { links: [] as readonly string[], text: "" };

/** In the order of the table's columns. */
export function toDuplicateRow(
  fingerprint: string,
  seen: DuplicateRecord,
  now: number,
): [item: number, hash: number, ...unknown[]] {
  if (seen.covered !== latestColumn.links) latestColumn = { links: seen.covered, text: seen.covered.join(" ") };
  const covered = seen.senders.length === 0 ? latestColumn.text : coveredColumn(seen);
  return [seen.item, hashOf(fingerprint), fingerprint, now, seen.from, seen.number, covered, seen.copies];
}

export function toDuplicateRecord(row: DuplicateRow): DuplicateRecord {
  const words = row.covered === "" ? [] : row.covered.split(" ");
  const covered = words.filter((word) => !word.startsWith(SENDER_MARK));
  const senders = words.filter((word) => word.startsWith(SENDER_MARK)).map((word) => word.slice(1));
  return { item: row.item, from: row.source, number: row.number, covered, senders, copies: row.copies };
}

/** Where some content stands on one link, counting all its copies. `had` includes what is being sent, and what the link itself sent to us. */
export type CopyStatus = "had" | "queued" | "setAside" | null;

/** Each item with the id of its first copy, which may be its own. */
export type FirstCopies = Map<number, number>;

/** Which links have the content of some items. It is read at the start of a write, and is good for that write only. */
export class Coverage {
  readonly runs: readonly Run[];
  readonly #firsts: FirstCopies;
  readonly #duplicates: Map<number, DuplicateRecord>;
  /** For each first copy and link, the states of the deliveries of all copies. */
  readonly #states = new Map<string, DeliveryState[]>();

  /** `firsts` holds the items in question and their copies, and `runs` their deliveries on the links in question. */
  constructor(firsts: FirstCopies, duplicates: readonly DuplicateRecord[], runs: readonly Run[]) {
    this.runs = [...new Map(runs.map((run) => [run.id, run])).values()];
    this.#firsts = firsts;
    this.#duplicates = new Map(duplicates.map((seen) => [seen.item, seen]));
    for (const run of this.runs)
      for (const first of this.#firstsIn(run)) this.#statesOf(first, run.link).push(run.state);
  }

  statusOn(id: number, link: string): CopyStatus {
    const first = this.#firsts.get(id) ?? id;
    const seen = this.#duplicates.get(first);
    const states = this.#statesOf(first, link);
    if (seen?.from === link || seen?.senders.includes(link)) return "had";
    // The copy that went there may have been removed with age, while the record lasts.
    if (states.length === 0) return seen?.covered.includes(link) ? "had" : null;
    if (states.includes("queued")) return "queued";
    if (states.includes("sending") || states.includes("delivered")) return "had";
    return states.includes("setAside") ? "setAside" : null;
  }

  /** Takes in changes to the runs. Returns the duplicate records that must change with them. */
  apply(rewrites: readonly Rewrite[], added: readonly Run[] = []): DuplicateRecord[] {
    for (const { run } of rewrites) {
      for (const first of this.#firstsIn(run)) {
        const states = this.#statesOf(first, run.link);
        states.splice(states.indexOf(run.state), 1);
      }
    }
    const runs = [...rewrites.flatMap(({ parts }) => parts), ...added];
    for (const run of runs) for (const first of this.#firstsIn(run)) this.#statesOf(first, run.link).push(run.state);

    const changed = new Map<number, DuplicateRecord>();
    for (const run of runs) {
      for (const first of this.#firstsIn(run)) {
        const seen = changed.get(first) ?? this.#duplicates.get(first);
        const isCovered = this.statusOn(first, run.link) !== null;
        if (!seen || seen.covered.includes(run.link) === isCovered) continue;
        const covered = isCovered ? [...seen.covered, run.link] : seen.covered.filter((link) => link !== run.link);
        changed.set(first, { ...seen, covered });
      }
    }
    for (const [first, seen] of changed) this.#duplicates.set(first, seen);
    return [...changed.values()];
  }

  #firstsIn(run: Run): number[] {
    return run.items.flatMap((id) => this.#firsts.get(id) ?? []);
  }

  #statesOf(first: number, link: string): DeliveryState[] {
    const key = `${first} ${link}`;
    const states = this.#states.get(key) ?? [];
    this.#states.set(key, states);
    return states;
  }
}

/** `copies` pairs those of the items that are copies with their first copy. */
export function firstCopiesOf(ids: readonly number[], copies: readonly [id: number, first: number][]): FirstCopies {
  const firsts: FirstCopies = new Map(ids.map((id) => [id, id]));
  for (const [id, first] of copies) firsts.set(id, first).set(first, first);
  return firsts;
}
