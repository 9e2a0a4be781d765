// The receiving end of a WMO socket that makes the connection itself. It keeps one open, to the primary address if
// that answers and otherwise to an alternate, and makes a new one whenever it ends.

import { once } from "node:events";
import type { Socket } from "node:net";
import { SECOND_MS } from "../../support/clock.js";
import { explain } from "../../support/errors.js";
import type { Address } from "../../support/setting-values.js";
import { Wakeup } from "../../support/wakeup.js";
import { Dialler } from "../dialler.js";
import type { ReceiveContext } from "../link-kind.js";
import type { Connection, Inbound } from "../transport.js";
import { IncomingConnection } from "./incoming-connection.js";
import { STOP_MS } from "./options.js";
import type { SocketInSettings } from "./settings.js";
import { socketEndpoints } from "./tcp.js";

const FIRST_RETRY_MS = 100;
const MAX_RETRY_MS = SECOND_MS;
/** A connection that lasted this long was a good one, whatever ended it. */
const STEADY_MS = 5 * SECOND_MS;

interface Call extends Connection {
  readonly incoming: IncomingConnection;
}

export class SocketCaller implements Inbound {
  readonly #config: SocketInSettings;
  readonly #context: ReceiveContext;
  readonly #dialler: Dialler<Call>;
  readonly #connections = new Set<IncomingConnection>();
  readonly #stopping = new AbortController();
  readonly #retryWakeup: Wakeup;
  #running: Promise<void> | undefined;

  constructor(config: SocketInSettings, context: ReceiveContext) {
    this.#config = config;
    this.#context = context;
    const endpoints = socketEndpoints(config, context.clock, (socket, address) => this.#open(socket, address));
    this.#dialler = new Dialler(endpoints, config.retryPrimary, context.clock);
    this.#retryWakeup = new Wakeup(context.clock);
  }

  /** It does not wait for the peer, because a silent one would hold up the start of every other link. */
  async start(): Promise<void> {
    this.#running = this.#run();
  }

  retry(): void {
    this.#retryWakeup.notify();
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#dialler.stopWatching();
    this.retry();
    for (const connection of this.#connections) connection.retire(STOP_MS);
    await this.#running;
    this.#dialler.stopWatching();
    await Promise.all([...this.#connections].map(({ finished }) => finished));
  }

  async #run(): Promise<void> {
    const { clock, health } = this.#context;
    const { signal } = this.#stopping;
    for (let retryMs = FIRST_RETRY_MS; !signal.aborted; ) {
      try {
        const call: Call = await this.#dialler.dial(signal, () => call.destroy());
        const connectedAt = clock.elapsedMs();
        health.up(call.peer);
        if (!call.broken.aborted) await once(call.broken, "abort");
        const isOnPurpose = signal.aborted || this.#dialler.isPrimaryBack;
        if (!isOnPurpose) health.down(`lost ${call.peer}: ${call.incoming.endReason}`);
        // While the store takes nothing, one connection after another would fill the memory.
        await call.incoming.finished;
        if (isOnPurpose) continue;
        if (clock.elapsedMs() - connectedAt > STEADY_MS) {
          retryMs = FIRST_RETRY_MS;
          this.#dialler.reset();
        } else this.#dialler.passOver();
      } catch (thrown) {
        if (!signal.aborted) health.down(explain(thrown));
      }
      this.#retryWakeup.reset();
      if (!signal.aborted) await this.#retryWakeup.wait(retryMs);
      retryMs = Math.min(2 * retryMs, MAX_RETRY_MS);
    }
  }

  #open(socket: Socket, address: Address): Call {
    const { link, receiver } = this.#context;
    const ended = new AbortController();
    const limits = { ...this.#config, maxBulletinOctets: link.maxSize };
    const incoming = new IncomingConnection(socket, address, limits, receiver, this.#context, {
      connections: this.#connections,
      onChange: () => ended.abort(),
    });
    this.#connections.add(incoming);
    void incoming.finished.then(() => this.#connections.delete(incoming));
    const destroy = (): void => incoming.retire(STOP_MS);
    if (this.#stopping.signal.aborted) destroy();
    return { peer: incoming.peer, broken: ended.signal, destroy, incoming };
  }
}
