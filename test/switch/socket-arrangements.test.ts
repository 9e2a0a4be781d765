import { once } from "node:events";
import { createServer } from "node:net";
import { describe, expect, onTestFinished, test } from "vitest";
import { loadSettings } from "../../src/config/load.js";
import { Configured } from "../support/centre.js";
import { cuttableLine, expectAllAcross, facingCentre } from "../support/facing.js";
import { Receiver, Sender } from "../support/peers.js";
import { freePort, until } from "../support/scratch.js";
import { frame, splitRecords } from "../support/traffic.js";

const H = "SMJP01 RJTD 211200";
const HOLD = { by: "test", since: 0 };
const AK = "00000000AK";
const socket = (more) => ({ type: "socket", ...more });
const both = (keys, out) => ({ in: socket(keys), out: socket({ ...keys, ...out }) });
const at = (port) => `127.0.0.1:${port}`;
const numbersIn = (text) => splitRecords(text).messages.map(({ number }) => number);
const stateOf = async (centre, side) => (await centre.link("peer"))[side].state;

async function sharing(ack) {
  const port = await freePort();
  const line = await cuttableLine(port);
  const links = { a: both({ listen: at(port), ack }), b: both({ connect: line.address, ack }) };
  return { line, links, a: await facingCentre("BABJ", links.a), b: await facingCentre("RJTD", links.b) };
}

describe.each([false, true])("two switches, with ack: %s", (ack) => {
  test("one listens and sends, and a break under load loses nothing", async () => {
    const port = await freePort();
    const line = await cuttableLine(port);
    const a = await facingCentre("BABJ", { out: socket({ listen: at(port), ack }) });
    const b = await facingCentre("RJTD", { in: socket({ connect: line.address, ack }) });
    b.sink.onMessage = () => void (b.sink.messages.length === 100 && line.cut());
    await a.feed(3000);
    await expectAllAcross(a, b);
    await until(() => line.connections === 2);
  });

  test("one connection carries both ways, and a break under load loses nothing", async () => {
    const { a, b, line } = await sharing(ack);
    b.sink.onMessage = () => void (b.sink.messages.length === 100 && line.cut());
    await Promise.all([a.feed(3000), b.feed(3000), a.feed(3, 400_000), b.feed(3, 400_000)]);
    await Promise.all([expectAllAcross(a, b), expectAllAcross(b, a)]);
    await until(() => line.connections === 2);
  });

  test("a reload of one side and a restart, both under load, lose nothing and damage no frame", async () => {
    const { a, b, links } = await sharing(ack);
    await Promise.all([a.feed(2000), b.feed(2000)]);
    const { changedLinks } = await a.change({ ...links.a, in: { ...links.a.in, timeout: "30s" } });
    expect(changedLinks).toEqual(["peer"]);
    await Promise.all([a.feed(2000), b.feed(2000)]);
    await b.restart();
    await Promise.all([expectAllAcross(a, b), expectAllAcross(b, a)]);
    for (const centre of [a, b]) expect(await centre.store.search({ fates: ["quarantined"], limit: 5 })).toEqual([]);
  }, 60_000);

  test("switches that cannot store go on sending, and catch up afterwards", async () => {
    const { a, b } = await sharing(ack);
    for (const centre of [a, b]) await centre.parts.holds.set("peer", HOLD);
    await Promise.all([a.feed(600, 10_000), b.feed(600, 10_000)]);
    const mend = [a, b].map(({ storeFaults }) => storeFaults.refuseTraffic("no space left"));
    for (const centre of [a, b]) await centre.parts.holds.set("peer", null);
    await until(async () => (await a.alarm("store")) && (await b.alarm("store")));
    mend[1]();
    await expectAllAcross(a, b);
    expect(a.sink.messages).toEqual([]);
    mend[0]();
    await expectAllAcross(b, a);
  }, 60_000);
});

