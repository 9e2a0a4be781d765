// A draft stands in for files, so that a change can be checked before it is written.

import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { loadSettings, withFoldersChecked } from "../../src/config/load.js";
import { loadInBackground } from "../../src/config/load-in-background.js";
import { bulletin } from "../routing/tables.js";
import { Configured, startCentre, watched, written } from "../support/centre.js";
import { until } from "../support/scratch.js";

const LINKS = { local: watched("in"), east: written("east"), west: written("west") };
const BUFR_TABLE = "FXY1,FXY2\n340250,001001\n";
const linksOf = ({ table }, heading) => table.route(bulletin(heading, "local")).links;

async function onDisk(more) {
  const folder = await new Configured().configure({ links: LINKS, routes: "include surface.routes\n", ...more });
  folder.put("surface.routes", "heading S* * -> east\n");
  return folder;
}

describe.each([
  ["directly", async (path, draft) => withFoldersChecked(loadSettings(path, { draft }), { draft })],
  ["on the thread", (path, draft) => loadInBackground(path, undefined, draft)],
])("loaded %s", (_, loadWith) => {
  const load = (folder, texts = {}) => loadWith(folder.path("switch.yaml"), new Map(Object.entries(texts)));

  test("a draft replaces and adds files of every kind, and the rest comes from the disk", async () => {
    const folder = await onDisk({ bufrTables: "bufr" });
    for (const name of ["a", "c"]) folder.put(`bufr/${name}.csv`, BUFR_TABLE);
    const drafted = await load(folder, {
      "switch.yaml": folder.read("switch.yaml").replace("BABJ", "RJTD"),
      [folder.path("surface.routes")]: "\ufeffheading S* * -> west\r\ninclude new/warnings.routes\r\n",
      "./new/warnings.routes": "heading W* * -> east # 台风\n",
      "bufr/b.csv": "FXY1,FXY2\n340251,001002\n",
      "bufr/c.csv": "FXY1,FXY2\n340252,001002\n",
      "unused.routes": "nonsense",
    });
    expect(drafted.config.centre).toBe("RJTD");
    expect([linksOf(drafted, "SMCI01 BABJ"), linksOf(drafted, "WTPQ20 BABJ")]).toEqual([["west"], ["east"]]);
    expect(drafted.aids.bufrTables.map(({ text }) => /3402\d\d/.exec(text)[0])).toEqual(["340250", "340251", "340252"]);
    const paths = (names) => names.split(" ").map((name) => folder.path(name));
    expect(drafted.filesRead).toEqual(
      paths("switch.yaml main.routes surface.routes new/warnings.routes bufr/a.csv bufr/b.csv bufr/c.csv"),
    );

    const saved = await load(folder);
    expect([saved.config.centre, linksOf(saved, "SMCI01 BABJ")]).toEqual(["BABJ", ["east"]]);
    expect(saved.filesRead).toEqual(paths("switch.yaml main.routes surface.routes bufr/a.csv bufr/c.csv"));
  });

  test("settings can be wholly a draft", async () => {
    const folder = new Configured();
    const yaml =
      "centre: BABJ\nroutes: a.routes\nbufrTables: bufr\nlinks:\n  east: { out: { type: socket, connect: '127.0.0.1:9' } }";
    const drafted = await load(folder, { "switch.yaml": yaml, "a.routes": "", "bufr/a.csv": BUFR_TABLE });
    expect([drafted.filesRead.length, folder.list(".")]).toEqual([3, []]);
  });

  test("faults name the draft's own lines, and a draft has the limits of a file", async () => {
    const folder = await onDisk();
    await expect(load(folder, { "surface.routes": "\n\nheading S* * -> eest\n" })).rejects.toThrow(
      /surface\.routes:3: error: .*eest/,
    );
    await expect(load(folder, { "switch.yaml": "#".repeat(2_000_001) })).rejects.toThrow("it is larger than 2 MB");
  });

  test("what a look at the folders finds is placed in the draft too", async () => {
    const folder = await onDisk();
    symlinkSync(folder.path("in"), folder.path("alias"));
    const yaml = folder.read("switch.yaml").replace('"path": "west"', '"path": "alias"');
    const faultLine = async (text) =>
      (await load(folder, { "switch.yaml": text }).catch((thrown) => thrown)).diagnostics[0].line;
    expect(await faultLine(`${"\n".repeat(100)}${yaml}`)).toBe((await faultLine(yaml)) + 100);
  });
});

test("a running switch routes by a draft that it is given", async () => {
  const centre = await startCentre({ links: LINKS, routes: "heading S* * -> east\n" });
  centre.load = (path, stopping) =>
    loadInBackground(path, stopping, new Map([["main.routes", "heading S* * -> west\n"]]));
  await centre.parts.reloader.reload();
  centre.put("in/a.txt", "SMCI01 BABJ 211200\nA=\n");
  await until(() => centre.finished("west").length === 1);
  expect([centre.list("east"), centre.read("main.routes")]).toEqual([[], "heading S* * -> east\n"]);
});
