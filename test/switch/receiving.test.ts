import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { systemClock } from "../../src/support/clock.js";
import { SocketListener } from "../../src/transports/socket/listener.js";
import { Replies } from "../../src/transports/socket/replies.js";
import { startCentre } from "../support/centre.js";
import { FakeClock } from "../support/fake-clock.js";
import { neighbour } from "../support/peers.js";
import { bytes, freePort, until } from "../support/scratch.js";
import { dayTime, frame, lines } from "../support/traffic.js";

const H = `SMJP01 RJTD ${dayTime()}`;
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);
const addressOf = ({ socket }) => `127.0.0.1:${socket.localPort}`;

/** The octets that the system still holds for the peer. */
function unsentBy({ localPort }) {
  const port = localPort.toString(16).toUpperCase().padStart(4, "0");
  return Number.parseInt(
    new RegExp(`: 0100007F:${port} \\S+ 01 (\\w+)`).exec(readFileSync("/proc/net/tcp", "latin1"))[1],
    16,
  );
}

async function port(settings) {
  const up = await neighbour(settings);
  const centre = await startCentre({ links: { up: up.link }, routes: "" });
  const seen = { count: 0 };
  centre.storeFaults.intercept("commit", async (commit, changes) => {
    await seen.beforeCommit?.();
    const accepted = await commit(changes);
    seen.count += (changes.items ?? []).filter(({ heading }) => heading?.line === H).length;
    return accepted;
  });
  const stored = (count) => until(() => seen.count === count, 40_000);
  return { up, centre, seen, stored, peer: async () => (await centre.link("up")).in.peer };
}

/** It never reads, so its system resets the connection if it closes with a reply waiting. */
async function deafSender(up) {
  const socket = connect(up.port, "127.0.0.1").pause();
  onTestFinished(() => void socket.destroy());
  await once(
    socket.on("error", () => {}),
    "connect",
  );
  const send = (from, to, padding = "") => {
    const frames = range(from, to).map((at) => frame("001", H, `${at}${padding}=`));
    return new Promise((resolve) => socket.write(bytes(frames.join("")), resolve));
  };
  return { socket, send };
}

test("one count over three connections is read whole, and only its real gap is asked for", async () => {
  const { up, centre, stored, peer } = await port({ centre: "RJTD" });
  const senders = [await up.connect(), await up.connect(), await up.connect()];
  await until(async () => (await peer()) === senders.map(addressOf).join(", "));
  for (const at of [2, 0, 1]) {
    for (const number of range(1, 900))
      if (number % 3 === at && number !== 890) senders[at].sendAs(number, H, `${number}=`);
    await stored({ 2: 299, 0: 599, 1: 899 }[at]);
  }
  expect(await up.receiver.texts(1, 20_000)).toEqual([lines("BABJ", "SQN 890=")]);
  senders[0].sendAs(890, H, "890=");
  await stored(900);
  expect(await centre.link("up")).toMatchObject({ gaps: [], nextNumberExpected: "901" });
  expect((await centre.status()).alarms).toEqual([]);

  senders[1].socket.end();
  await until(async () => (await peer()) === `${addressOf(senders[0])}, ${addressOf(senders[2])}`);
  for (const { socket } of senders) socket.end();
  await until(async () => (await centre.link("up")).in.state === "waiting");
});

test("stations keep their own counts across our restart, and a gap in one is asked for", async () => {
  const { up, centre, stored } = await port({ centre: "RJTD" });
  const report = async (numbers) => {
    for (const [at, own] of numbers.entries()) {
      const station = await up.connect(`127.0.0.${at + 1}`);
      for (const number of own) station.sendAs(number, H, `${at} ${number}=`);
    }
  };
  await report([[1, 2], [1, 2, 3], [400]]);
  await stored(6);
  await centre.restart();
  await report([[4], [4], [401]]);
  expect(await up.receiver.texts(1)).toEqual([lines("BABJ", "SQN 003=")]);
  expect((await centre.link("up")).gaps).toMatchObject([{ numbers: "003" }]);
  expect(centre.logged.filter((line) => /restarted|alarm/.test(line))).toEqual([]);
});

test("beyond the limit the longest idle connection goes, without an alarm, and its next write fails", async () => {
  const { up, centre, stored, peer } = await port({ in: { maxConnections: 2 } });
  const busy = await up.connect();
  busy.send(H, "BUSY=");
  await stored(1);
  const idle = await deafSender(up);
  await until(async () => (await peer()).includes(addressOf(idle)));
  const third = await up.connect();
  await until(async () => (await peer()) === `${addressOf(busy)}, ${addressOf(third)}`);
  expect(await idle.send(1, 1)).toMatchObject({ code: expect.stringMatching(/EPIPE|ECONNRESET/) });
  expect((await centre.status()).alarms).toEqual([]);
});

