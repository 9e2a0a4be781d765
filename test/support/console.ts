// A switch in the test's own process with its console, and callers of its API.

import { onTestFinished } from "vitest";
import { ENDPOINTS } from "../../src/console/api/endpoints.js";
import { startConsole } from "../../src/console/server.js";
import { startCentre } from "./centre.js";

/** Every good answer is held to the schema that the OpenAPI description gives for it. */
export function caller(url, headers) {
  return async (route, body) => {
    const [method, path] = route.includes(" /") ? route.split(/ (?=\/)/) : ["GET", route];
    const json = body === undefined ? {} : { "content-type": "application/json" };
    const reply = await fetch(`${url}/api/v1${path}`, {
      method,
      headers: { ...headers, ...json },
      body: JSON.stringify(body),
    });
    if (!reply.headers.get("content-type").startsWith("application/json"))
      return { headers: reply.headers, text: await reply.text() };
    const answer = await reply.json();
    if (!reply.ok) return { status: reply.status, ...answer };
    const matches = (endpoint) =>
      new RegExp(`^${endpoint.route.replace(/:\w+/g, "[^/]+")}(\\?|$)`).test(`${method} ${path}`);
    ENDPOINTS.find(matches).answer.parse(answer);
    return answer;
  };
}

export async function startWithConsole(config) {
  const centre = await startCentre(config);
  const server = await startConsole(centre.parts);
  onTestFinished(() => server.close());
  const api = caller(server.url, {
    authorization: `Bearer ${centre.read("data/token").trim()}`,
    "x-login-name": "night",
  });
  return { centre, server, api };
}
