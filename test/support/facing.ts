// Two real switches that face each other over a line that a test can cut.

import { once } from "node:events";
import { connect, createServer } from "node:net";
import { expect, onTestFinished } from "vitest";
import { startCentre } from "./centre.js";
import { Receiver, Sender } from "./peers.js";
import { freePort, until } from "./scratch.js";

/** Passes connections on to `target`. A cut resets them, and loses whatever was on the way. */
export async function cuttableLine(target) {
  const line = { connections: 0, sockets: new Set(), address: `127.0.0.1:${await freePort()}` };
  const server = createServer({ allowHalfOpen: true }, (near) => {
    const far = connect({ port: target, host: "127.0.0.1", allowHalfOpen: true }, () => line.connections++);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      line.sockets.add(from);
      from.on("error", () => reset(to)).on("close", () => line.sockets.delete(from));
      from.pipe(to);
    }
  });
  const reset = (socket) => (socket.writableEnded || socket.destroyed ? socket.destroy() : socket.resetAndDestroy());
  line.cut = () => [...line.sockets].forEach(reset);
  onTestFinished(() => void [server.close(), line.cut()]);
  await once(server.listen(Number(line.address.split(":")[1]), "127.0.0.1"), "listening");
  return line;
}

/** What is fed to it leaves on its link `peer`, and what comes on that link goes on to `sink`. */
export async function facingCentre(centre, peer, more = {}) {
  const [feed, sink] = [await freePort(), await new Receiver(await freePort()).listen()];
  const configWith = (link) => ({
    centre,
    ...more,
    links: {
      feed: { in: { type: "socket", listen: `127.0.0.1:${feed}`, validate: "off" } },
      sink: { out: { type: "socket", connect: sink.address } },
      peer: { sequence: { digits: 5 }, ...link },
    },
    routes: `heading * * from=peer -> sink\n${link.out ? "heading * * from=feed -> peer\n" : ""}`,
  });
  const running = await startCentre(configWith(peer));
  const fed = [];
  return Object.assign(running, {
    sink,
    fed,
    async change(link) {
      await running.configure(configWith(link));
      return running.parts.reloader.reload();
    },
    /** Resolves when the switch has stored them. */
    async feed(count, octets = 300) {
      const sender = await Sender.connect(feed, 5);
      for (let made = 0; made < count; made++) {
        fed.push(`${centre} ${fed.length} `.padEnd(octets, "X"));
        sender.send(`SMCI01 ${centre} 211200`, fed.at(-1));
      }
      await once(sender.socket.end(), "close");
    },
  });
}

/** Everything that `from` was fed has passed through `to`, once and unchanged. */
export async function expectAllAcross(from, to) {
  await until(() => to.sink.messages.length >= from.fed.length);
  await until(async () => (await from.link("peer")).queued === 0);
  expect(to.sink.messages.map(({ text }) => text).sort()).toEqual([...from.fed].sort());
}
