import fc from "fast-check";
import { expect, test } from "vitest";
import { markAsked, nextDueAt, planAsking } from "../../src/requests/repair/asking.js";
import { describeGap, follow } from "../../src/requests/repair/channel.js";
import {
  arrive,
  depart,
  nextReleaseAt,
  readSenders,
  release,
  storedSenders,
} from "../../src/requests/repair/senders.js";

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);
const QUIET = { asked: [], alarms: [], restarts: [] };

/** A link's port, with the state passing through JSON at each step. A connection named `a@x` comes from the host x. */
class Port {
  now = 1_000_000;
  open = new Set();
  asked = [];

  constructor({ digits = 3, open = [], stored = null } = {}) {
    Object.assign(this, { digits, open: new Set(open), state: readSenders(stored) });
  }

  send(id, positions, { isRepeat = false, isMidFrame = false } = {}) {
    const named = (one) => ({ id: one, host: one.split("@")[1] ?? "here" });
    const others = [...this.open.add(id)].filter((other) => other !== id).map(named);
    const numbers = positions.map((at) => String(at % 10 ** this.digits).padStart(this.digits, "0"));
    const arrivals = numbers.map((number) => ({ number, isRepeat }));
    this.state = readSenders(JSON.parse(JSON.stringify(this.state)));
    arrive(this.state, { ...named(id), isMidFrame, others }, arrivals, { now: this.now });
    return this.wait(1);
  }

  close(id, isBroken = false) {
    this.open.delete(id);
    depart(this.state, id, isBroken, { now: this.now });
    return this;
  }

  restart() {
    this.open.clear();
    return this;
  }

  /** Notes the first request for each gap. */
  wait(spanMs) {
    for (const end = this.now + spanMs; this.now < end; ) {
      const asks = this.state.counts.map(({ channel }) => nextDueAt(channel, this.now));
      this.now = Math.min(end, Math.max(this.now + 50, Math.min(nextReleaseAt(this.state, this.now), ...asks)));
      release(this.state, { now: this.now });
      for (const { channel } of this.state.counts) {
        const asking = planAsking(channel, this.now);
        const fresh = channel.gaps.filter(({ asks, state }) => asks === 0 && state === "open");
        if (asking.lists.length > 0) this.asked.push(...fresh.map((gap) => describeGap(channel, gap)));
        markAsked(channel, asking, this.now);
      }
    }
    return this;
  }

  outcome() {
    this.wait(12_000);
    const notices = this.state.counts.flatMap(({ channel }) => channel.notices);
    return {
      asked: this.asked.toSorted(),
      alarms: notices.filter(({ isAlarm }) => isAlarm).map(({ text }) => text),
      restarts: notices.filter(({ text }) => /restarted|do not count/.test(text)).map(({ text }) => text),
    };
  }
}

/** Delivers each connection's numbers in order, in pieces, with the connections taking turns at random. */
function interleave(port, queues, random) {
  for (const id of Object.keys(queues)) port.open.add(id);
  for (let left = Object.entries(queues); left.length > 0; left = left.filter(([, queue]) => queue.length > 0)) {
    const [id, queue] = left[random(left.length)];
    if (queue.length > 0) port.send(id, queue.splice(0, 1 + random([2, 20, 300][random(3)])));
  }
}

function forSeeds(numRuns, check) {
  const property = fc.property(fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 })), (seed) => {
    let state = seed;
    check((below) => {
      state = (state * 48_271) % (2 ** 31 - 1);
      return state % below;
    });
  });
  fc.assert(property, { seed: 12, numRuns, endOnFailure: true });
}

function spread(positions, random) {
  const [width, longest] = [2 + random(4), [1, 3, 60][random(3)]];
  const queues = Object.fromEntries(range(1, width).map((id) => [id, []]));
  for (const left = [...positions]; left.length > 0; )
    queues[1 + random(width)].push(...left.splice(0, 1 + random(longest)));
  return queues;
}

test("one count spread over connections has no gaps, in whatever order they are read", () => {
  forSeeds(60, (random) => {
    const [port, first] = [new Port({ digits: [3, 5][random(2)] }), random(1000)];
    // Three digits do not show which of two numbers came first if they are half a cycle apart, unless the count is known.
    const isKnown = random(2) === 0;
    if (isKnown) port.send("earlier", [first + 10 ** port.digits - 1]).close("earlier");
    const length = random(isKnown || port.digits === 5 ? 1500 : 450);
    interleave(port, spread(range(first, first + length), random), random);
    expect(port.outcome()).toEqual(QUIET);
  });
});

test("a number lost from such a count is asked for, and no other", () => {
  forSeeds(60, (random) => {
    const [port, lost] = [new Port({ digits: 5 }), 10 + random([10, 400][random(2)])];
    const positions = range(1, 900).filter((position) => position !== lost);
    interleave(port, spread(positions, random), random);
    expect(port.outcome()).toEqual({ ...QUIET, asked: [String(lost).padStart(5, "0")] });
  });
});

