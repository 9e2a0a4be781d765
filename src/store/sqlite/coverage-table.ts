// Reads which links have some items, and changes their deliveries and sightings together, inside a transaction.

import type { Database } from "better-sqlite3";
import { Coverage, firstCopiesOf } from "../coverage.js";
import { blocksOf } from "../disposing.js";
import { COPY_OF } from "../journey.js";
import { type RunRow, toRun } from "../run-row.js";
import { MAX_RUN_SPAN, type Rewrite, type Run } from "../runs.js";
import type { RunTable } from "./run-table.js";
import type { SightingTable } from "./sighting-table.js";

const LISTED = "IN (SELECT value FROM json_each(?))";

export class CoverageTable {
  readonly #runs: RunTable;
  readonly #sightings: SightingTable;
  readonly #sql;

  constructor(db: Database, runs: RunTable, sightings: SightingTable) {
    this.#runs = runs;
    this.#sightings = sightings;
    const copies = (column: string) =>
      db
        .prepare<[string], [number, number]>(
          `SELECT id, cause FROM items WHERE ${column} ${LISTED} AND fate <> 'duplicate' AND ${COPY_OF} IS NOT NULL`,
        )
        .raw();
    this.#sql = {
      copiesAmong: copies("id"),
      copiesOf: copies("cause"),
      runs: db
        .prepare<[number, number, number, string], RunRow>(
          `SELECT * FROM runs INDEXED BY runs_by_item WHERE first_item BETWEEN ? AND ? AND last_item >= ? AND link ${LISTED}
           ORDER BY queued_at, position, id`,
        )
        .raw(),
    };
  }

  read(ids: readonly number[], links: readonly string[]): Coverage {
    const firsts = firstCopiesOf(ids, this.#sql.copiesAmong.all(JSON.stringify(ids)));
    const firstIds = [...new Set(firsts.values())];
    for (const [id, first] of this.#sql.copiesOf.all(JSON.stringify(firstIds))) firsts.set(id, first);
    const runs = blocksOf(firsts.keys()).flatMap(([first, last]) =>
      this.#sql.runs.all(first - MAX_RUN_SPAN + 1, last, first, JSON.stringify(links)).map(toRun),
    );
    const sightings = firstIds.flatMap((id) => this.#sightings.ofItem(id) ?? []);
    return new Coverage(firsts, sightings, runs);
  }

  write(coverage: Coverage, rewrites: readonly Rewrite[], added: readonly Run[] = []): void {
    for (const { run, parts } of rewrites) this.#runs.replace(run, parts);
    for (const run of added) this.#runs.insert(run);
    for (const seen of coverage.apply(rewrites, added)) this.#sightings.update(seen);
  }
}
