// What must hold when this build starts on a store that a release wrote.

import { execFileSync } from "node:child_process";
import { expect } from "vitest";
import { until } from "../support/scratch.js";
import { metar, RADAR, recorded, synop, USER, warning } from "./centre.js";
import { metricNames } from "./interface.js";

/** These hold sentences, which may be reworded. */
const PROSE = new Set(["reason", "description", "message", "note"]);

/** A matcher for everything that was there. Fields and entries of lists may have been added since. */
function keeping(value, key) {
  if (PROSE.has(key) && value) return expect.anything();
  if (Array.isArray(value) && value.every((entry) => typeof entry === "object"))
    return expect.arrayContaining(value.map((entry) => keeping(entry)));
  if (value === null || typeof value !== "object" || Array.isArray(value)) return value;
  return expect.objectContaining(
    Object.fromEntries(Object.entries(value).map(([name, field]) => [name, keeping(field, name)])),
  );
}

export function unpackSqlite(release, centre) {
  execFileSync("tar", ["-xz", "--no-same-owner"], { cwd: centre.root, input: recorded(release, "sqlite.tar.gz") });
}

/** Starts the switch a minute after the recording ended, by its own clock. */
export async function expectWhole(centre, { time, readings }) {
  await centre.startAt(Date.parse(time) + 60_000);
  const { items, ...rest } = await centre.readings();
  expect(Object.keys(items)).toEqual(Object.keys(readings.items));
  for (const id of Object.keys(items)) expect(items[id], `item ${id}`).toEqual(keeping(readings.items[id]));
  for (const part of Object.keys(rest)) expect(rest[part], part).toEqual(keeping(readings[part]));
}

export async function expectToCarryOn(centre, { readings }) {
  const { tokyo, seoul, hanoi } = centre;
  const heard = async ({ receiver }, count) =>
    (await receiver.take(count)).map(({ number, heading, text }) => [number, heading, text]);
  const signIn = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(USER) };
  expect((await fetch(centre.url("/api/v1/session"), signIn)).status).toBe(200);

  expect(centre.list("radar")).toEqual([]);
  await centre.act("POST", "links/radar/release");
  await until(() => centre.finished("radar").length === 1);
  expect(centre.read("radar", RADAR.name) === RADAR.content).toBe(true);

  await Promise.all([seoul.receiver.listen(), hanoi.receiver.listen()]);
  expect(await heard(seoul, 4)).toEqual([
    ["001", ...warning(20)],
    ["002", ...synop(11)],
    ["003", ...synop(12)],
    ["004", ...synop(13)],
  ]);
  // The replay keeps its first numbers. It may come before or after what has never been sent.
  expect((await heard(hanoi, 3)).sort()).toEqual([
    ["001", ...metar(31)],
    ["002", ...metar(32)],
    ["003", ...metar(33)],
  ]);

  // Tokyo goes on from its number 8 with a copy of an old bulletin, a new one, and a request for our number 1.
  const feed = await tokyo.connect();
  feed.next = 9;
  feed.send(...synop(11));
  feed.send(...synop(14));
  expect(await heard(seoul, 1)).toEqual([["005", ...synop(14)]]);
  const nextId = Object.keys(readings.items).length + 1;
  expect(await centre.get(`items/${nextId}`)).toMatchObject({ fate: "duplicate", cause: 1 });
  feed.send("BMRR01 BABJ 151215", "RJTD\r\r\nSQN 00001=");
  expect(await heard(tokyo, 2)).toEqual([
    ["00002", expect.stringMatching(/^BMDA01 RJTD/), expect.stringContaining("RETRANSMISSION ACTIVATED")],
    ["00001", "FTCI31 BABJ 151100", expect.stringMatching(/^TAF ZBAA/)],
  ]);
  expect((await centre.status()).links.tokyo.gaps).toEqual([]);

  // Nothing that had been delivered is written again, and what waited for a supervisor can still be dealt with.
  await until(() => centre.finished("archive").length > 0);
  expect(centre.finished("archive")).toEqual([expect.stringContaining("SMJP14")]);
  const { id } = Object.values(readings.items).find(({ fate }) => fate === "quarantined");
  await centre.act("POST", `items/${id}/correct`, { text: synop(15).join("\n") });
  expect((await heard(seoul, 1))[0].slice(0, 2)).toEqual(["006", synop(15)[0]]);
  await centre.act("POST", "links/tokyo/divert", { to: "radar", selection: { state: "setAside" } });
  await until(() => centre.finished("radar").includes("chart.png"));
  await until(async () => !(await centre.status()).alarms.some(({ kind }) => /quarantine|set-aside/.test(kind)));
}

export async function expectMetrics(centre, { metrics }) {
  const gone = (offered) => metrics.filter((name) => !offered.includes(name));
  await expect.poll(async () => gone(await metricNames(centre)), { timeout: 20_000 }).toEqual([]);
}
