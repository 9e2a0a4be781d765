// Archives made by the real programs.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bunzip2 } from "../../src/message/compression/bzip2.js";
import { bytes, Scratch } from "../support/scratch.js";
import { envelope } from "../support/traffic.js";
import { unpack } from "../support/unpack.js";

const H = "SMCI01 BABJ 211200";
const filter =
  (command, ...args) =>
  (content) =>
    execFileSync(command, args, { input: bytes(content), maxBuffer: 1 << 26 });

function zip(members) {
  const scratch = new Scratch();
  for (const [name, content] of Object.entries(members)) scratch.put(name, content);
  execFileSync("zip", ["-qr", "archive.zip", ...new Set(Object.keys(members).map((name) => name.split("/")[0]))], {
    cwd: scratch.root,
  });
  return readFileSync(scratch.path("archive.zip"));
}

const PACKERS = {
  gzip: filter("gzip"),
  bzip2: filter("bzip2", "-1"),
  compress: filter("compress", "-f"),
  "compress with 12 bits": filter("compress", "-f", "-b", "12"),
  zip: (content) => zip({ "data.txt": content }),
};

describe.each(Object.entries(PACKERS))("%s", (_, pack) => {
  // Varied enough to fill the code table, and then to have it cleared.
  const texts = Array.from({ length: 4000 }, (_, index) =>
    Array.from({ length: 40 }, (_, at) => ((index * 7919 + at) ** 2 % 99_991).toString(index < 2000 ? 10 : 36)).join(
      " ",
    ),
  );
  const batch = texts.map((text) => envelope("001", H, text)).join("");

  test("gives up its bulletins, under any name", async () => {
    const { found, damage, isFile } = await unpack(pack(batch));
    expect([found.length, found.findIndex(([, text], index) => text !== texts[index]), damage, isFile]).toEqual([
      4000,
      -1,
      [],
      false,
    ]);
    expect((await unpack(pack("A=\n"), "A_SMCI01BABJ211200_C_BABJ_20261221120000.txt.gz")).found).toEqual([[H, "A="]]);
  });

  test("with anything else inside is a file", async () => {
    expect(await unpack(pack("radar data ".repeat(5000)))).toMatchObject({ isFile: true, bulletins: 0, damage: [] });
  });

  test("is refused past the limit", async () => {
    const { bulletins, damage } = await unpack(pack(`${H}\n${"9".repeat(3_000_000)}`), "bomb", {
      maxUnpackedOctets: 1_000_000,
    });
    expect([bulletins, damage[0].message]).toEqual([
      0,
      expect.stringContaining("more than the limit of 1000000 octets"),
    ]);
  });

  test("cut short, yields only whole bulletins and says so", async () => {
    const packed = pack(batch);
    const { found, damage } = await unpack(packed.subarray(0, packed.length >> 1), "BABJ00000001.a");
    expect([found.findIndex(([, text], index) => text !== texts[index]), damage.length > 0]).toEqual([-1, true]);
  });

  test("survives any corruption", async () => {
    const packed = pack(batch.slice(0, 3000));
    const property = fc.asyncProperty(fc.nat(packed.length - 1), fc.nat(255), async (at, byte) => {
      const { bulletins, unreadable, isFile, damage } = await unpack(
        Buffer.from(packed).fill(byte, at, at + 1),
        "data",
        {
          maxUnpackedOctets: 100_000,
        },
      );
      expect(bulletins + unreadable > 0 || isFile || damage.length > 0).toBe(true);
    });
    await fc.assert(property, { seed: 7, numRuns: 200 });
  });
});

test("bzip2 gives back any bytes and any runs of them", () => {
  const runs = fc.array(fc.tuple(fc.nat(255), fc.constantFrom(1, 1, 2, 3, 4, 5, 8, 255, 259, 260, 40_000)), {
    size: "large",
  });
  const property = fc.property(runs, fc.constantFrom("-1", "-9"), (pieces, level) => {
    const content = Buffer.concat(pieces.map(([byte, count]) => Buffer.alloc(count, byte)));
    const packed = execFileSync("bzip2", [level], { input: content });
    expect(Buffer.concat([...bunzip2(packed)]).equals(content)).toBe(true);
  });
  fc.assert(property, { seed: 3, numRuns: 30 });
});

test("bzip2 streams that were joined are read as one", async () => {
  const parts = ["A=", "B="].map((text) => PACKERS.bzip2(envelope("001", H, text)));
  expect((await unpack(Buffer.concat(parts))).found).toEqual([
    [H, "A="],
    [H, "B="],
  ]);
});

test("each member of a zip is judged by its own name, and a zip that holds files too is also relayed whole", async () => {
  const bulletins = {
    "sub/A_SMCI02BABJ211200_C_BABJ_20261221120000.txt": "B=",
    "sub/.DS_Store": "X",
    "typed.txt": `${H}\nA=`,
  };
  expect(await unpack(zip(bulletins))).toMatchObject({ bulletins: 2, isFile: false });
  expect(await unpack(zip({ ...bulletins, "map.png": "\x89PNG" }))).toMatchObject({ bulletins: 2, isFile: true });
});
