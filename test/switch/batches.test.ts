// What a supervisor's actions do to a half-built batch file.

import { expect, test } from "vitest";
import { watched, written } from "../support/centre.js";
import { startWithConsole } from "../support/console.js";
import { until } from "../support/scratch.js";

/** Two of a batch's three bulletins have been claimed. */
async function halfBuilt() {
  const down = written("out", { pack: "batch", batch: { wait: "1h", messages: 3 } });
  const { centre, api } = await startWithConsole({
    links: { local: watched("in"), down, spare: written("spare") },
    routes: "heading * * -> down\n",
  });
  const states = async () => (await api("/links/down/queue")).entries.map(({ delivery }) => delivery.state).join();
  const put = async (ii) => {
    centre.put(`in/${ii}.txt`, `SMCI0${ii} BABJ 211200\nTEXT=\n`);
    await until(() => centre.list("in").length === 0);
  };
  for (const ii of [1, 2]) await put(ii);
  await until(async () => (await api("POST /links/down/purge", { ...ALL, dryRun: true })).count === 2);
  await until(async () => (await states()) === "sending,sending");
  const batches = () => centre.finished("out").map((name) => centre.read("out", name).match(/\d{3}\s+SMCI0\d/g));
  const sent = () => batches().map((batch) => batch.map((opening) => opening.replace(/\s+/, " ")));
  return { centre, api, states, put, sent };
}

const ALL = { selection: { state: "queued" } };

test("a hold puts it back in the queue, where it outlives a stop and keeps its numbers", async () => {
  const { centre, api, states, put, sent } = await halfBuilt();
  await api("POST /links/down/hold");
  await until(async () => (await states()) === "queued,queued");
  await centre.restart();
  expect(sent()).toEqual([]);
  await centre.parts.holds.set("down", null);
  await put(3);
  await until(() => sent().length > 0);
  expect(sent()).toEqual([["001 SMCI01", "002 SMCI02", "003 SMCI03"]]);
  await centre.restart();
  expect(await centre.store.deliveries([1])).toMatchObject([{ state: "delivered", attempts: 1 }]);
});

test("what is purged from it is left out of the file", async () => {
  const { api, put, sent } = await halfBuilt();
  expect(await api("POST /links/down/purge", { selection: { ids: [1] } })).toMatchObject({ count: 1 });
  await put(3);
  await until(() => sent().length > 0);
  expect(sent()).toEqual([["002 SMCI02", "003 SMCI03"]]);
  expect((await api("/items/1")).deliveries).toMatchObject([{ state: "purged", sentAt: null }]);
});

test("no file is written when all of it has been diverted", async () => {
  const { centre, api, sent } = await halfBuilt();
  expect(await api("POST /links/down/divert", { ...ALL, to: "spare" })).toMatchObject({ count: 2, skippedCount: 0 });
  await until(() => centre.finished("spare").length === 2);
  await centre.stop();
  expect(sent()).toEqual([]);
});
