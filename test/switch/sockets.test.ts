import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { startCentre, watched } from "../support/centre.js";
import { neighbour, Receiver } from "../support/peers.js";
import { freePort, until } from "../support/scratch.js";
import { bufr, frame, record } from "../support/traffic.js";

const H = "SMCI01 BABJ 211200";

async function line(upSettings, downSettings, links) {
  const [up, down] = [await neighbour(upSettings), await neighbour(downSettings)];
  const centre = await startCentre({
    links: { up: up.link, down: down.link, ...links },
    routes: "heading * * -> down\nfile * -> down\n",
  });
  return { up, down, centre };
}

test("bulletins cross unchanged, typed by content and numbered on from before a restart", async () => {
  const { up, down, centre } = await line({}, { sequence: { digits: 5 } });
  const sender = await up.connect();
  sender.write("00000000AN");
  sender.send("smci01  babj 211200", "A\nB=", "BI");
  sender.send("ISMN01 BABJ 211200", bufr(), "AN");
  expect(await down.receiver.take(2)).toEqual([
    { type: "AN", number: "00001", heading: H, text: "A\nB=" },
    { type: "BI", number: "00002", heading: "ISMN01 BABJ 211200", text: bufr() },
  ]);
  await centre.restart();
  const again = await up.connect();
  for (const text of ["A\r\nB=\r\n", "NEW="]) again.send(H, text);
  expect(await down.receiver.take(1)).toMatchObject([{ number: "00003", text: "NEW=" }]);
  expect((await centre.items()).map(({ fate }) => fate)).toEqual(["routed", "routed", "duplicate", "routed"]);
});

test("a link that comes back gets warnings first", async () => {
  const { up, down, centre } = await line({}, { isListening: false });
  const sender = await up.connect();
  for (const heading of ["CSCI01 BABJ 211200", H, "WTPQ20 BABJ 211200"]) sender.send(heading, "X=");
  await until(async () => (await centre.link("down")).queued === 3);
  expect((await centre.link("down")).out).toMatchObject({
    state: "down",
    lastError: { message: `cannot connect to ${down.receiver.address}: connection refused` },
  });
  await down.receiver.listen();
  expect((await down.receiver.take(3)).map(({ heading }) => heading.slice(0, 2))).toEqual(["WT", "SM", "CS"]);
});

test("damage closes the connection, keeps the frames before it, and goes to quarantine", async () => {
  const { up, down, centre } = await line();
  const sender = await up.connect();
  sender.write(`${frame("001", H, "GOOD=")}99999999BI\x01`);
  await once(sender.socket, "close");
  expect(await down.receiver.texts(1)).toEqual(["GOOD="]);
  const [, damaged] = await centre.items();
  expect(damaged).toMatchObject({
    fate: "quarantined",
    reason: expect.stringContaining("over this link's size limit"),
  });
  expect((await centre.store.item(damaged.id)).content.toString()).toBe("99999999BI\x01");
});

test("a sound frame with no heading is quarantined, and the connection goes on", async () => {
  const { up, down, centre } = await line();
  const sender = await up.connect();
  sender.send("HELLO WORLD", "X=");
  sender.write(record("AN", `${H}\nBARE=`));
  expect(await down.receiver.texts(1)).toEqual(["BARE="]);
  expect((await centre.items())[0].reason).toBe('"HELLO WORLD" is no heading (TTAAii CCCC YYGGgg)');
});

test("a stranger is refused without disturbing the peer, whose own connections are all read", async () => {
  const { up, down } = await line({ in: { allow: ["127.0.0.1/32"] } });
  const first = await up.connect();
  const stranger = await up.connect("127.0.0.2");
  stranger.send(H, "STRANGER=");
  await until(() => stranger.socket.destroyed);
  first.send(H, "FIRST=");
  expect(await down.receiver.texts(1)).toEqual(["FIRST="]);
  const second = await up.connect();
  second.send(H, "SECOND=");
  expect(await down.receiver.texts(1)).toEqual(["SECOND="]);
  first.send(H, "THIRD=");
  expect(await down.receiver.texts(1)).toEqual(["THIRD="]);
});

test("an alternate address serves until the primary is back", async () => {
  const [primary, alternate] = [new Receiver(await freePort()), await new Receiver(await freePort()).listen()];
  const { up } = await line({}, { out: { connect: [primary.address, alternate.address], retryPrimary: "100ms" } });
  const sender = await up.connect();
  sender.send(H, "ONE=");
  expect(await alternate.texts(1)).toEqual(["ONE="]);
  await primary.listen();
  await until(() => alternate.sockets.size === 0);
  sender.send(H, "TWO=");
  expect(await primary.take(1)).toMatchObject([{ number: "002", text: "TWO=" }]);
  expect(primary.connections).toBe(1);
});

test("what a socket cannot carry is set aside with an alarm, and the queue goes on", async () => {
  const { down, centre } = await line({}, { maxSize: 200 }, { inbox: watched("in") });
  centre.put("in/1.png", "\x89PNG");
  centre.put("in/2.txt", `${H}\n${"9".repeat(200)}`);
  await until(async () => (await centre.link("down")).setAside === 2);
  centre.put("in/3.txt", `${H}\nSMALL=`);
  expect(await down.receiver.take(1)).toMatchObject([{ number: "001", text: "SMALL=" }]);
  expect(await centre.alarm("set-aside")).toMatchObject({ link: "down" });
});

test("a peer that stops reading keeps its queue in the store, and is given up with a reason", async () => {
  const sockets = [];
  const deaf = createServer({ pauseOnConnect: true }, (socket) => sockets.push(socket.on("error", () => {})));
  await once(deaf.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void [deaf.close(), ...sockets.map((socket) => socket.destroy())]);
  const { up, centre } = await line({}, { out: { connect: `127.0.0.1:${deaf.address().port}`, timeout: "300ms" } });
  const sender = await up.connect();
  for (let index = 0; index < 100; index++) sender.send(H, `${index}${"9".repeat(400_000)}`);
  const { message } = await until(async () => (await centre.link("down")).out.lastError);
  expect(message).toMatch(/^lost 127.0.0.1:\d+: it read nothing for 300ms while we were sending$/);
});

test("a peer that stalls inside a frame is dropped, and its bytes are kept", async () => {
  const { up, centre } = await line({ in: { timeout: "200ms" } });
  const sender = await up.connect();
  sender.write(frame("001", H, "CUT=").slice(0, 20));
  await once(sender.socket, "close");
  expect((await centre.items())[0].reason).toMatch(/the peer stalled for 200ms, 20 octets into a frame$/);
});

test("a port that is taken is one link's trouble, and is tried again", async () => {
  const up = await neighbour();
  const squatter = await new Receiver(up.port).listen();
  const centre = await startCentre({ links: { up: up.link }, routes: "" });
  expect((await centre.link("up")).in.lastError.message).toBe(
    `cannot listen on 127.0.0.1:${up.port}: the address is already in use`,
  );
  squatter.close();
  await until(async () => (await centre.link("up")).in.state === "waiting");
});
