// Links that a supervisor has told to stop sending. Their queues go on filling, also across a restart.

import type { Collection, Store } from "../../store/store.js";
import { Mirror } from "../mirror.js";

export interface Hold {
  readonly by: string;
  readonly since: number;
}

const HOLDS: Collection<Hold> = { name: "holds" };

export class Holds {
  readonly #held: Mirror<Hold>;
  readonly #onChange: (link: string) => void;

  constructor(store: Store, onChange: (link: string) => void) {
    this.#held = new Mirror(store, HOLDS);
    this.#onChange = onChange;
  }

  load(): Promise<void> {
    return this.#held.load();
  }

  of(link: string): Hold | null {
    return this.#held.values.get(link) ?? null;
  }

  async set(link: string, hold: Hold | null): Promise<void> {
    await this.#held.save(link, hold);
    this.#onChange(link);
  }
}
