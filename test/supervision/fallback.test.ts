import { expect, test } from "vitest";
import { loadSettings } from "../../src/config/load.js";
import { Configured, startCentre, watched, written } from "../support/centre.js";
import { neighbour } from "../support/peers.js";
import { startProcess } from "../support/program.js";
import { until } from "../support/scratch.js";
import { dayTime, frame, lines } from "../support/traffic.js";

const TIME = dayTime();
const SOON = { to: "offenbach", after: "300ms" };
const names = (messages) => messages.map(({ heading }) => heading.slice(0, 6));
const issue = (centre, name, cccc = "BABJ") => centre.put(`in/${name}.txt`, `${name} ${cccc} ${TIME}\nTEXT=\n`);
const fallbackOf = async (centre, link = "tokyo") => (await centre.link(link)).fallback;

/** Tokyo is down, and Offenbach is up. */
async function outage({ fallback = SOON, routes = "heading * * -> tokyo\n", start = startCentre, ...more } = {}) {
  const tokyo = await neighbour({ centre: "RJTD", fallback: fallback ?? undefined, isListening: false });
  const offenbach = await neighbour({ centre: "EDZW", ...more.offenbach });
  const links = { local: watched("in"), tokyo: tokyo.link, offenbach: offenbach.link, ...more.links };
  return { tokyo, offenbach, links, routes, centre: await start({ links, routes }) };
}

/** The items that have a delivery in this state on the link, by TTAAii or name. */
async function on(centre, link, state) {
  const items = await centre.store.search({ link, states: [state], limit: 10_000 });
  return items.map(({ heading, name }) => heading?.ttaaii ?? name).sort();
}

test("the backlog and later traffic also take the fallback, which ends when the link is back", async () => {
  const { tokyo, offenbach, centre } = await outage();
  issue(centre, "SMCI01");
  expect(names(await offenbach.receiver.take(1))).toEqual(["SMCI01"]);
  issue(centre, "WTPQ20");
  expect(names(await offenbach.receiver.take(1))).toEqual(["WTPQ20"]);
  expect(await fallbackOf(centre)).toMatchObject({ to: "offenbach", via: "offenbach", by: null, keep: true });
  expect((await centre.alarm("fallback")).message).toBe("traffic for tokyo also goes by offenbach");
  expect((await centre.store.journey(1, 10)).events).toMatchObject([
    { type: "fallback", link: "tokyo", to: "offenbach", by: null },
  ]);

  await tokyo.receiver.listen();
  expect(names(await tokyo.receiver.take(2))).toEqual(["WTPQ20", "SMCI01"]);
  await until(async () => !(await fallbackOf(centre)));
  expect(await centre.alarm("fallback")).toBeUndefined();
  issue(centre, "SMCI02");
  await tokyo.receiver.take(1);
  expect((await centre.store.deliveries([3])).map(({ link }) => link)).toEqual(["tokyo"]);
});

test("without keep, only what the other link takes or has leaves the queue", async () => {
  const routes = `heading * * -> tokyo\nfile * -> tokyo\nheading SMCI02 * -> offenbach\ndeny heading SMCI40 * -> offenbach\n`;
  const { offenbach, centre } = await outage({
    fallback: { ...SOON, keep: false },
    routes,
    offenbach: { maxSize: 200 },
    links: { tokyo: { ...written("out"), fallback: { ...SOON, keep: false } } },
  });
  await centre.parts.holds.set("tokyo", { by: "ann", since: 0 });
  (await offenbach.connect()).send(`SMDL01 EDZW ${TIME}`, "THEIRS=");
  for (const name of ["SMCI40", "SMCI02", "SMCI01"]) issue(centre, name);
  centre.put("in/big.txt", `USCI01 BABJ ${TIME}\n${"12345 ".repeat(60)}=\n`);
  centre.put("in/chart.png", "no bulletin");
  await until(async () => (await centre.link("tokyo")).queued === 6);
  // A hold is no outage.
  expect(await fallbackOf(centre)).toBeNull();

  const { settings, fallbacks } = centre.parts;
  await fallbacks.start(settings.link("tokyo"), settings.link("offenbach"), "ann", null);
  expect(names(await offenbach.receiver.take(2))).toEqual(["SMCI02", "SMCI01"]);
  expect(await on(centre, "tokyo", "diverted")).toEqual(["SMCI01", "SMCI02"]);
  expect(await on(centre, "tokyo", "queued")).toEqual(["SMCI40", "SMDL01", "USCI01", "chart.png"]);
  expect((await centre.link("offenbach")).setAside).toBe(0);
});