test("a link that listens and sends is down until its peer connects, and a new connection gets the replay", async () => {
  const port = await freePort();
  const link = { alarms: { linkDown: "1s" }, out: socket({ listen: at(port), allow: "127.0.0.1" }) };
  const centre = await facingCentre("BABJ", link);
  await centre.feed(2);
  const alarm = await until(() => centre.alarm("link-down"));
  expect(alarm.message).toBe(`peer is down: nobody is connected to ${at(port)}`);
  const stale = await Sender.connect(port);
  await until(async () => (await centre.link("peer")).queued === 0);

  const stranger = await Sender.connect(port, 3, "127.0.0.2");
  await until(() => stranger.socket.destroyed);
  expect([stranger.replies, stale.socket.destroyed]).toEqual(["", false]);
  expect((await centre.link("peer")).out.lastError.message).toContain("refused a connection from 127.0.0.2");

  const fresh = await Sender.connect(port);
  await until(() => stale.socket.destroyed && numbersIn(fresh.replies).length === 2);
  expect(numbersIn(fresh.replies)).toEqual(["00001", "00002"]);
});

test("a reload is refused if the port of an out is taken", async () => {
  const taken = await new Receiver(await freePort()).listen();
  const centre = await facingCentre("BABJ", { out: socket({ listen: at(await freePort()) }) });
  await expect(centre.change({ out: socket({ listen: taken.address }) })).rejects.toThrow("cannot listen on");
});

test("a link that connects and receives uses an alternate, asks for a gap, and returns to the primary", async () => {
  const [primary, alternate, requests] = [await freePort(), await freePort(), await freePort()].map(
    (p) => new Receiver(p),
  );
  await Promise.all([alternate.listen(), requests.listen()]);
  const centre = await facingCentre("BABJ", {
    centre: "RJTD",
    in: socket({ connect: [primary.address, alternate.address], retryPrimary: "1s" }),
    out: socket({ connect: requests.address }),
  });
  const say = async ({ sockets }, ...numbers) => {
    await until(() => sockets.size === 1);
    for (const number of numbers) [...sockets][0].write(frame(number, H, `${number}=`), "latin1");
  };
  await say(alternate, "00001", "00003");
  expect(await requests.texts(1)).toEqual([expect.stringMatching(/SQN 0*2=/)]);
  await primary.listen();
  await say(primary, "00002");
  expect(await centre.sink.texts(3)).toEqual(["00001=", "00003=", "00002="]);
  await until(() => alternate.sockets.size === 0);
  for (const peer of [primary, alternate]) peer.close();
  await until(async () => (await stateOf(centre, "in")) === "down");
});

test("a hold on a shared connection stops only the sending", async () => {
  const { a, b } = await sharing(true);
  await b.parts.holds.set("peer", HOLD);
  await Promise.all([a.feed(5), b.feed(5)]);
  await expectAllAcross(a, b);
  expect([a.sink.messages.length, (await b.link("peer")).queued]).toEqual([0, 5]);
});

test("a reply waits for the end of a frame that is being sent slowly", async () => {
  const port = await freePort();
  const centre = await facingCentre("BABJ", both({ listen: at(port), ack: true }, { bandwidth: "64kbit/s" }));
  const peer = await Sender.connect(port, 5);
  await centre.feed(1, 14_000);
  await until(() => peer.replies.length > 0);
  peer.send(H, "A=");
  await until(() => peer.replies.endsWith(AK));
  expect(peer.replies).toBe(frame("00001", "SMCI01 BABJ 211200", centre.fed[0]) + AK);
  expect((await centre.link("peer")).queued).toBe(1);
  peer.write(AK);
  await until(async () => (await centre.link("peer")).queued === 0);
});

