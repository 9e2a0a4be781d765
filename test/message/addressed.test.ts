// The examples are those of WMO-No. 386, Attachment II-6.

import fc from "fast-check";
import { expect, test } from "vitest";
import { acknowledgedHeading, readAddressed, readStatements } from "../../src/message/addressed/addressed.js";
import { readNumberList, writeNumberLists } from "../../src/message/addressed/number-list.js";
import { readReply } from "../../src/message/addressed/reply.js";
import { readQuery, readWanted } from "../../src/message/addressed/selection.js";
import { readMessage } from "../../src/message/envelope.js";
import { readHeading } from "../../src/message/heading.js";
import { resolveDayTime } from "../../src/message/time.js";
import { bytes } from "../support/scratch.js";
import { lines } from "../support/traffic.js";

function read(...parts) {
  const { heading, text } = readMessage(bytes(lines("\x01", ...parts, "\x03")));
  return readAddressed(heading, text);
}

test.each([
  [
    ["345", "BMAA01 EDZW 261215", "EGRR", "ATTN OFFENBACH DATA MANAGER", "SMVG01 TVSV"],
    "BM AA EDZW EGRR",
    ["ATTN OFFENBACH DATA MANAGER", "SMVG01 TVSV"],
  ],
  [
    ["321", " BMBB01 EGRR 281425", " KWBC", " REGARDS, WASHINGTON COMMS SUPERVISOR="],
    "BM BB EGRR KWBC",
    ["REGARDS, WASHINGTON COMMS SUPERVISOR"],
  ],
  [["788", "BMRR01 LFPW 301215", "DAMM", "SQN 212-217="], "BM RR LFPW DAMM", ["SQN 212-217"]],
  [
    ["051", "BMRR01 AMMC 081220", "KWBC", "AHD SNAU55 AMMC 081100 RRA=", "AHD SMID20 WIIX 081200="],
    "BM RR AMMC KWBC",
    ["AHD SNAU55 AMMC 081100 RRA", "AHD SMID20 WIIX 081200"],
  ],
  [
    ["110", "BIRR01 KWBC 081220", "AMMC", "AHD HTAC30 KWBC 081200 =", "AHD HHBC85 KWBC 081200 ="],
    "BI RR KWBC AMMC",
    ["AHD HTAC30 KWBC 081200", "AHD HHBC85 KWBC 081200"],
  ],
  [["001", "BIRQ01 KWBC 081220 AMMC", "list  sm//// ////"], "BI RQ KWBC AMMC", ["LIST SM//// ////"]],
])("%j", (parts, facts, statements) => {
  const { form, type, destination, originator, body } = read(...parts);
  expect([[form, type, destination, originator].join(" "), readStatements(body)]).toEqual([facts, statements]);
});

test("the four forms of a data message", () => {
  const reply = (...text) => readReply(read("543", "BMDA01 KWBC 081550", "AMMC", ...text).body);
  const { bulletin } = reply("SIID20 WIIX 081500", "AAXX 08151", "58424 42975 02203 10297 20251 40037 52008=");
  expect([bulletin.heading.line, String(bulletin.text)]).toEqual([
    "SIID20 WIIX 081500",
    lines("AAXX 08151", "58424 42975 02203 10297 20251 40037 52008="),
  ]);
  expect(
    ["NIL SNAU55 AMMC 081100 RRB=", "ERR SIID20 WIIX 081200=", "RETRANSMISSION ACTIVATED FOR 212-218="].map((text) =>
      reply(text),
    ),
  ).toEqual([
    { bulletin: null, statements: [{ verdict: "nil", subject: "SNAU55 AMMC 081100 RRB" }] },
    { bulletin: null, statements: [{ verdict: "error", subject: "SIID20 WIIX 081200" }] },
    { bulletin: null, statements: [{ verdict: "activated", subject: "212-218" }] },
  ]);
});

test("a QSL is recognised in either order", () => {
  const of = (text) => acknowledgedHeading(read("001", "BMBB01 BABJ 211200", "RJTD", text));
  expect(["QSL WTPQ20 BABJ 211200 CCA 211203", "QSL WTPQ20 211200 BABJ CCA=", "QSL PLEASE"].map(of)).toEqual([
    "WTPQ20 BABJ 211200 CCA",
    "WTPQ20 BABJ 211200 CCA",
    null,
  ]);
});

test("number lists cross the wrap, are bounded, and read back as written", () => {
  expect(["7", "998-001", "001/004 / 001"].map((list) => readNumberList(list, 3))).toEqual([
    [7],
    [998, 999, 0, 1],
    [1, 4],
  ]);
  expect([
    readNumberList("1000", 3),
    readNumberList("1-", 3),
    readNumberList("", 3),
    readNumberList("00001-99999", 5),
  ]).toEqual([null, null, null, null]);
  const property = fc.property(fc.subarray(Array.from({ length: 80 }, (_, at) => 960 + at)), (positions) => {
    const numbers = positions.map((position) => position % 1000);
    const lists = writeNumberLists(numbers, 3);
    for (const list of lists) expect(list).toMatch(/^\d{3}(?:-\d{3}|(?:\/\d{3}){0,49})$/);
    expect(lists.flatMap((list) => readNumberList(list, 3)).sort()).toEqual(numbers.sort());
  });
  fc.assert(property, { seed: 6 });
});

const NOW = Date.UTC(2027, 0, 1, 12);
const HELD = ["310600", "311800", "010000", "010000 RRA", "010000 PAB", "010600 CCA"];
const selected = (selection) =>
  HELD.filter((rest) =>
    selection.selects(readHeading(`SMCI01 BABJ ${rest}`).heading, resolveDayTime(rest.slice(0, 6), NOW)),
  );

test.each([
  ["010000", ["010000"]],
  ["010000 RRA", ["010000 RRA"]],
  ["31////", ["310600", "311800"]],
  ["01//// (RR/)", ["010000 RRA"]],
  ["01//// CC/", ["010600 CCA"]],
  ["01//// (P/)", ["010000 PAB"]],
  ["////", HELD.slice(1)],
])("AHD … %s", (time, expected) => {
  expect(selected(readWanted(`SMCI01 BABJ ${time}`, NOW))).toEqual(expected);
});

test("a query's span may cross the end of a year", () => {
  expect(selected(readQuery("GET SM//0/ //// 311200-010000", NOW))).toEqual(HELD.slice(1, 5));
  expect(selected(readQuery("LIST SI//// ////", NOW))).toEqual([]);
  expect(
    ["GET SM* BABJ", "PUT SMCI01 BABJ", "GET SMCI01 BABJ 329900-010000"].map((text) => readQuery(text, NOW)),
  ).toEqual([null, null, null]);
  expect(readWanted("SMCI01 BABJ 999999", NOW)).toBeNull();
});
