// Reads and writes runs. What to write is decided elsewhere.

import { type OpenState, PAGE_RUNS, type QueuePlace } from "../browsing.js";
import type { Lane, QueueQuery } from "../delivery.js";
import { type RunRow, toRun, toRunRow } from "../run-row.js";
import { ALL_RANKS, MAX_RUN_SPAN, RANK, type RankRange, type Rewrite, type Run } from "../runs.js";
import { insertion } from "./insert.js";
import type { Sql } from "./session.js";
import type { Transaction } from "./writer.js";

export const IN_ORDER = "ORDER BY rank, position, first_item";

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
  ranks: RankRange = ALL_RANKS,
): Promise<Run[]> {
  const head = `SELECT * FROM runs WHERE link = $1 AND state = 'queued' AND rank BETWEEN $3 AND $4
    AND ${IN_LANE[lane]} ${IN_ORDER} LIMIT $2`;
  const counted = `SELECT *, sum(count) OVER (${IN_ORDER}) - count AS before FROM (${head}) head`;
  return selectRuns(sql, `(${counted}) runs WHERE before < $2 ${IN_ORDER}`, link, items, ...ranks);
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
    `runs WHERE link = $1 AND state = $2 AND (rank, position, first_item) > ($3, $4, $5)
       AND priority = coalesce($6, priority) AND queued_at < $7 ${IN_ORDER} LIMIT ${PAGE_RUNS}`,
    link,
    state,
    ...after,
    query.priority ?? null,
    Math.ceil(query.queuedBefore ?? Number.MAX_SAFE_INTEGER),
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
