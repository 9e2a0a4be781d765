// Stores new items and new decisions in SQLite, and queues their deliveries. The rules are in ../admission.ts.
//
// Every method runs inside a group commit, which undoes it on an error. The ids that an undone commit took are not used
// again.

import {
  type AdmissionTarget,
  admitItems,
  coverageScopeOf,
  queueRefiled,
  refiledEvent,
  resendRuns,
  resendScope,
} from "../admission.js";
import type { Resend } from "../delivery.js";
import type { Accepted, NewItem, Refiling } from "../item.js";
import type { JourneyRows } from "../journey.js";
import { RunBuilder } from "../runs.js";
import type { CoverageTable, DuplicateTable } from "./duplicates.js";
import type { ItemTable } from "./items.js";

export class Admission {
  readonly #items: ItemTable;
  readonly #duplicates: DuplicateTable;
  readonly #coverage: CoverageTable;
  #lastId: number;

  constructor(items: ItemTable, duplicates: DuplicateTable, coverage: CoverageTable, lastId: number) {
    this.#items = items;
    this.#duplicates = duplicates;
    this.#coverage = coverage;
    this.#lastId = lastId;
  }

  admit(
    items: readonly NewItem[],
    runs: RunBuilder,
    journey: JourneyRows,
    now: number,
    duplicatesSince: number,
  ): Accepted[] {
    const tables = [this.#items.rows, this.#duplicates.rows];
    // An attempt that failed may have left some.
    for (const rows of tables) rows.discard();
    const firstId = this.#lastId + 1;
    this.#lastId += items.length;
    const target: AdmissionTarget = {
      duplicates: this.#duplicates,
      runs,
      journey,
      addItem: (id, item, decision, cause) => this.#items.insert(id, now, item, decision, cause),
    };
    const accepted = admitItems(items, firstId, target, now, duplicatesSince);
    for (const rows of tables) rows.flush();
    return accepted;
  }

  /** Returns the items whose fate was still the expected one. */
  refile(refilings: readonly Refiling[], journey: JourneyRows, now: number): number[] {
    const scope = coverageScopeOf(refilings);
    const coverage = scope && this.#coverage.read(...scope);
    const runs = new RunBuilder(now);
    const refiled = refilings.flatMap((refiling) => {
      const { id, was, links = [] } = refiling;
      const before = this.#items.summary(id);
      if (!before || !was.includes(before.fate)) return [];
      this.#items.refile(before, refiling, now);
      const item = links.length > 0 ? this.#items.item(id) : null;
      const queued = item && coverage ? queueRefiled(item, refiling, before.priority, coverage, runs) : [];
      journey.add(id, refiledEvent(before, refiling, queued, now));
      return id;
    });
    if (coverage) this.#coverage.write(coverage, [], runs.runs);
    return refiled;
  }

  resend(resends: readonly Resend[], journey: JourneyRows, now: number): void {
    const runs = resends.flatMap((resend) => resendRuns(this.#items.item(resend.item), resend, journey, now));
    this.#coverage.write(this.#coverage.read(...resendScope(resends)), [], runs);
  }
}
