// Each link's queue and its log of transmissions, as runs in SQLite. The rules are in ../sending.ts.
//
// These statements are the hot path, and each is written for one index. Every method that writes runs inside a group
// commit, which undoes it on an error.

import type { Database, Statement } from "better-sqlite3";
import type {
  Claim,
  ClaimRequest,
  DeliveryState,
  Lane,
  Outcome,
  QueueQuery,
  Repeat,
  ReplayWindow,
} from "../delivery.js";
import { highestRank, type OpenState, PAGE_RUNS, type QueueCount, type QueuePlace } from "../queue-control.js";
import { CLAIM_EXPIRES, type Stale, staleIn } from "../retention.js";
import {
  ALL_RANKS,
  isInLane,
  MAX_RUN_SPAN,
  RANK,
  type RankRange,
  type Run,
  type RunRow,
  toRun,
  toRunRow,
} from "../runs.js";
import {
  applyOutcomes,
  ClaimBuilder,
  countItems,
  isDeferred,
  type LinkSequence,
  lastNumberOf,
  newLinkSequence,
  numberedRange,
  ReplayChooser,
  ranksFor,
  repeatsIn,
  retries,
  serialRangesOf,
} from "../sending.js";
import type { ItemTable } from "./items.js";

// SQLite plans a statement anew at every call if its limit is a bare parameter, hence "LIMIT ? + 0".
const IN_ORDER = "ORDER BY rank, position, first_item";
const NEWEST_FIRST = "ORDER BY rank DESC, position DESC, first_item DESC";
const OPEN = "runs INDEXED BY runs_open WHERE link = ?";
const LARGE = "runs INDEXED BY runs_large WHERE link = ? AND state = 'queued' AND large = 1";

export class RunTable {
  readonly #sql;
  #lastId: number;