test.each(["down", "up"])("nothing expired goes, and a copy keeps its life, with the first link %s", async (state) => {
  const routes = "heading SA* * -> tokyo expires=2h\n";
  const { tokyo, offenbach, centre } = await outage({ fallback: null, routes, offenbach: { out: { ack: true } } });
  if (state === "up") await tokyo.receiver.listen();
  const { settings, fallbacks, linkStates } = centre.parts;
  await until(() => linkStates.canSend("offenbach") && linkStates.canSend("tokyo") === (state === "up"));
  await fallbacks.start(settings.link("tokyo"), settings.link("offenbach"), "ann", null);
  const minute = Math.floor(Date.now() / 60_000) * 60_000;
  centre.put("in/old.txt", `SACI31 BABJ ${dayTime(minute - 3 * 3_600_000)}\nOLD=\n`);
  await until(async () => (await centre.items()).length === 1);
  centre.put("in/new.txt", `SACI32 BABJ ${dayTime(minute - 3_600_000)}\nNEW=\n`);
  expect(names(await offenbach.receiver.take(1))).toEqual(["SACI32"]);
  // Offenbach never acknowledges, so the copy stays open.
  const copies = (await centre.store.deliveries([1, 2])).filter(({ link }) => link === "offenbach");
  expect(copies).toMatchObject([{ item: 2, expiresAt: minute + 3_600_000 }]);
});

test("addressed messages move, but not back, and not those about numbers", async () => {
  const moscow = await neighbour({ centre: "RUMS" });
  const { offenbach, centre } = await outage({ links: { moscow: moscow.link } });
  (await offenbach.connect()).send(`BMAA01 RJTD ${TIME}`, lines("LFPW", "CAME FROM THERE="));
  await centre.parts.ownRequests.make({ to: "tokyo", numbers: "005" });
  const sender = await moscow.connect();
  sender.send(`BMAA02 RJTD ${TIME}`, lines("EDZW", "WAS WRITTEN THERE="));
  await until(async () => (await centre.link("tokyo")).queued === 3);
  sender.send(`BMAA03 RJTD ${TIME}`, lines("RUMS", "HELLO="));
  expect(names(await offenbach.receiver.take(1))).toEqual(["BMAA03"]);
  expect(await on(centre, "tokyo", "diverted")).toEqual(["BMAA03"]);
  expect(await on(centre, "tokyo", "queued")).toEqual(["BMAA01", "BMAA02", "BMRR01"]);
});

test("an addressed file moves, unless it is denied the other link", async () => {
  const file = (product) => `Z_${product}_C_BABJ_20261221120000_P_TEST_C+RJTD.BIN`;
  const links = {
    local: watched("in"),
    tokyo: { centre: "RJTD", ...written("tokyo") },
    offenbach: { centre: "EDZW", ...written("offenbach") },
  };
  const centre = await startCentre({ links, routes: "deny file Z_RADA* -> offenbach\n" });
  const { settings, fallbacks, holds } = centre.parts;
  await holds.set("tokyo", { by: "ann", since: 0 });
  for (const product of ["RADA", "SATE"]) centre.put(`in/${file(product)}`, product);
  await until(async () => (await centre.link("tokyo")).queued === 2);
  await fallbacks.start(settings.link("tokyo"), settings.link("offenbach"), "ann", null);
  await until(() => centre.finished("offenbach").length === 1);
  expect(await on(centre, "tokyo", "diverted")).toEqual([file("SATE")]);
  expect(await on(centre, "tokyo", "queued")).toEqual([file("RADA")]);
});

