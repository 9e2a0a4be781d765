// The events and origins that are kept beside the items.

import { type Journey, type JourneyRows, toEvent } from "../journey.js";
import type { Sql } from "./connection.js";
import { insertRows } from "./statements.js";

export async function writeJourneys(sql: Sql, { events, origins }: JourneyRows): Promise<void> {
  await insertRows(sql, "origins", origins);
  if (events.length === 0) return;
  await sql.rows(
    `INSERT INTO events SELECT item, (SELECT coalesce(max(place), 0) FROM events WHERE item = new.item)
         + row_number() OVER (PARTITION BY item ORDER BY turn), at, value
       FROM unnest($1::int8[], $2::int8[], $3::text[]) WITH ORDINALITY AS new (item, at, value, turn)
       WHERE EXISTS (SELECT FROM items WHERE id = new.item OFFSET 0)`,
    [0, 1, 2].map((column) => events.map((row) => row[column])),
  );
}

export async function readJourney(sql: Sql, id: number, maxEvents: number): Promise<Journey> {
  const events = await sql.arrays<[number, string]>(
    "SELECT at, value FROM events WHERE item = $1 ORDER BY place LIMIT $2",
    [id, maxEvents],
  );
  const sources = await sql.arrays<[number]>(
    "SELECT origin FROM origins WHERE item = $1 AND relation = 'source' ORDER BY origin",
    [id],
  );
  return { events: events.map(toEvent), madeFrom: sources.flat() };
}

/** During a rolling upgrade, a node of release 1 removes items and leaves these rows behind. */
export async function removeOrphans(sql: Sql): Promise<void> {
  const isGone = "item < (SELECT min(id) FROM items)";
  await sql.rows(`DELETE FROM attributes WHERE ${isGone}`);
  await sql.rows(`WITH removed AS (DELETE FROM events WHERE ${isGone}) DELETE FROM origins WHERE ${isGone}`);
}
