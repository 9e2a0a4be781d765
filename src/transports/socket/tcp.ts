// Opens TCP connections, and finds out when the peer of an idle one has gone without a word.

import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { type Clock, MINUTE_MS, SECOND_MS, withDeadline } from "../../support/clock.js";
import { failure } from "../../support/errors.js";
import { type Address, formatAddress } from "../../support/setting-values.js";
import type { Connection, Endpoint } from "../transport.js";
import { SOCKET_OPTIONS } from "./options.js";

export const CONNECT_MS = 5 * SECOND_MS;

/** The system gives up after ten unanswered probes, so this allows two minutes of silence. */
const PROBE_EVERY_MS = 12 * SECOND_MS;
/** Long enough for the system to send one probe, and well short of the second after which it would send the next. */
const PROBE_WINDOW_MS = 200;

/** An endpoint for each address in `connect`. `wrap` makes the connection out of the open socket. */
export function socketEndpoints<C extends Connection>(
  { connect = [], timeout = Infinity }: { readonly connect?: readonly Address[]; readonly timeout?: number },
  clock: Clock,
  wrap: (socket: Socket, address: Address) => C,
): Endpoint<C>[] {
  const limitMs = Math.min(CONNECT_MS, timeout);
  return connect.map((address) => async (signal) => wrap(await openSocket(address, limitMs, clock, signal), address));
}

export async function openSocket(
  address: Address,
  limitMs: number,
  clock: Clock,
  signal: AbortSignal,
): Promise<Socket> {
  const socket = connect({ ...address, ...SOCKET_OPTIONS }).on("error", () => {});
  try {
    await withDeadline(clock, limitMs, "connect", once(socket, "connect", { signal }));
    // On loopback the system can pick the very port that nobody listens on, and the socket meets itself.
    if (socket.localPort === socket.remotePort && socket.localAddress === socket.remoteAddress) {
      throw new Error("connection refused");
    }
  } catch (thrown) {
    socket.destroy();
    throw failure(`cannot connect to ${formatAddress(address)}`, thrown);
  }
  keepAlive(socket, clock);
  return socket;
}

/**
 * Makes an idle socket fail once its peer has been silent for about two minutes, and no sooner. It stops when the
 * socket closes, or when the function that it returns is called.
 *
 * Node fixes keepalive at ten probes a second apart, which would end a connection for ten seconds of silence. Linux
 * sends a probe as soon as keepalive is switched on for an idle socket, and keeps its count of unanswered probes while
 * it is off. So we space the probes by switching it on briefly. Other systems do not promise that, and get Node's way.
 */
export function keepAlive(socket: Socket, clock: Clock): () => void {
  if (process.platform !== "linux") {
    socket.setKeepAlive(true, 2 * MINUTE_MS);
    return () => {};
  }
  let cancel = (): void => {};
  const rest = (): void => {
    if (socket.destroyed) return;
    socket.setKeepAlive(false);
    cancel = clock.after(PROBE_EVERY_MS - PROBE_WINDOW_MS, probe);
  };
  const probe = (): void => {
    if (socket.destroyed) return;
    socket.setKeepAlive(true, SECOND_MS);
    cancel = clock.after(PROBE_WINDOW_MS, rest);
  };
  const stop = (): void => cancel();
  rest();
  socket.once("close", stop);
  return stop;
}
