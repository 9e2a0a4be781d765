// Empties one lane of one link's queue: connect, claim, send, record, and on any failure queue again and retry.
// Items are claimed, and so numbered, only while there is a connection to send them on.

import type { Numbering } from "../message/sequence.js";
import type { Claim, Lane, Outcome, ReplayWindow, Sending } from "../store/delivery.js";
import { claimedOctets } from "../store/sending.js";
import type { QueueStore } from "../store/store.js";
import type { Clock } from "../support/clock.js";
import { DeadlineError, SECOND_MS } from "../support/clock.js";
import { explain } from "../support/errors.js";
import type { Log } from "../support/log.js";
import { Wakeup } from "../support/wakeup.js";
import type { Carrier, CarrierSession, ClaimLimits, Result } from "../transports/carrier.js";
import { Dialler } from "../transports/dialler.js";
import type { Connection } from "../transports/transport.js";
import { ClaimSize } from "./claim-size.js";
import type { SideHealth } from "./health.js";
import type { Holds } from "./holds.js";
import type { Meter } from "./meter.js";

export interface DispatcherParts {
  readonly store: QueueStore;
  readonly clock: Clock;
  readonly log: Log;
  readonly meter: Meter;
  readonly holds: Holds;
}

export interface DispatchPlan {
  readonly link: string;
  readonly lane: Lane;
  readonly numbering: Numbering;
  readonly health: SideHealth;
  /** Whether the backlog of an outage is sent newest first. A reload may change the answer. */
  catchesUpNewestFirst(): boolean;
}

const FIRST_RETRY_MS = 100;
/** A connection that lasted this long was a good one, whatever ended it. */
const STEADY_MS = 5 * SECOND_MS;
/** How long a stop waits for what is under way. */
const STOP_GRACE_MS = 4 * SECOND_MS;

export class Dispatcher<C extends Connection> {
  readonly #plan: DispatchPlan;
  readonly #carrier: Carrier<C>;
  readonly #parts: DispatcherParts;
  readonly #dialler: Dialler<C>;
  readonly #wakeup: Wakeup;
  readonly #retryWakeup: Wakeup;
  readonly #stopping = new AbortController();
  readonly #running: Promise<void>;
  #connection: C | null = null;
  #outcomes: Outcome[] = [];
  #exposedFrom: number | undefined;
  #savedExposedFrom: number | undefined;
  /** The last write of outcomes. It never rejects. */
  #settling: Promise<unknown> = Promise.resolve();
  /** Set from the end of a connection until what it left has been queued again. */
  #unfinished: { readonly replay: ReplayWindow | null } | null = null;
  #isSending = false;
  #isProven = false;
  #hasDelivered = false;
  /** From a start, a failure or a hold until the queue has been emptied. */
  #isCatchingUp = true;

  constructor(plan: DispatchPlan, carrier: Carrier<C>, parts: DispatcherParts) {
    this.#plan = plan;
    this.#carrier = carrier;
    this.#parts = parts;
    this.#dialler = new Dialler(carrier.dialling.endpoints, carrier.dialling.retryPrimaryMs, parts.clock);
    this.#wakeup = new Wakeup(parts.clock);
    this.#retryWakeup = new Wakeup(parts.clock);
    this.#running = this.#run();
  }

  wake(): void {
    this.#wakeup.notify();
  }

  /** Cuts short the wait after a failure. */
  retry(): void {
    this.#retryWakeup.notify();
    this.#wakeup.notify();
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    this.retry();
    const cancel = this.#parts.clock.after(STOP_GRACE_MS, () => this.#connection?.destroy());
    await this.#running;
    cancel();
  }

