import { expect, test } from "vitest";
import { watched, written } from "../support/centre.js";
import { startWithConsole } from "../support/console.js";
import { neighbour } from "../support/peers.js";
import { until } from "../support/scratch.js";
import { bufr, envelope, lines } from "../support/traffic.js";

const H = "SMCI01 BABJ 211200";

async function office(routes = "heading * * -> tokyo\nfile * -> nowhere\n") {
  const [up, tokyo, seoul] = [await neighbour(), await neighbour(), await neighbour()];
  const config = {
    links: { up: up.link, tokyo: tokyo.link, seoul: seoul.link, inbox: watched("in"), out: written("out") },
    routes,
  };
  const { centre, server, api } = await startWithConsole(config);
  const sender = await up.connect();
  const send = async (...bulletins) => {
    const before = (await centre.items()).length;
    for (const [heading, text = "X="] of bulletins) sender.send(heading, text);
    await until(async () => (await centre.items()).length === before + bulletins.length);
  };
  const ids = async (query) => (await api(`/items?${query}`)).items.map(({ id }) => id);
  return { centre, server, api, config, send, ids, tokyo: tokyo.receiver, seoul: seoul.receiver };
}

test("a held queue is browsed in order, purged in part, and released", async () => {
  const { api, send, tokyo } = await office();
  await api("POST /links/tokyo/hold");
  await send(["CSCI01 BABJ 211200"], [H, "A="], [H, "B="], [H, "C="], ["WTPQ20 BABJ 211200", "W="]);
  const first = await api("/links/tokyo/queue?limit=2");
  const rest = await api(`/links/tokyo/queue?cursor=${first.next}`);
  expect([...first.entries, ...rest.entries].map(({ item }) => item.id)).toEqual([5, 2, 3, 4, 1]);
  expect((await api("POST /links/tokyo/purge", { selection: { state: "queued" }, dryRun: true })).count).toBe(5);
  expect((await api("POST /links/tokyo/purge", { selection: { state: "queued", priority: 4 } })).count).toBe(1);
  expect(await api("POST /links/tokyo/purge", { selection: { ids: [3, 1] } })).toMatchObject({
    count: 1,
    skipped: [{ id: 1 }],
  });
  expect((await api("POST /links/tokyo/purge", { selection: { state: "queued", olderThan: "1h" } })).count).toBe(0);
  await api("POST /links/tokyo/release");
  expect(await tokyo.texts(3)).toEqual(["W=", "A=", "C="]);
  expect((await api("/items/3")).deliveries).toMatchObject([{ state: "purged", note: "purged by night (token)" }]);
  expect((await api("/audit")).entries.map(({ action }) => action.split("/").at(-1))).toEqual([
    "release",
    "purge",
    "purge",
    "purge",
    "hold",
  ]);
});

test("a hold outlives a restart", async () => {
  const { centre, api } = await office();
  await api("POST /links/tokyo/hold");
  await centre.restart();
  expect((await centre.link("tokyo")).held).toMatchObject({ by: "night (token)" });
});

test("a diversion or a resend is no way around deny", async () => {
  const { api, send, seoul } = await office("heading * * -> tokyo\ndeny heading SMCI4? * -> seoul\n");
  await api("POST /links/tokyo/hold");
  await send(["SMCI41 BABJ 211200"], [H, "OPEN="]);
  const refusal = { skipped: [{ id: 1, why: "the tables withhold it from seoul" }] };
  expect(await api("POST /links/tokyo/divert", { selection: { state: "queued" }, to: "SEOUL" })).toMatchObject({
    count: 1,
    ...refusal,
  });
  expect(await api("POST /items/resend", { ids: [1], links: ["seoul"] })).toMatchObject({ count: 0, ...refusal });
  expect((await api("POST /links/tokyo/divert", { selection: { ids: [1] }, to: "up" })).skipped).toEqual([
    { id: 1, why: "it came from up" },
  ]);
  expect(await seoul.texts(1)).toEqual(["OPEN="]);
  expect((await api("/status")).links.tokyo.queued).toBe(1);
});

