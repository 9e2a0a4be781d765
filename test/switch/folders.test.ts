import { randomBytes } from "node:crypto";
import { appendFileSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Centre, startCentre, watched, written } from "../support/centre.js";
import { FakeClock } from "../support/fake-clock.js";
import { until } from "../support/scratch.js";
import { envelope, lines } from "../support/traffic.js";

const H = "SMCI01 BABJ 211200";
const config = (inbox, out) => ({
  links: { inbox: watched("in", inbox), out: written("out", out) },
  routes: "heading * * -> out\nfile * -> out\n",
});
const delivered = (centre, count) => until(() => centre.finished("out").length >= count && centre.finished("out"));

test("a typed bulletin gets an envelope and a name; one that came named keeps both", async () => {
  const centre = await startCentre(config());
  const named = "A_SMCI02BABJ211200_C_RJTD_20261221120000.txt";
  centre.put("in/typed.txt", `${H}\nA\nB=\n`);
  centre.put(`in/${named}`, "SMCI02 BABJ 211200\nC=\n");
  const [made, kept] = await delivered(centre, 2);
  expect(made).toMatch(/^A_SMCI01BABJ211200_C_BABJ_\d{14}_\d+\.txt$/);
  expect(centre.read("out", made)).toBe(envelope("001", H, lines("A", "B=")));
  expect([kept, centre.read("out", kept)]).toEqual([named, "SMCI02 BABJ 211200\nC=\n"]);
  await until(() => centre.list("in").length === 0);
});

test("temporary names, hidden names, sub-folders and symbolic links are left alone", async () => {
  const centre = await startCentre(config());
  const left = [".hidden", "a.TMP", "b.part", "c.txt~", "folder", "link"];
  for (const name of left.slice(0, 4)) centre.put(`in/${name}`, "X");
  centre.put("in/folder/inner", "X");
  symlinkSync(centre.path("switch.yaml"), centre.path("in/link"));
  centre.put("in/last", "X");
  expect(await delivered(centre, 1)).toEqual(["last"]);
  await until(() => !centre.list("in").some((name) => name.endsWith("last")));
  expect(centre.list("in")).toEqual(left);
});

test("a file that is still being written at start-up is left until it settles", async () => {
  const centre = await new Centre().configure(config({ settle: "1s" }, { timeout: "7d" }));
  centre.clock = new FakeClock();
  let content = "0";
  for (const name of ["growing", "quiet"]) centre.put(`in/${name}`, content);
  await centre.start();
  await until(() => {
    appendFileSync(centre.path("in/growing"), "1");
    content += "1";
    centre.clock.advance(400);
    return centre.finished("out").includes("quiet");
  });
  expect((await centre.items()).map(({ name }) => name)).toEqual(["quiet"]);
  await until(() => {
    centre.clock.advance(400);
    return centre.finished("out").includes("growing");
  });
  expect(centre.read("out/growing")).toBe(content);
});

test("a name reused while its file is being stored loses neither, here or at the receiver", async () => {
  const centre = await startCentre(config());
  centre.storeFaults.interceptOnce("commit", (commit, ...args) => {
    centre.put("in/obs.dat", "SECOND");
    return commit(...args);
  });
  centre.put("in/obs.dat", "FIRST");
  const names = await delivered(centre, 2);
  expect(names).toEqual([expect.stringMatching(/^obs.*\.dat$/), expect.stringMatching(/^obs.*\.dat$/)]);
  expect([
    centre.read("out/obs.dat"),
    centre.read(
      "out",
      names.find((name) => name !== "obs.dat"),
    ),
  ]).toEqual(["FIRST", "SECOND"]);
});

test("a file stays in its folder while the store cannot write, and is taken afterwards", async () => {
  const centre = await startCentre(config());
  const mend = centre.storeFaults.refuseTraffic("the disk is full");
  centre.put("in/obs.dat", "DATA");
  expect((await until(() => centre.alarm("input-stuck"))).message).toMatch(
    /"obs.dat" cannot be taken from .*: the disk is full/,
  );
  expect(centre.list("in")).toEqual(["obs.dat"]);
  mend();
  expect(await delivered(centre, 1)).toEqual(["obs.dat"]);
  await until(async () => (await centre.status()).alarms.length === 0);
});

test("a watched folder that is removed comes back", async () => {
  const centre = await startCentre(config({ scan: "100ms" }));
  rmSync(centre.path("in"), { recursive: true });
  await until(() => centre.list(".").includes("in"));
  centre.put("in/obs.dat", "DATA");
  expect(await delivered(centre, 1)).toEqual(["obs.dat"]);
});

test("delivery waits for a folder that cannot be written, and says why", async () => {
  const centre = await startCentre(config());
  rmSync(centre.path("out"), { recursive: true });
  writeFileSync(centre.path("out"), "in the way");
  centre.put("in/obs.dat", "DATA");
  await until(async () =>
    /cannot use the folder: a file is in the way/.test((await centre.link("out")).out.lastError?.message),
  );
  await until(async () => (await centre.link("out")).queued === 1);
  rmSync(centre.path("out"));
  mkdirSync(centre.path("out"), { recursive: true });
  expect(await delivered(centre, 1)).toEqual(["obs.dat"]);
});

test("a name that the folder refuses is set aside, and the queue goes on", async () => {
  const centre = await startCentre(config());
  mkdirSync(centre.path("out/first.tmp"));
  centre.put("in/first", "1");
  centre.put("in/second", "2");
  expect(await delivered(centre, 1)).toEqual(["second"]);
  await until(async () => (await centre.link("out")).setAside === 1);
});

test("a large file crosses whole, and one over the limit stays with an alarm", async () => {
  const centre = await startCentre(config({ maxFileSize: "4MB" }));
  const content = randomBytes(3_000_000);
  centre.put("in/too-large", Buffer.alloc(4_000_001));
  centre.put("in/large", content);
  expect(await delivered(centre, 1)).toEqual(["large"]);
  expect(centre.read("out/large") === content.toString("latin1")).toBe(true);
  expect((await until(() => centre.alarm("input-stuck"))).message).toContain("maxFileSize is 4 MB");
});