  /** The lanes for large files hold a connection only while they have work. */
  get #isOnDemand(): boolean {
    return this.#plan.lane === "large" || this.#plan.lane === "largeUrgent";
  }

  async #run(): Promise<void> {
    const { clock } = this.#parts;
    const { signal } = this.#stopping;
    // At a start, whatever was left in flight may have been cut off by a crash.
    this.#unfinished = { replay: this.#carrier.replayAfterCrash };
    for (let retryMs = FIRST_RETRY_MS; !signal.aborted; ) {
      let connectedAt: number | null = null;
      try {
        await this.#requeue();
        if (this.#isOnDemand && !(await this.#awaitWork())) break;
        this.#connection = await this.#dialler.dial(signal, this.#wakeup.notify);
        connectedAt = clock.elapsedMs();
        this.#isProven = this.#hasDelivered = false;
        await this.#serve(this.#connection);
        await this.#requeue();
      } catch (thrown) {
        this.#isCatchingUp = true;
        if (!signal.aborted) this.#plan.health.down(explain(thrown));
        if (connectedAt !== null) {
          const wasSound = this.#isProven || clock.elapsedMs() - connectedAt > STEADY_MS;
          // A line that drops often but carries traffic meanwhile is too precious to leave idle.
          if (wasSound || this.#hasDelivered) retryMs = FIRST_RETRY_MS;
          if (wasSound && !this.#hadTimedOut) this.#dialler.reset();
          else this.#dialler.passOver();
          // At once, so that the queue's count is true while the link is down. A failure is met again at the next try.
          await this.#requeue().catch(() => {});
        }
        this.#retryWakeup.reset();
        if (!signal.aborted) await this.#retryWakeup.wait(retryMs);
        retryMs = Math.min(2 * retryMs, this.#carrier.dialling.maxRetryMs);
      }
    }
    this.#dialler.stopWatching();
  }

  get #isHeld(): boolean {
    return this.#parts.holds.of(this.#plan.link) !== null;
  }

  get #hadTimedOut(): boolean {
    return this.#connection?.broken.reason instanceof DeadlineError;
  }

  /** Resolves to false if the link stops first. */
  async #awaitWork(): Promise<boolean> {
    const { link, lane, health } = this.#plan;
    while (!this.#stopping.signal.aborted) {
      if (!this.#isHeld && (await this.#parts.store.hasQueued(link, lane))) return true;
      this.#isCatchingUp = this.#isHeld;
      health.waiting();
      await this.#wakeup.wait();
    }
    return false;
  }

  /** Resolves when the connection has been closed on purpose. */
  async #serve(connection: C): Promise<void> {
    const { health } = this.#plan;
    const session = this.#carrier.begin(connection, {
      record: (result) => this.#record(result),
      stored: (result) => this.#count(result),
      exposed: (serial) => {
        this.#exposedFrom = serial;
        if (serial !== this.#savedExposedFrom) this.#wakeup.notify();
      },
      proven: () => {
        this.#isProven = true;
        health.proven();
      },
      incident: (problem) => health.incident(problem),
      wake: this.#wakeup.notify,
    });
    connection.broken.addEventListener("abort", this.#wakeup.notify);
    health.up(connection.peer);
    try {
      await this.#pump(connection, session);
      await session.close();
    } finally {
      this.#unfinished = { replay: session.end() };
      connection.destroy();
    }
  }

  async #pump(connection: C, session: CarrierSession): Promise<void> {
    const { clock } = this.#parts;
    const size = new ClaimSize(this.#isOnDemand ? 1 : this.#carrier.maxItems);
    while (!this.#stopping.signal.aborted && !this.#dialler.isPrimaryBack) {
      connection.broken.throwIfAborted();
      this.#wakeup.reset();
      const nextClaim = this.#isHeld ? null : session.nextClaim();
      const writes = [this.#settle(), nextClaim && this.#claim(size, nextClaim)] as const;
      // Both must have ended before a failure is dealt with, or a late record would cancel a replay.
      await Promise.allSettled(writes);
      const [, claim] = await Promise.all(writes);
      const isTaken = claim !== null && claim.sendings.length + claim.refused.length + claim.expired > 0;
      if (this.#isHeld) this.#isCatchingUp = true;
      else if (claim && !isTaken && nextClaim?.order !== "warnings") this.#isCatchingUp = false;
      if (isTaken) await this.#send(session, claim.sendings, size);
      else if (this.#isOnDemand) return;
      const dueInMs = await session.runDueWork(claim !== null && !isTaken, this.#isHeld);
      if (!isTaken) await this.#wakeup.wait(Math.min(dueInMs, (claim?.nextDueAt ?? Infinity) - clock.now()));
    }
  }

  async #claim(size: ClaimSize, nextClaim: ClaimLimits): Promise<Claim> {
    const { link, lane, numbering } = this.#plan;
    const { needsNumber, refusal } = this.#carrier;
    const { maxItems, maxOctets } = size.limits;
    const limits = { ...nextClaim, maxItems, maxOctets: Math.min(maxOctets, nextClaim.maxOctets ?? Infinity) };
    const isNewestFirst = this.#isCatchingUp && this.#plan.catchesUpNewestFirst();
    const claim = await this.#parts.store.claim(link, {
      lane,
      ...limits,
      isNewestFirst,
      numbering,
      needsNumber,
      refusal,
    });
    for (const { item, reason } of claim.refused) this.#plan.health.incident(`item ${item.id} is set aside: ${reason}`);
    this.#parts.meter.ended(link, "setAside", claim.refused.length);
    this.#parts.meter.ended(link, "expired", claim.expired);
    return claim;
  }

  async #send(session: CarrierSession, sendings: readonly Sending[], size: ClaimSize): Promise<void> {
    if (sendings.length === 0) return;
    const { clock } = this.#parts;
    const startedAt = clock.elapsedMs();
    this.#isSending = true;
    try {
      await session.send(sendings);
    } finally {
      this.#isSending = false;
    }
    const waitedMs = clock.now() - (sendings.at(-1)?.queuedAt ?? Infinity);
    const octets = sendings.reduce((sum, { item }) => sum + claimedOctets(item), 0);
    size.observe(sendings.length, octets, clock.elapsedMs() - startedAt, waitedMs);
  }

  #count({ sendings, state, note }: Result): void {
    const { link, health } = this.#plan;
    const { meter } = this.#parts;
    this.#hasDelivered ||= state === "delivered";
    if (state === "delivered") meter.delivered(link, sendings);
    else if (state !== "postponed") meter.ended(link, state, sendings.length);
    if (state === "setAside" || state === "postponed")
      health.incident(`${state === "setAside" ? "set aside" : state}: ${note}`);
  }

  #record(result: Result): void {
    const { sendings, state, note } = result;
    const isFirst = this.#outcomes.push({ serials: sendings.map(({ serial }) => serial), state, note }) === 1;
    this.#count(result);
    this.#wakeup.notify();
    // A large message can take minutes to write, and the record of those before it must not wait for that.
    if (isFirst && this.#isSending) queueMicrotask(() => this.#isSending && void this.#settle().catch(() => {}));
  }

  async #settle(): Promise<void> {
    const [outcomes, exposedFrom] = [this.#outcomes, this.#exposedFrom];
    if (outcomes.length === 0 && exposedFrom === this.#savedExposedFrom) return;
    [this.#outcomes, this.#savedExposedFrom] = [[], exposedFrom];
    const settled = this.#parts.store.settle(this.#plan.link, outcomes, exposedFrom).catch((thrown: unknown) => {
      this.#outcomes.unshift(...outcomes);
      this.#savedExposedFrom = undefined;
      throw thrown;
    });
    this.#settling = Promise.allSettled([this.#settling, settled]).then(() => {});
    await settled;
  }

  async #requeue(): Promise<void> {
    if (!this.#unfinished) return;
    const { link, lane } = this.#plan;
    const { replay } = this.#unfinished;
    await this.#settling;
    await this.#settle();
    const count = await this.#parts.store.requeue(link, lane, replay);
    [this.#unfinished, this.#exposedFrom, this.#savedExposedFrom] = [null, undefined, undefined];
    if (count > 0 && replay) this.#parts.log.info(`${count} sent lately will be sent again`, { link });
  }
}
