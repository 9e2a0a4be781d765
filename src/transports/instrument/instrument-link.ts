// The receiving end of a GB/T 33695 device, over TCP: it connects, or waits to be connected to. One connection is
// used at a time, and a new one replaces the old.

import type { Socket } from "node:net";
import { SECOND_MS } from "../../support/clock.js";
import { explain, failure } from "../../support/errors.js";
import { type Address, formatAddress } from "../../support/setting-values.js";
import { Wakeup } from "../../support/wakeup.js";
import { Port } from "../port.js";
import { CONNECT_MS, openSocket } from "../socket/tcp.js";
import type { Inbound, Receiver, TransportContext } from "../transport.js";
import type { Command } from "./commands.js";
import { DeviceConnection } from "./device-connection.js";
import { DeviceTracker } from "./device-tracker.js";
import { FrameBuffer } from "./frame-buffer.js";
import { Poller } from "./poller.js";
import type { Answer } from "./replies.js";
import type { InstrumentSettings } from "./settings.js";

const RECONNECT_MS = 2 * SECOND_MS;
/** In a cluster the device may report its faults to another node, so the saved state is read again this often. */
const REREAD_MS = 10 * SECOND_MS;

interface NewConnection {
  readonly socket: Socket;
  readonly peer: string;
}

export class InstrumentLink implements Inbound {
  readonly #config: InstrumentSettings;
  readonly #context: TransportContext;
  readonly #tracker: DeviceTracker;
  readonly #buffer: FrameBuffer;
  readonly #port: Port | null;
  readonly #wakeup: Wakeup;
  readonly #stopping = new AbortController();
  /** Connected, and not yet read. */
  #pending: NewConnection | null = null;
  #connection: DeviceConnection | null = null;
  #running: Promise<void> = Promise.resolve();

  constructor(config: InstrumentSettings, receiver: Receiver, context: TransportContext) {
    this.#config = config;
    this.#context = context;
    this.#wakeup = new Wakeup(context.clock);
    this.#tracker = new DeviceTracker(config, context);
    this.#buffer = new FrameBuffer(receiver, context.health, (frames) => this.#tracker.enter(frames));
    const { listen, allow } = config;
    this.#port = listen ? new Port(listen, allow, context, (socket, peer) => this.#admit(socket, peer)) : null;
  }

  /** It does not wait for a connection: a centre may have hundreds of devices, and some out of reach. */
  async start(): Promise<void> {
    // Loading at once keeps alarms from before a restart standing. If it fails, the loop tries again and reports it.
    await this.#tracker.load().catch(() => {});
    await this.#port?.open();
    this.#running = this.#run();
  }

  retry(): void {
    this.#wakeup.notify();
  }

  ask(command: Command): Promise<Answer> | null {
    return this.#connection?.broken.aborted === false ? this.#connection.ask(command) : null;
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#port?.close();
    this.#connection?.close("the link is stopping");
    this.#wakeup.notify();
    await this.#running;
    this.#pending?.socket.destroy();
  }

  #admit(socket: Socket, peer: Address): void {
    this.#pending?.socket.destroy();
    this.#pending = { socket, peer: formatAddress(peer) };
    this.#connection?.close("a new connection has replaced it");
    this.#wakeup.notify();
  }

  async #run(): Promise<void> {
    const { clock, health } = this.#context;
    const { connect } = this.#config;
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      try {
        if (connect && !this.#pending) this.#admit(await openSocket(connect, CONNECT_MS, clock, signal), connect);
        this.#wakeup.reset();
        await this.#tracker.load().catch((thrown: unknown) => {
          throw failure("cannot read which frames have come", thrown);
        });
        if (this.#pending && !signal.aborted) await this.#serve(this.#pending);
      } catch (thrown) {
        if (!signal.aborted) health[connect || this.#pending ? "down" : "incident"](explain(thrown));
      }
      if (!signal.aborted) await this.#wakeup.wait(connect || this.#pending ? RECONNECT_MS : REREAD_MS);
    }
  }

  async #serve({ socket, peer }: NewConnection): Promise<void> {
    const { health } = this.#context;
    this.#pending = null;
    const connection = new DeviceConnection(socket, peer, this.#config.timeout, this.#buffer, this.#context);
    this.#connection = connection;
    if (socket.destroyed) connection.close("the device closed the connection");
    try {
      const wasSilent = await new Poller(connection, this.#config, this.#buffer, this.#tracker, this.#context).run();
      if (this.#stopping.signal.aborted) return;
      if (wasSilent || this.#config.connect) health.down(explain(connection.broken.reason));
      else if (connection.heard > 0) health.waiting();
    } finally {
      connection.close("we closed the connection");
      await this.#buffer.stored();
    }
  }
}
