// Each link's queue and its log of transmissions. Every method runs inside a transaction.

import type { Database } from "better-sqlite3";
import { type Circuit, ClaimBuilder, isDeferred, lastNumberOf, newCircuit, ranksFor } from "../claiming.js";
import type { Claim, ClaimRequest, Lane, Outcome, Repeat, ReplayWindow } from "../delivery.js";
import { numberedRange, repeatsIn } from "../repeating.js";
import { countItems, ReplayChooser, retries } from "../replaying.js";
import { isInLane, type Run } from "../runs.js";
import { settled, stretchesOf } from "../settling.js";
import type { ItemTable } from "./item-table.js";
import type { RunTable } from "./run-table.js";

export class Queues {
  readonly #runs: RunTable;
  readonly #items: ItemTable;
  readonly #sql;

  constructor(db: Database, runs: RunTable, items: ItemTable) {
    this.#runs = runs;
    this.#items = items;
    this.#sql = {
      circuit: db.prepare<[string], Circuit>(
        "SELECT serial, number, digits, exposed_from AS exposedFrom FROM circuits WHERE link = ?",
      ),
      saveCircuit: db.prepare("INSERT OR REPLACE INTO circuits VALUES (?, ?, ?, ?, ?)"),
      expose: db.prepare(
        "UPDATE circuits SET exposed_from = :serial WHERE link = :link AND exposed_from IS NOT :serial",
      ),
      links: db.prepare<[], string>("SELECT link FROM circuits").pluck(),
    };
  }

  claim(link: string, request: ClaimRequest, now: number): Claim {
    const circuit = this.#circuit(link);
    const claim = new ClaimBuilder(circuit, request, now);
    for (const ranks of ranksFor(request)) {
      while (!claim.isFull) {
        const run = this.#runs.head(link, request.lane, ranks);
        if (!run) break;
        if (isDeferred(run, request, now)) {
          claim.nextDueAt = run.position;
          break;
        }
        this.#runs.replace(run, claim.take(run, this.#items.claim));
      }
    }
    if (claim.sendings.length > 0)
      this.#sql.saveCircuit.run(link, circuit.serial, circuit.number, circuit.digits, circuit.exposedFrom);
    return claim;
  }

  settle(link: string, outcomes: readonly Outcome[], exposedFrom: number | undefined, now: number): void {
    if (exposedFrom !== undefined) this.#sql.expose.run({ link, serial: exposedFrom });
    for (const stretch of stretchesOf(outcomes, now)) {
      const { first, last } = stretch;
      for (const run of this.#runs.backFrom(link, last, first === last ? 1 : 4)) {
        const parts = settled(run, [stretch]);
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
    return repeatsIn(this.#runs.numbered(link, ...numberedRange(this.#circuit(link), numbers)), numbers);
  }

  lastNumbers(): Map<string, string | null> {
    return new Map(this.#sql.links.all().map((link) => [link, lastNumberOf(this.#circuit(link))]));
  }

  #circuit(link: string): Circuit {
    return this.#sql.circuit.get(link) ?? newCircuit();
  }

  #replays(link: string, window: ReplayWindow, now: number): Run[] {
    const circuit = this.#circuit(link);
    const chooser = new ReplayChooser(circuit, window, now);
    for (const run of this.#runs.backFrom(link, circuit.serial, 64)) {
      if (run.serial + run.items.length <= chooser.lowestSerial) break;
      if (run.state !== "delivered") continue;
      const sizes = run.items.map((id) => this.#items.size(id));
      if (!chooser.offer(run, sizes)) break;
    }
    return chooser.replays;
  }
}
