// Sending to peers that are slow, that hang, or whose line keeps dropping.

import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { startCentre } from "../support/centre.js";
import { neighbour, Receiver } from "../support/peers.js";
import { freePort, until } from "../support/scratch.js";
import { frame } from "../support/traffic.js";

const [ROUTINE, WARNING] = ["SMCI01 BABJ 211200", "WTPQ20 BABJ 211200"];
const reports = (count, octets = 600) => Array.from({ length: count }, (_, index) => `${index} ${"9".repeat(octets)}=`);
const distinct = ({ messages }) => new Set(messages.map(({ text }) => text));

async function line(out = {}, more = {}) {
  const sequence = { digits: 5 };
  const [up, down] = [await neighbour({ sequence }), await neighbour({ sequence, out, ...more })];
  const centre = await startCentre({ links: { up: up.link, down: down.link }, routes: "heading * * -> down\n" });
  const queued = async () => (await centre.link("down")).queued;
  return { centre, queued, peer: down.receiver, sender: await up.connect() };
}

/** Accepts connections and never reads them, as the system of a hung program does. */
async function hungPeer(port) {
  const sockets = [];
  const server = createServer({ pauseOnConnect: true }, (socket) => sockets.push(socket.on("error", () => {})));
  await once(server.listen(port, "127.0.0.1"), "listening");
  const kill = () => [server.close(), ...sockets.map((socket) => socket.destroyed || socket.resetAndDestroy())];
  onTestFinished(() => void kill());
  return { sockets, kill };
}

test("what a hung peer has not taken stays in the queue, and what it never read comes again", async () => {
  const { centre, queued, peer, sender } = await line({ timeout: "300ms" }, { isListening: false });
  const hung = await hungPeer(peer.port);
  const texts = reports(2000);
  for (const text of texts) sender.send(ROUTINE, text);
  await until(async () => hung.sockets.length >= 4 && (await centre.items()).length === texts.length);
  expect(await queued()).toBeGreaterThan(texts.length / 2);
  hung.kill();
  await peer.listen();
  await until(() => distinct(peer).size === texts.length);
  await until(async () => (await queued()) === 0);
});

test("a peer that crashes unread on every connection gets everything once it is well", async () => {
  const { peer, sender } = await line({}, { isListening: false });
  let crashes = 0;
  const crashing = createServer({ pauseOnConnect: true }, (socket) => {
    sender.send(ROUTINE, `${crashes}=`);
    setTimeout(() => [socket.resetAndDestroy(), ++crashes === 6 && crashing.close()], 400);
  });
  await once(crashing.listen(peer.port, "127.0.0.1"), "close");
  await peer.listen();
  await until(() => distinct(peer).size === 6);
});

test("a replay has its own entry, leaves the first as it was, and is no waiting warning", async () => {
  const { centre, queued, peer, sender } = await line({}, { alarms: { warningAge: "1ms" } });
  sender.send(WARNING, "TYPHOON=");
  await peer.take(1);
  await until(async () => (await queued()) === 0);
  const [first] = await centre.store.deliveries([1]);
  peer.close();
  await until(async () => (await queued()) === 1);
  expect(await centre.alarm("queue-old")).toBeUndefined();
  await peer.listen();
  await until(async () => (await queued()) === 0);
  expect(await centre.store.deliveries([1])).toMatchObject([
    first,
    { state: "delivered", isReplay: true, number: "00001" },
  ]);
});

test("`bandwidth` keeps the backlog in the queue, where a warning overtakes it", async () => {
  const { queued, peer, sender } = await line({ bandwidth: "64kbit/s" });
  for (const text of reports(1000)) sender.send(ROUTINE, text);
  await until(async () => (await queued()) > 500);
  const before = peer.messages.length;
  sender.send(WARNING, "TYPHOON=");
  await until(() => distinct(peer).has("TYPHOON="));
  expect(peer.messages.findIndex(({ text }) => text === "TYPHOON=") - before).toBeLessThan(100);
  expect(await queued()).toBeGreaterThan(500);
});

