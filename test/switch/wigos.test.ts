// Two countries may give a station the same local identifier.

import { expect, test } from "vitest";
import { made } from "../formats/bufr/made.js";
import { bulletin, tableOf } from "../routing/tables.js";
import { startCentre, watched, written } from "../support/centre.js";
import { startWithConsole } from "../support/console.js";
import { read } from "../support/formats.js";
import { neighbour } from "../support/peers.js";
import { until } from "../support/scratch.js";
import { dayTime, lines } from "../support/traffic.js";

const report = (issuer, local) =>
  made("301150", [[0, 4], [issuer, 16], [0, 16], ...[...Buffer.from(local.padEnd(16))].map((octet) => [octet, 8])]);

test("a station is listed by its local part and by its whole identifier", () => {
  expect(read(report(156, "a1001")).stations).toEqual(["A1001", "0-156-0-A1001"]);
  expect(read(report(65_535, "1001")).stations).toEqual(["1001"]);
  expect(read(report(156, "0-156-0-1001")).stations).toEqual(["0-156-0-1001"]);
});

test.each([
  ["0-156-0-a1001", true],
  ["0-392-0-A1001", false],
  ["0-156-*", true],
  ["A1001", true],
  ["A1*", true],
  ["0*", false],
])("station=%s matches 0-156-0-A1001: %s", (pattern, isMatch) => {
  const table = tableOf(`heading * * station=${pattern} -> tokyo`);
  const { links } = table.route(bulletin("ISMN01 BABJ", null, { stations: ["0-156-0-A1001"] }));
  expect(links).toEqual(isMatch ? ["tokyo"] : []);
});

test("rules and searches tell the countries apart", async () => {
  const centre = await startCentre({
    links: { inbox: watched("in"), china: written("china"), both: written("both") },
    routes: "file * station=0-156-0-1001 -> china\nfile * station=1001 -> both\n",
  });
  centre.put("in/china.bufr", report(156, "1001"));
  centre.put("in/japan.bufr", report(392, "1001"));
  await until(() => centre.finished("both").length === 2 && centre.finished("china").length > 0);
  expect(centre.finished("china")).toEqual(["china.bufr"]);
  const found = async (station) => (await centre.store.search({ station, limit: 10 })).map(({ name }) => name).sort();
  expect([await found("0-392-0-1001"), await found("1001")]).toEqual([["japan.bufr"], ["china.bufr", "japan.bufr"]]);
});

test("queries and expected traffic tell them apart too", async () => {
  const [up, now] = [await neighbour({ centre: "RJTD" }), dayTime()];
  const { centre, api } = await startWithConsole({
    links: { up: up.link, inbox: watched("in"), out: written("out") },
    routes: "heading * * -> out\n",
    expect: [{ heading: "IS* BABJ", station: ["0-156-0-1001", "0-24-0-1001", "1001"], grace: "2h" }],
  });
  centre.put(`in/A_ISMN01BABJ${now}_C_BABJ_------${now}00.bin`, report(156, "1001"));
  centre.put(`in/A_ISMN02BABJ${now}_C_BABJ_------${now}00.bin`, report(392, "1001"));
  await until(async () => (await centre.items()).filter(({ format }) => format).length === 2);
  (await up.connect()).send(`BMRQ01 BABJ ${now}`, lines("RJTD", "LIST IS//// //// STN 0-392-0-1001="));
  const [answer] = await up.receiver.texts(1);
  expect(answer.match(/ISMN\d\d/g)).toEqual(["ISMN02"]);
  await centre.parts.expected.work();
  const { rows } = await api("/expected");
  expect(rows.map(({ slots }) => slots.some(({ state }) => state === "onTime"))).toEqual([true, false, true]);
});
