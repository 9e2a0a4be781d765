// The rules by which both stores expire what has waited too long, and remove what is finished.
//
// Every step is bounded, so that it never holds up traffic for long, and a step that fails can simply be made again. An
// item is never removed while it waits for a link or a person.

import type { Refiling, WaitingFate } from "./item.js";
import type { JourneyRows } from "./journey.js";
import { firstExpiryOf, MAX_RUN_SPAN, type Rewrite, type Run } from "./runs.js";
import { ITEM_TABLES, query, type SqlTask } from "./sql.js";
import type { Expiry } from "./store.js";

/** The most that one commit expires. */
export const EXPIRE_RUNS = 200;
export const EXPIRE_DELIVERIES = 2000;
export const EXPIRE_ROWS = 1000;
/** A claim that has expired this many ends there, and the link claims again. */
export const CLAIM_EXPIRES = 200;

/** Expires the first of the runs, until it has reached `maxDeliveries`. */
export function expiredRuns(
  runs: readonly Run[],
  limitOn: (link: string) => Expiry,
  maxDeliveries: number,
  journey: JourneyRows,
  now: number,
): Rewrite[] {
  const rewrites: Rewrite[] = [];
  let count = 0;
  for (const run of runs) {
    if (count >= maxDeliveries) break;
    count += run.items.length;
    journey.keepSetAside(run, run.items);
    const { reason } = limitOn(run.link);
    const note = run.state === "setAside" ? `${reason}: ${run.note}` : reason;
    rewrites.push({ run, parts: [{ ...run, state: "expired", settledAt: now, note }] });
  }
  return rewrites;
}

export const STALE_NOTE = "too old to be of use";

/** Deliveries that have outlived their rules' `expires=`, and the rewrites that end them. */
export interface Stale {
  readonly rewrites: readonly Rewrite[];
  readonly ids: readonly number[];
  readonly counts: ReadonlyMap<string, number>;
}

/** Finds them among the first of the runs, up to about `EXPIRE_DELIVERIES`. Null if there are none. */
export function staleIn(runs: readonly Run[], now: number): Stale | null {
  const due = runs.filter((run) => (firstExpiryOf(run) ?? Infinity) <= now);
  if (due.length === 0) return null;
  const stale = { rewrites: [] as Rewrite[], ids: [] as number[], counts: new Map<string, number>() };
  for (const run of due) {
    if (stale.ids.length >= EXPIRE_DELIVERIES) break;
    // However the two kinds are mixed, the run becomes two, and what is still of use keeps its place. Neither needs
    // the serial of an earlier attempt, as the next claim gives a new one.
    const part = (isStale: boolean): Run => {
      const isIn = (_: unknown, index: number): boolean => (run.expiries?.[index] ?? Infinity) <= now === isStale;
      return {
        ...run,
        id: null,
        serial: null,
        items: run.items.filter(isIn),
        expiries: run.expiries?.filter(isIn) ?? null,
      };
    };
    const ended: Run = { ...part(true), state: "expired", settledAt: now, note: STALE_NOTE };
    stale.rewrites.push({ run, parts: ended.items.length < run.items.length ? [ended, part(false)] : [ended] });
    stale.ids.push(...ended.items);
    stale.counts.set(run.link, (stale.counts.get(run.link) ?? 0) + ended.items.length);
  }
  return stale;
}

export function expiryOf(id: number, was: WaitingFate, formerReason: string | null, { reason }: Expiry): Refiling {
  return { id, was: [was], fate: "expired", reason: formerReason === null ? reason : `${reason}: ${formerReason}` };
}

/** Items are removed a block of `MAX_RUN_SPAN` ids at a time. */
export function blockOf(id: number): [first: number, last: number] {
  const first = id - (id % MAX_RUN_SPAN);
  return [first, first + MAX_RUN_SPAN - 1];
}

/**
 * Chooses what to remove from one block, in two steps. The runs of finished deliveries are by far the most to read, so
 * they are read only around the items that nothing else keeps.
 */
export class BlockPruning {
  /** Nothing that stays can go before the cut-off has passed this time. What still waits will finish later than now. */
  dueAt: number;
  readonly #finishedBefore: number;
  /** When each item that may be old enough was last dealt with, as far as is known yet. */
  readonly #finishedAt = new Map<number, number>();

  /** `filed` holds the block's items whose fate is not a waiting one, and `open` its runs that are not finished. */
  constructor(
    filed: readonly [id: number, filedAt: number][],
    open: readonly Run[],
    finishedBefore: number,
    now: number,
  ) {
    this.dueAt = now;
    this.#finishedBefore = finishedBefore;
    const waiting = new Set(open.flatMap(({ items }) => items));
    for (const [id, filedAt] of filed) {
      if (waiting.has(id)) continue;
      if (filedAt < finishedBefore) this.#finishedAt.set(id, filedAt);
      else this.dueAt = Math.min(this.dueAt, filedAt);
    }
  }

  /** The ids whose runs `choose` needs; null if nothing can go. */
  get range(): [first: number, last: number] | null {
    const ids = [...this.#finishedAt.keys()];
    return ids.length === 0 ? null : [Math.min(...ids), Math.max(...ids)];
  }

  /** `exposedFrom` gives, for some links, the serial from which deliveries are kept because the peer may lack them. */
  choose(runs: readonly Run[], exposedFrom: ReadonlyMap<string, number>): number[] {
    const exposed = new Set<number>();
    for (const { link, state, serial, items, settledAt } of runs) {
      const firstExposed =
        state === "delivered" && serial !== null ? (exposedFrom.get(link) ?? Infinity) - serial : Infinity;
      for (const [index, id] of items.entries()) {
        const at = this.#finishedAt.get(id);
        if (at === undefined) continue;
        this.#finishedAt.set(id, Math.max(at, settledAt ?? Infinity));
        if (index >= firstExposed) exposed.add(id);
      }
    }
    const chosen: number[] = [];
    for (const [id, at] of this.#finishedAt) {
      if (at < this.#finishedBefore && !exposed.has(id)) chosen.push(id);
      else this.dueAt = Math.min(this.dueAt, at);
    }
    return chosen;
  }
}

/**
 * Remembers which ranges of ids hold nothing that can be removed yet. A block that a dead link or a waiting item keeps
 * is then read once in each period of retention, and not at every sweep. Forgetting it all costs only one full sweep.
 */
export class PruneSchedule {
  readonly #ranges = new Map<number, { next: number; dueAt: number }>();

  /** The first cursor, from this one on, at which there may be work. */
  skip(cursor: number, finishedBefore: number, now: number): number {
    if (cursor === 0) {
      // A time in the future was noted by a clock that has since been put back.
      for (const [from, { dueAt }] of this.#ranges)
        if (dueAt < finishedBefore || dueAt > now) this.#ranges.delete(from);
    }
    let next = cursor;
    for (let known = this.#ranges.get(next); known && known.dueAt >= finishedBefore; known = this.#ranges.get(next))
      next = known.next;
    return next;
  }

  /** Call it only once the removal has been committed. */
  note(cursor: number, next: number, dueAt: number): void {
    this.#ranges.set(cursor, { next, dueAt });
  }
}

/** Removes the rows that belong to these items, which the store has just removed. */
export function* removeRowsOfItems(ids: readonly number[]): SqlTask<void> {
  for (const table of ITEM_TABLES) yield* query(`DELETE FROM ${table} WHERE item = ANY($1)`, ids);
}
