import { expect, test } from "vitest";
import { checkName } from "../../../src/message/names/check.js";
import { parseName } from "../../../src/message/names/parse.js";

const check = (name) => checkName(name, parseName(name));
const QXT = "Z_SURF_C_BABJ_20240229050607_O_AWS-FTM.TXT";
const WMO = "W_cn-cma-beijing,TEMP+SHIP,A_C_BABJ_20240229050607_x_y.txt";

test.each([
  QXT,
  WMO,
  "A_SMCI01BABJ040600CCA_C_BABJ_20250000000000_O_C+RJTD.TXT.gz",
  "Z_RADA_I_Z9010_20250304050607_O_I54511.BIN.BZ2",
  "Z__C_RJTD_----0229------.BIN",
  "W_cn,,,20250304,RRA_C_BABJ_2025--31------.nc.xz",
  "BABJ0001.a",
])("%s conforms", (name) => {
  expect(check(name)).toEqual([]);
});

test.each([
  [QXT, "Z_", "W_", "pflag", "reserved"],
  [QXT, "Z_", "T_", "product", "not TTAAii"],
  [QXT, "Z_", "A_", "product", "not TTAAiiCCCC"],
  [QXT, "SURF", "RADR", "product", "table 2"],
  [QXT, "BABJ", "BZZ", "originator", "four-letter"],
  [QXT, "_C_", "_I_", "originator", "station number"],
  [QXT, "2024", "2025", "time", "no real date"],
  [QXT, "050607", "240000", "time", "no real date"],
  [QXT, "0607", "06", "time", "14 digits"],
  [QXT, "0607", "06--", "time", "unspecified"],
  [QXT, "_O_", "_o_", "ftype", "lower-case"],
  [QXT, "AWS-", "AWS_", "freeformat", "divided"],
  [QXT, "AWS-", "AWS+", "freeformat", "illegal"],
  [QXT, "_AWS", ".AWS", "freeformat", "only before the type"],
  [QXT, "AWS", "A".repeat(125), "freeformat", "longer than 128"],
  [QXT, ".TXT", "_C+B4BJ.TXT", "destination", "CCCC"],
  [QXT, ".TXT", ".PNG", "type", "table 5"],
  [QXT, ".TXT", "", "type", "missing"],
  [QXT, ".TXT", ".TXT.xz", "compression", "table 6"],
  [WMO, ",A", "", "product", "commas"],
  [WMO, "cn-", "china-", "product", "country"],
  [WMO, "TEMP+", "TEMP-", "product", "designator"],
  [WMO, ",A", `,${"A".repeat(90)}`, "name", "128"],
  [WMO, "C_BABJ", "I_54511", "oflag", "ftype"],
  [WMO, "0229", "0029", "time", "no real date"],
  [WMO, "x_y", "x y", "freeformat", "illegal"],
  [WMO, ".txt", ".awx", "type", "WMO's list"],
])("in %s, %s as %s is flagged at %s", (name, from, to, place, words) => {
  expect(check(name.replace(from, to))).toEqual([
    { severity: "warning", place, message: expect.stringContaining(words) },
  ]);
});
