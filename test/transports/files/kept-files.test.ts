import { expect, test } from "vitest";
import { KeptFiles } from "../../../src/transports/files/kept-files.js";
import { FakeClock } from "../../support/fake-clock.js";

function server(count, stamp = "Apr  1 00:10") {
  const [clock, stored] = [new FakeClock(), new Map()];
  const memory = {
    recall: async () => new Map(stored),
    note: async (key, value) => void (value === null ? stored.delete(key) : stored.set(key, value)),
  };
  const files = Array.from({ length: count }, (_, index) => {
    return { path: String(index), size: 3, modifiedMs: 0, version: `3 ${stamp}`, exactMs: 1000 };
  });
  const it = { files, stored, clock, questions: 0 };
  let kept = new KeptFiles(memory, clock);
  const ask = async (path) => ++it.questions && files[path].exactMs;
  return Object.assign(it, {
    restart: () => (kept = new KeptFiles(memory, clock)),
    /** Scans every ten seconds, and gives the paths that were fetched. */
    async scan(times = 1) {
      const fetched = [];
      for (let round = 0; round < times; round++, clock.advance(10_000))
        for (const file of await kept.untaken(files, () => false, ask)) {
          fetched.push(file.path);
          await kept.taken(file, file.exactMs);
        }
      return fetched;
    },
  });
}

test("a rewrite among many files is found, and the questions then end for good", async () => {
  const far = server(500);
  expect(await far.scan()).toHaveLength(500);
  far.files[333].exactMs = 2000;
  expect(await far.scan(25)).toEqual(["333"]);
  expect(far.questions).toBeLessThan(600);
  far.questions = 0;
  far.restart();
  expect([await far.scan(10), far.questions]).toEqual([[], 0]);
});

test("what an earlier release remembered is not fetched again, and later rewrites are found", async () => {
  const far = server(3);
  for (const { path } of far.files) far.stored.set(path, "3 Apr 1 00:10");
  expect(await far.scan()).toEqual([]);
  far.files[1].exactMs = 2000;
  expect(await far.scan(10)).toEqual(["1"]);
});

test("a file whose listing changes from a time to a year is not fetched again, unless it has changed", async () => {
  const far = server(2);
  await far.scan(10);
  for (const file of far.files) file.version = "3 Apr  1  2026";
  far.files[1].exactMs = 2000;
  expect(await far.scan(10)).toEqual(["1"]);
});

test("a new file that is listed by its day alone is asked about all day", async () => {
  const far = server(1, "Dec 21  2026");
  far.files[0].exactMs = far.clock.now() + 3_600_000;
  await far.scan(100);
  far.files[0].exactMs += 1_000_000;
  expect(await far.scan()).toEqual(["0"]);
});
