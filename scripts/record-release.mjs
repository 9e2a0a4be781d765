// Records a release for the upgrade tests: node scripts/record-release.mjs NAME BUILT_CHECKOUT
// The recorder uses the tests' own peers and servers, so it runs under Vitest.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { startVitest } from "vitest/node";

const root = fileURLToPath(new URL("..", import.meta.url));
const [name = "", checkout] = process.argv.slice(2);

function refuse(message) {
  console.error(message);
  process.exit(2);
}

if (!/^\w[\w.-]*$/.test(name) || !checkout) refuse("usage: node scripts/record-release.mjs NAME BUILT_CHECKOUT");
const program = resolve(checkout, "dist/cli/bin.cjs");
if (!existsSync(program)) refuse(`${program} does not exist; run "npm ci" in that checkout`);
if (existsSync(resolve(root, "test/releases/recorded", name)))
  refuse(`${name} has been recorded already, and what was released does not change`);

await startVitest("test", [], {
  root,
  config: false,
  watch: false,
  include: ["test/releases/record.ts"],
  testTimeout: 300_000,
  hookTimeout: 60_000,
  env: { RELEASE_NAME: name, RELEASE_PROGRAM: program },
});
