import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { Decoders } from "../../src/content/decoders.js";
import { NO_AIDS } from "../../src/formats/content.js";
import { startCentre, watched, written } from "../support/centre.js";
import { startWithConsole } from "../support/console.js";
import { FakeClock } from "../support/fake-clock.js";
import { contentOf } from "../support/formats.js";
import { neighbour } from "../support/peers.js";
import { until } from "../support/scratch.js";
import { dayTime, lines } from "../support/traffic.js";

const NOW = dayTime();
const DAY_HOUR = NOW.slice(0, 4);
const synop = (...stations) =>
  lines(`AAXX ${DAY_HOUR}1`, ...stations.map((station) => `${station} 32970 03602 11012=`));
const temp = (group = "08456") =>
  `TTAA ${DAY_HOUR}1 54511 99012 12050 18005 00140 11450 19006 85480 ${group} 27010 88999 77999=`;
const BROKEN_TEMP = temp("08X56");

async function line(routes, inbound = {}, more = {}) {
  const [up, down] = [await neighbour({ centre: "RJTD", in: inbound }), await neighbour()];
  const started = await startWithConsole({
    links: { up: up.link, down: down.link, inbox: watched("in") },
    routes,
    ...more,
  });
  return { ...started, up, down: down.receiver, sender: await up.connect() };
}

test("by default a broken report is relayed as it is, and its problems are recorded afterwards", async () => {
  const { centre, api, down, sender } = await line("heading * * -> down\n");
  sender.send(`USCI01 BABJ ${NOW}`, BROKEN_TEMP);
  sender.send(`SMCI01 BABJ ${NOW}`, synop("54511", "58362"));
  sender.send(`WTPQ20 BABJ ${NOW}`, "PLAIN WORDS=");
  expect(await down.texts(3)).toContain(BROKEN_TEMP);
  await until(async () => (await centre.items())[1].format);
  expect(await centre.items()).toMatchObject([
    { format: "temp", fate: "routed", problems: [{ severity: "error", place: "line 1, group 11" }] },
    { format: "synop", stations: ["54511", "58362"], problems: [] },
    { format: null },
  ]);
  const found = async (query) => (await api(`/items?${query}`)).items.map(({ id }) => id);
  const queries = ["station=54511", "station=5451", "station=54511&contentFormat=SYNOP", "invalid=true"];
  expect(await Promise.all(queries.map(found))).toEqual([[2, 1], [], [2], [1]]);
  expect((await api("/items/1/decoded?form=data")).data.reports[0].levels[0]).toMatchObject({
    pressureHpa: 1012,
    temperatureC: 12,
  });
  expect((await api("/items/1/decoded?form=csv")).text).toContain("pressureHpa");
  expect((await api("/items/3/decoded")).status).toBe(404);
});

test("what was not examined before a restart is examined after it", async () => {
  const centre = await startCentre({
    links: { inbox: watched("in", { validate: "off" }) },
    routes: "heading * * -> nowhere\n",
  });
  centre.put("in/a.txt", `SMCI01 BABJ ${NOW}\n${synop("54511")}`);
  await until(async () => (await centre.items()).length);
  await centre.parts.examiner.catchUp();
  expect((await centre.items())[0].format).toBeNull();
  await centre.configure({ links: { inbox: watched("in") }, routes: "heading * * -> nowhere\n" });
  await centre.restart();
  expect(await until(async () => (await centre.items())[0].format)).toBe("synop");
});

test("a link that rejects quarantines errors, passes what it does not know, and takes a correction", async () => {
  const { centre, api, down, sender } = await line("heading * * -> down\n", { validate: "reject" });
  for (const text of [BROKEN_TEMP, "PLAIN WORDS=", temp()]) sender.send(`USCI01 BABJ ${NOW}`, text);
  expect(await down.texts(2)).toEqual(["PLAIN WORDS=", temp()]);
  expect((await centre.items())[0]).toMatchObject({
    fate: "quarantined",
    reason: expect.stringMatching(/^invalid temp: .*line 1, group 11/),
  });
  await api("POST /items/1/correct", { text: `USCI01 BABJ ${NOW}\n${temp("08457")}` });
  expect(await down.texts(1)).toEqual([temp("08457")]);
});

