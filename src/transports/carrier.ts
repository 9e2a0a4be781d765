// A carrier turns claimed items into bytes for one kind of link. The dispatcher claims the items from the link's
// queue, passes them to the carrier, and stores the outcomes that the carrier reports.

import type { ClaimRequest, Outcome, ReplayWindow, Sending } from "../store/delivery.js";
import type { Connection, Endpoint, Health } from "./transport.js";

/** How the dispatcher reaches a link's peer. */
export interface Dialling<C extends Connection> {
  /** The primary first, then the alternates. */
  readonly endpoints: readonly Endpoint<C>[];
  /** The wait after a failure doubles until it is this long. */
  readonly maxRetryMs: number;
  /** How often the primary is tried while an alternate is in use. */
  readonly retryPrimaryMs: number;
}

export interface Carrier<C extends Connection> extends Pick<ClaimRequest, "needsNumber" | "refusal"> {
  readonly dialling: Dialling<C>;
  /** Whether large items leave on connections of their own, so that they delay no others. */
  readonly hasLargeLanes: boolean;
  /** The dispatcher claims no more than this many items at once. */
  readonly maxItems: number;
  /** Which delivered items to send again at a start, in case a crash kept the peer from getting them. */
  readonly replayAfterCrash: ReplayWindow | null;
  begin(connection: C, reporter: DeliveryReporter): CarrierSession;
  /** Opens a port that the carrier keeps between connections. Resolves after the first attempt, even if that failed. */
  openPort?(health: Pick<Health, "incident">): Promise<void>;
  /** Called once the dispatcher has stopped. */
  closePort?(): void;
}

/** As much of a delivery as its record needs. */
export type Sent = Pick<Sending, "serial" | "queuedAt" | "isAgain">;

export interface Result<S extends Sent = Sent> extends Omit<Outcome, "serials"> {
  readonly sendings: readonly S[];
}

/** How a session tells the dispatcher what has happened. */
export interface DeliveryReporter {
  record(result: Result): void;
  /** Counts a result that the session has had stored itself, in a commit with other things. */
  stored(result: Result): void;
  /** Deliveries from this serial on may not have reached the peer's disk, so a crash must replay them. */
  exposed(serial: number): void;
  /** The peer has certainly received something, which shows that the connection works. */
  proven(): void;
  /** Something is wrong, and the connection goes on. */
  incident(problem: string): void;
  /** The session has room again, or other work to do. */
  wake(): void;
}

/** What a session would take now, within the dispatcher's own limits. */
export type ClaimLimits = Partial<Pick<ClaimRequest, "maxOctets" | "order" | "takesDeferred">>;

/** Sends on one connection. Whatever it has not recorded when it ends is queued again. */
export interface CarrierSession {
  /** Null while it must hear from the peer before it takes more. */
  nextClaim(): ClaimLimits | null;
  send(sendings: readonly Sending[]): Promise<void>;
  /** Does what has fallen due. Resolves to the time until it next has something to do. */
  runDueWork(isQueueEmpty: boolean, isHeld: boolean): Promise<number>;
  /** Ends the connection in good order. */
  close(): Promise<void>;
  /** Called last, after a close or a failure. Returns what the peer may lack although it was recorded as delivered. */
  end(): ReplayWindow | null;
}
