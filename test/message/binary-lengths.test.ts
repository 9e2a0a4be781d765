import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { Pace } from "../../src/message/pace.js";
import { unpackFile } from "../../src/message/unpack.js";
import { bytes } from "../support/scratch.js";
import { seeded } from "../support/seeded.js";
import { bufr, envelope, NL } from "../support/traffic.js";
import { unpack } from "../support/unpack.js";

const high = (length, width) => Buffer.from(length.toString(16).padStart(2 * width, "0"), "hex").toString("latin1");
const low = (length, width) => [...high(length, width)].reverse().join("");
const LAYOUTS = {
  "2 low first": (message) => low(message.length, 2) + message,
  "2 high first": (message) => high(message.length, 2) + message,
  "2 padded": (message) => `${low(message.length, 2)}${message}\0`,
  "4 low first": (message) => low(message.length, 4) + message,
  "4 high first": (message) => high(message.length, 4) + message,
  MSS: (message) => `\xfa${high(message.length, 3)}${message}`,
  DWD: (message) => high(message.length, 4) + message + high(message.length, 4),
};
const H = "SMCI01 BABJ 211200";
const THREE = [
  [H, `AAXX 21121${NL}54511 NIL=`],
  ["ISMN01 BABJ 211200", bufr("\x03\x01\r\n").toString("latin1")],
  ["SACI31 ZBAA 211200", "METAR ZBAA NIL="],
];
const framed = ([heading, text]) => envelope("001", heading, text);
const bare = ([heading, text]) => `${heading}${NL}${text}`;

describe.each(Object.entries(LAYOUTS))("%s", (name, record) => {
  const edge = name === "DWD" ? "\0\0\0\0" : "";
  const batch = (messages) => edge + messages.map(record).join("") + edge;

  test.each([framed, bare])("gives up its bulletins, whatever octets their lengths have", async (write) => {
    // These lengths read as line ends, padding, SOH, a byte-order mark and the marks of compressed files.
    const odd = [0x10a, 0x10d, 0x400, 0x404, 0xa0d, 0xd0a, 0x2020, 0x410a, 0x8b1f, 0x9d1f, 0xfeff, 0xfffe];
    for (const length of [...Array.from({ length: 230 }, (_, n) => 50 + n), ...odd]) {
      const sized = [H, `${"7".repeat(length - write([H, "="]).length)}=`];
      const bulletins = [sized, ...THREE, sized];
      const result = await unpack(batch(bulletins.map(write)));
      expect(result, `length ${length}`).toMatchObject({ found: bulletins, damage: [], isFile: false });
    }
  });

  test("is read alone, compressed, and under a batch's or a bulletin's name", async () => {
    for (const file of ["data", "RJTD00000001.b", "A_SMCI01BABJ211200_C_BABJ_20261221120000.bin"])
      for (const bulletins of [THREE, THREE.slice(0, 1)])
        for (const content of [batch(bulletins.map(framed)), gzipSync(bytes(batch(bulletins.map(framed))))])
          expect(await unpack(content, file)).toMatchObject({ found: bulletins, damage: [] });
  });

  test("cut anywhere inside a message, it keeps the whole ones and reports the cut", async () => {
    const messages = THREE.map(framed);
    const whole = batch(messages);
    for (const [index, message] of messages.entries())
      for (let kept = 32; kept < message.length; kept++) {
        const cut = whole.slice(0, whole.indexOf(message) + kept);
        if (index === 0 && cut.endsWith("\x03")) continue;
        const { found, damage } = await unpack(cut);
        expect([found, damage.length], `${index} ${kept}`).toEqual([THREE.slice(0, index), 1]);
      }
  });

  test.each([0, 1, 2])("a wrong length in record %i costs only that record", async (index) => {
    const records = THREE.map(framed).map(record);
    records[index] = records[index].replace(" 211200", " 211200 RRA");
    const { found, damage } = await unpack(edge + records.join("") + edge);
    expect(found).toEqual(THREE.toSpliced(index, 1));
    const place = `octet ${edge.length + records.slice(0, index).join("").length}`;
    expect(damage).toMatchObject([{ message: expect.stringContaining("does not end where its length says"), place }]);
  });

  test("with any one octet of a length changed, no bulletin is altered or lost in silence", async () => {
    const [random, bulletins] = [seeded(14), [...THREE, ...THREE]];
    const records = bulletins.map(framed).map(record);
    for (let round = 0; round < 200; round++) {
      const index = round % records.length;
      const data = bytes(edge + records.join("") + edge);
      const at = edge.length + records.slice(0, index).join("").length + random.below(name.startsWith("2") ? 2 : 4);
      data[at] ^= 1 + random.below(255);
      const { found, damage } = await unpack(data);
      if (found.length === bulletins.length) expect(found).toEqual(bulletins);
      else expect([found, damage.length], `round ${round}`).toEqual([bulletins.toSpliced(index, 1), 1]);
    }
  });

  test("a message with no readable heading is set apart", async () => {
    const odd = envelope("002", "NO HEADING HERE", "TEXT");
    const { found, refused, damage } = await unpack(batch([odd, ...THREE.map(framed), odd]));
    expect([found, refused.map((one) => one.bytes), damage]).toEqual([THREE, [bytes(odd), bytes(odd)], []]);
  });
});

test("other files are not taken for such batches", async () => {
  const reports = Array.from({ length: 3000 }, (_, n) => `${n} NIL=`).join("\n");
  const others = [
    LAYOUTS.DWD("Fortran output"),
    LAYOUTS.DWD(THREE[1][1]),
    `# ${H}\n${reports}`,
    `> ${framed(THREE[0])}`,
  ];
  for (const content of others) expect(await unpack(content)).toMatchObject({ isFile: true, found: [], damage: [] });
});

test("a blank line that happens to give the length of the file is still a blank line", async () => {
  const last = [H, "7".repeat(0xa0d - THREE.map(framed).join("").length - framed([H, ""]).length)];
  const bulletins = [...THREE, last];
  expect(await unpack(`\r\n${bulletins.map(framed).join("")}`)).toMatchObject({ found: bulletins, damage: [] });
});

test("a batch larger than the window is read whole, with pauses", async () => {
  const one = bytes(LAYOUTS["4 low first"](framed([H, `${"7".repeat(9000)}=`])));
  const data = Buffer.concat(Array(3000).fill(one));
  function* read() {
    for (let at = 0; at < data.length; at += 1 << 20) yield data.subarray(at, at + (1 << 20));
  }
  let largestLot = 0;
  const take = (lot) => void (largestLot = Math.max(largestLot, lot.length));
  const result = await unpackFile({ fields: null, size: data.length, read }, { arrivalMs: 0 }, take, new Pace());
  expect(result).toMatchObject({ bulletins: 3000, damage: [] });
  expect(largestLot).toBeLessThan(100);
});
