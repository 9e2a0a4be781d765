import { expect, test } from "vitest";
import { ReplayLog } from "../../../src/transports/socket/replay-log.js";
import { SendWindow } from "../../../src/transports/socket/send-window.js";

/** One frame of this size every ten seconds; its serial is its place. */
function logOf(frames, octets) {
  const log = new ReplayLog();
  for (let serial = 1; serial <= frames; serial++) {
    log.wrote(octets);
    log.confirmed([serial, serial], serial * octets, serial * 10_000);
  }
  return log;
}
const ending = (frames, isOrderly) => ({ atMs: frames * 10_000, isOrderly, peakOctets: 0 });

test("an orderly close leaves the last 30 s in doubt, and the last message however old", () => {
  const log = logOf(1000, 4096);
  expect([log.firstInDoubt(ending(1000, true)), log.firstInDoubt(ending(9000, true))]).toEqual([997, 1000]);
  expect([log.replayInDoubt(ending(1000, true)), log.replayInDoubt(ending(1001, true))]).toEqual([1000, Infinity]);
});

test("a reset leaves a buffer's worth in doubt, and an hour of writes too small to fill it", () => {
  expect(logOf(1000, 4096).firstInDoubt(ending(1000, false))).toBe(1000 - 63);
  expect(logOf(1000, 1000).firstInDoubt(ending(1000, false))).toBe(1000 - 359);
  expect(logOf(3000, 50).firstInDoubt(ending(3000, false))).toBe(3000 - 6 * 360 + 1);
});

test("a buffer that was seen to be full may hold all that came before, whatever ends the connection", () => {
  const log = logOf(1000, 4096);
  log.windowClosed(1000 * 4096, 1000 * 10_000);
  expect([log.firstInDoubt(ending(1000, true)), log.replayInDoubt(ending(1000, true))]).toEqual([1, 1]);
});

test("where acknowledgements cannot be seen, 4 MiB more are in doubt", () => {
  const log = Object.assign(logOf(2000, 4096), { seesAcknowledgements: false });
  expect(log.firstInDoubt(ending(2000, true))).toBe(2000 - 63 - 1024);
});

test.each([
  [1200, 20],
  [32_000, 600],
  [1_000_000, 1400],
  [10_000_000, 10],
])("a line of %i octets a second and a round trip of %i ms is kept busy, and holds little", (rate, roundTripMs) => {
  const [window, writes, segment] = [new SendWindow(), [], 650];
  let [freeAtMs, confirmed, longestWaitMs] = [0, 0, 0];
  // The sender looks four times a second, as it does on a line that takes its time.
  for (let now = 0; now < 120_000; now += 250) {
    const done = writes.splice(0, writes.findLastIndex(({ dueMs }) => dueMs <= now) + 1);
    if (done.length > 0) window.confirmed(done.length * segment, now - done.at(-1).atMs, now);
    if (now >= 60_000) confirmed += done.length * segment;
    while (writes.length * segment < window.octets(now)) {
      freeAtMs = Math.max(freeAtMs, now) + (segment / rate) * 1000;
      longestWaitMs = Math.max(longestWaitMs, freeAtMs - now);
      writes.push({ atMs: now, dueMs: freeAtMs + roundTripMs });
    }
  }
  expect(confirmed / 60 / rate).toBeGreaterThan(0.85);
  expect(longestWaitMs).toBeLessThan(3000 + roundTripMs);
});
