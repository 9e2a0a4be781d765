// An item is one thing that the switch has taken in: a bulletin, a file, or bytes that it could not read.

import type { FrameType } from "../message/frames.js";
import type { Heading } from "../message/heading.js";
import type { ItemKind } from "../message/kind.js";
import type { Life } from "../message/life.js";
import type { Priority } from "../message/priority.js";
import type { Problem } from "../message/problem.js";
import type { Attributes } from "./attributes.js";
import type { Findings } from "./findings.js";

/** Fates that wait for someone to act. Retention leaves them alone; they expire by age limits of their own. */
export const WAITING_FATES = ["unrouted", "quarantined", "unread", "pending"] as const;
export const FATES = [
  ...WAITING_FATES,
  "routed",
  "kept",
  "duplicate",
  "expired",
  "purged",
  "read",
  "handled",
  "corrected",
] as const;

export type WaitingFate = (typeof WAITING_FATES)[number];
/** What the switch decided on arrival, or since. What became of a `routed` item on each link is a `Delivery`. */
export type Fate = (typeof FATES)[number];

/** Content too large for memory, which `Store.spool` has already made durable. */
export interface LargeContent {
  readonly key: string;
  readonly size: number;
}

/** What never changes about an item. */
export interface ItemFacts {
  /** The link that it came from; null if it was made or handed in here. */
  readonly from: string | null;
  readonly number: string | null;
  readonly heading: Heading | null;
  readonly name: string | null;
  readonly kind: ItemKind;
  readonly arrivedAs: FrameType | null;
}

interface ItemContent {
  /** A bulletin's text, or a whole file. */
  readonly content: Buffer | LargeContent;
  /** The file that a bulletin came in, if it came alone under a conventional name. */
  readonly original: Buffer | null;
}

export interface Item extends ItemFacts, ItemContent {
  readonly id: number;
  readonly receivedAt: number;
  /** Empty if its transport gave it none. */
  readonly attributes: Attributes;
}

export interface Decision {
  readonly fate: Fate;
  readonly reason: string | null;
  readonly priority: Priority;
  readonly links: readonly string[];
  /** Left out if the item has no limit on any of the links. */
  readonly life?: Life;
  /** The rules that matched, one to a line, as they stood at the time. */
  readonly rules: string | null;
  /** The real decision is made once the item's content has been examined, which is before it is stored. */
  readonly awaitsContent?: true;
}

/** The id of a stored item, or the `localId` of a new item in the same commit. */
export type ItemReference = number | string;

export interface NewItem extends ItemFacts, ItemContent {
  readonly decision: Decision;
  readonly problems: readonly Problem[];
  /** What its transport knows about it. `attributesProblem` tells whether they are within the limit. */
  readonly attributes?: Attributes;
  /** Null for what is never a duplicate. */
  readonly fingerprint: string | null;
  /** How many identical copies are acted on in full. If 1, later ones go to the links that lack the item. */
  readonly copies: number;
  /** The links that evidently have the item already: its source, and that centre's other links. */
  readonly sources: readonly string[];
  /** The request that this one answers. */
  readonly cause?: number;
  /** The items that it was converted, compiled or corrected from, or came inside. */
  readonly madeFrom?: readonly ItemReference[];
  /** Stands for its id in the `madeFrom` of other items in the same commit, within which it must be unique. */
  readonly localId?: string;
  /** For a DA: the stored bulletin inside it, and the centre that asked. It goes into that bulletin's journey. */
  readonly gives?: { readonly item: number; readonly to: string };
  /** If it has been examined already. */
  readonly findings?: Findings;
  /** Goes before other traffic of its priority. */
  readonly isAhead?: boolean;
}

export interface Accepted {
  readonly id: number;
  readonly fate: Fate;
  readonly links: readonly string[];
  /** 1 for the first copy of this content. */
  readonly copy: number;
  /** This content came from this link under this number before. */
  readonly isRepeat: boolean;
}

/** An item without its content. */
export interface ItemSummary extends ItemFacts {
  readonly id: number;
  readonly receivedAt: number;
  /** Empty if its transport gave it none. */
  readonly attributes: Attributes;
  /** When it got its present fate. */
  readonly filedAt: number;
  readonly size: number;
  readonly priority: Priority;
  readonly fate: Fate;
  readonly reason: string | null;
  readonly rules: string | null;
  /** With those of its content, once that has been examined. */
  readonly problems: readonly Problem[];
  /** Null until then, and for a format that we do not know. */
  readonly format: string | null;
  readonly variant: string | null;
  readonly stations: readonly string[];
  /** For a copy, the first copy; else the request that it answers, or the first item that it was made from. */
  readonly cause: number | null;
  /** The first copy, if this is a later one: a duplicate, or one that went to links that lacked it. */
  readonly copyOf: number | null;
}

/** A new decision for a stored item. It is made only if the item's fate is still one of `was`. */
export interface Refiling extends Partial<Decision> {
  readonly id: number;
  readonly was: readonly Fate[];
  readonly fate: Fate;
  /** Left out when the switch itself decides. */
  readonly by?: string;
}

export const contentSize = (content: Buffer | LargeContent): number =>
  Buffer.isBuffer(content) ? content.length : content.size;
