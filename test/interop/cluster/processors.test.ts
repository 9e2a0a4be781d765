import { expect, test } from "vitest";
import { CONVERTING, downlink, processorContract } from "../../processors/contract.js";
import { startCentre } from "../../support/centre.js";
import { usePostgres } from "../../support/postgres.js";
import { until } from "../../support/scratch.js";

const postgres = usePostgres();

processorContract(async () => ({ store: await postgres.newDatabase(), node: "a" }));

test("one node runs a processor for all, and the other takes it over", async () => {
  const links = { ...CONVERTING.links, out: { ...CONVERTING.links.out, nodes: "b" } };
  const config = { ...CONVERTING, links, store: await postgres.newDatabase() };
  const a = await startCentre({ ...config, node: "a" });
  await until(() => a.parts.links.outs.has("bufr"));
  const b = await startCentre({ ...config, node: "b" });
  b.put("in/one.txt", downlink("CN0001"));
  await until(() => b.finished("out").length === 1);
  expect([a, b].map(({ parts }) => parts.links.outs.has("bufr"))).toEqual([true, false]);

  await a.stop();
  b.put("in/two.txt", downlink("CN0002"));
  await until(() => b.finished("out").length === 2);
  const made = (await b.items()).filter(({ from }) => from === "bufr");
  expect(made.map(({ stations }) => stations)).toEqual([["CN0001"], ["CN0002"]]);
});
