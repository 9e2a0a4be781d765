// An item's journey, as the API gives it.

import { expect, test } from "vitest";
import { correct, discard } from "../../src/supervision/item-actions.js";
import { watched, written } from "../support/centre.js";
import { startWithConsole } from "../support/console.js";
import { neighbour } from "../support/peers.js";
import { until } from "../support/scratch.js";
import { dayTime, lines } from "../support/traffic.js";

const NOW = dayTime();

async function hub(routes, inbox = {}) {
  const tokyo = await neighbour({ centre: "RJTD" });
  const links = { tokyo: tokyo.link, inbox: watched("in", inbox), out: written("out") };
  const { centre, api } = await startWithConsole({ links, routes });
  const sender = await tokyo.connect();
  const stored = (count) => until(async () => (await centre.items()).length >= count);
  const ask = (type, text) => sender.send(`${type}01 BABJ ${NOW}`, lines("RJTD", text));
  return { centre, api, sender, stored, ask, toTokyo: tokyo.receiver };
}

test("a bulletin's journey shows the DA that it was given out in, and the DA's leads back", async () => {
  const { centre, api, stored, ask, toTokyo } = await hub("heading * * -> out\n");
  centre.put("in/a.txt", `SMCI01 BABJ ${NOW}\nTEXT=\n`);
  await stored(1);
  ask("BMRR", `AHD SMCI01 BABJ ${NOW}=`);
  await toTokyo.take(1);
  const [bulletin, request, reply] = await Promise.all([1, 2, 3].map((id) => api(`/items/${id}`)));
  expect(bulletin.events).toEqual([
    { type: "given", at: reply.receivedAt, to: "RJTD", links: ["tokyo"], request: 2, reply: 3 },
  ]);
  expect(request).toMatchObject({ arrival: { fate: "pending" }, events: [{ fate: "handled", by: null }] });
  expect(reply).toMatchObject({ cause: 2, madeFrom: [1], copyOf: null });
});

test("a correction and a discard keep the first fate and reason, and name the supervisor", async () => {
  const { api, sender, stored } = await hub("heading SM* * -> out\n");
  for (const ttaaii of ["SAJP31", "SAJP32"]) sender.send(`${ttaaii} RJTD ${NOW}`, "TEXT=");
  await stored(2);
  const { fate, reason } = await api("/items/1");
  await api("POST /items/1/correct", { text: `SMJP01 RJTD ${NOW}\nTEXT=` });
  await api("POST /items/discard", { ids: [2] });
  const [corrected, discarded, correction] = await Promise.all([1, 2, 3].map((id) => api(`/items/${id}`)));
  expect(corrected).toMatchObject({
    arrival: { fate, reason },
    events: [
      { type: "refiled", at: correction.receivedAt, by: "night (token)", fate: "corrected", formerFate: "unrouted" },
    ],
    related: [{ id: 3 }],
  });
  expect(discarded).toMatchObject({ arrival: { fate: "unrouted" }, events: [{ by: "night (token)", fate: "purged" }] });
  expect(correction).toMatchObject({ cause: 1, madeFrom: [1], copyOf: null });
});

test("of two supervisors who act on an item at once, only one succeeds, and the other is told", async () => {
  const { centre, sender, stored } = await hub("heading SM* * -> out\n");
  for (const ttaaii of ["SAJP31", "SAJP32"]) sender.send(`${ttaaii} RJTD ${NOW}`, "TEXT=");
  await stored(2);
  const { parts } = centre;
  const both = (act) => Promise.allSettled(["li", "wang"].map(act));
  const corrections = await both((user) => correct(parts, 1, `SMJP01 RJTD ${NOW}\n${user}=`, user));
  expect(corrections.map(({ status }) => status)).toEqual(["fulfilled", "rejected"]);
  expect([(await centre.items()).length, parts.committer.failure]).toEqual([3, null]);
  expect((await both((user) => discard(parts, [2], user))).map(({ value }) => value.count)).toEqual([1, 0]);
});

test("every bulletin converted from one file names that file, and a request finds them all", async () => {
  const { centre, api, stored, ask, toTokyo } = await hub("heading IUA* BABJ -> out\n", { convert: "amdar-bufr" });
  const downlink = (ii) => ["A04", "#", `CN000${ii}N0PZBAAZSSS`, "R 2400  6990   36003300-450270 60"].join("\r\n");
  centre.put("in/downlinks.txt", [1, 2, 3].map(downlink).join("\r\n"));
  await stored(4);
  const products = await Promise.all([2, 3, 4].map((id) => api(`/items/${id}`)));
  expect(products).toMatchObject(Array(3).fill({ cause: 1, madeFrom: [1], copyOf: null }));
  expect((await api("/items/1")).related.map(({ id }) => id)).toEqual([2, 3, 4]);
  ask("BMRQ", "GET IUA/// BABJ=");
  expect((await toTokyo.take(3)).map(({ heading }) => heading.slice(0, 6))).toEqual(Array(3).fill("BIDA01"));
});