  constructor(db: Database) {
    const select = <P extends unknown[]>(rest: string) => db.prepare<P, RunRow>(`SELECT * FROM ${rest}`).raw();
    const head = (rest: string) => {
      const first = (order: string) =>
        select<[string, number, number]>(`${rest} AND rank BETWEEN ? AND ? ${order} LIMIT 1`);
      return { oldest: first(IN_ORDER), newest: first(NEWEST_FIRST) };
    };
    const inOrder = (state: DeliveryState) =>
      select<[string, number, number, number, number, number | null, number]>(
        `${OPEN} AND state = '${state}' AND (rank, position, first_item) > (?, ?, ?) AND rank <= ?
           AND priority = coalesce(?, priority) AND queued_at < ? ${IN_ORDER} LIMIT ${PAGE_RUNS}`,
      );
    this.#sql = {
      insert: db.prepare(`INSERT INTO runs VALUES (${Array(23).fill("?").join()})`),
      remove: db.prepare("DELETE FROM runs WHERE id = ?"),
      head: {
        all: head(`${OPEN} AND state = 'queued'`),
        small: head(`${OPEN} AND state = 'queued' AND large = 0`),
        large: head(`${LARGE} AND priority > 1`),
        largeUrgent: head(`${LARGE} AND priority = 1`),
      },
      fromRank: select<[string, number, number]>(`${OPEN} AND state = 'queued' AND rank >= ? ${IN_ORDER} LIMIT ? + 0`),
      sending: select<[string]>(`${OPEN} AND state = 'sending' ${IN_ORDER}`),
      setAside: select<[string, number, number]>(`${OPEN} AND state = 'setAside' AND settled_at < ? LIMIT ? + 0`),
      stale: select<[number, number]>("runs WHERE expires_at <= ? ORDER BY expires_at LIMIT ? + 0"),
      atOrBelowSerial: select<[string, number, number]>(
        "runs WHERE link = ? AND serial <= ? ORDER BY serial DESC LIMIT ? + 0",
      ),
      numbered: select<[string, number, number, number]>(
        `runs WHERE link = ? AND serial > ? AND repeat = 0 AND number <= ? AND number + count > ? ORDER BY serial DESC`,
      ),
      near: select<[number, number, number]>(
        "runs WHERE first_item BETWEEN ? AND ? AND last_item >= ? ORDER BY queued_at, position, id",
      ),
      inOrder: { queued: inOrder("queued"), sending: inOrder("sending"), setAside: inOrder("setAside") },
    };
    this.#lastId = db.prepare<[], number | null>("SELECT max(id) FROM runs").pluck().get() ?? 0;
  }

  insert(run: Run): void {
    this.#sql.insert.run(...toRunRow(run, ++this.#lastId));
  }

  replace(run: Run, parts: readonly Run[]): void {
    this.#sql.remove.run(run.id);
    for (const part of parts) this.insert(part);
  }

  head(link: string, lane: Lane, [lowest, highest, isNewestFirst]: RankRange = ALL_RANKS): Run | null {
    const { oldest, newest } = this.#sql.head[lane];
    const row = (isNewestFirst ? newest : oldest).get(link, lowest, lane === "largeUrgent" ? RANK.normal(1) : highest);
    return row ? toRun(row) : null;
  }

  /** For each rank in the link's queue, its first runs. */
  *fronts(link: string, limit: number): Generator<Run[]> {
    for (let rank = 0; ; ) {
      const runs = this.#sql.fromRank.all(link, rank, limit).map(toRun);
      if (!runs[0]) return;
      rank = runs[0].rank + 1;
      yield runs.filter((run) => run.rank < rank);
    }
  }

  inOrder(link: string, state: OpenState, query: QueueQuery, after: QueuePlace): Run[] {
    const { priority, queuedBefore } = query;
    return this.#sql.inOrder[state]
      .all(link, ...after, highestRank(query), priority ?? null, queuedBefore ?? Number.MAX_SAFE_INTEGER)
      .map(toRun);
  }

  sending(link: string): Run[] {
    return this.#sql.sending.all(link).map(toRun);
  }

  setAsideBefore(link: string, before: number, limit: number): Run[] {
    return this.#sql.setAside.all(link, before, limit).map(toRun);
  }

  /** Queued runs of any link that hold a delivery whose life has ended. */
  stale(now: number, limit: number): Run[] {
    return this.#sql.stale.all(now, limit).map(toRun);
  }

  /** From the run that holds `serial` back to the oldest. */
  *backFrom(link: string, serial: number, pageSize: number): Generator<Run & { serial: number }> {
    for (let next = serial; ; ) {
      const runs = this.#sql.atOrBelowSerial.all(link, next, pageSize).map(toRun) as (Run & { serial: number })[];
      const last = runs.at(-1);
      if (!last) return;
      yield* runs;
      next = last.serial - 1;
    }
  }

  /** Newest first. */
  numbered(link: string, afterSerial: number, lowest: number, highest: number): Run[] {
    return this.#sql.numbered.all(link, afterSerial, highest, lowest).map(toRun);
  }

  /** Every run that could hold an item in this range. */
  near(firstItem: number, lastItem: number): Run[] {
    return this.#sql.near.all(firstItem - MAX_RUN_SPAN + 1, lastItem, firstItem).map(toRun);
  }
}

export class Queues {
  readonly #runs: RunTable;
  readonly #items: ItemTable;
  readonly #endStale: (stale: Stale) => void;
  readonly #sql;

