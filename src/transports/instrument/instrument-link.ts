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
import { Keeper } from "./keeper.js";
import { Line } from "./line.js";
import { Logbook } from "./logbook.js";
import type { Answer } from "./replies.js";
import { Session } from "./session.js";
import type { InstrumentSettings } from "./settings.js";

const RECONNECT_MS = 2 * SECOND_MS;
/** In a cluster the device may be with another node, and tell that one of its faults. */
const REREAD_MS = 10 * SECOND_MS;

interface Caller {
  readonly socket: Socket;
  readonly peer: string;
}

export class InstrumentLink implements Inbound {
  readonly #config: InstrumentSettings;
  readonly #context: TransportContext;
  readonly #logbook: Logbook;
  readonly #keeper: Keeper;
  readonly #port: Port | null;
  readonly #wakeup: Wakeup;
  readonly #stopping = new AbortController();
  /** Connected, and not yet read. */
  #caller: Caller | null = null;
  #line: Line | null = null;
  #running: Promise<void> = Promise.resolve();

  constructor(config: InstrumentSettings, receiver: Receiver, context: TransportContext) {
    this.#config = config;
    this.#context = context;
    this.#wakeup = new Wakeup(context.clock);
    this.#logbook = new Logbook(config, context);
    this.#keeper = new Keeper(receiver, context.health, (frames) => this.#logbook.enter(frames));
    const { listen, allow } = config;
    this.#port = listen ? new Port(listen, allow, context, (socket, peer) => this.#admit(socket, peer)) : null;
  }

  /** It does not wait for a connection: a centre may have hundreds of devices, and some out of reach. */
  async start(): Promise<void> {
    // Now, so that the alarms of before a restart go on. A failure is met again, and told, in the loop.
    await this.#logbook.load().catch(() => {});
    await this.#port?.open();
    this.#running = this.#run();
  }

  retry(): void {
    this.#wakeup.notify();
  }

  ask(command: Command): Promise<Answer> | null {
    return this.#line?.broken.aborted === false ? this.#line.ask(command) : null;
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#port?.close();
    this.#line?.close("the link is stopping");
    this.#wakeup.notify();
    await this.#running;
    this.#caller?.socket.destroy();
  }

  #admit(socket: Socket, peer: Address): void {
    this.#caller?.socket.destroy();
    this.#caller = { socket, peer: formatAddress(peer) };
    this.#line?.close("a new connection has replaced it");
    this.#wakeup.notify();
  }

  async #run(): Promise<void> {
    const { clock, health } = this.#context;
    const { connect } = this.#config;
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      try {
        if (connect && !this.#caller) this.#admit(await openSocket(connect, CONNECT_MS, clock, signal), connect);
        this.#wakeup.reset();
        await this.#logbook.load().catch((thrown: unknown) => {
          throw failure("cannot read which frames have come", thrown);
        });
        if (this.#caller && !signal.aborted) await this.#serve(this.#caller);
      } catch (thrown) {
        if (!signal.aborted) health[connect || this.#caller ? "down" : "incident"](explain(thrown));
      }
      if (!signal.aborted) await this.#wakeup.wait(connect || this.#caller ? RECONNECT_MS : REREAD_MS);
    }
  }

  async #serve({ socket, peer }: Caller): Promise<void> {
    const { health } = this.#context;
    this.#caller = null;
    const line = new Line(socket, peer, this.#config.timeout, this.#keeper, this.#context);
    this.#line = line;
    if (socket.destroyed) line.close("the device closed the connection");
    try {
      const wasSilent = await new Session(line, this.#config, this.#keeper, this.#logbook, this.#context).run();
      if (this.#stopping.signal.aborted) return;
      if (wasSilent || this.#config.connect) health.down(explain(line.broken.reason));
      else if (line.heard > 0) health.waiting();
    } finally {
      line.close("we closed the connection");
      await this.#keeper.stored();
    }
  }
}
