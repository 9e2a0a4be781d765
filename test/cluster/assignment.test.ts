import fc from "fast-check";
import { expect, test } from "vitest";
import { assignJobs } from "../../src/cluster/assignment.js";

const JOBS = ["chores", "in p", "in q", ...Array.from({ length: 9 }, (_, n) => `out ${n}`)];
const everyone = (...nodes) => new Map(nodes.map((node) => [node, JOBS]));
const sent = (owners, node) => [...owners].filter(([job, owner]) => owner === node && job.startsWith("out")).length;

test("a node that joins gets its share, and no other job moves", () => {
  const before = assignJobs(everyone("a", "b"), new Map());
  const after = assignJobs(everyone("a", "b", "c"), before);
  expect(["a", "b", "c"].map((node) => sent(after, node))).toEqual([3, 3, 3]);
  expect(JOBS.filter((job) => after.get(job) !== before.get(job)).map((job) => after.get(job))).toEqual([
    "c",
    "c",
    "c",
  ]);
});

test("from any start, jobs go only to nodes that offer them, and soon stay put", () => {
  const node = fc.constantFrom("a", "b", "c", "d");
  const offers = fc.array(fc.tuple(node, fc.subarray(JOBS))).map((pairs) => new Map(pairs));
  const leases = fc.array(fc.tuple(fc.constantFrom(...JOBS), node)).map((pairs) => new Map(pairs));
  const property = fc.property(offers, leases, (offered, held) => {
    let owners = held;
    for (let round = 0; round < 5; round++) owners = assignJobs(offered, owners);
    expect(assignJobs(offered, owners)).toEqual(owners);
    expect(new Set(owners.keys())).toEqual(new Set([...offered.values()].flat()));
    for (const [job, owner] of owners) expect(offered.get(owner)).toContain(job);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
