import { expect, test } from "vitest";
import { startCentre } from "../support/centre.js";
import { neighbour } from "../support/peers.js";
import { until } from "../support/scratch.js";
import { dayTime, lines } from "../support/traffic.js";

const H = `SMJP01 RJTD ${dayTime()}`;
const numbered = (messages) => messages.map(({ number, text }) => `${number} ${text}`);

async function line(upSettings, downSettings) {
  const [up, down] = [await neighbour(upSettings), await neighbour(downSettings)];
  const centre = await startCentre({ links: { up: up.link, down: down.link }, routes: "heading * * -> down\n" });
  return { up, down, centre, sender: await up.connect() };
}

test("a gap across our restart is asked for, shown, and closed by the repeats", async () => {
  const { up, down, centre, sender } = await line({ centre: "RJTD" });
  sender.sendAs(41, H, "41=");
  await down.receiver.take(1);
  await centre.restart();
  const again = await up.connect();
  again.sendAs(44, H, "44=");
  expect(await up.receiver.texts(1)).toEqual([lines("BABJ", "SQN 042-043=")]);
  expect(await centre.link("up")).toMatchObject({
    nextNumberExpected: "045",
    gaps: [{ numbers: "042-043", count: 2, asks: 1 }],
  });
  again.sendAs(42, H, "42=");
  again.sendAs(45, `BMDA01 BABJ ${dayTime()}`, lines("RJTD", "NIL SQN 043="));
  expect((await until(() => centre.alarm("gap"))).message).toBe(
    "from up, numbers 043 are missing: the peer no longer holds them",
  );
  expect((await centre.link("up")).gaps).toEqual([]);
});

test("a break is followed by a replay under the same numbers; an orderly stop is not", async () => {
  const { up, down, centre, sender } = await line();
  for (const text of ["A=", "B="]) sender.send(H, text);
  await down.receiver.take(2);
  down.receiver.hangUp();
  expect(numbered(await down.receiver.take(2))).toEqual(["001 A=", "002 B="]);
  await centre.restart();
  (await up.connect()).send(H, "C=");
  expect(numbered(await down.receiver.take(1))).toEqual(["003 C="]);
});

test("a stop is not orderly if the peer does not close after us", async () => {
  const { down, centre, sender } = await line();
  sender.send(H, "A=");
  await down.receiver.take(1);
  for (const socket of down.receiver.sockets) socket.allowHalfOpen = true;
  await centre.restart();
  expect(numbered(await down.receiver.take(1))).toEqual(["001 A="]);
});

test("a link can turn replay off", async () => {
  const { down, sender } = await line({}, { out: { replay: false } });
  sender.send(H, "A=");
  await down.receiver.take(1);
  down.receiver.hangUp();
  await until(() => down.receiver.connections === 2);
  sender.send(H, "B=");
  expect(numbered(await down.receiver.take(1))).toEqual(["002 B="]);
});

test.each([false, true])(
  "a message that breaks the connection every time is set aside, and only that one (ack: %s)",
  async (ack) => {
    const { down, centre, sender } = await line({}, { out: { ack } });
    down.receiver.onMessage = ({ text }, socket) => {
      if (text === "POISON=") return !socket.destroy();
      if (ack) socket.write("00000000AK");
    };
    const texts = Array.from({ length: 40 }, (_, index) => `${index}=`);
    for (const text of texts.toSpliced(17, 0, "POISON=")) sender.send(H, text);
    await until(() => centre.alarm("set-aside"), 40_000);
    await until(() => new Set(down.receiver.messages.map(({ text }) => text)).size === texts.length);
    const poison = (await centre.items())[17];
    expect((await centre.store.deliveries([poison.id])).at(-1)).toMatchObject({
      state: "setAside",
      note: expect.stringContaining("drops the connection"),
    });
    expect((await centre.link("down")).setAside).toBe(1);
  },
);

test("a line that drops after every few messages blames none of them", async () => {
  const { down, centre, sender } = await line();
  let count = 0;
  down.receiver.onMessage = (_, socket) =>
    ++count % 4 === 0 && down.receiver.connections < 10 ? !socket.destroy() : true;
  for (let index = 0; index < 6; index++) sender.send(H, `${index}=`);
  await until(() => new Set(down.receiver.messages.map(({ text }) => text)).size === 6, 40_000);
  expect((await centre.link("down")).setAside).toBe(0);
});

test("we acknowledge after the commit, and refuse what has no heading", async () => {
  const { centre, sender } = await line({ in: { ack: true } });
  let refusals = 0;
  const mend = centre.storeFaults.intercept("commit", () => Promise.reject(new Error(`refusal ${++refusals}`)));
  sender.send(H, "A=");
  sender.send("NO HEADING", "B=");
  await until(() => refusals >= 2);
  expect(sender.replies).toBe("");
  mend();
  await until(() => sender.replies.length === 20);
  expect(sender.replies).toBe("00000000AK00000000NA");
});

test("only what the peer acknowledged is delivered; NA is set aside, and the rest is sent again", async () => {
  const { down, centre, sender } = await line({}, { out: { ack: true } });
  for (const text of ["A=", "B=", "C="]) sender.send(H, text);
  await down.receiver.take(3);
  expect((await centre.link("down")).queued).toBe(3);
  for (const socket of down.receiver.sockets) socket.write("00000000AK00000000NA");
  await until(async () => (await centre.link("down")).queued === 1);
  down.receiver.hangUp();
  expect(numbered(await down.receiver.take(1))).toEqual(["003 C="]);
  expect((await centre.link("down")).setAside).toBe(1);
});
