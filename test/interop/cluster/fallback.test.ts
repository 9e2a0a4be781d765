import { expect, test } from "vitest";
import { startCentre, watched } from "../../support/centre.js";
import { neighbour } from "../../support/peers.js";
import { usePostgres } from "../../support/postgres.js";
import { until } from "../../support/scratch.js";
import { dayTime } from "../../support/traffic.js";

const postgres = usePostgres();

test("a fallback takes traffic from every node, and outlives the node that started it", async () => {
  const fallback = { to: "offenbach", after: "500ms", notify: true };
  const tokyo = await neighbour({ centre: "RJTD", fallback, isListening: false });
  const offenbach = await neighbour({ centre: "EDZW", out: { replay: false } });
  const links = {
    local: watched("in"),
    tokyo: { ...tokyo.link, in: undefined },
    offenbach: { ...offenbach.link, in: undefined },
  };
  const config = { links, routes: "heading * * -> tokyo\n", store: await postgres.newDatabase() };
  const issue = (node, name) => node.put(`in/${name}.txt`, `${name} BABJ ${dayTime()}\nTEXT=\n`);
  const names = async ({ receiver }, count) => (await receiver.take(count)).map(({ heading }) => heading.slice(0, 6));

  const a = await startCentre({ ...config, node: "a" });
  issue(a, "SMCI01");
  expect((await names(offenbach, 2)).sort()).toEqual(["BMBB01", "SMCI01"]);
  const { since } = (await a.link("tokyo")).fallback;
  const b = await startCentre({ ...config, node: "b" });
  issue(b, "WTPQ20");
  expect(await names(offenbach, 1)).toEqual(["WTPQ20"]);

  await a.stop();
  issue(b, "SMCI02");
  expect(await names(offenbach, 1)).toEqual(["SMCI02"]);
  expect((await b.link("tokyo")).fallback).toMatchObject({ since, via: "offenbach" });
  await tokyo.receiver.listen();
  expect(await names(tokyo, 4)).toEqual(["WTPQ20", "SMCI01", "SMCI02", "BMBB01"]);
  await until(async () => !(await b.alarm("fallback")));
  expect(offenbach.receiver.messages).toEqual([]);
}, 60_000);
