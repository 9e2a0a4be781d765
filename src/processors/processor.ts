// What a processor and the switch ask of each other. A processor is a link whose far end is the switch itself: it is
// given the items that the tables route to it, and what it makes is routed as if it had come in on that link.
//
// A processor writes nothing. It answers with a `Step`, which the switch stores in one commit. If the processor throws
// or the commit fails, the link shows the trouble, the inputs are queued again, and a new processor is started from the
// saved state. So a processor throws only for trouble that is not the fault of any one input.

import type { Bulletin } from "../message/bulletin.js";
import type { Outcome } from "../store/delivery.js";
import type { Item } from "../store/item.js";
import type { LargeContentStore } from "../store/store.js";
import type { SendContext } from "../transports/link-kind.js";

/** Names an input in a product. It is plain data, so a processor may keep it in its state for a later product. */
export interface Source {
  readonly id: number;
  /** The processors that the item, and whatever it was made from, came out of. */
  readonly madeBy: readonly string[];
}

export interface Input {
  readonly item: Item;
  readonly source: Source;
}

export interface Product {
  readonly bulletin: Bulletin;
  readonly madeFrom: readonly Source[];
}

/** What became of an input. One that is set aside raises an alarm, and waits for a supervisor with `note` as the reason. */
export type InputOutcome =
  { readonly state: "delivered"; readonly note: string | null } | { readonly state: "setAside"; readonly note: string };

/** Everything in it is stored together, or not at all. */
export interface Step {
  readonly products: readonly Product[];
  /** The keys of the processor's state that have changed, with their values as JSON data. Null removes a key. */
  readonly state?: ReadonlyMap<string, unknown>;
}

export interface Processed extends Step {
  /** One for each input, in the same order. */
  readonly outcomes: readonly InputOutcome[];
}

/** Its methods are called one at a time, and only after the last step has been stored. */
export interface Processor {
  process(inputs: readonly Input[]): Promise<Processed>;
  /** For a processor that also acts by the clock. */
  readonly timer?: {
    /** The time of day at which `run` is next wanted; null if it is not. It is asked again after every step. */
    dueAt(): number | null;
    /** It waits while the link is held, and while inputs that were queued before that time are being processed. */
    run(): Promise<Step>;
  };
}

/** What a processor may use. It reads from the store, but writes only through its steps. */
export interface ProcessorParts extends Omit<SendContext, "store" | "receiver" | "isHeld"> {
  readonly store: LargeContentStore;
}

/** What the switch offers to the `out` of any link. Only a processor's carrier uses `products`. */
export interface ProcessorContext extends SendContext {
  readonly products: ProductReceiver;
}

/** The switch, as the link of one processor sees it. `switch/intake/products.ts` implements it. */
export interface ProductReceiver {
  /** What the link's earlier steps have saved, on whichever node. */
  loadState(): Promise<ReadonlyMap<string, unknown>>;
  /** Throws while the store has no room for new items. */
  requireRoom(): void;
  /** Routes the products, and resolves once they are on disk together with the state and the outcomes of the inputs. */
  commit(step: Step, outcomes: readonly Outcome[]): Promise<void>;
}

/** The attribute in which a product carries `Source.madeBy`. A link's name holds no blank, so blanks separate them. */
const MADE_BY = "madeBy";

export const sourceOf = ({ id, attributes }: Pick<Item, "id" | "attributes">): Source => ({
  id,
  madeBy: attributes[MADE_BY]?.split(" ") ?? [],
});

export function attributesOf({ madeFrom }: Product, link: string): Item["attributes"] {
  return { [MADE_BY]: [...new Set([...madeFrom.flatMap(({ madeBy }) => madeBy), link])].join(" ") };
}
