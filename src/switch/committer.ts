// The one way by which items enter the store or get a new fate. It wakes the links that a commit gives work, and tells
// those who follow the traffic. A commit that fails rejects with the store's error, and no follower hears of it.

import type { Accepted, NewItem } from "../store/item.js";
import { isLarge } from "../store/runs.js";
import { type Commit, type CommitStore, StoreAwayError } from "../store/store.js";
import { explain, UsageError } from "../support/errors.js";
import type { LinkWakeups } from "./link-wakeups.js";

export type Follower = (items: readonly NewItem[], accepted: readonly Accepted[]) => void;

export class Committer {
  /** Why the last write failed, until one succeeds. */
  failure: string | null = null;
  readonly followers = new Set<Follower>();
  readonly #store: CommitStore;
  readonly #links: LinkWakeups;

  constructor(store: CommitStore, links: LinkWakeups) {
    this.#store = store;
    this.#links = links;
  }

  /** Resolves, once the commit is durable, to what became of each new item. */
  async commit(commit: Commit): Promise<Accepted[]> {
    const { items = [] } = commit;
    const committed = this.#store.commit(commit);
    // The links are woken before the commit has run. An idle one then claims and numbers its items in the same
    // transaction, which saves a second sync.
    let previous: readonly string[] | null = null;
    for (const item of items) {
      const { links } = item.decision;
      if (links !== previous || isLarge(item)) for (const link of links) this.#links.wake(link, isLarge(item));
      previous = links;
    }
    for (const { link } of commit.repeats ?? []) this.#links.wake(link);
    for (const { links = [] } of [...(commit.refilings ?? []), ...(commit.resends ?? [])])
      for (const link of links) this.#links.wake(link);

    const accepted = await committed.catch((thrown: unknown) => {
      // A store that is away is noticed by the heartbeat, and so is its return. A refused action is no fault of it.
      if (!(thrown instanceof StoreAwayError || thrown instanceof UsageError)) this.failure = explain(thrown);
      throw thrown;
    });
    if (items.length > 0) this.failure = null;
    // The followers wait a tick, so that the links can write to their peers first.
    await new Promise(process.nextTick);
    for (const follower of this.followers) follower(items, accepted);
    return accepted;
  }
}
