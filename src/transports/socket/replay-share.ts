// Decides, for one connection, whether the next claim takes replays or new traffic first.
// Replays go first at the start of a connection, which on a healthy line keeps the numbers in order. After that they
// get a fixed share of the octets, so that a long replay does not hold up traffic that has never been sent.

import type { ClaimOrder, Sending } from "../../store/delivery.js";

const NEW_OCTETS_PER_REPLAYED = 3;

export class ReplayShare {
  #mayHaveReplays = true;
  /** New traffic adds to this and replays use it up. It is the replays' turn while it is not negative. */
  #creditOctets = 0;
  #lastOrder: ClaimOrder | undefined;

  /** While `isLeading`, replays are not limited to their share. */
  nextOrder(isLeading: boolean, takesOnlyWarnings: boolean): ClaimOrder {
    if (isLeading) this.#creditOctets = 0;
    const isReplaysTurn = this.#mayHaveReplays && this.#creditOctets >= 0;
    this.#lastOrder = takesOnlyWarnings ? "warnings" : isReplaysTurn ? "replaysFirst" : "queue";
    return this.#lastOrder;
  }

  /** A claim that asked for replays and got none shows that none are left, unless warnings filled it. */
  claimed(sendings: readonly Sending[]): void {
    if (this.#lastOrder === "replaysFirst" && !sendings.some(({ isReplay }) => isReplay))
      this.#mayHaveReplays = sendings.every(({ priority }) => priority === 1);
  }

  foundQueueEmpty(): void {
    if (this.#lastOrder === "replaysFirst") this.#mayHaveReplays = false;
  }

  wrote(octets: number, isReplay: boolean): void {
    this.#creditOctets += isReplay ? -NEW_OCTETS_PER_REPLAYED * octets : octets;
  }
}
