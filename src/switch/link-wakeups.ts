// Tells a link's sending side that it may have work, whether it runs on this node or on another.

import type { Membership } from "../store/membership.js";

interface Sleeper {
  wake(hasLarge: boolean): void;
}

export class LinkWakeups {
  readonly #here = new Map<string, Sleeper>();
  readonly #membership: Membership | null;

  constructor(membership: Membership | null) {
    this.#membership = membership;
  }

  add(link: string, side: Sleeper): void {
    this.#here.set(link, side);
  }

  remove(link: string): void {
    this.#here.delete(link);
  }

  /** Unless `hasLarge`, the lanes for large files are left asleep. */
  wake(link: string, hasLarge = true): void {
    const side = this.#here.get(link);
    if (side) side.wake(hasLarge);
    else this.#membership?.signal(`wake ${link}`);
  }
}
