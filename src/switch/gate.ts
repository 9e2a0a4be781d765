// The one way by which items enter the store. It wakes their links, and tells those who follow the traffic.

import type { Accepted, NewItem } from "../store/item.js";
import { isLarge } from "../store/runs.js";
import { type Consequences, type Store, StoreAwayError } from "../store/store.js";
import { explain, UsageError } from "../support/errors.js";

export type Follower = (items: readonly NewItem[], accepted: readonly Accepted[]) => void;

export class Gate {
  /** Why the last write failed, until one succeeds. */
  failure: string | null = null;
  readonly followers = new Set<Follower>();
  readonly #store: Store;
  readonly #wake: (link: string, hasLarge: boolean) => void;

  constructor(store: Store, wake: (link: string, hasLarge: boolean) => void) {
    this.#store = store;
    this.#wake = wake;
  }

  async accept(items: readonly NewItem[], also?: Consequences): Promise<Accepted[]> {
    const committed = this.#store.accept(items, also);
    // Woken now, an idle link claims and numbers its share in the same commit, and so behind the same sync.
    let previous: readonly string[] | null = null;
    for (const item of items) {
      const { links } = item.decision;
      if (links !== previous || isLarge(item)) for (const link of links) this.#wake(link, isLarge(item));
      previous = links;
    }
    for (const { link } of also?.repeats ?? []) this.#wake(link, true);
    for (const { links = [] } of [...(also?.refilings ?? []), ...(also?.resends ?? [])])
      for (const link of links) this.#wake(link, true);

    const accepted = await committed.catch((thrown: unknown) => {
      // A store that is away is noticed by the heartbeat, and so is its return. A refused action is no fault of it.
      if (!(thrown instanceof StoreAwayError || thrown instanceof UsageError)) this.failure = explain(thrown);
      throw thrown;
    });
    if (items.length > 0) this.failure = null;
    // After the links, which this commit has also woken, have made their writes.
    await new Promise(process.nextTick);
    for (const follower of this.followers) follower(items, accepted);
    return accepted;
  }
}
