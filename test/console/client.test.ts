import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { toHttpRequest } from "../../src/console/api/client.js";

test("a GET's parameters go into the path and the query, and empty ones are left out", () => {
  const input = { link: "a/b c", limit: 0, cursor: undefined, olderThan: "", state: "x&y" };
  expect(toHttpRequest("GET /links/:link/queue", input)).toEqual({
    method: "GET",
    path: "api/v1/links/a%2Fb%20c/queue?limit=0&state=x%26y",
    json: undefined,
  });
});

test("an action's other parameters go into its body, or into the query if the body is a file", () => {
  expect(toHttpRequest("POST /items/:id/correct", { id: 7, text: "" })).toEqual({
    method: "POST",
    path: "api/v1/items/7/correct",
    json: '{"text":""}',
  });
  expect(toHttpRequest("DELETE /users/:name", { name: "li" }).json).toBeUndefined();
  expect(toHttpRequest("POST /files", { name: "a b" }, { isUpload: true }).path).toBe("api/v1/files?name=a+b");
});

test("the built client imports nothing, so the page and the commands load no server code through it", () => {
  expect(readFileSync("dist/console/api/client.js", "utf8")).not.toMatch(/^import /m);
});
