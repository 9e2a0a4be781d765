// A collection held in memory, so that it can be asked at any moment, even while the store is away.

import type { Collection, RecordStore } from "./store.js";

type Change<T> = (stored: T | null) => T | null;

export class CachedRecords<T> {
  values = new Map<string, T>();
  readonly #store: RecordStore;
  readonly #collection: Collection<T>;
  readonly #reconcile: (ours: T, stored: T) => T;
  /** The keys whose last change the store refused. */
  readonly #unsaved = new Set<string>();
  /** For each key, how many writes are under way. */
  readonly #writing = new Map<string, number>();
  /** For each reading under way, the keys whose stored values it may see too early. */
  readonly #readings = new Set<Set<string>>();

  /** `reconcile` joins a value that could not be stored in its time with what the store holds by now. */
  constructor(store: RecordStore, collection: Collection<T>, reconcile: (ours: T, stored: T) => T = (ours) => ours) {
    this.#reconcile = reconcile;
    this.#store = store;
    this.#collection = collection;
  }

  /** Takes in what other nodes have changed. A key that we are changing ourselves keeps our value. */
  async load(): Promise<void> {
    this.saveAgain();
    const ours = new Set(this.#writing.keys());
    this.#readings.add(ours);
    const stored = await this.#store.records(this.#collection).finally(() => this.#readings.delete(ours));
    const former = this.values;
    this.values = stored;
    for (const key of ours) this.#set(key, former.get(key) ?? null);
  }

  /** Takes effect once it is stored. */
  async save(key: string, value: T | null): Promise<void> {
    await this.#write(key, () => value);
    this.#set(key, value);
  }

  /** Takes effect at once, and is stored as soon as it can be. `merge` may take another node's change into account. */
  note(key: string, value: T | null, merge: Change<T> = () => value): void {
    this.#set(key, value);
    const isBehind = this.#unsaved.delete(key);
    // The store lacks an earlier change, so this one alone would not bring it up to date.
    const whole: Change<T> = (stored) => (value === null || stored === null ? value : this.#reconcile(value, stored));
    this.#write(key, isBehind ? whole : merge).catch(() => this.#unsaved.add(key));
  }

  get isSaved(): boolean {
    return this.#unsaved.size === 0 && this.#writing.size === 0;
  }

  /** Tries again to store what could not be stored. */
  saveAgain(): void {
    for (const key of [...this.#unsaved]) this.note(key, this.values.get(key) ?? null);
  }

  async #write(key: string, change: Change<T>): Promise<void> {
    for (const reading of this.#readings) reading.add(key);
    this.#writing.set(key, (this.#writing.get(key) ?? 0) + 1);
    try {
      await this.#store.update(this.#collection, key, change);
    } finally {
      const left = (this.#writing.get(key) ?? 1) - 1;
      if (left > 0) this.#writing.set(key, left);
      else this.#writing.delete(key);
    }
  }

  #set(key: string, value: T | null): void {
    if (value === null) this.values.delete(key);
    else this.values.set(key, value);
  }
}
