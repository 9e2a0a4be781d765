import fc from "fast-check";
import { expect, test } from "vitest";
import {
  giveUpUnanswered,
  markAsked,
  markUnavailable,
  nextDueAt,
  planAsking,
} from "../../src/requests/repair/asking.js";
import { describeGap, follow } from "../../src/requests/repair/channel.js";

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

/** Each position is a message of its own, so one that has come before is a repeat. */
function channelOf(positions, { wrap, digits = 3 } = {}) {
  const seen = new Set();
  const arrivals = positions.map((position) => {
    const isRepeat = seen.has(position);
    seen.add(position);
    return { number: String(position % 10 ** digits).padStart(digits, "0"), isRepeat };
  });
  return follow(null, arrivals, { wrap, now: 0 });
}
const open = (channel) => channel.gaps.filter(({ state }) => state === "open").map((gap) => describeGap(channel, gap));
const notices = (channel) => channel.notices.map(({ isAlarm, text }) => `${isAlarm ? "ALARM" : "note"}: ${text}`);

test("gaps open, shrink and close", () => {
  expect(open(channelOf([210, 211, 218, 219, 221]))).toEqual(["212-217", "220"]);
  expect(open(channelOf([210, 211, 218, 214]))).toEqual(["212-213", "215-217"]);
  expect(open(channelOf([997, 998, 1002, 999, 1001]))).toEqual([]);
});

test("999 is followed by 000 or 001 unless the link says which", () => {
  expect([undefined, "001", "000"].map((wrap) => open(channelOf([998, 999, 1001], { wrap })))).toEqual([
    [],
    [],
    ["000"],
  ]);
  expect(channelOf([998, 999, 1000, 1001])).toMatchObject({ gaps: [], notices: [] });
});

test("another jump to 000 is a restart", () => {
  const channel = channelOf([700, 701, 1000, 1001]);
  expect([open(channel), notices(channel)]).toEqual([[], ["note: the peer has restarted its count at 000"]]);
});

test("a replay is no gap, however many cycles it spans and whatever was lost", () => {
  const property = fc.property(
    fc.integer({ min: 1, max: 3000 }),
    fc.nat(3000),
    fc.nat(3000),
    (received, back, lost) => {
      const channel = channelOf([...range(1, received), ...range(Math.max(1, received - back), received + lost + 5)]);
      expect([channel.gaps, channel.notices, channel.head % 1000]).toEqual([[], [], (received + lost + 6) % 1000]);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 60 });
});

test("a gap half a cycle old becomes an alarm", () => {
  const channel = channelOf([1, 2, ...range(4, 510)]);
  expect([open(channel), notices(channel)]).toEqual([
    [],
    [expect.stringMatching(/^ALARM: numbers 003 are missing: over half a cycle/)],
  ]);
});

test("a jump of more than half a cycle is an alarm, and is followed", () => {
  const channel = channelOf([1, 2, 700, 701, 702, 704]);
  expect([open(channel), notices(channel)]).toEqual([
    ["703"],
    [expect.stringContaining("ALARM: the numbers went from 002 to 700")],
  ]);
});

test("checksums are recognised, noted once and never asked for, until the peer counts", () => {
  const checksums = range(1, 200).map((index) => (index * index * 7919) % 65_536);
  for (let length = 1; length < 12; length++)
    expect(open(channelOf(checksums.slice(0, length), { digits: 5 }))).toEqual([]);
  expect(notices(channelOf(checksums, { digits: 5 }))).toEqual([
    expect.stringContaining("note: the peer's numbers do not count up"),
  ]);
  expect(open(channelOf([...checksums, ...range(70_000, 70_020), 70_022], { digits: 5 }))).toEqual(["70021"]);
});

test("neighbouring gaps share a request, which is made four times and then given up", () => {
  const channel = channelOf([1, 2, 4, 7, 8, 30]);
  const asked = [];
  for (let now = 0; now < Infinity; now = nextDueAt(channel, now)) {
    giveUpUnanswered(channel, now);
    const asking = planAsking(channel, now);
    markAsked(channel, asking, now);
    if (asking.lists.length > 0) asked.push([now, ...asking.lists]);
  }
  expect(asked).toEqual([1000, 6000, 16_000, 31_000].map((now) => [now, "009-029", "003/005/006"]));
  expect(notices(channel)).toEqual(["ALARM: numbers 003, 005-006, 009-029 are missing: asked for 4 times in vain"]);
});

test("a NIL gives up just the numbers that it names", () => {
  const channel = channelOf([1, 2, 10]);
  markAsked(channel, planAsking(channel, 1000), 1000);
  markUnavailable(channel, [3, 4], {});
  expect(notices(channel)).toEqual(["ALARM: numbers 003-004 are missing: the peer no longer holds them"]);
  expect(planAsking(channel, 9000).lists).toEqual(["005-009"]);
});
