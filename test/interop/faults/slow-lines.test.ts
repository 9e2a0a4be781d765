import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { Configured, watched } from "../../support/centre.js";
import { PROGRAM } from "../../support/program.js";

const SCRIPT = fileURLToPath(new URL("../../support/shaped-line.mjs", import.meta.url));

async function overLine({ kbit, count, lifeMs = 0, out = {} }) {
  const line = { sequence: { digits: 5 }, out: { type: "socket", connect: "127.0.0.1:10001", ...out } };
  const folder = await new Configured().configure({
    links: { local: watched("in"), line },
    routes: "heading * * -> line\n",
  });
  const args = ["--map-root-user", "--net", process.execPath, SCRIPT, PROGRAM, ...[kbit, count, lifeMs].map(String)];
  return JSON.parse((await promisify(execFile)("unshare", args, { cwd: folder.root })).stdout);
}

test("a backlog crosses a 256 kbit/s line that breaks every 4 s, and a warning overtakes it", {
  timeout: 150_000,
}, async () => {
  const { arrived, connections, aheadOfWarning } = await overLine({ kbit: 256, count: 500, lifeMs: 4000 });
  expect([arrived, connections > 2]).toEqual([501, true]);
  expect(aheadOfWarning).toBeLessThan(200);
});

test("a peer on a 9.6 kbit/s line is not dropped, though the backlog takes several timeouts", {
  timeout: 150_000,
}, async () => {
  expect(await overLine({ kbit: 9.6, count: 40, out: { timeout: "10s" } })).toMatchObject({
    arrived: 41,
    connections: 1,
  });
});
