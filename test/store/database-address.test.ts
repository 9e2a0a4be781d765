import { expect, test } from "vitest";
import { readDatabaseAddress } from "../../src/support/database-address.js";

test.each([
  ["postgres://u:p,@w@a:1,b,[::1]:3/d?x=y", ["u:p,@w@a:1/d?x=y", "u:p,@w@b/d?x=y", "u:p,@w@[::1]:3/d?x=y"]],
  ["postgres://u@/d?host=a,::1&port=1,2", ["u@a:1/d", "u@[::1]:2/d"]],
  ["postgres:///d?host=a,/run/pg&port=7&user=u@x", ["a:7/d?user=u@x", "%2Frun%2Fpg:7/d?user=u@x"]],
  ["postgres://u@/d?host=/run/pg", ["u@/d?host=/run/pg"]],
  ["postgres://a/d?sslmode=require", ["a/d?sslmode=verify-full"]],
])("%s gives an address for each host", (text, urls) => {
  expect(readDatabaseAddress(text).hosts.map(({ url }) => url)).toEqual(urls.map((url) => `postgres://${url}`));
});

test("what is shown of an address has no password", () => {
  expect(readDatabaseAddress("postgresql://u:se@cret@a:1,b/d?password=secret").place).toBe("postgresql://a:1,b/d");
});

test.each(["a,,b/d", "a:x,b/d", "/d?host=a,b,c&port=1,2", "u:12/34@a/d", "u:12?34@a/d", "u:12#34@a/d", "u:a@b/c@a/d"])(
  "%s is refused",
  (rest) => expect(readDatabaseAddress(`postgres://${rest}`)).toBeNull(),
);
