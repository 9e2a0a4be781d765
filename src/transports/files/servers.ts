import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { explain } from "../../support/errors.js";
import type { Address } from "../../support/setting-values.js";
import { keepAlive } from "../socket/tcp.js";
import type { Steps } from "./steps.js";

/** The primary, then the alternates, each with its port. */
export function serverAddresses({ host, port }: { host: readonly Address[]; port: number }): Address[] {
  return host.map((address) => ({ host: address.host, port: address.port || port }));
}

/** Ties the socket to the steps, so that when either breaks the other does too. */
export async function connectToServer(address: Address, steps: Steps): Promise<Socket> {
  const socket = connect({ ...address, noDelay: true });
  steps.broken.addEventListener("abort", () => socket.destroy());
  socket.on("error", () => {});
  await steps.run("connect", null, once(socket, "connect"));
  keepAlive(socket, steps.clock);
  socket.on("error", (thrown) => steps.break(explain(thrown)));
  return socket.on("close", () => steps.break("the server closed the connection"));
}

/** On a Windows server a backslash would lead into, or out of, a folder. */
export function onServer(name: string): string {
  return name.replaceAll("\\", "_");
}
