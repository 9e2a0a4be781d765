// The port of a link that waits for its peer to connect, and then sends to it. The link has one queue and one count, so
// it serves one connection: a new one replaces the one before it, which may be dead without our knowing.

import type { Socket } from "node:net";
import { type Clock, DeadlineError } from "../../support/clock.js";
import { explain } from "../../support/errors.js";
import { type Address, formatAddress, type Subnet } from "../../support/setting-values.js";
import { Wakeup } from "../../support/wakeup.js";
import { Port } from "../port.js";
import type { Endpoint, Health, StreamConnection } from "../transport.js";

/** It throws if the connection cannot be taken. */
type Wrap = (socket: Socket, peer: Address) => StreamConnection;
type PortHealth = Pick<Health, "incident"> & Partial<Pick<Health, "waiting" | "down">>;

export class SendingPort {
  readonly #address: Address;
  readonly #port: Port;
  readonly #wrap: Wrap;
  readonly #changed: Wakeup;
  #health: PortHealth | null = null;
  #connection: StreamConnection | null = null;
  #isTaken = false;
  /** Why there is no connection. Null until the first attempt to listen. */
  #problem: string | null = null;
  #toldProblem: string | null = null;

  constructor(address: Address, allow: readonly Subnet[] | undefined, clock: Clock, wrap: Wrap) {
    this.#address = address;
    this.#wrap = wrap;
    this.#changed = new Wakeup(clock);
    const health = {
      waiting: (): void => {
        this.#health?.waiting?.();
        this.#explain(this.#nobody);
      },
      down: (problem: string): void => {
        this.#health?.down?.(problem);
        this.#explain(problem);
      },
      incident: (problem: string): void => this.#incident(problem),
    };
    this.#port = new Port(address, allow, { clock, health }, (socket, peer) => this.#admit(socket, peer));
  }

  /** Resolves after the first attempt to listen, even if that failed. */
  open(health: PortHealth): Promise<void> {
    this.#health = health;
    return this.#port.open();
  }

  close(): void {
    this.#port.close();
    this.#connection?.destroy();
  }

  /** Rejects once with each new reason why there is no connection, so that the link shows it, and otherwise waits. */
  readonly endpoint: Endpoint<StreamConnection> = async (signal) => {
    signal.addEventListener("abort", this.#changed.notify);
    try {
      for (; ; await this.#changed.wait()) {
        signal.throwIfAborted();
        if (this.#connection && !this.#isTaken && !this.#connection.broken.aborted) {
          [this.#isTaken, this.#toldProblem] = [true, null];
          return this.#connection;
        }
        if (this.#problem === null || this.#problem === this.#toldProblem) continue;
        this.#toldProblem = this.#problem;
        throw new Error(this.#problem);
      }
    } finally {
      signal.removeEventListener("abort", this.#changed.notify);
    }
  };

  get #nobody(): string {
    return `nobody is connected to ${formatAddress(this.#address)}`;
  }

  #explain(problem: string): void {
    this.#problem = problem;
    this.#changed.notify();
  }

  #incident(problem: string): void {
    this.#health?.incident(problem);
    if (this.#connection?.broken.aborted ?? true) this.#explain(`${this.#nobody}; ${problem}`);
  }

  #admit(socket: Socket, peer: Address): void {
    const old = this.#connection;
    try {
      this.#connection = this.#wrap(socket, peer);
    } catch (thrown) {
      this.#incident(explain(thrown));
      return;
    }
    this.#isTaken = false;
    // The old one is given up as if it had timed out, so that no message is blamed for its end.
    old?.destroy(new DeadlineError(`lost ${old.peer}: a new connection from ${peer.host} has replaced it`));
    this.#explain(this.#nobody);
  }
}