  constructor(db: Database, runs: RunTable, items: ItemTable, endStale: (stale: Stale) => void) {
    this.#endStale = endStale;
    this.#runs = runs;
    this.#items = items;
    this.#sql = {
      sequence: db.prepare<[string], LinkSequence>(
        "SELECT serial, number, digits, exposed_from AS exposedFrom FROM circuits WHERE link = ?",
      ),
      saveSequence: db.prepare("INSERT OR REPLACE INTO circuits VALUES (?, ?, ?, ?, ?)"),
      expose: db.prepare(
        "UPDATE circuits SET exposed_from = :serial WHERE link = :link AND exposed_from IS NOT :serial",
      ),
      links: db.prepare<[], string>("SELECT link FROM circuits").pluck(),
    };
  }

  claim(link: string, request: ClaimRequest, now: number): Claim {
    const sequence = this.#sequence(link);
    const claim = new ClaimBuilder(sequence, request, now);
    for (const ranks of ranksFor(request)) {
      while (!claim.isFull && claim.expired < CLAIM_EXPIRES) {
        const run = this.#runs.head(link, request.lane, ranks);
        if (!run) break;
        if (isDeferred(run, request, now)) {
          claim.nextDueAt = run.position;
          break;
        }
        const stale = run.expiries && staleIn([run], now);
        if (stale) {
          this.#endStale(stale);
          claim.expired += stale.ids.length;
        } else this.#runs.replace(run, claim.take(run, this.#items.claim));
      }
    }
    if (claim.sendings.length > 0)
      this.#sql.saveSequence.run(link, sequence.serial, sequence.number, sequence.digits, sequence.exposedFrom);
    return claim;
  }

  settle(link: string, outcomes: readonly Outcome[], exposedFrom: number | undefined, now: number): void {
    if (exposedFrom !== undefined) this.#sql.expose.run({ link, serial: exposedFrom });
    for (const range of serialRangesOf(outcomes, now)) {
      const { first, last } = range;
      for (const run of this.#runs.backFrom(link, last, first === last ? 1 : 4)) {
        const parts = applyOutcomes(run, [range]);
        if (parts) this.#runs.replace(run, parts);
        if (run.serial <= first) break;
      }
    }
  }

  requeue(link: string, lane: Lane, window: ReplayWindow | null, now: number): number {
    const sending = this.#runs.sending(link).filter((run) => isInLane(run, lane));
    const replays = window ? this.#replays(link, window, now) : [];
    for (const { run, parts } of retries(sending)) this.#runs.replace(run, parts);
    for (const run of replays) this.#runs.insert(run);
    this.#sql.expose.run({ link, serial: null });
    return countItems([...sending, ...replays]);
  }

  numbered(link: string, numbers: readonly number[]): Map<number, Repeat> {
    return repeatsIn(this.#runs.numbered(link, ...numberedRange(this.#sequence(link), numbers)), numbers);
  }

  lastNumbers(): Map<string, string | null> {
    return new Map(this.#sql.links.all().map((link) => [link, lastNumberOf(this.#sequence(link))]));
  }

  #sequence(link: string): LinkSequence {
    return this.#sql.sequence.get(link) ?? newLinkSequence();
  }

  #replays(link: string, window: ReplayWindow, now: number): Run[] {
    const sequence = this.#sequence(link);
    const chooser = new ReplayChooser(sequence, window, now);
    for (const run of this.#runs.backFrom(link, sequence.serial, 64)) {
      if (run.serial + run.items.length <= chooser.lowestSerial) break;
      if (run.state !== "delivered") continue;
      const sizes = run.items.map((id) => this.#items.size(id));
      if (!chooser.offer(run, sizes)) break;
    }
    return chooser.replays;
  }
}

const isOpen = (row: string): string => `${row}state = 'queued' OR ${row}state = 'sending' OR ${row}state = 'setAside'`;

/**
 * Counts what waits for each link. Triggers keep the counts in a temporary table, so they roll back with the rows that
 * they count, cost no disk write, and are counted afresh at every start.
 */
export function prepareQueueCounts(db: Database): Statement<[], QueueCount> {
  // Runs are only ever inserted and deleted.
  db.exec(`
    CREATE TEMP TABLE tallies (link TEXT, priority INTEGER, aside INTEGER, count INTEGER,
      PRIMARY KEY (link, priority, aside)) WITHOUT ROWID;
    INSERT INTO tallies SELECT link, priority, state = 'setAside', sum(count)
      FROM runs INDEXED BY runs_open WHERE ${isOpen("")} GROUP BY 1, 2, 3;
    CREATE TEMP TRIGGER tally_up AFTER INSERT ON runs WHEN ${isOpen("new.")} BEGIN
      INSERT INTO tallies VALUES (new.link, new.priority, new.state = 'setAside', new.count)
        ON CONFLICT DO UPDATE SET count = count + new.count;
    END;
    CREATE TEMP TRIGGER tally_down AFTER DELETE ON runs WHEN ${isOpen("old.")} BEGIN
      UPDATE tallies SET count = count - old.count
        WHERE link = old.link AND priority = old.priority AND aside = (old.state = 'setAside');
    END;`);
  return db.prepare("SELECT link, priority, aside AS isSetAside, count FROM tallies WHERE count > 0");
}
