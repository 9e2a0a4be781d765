// The carrier for kinds of link that put one named object at a time, such as a mail or a publication.
// A kind supplies a connection with `put`. An object counts as delivered as soon as its `put` has resolved.
// Any failure but a refusal ends the connection, and what was not delivered is sent again on the next one.

import type { Priority } from "../message/priority.js";
import type { Sending } from "../store/delivery.js";
import type { Item } from "../store/item.js";
import { type Clock, DeadlineError, formatSpan } from "../support/clock.js";
import type { Carrier, CarrierSession, DeliveryReporter, Dialling } from "./carrier.js";
import { FileMaker, type FileMakerParts, leavesAsItCame } from "./files/file-maker.js";
import type { Connection } from "./transport.js";

/** An item with the name and the bytes that it would have as a single file in a folder. */
export interface OutgoingObject {
  /** The same at every attempt, so that a peer can recognise an object that is sent again. */
  readonly name: string;
  readonly size: number;
  read(): AsyncIterable<Buffer>;
  readonly priority: Priority;
  /** For its heading, and for the `attributes` that its transport gave it. */
  readonly item: Item;
}

export interface ObjectConnection extends Connection {
  /** Resolves once the peer has the object for good. Rejects with a RefusedError if the peer will never take it. */
  put(object: OutgoingObject): Promise<void>;
  /** Ends the connection in good order, where the protocol has a way to. */
  close?(): Promise<void>;
}

/** The object is set aside with this message as the reason, and the connection goes on. */
export class RefusedError extends Error {}

export interface ObjectCarrierOptions extends Dialling<ObjectConnection> {
  /** A `put` fails if it goes for this long without ending or reading more of its object. */
  readonly timeoutMs: number;
  /** Set it to false if the peer allows only one connection. Small objects then wait for large ones. */
  readonly hasLargeLanes?: boolean;
  /** Why the link can never carry the item, which is then set aside; null if it can. */
  refusal?(item: Item): string | null;
}

export class ObjectCarrier implements Carrier<ObjectConnection> {
  readonly dialling: Dialling<ObjectConnection>;
  readonly hasLargeLanes: boolean;
  readonly maxItems = 256;
  readonly replayAfterCrash = null;
  readonly refusal: (item: Item) => string | null;
  readonly #timeoutMs: number;
  readonly #clock: Clock;
  readonly #maker: FileMaker;

  constructor(options: ObjectCarrierOptions, parts: FileMakerParts) {
    this.dialling = options;
    this.hasLargeLanes = options.hasLargeLanes ?? true;
    this.refusal = (item) => options.refusal?.(item) ?? null;
    this.#timeoutMs = options.timeoutMs;
    this.#clock = parts.clock;
    this.#maker = new FileMaker({ names: "wmo", compress: "none", envelope: true }, parts);
  }

  readonly needsNumber = (item: Item): boolean => !leavesAsItCame(item);

  begin(connection: ObjectConnection, reporter: DeliveryReporter): CarrierSession {
    return {
      nextClaim: () => ({}),
      send: async (sendings) => {
        for (const sending of sendings) await this.#deliver(connection, sending, reporter);
      },
      runDueWork: async () => Infinity,
      close: () => this.#withDeadline(connection, async () => connection.close?.()),
      end: () => null,
    };
  }

  async #deliver(connection: ObjectConnection, sending: Sending, reporter: DeliveryReporter): Promise<void> {
    const { item, priority } = sending;
    const file = this.#maker.single(sending);
    try {
      await this.#withDeadline(connection, (restartDeadline) => {
        async function* read(): AsyncIterable<Buffer> {
          for await (const chunk of file.read()) {
            restartDeadline();
            yield chunk;
          }
        }
        // Only a compressed file has no size in advance.
        return connection.put({ name: file.name, size: file.size as number, read, priority, item });
      });
      reporter.record({ sendings: [sending], state: "delivered", note: null });
      reporter.proven();
    } catch (thrown) {
      if (!(thrown instanceof RefusedError)) throw thrown;
      reporter.record({ sendings: [sending], state: "setAside", note: thrown.message });
    }
  }

  /** Rejects when the deadline passes or the connection breaks, even if the call itself never ends. */
  async #withDeadline(
    { peer, broken }: ObjectConnection,
    call: (restartDeadline: () => void) => Promise<void>,
  ): Promise<void> {
    broken.throwIfAborted();
    let fail: (reason: unknown) => void = () => {};
    const failed = new Promise<never>((_, reject) => {
      fail = reject;
    });
    const onBreak = (): void => fail(broken.reason);
    const onDeadline = (): void =>
      fail(new DeadlineError(`lost ${peer}: it did not answer for ${formatSpan(this.#timeoutMs)}`));
    let cancel: (() => void) | null = this.#clock.after(this.#timeoutMs, onDeadline);
    const restartDeadline = (): void => {
      cancel?.();
      cancel &&= this.#clock.after(this.#timeoutMs, onDeadline);
    };
    broken.addEventListener("abort", onBreak);
    try {
      await Promise.race([call(restartDeadline), failed]);
    } finally {
      cancel?.();
      cancel = null;
      broken.removeEventListener("abort", onBreak);
    }
  }
}
