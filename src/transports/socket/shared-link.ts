// A socket link whose `in` and `out` use one connection, whichever end makes it. Each connection has the usual sending
// and receiving ends. Sending may break off at any time, but only the receiving end closes the socket, so that all
// that has arrived is stored.

import type { Socket } from "node:net";
import { DeadlineError, SECOND_MS, withDeadline } from "../../support/clock.js";
import { explain } from "../../support/errors.js";
import { type Address, formatAddress } from "../../support/setting-values.js";
import type { ReceiveContext } from "../link-kind.js";
import type { Endpoint, Inbound, StreamConnection } from "../transport.js";
import { IncomingConnection, type SendingHalf } from "./incoming-connection.js";
import { STOP_MS } from "./options.js";
import { OutgoingConnection } from "./outgoing-connection.js";
import { SendingPort } from "./sending-port.js";
import type { SocketInSettings, SocketOutSettings } from "./settings.js";
import { SharedWriter } from "./shared-writer.js";
import { socketEndpoints } from "./tcp.js";

/** How long a close waits for the frames that have been read to be stored. */
const STORING_MS = 2 * SECOND_MS;
/** While the store takes nothing, each connection leaves frames in memory. Beyond these limits no new one is made. */
const MAX_HELD_OCTETS = 128 * 1024 * 1024;
const MAX_HELD_CONNECTIONS = 1024;

export class SharedLink implements Inbound {
  /** For the link's carrier. The dispatcher does the dialling, also while the link is held. */
  readonly endpoints: readonly Endpoint<StreamConnection>[];
  readonly #in: SocketInSettings;
  readonly #out: SocketOutSettings;
  readonly #context: ReceiveContext;
  readonly #port: SendingPort | null = null;
  readonly #incoming = new Set<IncomingConnection>();
  readonly #outgoing = new Set<OutgoingConnection>();
  #isStopped = false;

  constructor(inbound: SocketInSettings, out: SocketOutSettings, context: ReceiveContext) {
    this.#in = inbound;
    this.#out = out;
    this.#context = context;
    const { clock, health } = context;
    const open = (socket: Socket, address: Address): OutgoingConnection => this.#open(socket, address);
    if (out.listen) {
      this.#port = new SendingPort(out.listen, out.allow ?? inbound.allow, clock, open);
      this.endpoints = [this.#port.endpoint];
      return;
    }
    this.endpoints = socketEndpoints(out, clock, open).map(
      (endpoint, index, { length }) =>
        (signal) =>
          endpoint(signal).catch((thrown: unknown) => {
            // An address that fails is no news while another serves, or has yet to be tried.
            if (index === length - 1 && !signal.aborted && !this.#newest) health.down(explain(thrown));
            throw thrown;
          }),
    );
  }

  async start(): Promise<void> {
    await this.#port?.open(this.#context.health);
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#port?.close();
    for (const connection of this.#outgoing) connection.destroy();
    await Promise.all([...this.#incoming].map(({ finished }) => finished));
  }

  get #newest(): IncomingConnection | undefined {
    return [...this.#incoming].findLast(({ isReading }) => isReading);
  }

  #open(socket: Socket, address: Address): OutgoingConnection {
    const { clock, health, link, receiver } = this.#context;
    const peer = formatAddress(address);
    const heldOctets = [...this.#incoming].reduce((sum, { heldOctets }) => sum + heldOctets, 0);
    if (heldOctets > MAX_HELD_OCTETS || this.#incoming.size >= MAX_HELD_CONNECTIONS) {
      socket.resetAndDestroy();
      throw new Error(`the connection with ${peer} was reset, as what earlier ones brought is not yet stored`);
    }
    let hasToldOfReplies = false;
    const writer = new SharedWriter(socket, {
      onFailure: (thrown) => outgoing.fail(thrown),
      onUnread: () => {
        if (!hasToldOfReplies) health.alarm("replies-unread", `${peer} does not read our AK and NA replies`);
        hasToldOfReplies = true;
      },
    });
    let ending: Promise<void> | undefined;
    const outgoing: OutgoingConnection = new OutgoingConnection(socket, peer, link.maxSize, clock, {
      get flushedOctets() {
        return writer.flushedOctets;
      },
      frameOctetsIn: (octets) => writer.frameOctetsIn(octets),
      write: (data) => writer.writeFrames(data),
      holdsUpReplies: () => incoming.holdsUpReplies(),
      end: () => (ending ??= Promise.resolve().then(() => this.#end(incoming))),
    });
    // These causes lie with the connection, so the search for a bad message must take them as it takes a timeout.
    const giveUp = (why: string): void => outgoing.destroy(new DeadlineError(`lost ${peer}: ${why}`));
    const flush = (): void => writer.flushReplies();
    const sending: SendingHalf = {
      // A peer that shares the connection reads it, so the first reply need not wait and a reset shows no misuse.
      replyWriter: {
        add: (verdicts) => writer.addReplies(verdicts),
        flush,
        finish: async () => flush(),
        hasWritten: false,
        hasFailed: false,
      },
      awaitsReplies: this.#out.ack,
      onReplies: (replies) => outgoing.takeReplies(replies),
      onSkipped: () => giveUp("we closed the connection, so that it sends again what we could not store"),
    };
    const onChange = (): void => {
      if (incoming.isReading) return;
      if (!socket.readableEnded && !socket.destroyed) giveUp(incoming.endReason);
      const isOnPurpose = incoming.isRetiring && !outgoing.broken.aborted;
      this.#showState(isOnPurpose ? null : `lost ${peer}: ${incoming.endReason}`);
    };
    const limits = { ...this.#in, maxBulletinOctets: link.maxSize };
    const siblings = { connections: this.#incoming, onChange: () => queueMicrotask(onChange) };
    const incoming = new IncomingConnection(socket, address, limits, receiver, this.#context, siblings, sending);
    this.#incoming.add(incoming);
    this.#outgoing.add(outgoing);
    void incoming.finished.then(() => {
      this.#incoming.delete(incoming);
      this.#outgoing.delete(outgoing);
    });
    health.up(peer);
    return outgoing;
  }

  /** A peer takes an orderly close as a sign that nothing lies unread, so it gets a reset if we cannot store. */
  async #end(incoming: IncomingConnection): Promise<void> {
    if (!incoming.isReading) return;
    try {
      await withDeadline(this.#context.clock, STORING_MS, "a commit", incoming.stored());
      incoming.retire(STOP_MS);
    } catch {
      if (incoming.isReading) incoming.drop();
    }
  }

  #showState(problem: string | null): void {
    if (this.#isStopped) return;
    const [{ health }, newest] = [this.#context, this.#newest];
    if (newest) health.up(newest.peer);
    else if (this.#port) health.waiting();
    else if (problem) health.down(problem);
  }
}
