import { mkdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { loadSettings, withFoldersChecked } from "../../src/config/load.js";
import { watched, written } from "../support/centre.js";
import { startProcess } from "../support/program.js";
import { Scratch } from "../support/scratch.js";

async function problems(links, symlinks) {
  const scratch = new Scratch();
  mkdirSync(scratch.path("real/deep"), { recursive: true });
  for (const [name, target] of Object.entries(symlinks)) symlinkSync(target, scratch.path(name));
  scratch.put("main.routes", "file * -> nowhere\n");
  const file = scratch.put("switch.yaml", JSON.stringify({ centre: "BABJ", routes: "main.routes", links }));
  try {
    return (await withFoldersChecked(loadSettings(file))).warnings
      .map(({ message }) => message)
      .filter((message) => /folder/.test(message))
      .join();
  } catch (thrown) {
    return thrown.message;
  }
}

const LOOP = /switch.yaml:1: error: links.a.in.path: link "b" delivers there/;
const OWN = /links.a.in.path: the switch would take and remove its own files/;

test.each([
  ["an out that is a link to an in", { a: watched("real"), b: written("x") }, { x: "real" }, LOOP],
  ["a link in a parent folder", { a: watched("real/deep"), b: written("x/deep") }, { x: "real" }, LOOP],
  ["folders that do not exist yet", { a: watched("real/new/in"), b: written("x/new/in") }, { x: "real" }, LOOP],
  ["links to what does not exist yet", { a: watched("new"), b: written("x") }, { x: "y", y: "new" }, LOOP],
  [
    "a link that goes up from another",
    { a: watched("real/new"), b: written("x") },
    { x: "y/../new", y: "real/deep" },
    LOOP,
  ],
  [
    "an out below a watched tree",
    { a: watched("real", { subfolders: true }), b: written("x") },
    { x: "real/deep" },
    LOOP,
  ],
  ["a template that leads in", { a: watched("real/deep"), b: written("real", { template: "deep/{name}" }) }, {}, LOOP],
  ["two ins", { a: watched("real"), b: watched("x") }, { x: "real" }, /link "a" watches that folder too/],
  ["an in that is the data folder", { a: watched("real") }, { data: "real" }, OWN],
  ["an in inside the data folder", { a: watched("x") }, { x: "data/files" }, OWN],
  ["an in that is the configuration's folder", { a: watched("x") }, { x: "." }, OWN],
])("%s is refused", async (_, links, symlinks, reason) => {
  expect(await problems(links, symlinks)).toMatch(reason);
});

test("links that lead to different folders, or nowhere, are accepted", async () => {
  const links = { a: watched("x"), b: written("y"), c: written("loop") };
  expect(await problems(links, { x: "real", y: "real/deep", loop: "loop" })).toBe("");
});

test("check and reload both refuse a loop through a link", async () => {
  const config = (out) => ({ links: { a: watched("in"), b: written(out) }, routes: "file * -> b\n" });
  const centre = await startProcess(config("out"));
  symlinkSync("in", centre.path("x"));
  await centre.configure(config("x"));
  for (const command of ["check", "reload"]) {
    const { code, stderr } = await centre.command(command);
    expect([code > 0, stderr]).toEqual([true, expect.stringContaining("a symbolic link or a mount")]);
  }
});
