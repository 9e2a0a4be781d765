// Departures from the code forms that real traffic has, and that lose no data.

import { expect, test } from "vitest";
import { errorsOf, read } from "../support/formats.js";
import { made, told } from "./bufr/made.js";

const SHIP = "10064 99352 70655 41596 82740";
const METAR = "100650Z 34004KT 9999 FEW050 03/M02 Q1021";
const ASCENT = "70870 70560 09010 50072 64570 09015 30392 56580 09020";

test.each([
  [`LWIS CZZA ${METAR}=\nLWIS CZZB ${METAR}=`, "CZZA CZZB", 0],
  [`METAR CZZA ${METAR}\nLWIS CZZB ${METAR}=`, "CZZA CZZB", 1],
  [`METAR LSZA ${METAR}=\nAUTO LSZB ${METAR}=`, "LSZA LSZB", 1],
  [`METAR AUTO LSZA ${METAR}\nAUTO LSZB ${METAR}=\nAUTO METAR COR LSZC ${METAR}=`, "LSZA LSZB LSZC", 4],
  [`BBXX SPREP TEST1 ${SHIP}=\nSTORM TEST2 ${SHIP}=\nSTORM 62101 ${SHIP}=`, "TEST1 TEST2 62101", 0],
  [`BBXX\nSPREP\nTEST1 ${SHIP}\nSTORM TEST2 ${SHIP}=`, "TEST1 TEST2", 1],
  [`STORM BBXX TEST1 ${SHIP}=`, "TEST1", 0],
  [`BBXX STORM ${SHIP}=\nSPREP NIL=`, "STORM SPREP", 0],
  [`METAR MMZZ ${METAR}=\n\nTX_OPMET`, "MMZZ", 1],
  [`METAR MMZZ ${METAR}=\nEND OF PART 01\nSENT 10/02/2026 100602`, "MMZZ", 1],
  [`BBXX TEST1 ${SHIP}=\nEND`, "TEST1", 1],
  ["AAXX 10064\n47412 32970=\nTX_OPMET", "47412", 1],
  ["FFAA 21065 48855 45162 11095 20646 52912=\nTX_OPMET", "48855", 1],
  ["AAXX 10064\n47401 NIL\n47412 32970 03405=", "47401 47412", 1],
  ["AAXX 10064 47401 NIL 47402 NIL 47412 32970=", "47401 47402 47412", 2],
  ["AAXX 10064\n47401 NIL\n=\n47412 32970=", "47401 47412", 0],
  ["TAF\nEGOV 211100Z NIL\nEGXE 211221 02009KT=", "EGOV EGXE", 1],
  ["CLIMAT TEMP 11026\n48820 NIL\n48900 NIL=", "48820 48900", 1],
  [`TTCC 60003 83778 NIL\n60003 83779 ${ASCENT} 88999 77999=`, "83778 83779", 0],
])("%j has the stations %s and %i warnings", (text, stations, warnings) => {
  const reading = read(text);
  expect([reading.stations.join(" "), errorsOf(reading), reading.problems.length]).toEqual([stations, [], warnings]);
});

test.each([
  `METAR MMZZ ${METAR}=\n34004KT 9999`,
  `METAR MMZZ ${METAR}=\nMETAR MM`,
  "AAXX 10064\n47412 32970=\n4?413 32970",
])("what is left of a last report is no trailer: %j", (text) => expect(errorsOf(read(text))).toHaveLength(1));

test.each([
  ["3000 08964 4800", -200],
  ["3000 08964 5200", -200],
  ["3000 09364 0200", 200],
  ["2000 11584 4800", -200],
  ["3000 ///// 4990", -10],
  ["3000 98964 4800", -200],
])("the D-value of %s is %i, and a trailer is no error", (groups, dValueM) => {
  const reading = read(
    `AF399 01WSE IOP01 HDOB 05 20260205\n020000 4500N 15000W ${groups} -505 //// 265060 062 /// /// 05\nEND`,
  );
  expect([reading.data.reports[0].observations[0].dValueM, errorsOf(reading)]).toEqual([dValueM, []]);
});

test.each([
  ["88100 79156 27020 77999", [/tropopause at 10 hPa is above the top .* 20 hPa/]],
  ["88999 77100 27080", [/maximum wind at 10 hPa is above the top/]],
  ["88850 79156 27020 77250 27080", []],
])("after an ascent to 30 hPa, %s", (groups, warnings) => {
  expect(told(read(`TTCC 60003 83779 ${ASCENT} ${groups}=`))).toEqual(
    warnings.map((one) => expect.stringMatching(one)),
  );
});

test("a part may have thousands of levels", () => {
  const levels = Array.from({ length: 4000 }, (_, at) => `${((at % 9) + 1) * 11}${900 - Math.floor(at / 6)} 25020`);
  const { problems, data } = read(`TTDD 6012/ 83779 21212 ${levels.join("\n")}=`);
  expect([problems, data.reports[0].levels.length]).toEqual([[], 4000]);
});

test("up to six octets after a BUFR message are passed over, unless they start another", () => {
  const message = made("001001", [[3, 7]]);
  const after = (text) => told(read(Buffer.concat([message, Buffer.from(text), message, Buffer.from(text)])));
  for (const stray of ["ab", "NNNN", "abcdef"]) expect(after(stray)).toEqual([]);
  expect(after("abcdefg")).toEqual(Array(2).fill("warning: 7 octets belong to no message"));
  expect(told(read(Buffer.concat([message, Buffer.from("BUFR")])))).toEqual([
    "error: 4 octets are part of a lost message",
  ]);
});
