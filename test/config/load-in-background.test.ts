// A running switch loads its settings on a thread. It must get just what the commands get.

import { expect, test } from "vitest";
import { ConfigError, loadSettings } from "../../src/config/load.js";
import { loadInBackground } from "../../src/config/load-in-background.js";
import { partsOf } from "../../src/routing/transfer.js";
import { bulletin, file } from "../routing/tables.js";
import { Configured, watched, written } from "../support/centre.js";

const letters = (number) => [0, 1].map((at) => String.fromCharCode(65 + (Math.floor(number / 26 ** at) % 26))).join("");
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

const LINKS = {
  local: watched("in"),
  tokyo: { centre: "RJTD", ...written("tokyo") },
  ...Object.fromEntries(many(250, (index) => [`far${index}`, { out: { type: "socket", connect: "127.0.0.1:9" } }])),
};
const ROUTES = [
  ...many(3000, (index) => `heading S[${letters(index)}${index}]${letters(index)}* * -> far${index % 250}`),
  "heading W* * from=local bbb=CC?,RRA -> tokyo far249 priority=2",
  "deny heading SM* RJTD -> far12",
  "heading BM* * -> tokyo",
  "file Z_*.BIN -> tokyo",
  "centre K??? EGRR LFPW -> far1",
  "centre K[A-Z]?? -> far2",
].join("\n");

async function files(routes, more = {}) {
  return (await new Configured().configure({ links: LINKS, routes, ...more })).path("switch.yaml");
}

test("settings from the thread are the same, and route the same", async () => {
  const folder = await new Configured().configure({ links: LINKS, routes: ROUTES, bufrTables: "tables" });
  for (const name of ["a", "b"]) folder.put(`tables/${name}.csv`, "FXY1,FXY2\n340250,001001\n");
  const { table: expected, ...direct } = loadSettings(folder.path("switch.yaml"));
  const { table, ...carried } = await loadInBackground(folder.path("switch.yaml"));
  expect(carried).toEqual(direct);
  expect([carried.warnings.length, carried.aids.bufrTables.length, table.rules.length]).toEqual([1, 2, 3006]);
  expect([table.rules, table.centres]).toEqual([expected.rules, expected.centres]);

  const subjects = [
    ...many(700, (index) => bulletin(`S${letters(index)[0]}${letters(index)}01 RJTD`)),
    ...["CCA", "AAA"].map((bbb) => bulletin(`WTPQ20 BABJ ${bbb}`, "local")),
    ...["KWBC", "K1BC", "EGRR", "AMMC"].map((centre) => bulletin(`BMAA01 ${centre}`)),
    file("z_radar.bin"),
  ];
  const routes = subjects.map((subject) => table.route(subject));
  expect(routes).toEqual(subjects.map((subject) => expected.route(subject)));
  expect(routes.slice(-7).map(({ links }) => links.join())).toEqual([
    "tokyo,far249",
    "",
    "far2",
    "far1",
    "far1",
    "",
    "tokyo",
  ]);
});

test("a large table travels in small parts", async () => {
  const parts = [...partsOf(loadSettings(await files(ROUTES)).table)];
  const sizes = parts.flatMap(({ entries, sets }) => (entries ?? sets)?.length ?? []);
  expect(sizes.length).toBeGreaterThan(5);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(1000);
});

test("faults come back as they do from the commands", async () => {
  const path = await files("heading S* * -> tokio\n", { alarms: { linkDwn: "1s" } });
  const refusal = await loadInBackground(path).catch((thrown) => thrown);
  expect([refusal instanceof ConfigError, refusal.diagnostics.length]).toEqual([true, 2]);
  expect(() => loadSettings(path)).toThrow(refusal.message);
  await expect(loadInBackground(`${path}.gone`)).rejects.toThrow("switch.yaml.gone");
});

test("a stop does not wait for a load", async () => {
  const stopping = new AbortController();
  const loading = loadInBackground(await files(ROUTES), stopping.signal);
  stopping.abort();
  await expect(loading).rejects.toThrow("the switch is stopping");
});
