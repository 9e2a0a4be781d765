// An alarm stands until its trouble is known to be over, and is raised again when the trouble grows.

import { once } from "node:events";
import { rmSync } from "node:fs";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { ALARM_HISTORY } from "../../src/supervision/alarms/alarms.js";
import { handIn } from "../../src/supervision/hand-in.js";
import { Centre, watched, written } from "../support/centre.js";
import { FakeClock } from "../support/fake-clock.js";
import { neighbour } from "../support/peers.js";
import { bytes, freePort, until } from "../support/scratch.js";

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];

/** Its clock starts at 00 UTC on the 21st. */
async function start(config) {
  const centre = Object.assign(new Centre(), { clock: new FakeClock() });
  await (await centre.configure({ routes: "heading * * -> nowhere\n", ...config })).start();
  return Object.assign(centre, {
    handIn: (heading) => handIn(centre.parts, "typed", stream(heading), null),
    acknowledge: (id) => centre.parts.alarms.acknowledge(id, "night"),
    /** Lets time pass in steps until the condition holds. */
    runUntil: (condition, stepMs = 500) =>
      until(() => {
        centre.clock.advance(stepMs);
        return condition();
      }),
    async runFor(spanMs) {
      const end = centre.clock.elapsedMs() + spanMs;
      await centre.runUntil(async () => (await centre.status()) && centre.clock.elapsedMs() >= end);
    },
    async story(kind) {
      // Writes are committed in order, so this one waits for the history that is on its way.
      await centre.store.update({ name: "flush" }, "", () => null);
      const events = (await centre.store.entries(ALARM_HISTORY, 100)).reverse().map(({ value }) => value);
      return events.filter(({ alarm }) => alarm.kind === kind).map(({ event }) => event);
    },
  });
}

async function* stream(heading) {
  yield bytes(`${heading}\nX=`);
}

async function expectToOutliveRestart(centre, kind) {
  centre.acknowledge((await centre.runUntil(() => centre.alarm(kind))).id);
  const { message, ...before } = await centre.alarm(kind);
  await centre.restart();
  expect(await centre.alarm(kind)).toMatchObject(before);
  await centre.runFor(15 * SECOND);
  expect([await centre.alarm(kind), await centre.story(kind)]).toMatchObject([before, ["raised", "acknowledged"]]);
}

async function expectToClear(centre, kind) {
  await centre.runUntil(async () => !(await centre.alarm(kind)));
  expect(await centre.story(kind)).toEqual(["raised", "acknowledged", "cleared"]);
}

test("link-down outlives a restart, and a reload that restarts the link", async () => {
  const down = await neighbour({ isListening: false });
  const centre = await start({ links: { down: down.link } });
  await expectToOutliveRestart(centre, "link-down");
  await centre.configure({ links: { down: { ...down.link, maxSize: "100kB" } }, routes: "" });
  expect((await centre.parts.reloader.reload()).changedLinks).toEqual(["down"]);
  await centre.runFor(3 * SECOND);
  expect(await centre.story("link-down")).toEqual(["raised", "acknowledged"]);
  await down.receiver.listen();
  await expectToClear(centre, "link-down");
});

test("input-down outlives a restart, and ends with its link", async () => {
  const port = await freePort();
  const rival = createServer().listen(port, "127.0.0.1");
  onTestFinished(() => void rival.close());
  await once(rival, "listening");
  const centre = await start({ links: { up: { in: { type: "socket", listen: `127.0.0.1:${port}` } } } });
  await expectToOutliveRestart(centre, "input-down");
  await centre.configure({ links: { out: written("out") }, routes: "" });
  await centre.parts.reloader.reload();
  await expectToClear(centre, "input-down");
});

test("input-stuck stands while the file settles again after a restart", async () => {
  const centre = await start({ links: { local: watched("in", { maxFileSize: "1kB", settle: "8s", scan: "1s" }) } });
  centre.put("in/large", Buffer.alloc(2000));
  await expectToOutliveRestart(centre, "input-stuck");
  // With the clock standing still, the first listing is sure to find the file before it has settled.
  await centre.restart();
  await until(async () => (await centre.link("local")).in.state === "up");
  expect(await centre.alarm("input-stuck")).toMatchObject({ acknowledgedBy: "night" });
  await centre.stop();
  rmSync(centre.path("in/large"));
  await centre.start();
  await expectToClear(centre, "input-stuck");
});

test("input-silent goes on counting after a restart, until something comes", async () => {
  const centre = await start({ links: { local: { ...watched("in"), alarms: { silence: "1h" } } } });
  centre.clock.advance(2 * HOUR);
  await expectToOutliveRestart(centre, "input-silent");
  expect((await centre.alarm("input-silent")).message).toBe("nothing has come from local for 2h");
  centre.put("in/a.txt", "SMCI01 BABJ 210000\nX=\n");
  await expectToClear(centre, "input-silent");
});