test("stations have counts of their own, from one address or several, also after a restart", () => {
  forSeeds(60, (random) => {
    const port = new Port();
    const [isOneHost, isInStep] = [random(2) === 0, random(2) === 0];
    const stations = range(0, 2).map((at) => ({
      host: isOneHost ? "" : `@${at}`,
      first: isInStep ? 1 : 300 * at + random(100),
    }));
    for (const round of [0, 1]) {
      const queues = stations.map(({ host, first }, at) => [
        `${round}-${at}${host}`,
        range(first + 60 * round, first + 60 * round + 59),
      ]);
      interleave(port, Object.fromEntries(queues), random);
      expect(port.outcome()).toEqual(QUIET);
      port.restart();
    }
  });
});

test.each([
  ["in step", [1, 1, 1]],
  ["far apart", [1, 301, 601]],
  ["a little apart", [100, 150, 200]],
])("stations %s that report once a minute are each asked for their own gap", (_, firsts) => {
  const port = new Port();
  for (const round of range(0, 9)) {
    for (const [at, first] of firsts.entries()) if (at !== 1 || round !== 4) port.send(`s${at}`, [first + round]);
    port.wait(60_000);
  }
  const lost = firsts[1] + 4;
  expect(port.outcome()).toEqual({ ...QUIET, asked: [String(lost).padStart(3, "0")] });
  port.send("s1", [lost]);
  expect(port.state.counts.flatMap(({ channel }) => channel.gaps)).toEqual([]);
});

test("stations that call in turn from their own addresses keep their counts", () => {
  const port = new Port();
  for (const round of range(0, 5)) {
    for (const [host, first] of Object.entries({ a: 1, b: 1, c: 400 })) {
      if (host !== "c" || round !== 3) port.send(`${round}@${host}`, [first + round]).close(`${round}@${host}`);
      port.wait(60_000);
    }
  }
  expect(port.outcome()).toEqual({ ...QUIET, asked: ["403"] });
});

test("a station that lost a number while it was away is asked for it, though another is in step with it", () => {
  const port = new Port().send("a", [1, 2]).send("b", [1, 2, 3]).wait(10_000).close("a");
  port.send("a2", [4]).wait(10_000).send("b", [4]);
  expect(port.outcome()).toEqual({ ...QUIET, asked: ["003"] });
});

test("a gap across a reconnect is asked for, whatever became of the old connection", () => {
  const before = () => new Port().send("old", [10, 11, 12]).wait(30_000);
  expect(before().close("old").send("new", [90]).outcome().asked).toEqual(["013-089"]);
  expect(before().restart().send("new", [90]).outcome().asked).toEqual(["013-089"]);
  expect(before().send("new", [15]).outcome().asked).toEqual(["013-014"]);
  expect(before().send("new", [90]).close("old").outcome().asked).toEqual(["013-089"]);
  expect(before().send("new", [90, 91]).wait(12_000).close("old", true).outcome().asked).toEqual(["013-089"]);
  expect(before().close("old").send("new@standby", [15]).outcome().asked).toEqual(["013-014"]);
  const replayed = before().send("new@standby", [12], { isRepeat: true });
  expect(replayed.send("new@standby", [90]).outcome().asked).toEqual(["013-089"]);
});

test("a restart of the count is still known, on the same connection or a new one", () => {
  const restarts = ["the peer has restarted its count at 000"];
  const before = () => new Port().send("old", [700, 701]).wait(30_000);
  expect(before().send("old", [0, 1, 3]).outcome()).toEqual({ ...QUIET, asked: ["002"], restarts });
  expect(before().close("old").send("new", [0, 1, 3]).outcome()).toEqual({ ...QUIET, asked: ["002"], restarts });
});

test("a large frame on a slow connection is waited for", () => {
  const port = new Port().send("a", [1]).send("b", [2]).send("a", [4, 5]);
  for (const _ of range(1, 40)) port.send("b", [], { isMidFrame: true }).wait(1000);
  expect(port.send("b", [3]).outcome()).toEqual(QUIET);
});

test("a channel as the first release stored it goes on, with its gap", () => {
  const gaps = [{ first: 1040, last: 1040, openedAt: 0, asks: 0, lastActivityAt: 0, state: "open" }];
  const rest = { steady: 3, jumps: 0, isRandom: false, stray: null, formerHead: null, notices: [] };
  const port = new Port({ stored: { digits: 3, head: 1042, gaps, ...rest } });
  expect(port.send("a", [44]).outcome()).toEqual({ ...QUIET, asked: ["040", "042-043"] });
});

test("the stored state is also a channel, as a node of the first release expects", () => {
  const [state, following] = [readSenders(null), { now: 0 }];
  expect(storedSenders(state)).toMatchObject({ gaps: [], notices: [], isRandom: true });
  arrive(state, null, [{ number: "041", isRepeat: false }], following);
  const stored = JSON.parse(JSON.stringify(storedSenders(state)));
  expect(readSenders(stored)).toEqual(state);
  expect(follow(stored, [{ number: "043", isRepeat: false }], following).gaps).toMatchObject([
    { first: 1042, last: 1042 },
  ]);
});
