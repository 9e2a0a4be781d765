// Reads which links have some items, and changes their deliveries and sightings together.

import { Coverage, firstCopiesOf } from "../coverage.js";
import { blocksOf } from "../disposing.js";
import { COPY_OF } from "../journey.js";
import { MAX_RUN_SPAN, type Rewrite, type Run } from "../runs.js";
import { selectRuns, writeRuns } from "./run-table.js";
import type { Sql } from "./session.js";
import { sightingsOf, updateSightings } from "./sightings.js";
import type { Transaction } from "./writer.js";

export async function readCoverage(sql: Sql, ids: readonly number[], links: readonly string[]): Promise<Coverage> {
  const copies = (column: string, values: readonly number[]): Promise<[number, number][]> =>
    sql.arrays(
      `SELECT id, cause FROM unnest($1::int8[]) wanted, LATERAL (SELECT id, cause FROM items
         WHERE ${column} = wanted AND fate <> 'duplicate' AND ${COPY_OF} IS NOT NULL OFFSET 0) copies`,
      [values],
    );
  const firsts = firstCopiesOf(ids, await copies("id", ids));
  const firstIds = [...new Set(firsts.values())];
  for (const [id, first] of await copies("cause", firstIds)) firsts.set(id, first);
  const ranges = blocksOf(firsts.keys());
  const runs = await selectRuns(
    sql,
    `unnest($1::int8[], $2::int8[]) AS range (low, high), LATERAL (SELECT * FROM runs
       WHERE first_item BETWEEN low - ${MAX_RUN_SPAN - 1} AND high AND last_item >= low OFFSET 0) runs
     WHERE link = ANY($3::text[]) ORDER BY queued_at, position, id`,
    ranges.map(([first]) => first),
    ranges.map(([, last]) => last),
    links,
  );
  return new Coverage(firsts, await sightingsOf(sql, firstIds), runs);
}

export async function writeCoverage(
  transaction: Transaction,
  coverage: Coverage,
  rewrites: readonly Rewrite[],
  added: readonly Run[] = [],
): Promise<void> {
  await writeRuns(transaction, rewrites, added);
  await updateSightings(transaction.sql, coverage.apply(rewrites, added));
}
