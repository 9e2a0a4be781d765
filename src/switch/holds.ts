// Links that a supervisor has told to stop sending. Their queues go on filling, also across a restart.

import { CachedRecords } from "../store/cached-records.js";
import type { Collection, RecordStore, Store } from "../store/store.js";
import type { LinkWakeups } from "./link-wakeups.js";

export interface Hold {
  readonly by: string;
  readonly since: number;
}

const HOLDS: Collection<Hold> = { name: "holds" };

export class Holds {
  readonly #held: CachedRecords<Hold>;
  readonly #store: RecordStore & Pick<Store, "membership">;
  readonly #links: LinkWakeups;

  constructor(store: RecordStore & Pick<Store, "membership">, links: LinkWakeups) {
    this.#held = new CachedRecords(store, HOLDS);
    this.#store = store;
    this.#links = links;
  }

  load(): Promise<void> {
    return this.#held.load();
  }

  of(link: string): Hold | null {
    return this.#held.values.get(link) ?? null;
  }

  async set(link: string, hold: Hold | null): Promise<void> {
    await this.#held.save(link, hold);
    this.#store.membership?.signal("look");
    // A link that is held puts its half-built batches back in the queue.
    this.#links.wake(link, false);
  }
}
