// The receiving end of a WMO socket (WMO-No. 386, Attachment II-15). The Manual has a new connection replace the old
// one, but AFD and stations that share a port keep several and go on writing to them, so all are read, up to a limit.

import type { Socket } from "node:net";
import { type Address, formatAddress } from "../../support/setting-values.js";
import { Port } from "../port.js";
import type { Inbound, Receiver, TransportContext } from "../transport.js";
import { IncomingConnection } from "./incoming-connection.js";
import { STOP_MS } from "./options.js";
import type { SocketInSettings } from "./settings.js";

/** Beyond `maxConnections`, this many may be read to their end, or have their last frames stored. */
const MAX_CLOSING = 16;
/** Further connections wait unread, with their data in the system's buffers, until one of those has ended. */
const MAX_WAITING = 512;
const MAX_PEERS_SHOWN = 8;

type ListenerSettings = SocketInSettings & { readonly listen: Address };

export class SocketListener implements Inbound {
  readonly #config: ListenerSettings;
  readonly #maxBulletinOctets: number;
  readonly #receiver: Receiver;
  readonly #context: TransportContext;
  readonly #port: Port;
  /** Both oldest first. */
  readonly #connections = new Set<IncomingConnection>();
  readonly #waiting: { readonly socket: Socket; readonly address: Address }[] = [];
  #isStopped = false;

  constructor(config: ListenerSettings, maxBulletinOctets: number, receiver: Receiver, context: TransportContext) {
    this.#config = config;
    this.#maxBulletinOctets = maxBulletinOctets;
    this.#receiver = receiver;
    this.#context = context;
    const admit = (socket: Socket, address: Address): void => this.#admit(socket, address);
    this.#port = new Port(config.listen, config.allow, context, admit, { pauseOnConnect: true });
  }

  start(): Promise<void> {
    return this.#port.open();
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#port.close();
    for (const connection of this.#connections) connection.retire(STOP_MS);
    const cancel = this.#context.clock.after(STOP_MS, () => {
      for (const { socket, address } of this.#waiting.splice(0)) this.#turnAway(socket, address, "the link stopped");
    });
    while (this.#connections.size > 0) await Promise.all([...this.#connections].map(({ finished }) => finished));
    cancel();
  }

  #admit(socket: Socket, address: Address): void {
    if (this.#waiting.length < MAX_WAITING) this.#waiting.push({ socket, address });
    else this.#turnAway(socket, address, `${address.host} opens connections faster than they end`);
    this.#readWaiting();
  }

  #turnAway(socket: Socket, address: Address, why: string): void {
    if (!socket.destroyed) socket.resetAndDestroy();
    const problem = `the connection from ${formatAddress(address)} was reset unread, as ${why}`;
    this.#context.health.alarm("connections", `${problem}. Anything that it had sent is lost unless it sends it again`);
  }

  #readWaiting(): void {
    while (this.#connections.size < this.#config.maxConnections + MAX_CLOSING) {
      const next = this.#waiting.shift();
      if (!next) break;
      if (!this.#isStopped) this.#makeRoom(next.address);
      const limits = { ...this.#config, maxBulletinOctets: this.#maxBulletinOctets };
      const connection = new IncomingConnection(next.socket, next.address, limits, this.#receiver, this.#context, {
        connections: this.#connections,
        onChange: () => this.#showPeers(),
      });
      this.#connections.add(connection);
      if (this.#isStopped) connection.retire(STOP_MS);
      void connection.finished.then(() => {
        this.#connections.delete(connection);
        this.#readWaiting();
      });
    }
    this.#showPeers();
  }

  #makeRoom(newcomer: Address): void {
    const { maxConnections, timeout } = this.#config;
    const { health } = this.#context;
    const open = [...this.#connections].filter(({ isReading, isRetiring }) => isReading && !isRetiring);
    if (open.length < maxConnections) return;
    const [idlest] = open.sort((a, b) => Number(a.isInUse) - Number(b.isInUse) || a.lastActivityAt - b.lastActivityAt);
    if (!idlest) return;
    const why = `to make room for one from ${newcomer.host}, as maxConnections is ${maxConnections}`;
    const alarm = (): void =>
      health.alarm(
        "connections",
        `the connection from ${idlest.peer} was closed while in use, ${why}. Raise that, or have the peer open fewer`,
      );
    if (idlest.isInUse) alarm();
    else health.incident(`the longest idle connection was closed ${why}`);
    idlest.retire(timeout, idlest.isInUse ? undefined : alarm);
  }

  #showPeers(): void {
    if (this.#isStopped) return;
    const { health } = this.#context;
    const peers = [...this.#connections].filter(({ isReading }) => isReading).map(({ peer }) => peer);
    const more = Math.max(0, peers.length - MAX_PEERS_SHOWN) + this.#waiting.length;
    const shown = peers.slice(0, MAX_PEERS_SHOWN).join(", ");
    if (peers.length > 0) health.up(more > 0 ? `${shown} and ${more} more` : shown);
    else if (more > 0) health.up(`${more} waiting to be read`);
    else health.waiting();
  }
}
