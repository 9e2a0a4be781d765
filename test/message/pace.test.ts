// Long work must give way to other traffic. What is counted is turns of the event loop, never time.

import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { makeBulletin } from "../../src/message/bulletin.js";
import { bulletinFingerprint, bulletinFingerprintInSteps } from "../../src/message/fingerprint.js";
import { readHeading } from "../../src/message/heading.js";
import { Pace, SLICE_OCTETS } from "../../src/message/pace.js";
import { tidyText } from "../../src/message/plain-text.js";
import { unpackFile } from "../../src/message/unpack.js";
import { bytes } from "../support/scratch.js";
import { envelope, NL, record } from "../support/traffic.js";
import { unpack } from "../support/unpack.js";

const H = "SMCI01 BABJ 211200";
const MIB = 1 << 20;
const opening = { ...readHeading(H), number: null };

/** How many turns the event loop takes during the work. */
async function turnsOf(work) {
  let turns = 0;
  let next = setImmediate(function count() {
    turns++;
    next = setImmediate(count);
  });
  await work();
  clearImmediate(next);
  return turns;
}

test.each([
  ["short lines", `${H}\n`, "1\n", 4 * MIB, 4],
  ["one line", `${H}\n`, "9", 4 * MIB, 4],
  ["CRs", `${H}\nA`, "\r", 4 * MIB, 4],
  ["blanks between messages", envelope("001", H, "A="), " ", 4 * MIB, 4],
  ["digits after a message", envelope("001", H, "A="), "0", 4 * MIB, 4],
  ["bare SOH", envelope("001", H, "A="), "\x01\n", 40_000, 10],
  ["bare ETX", `\x01${NL}001${NL}${H}${NL}`, "\x03", 20_000, 10],
  ["bare NNNN", `${H}\n`, "NNNN\n", 100_000, 10],
  ["ends of reports", `${H}\n`, "=\n\n", 60_000, 10],
  ["the smallest coded messages", `${H}\n`, "BUFR\0\0\x0c\x047777", 1_200_000, 10],
])("a file of %s is read in many turns", async (_, start, filler, octets, least) => {
  const content = Buffer.concat([bytes(start), Buffer.alloc(octets, filler, "latin1"), bytes("\nB=")]);
  expect(await turnsOf(() => unpack(content))).toBeGreaterThanOrEqual(least);
});

test("small bulletins are handed on a few hundred at a time", async () => {
  const content = bytes(record("00", envelope("001", H, "A=")).repeat(10_000));
  const lots = [];
  const file = { fields: null, size: content.length, read: () => [content] };
  const turns = await turnsOf(() => unpackFile(file, { arrivalMs: 0 }, (lot) => void lots.push(lot.length)));
  expect(lots.reduce((sum, count) => sum + count)).toBe(10_000);
  expect(Math.max(...lots)).toBeLessThanOrEqual(512);
  expect(turns).toBeGreaterThanOrEqual(lots.length - 1);
});

test("a text that its line ends would take past the limit is relayed as a file, or is damage among others", async () => {
  const long = `${H}\n${"1\n".repeat(4.5 * MIB)}=`;
  expect(await unpack(gzipSync(long))).toMatchObject({ isFile: true, bulletins: 0, damage: [] });
  expect(await unpack(`${long}\n\n${H}\nB=`)).toMatchObject({
    found: [[H, "B="]],
    damage: [{ message: `${H} is too long to hold` }],
  });
});

test("damage that would have the same octets searched again and again is given up", async () => {
  // Each false record claims to end at the same place, just before a long run of padding.
  const count = 2000;
  const claim = (index) => `${String((count - index) * 32 - 10).padStart(8, "0")}AN${H}\nAB\n`;
  const claims = Array.from({ length: count }, (_, index) => claim(index)).join("");
  const { damage } = await unpack(`${envelope("001", H, "A=")}${claims}${" ".repeat(200_000)}X`);
  expect(damage.at(-1).message).toMatch(/too damaged to search/);
});

test("the fingerprint of a large bulletin takes many turns", async () => {
  for (const filler of ["1\n", "\x00\xff\x02"]) {
    const [bulletin, pace] = [makeBulletin(opening, Buffer.alloc(4 * MIB, filler, "latin1")), new Pace()];
    expect(await turnsOf(() => pace.run(bulletinFingerprintInSteps(bulletin, pace)))).toBeGreaterThanOrEqual(4);
  }
});

test("line ends and fingerprints do not depend on where a slice ends", () => {
  const length = fc.constantFrom(1, 2, SLICE_OCTETS - 2, SLICE_OCTETS - 1, SLICE_OCTETS, 2 * SLICE_OCTETS + 1);
  const runs = fc.array(fc.tuple(fc.constantFrom("\r", "\n", "A"), length), { maxLength: 5 });
  const property = fc.property(runs, (pieces) => {
    const text = `A${pieces.map(([character, count]) => character.repeat(count)).join("")}=`;
    const standard = text.replace(/(?<!\r)\r+\n/g, "\n").replace(/[\r\n]/g, NL);
    expect(tidyText(bytes(text)).equals(bytes(standard))).toBe(true);
    const expected = createHash("sha256").update(`${H}\n${standard}`).digest("hex").slice(0, 32);
    expect(bulletinFingerprint(makeBulletin(opening, bytes(text)))).toBe(expected);
  });
  fc.assert(property, { seed: 5, numRuns: 150 });
});
