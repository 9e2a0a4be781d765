// What a link sends, and in which order, after it has been away.

import { expect, test } from "vitest";
import { dayTime } from "../../src/message/time.js";
import { testRoute } from "../../src/supervision/route-test.js";
import { startCentre } from "../support/centre.js";
import { neighbour } from "../support/peers.js";
import { until } from "../support/scratch.js";

const minutesAgo = (minutes) => dayTime(Date.now() - minutes * 60_000);

async function outage(routes, settings = {}) {
  const [up, down] = [await neighbour(), await neighbour({ ...settings, isListening: false })];
  const centre = await startCentre({ links: { up: up.link, down: down.link }, routes });
  const sender = await up.connect();
  const send = async (heading, text) => {
    const before = (await centre.items()).length;
    sender.send(heading, text);
    await until(async () => (await centre.items()).length > before);
  };
  const received = async (count) => {
    await until(() => down.receiver.messages.length >= count);
    return down.receiver.messages.map(({ number, text }) => `${number} ${text}`);
  };
  return { centre, send, received, peer: down.receiver };
}

test("what is or grows too old leaves the queue of a link that is down, counted and without an alarm", async () => {
  const { centre, send, received, peer } = await outage(
    "heading SA* * -> down expires=2h\nheading SP* * -> down expires=1s\n",
  );
  await send(`SACI31 BABJ ${minutesAgo(180)}`, "OLD=");
  await send("SPCI31 BABJ 999999", "BRIEF=");
  await send(`SACI32 BABJ ${minutesAgo(30)}`, "FRESH=");
  await until(async () => (await centre.link("down")).expired === 2);
  await until(async () => (await centre.link("down")).queued === 1);
  expect(await centre.alarm("expired")).toBeUndefined();
  expect(await centre.parts.meter.registry.metrics()).toContain('gts_sent_total{link="down",fate="expired"} 2');
  await peer.listen();
  expect(await received(1)).toEqual(["001 FRESH="]);

  const subject = "SACI31 BABJ 210900";
  expect(testRoute(centre.parts.settings.current, { subject }, Date.UTC(2026, 11, 21, 12)).expiries).toEqual([
    { link: "down", lifeSeconds: 7200, expiresAt: "2026-12-21T11:00:00.000Z", isExpired: true },
  ]);
});

test("a link's own retention.queued expires its queue, with an alarm", async () => {
  const { centre, send } = await outage("heading * * -> down\n", { retention: { queued: "300ms" } });
  await send("SMCI01 BABJ 211200", "X=");
  await until(() => centre.alarm("expired"));
  expect((await centre.alarm("expired")).message).toContain("1 item for down expired after 300ms in the queue");
});

test("a link can catch up newest first, with its warnings in order", async () => {
  const { send, received, peer } = await outage("heading * * -> down\n", { catchUp: "newestFirst" });
  for (const at of [1, 2, 3]) await send("SMCI01 BABJ 211200", `S${at}=`);
  for (const at of [1, 2]) await send("WTPQ20 BABJ 211200", `W${at}=`);
  await peer.listen();
  expect(await received(5)).toEqual(["001 W1=", "002 W2=", "003 S3=", "004 S2=", "005 S1="]);
});