test("a reply that lies behind the peer's slow frame is waited for beyond the timeout", async () => {
  const port = await freePort();
  const slow = await facingCentre("BABJ", both({ listen: at(port), ack: true }, { bandwidth: "64kbit/s" }));
  const line = await cuttableLine(port);
  const hasty = await facingCentre("RJTD", both({ connect: line.address, ack: true }, { timeout: "2s" }));
  await until(async () => (await stateOf(slow, "out")) === "up");
  await slow.feed(1, 40_000);
  await until(() => [...line.sockets].some(({ bytesRead }) => bytesRead > 0));
  await hasty.feed(1);
  await Promise.all([expectAllAcross(slow, hasty), expectAllAcross(hasty, slow)]);
  expect(line.connections).toBe(1);
});

test("replies are reached behind frames that cannot be stored, and those frames get no AK", async () => {
  const port = await freePort();
  const centre = await facingCentre("BABJ", both({ listen: at(port), ack: true }));
  const peer = await Sender.connect(port, 5);
  await centre.feed(1);
  await until(() => peer.replies.length > 0);
  const mend = centre.storeFaults.refuseTraffic("no space left");
  for (let made = 0; made < 400; made++) peer.send(H, `${made} `.padEnd(10_000, "X"));
  peer.write(AK);
  await until(async () => (await centre.link("peer")).queued === 0);
  mend();
  await once(peer.socket, "close");
  const answered = peer.replies.split(AK).length - 1;
  expect(answered).toBeLessThan(400);
  const stored = (await centre.items()).filter(({ from }) => from === "peer");
  expect(stored.map(({ number }) => Number(number))).toEqual(Array.from({ length: answered }, (_, index) => index + 1));
});

test("a reload can join two connections into one, and part them again", async () => {
  const [port, far] = [await freePort(), await new Receiver(await freePort()).listen()];
  const apart = { in: socket({ listen: at(port) }), out: socket({ connect: far.address }) };
  const centre = await facingCentre("BABJ", apart);
  await centre.change(both({ listen: at(port) }));
  const peer = await Sender.connect(port, 5);
  await centre.feed(1);
  await until(() => numbersIn(peer.replies).length === 1);
  await centre.change(apart);
  (await Sender.connect(port, 5)).send(H, "A=");
  expect(await centre.sink.texts(1)).toEqual(["A="]);
  await until(async () => (await stateOf(centre, "out")) === "up");
});

test("a peer that stops reading a shared connection is still read", async () => {
  const [port, seen] = [await freePort(), []];
  const server = createServer({ pauseOnConnect: true }, (peer) => seen.push(peer.on("error", () => {})));
  await once(server.listen(port, "127.0.0.1"), "listening");
  const centre = await facingCentre("BABJ", both({ connect: at(port) }));
  onTestFinished(() => void [server.close(), seen[0].destroy()]);
  await centre.feed(30, 400_000);
  seen[0].write(frame("00001", H, "A="), "latin1");
  expect(await centre.sink.texts(1)).toEqual(["A="]);
  expect((await centre.link("peer")).queued).toBeGreaterThan(0);
});

test.each([
  [{ a: { out: socket({}) } }, 'give either "connect" or "listen"'],
  [{ a: { in: socket({ listen: at(1), connect: at(2) }) } }, 'give either "connect" or "listen"'],
  [{ a: { out: socket({ listen: "0.0.0.0:1" }) } }, "anyone could connect"],
  [{ a: { out: socket({ listen: at(1) }) }, b: both({ listen: at(1) }) }, 'link "a" listens there too'],
  [{ a: both({ listen: at(1), allow: "127.0.0.1" }, { listen: "0.0.0.0:1" }) }, "this link listens there already"],
  [{ a: both({ listen: at(1), allow: "127.0.0.1" }, { allow: "127.0.0.2" }) }, 'give both the same "allow"'],
  [{ a: both({ connect: at(1) }, { connect: [at(1), at(2)] }) }, "give both the same list"],
])("the links %j are refused", async (links, message) => {
  const files = await new Configured().configure({ links, routes: "" });
  expect(() => loadSettings(files.path("switch.yaml"))).toThrow(message);
});
