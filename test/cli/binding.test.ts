// An installation whose SQLite binding is missing, damaged, or built for another Node.js.

import { execFile } from "node:child_process";
import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { Configured, written } from "../support/centre.js";

const checkout = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));
const BINDING = "node_modules/better-sqlite3/build/Release/better_sqlite3.node";

/** A copy of the built program in `folder`, with all its dependencies in the scratch folder but no binding. */
async function unbuilt(folder, config = {}) {
  const centre = await new Configured().configure({ ...config, links: { out: written("out") }, routes: "" });
  for (const name of ["package.json", "lib"].map((part) => `node_modules/better-sqlite3/${part}`))
    cpSync(checkout(name), centre.path(name), { recursive: true });
  for (const name of readdirSync(checkout("node_modules")).filter((one) => one !== "better-sqlite3"))
    symlinkSync(checkout(`node_modules/${name}`), centre.path("node_modules", name));
  for (const name of ["package.json", "dist"]) cpSync(checkout(name), centre.path(folder, name), { recursive: true });
  centre.put("data/switch.db", "");
  const command = (args, nodeOptions = []) =>
    new Promise((resolve) => {
      const all = [...nodeOptions, centre.path(folder, "dist/cli/bin.cjs"), ...args];
      execFile(process.execPath, all, { cwd: centre.root, timeout: 30_000 }, (error, _, stderr) =>
        resolve({ code: error?.code ?? 0, stderr }),
      );
    });
  return { centre, command };
}

test("each command that needs the binding says why it does not load, and how to build it", async () => {
  const { centre, command } = await unbuilt(".");
  const remedy = `To build it, run:\n  cd '${centre.root}' && npm rebuild better-sqlite3 --ignore-scripts=false\n`;
  const expectRefusal = async (fault, ...call) => {
    const { code, stderr } = await command(...call);
    expect(stderr).toContain(`gts-switch: SQLite's native binding ${fault}`);
    expect(stderr).toContain(remedy);
    expect(code).toBe(1);
  };
  for (const args of [["run"], ["backup", "copy"], ["catalogue"]]) await expectRefusal("is missing", args);
  expect((await command(["check"])).code).toBe(0);

  centre.put(BINDING, "not a library");
  await expectRefusal("does not load", ["run"]);
  // Only one Node.js is at hand, so its loader is made to refuse in the words that it has for another's binding.
  const refusal = "was compiled against a different Node.js version using\\nNODE_MODULE_VERSION 108.";
  const loader = centre.put("loader.cjs", `process.dlopen = () => { throw new Error("The module ${refusal}"); };`);
  await expectRefusal("was built for another version of Node.js", ["run"], ["--require", loader]);
});

test("in a project that depends on the switch, the advice allows the script first", async () => {
  const { centre, command } = await unbuilt("node_modules/gts-switch", {
    store: "postgres://127.0.0.1:1/x",
    node: "a",
  });
  centre.put("package.json", "{}");
  const { code, stderr } = await command(["migrate"]);
  expect(stderr).toContain(`cd '${centre.root}' && npm pkg set allowScripts.better-sqlite3=true --json && npm rebuild`);
  expect(code).toBe(1);
});
