import { expect, test } from "vitest";
import { startOfLife } from "../../src/message/life.js";
import { bulletin, load, tableOf } from "./tables.js";

const HOUR = 3_600_000;

test("each link gets the longest life of the rules that name it, and a rule without one lifts the limit", () => {
  const table = tableOf(`
    heading SA* *    -> tokyo seoul offenbach Archive EXPIRES=2H priority=3
    heading SACI* *  -> seoul expires=1.5d
    heading SACI31 * -> tokyo expires=30m
    heading * *      -> Archive
    deny heading SACI* * -> offenbach`);
  const { life, priority } = table.route(bulletin("SACI31 BABJ"));
  expect([Object.fromEntries(life.spansMs), priority]).toEqual([{ tokyo: 2 * HOUR, seoul: 36 * HOUR }, 3]);
  expect(table.route(bulletin("SMCI01 BABJ")).life).toBeUndefined();
});

test.each([
  ...["2", "0s", "-1h", "soon", "367d"].map((value) => [
    `heading SA* * -> tokyo expires=${value}`,
    `cannot be "${value}"`,
  ]),
  ["heading SA* * -> tokyo expires=1h expires=2h", "a rule has one expiry"],
  ["deny heading SA* * -> tokyo expires=1h", "a deny has no expiry"],
  ["heading SA* * expires=1h -> tokyo", "move it after the links"],
  ["heading SA* * -> tokyo expire=1h", '"expires"'],
])("%s is refused", (line, message) => {
  expect(load(line).diagnostics).toMatchObject([{ severity: "error", message: expect.stringContaining(message) }]);
});

const ARRIVAL = "2027-01-01T00:30:00";
test.each([
  ["312300", "20261201000000", "2026-12-31T23:00:00"],
  ["010600", null, "2027-01-01T06:00:00"],
  ["040000", null, ARRIVAL],
  ["329999", null, ARRIVAL],
  ["31230", "20261231220000", "2026-12-31T22:00:00"],
  [null, "312300", "2026-12-31T23:00:00"],
  [null, "------312300--", "2026-12-31T23:00:00"],
  [null, "2026123122----", "2026-12-31T22:00:00"],
  [null, "20200101000000", "2020-01-01T00:00:00"],
  [null, "20261231------", ARRIVAL],
  [null, "20261200000000", ARRIVAL],
  [null, "20260231000000", ARRIVAL],
  [null, "20990101000000", ARRIVAL],
  [null, null, ARRIVAL],
])("with %s in the heading and %s in the name, a life starts at %s", (headingTime, nameTime, start) => {
  expect(startOfLife({ headingTime, nameTime }, Date.parse(`${ARRIVAL}Z`))).toBe(Date.parse(`${start}Z`));
});
