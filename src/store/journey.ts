// What is kept beside an item so that its journey only grows: the events that its own row and its runs would forget,
// and the items that it came from. Both are written in the commit of the action, and go when the item goes.
// An item that arrives and is delivered, and a plain duplicate, need neither.

import type { Fate, NewItem } from "./item.js";
import type { Run } from "./runs.js";
import { insert, query, type SqlTask } from "./sql.js";

export type ItemEvent = { readonly at: number } & (
  | {
      /** The item got a new fate. `by` is null if the switch itself decided. */
      readonly type: "refiled";
      readonly by: string | null;
      readonly fate: Fate;
      readonly reason: string | null;
      readonly formerFate: Fate;
      readonly formerReason: string | null;
      readonly links: readonly string[];
    }
  | { readonly type: "resent"; readonly by: string | null; readonly links: readonly string[] }
  /** The fallback of `link` queued the item on `to`. `by` is null if the switch started that fallback. */
  | { readonly type: "fallback"; readonly link: string; readonly to: string; readonly by: string | null }
  /** A delivery was set aside, and has since been ended in another state. */
  | { readonly type: "setAside"; readonly link: string; readonly reason: string | null }
  /** The bulletin was put in the DA `reply`, which answers `request` from the centre `to`. */
  | {
      readonly type: "given";
      readonly to: string;
      readonly links: readonly string[];
      readonly request: number | null;
      readonly reply: number;
    }
);

export interface Journey {
  /** In the order that they were recorded. */
  readonly events: readonly ItemEvent[];
  /** These may have been removed with age since. */
  readonly madeFrom: readonly number[];
}

type EventRow = [item: number, at: number, value: string];
type OriginRow = [item: number, relation: "copy" | "source", origin: number];

/**
 * For a row of `items`, the id of its first copy, or null. Release 1 stored only `cause`, which for a copy names an item
 * with the same heading or name. So it does for bulletins converted from one file, but those came together.
 */
export const COPY_OF = `CASE WHEN cause IS NULL OR fate = 'duplicate' THEN cause
  WHEN EXISTS (SELECT 1 FROM origins WHERE item = items.id)
    THEN (SELECT origin FROM origins WHERE item = items.id AND relation = 'copy')
  ELSE (SELECT earlier.id FROM items earlier WHERE earlier.id = items.cause AND earlier.fate <> 'corrected'
    AND (earlier.received_at <> items.received_at OR earlier.source <> items.source)
    AND coalesce(earlier.heading, earlier.name) = coalesce(items.heading, items.name)) END`;

/** Gathers the rows of one commit. */
export class JourneyRows {
  readonly events: EventRow[] = [];
  readonly origins: OriginRow[] = [];

  add(item: number, { at, ...value }: ItemEvent): void {
    this.events.push([item, at, JSON.stringify(value)]);
  }

  /** `copyOf` is given only for a copy that is acted on. A duplicate's fate and `cause` say as much. */
  addArrival(id: number, item: NewItem, madeFrom: readonly number[], copyOf: number | null, now: number): void {
    const { gives, cause = null, decision } = item;
    if (copyOf !== null) this.origins.push([id, "copy", copyOf]);
    if (madeFrom.length === 0 && !gives) return;
    for (const origin of new Set([...madeFrom, ...(gives ? [gives.item] : [])]))
      this.origins.push([id, "source", origin]);
    if (gives)
      this.add(gives.item, { at: now, type: "given", to: gives.to, links: decision.links, request: cause, reply: id });
  }

  /** Call it before these deliveries of the run are ended, which overwrites when and why they were set aside. */
  keepSetAside({ state, link, note, settledAt, queuedAt }: Run, items: readonly number[]): void {
    if (state !== "setAside") return;
    for (const item of items) this.add(item, { at: settledAt ?? queuedAt, type: "setAside", link, reason: note });
  }
}

/** An event of an item that is no longer stored is dropped. */
export function* writeJourneys({ events, origins }: JourneyRows): SqlTask<void> {
  yield* insert("origins", origins);
  if (events.length === 0) return;
  const lastPlaces = new Map(
    yield* query<[number, number]>(
      "SELECT id, (SELECT coalesce(max(place), 0) FROM events WHERE item = items.id) FROM items WHERE id = ANY($1)",
      events.map(([item]) => item),
    ),
  );
  const rows: unknown[][] = [];
  for (const [item, at, value] of events) {
    const last = lastPlaces.get(item);
    if (last === undefined) continue;
    lastPlaces.set(item, last + 1);
    rows.push([item, last + 1, at, value]);
  }
  yield* insert("events", rows);
}

export function* readJourney(id: number, maxEvents: number): SqlTask<Journey> {
  const events = yield* query<[number, string]>(
    "SELECT at, value FROM events WHERE item = $1 ORDER BY place LIMIT $2",
    id,
    maxEvents,
  );
  const sources = yield* query<[number]>(
    "SELECT origin FROM origins WHERE item = $1 AND relation = 'source' ORDER BY origin",
    id,
  );
  return { events: events.map(([at, value]) => ({ at, ...JSON.parse(value) })), madeFrom: sources.flat() };
}
