import { expect, onTestFinished, test } from "vitest";
import { FIRST_SEED, IS_SOAK } from "../support/seeded.js";
import { PRIORITY_OF, Simulation, SLOW_OCTETS_PER_SECOND, SMALL_LIMIT } from "./simulation.js";

const SEEDS = Array.from({ length: IS_SOAK ? 200 : 6 }, (_, index) => FIRST_SEED + index);
const STEPS = IS_SOAK ? 400 : 200;

async function simulate(seed, steps = STEPS) {
  const simulation = new Simulation(seed);
  onTestFinished(() => simulation.end());
  return simulation.run(steps);
}

test.each(SEEDS)("SEED=%i: nothing is lost, order holds, and the record is true", async (seed) => {
  const { accepted, peers, store, faults, seenDelivered, lost, repaired } = await simulate(seed);
  const isTraffic = ({ heading }) => !(heading.ttaaii ?? heading).startsWith("B");
  const stored = (await store.search({ fates: ["routed"], limit: 1e6 })).filter(isTraffic).reverse();
  expect([stored.length, accepted.length > 1000]).toEqual([accepted.length, true]);
  expect([faults, [...lost.keys()], repaired > 0]).toEqual([[], [], true]);

  const deliveries = await store.deliveries((await store.search({ limit: 1e6 })).map(({ id }) => id));
  const onRecord = new Set(deliveries.map((delivery) => JSON.stringify(delivery)));
  expect(
    [...seenDelivered].filter((entry) => !onRecord.has(entry)),
    "entries that were rewritten",
  ).toEqual([]);
  // A warning waits behind whatever our own system holds.
  expect(peers.slow.peakUnsentOctets / SLOW_OCTETS_PER_SECOND).toBeLessThan(10);

  for (const [link, peer] of Object.entries(peers)) {
    const [got, written] = [peer.got.filter(isTraffic), peer.written.filter(isTraffic)];
    const carried = accepted.filter((text) => link !== "acked" || text.length < SMALL_LIMIT);
    const arrivals = new Set(got.map(({ text }) => text));
    expect(
      carried.filter((text) => !arrivals.has(text)),
      `lost on ${link}`,
    ).toEqual([]);
    for (const designator of Object.keys(PRIORITY_OF)) {
      // A replay shares the line with later traffic, and a warning overtakes one that is suspected of breaking the line.
      const mayBeOvertaken = link === "plain" || link === "slow" || (link === "acked" && PRIORITY_OF[designator] === 1);
      const firsts = mayBeOvertaken ? new Set(written.map(({ text }) => text)) : arrivals;
      const ofPriority = (texts) => [...texts].filter((text) => text.startsWith(designator));
      expect(ofPriority(firsts), `${designator} on ${link}`).toEqual(ofPriority(carried));
    }
    const undelivered = deliveries.filter((delivery) => delivery.link === link && delivery.state !== "delivered");
    expect(undelivered.map(({ state, note }) => `${state}: ${note}`)).toEqual(
      Array(accepted.length - carried.length).fill(expect.stringMatching(/^setAside: .*maxSize/)),
    );

    // Each message keeps one number, and the numbers are used evenly: none twice before all have been used once.
    const numberOf = new Map(written.map(({ text, number }) => [text, number]));
    expect(
      written.filter(({ text, number }) => numberOf.get(text) !== number),
      link,
    ).toEqual([]);
    const cycle = link === "acked" ? 999 : 1000;
    const counted = carried.map((_, index) => (link === "acked" ? (index % cycle) + 1 : (index + 1) % cycle));
    if (link === "slow") expect(new Set(numberOf.values()).size).toBe(carried.length);
    else expect([...numberOf.values()].map(Number).sort(), link).toEqual(counted.sort());
  }
});

test("a seed repeats its run exactly", async () => {
  const trace = async () => Object.values((await simulate(FIRST_SEED, 100)).peers).map(({ written }) => written);
  expect(await trace()).toEqual(await trace());
});
