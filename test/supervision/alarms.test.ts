import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { learnExpectations } from "../../src/supervision/expected/learn.js";
import { handIn } from "../../src/supervision/hand-in.js";
import { Centre, written } from "../support/centre.js";
import { FakeClock } from "../support/fake-clock.js";
import { neighbour } from "../support/peers.js";
import { bytes, until } from "../support/scratch.js";

const [MINUTE, HOUR] = [60_000, 3_600_000];

/** Its clock starts at 00 UTC on the 21st. */
async function start(config) {
  const centre = Object.assign(new Centre(), { clock: new FakeClock() });
  await (await centre.configure(config)).start();
  centre.handIn = (heading) => handIn(centre.parts, "typed", stream(heading), null);
  centre.alarmKinds = async () => (await centre.status()).alarms.map(({ kind }) => kind).sort();
  return centre;
}

async function* stream(heading) {
  yield bytes(`${heading}\nX=`);
}

test("a dead link's alarms are raised in turn, acknowledged, cleared, and posted to the webhook", async () => {
  const posted = [];
  const hook = createServer(async (request, reply) =>
    reply.writeHead(posted.push(await json(request)) === 1 ? 500 : 204).end(),
  );
  await once(hook.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void hook.close().closeAllConnections());
  const down = await neighbour({ isListening: false, alarms: { queueLength: 1, silence: "1h" } });
  const centre = await start({
    links: { down: down.link },
    routes: "heading * * -> down\n",
    alarms: { webhook: `http://127.0.0.1:${hook.address().port}/` },
  });
  await centre.handIn("SMCI01 BABJ 210000");
  await until(async () => (await centre.link("down")).out.state === "down");
  expect(await centre.alarmKinds()).toEqual([]);
  centre.clock.advance(MINUTE);
  expect(await centre.alarmKinds()).toEqual(["link-down"]);
  await centre.handIn("WTPQ20 BABJ 210000");
  centre.clock.advance(HOUR);
  expect(await centre.alarmKinds()).toEqual(["input-silent", "link-down", "queue-long", "queue-old"]);
  expect((await centre.alarm("queue-old")).message).toBe("a warning has waited 1h for down");

  centre.parts.alarms.acknowledge("link-down:down", "night");
  expect(await centre.alarm("link-down")).toMatchObject({ acknowledgedBy: "night" });
  await down.receiver.listen();
  const story = () => posted.filter(({ alarm }) => alarm.kind === "link-down").map(({ event }) => event);
  await until(() => {
    centre.clock.advance(500);
    return story().includes("cleared");
  });
  expect([story(), await centre.alarmKinds()]).toEqual([
    ["raised", "raised", "acknowledged", "cleared"],
    ["input-silent"],
  ]);
});

test("an event's alarm outlives a restart, and ends when it is acknowledged", async () => {
  const centre = await start({ links: { out: written("out") }, routes: "", alarms: { diskFree: "1000TB" } });
  await centre.handIn("BMAA01 EGRR 210000");
  await centre.restart();
  expect(await centre.alarmKinds()).toEqual(["disk-low", "no-next-hop"]);
  for (const id of ["disk-low", "no-next-hop"]) centre.parts.alarms.acknowledge(id, "night");
  expect(await centre.alarmKinds()).toEqual(["disk-low"]);
});

test("expected traffic is on time, late or missing, and can be learnt from the store", async () => {
  const expectation = { heading: "smci0? babj", hours: [0, 6, 12, 18], grace: "30m" };
  const centre = await start({
    links: { out: written("out") },
    routes: "heading * * -> nowhere\n",
    expect: [expectation],
  });
  const states = () => centre.parts.expected.grid().rows[0].slots.flatMap((slot) => slot?.state ?? []);
  const at = async (ms, heading) => {
    centre.clock.advance(ms - centre.clock.elapsedMs());
    if (heading) await centre.handIn(heading);
    await centre.parts.expected.work();
  };
  await at(10 * MINUTE, "SMCI01 BABJ 210000");
  await at(6 * HOUR + 20 * MINUTE);
  expect([states(), await centre.alarmKinds()]).toEqual([["unknown", "unknown", "onTime", "due"], []]);
  await at(6 * HOUR + 31 * MINUTE);
  expect((await centre.alarm("missing")).message).toBe("SMCI0? BABJ for 06 UTC has not come within 30m");
  await at(6 * HOUR + 40 * MINUTE, "SMCI01 BABJ 210600");
  await centre.restart();
  await at(13 * HOUR);
  expect(states()).toEqual(["unknown", "onTime", "late", "missing"]);
  expect(await learnExpectations(centre.store)).toEqual([
    { heading: "SMCI01 BABJ", hours: [0, 6, 12, 18], grace: "60m" },
  ]);
});

test("the charts outlive a restart", async () => {
  const centre = await start({ links: { out: written("out") }, routes: "heading * * -> out\n" });
  await centre.parts.holds.set("out", { by: "night", since: 0 });
  await centre.handIn("SMCI01 BABJ 210000");
  await centre.restart();
  for (const span of ["hour", "day"])
    expect((await centre.parts.history.read(span)).points[0]).toMatchObject({ received: 1, delivered: 0, queued: 1 });
});
