// Each stated limit is tried on a real process whose heap is capped.

import { once } from "node:events";
import { renameSync, truncateSync } from "node:fs";
import { connect } from "node:net";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test, vi } from "vitest";
import { watched, written } from "../support/centre.js";
import { neighbour } from "../support/peers.js";
import { Process, startProcess } from "../support/program.js";
import { bytes, until } from "../support/scratch.js";
import { dayTime, frame, lines } from "../support/traffic.js";

const H = `SMCI01 BABJ ${dayTime()}`;

function capHeap() {
  vi.stubEnv("NODE_OPTIONS", "--max-old-space-size=160");
  onTestFinished(() => void vi.unstubAllEnvs());
}

async function besieged() {
  capHeap();
  const [hostile, good, down] = [await neighbour({ centre: "RJTD" }), await neighbour(), await neighbour()];
  const links = { hostile: hostile.link, good: good.link, down: down.link, inbox: watched("in"), out: written("out") };
  const centre = await startProcess({
    links,
    routes: "heading W* * -> down\nheading S* * -> nowhere\nfile * -> out\n",
  });
  const sender = await good.connect();
  async function expectUnharmed() {
    sender.send("WTPQ20 BABJ 211200", `${sender.next}=`);
    expect(await down.receiver.texts(1)).toEqual([`${sender.next - 1}=`]);
  }
  return { centre, hostile, expectUnharmed };
}

test("frames, files and archives past their limits", async () => {
  const { centre, hostile, expectUnharmed } = await besieged();
  (await hostile.connect()).write(`99999999BI${"x".repeat(1_000_000)}`);
  truncateSync(centre.put("huge", ""), 9 * 2 ** 30);
  renameSync(centre.path("huge"), centre.path("in/huge"));
  const member = gzipSync(Buffer.alloc(10_000_000, "9"));
  centre.put("in/bomb.gz", Buffer.concat([gzipSync(`${H}\n`), ...Array(200).fill(member)]));
  await until(async () => (await centre.status()).quarantined === 2);
  await until(async () => (await centre.status()).alarms.some(({ message }) => message.includes("maxFileSize")));
  await expectUnharmed();
});

test("files built to make a reader slow or greedy", async () => {
  const { centre, expectUnharmed } = await besieged();
  const fillers = ["\n", "\r", "\x01\n", "\x03", "NNNN\n", "ZCZC\n", "0", `\x01\n${H}\n`, `0999999901\r\r\n${H}\n`];
  for (const [index, filler] of fillers.entries()) {
    for (const [kind, start] of [`${H}\n`, `\x01\r\r\n001\r\r\n${H}\r\r\n`].entries()) {
      centre.put(
        `in/RJTD000000${kind}${index}.a`,
        Buffer.concat([bytes(start), Buffer.alloc(filler.length > 10 ? 500_000 : 4_000_000, filler), bytes("=")]),
      );
    }
  }
  await until(() => centre.list("in").length === 0, 150_000);
  await expectUnharmed();
}, 180_000);

test.each(["\r", "\n", " "])("a long run of %j in a message for the supervisor", async (filler) => {
  const { centre, hostile, expectUnharmed } = await besieged();
  const run = filler.repeat(450_000);
  const sender = await hostile.connect();
  sender.send(`BMAA01 BABJ ${dayTime()}`, lines("RJTD", `FROM${run}TO=`));
  sender.send(`BMAA01 BABJ ${dayTime()}`, `RJTD${run}TO=`);
  await until(async () => (await centre.status()).unread === 2);
  const { code, json } = await centre.command("inbox", "--json");
  expect([code, JSON.stringify(json()).includes(JSON.stringify(`FROM${run}TO=`))]).toEqual([0, true]);
  await expectUnharmed();
});

test("a flood of costly requests", async () => {
  const { centre, hostile, expectUnharmed } = await besieged();
  const sender = await hostile.connect();
  for (let index = 0; index < 200; index++) sender.send(H, `${index}${"9".repeat(10_000)}=`);
  sender.send(`BMRR01 BABJ ${dayTime()}`, lines("RJTD", ...Array(15_000).fill(`AHD ${H}=`)));
  for (let index = 0; index < 5000; index++)
    sender.send(`BIRQ01 BABJ ${dayTime(Date.now() - index * 60_000)}`, lines("RJTD", "GET ////// ////="));
  await until(async () => (await centre.status()).alarms.some(({ kind }) => kind === "requests"));
  await expectUnharmed();
  expect((await centre.status()).requestsWaiting).toBeGreaterThan(900);
});

test("a thousand connections, and a byte a second", async () => {
  const { centre, hostile, expectUnharmed } = await besieged();
  const sockets = Array.from({ length: 1000 }, () =>
    connect(hostile.port, "127.0.0.1")
      .on("error", () => {})
      .resume(),
  );
  onTestFinished(() => void sockets.map((socket) => socket.destroy()));
  await until(() => sockets.filter((socket) => socket.destroyed).length >= 1000 - 32);
  expect((await centre.status()).links.hostile.in.lastError.message).toMatch(
    /as maxConnections is 32$|faster than they end/,
  );
  await expectUnharmed();

  const slow = await neighbour({ in: { timeout: "2s" } });
  const other = await startProcess({ links: { slow: slow.link }, routes: "" });
  const [sender, letters] = [await slow.connect(), [...frame("001", H, "X=")]];
  const drip = setInterval(() => sender.write(letters.shift()), 1000);
  await once(sender.socket, "close").finally(() => clearInterval(drip));
  expect((await other.status()).links.slow.in.lastError.message).toMatch(
    /^from 127.0.0.1:\d+: the peer stalled for 2s, \d octets into a frame$/,
  );
});

test.each([
  ["too many rules", { "main.routes": "file x -> out\n".repeat(1_000_000) }, /more than 200,?000 rules/],
  ["too large a table", { "main.routes": "#".repeat(33_000_000) }, /larger than 32 MB/],
  [
    "includes without end",
    Object.fromEntries(Array.from({ length: 50 }, (_, at) => [at ? `t${at}` : "main.routes", `include t${at + 1}\n`])),
    /deep/,
  ],
  ["too long a pattern", { "main.routes": `file ${"*a".repeat(400)} -> out\n` }, /longer than/],
  [
    "aliases that multiply",
    {
      "switch.yaml": `a0: &a0 [x]\n${Array.from({ length: 30 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}, *a${at}]\n`).join("")}`,
    },
    /alias/,
  ],
])("%s is refused", async (_, files, reason) => {
  capHeap();
  const centre = await new Process().configure({ links: { out: written("out") }, routes: "" });
  for (const [name, content] of Object.entries(files)) centre.put(name, content);
  expect(await centre.command("check")).toMatchObject({ code: 2, stderr: expect.stringMatching(reason) });
});

test("a pattern that would take a backtracking matcher for ever gets its answer", async () => {
  const centre = await new Process().configure({
    links: { out: written("out") },
    routes: `file ${"*a".repeat(60)}*b -> out\n`,
  });
  expect([
    (await centre.command("route", "a".repeat(250))).code,
    (await centre.command("route", `${"a".repeat(250)}b`)).code,
  ]).toEqual([1, 0]);
});
