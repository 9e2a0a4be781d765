// Which links have an item's content, through the item itself or any copy of it. Every store shares this.
// Intake asks only the sighting, which is fast. So whatever adds or ends a delivery later must keep the sighting true.

import type { DeliveryState } from "./delivery.js";
import type { Sighting } from "./duplicates.js";
import type { Rewrite, Run } from "./runs.js";

/** `had` includes what is being sent, and what the link itself sent to us. */
export type Holding = "had" | "queued" | "setAside" | null;

/** Each item with the id of its first copy, which may be its own. */
export type FirstCopies = Map<number, number>;

export class Coverage {
  readonly runs: readonly Run[];
  readonly #firsts: FirstCopies;
  readonly #sightings: Map<number, Sighting>;
  /** For each first copy and link, the states of the deliveries of all copies. */
  readonly #states = new Map<string, DeliveryState[]>();

  /** `firsts` holds the items in question and their copies, and `runs` their deliveries on the links in question. */
  constructor(firsts: FirstCopies, sightings: readonly Sighting[], runs: readonly Run[]) {
    this.runs = [...new Map(runs.map((run) => [run.id, run])).values()];
    this.#firsts = firsts;
    this.#sightings = new Map(sightings.map((seen) => [seen.item, seen]));
    for (const run of this.runs)
      for (const first of this.#firstsIn(run)) this.#statesOf(first, run.link).push(run.state);
  }

  holding(id: number, link: string): Holding {
    const first = this.#firsts.get(id) ?? id;
    const seen = this.#sightings.get(first);
    const states = this.#statesOf(first, link);
    if (seen?.from === link || seen?.senders.includes(link)) return "had";
    // The copy that went there may have been removed with age, while the sighting lasts.
    if (states.length === 0) return seen?.covered.includes(link) ? "had" : null;
    if (states.includes("queued")) return "queued";
    if (states.includes("sending") || states.includes("delivered")) return "had";
    return states.includes("setAside") ? "setAside" : null;
  }

  /** Takes in changes to the runs. Returns the sightings that must change with them. */
  apply(rewrites: readonly Rewrite[], added: readonly Run[] = []): Sighting[] {
    for (const { run } of rewrites) {
      for (const first of this.#firstsIn(run)) {
        const states = this.#statesOf(first, run.link);
        states.splice(states.indexOf(run.state), 1);
      }
    }
    const runs = [...rewrites.flatMap(({ parts }) => parts), ...added];
    for (const run of runs) for (const first of this.#firstsIn(run)) this.#statesOf(first, run.link).push(run.state);

    const changed = new Map<number, Sighting>();
    for (const run of runs) {
      for (const first of this.#firstsIn(run)) {
        const seen = changed.get(first) ?? this.#sightings.get(first);
        const isCovered = this.holding(first, run.link) !== null;
        if (!seen || seen.covered.includes(run.link) === isCovered) continue;
        const covered = isCovered ? [...seen.covered, run.link] : seen.covered.filter((link) => link !== run.link);
        changed.set(first, { ...seen, covered });
      }
    }
    for (const [first, seen] of changed) this.#sightings.set(first, seen);
    return [...changed.values()];
  }

  #firstsIn(run: Run): number[] {
    return run.items.flatMap((id) => this.#firsts.get(id) ?? []);
  }

  #statesOf(first: number, link: string): DeliveryState[] {
    const key = `${first} ${link}`;
    const states = this.#states.get(key) ?? [];
    this.#states.set(key, states);
    return states;
  }
}

/** `copies` pairs those of the items that are copies with their first copy. */
export function firstCopiesOf(ids: readonly number[], copies: readonly [id: number, first: number][]): FirstCopies {
  const firsts: FirstCopies = new Map(ids.map((id) => [id, id]));
  for (const [id, first] of copies) firsts.set(id, first).set(first, first);
  return firsts;
}
