// Each link's queue and its log of transmissions, as runs in PostgreSQL. The rules are in ../sending.ts.
//
// These statements are the hot path. "OFFSET 0" in them stops the planner from merging a subquery, which holds it to
// the intended index. Whatever takes a Transaction runs under the write lock, and an error undoes all of it.

import type { Claim, ClaimRequest, Lane, Outcome, QueueQuery, Repeat, ReplayWindow } from "../delivery.js";
import type { Item } from "../item.js";
import type { RecentItems } from "../item-storage.js";
import { highestRank, type OpenState, PAGE_RUNS, type QueuePlace } from "../queue-control.js";
import { CLAIM_EXPIRES, type Stale, staleIn } from "../retention.js";
import {
  ALL_RANKS,
  isInLane,
  MAX_RUN_SPAN,
  RANK,
  type RankRange,
  type Rewrite,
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
  newLinkSequence,
  numberedRange,
  ReplayChooser,
  ranksFor,
  repeatsIn,
  retries,
  serialRangesOf,
} from "../sending.js";
import type { Sql } from "./connection.js";
import { readItems, sizesOf } from "./items.js";
import { insertion } from "./statements.js";
import type { Transaction } from "./writer.js";

const REPLAY_PAGE_RUNS = 200;
const REPLAY_PAGE_ITEMS = 4096;

/** The runs from which a claim would take. */
async function runsToClaim(
  sql: Sql,
  link: string,
  request: ClaimRequest,
  now: number,
): Promise<{ runs: Run[]; nextDueAt: number | null }> {
  const runs: Run[] = [];
  let nextDueAt: number | null = null;
  for (const ranks of ranksFor(request)) {
    const lacking = request.maxItems - countItems(runs);
    for (const run of lacking > 0 ? await headRuns(sql, link, request.lane, lacking, ranks) : []) {
      if (isDeferred(run, request, now)) nextDueAt ??= run.position;
      else runs.push(run);
    }
  }
  return { runs, nextDueAt };
}

export async function claim(
  transaction: Transaction,
  link: string,
  request: ClaimRequest,
  recent: RecentItems,
  now: number,
  endStale: (transaction: Transaction, stale: Stale) => Promise<void>,
): Promise<Claim> {
  const { sql } = transaction;
  let { runs, nextDueAt } = await runsToClaim(sql, link, request, now);
  let expired = 0;
  for (let stale = staleIn(runs, now); stale; stale = staleIn(runs, now)) {
    await endStale(transaction, stale);
    expired += stale.ids.length;
    if (expired >= CLAIM_EXPIRES) return { sendings: [], refused: [], expired, nextDueAt };
    ({ runs, nextDueAt } = await runsToClaim(sql, link, request, now));
  }
  if (runs.length === 0) return { sendings: [], refused: [], expired, nextDueAt };
  const ids = runs.flatMap(({ items }) => items).slice(0, request.maxItems);
  const items = new Map<number, Item | null>();
  const unknown = ids.filter((id) => {
    const item = recent.claim(id);
    if (item) items.set(id, item);
    // An item that is queued twice may have left the cache at its first claim.
    return !items.has(id);
  });
  for (const [id, item] of await readItems(sql, unknown, request.maxOctets)) items.set(id, item);
  const firstUnread = ids.findIndex((id) => items.get(id) === null);

  const sequence = await sequenceOf(sql, link);
  const builder = new ClaimBuilder(sequence, { ...request, maxItems: firstUnread < 0 ? ids.length : firstUnread }, now);
  builder.nextDueAt = nextDueAt;
  builder.expired = expired;
  const rewrites: Rewrite[] = [];
  for (const run of runs)
    if (!builder.isFull) rewrites.push({ run, parts: builder.take(run, (id) => items.get(id) ?? null) });
  await writeRuns(transaction, rewrites);
  await sql.rows(
    `INSERT INTO circuits VALUES ($1, $2, $3, $4, $5)
     ON CONFLICT (link) DO UPDATE SET serial = $2, number = $3, digits = $4, exposed_from = $5`,
    [link, sequence.serial, sequence.number, sequence.digits, sequence.exposedFrom],
  );
  return builder;
}

