// Sends bulletins as frames on a WMO socket.

import type { LinkConfig, Out } from "../../config/link-schema.js";
import { bulletinSize } from "../../message/bulletin.js";
import type { ReplayWindow } from "../../store/delivery.js";
import { contentSize, type Item } from "../../store/item.js";
import type { Clock } from "../../support/clock.js";
import { SECOND_MS } from "../../support/clock.js";
import { Throttle } from "../../support/throttle.js";
import type { Endpoint, Receiver, StreamConnection } from "../../transports/transport.js";
import type { Transports } from "../../transports/transports.js";
import { BadMessageFinder } from "./bad-message-finder.js";
import type { Carrier, Ledger, Session } from "./carrier.js";
import { type SocketLine, SocketSession } from "./socket-session.js";

export interface SocketCarrierParts {
  readonly clock: Clock;
  readonly transports: Transports;
}

export class SocketCarrier implements Carrier<StreamConnection> {
  readonly endpoints: readonly Endpoint<StreamConnection>[];
  readonly maxRetryMs = SECOND_MS;
  readonly maxItems = 4096;
  readonly replayAfterCrash: ReplayWindow | null;
  readonly #maxSize: number;
  readonly #line: SocketLine;

  constructor(
    { maxSize }: LinkConfig,
    config: Out<"socket">,
    receiver: Receiver,
    { transports, clock }: SocketCarrierParts,
  ) {
    this.endpoints = transports.streams(config, maxSize, clock);
    this.replayAfterCrash = config.replay && !config.ack ? { from: null, maxAttempts: Infinity, defers: false } : null;
    this.#maxSize = maxSize;
    this.#line = {
      config,
      clock,
      throttle: config.bandwidth === undefined ? null : new Throttle(config.bandwidth, clock),
      finder: new BadMessageFinder(),
      past: { livesMs: [Infinity], wasLagging: false },
      quarantine: receiver.unexpected,
    };
  }

  readonly needsNumber = (): boolean => true;

  /** A peer would hang up on either for ever. */
  readonly refusal = ({ kind, heading, content }: Item): string | null => {
    if (kind === "file" || !heading) return "files cannot leave by socket";
    const size = bulletinSize(heading, contentSize(content));
    return size > this.#maxSize ? `the bulletin has ${size} octets, and this link's maxSize is ${this.#maxSize}` : null;
  };

  begin(connection: StreamConnection, ledger: Ledger): Session {
    return new SocketSession(connection, this.#line, ledger);
  }
}
