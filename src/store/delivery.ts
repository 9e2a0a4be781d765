// A delivery is one item's way out through one link: queued, sending, and then one of the final states.

import type { Priority } from "../message/priority.js";
import type { Numbering } from "../message/sequence.js";
import type { Item } from "./item.js";

export const DELIVERY_STATES = ["queued", "sending", "delivered", "setAside", "expired", "purged", "diverted"] as const;
export type DeliveryState = (typeof DELIVERY_STATES)[number];

/** A link that carries files runs three lanes side by side, so that nothing small or urgent waits for a large transfer. */
export type Lane = "all" | "small" | "large" | "largeUrgent";

/**
 * What a claim takes, and in which order. In the queue's own order replays come last. `replaysFirst` puts those of
 * warnings before new warnings, and the others before all other traffic. `warnings` takes nothing else.
 */
export type ClaimOrder = "queue" | "replaysFirst" | "warnings";

export interface ClaimRequest {
  readonly lane: Lane;
  readonly maxItems: number;
  /** The claim ends with the item that reaches this size, counting an envelope for each. */
  readonly maxOctets: number;
  readonly order?: ClaimOrder;
  /** Within each of the priorities 2 to 4, takes the latest commit first. The items of one commit keep their order. */
  readonly isNewestFirst?: boolean;
  /** Takes deferred replays even before they are due. */
  readonly takesDeferred?: boolean;
  readonly numbering: Numbering;
  needsNumber(item: Item): boolean;
  /** Why the link can never carry the item, which is then set aside; null if it can. */
  refusal(item: Item): string | null;
}

export interface Sending {
  /** Its place in the link's log of transmissions. Unlike the number, it never wraps, and each attempt has a new one. */
  readonly serial: number;
  readonly number: string | null;
  readonly priority: Priority;
  readonly queuedAt: number;
  /** 1 the first time that it is claimed. */
  readonly attempt: number;
  /** It has been delivered before: this is a replay, or a repeat on request. */
  readonly isAgain: boolean;
  readonly isReplay: boolean;
  readonly item: Item;
}

export interface Claim {
  readonly sendings: readonly Sending[];
  readonly refused: readonly { readonly item: Item; readonly reason: string }[];
  /** How many deliveries it found too old to be of use, and ended. */
  readonly expired: number;
  /** When the first deferred replay falls due, if the claim had to leave one in the queue. */
  readonly nextDueAt: number | null;
}

export interface Outcome {
  readonly serials: readonly number[];
  /** What is `postponed` is queued again, behind all other traffic. What is `expired` was of no more use, and not sent. */
  readonly state: "delivered" | "setAside" | "postponed" | "expired";
  readonly note: string | null;
}

/** What became of some of the deliveries that a link has claimed. */
export interface Settlement {
  readonly link: string;
  readonly outcomes: readonly Outcome[];
}

/**
 * What to replay after a connection without acknowledgements has broken: deliveries that the peer's TCP took, but
 * that the peer itself may never have read or stored. Each serial is the lowest of its kind to be replayed.
 */
export interface ReplayWindow {
  /** Null after a crash, when the serial that was last given to `settle` stands in for both. */
  readonly from: { readonly first: number; readonly replayed: number } | null;
  /** What has been sent this often is not replayed again. */
  readonly maxAttempts: number;
  /** Whether a replay of a replay has to wait, so that a line that keeps dropping is not filled with them. */
  readonly defers: boolean;
}

/** Sends an item again under the number that it first had, leaving the running count alone. */
export interface Repeat {
  readonly link: string;
  readonly item: number;
  readonly number: string;
}

export interface Delivery {
  readonly item: number;
  readonly link: string;
  readonly state: DeliveryState;
  readonly priority: Priority;
  readonly number: string | null;
  /** Sent again at the peer's request. */
  readonly isRepeat: boolean;
  /** Sent again as a precaution, after a break. */
  readonly isReplay: boolean;
  readonly attempts: number;
  readonly queuedAt: number;
  readonly sentAt: number | null;
  readonly settledAt: number | null;
  /** When it ceases to be of use; null if it has no limit, or has been delivered. */
  readonly expiresAt: number | null;
  readonly note: string | null;
}

export interface QueueTotals {
  /** Queued or being sent, for priorities 1 to 4. */
  readonly byPriority: readonly [number, number, number, number];
  readonly setAside: number;
  readonly oldestQueuedAt: number | null;
  /** The same for priority 1 alone, leaving out replays, as those warnings have been delivered. */
  readonly oldestUrgentAt: number | null;
  readonly lastNumber: string | null;
}

/** What is being sent, or what is queued at one rank. */
export type QueuePart = "sending" | number;

export interface QueueQuery {
  /** Only this part. The page's `next` is then given at the end too, so that a later call finds what has joined since. */
  readonly part?: QueuePart;
  /** `queued` includes what is being sent. */
  readonly state: "queued" | "setAside";
  readonly priority?: Priority;
  readonly queuedBefore?: number;
  readonly cursor?: string;
  readonly limit: number;
}

export interface QueuePage {
  /** In the order of sending. */
  readonly deliveries: readonly Delivery[];
  readonly next: string | null;
}

/** Ends deliveries that are queued, set aside or in a half-built batch, and with `to` queues the items there. */
export interface Disposal {
  readonly link: string;
  readonly ids: readonly number[];
  readonly state: "purged" | "diverted";
  readonly note: string;
  readonly to?: string;
  /** Only deliveries in this state. `queued` includes a half-built batch. */
  readonly from?: QueueQuery["state"];
  /** Also moves what `to` has had or has in its queue, which is otherwise left where it is. */
  readonly isAgain?: boolean;
  /** Changes nothing, and gives the same answer. */
  readonly isDryRun?: boolean;
  /** Makes this the work of a fallback, which queues on `to` what that link lacks, and ends only what it then has. */
  readonly fallback?: {
    /** Null if the switch started the fallback. */
    readonly by: string | null;
    /** Those of the items that have one destination. They are never on both links. */
    readonly addressed: readonly number[];
    /** The other items stay queued on the link. */
    readonly keep: boolean;
    /**
     * Items that came during the fallback go to `to` even if the link has delivered them. Each is given with its expiry
     * on the link, which a delivered run no longer holds.
     */
    readonly arrivals?: ReadonlyMap<number, number | null>;
  };
}

export type Obstacle = "notWaiting" | "sending" | "targetHasHad" | "targetHasQueued";

export interface Disposed {
  readonly taken: readonly number[];
  /** For a fallback, the items that it queued on the other link. */
  readonly passedOn?: readonly number[];
  /** The other items, each with what stood in the way. */
  readonly left: ReadonlyMap<number, Obstacle>;
}

/** Claimed deliveries `wait` in a half-built batch, until the carrier is about to `write` it or must `putBack` them. */
export type BatchStep = "wait" | "write" | "putBack";

export interface Resend {
  readonly item: number;
  readonly links: readonly string[];
  readonly priority: Priority;
  readonly note: string;
  readonly by?: string;
}
