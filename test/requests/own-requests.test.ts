// Our requests, and which of them each reply is filed under.

import { expect, test } from "vitest";
import { Centre } from "../support/centre.js";
import { FakeClock } from "../support/fake-clock.js";
import { neighbour } from "../support/peers.js";
import { until } from "../support/scratch.js";
import { lines } from "../support/traffic.js";

const MINUTE = 60_000;
const [ONE, TWO] = ["SMJP01 RJTD 210000", "SMJP02 RJTD 210000"];

async function rig() {
  const tokyo = await neighbour({ centre: "RJTD" });
  const centre = Object.assign(new Centre(), { clock: new FakeClock() });
  await (await centre.configure({ links: { tokyo: tokyo.link }, routes: "heading * * -> nowhere\n" })).start();
  const { ownRequests, addressed } = centre.parts;
  const sender = await tokyo.connect();
  let sent = 0;
  return {
    centre,
    tokyo,
    ask(question) {
      centre.clock.advance(1000);
      return ownRequests.make({ to: "RJTD", ...question });
    },
    async reply(...text) {
      sender.send("BMDA01 BABJ 210000", lines("RJTD", ...text));
      sent++;
      await until(async () => (await centre.items()).filter(({ fate }) => fate === "handled").length === sent);
      await addressed.idle();
    },
    async giveUp() {
      centre.clock.step(31 * MINUTE);
      await ownRequests.work();
    },
    /** Oldest first. */
    outcomes: async () =>
      (await ownRequests.list()).reverse().map(({ state, replies }) => [state, ...replies.map((one) => one.verdict)]),
  };
}

test("the answer to a repeated request is not filed under the one that was given up", async () => {
  const { centre, ask, reply, giveUp, outcomes } = await rig();
  await ask({ headings: [ONE] });
  await giveUp();
  await ask({ headings: [ONE] });
  await reply(ONE, "TEXT=");
  await giveUp();
  expect(await outcomes()).toEqual([["unanswered"], ["answered", "bulletin"]]);
  expect((await centre.alarm("unanswered")).count).toBe(1);
});

test("one answer serves a request and its repetition while both wait, and a second adds nothing", async () => {
  const { ask, reply, outcomes } = await rig();
  for (const _ of [1, 2]) await ask({ query: "GET SM//// RJTD" });
  for (const heading of [ONE, TWO, ONE, TWO]) await reply(heading, "TEXT=");
  await ask({ query: "GET SM//// RJTD" });
  for (const heading of [ONE, TWO]) await reply(heading, "TEXT=");
  expect(await outcomes()).toEqual(Array(3).fill(["answered", "bulletin", "bulletin"]));
});

test("a late answer is still filed, and the alarm names only what is lacking", async () => {
  const { centre, ask, reply, giveUp, outcomes } = await rig();
  await ask({ headings: [ONE, TWO] });
  await reply(`NIL ${ONE}=`);
  await giveUp();
  expect((await centre.alarm("unanswered")).message).toBe(`RJTD has not answered in 30m: ${TWO}`);
  await reply(TWO, "TEXT=");
  expect(await outcomes()).toEqual([["answered", "nil", "bulletin"]]);
});

test("a range across the wrap is matched, also in parts, and not by an older request that overlaps it", async () => {
  const { ask, reply, outcomes } = await rig();
  await ask({ numbers: "990-999" });
  await ask({ numbers: "998-002" });
  await reply("RETRANSMISSION ACTIVATED FOR 998-001=");
  await reply("NIL SQN 002=");
  expect(await outcomes()).toEqual([["open"], ["answered", "activated", "nil"]]);
});

test("a query that got ERR, or that only might mean a bulletin, does not take another request's", async () => {
  const { ask, reply, outcomes } = await rig();
  await ask({ query: "GIVE ME ALL" });
  await reply("ERR GIVE ME ALL=");
  await ask({ query: "NEVER ANSWERED" });
  await ask({ query: "GET SM//// RJTD" });
  await ask({ headings: ["SAJP31 RJTD 210000"] });
  for (const heading of [ONE, TWO, "SAJP31 RJTD 210000"]) await reply(heading, "TEXT=");
  expect(await outcomes()).toEqual([
    ["answered", "error"],
    ["open"],
    ["answered", "bulletin", "bulletin"],
    ["answered", "bulletin"],
  ]);
});

test("a mixture of ranges and numbers is sent in the standard's forms, one SQN line to a message", async () => {
  const { tokyo, ask, reply, outcomes } = await rig();
  await ask({ numbers: "212-215/217" });
  await ask({ numbers: "100-150/300/302" });
  expect(await tokyo.receiver.texts(3)).toEqual(
    ["212/213/214/215/217", "100-150", "300/302"].map((list) => lines("BABJ", `SQN ${list}=`)),
  );
  await reply("RETRANSMISSION ACTIVATED FOR 100-150=");
  expect((await outcomes())[1]).toEqual(["open", "activated"]);
  await reply("NIL SQN 300/302=");
  expect((await outcomes())[1]).toEqual(["answered", "activated", "nil"]);
});