test("a message's page has its words, rules and journey, and it can be sent again", async () => {
  const { api, send, tokyo } = await office();
  await send([H, "A\x07="], [H, "A\x07="], ["ISMN01 BABJ 211200", bufr()]);
  await tokyo.take(2);
  await until(async () => (await api("/status")).links.tokyo.queued === 0);
  expect((await api("POST /items/resend", { ids: [2] })).count).toBe(1);
  expect(await tokyo.take(1)).toMatchObject([{ number: "003", text: "A\x07=" }]);
  await until(async () => (await api("/status")).links.tokyo.queued === 0);
  expect(await api("/items/1?language=zh")).toMatchObject({
    description: { summary: expect.stringContaining("中国") },
    rules: [{ place: "main.routes:1", text: "heading * * -> tokyo" }],
    content: { form: "text", data: "A\x07=" },
    deliveries: [{ number: "001" }, { number: "003", state: "delivered", note: "resent by night (token)" }],
    related: [{ id: 2, fate: "duplicate", number: "002" }],
  });
  expect((await api("/items/3")).content).toMatchObject({ form: "hex", data: expect.stringMatching(/^42554652/) });
  expect((await api("/items/1/content")).text).toBe(envelope("001", H, "A\x07="));
  expect((await api("/items/9")).status).toBe(404);
});

test("search goes by pattern, hour, link, number, fate and time", async () => {
  const { centre, api, send, ids, tokyo } = await office(
    "heading S* * -> tokyo\nheading F* * -> seoul\nfile * -> nowhere\n",
  );
  await send([H], ["FTCI31 BABJ 211200"], ["SMCI01 BABJ 211800 CCA"], ["CSCI01 BABJ 211200"]);
  await tokyo.take(2);
  centre.put("in/=SUM(1),100%.txt", "X");
  await until(async () => (await ids("fate=delivered")).length === 3 && (await ids("fate=kept")).length === 1);
  const expected = {
    "pattern=smci01": [3, 1],
    "pattern=SMCI01 12Z&link=tokyo": [1],
    "pattern=[FC]* BABJ": [4, 2],
    "pattern=SM BABJ 21 CC": [3],
    "pattern=100%25": [5],
    "pattern=1_0": [],
    "link=seoul": [2],
    "link=tokyo&number=2": [3],
    "number=2": [3, 2],
    "fate=unrouted": [4],
    "fate=delivered&link=tokyo&limit=1&cursor=3": [1],
    "until=2020-01-01T00:00:00Z": [],
    "since=2020-01-01T00:00:00Z&after=4": [5],
  };
  for (const [query, found] of Object.entries(expected)) expect(await ids(query), query).toEqual(found);
  expect((await api("/items?pattern=SUM&format=csv")).text).toContain(`,"'=SUM(1),100%.txt",file,`);
  expect(await api("/items?link=tokio")).toMatchObject({
    status: 400,
    error: expect.stringContaining('did you mean "tokyo"'),
  });
});

test("a quarantined bulletin is corrected and released, and its original kept", async () => {
  const { api, send, tokyo } = await office();
  await send(["SMCI01 BAB J 211200", lines("A", "B=")], ["NONSENSE"]);
  const { editable } = await api("/items/1");
  expect(editable).toBe("SMCI01 BAB J 211200\nA\nB=");
  expect((await api("POST /items/1/correct", { text: editable })).error).toContain("is no heading");
  await api("POST /items/1/correct", { text: editable.replace("BAB J", "BABJ") });
  expect(await tokyo.take(1)).toMatchObject([{ heading: H, text: lines("A", "B=") }]);
  expect(await api("/items/1")).toMatchObject({
    fate: "corrected",
    content: { data: expect.stringContaining("BAB J") },
    related: [{ id: 3, from: "up" }],
  });
  await api("POST /items/discard", { ids: [2] });
  expect(await api("/status")).toMatchObject({ quarantined: 0, alarms: [] });
});

