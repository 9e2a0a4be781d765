// Remembers which item has each name on a link that overwrites, so that an older item never replaces a newer one.
// The record is in the store, so it holds across lanes, restarts and the nodes of a cluster.

import { startOfLife } from "../../message/life.js";
import type { Item } from "../../store/item.js";
import type { Collection, RecordStore } from "../../store/store.js";
import type { CentreSettings } from "../link-kind.js";
import type { Overwriting } from "./delivery.js";

interface Holder {
  readonly item: number;
  /** The time of its data. */
  readonly timeMs: number;
}

export interface LatestFilesParts {
  readonly store: RecordStore;
  readonly settings: Pick<CentreSettings, "router">;
}

/** Names that never repeat would otherwise fill the store. */
const MAX_NAMES = 100_000;
const NEW_NAMES_PER_PRUNING = 1000;

const byAge = (one: Holder, other: Holder): number => one.timeMs - other.timeMs || one.item - other.item;

export class LatestFiles {
  readonly #holders: Collection<Holder>;
  readonly #parts: LatestFilesParts;
  #newNames = 0;

  constructor(link: string, parts: LatestFilesParts) {
    this.#holders = { name: `latest-files ${link}` };
    this.#parts = parts;
  }

  overwriting(name: string, item: Item): Overwriting {
    const { store } = this.#parts;
    const mine = { item: item.id, timeMs: this.#timeOf(item) };
    const newer = (holder: Holder | null): number | null => (holder && byAge(holder, mine) > 0 ? holder.item : null);
    // A name that is not UTF-8 is held with lone surrogates, which a database cannot tell apart.
    const key = JSON.stringify(name);
    return {
      newerItem: async () => newer(await store.record(this.#holders, key)),
      claim: async () => {
        let isNew = false;
        const holder = await store.update(this.#holders, key, (current) => {
          isNew = current === null;
          return newer(current) === null ? mine : current;
        });
        if (isNew && ++this.#newNames % NEW_NAMES_PER_PRUNING === 0) await this.#prune();
        return newer(holder);
      },
    };
  }

  /** A time ahead of the item's arrival counts as its arrival, so that one wrong date cannot hold a name for a day. */
  #timeOf({ heading, name, receivedAt }: Item): number {
    const nameTime = (name !== null && this.#parts.settings.router.fieldsOf(name)?.time) || null;
    const life = { spansMs: new Map(), headingTime: heading?.yygggg ?? null, nameTime };
    return Math.min(receivedAt, startOfLife(life, receivedAt));
  }

  async #prune(): Promise<void> {
    const { store } = this.#parts;
    const all = await store.records(this.#holders);
    if (all.size <= MAX_NAMES) return;
    const oldest = [...all].sort(([, one], [, other]) => one.item - other.item).slice(0, -MAX_NAMES);
    await Promise.all(
      oldest.map(([key, { item }]) => store.update(this.#holders, key, (now) => (now?.item === item ? null : now))),
    );
  }
}