test("a store alarm stands after a restart until traffic has been stored", async () => {
  const centre = await start({ links: { out: written("out") } });
  const mend = centre.storeFaults.refuseTraffic("an I/O error");
  await expect(centre.handIn("SMCI01 BABJ 210000")).rejects.toThrow("an I/O error");
  mend();
  await expectToOutliveRestart(centre, "store");
  await centre.handIn("SMCI01 BABJ 210000");
  await expectToClear(centre, "store");
});

test("a daily issue stays missing across a restart and the next day's grace, and the next miss is raised", async () => {
  const centre = await start({ links: { out: written("out") }, expect: [{ heading: "SMCI01 BABJ", hours: [0] }] });
  const at = async (ms) => {
    centre.clock.advance(ms - centre.clock.elapsedMs());
    await centre.parts.expected.work();
    return centre.alarm("missing");
  };
  await at(MINUTE);
  await at(HOUR);
  await expectToOutliveRestart(centre, "missing");
  expect(await at(24 * HOUR + 10 * MINUTE)).toMatchObject({ acknowledgedBy: "night", count: 1 });
  expect(await at(25 * HOUR)).toMatchObject({ acknowledgedBy: null, count: 2, raisedAt: "2026-12-22T01:00:00.000Z" });
  await centre.handIn("SMCI01 BABJ 220000");
  expect(await at(26 * HOUR)).toBeUndefined();
  expect(await centre.story("missing")).toEqual(["raised", "acknowledged", "raised", "cleared"]);
});

test("an acknowledged old queue is raised again, once, when a warning waits", async () => {
  const centre = await start({ links: { out: written("out") }, routes: "heading * * -> out\n" });
  await centre.parts.holds.set("out", { by: "night", since: 0 });
  await centre.handIn("SMCI01 BABJ 210000");
  centre.clock.advance(HOUR);
  centre.acknowledge((await centre.alarm("queue-old")).id);
  for (const [ii, story] of [
    [20, ["raised", "acknowledged", "raised"]],
    [21, ["raised", "acknowledged", "raised", "acknowledged"]],
  ]) {
    await centre.handIn(`WTPQ${ii} BABJ 210000`);
    centre.clock.advance(3 * MINUTE);
    expect((await centre.alarm("queue-old")).message).toContain("a warning has waited");
    expect(await centre.story("queue-old")).toEqual(story);
    centre.acknowledge("queue-old:out");
  }
});

test("more in quarantine than was acknowledged is raised again, also for an alarm that the release stored", async () => {
  const up = await neighbour();
  const centre = await start({ links: { up: up.link } });
  const spoil = async (total) => {
    (await up.connect()).send("?", `RUBBISH ${total}`);
    await until(async () => (await centre.status()).quarantined === total);
  };
  await spoil(1);
  const released = { id: "quarantine", kind: "quarantine", link: null, message: "1 item in quarantine" };
  const state = { isEvent: false, raisedAt: 0, count: 1, acknowledged: { by: "day", at: 1 } };
  await centre.store.update({ name: "alarms" }, "quarantine", () => ({ ...released, ...state }));
  await centre.restart();
  expect(await centre.alarm("quarantine")).toMatchObject({
    acknowledgedBy: "day",
    raisedAt: "1970-01-01T00:00:00.000Z",
  });
  await spoil(2);
  await spoil(3);
  expect(await centre.alarm("quarantine")).toMatchObject({ acknowledgedBy: null, message: "3 items in quarantine" });
  expect(await centre.story("quarantine")).toEqual(["raised", "raised"]);
});

test("what the webhook had not been told before a restart, it is told afterwards", async () => {
  const port = await freePort();
  const alarms = { webhook: `http://127.0.0.1:${port}/`, diskFree: "1000TB" };
  const centre = await start({ links: { out: written("out") }, alarms });
  centre.acknowledge((await until(() => centre.alarm("disk-low"))).id);
  await centre.story("disk-low");
  await centre.stop();
  const posted = [];
  const hook = createServer(async (request, reply) => {
    posted.push((await json(request)).event);
    reply.end();
  });
  await once(hook.listen(port, "127.0.0.1"), "listening");
  onTestFinished(() => void hook.close().closeAllConnections());
  await centre.start();
  await until(() => posted.length >= 2);
  expect([posted, await centre.story("disk-low")]).toEqual([
    ["raised", "acknowledged"],
    ["raised", "acknowledged"],
  ]);
});
