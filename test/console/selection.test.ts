import { expect, test } from "vitest";
import { itemFilter } from "../../src/cli/selection.js";
import { written } from "../support/centre.js";
import { startWithConsole } from "../support/console.js";
import { neighbour } from "../support/peers.js";
import { until } from "../support/scratch.js";
import { dayTime, lines } from "../support/traffic.js";

const NOW = dayTime();

/** Everything from `source` waits on `out`. Nothing is routed to `customer`. */
async function hub(headings) {
  const source = await neighbour({ centre: "EDZW" });
  const { centre, api } = await startWithConsole({
    links: { source: source.link, out: written("out"), customer: written("customer") },
    routes: "heading * * -> out\ndeny heading SMDL40 * -> customer\ncentre * -> out\n",
  });
  for (const link of ["out", "customer"]) await api(`POST /links/${link}/hold`);
  const peer = await source.connect();
  let total = 0;
  async function feed(more) {
    for (const one of more) {
      peer.send(...(Array.isArray(one) ? one : [`${one} EDZW ${NOW}`, `REPORT ${total}=`]));
      total++;
    }
    await until(async () => (await centre.items()).length === total);
  }
  await feed(headings);
  async function queued(link, query = "", limit = 1000) {
    const ids = [];
    for (let cursor = ""; cursor !== null; ) {
      const page = await api(`/links/${link}/queue?limit=${limit}&cursor=${cursor}&${query}`);
      expect(page.entries.length).toBeLessThanOrEqual(limit);
      ids.push(...page.entries.map(({ item }) => item.id));
      cursor = page.next;
    }
    return ids;
  }
  return { centre, api, source, feed, queued };
}

test("a search is resent whole, oldest first, once each and without what is denied", async () => {
  const many = Array.from({ length: 2400 }, (_, at) => (at % 2 ? "SADL31" : "SMDL01"));
  const { api, queued } = await hub([...many, "SMDL40", [`SMDL01 EDZW ${NOW}`, "REPORT 0="]]);
  const order = { selection: { pattern: "SM" }, links: ["customer"] };
  const result = { count: 1200, skippedCount: 1, skipped: [{ id: 2401, why: "the tables withhold it from customer" }] };
  expect(await api("POST /items/resend", { ...order, dryRun: true })).toEqual(result);
  expect(await queued("customer")).toEqual([]);
  expect(await api("POST /items/resend", order)).toEqual(result);
  expect(await queued("customer")).toEqual(Array.from({ length: 1200 }, (_, at) => 2 * at + 1));
  expect(await api("POST /items/resend", order)).toMatchObject({ count: 0, skippedCount: 1201 });
  expect(await queued("out", "pattern=SMDL40", 1)).toEqual([2401]);
  expect(await queued("out", "pattern=SM", 700)).toHaveLength(1201);
});

test("a search sends nothing back to its source, and no addressed message to a stranger", async () => {
  const { api } = await hub(["SMDL01", [`BMDA01 KWBC ${NOW}`, lines("EDZW", `SMDL40 EDZW ${NOW}`, "SECRET=")]]);
  const whys = async (link) =>
    (await api("POST /items/resend", { selection: { pattern: "*" }, links: [link] })).skipped.map(({ why }) => why);
  expect(await whys("customer")).toEqual(["it is addressed to KWBC"]);
  expect(await whys("source")).toEqual(["it came from source", "it came from source"]);
  expect(await api("POST /items/resend", { selection: {} })).toMatchObject({ status: 400 });
});

test("a queue is listed, diverted and purged by pattern and time of receipt", async () => {
  const { api, centre, feed, queued } = await hub(["SMDL01", "SADL31"]);
  const lastAt = (await centre.items()).at(-1).receivedAt;
  await until(() => Date.now() > lastAt + 1);
  await feed(["SMDL01", "SADL31", "SMDL40", "SMDL02"]);
  const [before, since] = [lastAt, lastAt + 1].map((ms) => new Date(ms).toISOString());
  expect(await queued("out", `pattern=sm&since=${since}`, 2)).toEqual([3, 5, 6]);
  const selection = { state: "queued", pattern: "SM", since };
  expect(await api("POST /links/out/divert", { selection, to: "customer" })).toMatchObject({
    count: 2,
    skipped: [{ id: 5 }],
  });
  expect(
    await api("POST /links/out/purge", { selection: { state: "queued", pattern: "SA", until: before } }),
  ).toMatchObject({ count: 1 });
  expect([(await queued("out")).sort(), await queued("customer")]).toEqual([
    [1, 4, 5],
    [3, 6],
  ]);
  expect(await api("POST /items/resend", { selection: { link: "out", fate: "purged" } })).toMatchObject({ count: 1 });
  expect((await queued("out")).sort()).toEqual([1, 2, 4, 5]);
});

test("a search tells what a link sent us from what we sent it", async () => {
  const { api, centre, source } = await hub(["SMDL01", "SMDL02"]);
  await api("POST /items/resend", { ids: [2], links: ["source"] });
  await source.receiver.take(1);
  await until(async () => (await centre.link("source")).queued === 0);
  const found = async (query) => (await api(`/items?${query}`)).items.map(({ id }) => id);
  expect(await found("link=source&number=1")).toEqual([2, 1]);
  expect(await found("link=source&number=1&direction=received")).toEqual([1]);
  expect(await found("link=source&number=1&direction=sent")).toEqual([2]);
  expect(await found("link=source&direction=received&fate=queued")).toEqual([2, 1]);
  expect(await found("link=out&direction=received")).toEqual([]);
  expect(await found("link=out&direction=sent")).toEqual([]);
  expect(await found("link=out&direction=sent&fate=queued")).toEqual([2, 1]);
});

test.each([
  [{ since: "00Z" }, { since: "2026-12-21T00:00:00.000Z" }],
  [
    { since: "1830z", until: "6Z" },
    { since: "2026-12-20T18:30:00.000Z", until: "2026-12-21T06:00:00.000Z" },
  ],
  [{ since: "06Z", until: "12Z" }, { until: "2026-12-21T12:00:00.000Z" }],
  [{ until: "2h" }, { until: "2026-12-21T08:00:00.000Z" }],
])("at 10Z, %o means %o", (typed, meant) => {
  expect(itemFilter(typed, [], Date.parse("2026-12-21T10:00Z"))).toMatchObject(meant);
});
