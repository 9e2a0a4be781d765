// Takes in what a processor has made. Products are routed and screened as if they had come in on the processor's link,
// and are stored in one commit with its state and the outcomes of its inputs.

import { Pace } from "../../message/pace.js";
import { attributesOf, type Product, type ProductReceiver, type Step } from "../../processors/processor.js";
import type { Outcome } from "../../store/delivery.js";
import { contentSize, type NewItem } from "../../store/item.js";
import { type Collection, type LargeContentStore, type RecordStore, recordUpdate } from "../../store/store.js";
import type { Committer } from "../committer.js";
import type { DiskWatch } from "../disk-watch.js";
import { arrivalFrom, ItemMaker } from "./item-maker.js";
import { needsScreening, type ScreeningParts, screen } from "./screening.js";

export interface ProductIntakeParts extends ScreeningParts {
  readonly store: LargeContentStore & RecordStore;
  readonly committer: Committer;
  readonly disk: DiskWatch;
}

export class ProductIntake implements ProductReceiver {
  readonly #link: string;
  readonly #parts: ProductIntakeParts;
  readonly #state: Collection<unknown>;

  constructor(link: string, parts: ProductIntakeParts) {
    this.#link = link;
    this.#parts = parts;
    this.#state = { name: `processor ${link}` };
  }

  loadState(): Promise<ReadonlyMap<string, unknown>> {
    return this.#parts.store.records(this.#state);
  }

  requireRoom(): void {
    this.#parts.disk.requireRoom();
  }

  async commit({ products, state = new Map() }: Step, outcomes: readonly Outcome[]): Promise<void> {
    const { committer, disk, alarms } = this.#parts;
    const link = this.#link;
    const routed = await this.#route(products);
    const returning = new Set(routed.filter((item) => this.#isSentBack(item)));
    const reason = `not sent to "${link}": it came from that link`;
    const items = routed.map((item) =>
      returning.has(item) ? { ...item, decision: { ...item.decision, reason: item.decision.reason ?? reason } } : item,
    );
    const records = [...state].map(([key, value]) => recordUpdate(this.#state, key, () => value));
    disk.requireRoom();
    disk.noteTaken(items.reduce((sum, { content }) => sum + contentSize(content), 0));
    try {
      await committer.commit({ items, records, settlements: [{ link, outcomes }] });
    } catch (thrown) {
      disk.noteFailure(thrown);
      throw thrown;
    }
    for (const { heading } of returning) {
      const message = `the tables send ${heading?.line} back to ${link}, which made it; give that rule a "from="`;
      alarms.raise({ kind: "routing-loop", link, subject: "own products", message });
    }
  }

  async #route(products: readonly Product[]): Promise<NewItem[]> {
    const parts = this.#parts;
    const [maker, arrival, pace] = [new ItemMaker(parts.settings.router), arrivalFrom(this.#link), new Pace()];
    const made: NewItem[] = [];
    for (const product of products) {
      const items: NewItem[] = [];
      await pace.run(maker.items(product.bulletin, arrival, pace, items));
      const origin = { madeFrom: product.madeFrom.map(({ id }) => id), attributes: attributesOf(product, this.#link) };
      for (const item of items) made.push({ ...item, ...origin });
    }
    if (!needsScreening(parts, this.#link, made)) return made;
    const screened = await screen(parts, this.#link, made);
    // What comes from a peer has to be stored even if no decoder can run. A product can wait, and then miss no rule.
    const unknown = screened.find(({ findings }) => findings?.isUnchecked && findings.format === "unknown");
    if (unknown)
      throw new Error(`its products cannot be routed, as they were ${unknown.findings?.problems[0]?.message}`);
    return screened;
  }

  /** The tables never send an item back by the link that it came from, but here a rule that tries to is a mistake. */
  #isSentBack(item: NewItem): boolean {
    const { router } = this.#parts.settings;
    const subject = { ...item, ...item.findings };
    const isWithheld = router.routeOf(subject).withheld.some(({ link }) => link === this.#link);
    return isWithheld && !router.withholds(subject, this.#link);
  }
}
