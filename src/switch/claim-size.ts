const ROUND_MS = 200;
const FIRST_ITEMS = 8;
/** Deliveries that have waited this long are no longer in memory. Reading them back holds up everything else. */
const BACKLOG_AGE_MS = 2000;
const BACKLOG_ITEMS = 512;
const OCTETS_PER_ITEM = 1024;

/**
 * How much to claim at once. Large claims are cheap, but a warning has to wait for the claim before it,
 * so the size grows only while a claim leaves within a fraction of a second.
 */
export class ClaimSize {
  readonly #most: number;
  #items = FIRST_ITEMS;
  #octets = FIRST_ITEMS * OCTETS_PER_ITEM;

  constructor(most: number) {
    this.#most = most;
  }

  get limits(): { maxItems: number; maxOctets: number } {
    return { maxItems: Math.min(this.#items, this.#most), maxOctets: this.#octets };
  }

  observe(items: number, octets: number, tookMs: number, waitedMs: number): void {
    const scale = Math.min(4, ROUND_MS / Math.max(tookMs, 1));
    const resize = (limit: number, used: number, ceiling: number): number =>
      Math.max(1, Math.min(ceiling, Math.floor(scale < 1 ? used * scale : Math.max(limit, used * scale))));
    this.#items = resize(this.#items, items, waitedMs > BACKLOG_AGE_MS ? BACKLOG_ITEMS : this.#most);
    this.#octets = resize(this.#octets, octets, 4 * 1024 * OCTETS_PER_ITEM);
  }
}
