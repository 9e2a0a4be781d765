// The events and origins that are kept beside the items.

import type { Database } from "better-sqlite3";
import { type Journey, type JourneyRows, toEvent } from "../journey.js";

export class JourneyTable {
  readonly #sql;

  constructor(db: Database) {
    this.#sql = {
      addEvent: db.prepare(
        `INSERT INTO events SELECT id, (SELECT coalesce(max(place), 0) + 1 FROM events WHERE item = id), ?, ?
         FROM items WHERE id = ?`,
      ),
      addOrigin: db.prepare("INSERT INTO origins VALUES (?, ?, ?)"),
      events: db
        .prepare<[number, number], [number, string]>(
          "SELECT at, value FROM events WHERE item = ? ORDER BY place LIMIT ?",
        )
        .raw(),
      sources: db
        .prepare<[number], number>("SELECT origin FROM origins WHERE item = ? AND relation = 'source' ORDER BY origin")
        .pluck(),
    };
  }

  write({ events, origins }: JourneyRows): void {
    for (const [item, at, value] of events) this.#sql.addEvent.run(at, value, item);
    for (const row of origins) this.#sql.addOrigin.run(...row);
  }

  read(id: number, maxEvents: number): Journey {
    return { events: this.#sql.events.all(id, maxEvents).map(toEvent), madeFrom: this.#sql.sources.all(id) };
  }
}
