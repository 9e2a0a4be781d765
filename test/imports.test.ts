// The linter's import rules pass in silence if a pattern is wrong, so each is shown here to fail where it should.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { Scratch } from "./support/scratch.js";

const LAYERS =
  "support, message, routing formats, store, content, transports, processors, config, switch, cluster, requests, supervision, console, cli"
    .split(", ")
    .map((layer) => layer.split(" "));
const RANKS = new Map(LAYERS.flatMap((folders, rank) => folders.map((folder) => [folder, rank])));

/** Lints the files, by their paths under src/, with the project's settings. Gives the paths that break the rule. */
function breaking(rule, files) {
  const project = new Scratch();
  for (const name of ["biome.json", "scripts/page-imports.grit"]) project.put(name, readFileSync(name));
  for (const [path, text] of Object.entries(files)) project.put(`src/${path}`, text);
  const args = ["lint", "--vcs-enabled=false", "--reporter=github", "--max-diagnostics=none", "src"];
  const { stdout } = spawnSync(resolve("node_modules/.bin/biome"), args, { cwd: project.root, encoding: "utf8" });
  const found = [...stdout.matchAll(/^::error title=(?:.*?\/)?(\w+),file=(?:[^,]*?\/)??src\/([^,]+)/gm)];
  return [...new Set(found.filter(([, title]) => title === rule).map(([, , path]) => path))].sort();
}

function expectOnly(rule, refused, allowed) {
  expect(breaking(rule, { ...refused, ...allowed })).toEqual(Object.keys(refused).sort());
}

test("a folder imports only from those before it, types included", () => {
  const [refused, allowed] = [{}, {}];
  for (const [from, rank] of RANKS)
    for (const [to, other] of RANKS) {
      if (from === to) continue;
      const files = other < rank ? allowed : refused;
      files[`${from}/${to}.ts`] = `import { a } from "../${to}/a.js";`;
      files[`${from}/inner/${to}.ts`] = `import type { A } from "../../${to}/inner/a.js";`;
    }
  expectOnly("noRestrictedImports", refused, allowed);
});

test("messages, routing and formats do no I/O", () => {
  const inEach = (texts, prefix) =>
    Object.fromEntries(
      ["message", "routing", "formats"].flatMap((folder) =>
        texts.map((text, at) => [`${folder}/${prefix}${at}.ts`, text]),
      ),
    );
  const modules = ["node:fs", "node:fs/promises", "fs", "node:net", "node:child_process", "pg", "../support/files.js"];
  const refused = [...modules.map((name) => `import { a } from "${name}";`), 'await import("node:fs");'];
  const allowed = ["./a.js", "../support/words.js", "../../support/words.js"].map(
    (name) => `import { a } from "${name}";`,
  );
  expectOnly("noRestrictedImports", inEach(refused, "bad"), inEach(allowed, "good"));
  expectOnly("noRestrictedGlobals", inEach(['fetch("a");', "process.exit();"], "bad"), {
    "cli/a.ts": "process.exit();",
  });
});

test("a cycle is refused, even if it is only of types", () => {
  expectOnly(
    "noImportCycles",
    {
      "store/a.ts": 'import { b } from "./b.js"; export const a = () => b;',
      "store/b.ts": 'import { a } from "./a.js"; export const b = () => a;',
      "store/c.ts": 'import type { D } from "./d.js"; export type C = D[];',
      "store/d.ts": 'import type { C } from "./c.js"; export type D = C[];',
    },
    { "store/e.ts": 'import { a } from "./a.js"; export const e = a;' },
  );
});

test("the page imports only types from the server", () => {
  expectOnly(
    "plugin",
    {
      "console/web/main.tsx": 'import { a } from "../server.js";',
      "console/web/state/a.ts": 'import { HttpError } from "../../http-error.js";',
      "console/web/state/b.ts": 'import { type A } from "../../api/shapes.js";',
      "console/web/state/c.ts": 'export { a } from "../../api/shapes.js";',
      "console/web/state/d.ts": 'await import("../../api/shapes.js");',
      "console/web/views/link/a.tsx": 'import {\n  a,\n} from "../../../../routing/glob.js";',
      "console/api/client.ts": 'import { z } from "zod";',
    },
    {
      "console/web/state/e.ts": 'import type { A } from "../../api/shapes.js";',
      "console/web/state/f.ts": 'import { a } from "../../api/client.js";',
      "console/web/views/link/b.tsx": 'import { a } from "../../state/api.js"; import { b } from "../routing/b.js";',
      "console/api/item-events.ts": 'import type { A } from "./shapes.js";',
      "console/api/items.ts": 'import { a } from "../../store/store.js";',
    },
  );
});