export async function settle(
  transaction: Transaction,
  link: string,
  outcomes: readonly Outcome[],
  exposedFrom: number | undefined,
  now: number,
): Promise<void> {
  if (exposedFrom !== undefined) await expose(transaction.sql, link, exposedFrom);
  const ranges = serialRangesOf(outcomes, now);
  // A range can begin in the middle of a run, so the search starts at the run that holds its first serial.
  const start = "(SELECT max(serial) FROM runs WHERE link = $1 AND serial <= low)";
  const runs = await selectRuns(
    transaction.sql,
    `(SELECT DISTINCT ON (id) sent.* FROM unnest($2::int8[], $3::int8[]) AS stretch (low, high),
       LATERAL (SELECT * FROM runs WHERE link = $1 AND serial BETWEEN coalesce(${start}, low) AND high OFFSET 0) sent) runs`,
    link,
    ranges.map(({ first }) => first),
    ranges.map(({ last }) => last),
  );
  const rewrites = runs.flatMap((run) => {
    const parts = applyOutcomes(run, ranges);
    return parts ? { run, parts } : [];
  });
  await writeRuns(transaction, rewrites);
}

export async function requeue(
  transaction: Transaction,
  link: string,
  lane: Lane,
  window: ReplayWindow | null,
  now: number,
): Promise<number> {
  const { sql } = transaction;
  const sending = (await selectRuns(sql, `runs WHERE link = $1 AND state = 'sending' ${IN_ORDER}`, link)).filter(
    (run) => isInLane(run, lane),
  );
  const replays = window ? await chooseReplays(sql, link, window, now) : [];
  await expose(sql, link, null);
  await writeRuns(transaction, retries(sending), replays);
  return countItems([...sending, ...replays]);
}

export async function numbered(sql: Sql, link: string, numbers: readonly number[]): Promise<Map<number, Repeat>> {
  const runs = await selectRuns(
    sql,
    "runs WHERE link = $1 AND serial > $2 AND repeat = 0 AND number + count > $3 AND number <= $4 ORDER BY serial DESC",
    link,
    ...numberedRange(await sequenceOf(sql, link), numbers),
  );
  const found = [...repeatsIn(runs, numbers)];
  const stored = await sizesOf(
    sql,
    found.map(([, { item }]) => item),
  );
  return new Map(found.filter(([, { item }]) => stored.has(item)));
}

async function sequenceOf(sql: Sql, link: string): Promise<LinkSequence> {
  const [sequence] = await sql.rows<LinkSequence>(
    'SELECT serial, number, digits, exposed_from AS "exposedFrom" FROM circuits WHERE link = $1',
    [link],
  );
  return sequence ?? newLinkSequence();
}

async function expose(sql: Sql, link: string, serial: number | null): Promise<void> {
  await sql.rows("UPDATE circuits SET exposed_from = $2 WHERE link = $1 AND exposed_from IS DISTINCT FROM $2", [
    link,
    serial,
  ]);
}

async function chooseReplays(sql: Sql, link: string, window: ReplayWindow, now: number): Promise<Run[]> {
  const sequence = await sequenceOf(sql, link);
  const chooser = new ReplayChooser(sequence, window, now);
  for (let highest = sequence.serial; ; ) {
    const page = await selectRuns(
      sql,
      `runs WHERE link = $1 AND serial BETWEEN $2 AND $3 AND state = 'delivered' ORDER BY serial DESC LIMIT ${REPLAY_PAGE_RUNS}`,
      link,
      chooser.lowestSerial - MAX_RUN_SPAN,
      highest,
    );
    const runs = page.filter((run) => (page[0]?.serial ?? 0) - (run.serial ?? 0) < REPLAY_PAGE_ITEMS);
    const sizes = await sizesOf(
      sql,
      runs.flatMap(({ items }) => items),
    );
    const offer = (run: Run): boolean =>
      chooser.offer(
        run,
        run.items.map((id) => sizes.get(id) ?? 0),
      );
    if (runs.length === 0 || !runs.every(offer)) return chooser.replays;
    highest = (runs.at(-1)?.serial ?? 0) - 1;
  }
}

