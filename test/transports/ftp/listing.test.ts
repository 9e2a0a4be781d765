import { parseList } from "basic-ftp";
import { expect, test } from "vitest";
import { isTotal, readListingLine } from "../../../src/transports/ftp/listing.js";
import { FIRST_SEED, seeded } from "../../support/seeded.js";

const utf8 = (text) => Buffer.from(text).toString("latin1");

const DATES = [
  ...[
    ["Mar 31 23:50", "Mar  1  2025", "31 Mar 23:50", "Mar 31 23:50:12 2026", " 3 31 23:50"],
    ["Mär 31 23:50", "31. Mär 23:50", "31. Mär 2025", "Mrz 31 23:50", "févr. 28 23:50", "28 août   2025"],
    ["мар 31 23:50", "31 марта 23:50", "сент.  1  2025", "Μάρ 31 23:50", "Thg 3 31 23:50", "มี.ค. 31 23:50"],
    [
      " 3月 31 23:50",
      "12月 31日 23:50",
      "3月31日 23:50",
      "十二月 31  2025",
      " 3月 31日 2025年",
      "2025年 3月 31日 23:50",
    ],
    [" 3월 31 23:50", "2026-03-31 23:50", "2026-03-31 23:50:12.000000000 +0800", "31.03.2026 23:50", "03-31 23:50"],
  ]
    .flat()
    .map(utf8),
  // Latin-1, Windows-1251, CP866, GBK, Shift JIS and Big5.
  ...["M\xe4r 31 23:50", "\xec\xe0\xf0 31 23:50", "\xac\xa0\xe0 31 23:50", " 3\xd4\xc2 31 23:50"],
  ...["12\x8c\x8e 31\x93\xfa 23:50", "\xa4\x54\xa4\xeb 31  2025"],
];
const OWNERS = ["1 ftp ftp", "1 1000 1000", "1 ftp", "12 12 ftp", "1 svc Domain Users"];
const NAMES = ["a.dat", "北京 雨量.txt", "12 Mar 2025 x", "a  b ", "10:30 report", "a -> b", "5 Mar 31 23:50 x"];

test.each(DATES)("a Unix line dated %j gives its name and size", (date) => {
  for (const owner of OWNERS)
    for (const name of NAMES)
      for (const size of [0, 31, 2025, 9_876_543_210]) {
        const line = `-rw-r--r--. ${owner} ${size} ${date} ${utf8(name)}`;
        expect(readListingLine(line), line).toMatchObject({ name, size, isFile: true, stamp: date.trim() });
      }
});

test.each([
  ["03-31-26  11:50PM                 1234 a b.dat", { name: "a b.dat", size: 1234, isFile: true }],
  ["03/31/2026  11:50 PM         1,234,567 7 up", { name: "7 up", size: 1_234_567, isFile: true }],
  ["31.03.2026  23:50    <DIR>          sub", { name: "sub", isFolder: true, isFile: false }],
  [utf8("2026/03/31  下午 11:50   12 雨.txt"), { name: "雨.txt", size: 12, isFile: true }],
  [
    "Type=File;Size=3;Modify=20260331235012; a b",
    { name: "a b", size: 3, modifiedMs: Date.UTC(2026, 2, 31, 23, 50, 12) },
  ],
  ["type=cdir;modify=20260331235012; /pub", { name: ".", isFile: false }],
  ["type=OS.unix=slink:/etc;size=4; link", { name: "link", isFile: false, isFolder: false }],
  ["lrwxrwxrwx 1 a b 4 Mar 31 23:50 link -> /etc", { name: "link", isFile: false, isFolder: false }],
  ["drwxr-xr-x 2 a b 4096 Mar 31 2025  aix", { name: "aix", isFolder: true }],
  ["-rw-r--r-- 1 a b 4 Mar 31 23:50  spaced", { name: " spaced" }],
])("%j is read", (line, entry) => {
  expect(readListingLine(line)).toMatchObject(entry);
});

test.each([
  "-rw-r--r-- 1 a b 4 Mar  1 23:50 x",
  "-rw-r--r-- 1 a b 4 Mar 01  2025 x",
  "-rw-r--r-- 1 a b 4 2026-03-31 23:50 x",
  "03-31-26  11:50PM  4 x",
  "type=file;size=4;modify=20260331235012.5; x",
])("%j has the stamp under which earlier releases remembered the file", (line) => {
  expect(readListingLine(line).stamp.replace(/ +/g, " ")).toBe(parseList(line)[0].rawModifiedAt.replace(/ +/g, " "));
});

test("totals are known in any language, and other lines are not guessed at", () => {
  expect(["total 12", "insgesamt 1,2M", "итого 8", "总用量 4"].map(utf8).filter((line) => !isTotal(line))).toEqual([]);
  for (const line of ["a.dat", "-rw-r--r-- 1 a b 4 yesterday a.dat", "type=file; a.dat", "-????????? ? ? ? ? ? a"])
    expect([readListingLine(line), isTotal(line)], line).toEqual([null, false]);
});

test("a damaged line is refused, or gives a name that the line holds", () => {
  const random = seeded(FIRST_SEED);
  for (let round = 0; round < 3000; round++) {
    const parts = [...`-rw-r--r-- ${random.pick(OWNERS)} 31 ${random.pick(DATES)} a.dat`];
    for (let edits = random.below(4); edits >= 0; edits--)
      parts.splice(
        random.below(parts.length),
        random.below(3),
        random.pick(["", " ", "1 ", ":", "x"]).repeat(random.pick([1, 1, 300])),
      );
    const line = parts.join("");
    const entry = readListingLine(line);
    if (entry && /^[ -~]*$/.test(entry.name)) expect(line.endsWith(` ${entry.name}`), line).toBe(true);
  }
});
