// A listening port. It keeps trying to open, and turns away whoever is not in the link's allow list.

import { once } from "node:events";
import { BlockList, createServer, type Server, type ServerOpts, type Socket } from "node:net";
import { type Clock, SECOND_MS } from "../support/clock.js";
import { explain, failure } from "../support/errors.js";
import { type Address, formatAddress, type Subnet } from "../support/setting-values.js";
import { SOCKET_OPTIONS } from "./socket/options.js";
import { keepAlive } from "./socket/tcp.js";
import type { Health } from "./transport.js";

const RETRY_LISTEN_MS = 2 * SECOND_MS;

type Admit = (socket: Socket, peer: Address) => void;

interface PortContext {
  readonly clock: Clock;
  readonly health: Pick<Health, "waiting" | "down" | "incident">;
}

export class Port {
  readonly #address: Address;
  readonly #allowed: BlockList | null;
  readonly #context: PortContext;
  readonly #admit: Admit;
  readonly #options: ServerOpts;
  #server: Server | null = null;
  #cancelRetry = (): void => {};
  #isClosed = false;

  constructor(
    address: Address,
    allow: readonly Subnet[] | undefined,
    context: PortContext,
    admit: Admit,
    options: ServerOpts = {},
  ) {
    this.#options = { ...SOCKET_OPTIONS, ...options };
    this.#address = address;
    this.#context = context;
    this.#admit = admit;
    this.#allowed = allow ? new BlockList() : null;
    for (const { address, prefix, family } of allow ?? []) this.#allowed?.addSubnet(address, prefix, family);
  }

  /** Resolves after the first attempt to listen, even if that failed. */
  async open(): Promise<void> {
    const { clock, health } = this.#context;
    try {
      const server = createServer(this.#options, (socket) => this.#vet(socket));
      await listen(server, this.#address);
      if (this.#isClosed) return void server.close();
      this.#server = server.on("error", (thrown) => health.incident(`cannot accept a connection: ${explain(thrown)}`));
      health.waiting();
    } catch (thrown) {
      health.down(explain(thrown));
      if (!this.#isClosed) this.#cancelRetry = clock.after(RETRY_LISTEN_MS, () => void this.open());
    }
  }

  /** Stops listening. Connections that it has admitted stay open. */
  close(): void {
    this.#isClosed = true;
    this.#cancelRetry();
    this.#server?.close();
  }

  #vet(socket: Socket): void {
    const { remoteAddress: host, remotePort: port = 0, remoteFamily } = socket;
    socket.on("error", () => {});
    if (host === undefined) return void socket.destroy();
    if (this.#allowed && !this.#allowed.check(host, remoteFamily === "IPv6" ? "ipv6" : "ipv4")) {
      socket.destroy();
      this.#context.health.incident(`refused a connection from ${host}, which is not in this link's allow list`);
      return;
    }
    keepAlive(socket, this.#context.clock);
    this.#admit(socket, { host, port });
  }
}

async function listen(server: Server, address: Address): Promise<void> {
  await once(server.listen({ ...address }), "listening").catch((thrown: unknown) => {
    throw failure(`cannot listen on ${formatAddress(address)}`, thrown);
  });
}

/** Rejects, saying why, if nothing could listen at the address. */
export async function checkCanListen(address: Address): Promise<void> {
  const server = createServer((socket) => socket.destroy());
  await listen(server, address);
  await once(server.close(), "close");
}
