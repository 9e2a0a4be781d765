import { describe, expect, test } from "vitest";
import { mergeSoundings, soundingSheet } from "../../../src/formats/upper-air/soundings.js";
import { errorsOf, fuzz, read, sheetsOf } from "../../support/formats.js";
import { at, pick, sound, TELETYPE } from "./samples.js";

const A =
  "TTAA 71007 72201 99010 20020 09005 00086 19420 09506 92755 15020 10008 85468 11020 11010 70060 02056 27015 88999 77999=";
const B = "TTBB 71008 72201 00010 20020 11900 14020 22850 11020 33700 02056 21212 00010 09005 11900 10509=";
const P = "PPBB 71008 72201 90024 09005 10007 10509 909// 25012=";
const messages = ({ problems }) => problems.map(({ message }) => message).join("\n");

describe("the text around reports", () => {
  test.each([
    ["an AWIPS line and the station", `MANKEY\n72201 ${A}\n72201 ${B}`],
    ["a title", `72201 TEMP 21/12/2026\n\n${A}\n${B}`],
    ["teletype lines", `ZCZC 001\nUSUS01 KWBC 210000\n${A}\nNNNN\nZCZC 002\nUKUS01 KWBC 210000\n${B}\nNNNN`],
    ["lower case in UTF-16", Buffer.from(`\ufeff${A}\r\n${B}`.toLowerCase(), "utf16le")],
  ])("%s", (_, text) => {
    const { data, problems } = read(text);
    expect(problems).toEqual([]);
    expect(data.reports).toEqual([sound(A), sound(B)]);
  });

  test("one indicator for all reports", () => {
    const { stations, problems } = read(`${A}\n${A.slice(5).replace("72201", "72202")}\n72203 NIL=`);
    expect([stations, problems]).toEqual([["72201", "72202", "72203"], []]);
  });

  test("a NIL bulletin", () => {
    expect(read("NIL=", { heading: "UGCI30 BABJ 210000" })).toMatchObject({ format: "pilot", problems: [] });
  });

  test.each([`PLEASE SEND AGAIN\n${A}`, `SEE ${A}`, "TTAA IS LATE TODAY"])("a note is left alone: %s", (text) => {
    expect(read(text, { heading: "NOXX01 KWBC 210000" })?.format).not.toBe("temp");
  });
});