test.each([false, true])("a line that drops by the clock gets no message set aside (ack: %s)", async (ack) => {
  const { centre, peer, sender } = await line({ ack }, { isListening: false });
  let sent = 0;
  peer.onMessage = (_, socket) => void (ack && socket.write("00000000AK"));
  peer.server.on("connection", (socket) => {
    for (const heading of [ROUTINE, WARNING, ROUTINE]) if (peer.connections <= 12) sender.send(heading, `${sent++}=`);
    setTimeout(() => socket.resetAndDestroy(), 250);
  });
  await peer.listen();
  await until(() => peer.connections > 12 && distinct(peer).size === sent, 50_000);
  expect((await centre.link("down")).setAside).toBe(0);
});

test("a message that takes longer than connections last does not stop the rest, and is not blamed", async () => {
  const { centre, peer, sender } = await line({ bandwidth: "20kB/s" }, { isListening: false });
  peer.server.on("connection", (socket) => setTimeout(() => socket.resetAndDestroy(), 1500));
  sender.send(ROUTINE, `${"9".repeat(400_000)}=`);
  sender.send(ROUTINE, "BEHIND=");
  await until(async () => (await centre.items()).length === 2);
  await peer.listen();
  await until(() => distinct(peer).has("BEHIND="));
  expect(await centre.store.deliveries([1])).toMatchObject([
    { state: expect.stringMatching(/queued|sending/), note: expect.stringContaining("other traffic goes first") },
  ]);
});

test.each([false, true])("frames that come back on our connection are quarantined (ack: %s)", async (ack) => {
  const { centre, queued, peer, sender } = await line({ ack });
  peer.onMessage = (_, socket) => void socket.write(`${frame("007", WARNING, "WRONG WAY=")}${ack ? "00000000AK" : ""}`);
  sender.send(ROUTINE, "A=");
  await until(async () => (await centre.status()).quarantined === 1 && (await queued()) === 0);
  const [, stray] = await centre.items();
  expect(stray).toMatchObject({
    from: "down",
    heading: { line: WARNING },
    reason: expect.stringContaining("on our outgoing connection"),
  });
  expect([String((await centre.store.item(stray.id)).content), peer.connections]).toEqual(["WRONG WAY=", 1]);
});

test("replies that were not agreed are named as the cause", async () => {
  const { centre, peer, sender } = await line();
  peer.onMessage = (_, socket) => void socket.write("00000000AK");
  sender.send(ROUTINE, "A=");
  const { message } = await until(async () => (await centre.link("down")).out.lastError);
  expect(message).toContain('set "ack: true"');
});

test.each(["::1", "::ffff:127.0.0.1"])("what the peer at %s has acknowledged is seen", async (host) => {
  const peer = new Receiver(await freePort());
  peer.server.on("connection", (socket) => socket.pause());
  await once(peer.server.listen(peer.port, host), "listening");
  const { centre, queued, sender } = await line({ connect: `[${host}]:${peer.port}`, timeout: "1s" });
  for (const text of reports(10, 100_000)) sender.send(ROUTINE, text);
  // Our own system would have taken them all.
  await until(async () => (await centre.link("down")).out.lastError?.message.includes("read nothing"));
  expect(await queued()).toBeGreaterThan(5);
});

test("claims of very short messages grow, so that a backlog takes few commits", async () => {
  const { centre, queued, peer, sender } = await line({}, { isListening: false });
  for (const text of reports(20_000, 0)) sender.send(ROUTINE, text);
  await until(async () => (await queued()) === 20_000);
  await peer.listen();
  await peer.take(20_000);
  const deliveries = await centre.store.deliveries(Array.from({ length: 20_000 }, (_, index) => index + 1));
  expect(new Set(deliveries.map(({ sentAt }) => sentAt)).size).toBeLessThan(100);
});