test("a connection in use that must go is read to its end, with an alarm", async () => {
  const { up, centre, stored } = await port({ in: { maxConnections: 1 } });
  const first = await deafSender(up);
  const last = frame("002", H, "CUT IN TWO=");
  first.socket.write(bytes(frame("001", H, "WHOLE=") + last.slice(0, 20)));
  await stored(1);
  await up.connect();
  expect((await until(() => centre.alarm("connections"))).message).toBe(
    `up: the connection from ${addressOf(first)} was closed while in use, to make room for one from 127.0.0.1, ` +
      "as maxConnections is 1. Raise that, or have the peer open fewer",
  );
  first.socket.write(bytes(last.slice(20)));
  await stored(2);
});

test("a burst of short connections far beyond the limit loses nothing", async () => {
  const { up, stored } = await port({ in: { maxConnections: 2 } });
  for (const at of range(1, 200)) connect(up.port, "127.0.0.1").end(bytes(frame("001", H, `${at}=`)));
  await stored(200);
});

test("a sender that writes megabytes and closes without reading a reply loses nothing, and is reported", async () => {
  const { up, centre, stored } = await port({ in: { ack: true } });
  const { socket, send } = await deafSender(up);
  await send(1, 10_000, "9".repeat(1000));
  socket.destroy();
  await stored(10_000);
  expect((await until(() => centre.alarm("replies-unread"))).message).toMatch(/set ack: false on this link's in/);
});

test.runIf(process.platform === "linux")(
  "what we have received and not yet read outlives the sender's reset",
  async () => {
    const { up, centre, seen, stored } = await port({ in: { ack: true } });
    const sender = await up.connect();
    sender.send(H, "FIRST=");
    await until(() => sender.replies.length === 10);
    const [entered, opened] = [{ count: 0 }, new AbortController()];
    seen.beforeCommit = async () => {
      if (entered.count++ === 0) await once(opened.signal, "abort");
    };
    sender.send(H, "SECOND=");
    await until(() => entered.count === 1);
    // Reading pauses after a mebibyte. The rest stays in the stream's buffer and in the system's.
    for (const at of range(1, 1150)) sender.send(H, `${at}${"9".repeat(1000)}=`);
    await until(() => sender.socket.writableLength === 0 && unsentBy(sender.socket) === 0);
    await once(sender.socket.resetAndDestroy(), "close");
    opened.abort();
    await stored(1152);
    await until(() => centre.alarm("replies-unread"));
  },
);

test("replies that pile up stop no reading, raise the alarm, and all come if the sender ever reads", async () => {
  const [port, alarms] = [await freePort(), []];
  const config = { listen: { host: "127.0.0.1", port }, ack: true, timeout: 60_000, maxConnections: 1 };
  const health = { up() {}, waiting() {}, alarm: (kind) => alarms.push(kind) };
  let [sent, taken, octets] = [1, 0, 10];
  const frames = async ({ length }) => {
    taken += length;
    return Array(length).fill(true);
  };
  const listener = new SocketListener(
    config,
    1000,
    { frames, receiving() {}, ended() {} },
    { clock: systemClock, health },
  );
  await listener.start();
  onTestFinished(() => listener.stop());
  const { socket, send } = await deafSender({ port });
  await send(1, 1);
  await once(socket.resume(), "data");
  socket.pause();
  const lot = bytes(frame("001", H, "X=").repeat(50_000));
  const sendLot = async () => {
    sent += 50_000;
    socket.write(lot);
    await until(() => taken === sent);
  };
  while (alarms.length === 0) await sendLot();
  for (const _ of range(1, 4)) await sendLot();
  socket.on("data", (chunk) => (octets += chunk.length)).resume();
  await until(() => octets === 10 * sent);
  expect(alarms).toEqual(["replies-unread"]);
});

test("a sender that reads its replies and closes raises no alarm", async () => {
  const { up, centre } = await port({ in: { ack: true } });
  const sender = await up.connect();
  for (const at of range(1, 3)) sender.send(H, `${at}=`);
  await once(sender.socket.end(), "close");
  expect([sender.replies, (await centre.status()).alarms]).toEqual(["00000000AK".repeat(3), []]);
});

test.each([
  [10, 2000],
  [1200, 20_000],
])("the first reply to a sender of %i kB that does not pause waits for %i ms", async (count, limitMs) => {
  const [clock, seen] = [new FakeClock(), { taken: 0, socket: null }];
  const server = createServer((socket) => (seen.socket = socket.on("data", ({ length }) => (seen.taken += length))));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void [server.close(), seen.socket.destroy()]);
  (await deafSender(server.address())).socket.write(Buffer.alloc(1000 * count));
  await until(() => seen.taken === 1000 * count);
  const replies = new Replies(seen.socket, { isBetweenFrames: false }, clock, 60_000, () => {});
  replies.add([true]);
  while (!replies.hasWritten) clock.advance(clock.nextInMs);
  expect([clock.elapsedMs(), seen.socket.bytesWritten]).toEqual([limitMs, 10]);
});
