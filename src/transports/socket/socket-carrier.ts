// Sends bulletins as frames on a WMO socket.

import { bulletinSize } from "../../message/bulletin.js";
import type { ReplayWindow } from "../../store/delivery.js";
import { contentSize, type Item } from "../../store/item.js";
import type { Clock } from "../../support/clock.js";
import { SECOND_MS } from "../../support/clock.js";
import { Throttle } from "../../support/throttle.js";
import type { Carrier, CarrierSession, DeliveryReporter, Dialling } from "../carrier.js";
import type { LinkBasics } from "../link-kind.js";
import type { Endpoint, Receiver, StreamConnection } from "../transport.js";
import { BadMessageFinder } from "./bad-message-finder.js";
import type { SocketOutSettings } from "./settings.js";
import { type SocketLinkState, SocketSession } from "./socket-session.js";

export interface SocketCarrierParts {
  readonly link: Pick<LinkBasics, "maxSize">;
  readonly clock: Clock;
  readonly receiver: Pick<Receiver, "unexpected">;
}

export class SocketCarrier implements Carrier<StreamConnection> {
  readonly dialling: Dialling<StreamConnection>;
  readonly hasLargeLanes = false;
  readonly maxItems = 4096;
  readonly replayAfterCrash: ReplayWindow | null;
  readonly #maxSize: number;
  readonly #link: SocketLinkState;

  constructor(
    config: SocketOutSettings,
    endpoints: readonly Endpoint<StreamConnection>[],
    { link, clock, receiver }: SocketCarrierParts,
  ) {
    // Where the peer makes the connection, there is nobody to spare by waiting.
    const maxRetryMs = config.listen ? SECOND_MS / 10 : SECOND_MS;
    this.dialling = { endpoints, maxRetryMs, retryPrimaryMs: config.retryPrimary };
    this.replayAfterCrash = config.replay && !config.ack ? { from: null, maxAttempts: Infinity, defers: false } : null;
    this.#maxSize = link.maxSize;
    this.#link = {
      config,
      clock,
      throttle: config.bandwidth === undefined ? null : new Throttle(config.bandwidth, clock),
      finder: new BadMessageFinder(),
      past: { livesMs: [Infinity], wasLagging: false },
      quarantine: receiver.unexpected,
    };
  }

  readonly needsNumber = (): boolean => true;

  /** A peer would drop the connection each time it was sent a file or an oversized bulletin, and the queue would stop. */
  readonly refusal = ({ kind, heading, content }: Item): string | null => {
    if (kind === "file" || !heading) return "files cannot leave by socket";
    const size = bulletinSize(heading, contentSize(content));
    return size > this.#maxSize ? `the bulletin has ${size} octets, and this link's maxSize is ${this.#maxSize}` : null;
  };

  begin(connection: StreamConnection, reporter: DeliveryReporter): CarrierSession {
    return new SocketSession(connection, this.#link, reporter);
  }
}
