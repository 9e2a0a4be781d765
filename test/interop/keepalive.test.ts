import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";

const SCRIPT = fileURLToPath(new URL("../support/silent-line.mjs", import.meta.url));
const AS_ROOT = process.getuid() === 0 ? [] : ["sudo", "-n"];

test("both ends of an idle connection ride out a minute's silence twice, and find a dead peer", async () => {
  const path = "PATH=/usr/sbin:/usr/bin:/sbin:/bin";
  const [command, ...args] = [...AS_ROOT, "env", path, "unshare", "--net", process.execPath, SCRIPT];
  const { afterMinutes, ends } = JSON.parse((await promisify(execFile)(command, args)).stdout);
  expect(afterMinutes).toEqual([4, 4]);
  expect(ends.map(({ code }) => code)).toEqual(Array(4).fill("ETIMEDOUT"));
  for (const { silentMs } of ends) {
    expect(silentMs).toBeGreaterThan(90_000);
    expect(silentMs).toBeLessThan(150_000);
  }
});
