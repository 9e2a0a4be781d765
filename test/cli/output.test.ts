import { expect, test } from "vitest";
import { table } from "../../src/cli/output.js";
import { toCsv } from "../../src/support/csv.js";

test.each([
  ["abc", 3],
  ["北京", 4],
  ["𠀀", 2],
  ["e\u0301", 1],
  ["⚡", 2],
])("%s takes %i cells in a table", (text, cells) => {
  expect(
    table([
      [text, "|"],
      ["123456", "|"],
    ])[0],
  ).toBe(`${text}${" ".repeat(8 - cells)}|`);
});

test("CSV quotes what a spreadsheet would split, and disarms formulas but not negative numbers", () => {
  const rows = [
    ["a;b", 'a"b', "a\nb", "a,b", "", null, undefined, true, false, 0, -1.5],
    ["=1", "  =1", "-1", "@a", "\ta", "=a,b"],
  ];
  expect(toCsv(rows)).toBe(`"a;b","a""b","a\nb","a,b",,,,true,false,0,-1.5\r\n'=1,'  =1,'-1,'@a,'\ta,"'=a,b"\r\n`);
});
