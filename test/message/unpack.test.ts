import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bufr, envelope, lines, NL, record } from "../support/traffic.js";
import { unpack } from "../support/unpack.js";

const BULLETINS = [
  ["SMCI01 BABJ 211200", lines("AAXX 21121", "SMCI02 BABJ 211100", "54511 32970=")],
  ["ISMN01 BABJ 211200 RRA", bufr() + bufr("second")],
  ["SACI31 ZBBB 211200", "NIL="],
];
const sized = (marker, width, content) =>
  `${marker.replace("n", String(content.length).padStart(width, "0"))}\n${content}`;
const CONTAINERS = {
  "SOH to ETX": ([heading, text]) => `${envelope("001", heading, text)}\n`,
  "format 00": ([heading, text]) => record("00", envelope("00001", heading, text)),
  "format 01": ([heading, text]) => record("01", `${NL}${heading}${NL}${text}`),
  "format 01 without its first line end": ([heading, text]) => record("01", `${heading}${NL}${text}`),
  "captured frames": ([heading, text]) => record("AN", envelope("001", heading, text)),
  "ZCZC to NNNN": ([heading, text]) => `ZCZC 123${NL}${heading}${NL}${text}\r\r\n\n\n\nNNNN\n`,
  "#### prefixes": ([heading, text]) => sized("####018n####", 6, `${heading}${NL}${text}`),
  "**** prefixes": ([heading, text]) => sized("****n****", 10, `${heading}${NL}${text}`),
};