describe("damage", () => {
  test.each([
    ["a garbled temperature", "11020", "11O20"],
    ["a lost temperature", "11020 ", ""],
    ["a lost wind", " 11010", ""],
    ["a garbled level", "85468", "X5468"],
    ["a lost level group", "85468 ", ""],
    ["a group too many", "11010", "11010 11010"],
    ["a wind from nowhere", "11010", "41010"],
    ["an unused depression", "11020", "11053"],
  ])("%s spoils no other level", (_, from, to) => {
    const reading = read(A.replace(from, to));
    const [report] = reading.data.reports;
    expect(errorsOf(reading)).toHaveLength(1);
    expect(report.undecoded).toHaveLength(1);
    for (const hpa of [1010, 1000, 925, 700]) expect(at(report, hpa)).toEqual(at(sound(A), hpa));
  });

  test("winds that have lost their 21212 are not taken for temperatures", () => {
    const reading = read(B.replace("21212 ", ""));
    expect(messages(reading)).toContain("21212 is missing");
    expect(reading.data.reports[0].levels).toEqual(sound(B).levels);
  });

  test("a problem names its place", () => {
    expect(JSON.stringify(read(`${A}\n${B.replace("14020", "1402")}`).problems)).toContain("line 2, group 7");
  });

  test("a report that has lost its end does not swallow the next", () => {
    const reading = read(`${A.slice(0, A.indexOf(" 11010"))}\n${B}`);
    expect(errorsOf(reading)).toHaveLength(1);
    expect(at(reading.data.reports[0], 850).temperatureC).toBe(11);
    expect(reading.data.reports[1]).toEqual(sound(B));
  });

  test("a first report without its indicator is kept", () => {
    const reading = read(`TTA ${A.slice(5)}\n${B}`, { heading: "UMUS01 KWBC 210000" });
    expect(messages(reading)).toContain("no part indicator");
    expect(reading.data).toMatchObject({ reports: [{ part: "B" }], undecoded: [`TTA ${A.slice(5, -1)}`] });
  });

  test("an endless report is refused", () => {
    expect(messages(read(`TTBB 71008 72201 ${"11900 ".repeat(20_001)}=`))).toContain("over 20000 groups");
  });

  test.each([
    [A.replace("71007", "71008"), "wind groups end at 700 hPa"],
    [A.replace("85468", "85668"), "925 to 850 hPa is 913 m thick"],
    [A.replace("27015", "27400"), "205.8 m/s is implausible"],
    [A.replace("19420", "69420"), "69.4 °C is implausible"],
    [B.replace("22850", "22950"), "pressure rises from 900 to 950"],
    [B.replace("33700", "55700"), "out of sequence"],
    [P.replace("909//", "903//"), "height falls from 1200 to 900"],
    ["TTAA 2100/ 72201 50860 151//=", "8600 m is implausible"],
    ["UUAA SHIP 21001 99423 70300 14720 88999=", "would give 14820"],
  ])("only a warning for %s", (text, warning) => {
    const reading = read(text);
    expect(errorsOf(reading)).toEqual([]);
    expect(messages(reading)).toContain(warning);
  });

  test("fuzz", () => {
    const drift =
      "PPAA 21009 54511 55185 27010 71100 27045 61616 12700 62626 85001 25034 12460 63636 7/012 31500 00060=";
    const heights =
      "PPBB 21003 54511 80/1/ 27002 27005 21212 00003 27002 10100 27030 61616 00000 64646 80/1/ 0003/ 5004/ 00075=";
    const drop = `XXBB 7112/ 99229 70918 08221 00005 25050 31313 09608 81150 51515 10166 00251 10190 30966 10178 88190 571// 27055
      61616 AF300 OB 01 62626 MBL WND 18010 REL 2290N09180W 115830=`;
    const vietnam = "TTBB 21008 48820 61616 12512 09002 60420 02056 27012= PPBB 21001 48820 61616 1/6// 09005 09005=";
    fuzz([A, B, P, drift, heights, drop, vietnam, TELETYPE.slice(0, 320)]);
  });
});

describe("soundings", () => {
  test("parts merge level by level, and heights fall between pressures", () => {
    const { soundings } = read([P, B, A].join("\n")).data;
    expect(soundings).toMatchObject([{ station: "72201", parts: ["TEMP A", "TEMP B", "PILOT B"] }]);
    expect(pick(soundings[0].levels, "pressureHpa", "heightM", "temperatureC", "windSpeedKt")).toEqual([
      [1010, null, 20, 5],
      [1000, 86, 19.4, 6],
      [null, 600, null, 7],
      [925, 755, 15, 8],
      [900, null, 14, 9],
      [null, 1200, null, 9],
      [850, 1468, 11, 10],
      [null, 2700, null, 12],
      [700, 3060, 2, 15],
    ]);
  });

  test("a part that comes again replaces the first, and the reports stay as they were", () => {
    const reports = [sound(A), sound(B), sound(A.replace("85468", "85470"))];
    const before = structuredClone(reports);
    expect(at(mergeSoundings(reports)[0], 850).heightM).toBe(1470);
    expect(reports).toEqual(before);
  });

  test("other hours, stations and sondes stay apart", () => {
    const drop = (number) => `XXBB 7112/ 99229 70918 08221 00005 25050 61616 AF300 OB ${number}=`;
    const text = [A, B.replace("71008", "71128"), B.replace("72201", "72202"), drop(1), drop(2)].join("\n");
    expect(read(text).data.soundings).toHaveLength(5);
  });

  test("a sheet has the columns of a level, even without temperatures", () => {
    const sheet = soundingSheet(mergeSoundings([sound(P)])[0]);
    expect(sheet.chart).toBe("sounding");
    expect(sheet.columns.slice(0, 3)).toEqual(["pressureHpa", "heightM", "temperatureC"]);
    expect(sheetsOf(read(P))[1]).toEqual(sheet);
  });
});