test("a chain skips a link that is down, and two links that name each other wait", async () => {
  const moscow = await neighbour({ centre: "RUMS" });
  const { offenbach, centre, links, routes } = await outage({
    fallback: { ...SOON, keep: false },
    offenbach: { isListening: false, fallback: { to: "tokyo", after: "300ms", keep: false } },
    links: { moscow: moscow.link },
  });
  issue(centre, "SMCI01");
  await until(async () => (await fallbackOf(centre)) && (await fallbackOf(centre, "offenbach")));
  expect((await centre.alarm("fallback")).message).toMatch(/cannot send$/);
  expect(await centre.store.deliveries([1])).toMatchObject([{ link: "tokyo", state: "queued" }]);

  offenbach.link.fallback.to = "Moscow";
  await centre.configure({ links, routes });
  await centre.parts.reloader.reload();
  expect(names(await moscow.receiver.take(1))).toEqual(["SMCI01"]);
  expect(await fallbackOf(centre)).toMatchObject({ to: "offenbach", via: "moscow" });
});

test("two working links that are ordered to each other send everything once", async () => {
  const { tokyo, offenbach, centre } = await outage({
    fallback: { to: "offenbach", after: "1h", keep: false },
    offenbach: { fallback: { to: "tokyo", after: "1h", keep: false } },
  });
  await tokyo.receiver.listen();
  const { settings, fallbacks } = centre.parts;
  await fallbacks.start(settings.link("tokyo"), settings.link("offenbach"), "ann", null);
  await fallbacks.start(settings.link("offenbach"), settings.link("tokyo"), "ann", null);
  await until(async () => (await fallbackOf(centre, "offenbach")).via && (await fallbackOf(centre)).via);
  issue(centre, "SMCI01");
  await Promise.all([tokyo.receiver.take(1), offenbach.receiver.take(1)]);
  expect((await centre.store.deliveries([1])).map(({ link }) => link).sort()).toEqual(["offenbach", "tokyo"]);
});

test("a link that connects and drops at once counts as down", async () => {
  const { tokyo, offenbach, centre } = await outage({ fallback: { ...SOON, after: "1500ms" } });
  tokyo.receiver.server.on("connection", (socket) => setTimeout(() => socket.destroy(), 300));
  await tokyo.receiver.listen();
  await until(() => fallbackOf(centre));
  const { since } = await fallbackOf(centre);
  const connections = tokyo.receiver.connections;
  issue(centre, "WTPQ20");
  expect(names(await offenbach.receiver.take(1))).toEqual(["WTPQ20"]);
  await until(() => tokyo.receiver.connections > connections + 1);
  expect(await fallbackOf(centre)).toMatchObject({ since });
});

test("the centre is told once of the start, across a restart, and then of the end", async () => {
  const { tokyo, offenbach, centre } = await outage({ fallback: { ...SOON, notify: true } });
  const [start] = await offenbach.receiver.take(1);
  expect(start.heading).toMatch(/^BMBB01 RJTD/);
  expect(start.text).toMatch(/TRAFFIC FROM BABJ TO RJTD REROUTED VIA EDZW SINCE \d{6}=/);
  const { since } = await fallbackOf(centre);
  await centre.restart();
  expect(await fallbackOf(centre)).toMatchObject({ since });
  await tokyo.receiver.listen();
  expect((await tokyo.receiver.take(1))[0].text).toMatch(/REROUTING OF TRAFFIC FROM BABJ TO RJTD ENDED AT \d{6}=/);
  expect(await centre.items()).toHaveLength(2);
});