export const IN_ORDER = "ORDER BY rank, position, first_item";
const NEWEST_FIRST = "ORDER BY rank DESC, position DESC, first_item DESC";

const IN_LANE: Readonly<Record<Lane, string>> = {
  all: "true",
  small: "large = 0",
  large: "large = 1 AND priority > 1",
  largeUrgent: `large = 1 AND priority = 1 AND rank <= ${RANK.normal(1)}`,
};

/** `rest` follows "SELECT runs.* FROM". */
export async function selectRuns(sql: Sql, rest: string, ...values: unknown[]): Promise<Run[]> {
  return (await sql.arrays<RunRow>(`SELECT runs.* FROM ${rest}`, values)).map(toRun);
}

export async function writeRuns(
  transaction: Transaction,
  rewrites: readonly Rewrite[],
  added: readonly Run[] = [],
): Promise<void> {
  if (rewrites.length + added.length === 0) return;
  const rows = [...rewrites.flatMap(({ parts }) => parts), ...added].map((run) => toRunRow(run, ++transaction.lastRun));
  const [insert, values] = insertion("runs", rows);
  await transaction.sql.rows(
    `WITH removed AS (DELETE FROM runs WHERE id = ANY($${values.length + 1}::int8[])) ${insert}`,
    [...values, rewrites.map(({ run }) => run.id)],
  );
}

/** The runs that hold the first `items` of a lane's queue. */
export function headRuns(
  sql: Sql,
  link: string,
  lane: Lane,
  items: number,
  [lowest, highest, isNewestFirst]: RankRange = ALL_RANKS,
): Promise<Run[]> {
  const order = isNewestFirst ? NEWEST_FIRST : IN_ORDER;
  const head = `SELECT * FROM runs WHERE link = $1 AND state = 'queued' AND rank BETWEEN $3 AND $4
    AND ${IN_LANE[lane]} ${order} LIMIT $2`;
  const counted = `SELECT *, sum(count) OVER (${order}) - count AS before FROM (${head}) head`;
  return selectRuns(sql, `(${counted}) runs WHERE before < $2 ${order}`, link, items, lowest, highest);
}

export function runsInOrder(
  sql: Sql,
  link: string,
  state: OpenState,
  query: QueueQuery,
  after: QueuePlace,
): Promise<Run[]> {
  return selectRuns(
    sql,
    `runs WHERE link = $1 AND state = $2 AND (rank, position, first_item) > ($3, $4, $5) AND rank <= $8
       AND priority = coalesce($6, priority) AND queued_at < $7 ${IN_ORDER} LIMIT ${PAGE_RUNS}`,
    link,
    state,
    ...after,
    query.priority ?? null,
    Math.ceil(query.queuedBefore ?? Number.MAX_SAFE_INTEGER),
    highestRank(query),
  );
}

/** Every run that could hold an item in one of these ranges, oldest first. */
export function runsNear(sql: Sql, ranges: readonly (readonly [first: number, last: number])[]): Promise<Run[]> {
  return selectRuns(
    sql,
    `(SELECT DISTINCT ON (id) near.* FROM unnest($1::int8[], $2::int8[]) AS range (low, high), LATERAL (SELECT * FROM runs
        WHERE first_item BETWEEN low - ${MAX_RUN_SPAN - 1} AND high AND last_item >= low OFFSET 0) near
     ) runs ORDER BY queued_at, position, id`,
    ranges.map(([first]) => first),
    ranges.map(([, last]) => last),
  );
}

/** A table named "runs" of the first runs in each rank of each link, for each state that is open. A null limit is none. */
export function fronts(limit: number | string): string {
  return `(SELECT DISTINCT link AS its_link, state AS its_state, rank AS its_rank FROM tallies WHERE count > 0) ranks,
    LATERAL (SELECT * FROM runs WHERE state IN ('queued', 'sending', 'setAside')
      AND (link, state, rank) = (its_link, its_state, its_rank) ORDER BY position, first_item LIMIT ${limit}) runs`;
}