describe.each(Object.entries(CONTAINERS))("%s", (_, wrap) => {
  const whole = BULLETINS.map(wrap).join("");

  test("yields each bulletin, and none from inside a body", async () => {
    expect(await unpack(whole)).toMatchObject({ found: BULLETINS, isFile: false, damage: [] });
  });

  test("cut at any offset after the first bulletin, yields only whole ones and reports the rest", async () => {
    const ends = BULLETINS.map((_, index) =>
      BULLETINS.slice(0, index + 1)
        .map(wrap)
        .join(""),
    );
    for (let length = ends[0].length; length < whole.length; length++) {
      const { found, damage } = await unpack(whole.slice(0, length));
      const complete = ends.filter((end) => end.trimEnd().length <= length).length;
      expect(found.length, `cut at ${length}`).toBeGreaterThanOrEqual(complete);
      expect(found, `cut at ${length}`).toEqual(BULLETINS.slice(0, found.length));
      if (length > ends[found.length - 1].length) expect(damage, `cut at ${length}`).not.toEqual([]);
    }
  });

  test("does not end binary data at a perfect imitation of the next message", async () => {
    const tricky = [BULLETINS[1][0], bufr(`${NL}\x03${whole}`)];
    expect((await unpack(wrap(tricky))).found).toEqual([tricky]);
  });

  test.each([0, 1, 2, 3])("sets apart a message with an unreadable heading, in place %i", async (place) => {
    for (const text of ["TYPHOON=", bufr(`${NL}\x03\x01${NL}002${NL}NOT A MESSAGE${NL}NNNN${NL}ZCZC 003${NL}`)]) {
      const bad = wrap(["WTPQ21 211200", text]);
      const { found, refused, damage } = await unpack(BULLETINS.map(wrap).toSpliced(place, 0, bad).join(""));
      expect([found, damage]).toEqual([BULLETINS, []]);
      expect(refused.map(({ bytes }) => bytes.toString("latin1"))).toEqual([
        bad.replace(/^(?:\d{8}\w\w|[#*]+\d+[#*]+\n)/, "").replace(/\n$/, ""),
      ]);
      expect(refused[0].reason).toMatch(/^"WTPQ21 211200" is no heading .*, at octet \d+$/);
    }
  });

  test("survives any corruption", async () => {
    const property = fc.asyncProperty(
      fc.nat(whole.length),
      fc.nat(20),
      fc.string({ unit: "binary-ascii" }),
      async (at, cut, noise) => {
        const { bulletins, unreadable, isFile, damage } = await unpack(
          whole.slice(0, at) + noise + whole.slice(at + cut),
        );
        expect(bulletins + unreadable > 0 || isFile || damage.length > 0).toBe(true);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 200 });
  });
});

test("the outer heading of a forecast database file is no bulletin", async () => {
  const inner = CONTAINERS["**** prefixes"](BULLETINS[1]);
  expect((await unpack(sized("****n****", 10, `YGAZ98 KWBN 292156${NL}${inner}`))).found).toEqual([BULLETINS[1]]);
});

test("a closing record, or a comment before the first message, loses nothing", async () => {
  expect(await unpack(`${CONTAINERS["format 00"](BULLETINS[0])}0000000000`)).toMatchObject({
    bulletins: 1,
    damage: [],
  });
  const { all } = await unpack(`samples\n${envelope("001", ...BULLETINS[0])}`);
  expect(all[0].problems[0].message).toBe('"samples" stands before the first bulletin');
});

test("bare text is tidied; bare binary is framed by its length", async () => {
  expect((await unpack("123 \nSMCI01 BABJ 211200\nA=\n\nB\r\nC=\n \n")).found).toEqual([
    ["SMCI01 BABJ 211200", lines("A=", "", "B", "C=")],
  ]);
  const [heading, text] = BULLETINS[1];
  expect((await unpack(`${heading}\n${text}\n${heading}${NL}${text}${NL}`)).found).toEqual([
    BULLETINS[1],
    BULLETINS[1],
  ]);
});

test("a lone message that lacks its end marker is traffic", async () => {
  expect((await unpack(`\x01${NL}001${NL}WTPQ20 BABJ 211200${NL}TYPHOON`)).found).toEqual([
    ["WTPQ20 BABJ 211200", "TYPHOON"],
  ]);
});

test("the name decides first, then the content", async () => {
  const message = envelope("001", ...BULLETINS[2]);
  const fileName = "Z_SURF_C_BABJ_20261221120000_O.TXT";
  expect(await unpack(message, fileName)).toMatchObject({ isFile: true, bulletins: 0 });
  expect(await unpack(message, fileName, { always: true })).toMatchObject({ isFile: false, bulletins: 1 });
  expect((await unpack(bufr(), "A_ISMN01BABJ211200_C_BABJ_20261221120000.bin")).found).toEqual([
    ["ISMN01 BABJ 211200", bufr()],
  ]);
  expect((await unpack(message, "A_ISMN01BABJ211200_C_BABJ_20261221120000.bin")).found).toEqual([BULLETINS[2]]);
  for (const content of [bufr(), "", "2026122100 12.5\n", `Title\n${BULLETINS[0][0]}\n`]) {
    expect(await unpack(content, "BABJ00000001.b")).toMatchObject({ isFile: true, bulletins: 0, damage: [] });
  }
});

test("a container larger than memory's share is read a window at a time", async () => {
  const count = 3000;
  const text = (index) => `${index} ${"9".repeat(14_000)}=`;
  const batch = Array.from({ length: count }, (_, index) =>
    record("00", envelope("001", "SMCI01 BABJ 211200", text(index))),
  );
  const { found, damage } = await unpack(batch.join(""));
  expect([found.length, damage]).toEqual([count, []]);
  expect(found.findIndex(([, got], index) => got !== text(index))).toBe(-1);
});

test.each([3, 8 << 20, (8 << 20) + 5, 26 << 20])("a bulletin is found again after %i stray digits", async (digits) => {
  const one = (text) => record("01", `SMCI01 BABJ 211200${NL}${text}`);
  const first = one("A=");
  const { found, damage } = await unpack(`${first}${"9".repeat(digits)}${one("B=")}${"\n".repeat(17 << 20)}`);
  expect([found.map(([, text]) => text), damage]).toMatchObject([["A=", "B="], [{ place: `octet ${first.length}` }]]);
});

test("one bulletin too large to hold is relayed as a file", async () => {
  expect(await unpack(`SMCI01 BABJ 211200\n${"9".repeat(30 << 20)}`)).toMatchObject({
    isFile: true,
    bulletins: 0,
    damage: [],
  });
});

test.each([
  [
    "a byte-order mark and blank lines",
    Buffer.from("\ufeff\r\n \r\nSMCI01 BABJ 211200\r\n北京\r\nB=\r\n"),
    "\xe5\x8c\x97\xe4\xba\xac",
  ],
  ["UTF-16", Buffer.from("\ufeffsmci01\u3000babj 211200\r\n北京\r\nB=", "utf16le"), "\xe5\x8c\x97\xe4\xba\xac"],
  ["big-endian UTF-16 with no mark", Buffer.from("SMCI01 BABJ 211200\nA\nB=", "utf16le").swap16(), "A"],
  ["GBK and lone CRs", Buffer.from("SMCI01 BABJ 211200\r\xb1\xb1\xbe\xa9\rB=\r\x1a", "latin1"), "\xb1\xb1\xbe\xa9"],
])("a bulletin typed with %s", async (_, content, firstLine) => {
  expect((await unpack(content)).found).toEqual([["SMCI01 BABJ 211200", lines(firstLine, "B=")]]);
});

describe("a message with an unreadable heading", () => {
  const good = envelope("001", "SMCI01 BABJ 211200", "A=");
  const bad = envelope("002", "WTPQ21 211200", "B=");
  const A_NAME = "A_SMCI01BABJ211200_C_BABJ_20261221120000.txt";

  test.each([
    ["alone", bad, 0, 1],
    ["twice running", good + bad + bad + good, 2, 2],
    ["after a comment", `samples\n${bad}${good}`, 1, 1],
    ["with no number", `${good}\x01\nWTPQ21 211200\nB=\n\x03${good}`, 2, 1],
    ["with no number, first", `\x01\nWTPQ21 211200\nB=\n\x03${good}`, 1, 1],
    ["with no heading or text", `${good}\x01${NL}002${NL}\x03${good}`, 2, 1],
    ["from a writer that adds no ETX", [good, bad, good].join("").replaceAll(`${NL}\x03`, "\n"), 2, 1],
    ["after ZCZC with no number", "ZCZC\nSMCI01 BABJ 211200\nA=\nNNNN\nZCZC\nWTPQ21 211200\nB=\nNNNN\n", 1, 1],
    ["after a bulletin with no markers", `SMCI01 BABJ 211200\nA=\n${bad}`, 1, 1],
  ])("is set apart %s", async (_, content, bulletins, unreadable) => {
    const result = await unpack(content);
    expect(result).toMatchObject({ bulletins, unreadable, isFile: false, damage: [] });
    for (const [, text] of result.found) expect(text.trim()).toBe("A=");
  });

  test("that comes first does not take the file's other messages under the heading in its name", async () => {
    expect(await unpack(bad + good, A_NAME)).toMatchObject({ found: [["SMCI01 BABJ 211200", "A="]], unreadable: 1 });
  });

  test("is not seen in other formats that use the same markers", async () => {
    for (const content of ["ZCZC FA01\nNAVAREA WARNING\nNNNN\n", "\x01\n\x00\x02\xff\x03"])
      expect(await unpack(content)).toMatchObject({ isFile: true, unreadable: 0 });
  });

  test.each(["\x03\x01", `${NL}\x03\x01${NL}`, `${NL}\x03\x01${NL}002${NL}`, "\nNNNN\nZCZC\n"])(
    "is not seen at %j in binary data, and is seen after it",
    async (marker) => {
      for (const start of ["\x89PNG\r\n\x1a\n\0\0", "\x00\x81", "\x00\x02\x04\x05\x06\xfe".repeat(200)]) {
        const picture = ["PTCI50 BABJ 211200", `${start}${marker}\x00\x9f\x02\xff\x00\x04`];
        for (const wrap of [CONTAINERS["SOH to ETX"], CONTAINERS["ZCZC to NNNN"]]) {
          const { found, refused } = await unpack(wrap(picture) + wrap(["WTPQ21 211200", "B="]));
          expect([found.length, found[0][1].startsWith(picture[1]), refused.length]).toEqual([1, true, 1]);
          expect(found[0][1]).not.toContain("WTPQ21");
        }
      }
    },
  );

  test("by the hundred is damage, and the bulletins after it are still taken", async () => {
    expect(await unpack(good + bad.repeat(500) + good)).toMatchObject({
      bulletins: 2,
      refused: { length: 100 },
      damage: [{ message: "more than 100 messages have no readable heading" }],
    });
  });
});

describe("a heading in a plain file", () => {
  const [FIRST, SECOND] = ["SMJP01 RJTD 100000", "WSJP31 RJTD 100005"];
  const flags = ({ all }) => all.flatMap(({ problems }) => problems.map(({ message }) => message));

  test.each(["\n", "\r\n", "\r", NL])("starts a bulletin after a report and a blank line, with %j", async (end) => {
    const text = ["201", FIRST, "A=", "", "202", SECOND, "47401 NIL", " ", "", "wtpq20 babj 100000 cca", "C", ""];
    const result = await unpack(text.join(end));
    expect(result.all.map(({ number, heading, text }) => [number, heading.line, String(text)])).toEqual([
      ["201", FIRST, "A="],
      ["202", SECOND, "47401 NIL"],
      [null, "WTPQ20 BABJ 100000 CCA", "C"],
    ]);
  });

  test("starts a coded bulletin after a very short text", async () => {
    const both = [
      [FIRST, "NIL="],
      ["ISMN01 RJTD 100000", bufr()],
    ];
    for (const between of ["\n\n", "\nNNNN\n"])
      expect((await unpack(both.map((one) => one.join("\n")).join(between))).found).toEqual(both);
  });

  test("starts one after a text whose own heading is in the file's name", async () => {
    expect((await unpack(`A=\n\n${SECOND}\nB=\n`, "A_SMJP01RJTD100000_C_RJTD_20261210000000.txt")).found).toEqual([
      [FIRST, "A="],
      [SECOND, "B="],
    ]);
  });

  test.each([
    ["with no blank line", `${FIRST}\r\r\nA=\r\r\n${SECOND}\r\r\nB=`],
    ["after an unfinished report", `${FIRST}\nREPLACES\n\n${SECOND}\nB=`],
    ["at the start of a sentence", `${FIRST}\nA=\n\n${SECOND} WAS NOT RECEIVED=`],
    ["in an addressed message", `BMAA01 BABJ 100000\nRJTD\nA=\n\n${SECOND}\nB=`],
    ["between ZCZC and NNNN", `ZCZC\n${FIRST}\nA=\n\n${SECOND}\nB=\nNNNN`],
    ["between SOH and ETX", envelope("001", FIRST, lines("A=", "", SECOND, "B="))],
  ])("is only flagged %s", async (_, content) => {
    const result = await unpack(content);
    expect([result.bulletins, flags(result)]).toEqual([1, [expect.stringContaining(`holds the heading "${SECOND}"`)]]);
  });

  test.each([
    ["a report that looks like one", `${FIRST}\nA=\n\nLWIS CZZA 100000Z AUTO 00000KT=\n\nTTAA 6000 47401=`],
    ["the bulletin in a reply", `BMDA01 BABJ 100000\nRJTD\n${FIRST}\nA=\n\n${SECOND}\nB=`],
  ])("is neither split at nor flagged if it is %s", async (_, content) => {
    const result = await unpack(content);
    expect([result.bulletins, flags(result)]).toEqual([1, []]);
  });
});