test("rules go by format and station, on arrival, on request and when routed again", async () => {
  const routes =
    "heading * * format=temp -> down\nheading SM* * station=5451? -> down\ndeny heading * * station=58362 -> up down\n";
  const { centre, api, up, down, sender } = await line(routes);
  for (const [index, text] of [synop("58362", "54511"), synop("47662"), synop("54511"), temp()].entries())
    centre.put(`in/${index}.txt`, `${index === 3 ? "US" : "SM"}CI0${index} BABJ ${NOW}\n${text}`);
  expect((await down.texts(2)).sort()).toEqual([synop("54511"), temp()]);
  sender.send(`BMRQ01 BABJ ${NOW}`, lines("RJTD", "LIST SM//// //// STN 54511="));
  expect((await up.receiver.texts(1))[0].match(/SMCI\d\d/g)).toEqual(["SMCI02"]);
  sender.send(`BMRQ01 BABJ ${NOW}`, lines("RJTD", "STN 47662="));
  expect((await up.receiver.texts(1))[0]).toContain(synop("47662"));

  expect(await api("/route?subject=SMCI01+BABJ")).toMatchObject({ links: [], dependsOnContent: true });
  expect((await api("/route?subject=SMCI01+BABJ&station=54512")).links).toEqual(["down"]);
  centre.put("main.routes", `${routes}heading * * station=47662 -> down\n`);
  await centre.parts.reloader.reload();
  await api("POST /items/reroute", { fate: "unrouted" });
  expect(await down.texts(1)).toEqual([synop("47662")]);
});

test("expected traffic can name stations", async () => {
  const { centre, api, sender, down } = await line(
    "heading * * -> down\n",
    {},
    { expect: [{ heading: "SM* BABJ", station: ["54511", "58362"], grace: "2h" }] },
  );
  sender.send(`SMCI01 BABJ ${NOW}`, synop("54511"));
  await down.take(1);
  await centre.parts.expected.work();
  const { rows } = await api("/expected");
  expect(rows.map(({ station, slots }) => [station, slots.some(({ state }) => state === "onTime")])).toEqual([
    ["54511", true],
    ["58362", false],
  ]);
});

test("the parts of an ascent that came in different bulletins are shown as one sounding", async () => {
  const { api, sender, down } = await line("heading * * -> down\n");
  sender.send(`USCI01 BABJ ${NOW}`, temp());
  sender.send(`UKCI01 BABJ ${NOW}`, `TTBB ${DAY_HOUR}/ 54511 00012 12050 11900 10250=`);
  await down.take(2);
  await api("/items?station=54511");
  const [merged] = (await api("/items/1/decoded")).sheets;
  expect([merged.chart, merged.rows.map(([pressureHpa]) => pressureHpa)]).toEqual(["sounding", [1012, 1000, 900, 850]]);
});

test("a link that converts adds a BUFR bulletin under our heading, and keeps the downlink", async () => {
  const centre = await startCentre({
    links: { inbox: watched("in", { convert: "amdar-bufr" }), out: written("out") },
    routes: "heading IUA* BABJ format=amdar -> out\n",
  });
  centre.put("in/downlink.txt", ["A04", "#", "CN0001N0PZBAAZSSS", "R 2400  6990   36003300-450270 60"].join("\r\n"));
  await until(() => centre.finished("out").length);
  expect(await centre.items()).toMatchObject([
    { name: "downlink.txt", fate: "kept", reason: "converted to BUFR" },
    { kind: "bufr", variant: "amdar", stations: ["CN0001"], cause: 1, heading: { cccc: "BABJ" } },
  ]);
});

function checker(limits, clock) {
  const decoders = new Decoders(limits, clock);
  onTestFinished(() => decoders.close());
  return (...texts) =>
    decoders.run(
      NO_AIDS,
      "check",
      texts.map((text) => [contentOf(text)]),
    );
}
const HUGE_TEMP = `${temp()}\n`.repeat(100_000);
const CHECKED = { value: { format: "temp" } };

test("content that needs too much memory ends its decoder, and nothing else", async () => {
  const check = checker({ timeMs: 10_000, heapMegabytes: 24 }, new FakeClock());
  const failure = { failure: "it takes over 24 MB to decode", isOverLimit: true };
  expect(await check(temp(), HUGE_TEMP, temp())).toMatchObject([CHECKED, failure, CHECKED]);
});

test("content that takes the whole time limit ends its decoder, and nothing else", async () => {
  const clock = new FakeClock();
  const check = checker({ timeMs: 10_000, heapMegabytes: 512 }, clock);
  const justInTime = check(temp());
  await nextTurn();
  clock.advance(9999);
  expect(await justInTime).toMatchObject([CHECKED]);

  const tooSlow = check(HUGE_TEMP, temp());
  // It runs out of time twice: first with the other content, and then alone.
  for (let tries = 0; tries < 2; tries++) await nextTurn().then(() => clock.advance(10_000));
  expect(await tooSlow).toMatchObject([{ failure: "it takes over 10s to decode", isOverLimit: true }, CHECKED]);
});
