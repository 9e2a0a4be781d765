import { NO_ATTRIBUTES } from "./attributes.js";
import type { Item, NewItem } from "./item.js";
import { makeItem } from "./item-row.js";

const SLOTS = 1 << 14;
const MAX_OCTETS = 12 * 1024 * 1024;

/**
 * The newest items until their links have claimed them, so that links that keep up never read back what was just written.
 * Letting go so early spares the garbage collector most of its work.
 */
export class RecentItems {
  readonly #items = new Array<Item | undefined>(SLOTS).fill(undefined);
  readonly #unclaimed = new Uint16Array(SLOTS);
  readonly #sizes = new Uint32Array(SLOTS);
  #oldestId = 0;
  #octets = 0;

  /** Ids must ascend. Every arrival counts towards the limit, kept or not: neighbours share the buffer that they arrived in. */
  add(id: number, now: number, item: NewItem, links: number): void {
    const { content, original } = item;
    const octets = (Buffer.isBuffer(content) ? content.length : 0) + (original?.length ?? 0);
    if (this.#octets === 0) this.#oldestId = Math.max(this.#oldestId, id - SLOTS);
    while (this.#oldestId < id && (id - this.#oldestId >= SLOTS || this.#octets + octets > MAX_OCTETS)) {
      const slot = this.#oldestId++ % SLOTS;
      this.#items[slot] = undefined;
      this.#octets -= this.#sizes[slot] as number;
      this.#sizes[slot] = 0;
    }
    const slot = id % SLOTS;
    this.#items[slot] =
      links > 0 ? makeItem(id, now, item, content, original, item.attributes ?? NO_ATTRIBUTES) : undefined;
    this.#unclaimed[slot] = links;
    this.#sizes[slot] = octets;
    this.#octets += octets;
  }

  claim(id: number): Item | undefined {
    const slot = id % SLOTS;
    const item = this.#items[slot];
    if (item?.id !== id) return undefined;
    if (--(this.#unclaimed[slot] as number) === 0) this.#items[slot] = undefined;
    return item;
  }
}
