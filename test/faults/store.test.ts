import { randomBytes } from "node:crypto";
import { readFileSync, renameSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Centre, watched, written } from "../support/centre.js";
import { FakeClock } from "../support/fake-clock.js";
import { neighbour } from "../support/peers.js";
import { startProcess } from "../support/program.js";
import { until } from "../support/scratch.js";

const H = "SMCI01 BABJ 211200";
const MINUTE = 60_000;

test("the backup of a busy switch restores, with its queue and its large files", async () => {
  const up = await neighbour({ sequence: { digits: 5 } });
  const centre = await startProcess({
    links: { up: up.link, inbox: watched("in"), out: written("out") },
    routes: "file * -> out\nheading * * -> nowhere\n",
  });
  await centre.command("hold", "out");
  const large = randomBytes(1_000_000);
  centre.put("in/large.bin", large);
  await until(() => centre.list("in").length === 0);
  const sender = await up.connect();
  const traffic = setInterval(() => sender.send(H, `${sender.next} ${"9".repeat(5000)}=`), 1);
  const { code } = await centre.command("backup", "saved").finally(() => clearInterval(traffic));
  expect([code, (await centre.command("backup", "saved")).stderr]).toEqual([
    0,
    expect.stringContaining("is not empty"),
  ]);

  await centre.stop("SIGKILL");
  rmSync(centre.path("data"), { recursive: true });
  renameSync(centre.path("saved"), centre.path("data"));
  await centre.start();
  await centre.command("release", "out");
  await until(() => centre.finished("out").length === 1);
  expect(readFileSync(centre.path("out/large.bin")).equals(large)).toBe(true);
  expect((await centre.command("find", "SMCI01")).code).toBe(0);
});

test.each([
  ["emptied", (path) => truncateSync(path, 0)],
  ["cut short", (path) => truncateSync(path, 10_000)],
  ["overwritten in the middle", (path) => writeFileSync(path, readFileSync(path).fill(0x55, 8192, 30_000))],
])("a database that was %s is reported, and left as it is", async (_, damage) => {
  const centre = await startProcess({ links: { out: written("out") }, routes: "" });
  await centre.stop();
  damage(centre.path("data/switch.db"));
  const before = centre.read("data/switch.db");
  expect(await centre.command("run")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/switch\.db: it is damaged.*restore a backup/),
  });
  expect(centre.read("data/switch.db") === before).toBe(true);
});

test.each([[60], [-60], [-60, 60]])("the clock stepping by %j minutes expires nothing early", async (...steps) => {
  const down = await neighbour({ isListening: false });
  const centre = Object.assign(new Centre(), { clock: new FakeClock() });
  const retention = { queued: "30m", unrouted: "30m", delivered: "30m" };
  await (await centre.configure({ links: { down: down.link }, routes: "heading S* * -> down\n", retention })).start();
  const sender = await down.connect();
  const waiting = async () => {
    await centre.parts.retention.work();
    const { links, unrouted } = await centre.status();
    return unrouted + (links.down.queued ?? 0);
  };
  for (const minutes of steps) {
    sender.send("FTCI31 BABJ 211200", `${minutes}=`);
    await until(async () => (await waiting()) === sender.next - 1);
    centre.clock.step(minutes * MINUTE);
    centre.clock.advance(10 * MINUTE);
    expect(await waiting()).toBe(sender.next - 1);
  }
  centre.clock.advance(100 * MINUTE);
  expect(await waiting()).toBe(0);
});
