// Puts made-up traffic through a release, and saves its stores and its interface. scripts/record-release.mjs runs it.

import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { usePostgres } from "../support/postgres.js";
import { postgresProgram } from "../support/postgres-server.mjs";
import { until } from "../support/scratch.js";
import { lines } from "../support/traffic.js";
import { metar, RADAR, RECORDED, RECORDING_STARTS, ReleasedCentre, synop, USER, warning } from "./centre.js";
import { interfaceOf, metricNames } from "./interface.js";

const postgres = usePostgres();

/** Leaves something in every state that an upgrade must keep. */
async function fill(centre) {
  const { tokyo, hanoi } = centre;
  const link = async (name) => (await centre.status()).links[name];
  const take = async (name, content) => {
    centre.put(`in/${name}`, content);
    await until(() => centre.list("in").length === 0);
  };
  await hanoi.receiver.listen();
  await centre.startAt(RECORDING_STARTS);
  await centre.act("PUT", `users/${USER.user}`, { password: USER.password, role: "supervisor" });
  await centre.act("POST", "links/radar/hold");

  // These are queued for Seoul and delivered to the archive. Then come a duplicate, an unrouted and an unread item.
  const feed = await tokyo.connect();
  for (const bulletin of [synop(11), synop(12), synop(13), warning(20), synop(12)]) feed.send(...bulletin);
  feed.send("FPJP01 RJTD 151200", "NO RULE ROUTES THIS=");
  feed.send("BMAA01 BABJ 151200", lines("RJTD", "A MADE-UP NOTE FOR THE SUPERVISOR="));
  feed.send("NOT A HEADING", "THIS GOES INTO QUARANTINE=");
  await until(async () => (await centre.status()).quarantined === 1);

  await take(RADAR.name, RADAR.content);
  await take("chart.png", "\x89PNG, which a socket cannot carry");
  await take("downlink.txt", ["A04", "#", "CN0001N0PZBAAZSSS", "R 2400  699012528003300-450270 60"].join("\r\n"));
  await take("taf.txt", "FTCI31 BABJ 151100\nTAF ZBAA 151100Z 1512/1612 18004MPS CAVOK=\n");
  await tokyo.receiver.take(1);

  // Hanoi may lack what was sent just before its line broke, so a replay waits for it.
  for (const ii of [31, 32]) await take(`metar${ii}.txt`, metar(ii).join("\n"));
  await hanoi.receiver.take(2);
  hanoi.receiver.server.close();
  for (const socket of hanoi.receiver.sockets) socket.resetAndDestroy();
  await until(async () => (await link("hanoi")).queued > 0);
  await take("metar33.txt", metar(33).join("\n"));

  await until(async () => centre.finished("archive").length === 4 && (await link("archive")).queued === 0);
  const alarms = async () => (await centre.status()).alarms.filter(({ kind }) => /quarantine|set-aside/.test(kind));
  await until(async () => (await alarms()).length === 2);
  for (const { id } of await alarms()) await centre.act("POST", "alarms/acknowledge", { id });
  // Content is examined in the background, in the order of its arrival.
  await until(async () => (await centre.get("items?pattern=SACI33")).items[0].format === "metar");
}

async function record(store) {
  const centre = await new ReleasedCentre().setUp(store);
  await fill(centre);
  const { time } = await centre.status();
  const facts = { time, readings: await centre.readings(), metrics: await metricNames(centre) };
  const offered = store ? null : await interfaceOf(centre);
  expect(await centre.stop()).toBe(0);
  return { centre, facts, offered };
}

function dump(address, centre) {
  const options = { encoding: "utf8", maxBuffer: 1 << 28 };
  const sql = execFileSync(postgresProgram("pg_dump"), ["--no-owner", "--inserts", address], options);
  // Without its commands for psql, any client can load it. A node's last report names its folders.
  return sql.replace(/^\\(?:un)?restrict .*\n/gm, "").replaceAll(centre.root, "/srv/gts");
}

test("records the release", async () => {
  const single = await record();
  const address = await postgres.newDatabase();
  const node = await record(address);
  const anonymous = ["--owner=0", "--group=0", "--numeric-owner"];
  const files = {
    "interface.json.gz": JSON.stringify(single.offered, null, 1),
    "sqlite.json.gz": JSON.stringify(single.facts, null, 1),
    "sqlite.tar.gz": execFileSync("tar", ["-c", ...anonymous, "data/switch.db", "data/files"], {
      cwd: single.centre.root,
      maxBuffer: 1 << 28,
    }),
    "postgres.json.gz": JSON.stringify(node.facts, null, 1),
    "postgres.sql.gz": dump(address, node.centre),
  };
  const packed = Object.entries(files).map(([name, content]) => [name, gzipSync(content, { level: 9 })]);
  for (const [name, content] of packed) {
    for (const path of [single.centre.root, node.centre.root, process.env.RELEASE_PROGRAM.replace(/\/dist\/.*/, "/")])
      expect(gunzipSync(content).includes(path), `${name} names ${path}`).toBe(false);
  }
  const folder = new URL(`${process.env.RELEASE_NAME}/`, RECORDED);
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of packed) writeFileSync(new URL(name, folder), content);
});