test.each([
  ["SOH", (heading, text) => envelope("001", heading, text)],
  ["ZCZC", (heading, text) => `ZCZC 001\n${heading}\n${text}\n\n\nNNNN\n`],
])(
  "a message with a bad heading in a file of %s messages is quarantined alone, and can be corrected",
  async (_, wrap) => {
    const { centre, api, tokyo } = await office();
    centre.put("in/three.txt", wrap(H, "ONE=") + wrap("WTPQ21 211200", "TWO=") + wrap(H, "THREE="));
    expect(await tokyo.texts(2)).toEqual(["ONE=", "THREE="]);
    expect(await api("/status")).toMatchObject({ quarantined: 1 });
    const { editable, reason } = await api("/items/2");
    expect(editable).toBe("WTPQ21 211200\nTWO=");
    expect(reason).toMatch(/^"WTPQ21 211200" is no heading .* at octet \d+ of three.txt$/);
    await api("POST /items/2/correct", { text: editable.replace(" ", " BABJ ") });
    expect(await tokyo.take(1)).toMatchObject([{ heading: "WTPQ21 BABJ 211200", text: "TWO=" }]);
  },
);

test("an edit's impact is shown before the reload, after which the unrouted can be routed again", async () => {
  const { centre, api, send, config, seoul } = await office("heading S* * -> tokyo\n");
  await send([H], ["FTCI31 BABJ 211200", "ONE="], ["FTCI31 BABJ 211800", "TWO="], ["CSCI01 BABJ 211200"]);
  expect((await api("/rules")).rules).toMatchObject([{ line: 1, hits: 1 }]);
  await centre.configure({ ...config, routes: "heading F* * -> seoul\n" });
  expect(await api("POST /impact")).toEqual({
    examined: 4,
    links: {
      seoul: { gains: [{ subject: "FTCI31 BABJ", count: 2 }], loses: [] },
      tokyo: { gains: [], loses: [{ subject: "SMCI01 BABJ", count: 1 }] },
    },
  });
  await api("POST /reload");
  expect((await api("/route?subject=FTCI31 BABJ")).links).toEqual(["seoul"]);
  expect(await api("POST /items/reroute", { fate: "unrouted" })).toMatchObject({ count: 2, skipped: [{ id: 4 }] });
  expect(await seoul.texts(2)).toEqual(["ONE=", "TWO="]);
});

test("the metrics count by link and fate", async () => {
  const { api, send, server, tokyo } = await office();
  await send([H], [H]);
  await tokyo.take(1);
  await until(async () => (await api("/status")).links.tokyo.queued === 0);
  await api("POST /links/tokyo/hold");
  await send([H, "HELD="]);
  expect((await (await fetch(`${server.url}/metrics`)).text()).split("\n")).toEqual(
    expect.arrayContaining([
      'gts_queue_length{link="tokyo"} 1',
      'gts_received_total{link="up",fate="routed"} 2',
      'gts_received_total{link="up",fate="duplicate"} 1',
      'gts_sent_total{link="tokyo",fate="delivered"} 1',
      'gts_transit_seconds_count{link="tokyo"} 1',
    ]),
  );
});

test("each rule counts its own hits, and is shown as it was written", async () => {
  const table = ["centre EDZW KWBC -> tokyo", "heading S*  * -> tokyo", "heading * BABJ -> seoul"];
  const { centre, api, send } = await office(table.join("\n"));
  await send([H], ["FTCI31 BABJ 211200"]);
  const rules = table.map((text, index) => ({ file: centre.path("main.routes"), line: index + 1, text, deny: false }));
  expect((await api("/rules")).rules).toEqual(rules.map((rule, index) => ({ ...rule, hits: [0, 1, 2][index] })));
  expect((await api("/route?subject=SMCI01 BABJ")).rules).toEqual(rules.slice(1));
  expect((await api("/items/1")).rules).toEqual([
    { place: "main.routes:2", text: "heading S* * -> tokyo" },
    { place: "main.routes:3", text: table[2] },
  ]);
});