test("a backlog is read once, and what was purged from the other link stays purged", async () => {
  const source = await neighbour();
  const { offenbach, centre } = await outage({ fallback: null, links: { source: source.link } });
  const bulletins = Array.from({ length: 6000 }, (_, index) => frame("001", `SMCI01 BABJ ${TIME}`, `REPORT ${index}=`));
  (await source.connect()).write(bulletins.join(""));
  await until(async () => (await centre.link("tokyo")).queued === 6000);
  const offer = { link: "tokyo", to: "offenbach", ids: [1], state: "diverted", note: "" };
  await centre.parts.holds.set("offenbach", { by: "ann", since: 0 });
  await centre.store.dispose({ ...offer, fallback: { by: null, addressed: [], keep: true } });
  await centre.store.dispose({ link: "offenbach", ids: [1], state: "purged", note: "" });
  await centre.parts.holds.set("offenbach", null);

  let [read, looks] = [0, 0];
  const queue = centre.store.queue.bind(centre.store);
  centre.store.queue = async (link, query) => {
    const page = await queue(link, query);
    read += page.deliveries.length;
    if (query.part === 50) looks++;
    return page;
  };
  const { settings, fallbacks } = centre.parts;
  await fallbacks.start(settings.link("tokyo"), settings.link("offenbach"), "ann", null);
  const got = await offenbach.receiver.take(5999);
  expect(new Set(got.map(({ text }) => text)).size).toBe(5999);
  const before = looks;
  await until(() => looks > before + 1);
  expect([read, offenbach.receiver.messages.length]).toEqual([6000, 0]);
});

test("the command starts and ends one by hand, and shows it everywhere", async () => {
  const { offenbach, centre } = await outage({ fallback: null, start: startProcess });
  const say = async (...args) => {
    const { stdout, stderr } = await centre.command(...args);
    return stdout + stderr;
  };
  issue(centre, "SMCI01");
  expect(await say("fallback", "tokyo", "local")).toContain('link "local" has no "out"');
  expect(await say("fallback", "tokyo", "offenbach", "--until", "2020-01-01")).toContain("has passed already");
  expect(await say("fallback", "tokyo", "offenbach", "--until", "6h")).toContain("traffic also goes by offenbach");
  expect(await say("fallback", "tokyo", "offenbach", "--until", "0630Z")).toMatch(/until \S+ 06:30:00 UTC/);
  await offenbach.receiver.take(1);
  expect(await say("status")).toMatch(/Fallbacks\n +tokyo +traffic also goes by offenbach; ordered by/);
  expect(await say("trace", "1")).toMatch(/queued for offenbach, as the fallback of tokyo that .* ordered/);
  expect(await say("fallback", "tokyo", "--end")).toContain("has ended");
  expect(await say("fallback", "tokyo", "--end")).toContain("has no fallback in force");
}, 60_000);

test("one by hand gives way to the configured one at its time, and that can be ended too", async () => {
  const moscow = await neighbour({ centre: "RUMS" });
  const { centre } = await outage({ links: { moscow: moscow.link } });
  const { settings, fallbacks } = centre.parts;
  await fallbacks.start(settings.link("tokyo"), settings.link("moscow"), "ann", Date.now() + 2000);
  expect(await fallbackOf(centre)).toMatchObject({ to: "moscow", by: "ann" });
  await until(async () => (await fallbackOf(centre))?.by === null);
  await fallbacks.end(settings.link("tokyo"));
  await fallbacks.work();
  expect(await fallbackOf(centre)).toBeNull();
});

test.each([
  [{ to: "ofenbach" }, /there is no link "ofenbach".*offenbach/],
  [{ to: "tokyo" }, /cannot be its own fallback/],
  [{ to: "local" }, /"local" has no "out"/],
  [{ to: "offenbach", notify: true }, /give the link a "centre"/],
])("the fallback %j is refused", async (fallback, message) => {
  const links = { local: watched("in"), tokyo: { ...written("a"), fallback }, offenbach: written("b") };
  const files = await new Configured().configure({ links, routes: "heading * * -> tokyo\n" });
  expect(() => loadSettings(files.path("switch.yaml"))).toThrow(message);
});
