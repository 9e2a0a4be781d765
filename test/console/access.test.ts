import { once } from "node:events";
import { request } from "node:http";
import { expect, test } from "vitest";
import { accessOf } from "../../src/console/api/endpoint.js";
import { ENDPOINTS } from "../../src/console/api/endpoints.js";
import { written } from "../support/centre.js";
import { caller, startWithConsole } from "../support/console.js";

const CONFIG = { links: { out: written("out") }, routes: "" };
const PASSWORD = "a long password";
const concrete = ({ route }) => route.replace(/:\w+/g, "1");
const cookieOf = (reply) => ({ cookie: reply.headers.get("set-cookie").split(";")[0] });

function signIn(url, user, password) {
  return fetch(`${url}/api/v1/session`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ user, password }),
  });
}

async function statusOf(url, headers) {
  const [reply] = await once(request(url, { headers, agent: false }).end(), "response");
  return reply.resume().statusCode;
}

test("everything but signing in answers 401 to a stranger, and every action 403 to a viewer", async () => {
  const { server, api } = await startWithConsole(CONFIG);
  await api("PUT /users/wall", {});
  const viewer = caller(server.url, { authorization: `Bearer ${(await api("POST /users/wall/token")).token}` });
  for (const endpoint of ENDPOINTS.filter(({ route }) => route !== "POST /session")) {
    expect((await caller(server.url, {})(concrete(endpoint))).status, endpoint.route).toBe(401);
    const isForbidden = (await viewer(concrete(endpoint))).status === 403;
    expect(isForbidden, endpoint.route).toBe(accessOf(endpoint) === "supervisor");
  }
  expect(
    ENDPOINTS.filter((one) => !one.route.startsWith("GET") && accessOf(one) !== "supervisor").map(({ route }) => route),
  ).toEqual(["POST /session", "DELETE /session"]);
  expect(
    await Promise.all(["/healthz", "/metrics", "/anything"].map((path) => statusOf(server.url + path, {}))),
  ).toEqual([200, 200, 401]);
  expect(await statusOf(`${server.url}/metrics`, { "x-forwarded-for": "192.0.2.1" })).toBe(401);
});

test("the first link signs in once", async () => {
  const { server } = await startWithConsole(CONFIG);
  const first = await fetch(server.firstSignIn, { redirect: "manual" });
  expect(first.headers.get("set-cookie")).toMatch(/HttpOnly; SameSite=Strict/);
  expect(await caller(server.url, cookieOf(first))("/session")).toMatchObject({
    user: "first-start",
    role: "supervisor",
  });
  expect((await fetch(server.firstSignIn, { redirect: "manual" })).headers.get("set-cookie")).toBeNull();
});

test("a session ends with a new password or a sign-out, and the store holds no secret", async () => {
  const { centre, server, api } = await startWithConsole(CONFIG);
  expect((await api("PUT /users/day", { password: "short" })).error).toContain("at least 8");
  await api("PUT /users/day", { role: "supervisor", password: PASSWORD });
  const cookies = [
    cookieOf(await signIn(server.url, "day", PASSWORD)),
    cookieOf(await signIn(server.url, "day", PASSWORD)),
  ];
  const [one, other] = cookies.map((cookie) => caller(server.url, cookie));
  await one("DELETE /session");
  expect([(await one("/session")).status, (await other("/session")).user]).toEqual([401, "day"]);
  await api("PUT /users/day", { password: `${PASSWORD}!` });
  expect((await other("/session")).status).toBe(401);
  const stored = centre.read("data/switch.db") + centre.read("data/switch.db-wal") + centre.logged.join();
  expect([
    stored.includes("scrypt$"),
    stored.includes(PASSWORD),
    stored.includes(cookies[0].cookie.split("=")[1]),
  ]).toEqual([true, false, false]);
});

test("guessing is slowed, also when the guesses come together", async () => {
  const { server, api } = await startWithConsole(CONFIG);
  const guesses = await Promise.all(
    Array.from({ length: 10 }, (_, index) => signIn(server.url, "day", `guess ${index}`)),
  );
  expect(guesses.map(({ status }) => status).sort()).toEqual([...Array(4).fill(401), ...Array(6).fill(429)]);
  expect((await api("/audit")).entries).toMatchObject(
    Array(4).fill({ action: "POST /session", detail: '{"user":"day","password":"(hidden)"}' }),
  );
});

test("other sites can neither act nor read through a signed-in browser", async () => {
  const { server } = await startWithConsole({ ...CONFIG });
  const first = await fetch(server.firstSignIn, { redirect: "manual" });
  const asked = (headers) => statusOf(`${server.url}/api/v1/status`, { ...cookieOf(first), ...headers });
  const hostile = [
    { origin: "http://127.0.0.1:1" },
    { origin: "null" },
    { "sec-fetch-site": "same-site" },
    { host: "rebound.example" },
  ];
  expect(await Promise.all([{ origin: server.url }, ...hostile].map(asked))).toEqual([200, 403, 403, 403, 403]);
  expect(first.headers.get("content-security-policy")).toMatch(
    /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
  );
});

test("the OpenAPI description covers every endpoint", async () => {
  const { api } = await startWithConsole(CONFIG);
  const { paths } = await api("/openapi.json");
  expect(Object.values(paths).flatMap(Object.keys)).toHaveLength(ENDPOINTS.length);
  expect(paths["/links/{link}/divert"].post).toMatchObject({
    parameters: [{ name: "link", in: "path", required: true }],
    requestBody: { content: { "application/json": { schema: { required: ["selection", "to"] } } } },
  });
});
