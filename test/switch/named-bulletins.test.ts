// Files under an A or T name that must not be routed by their heading.

import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { loadSettings } from "../../src/config/load.js";
import { testRoute } from "../../src/supervision/route-test.js";
import { Configured, startCentre, watched, written } from "../support/centre.js";
import { until } from "../support/scratch.js";

const named = (ii, rest) => `A_SMCI${ii}BABJ211200_C_BABJ_20261221120000_O${rest}`;
const text = (ii) => `SMCI${ii} BABJ 211200\nTEXT=\n`;
const config = (inbox, routes = "") => ({
  links: {
    inbox: watched("in", inbox),
    gts: written("gts"),
    archive: written("archive"),
    beijing: { centre: "BEPK", ...written("beijing") },
    shanghai: { centre: "BCSH", out: { type: "socket", connect: "127.0.0.1:9" } },
  },
  routes: `heading * * -> gts\nfile * -> archive\nstation 54511 -> beijing\n${routes}`,
});
const routeOf = (centre, subject) => testRoute(loadSettings(centre.path("switch.yaml")), { subject }, Date.now());

const BY_NAME = [
  ...[
    ".MET",
    ".met",
    ".met.gz",
    ".TXT.rar",
    ".RAR",
    ".txt.xz",
    ".TXT.7z",
    ".bin.zst",
    ".tar.gz",
    ".tgz",
    ".TXT.t4",
  ].map((ending, index) => [named(10 + index, ending), "archive"]),
  ["T_SMCI01_C_BABJ_20261221120000.met", "archive"],
  ["SMCI01_BABJ_211200.rar", "archive"],
  [named(30, "_C+BEPK.TXT"), "beijing"],
  [named(31, "_cbepk.txt"), "beijing"],
  [named(32, "_I+54511.TXT"), "beijing"],
  [named(33, "_C+BEPK.TXT.7z"), "beijing"],
  ["T_SMCI34_C_BABJ_20261221120000_O_C+BEPK.TXT", "beijing"],
  ["Z_SURF_C_BABJ_20261221120000_O_C+BEPK.TXT", "beijing"],
  [named(35, "_C+BABJ.TXT"), "gts"],
  [named(36, ".TXT"), "gts"],
];

test.each(["auto", "always"])("with unpack: %s, each name goes where `route` says", async (unpack) => {
  const centre = await startCentre(config({ unpack }));
  for (const [index, [name]] of BY_NAME.entries()) centre.put(`in/${name}`, text(10 + index));
  const arrived = () => ["archive", "beijing", "gts"].flatMap((to) => centre.finished(to).map((name) => [name, to]));
  await until(() => arrived().length === BY_NAME.length);
  expect(arrived().sort()).toEqual(BY_NAME.toSorted());
  expect(BY_NAME.map(([name]) => [name, ...routeOf(centre, name).links])).toEqual(BY_NAME);
});

test("an archive that we do not open is known by its content too", async () => {
  const centre = await startCentre(config());
  const tar = Buffer.alloc(1024).fill("a.txt", 0, 5).fill("ustar", 257, 262);
  const files = {
    [named("01", ".BIN")]: Buffer.from("Rar!\x1a\x07\x00...", "latin1"),
    [named("02", ".TXT")]: Buffer.from("\xfd7zXZ\0...", "latin1"),
    [named("03", ".TXT.gz")]: gzipSync(tar),
    [named("04", ".TXT.gz")]: gzipSync(gzipSync(text("04"))),
  };
  for (const [name, content] of Object.entries(files)) centre.put(`in/${name}`, content);
  await until(() => centre.finished("archive").length === 4);
  expect(centre.finished("gts")).toEqual([]);
});

test.each([
  [
    "a socket straight to the destination takes the bulletin",
    named("01", "_C+BCSH.TXT"),
    { links: ["shanghai"], kind: "text" },
  ],
  ["an unknown destination is not routed by heading", named("01", "_C+EGRR.TXT"), { outcome: "unrouted", links: [] }],
  ["a heading's deny holds", named("66", "_C+BEPK.TXT"), { outcome: "nowhere", links: [] }],
  ["a file's deny holds on the socket", named("77", "_C+BCSH.TXT"), { outcome: "nowhere", links: [] }],
  ["a warning stays urgent", "A_WTPQ20BABJ211200_C_BABJ_20261221120000_P_C+BEPK.TXT", { priority: 1, kind: "file" }],
])("%s", async (_, name, expected) => {
  const denies = "deny heading SMCI66 * -> beijing\ndeny file A_SMCI77* -> shanghai\n";
  expect(routeOf(await new Configured().configure(config({}, denies)), name)).toMatchObject(expected);
});

test("names: strict takes a centre that table A.13 lacks", async () => {
  const centre = await startCentre(config({ names: "strict" }));
  const name = "Z_SURF_C_BCCD_20261221120000_O_AWS.TXT";
  centre.put(`in/${name}`, "data");
  await until(() => centre.finished("archive").includes(name));
});
