// This file is never run. `npm run typecheck` compiles it, and fails if one of the marked mistakes is accepted.

import { callSwitch, downloadFromSwitch } from "../../src/cli/client.js";
import { unchecked } from "../../src/console/api/client.js";
import { apiHref, send } from "../../src/console/web/state/api.js";
import { useResource } from "../../src/console/web/state/resource.js";

const options = { config: "switch.yaml" };
const misspelt = { limit: 5, patern: "SM*" };

export async function commands(typed: string): Promise<void> {
  const { items } = await callSwitch(options, "GET /items", { fate: unchecked(typed), limit: 5 });
  items satisfies readonly { id: number }[];
  // @ts-expect-error There is no such route.
  await callSwitch(options, "GET /item");
  // @ts-expect-error The route has another method.
  await callSwitch(options, "GET /reload");
  // @ts-expect-error The path's parameter is missing.
  await callSwitch(options, "GET /items/:id");
  // @ts-expect-error A field of the body is missing.
  await callSwitch(options, "POST /links/:link/divert", { link: "a", selection: { ids: [1] } });
  // @ts-expect-error One parameter is unknown.
  await callSwitch(options, "GET /items", { limit: 5, patern: "SM*" });
  // @ts-expect-error It is also found in a variable.
  await callSwitch(options, "GET /items", misspelt);
  // @ts-expect-error The route takes no parameters.
  await callSwitch(options, "GET /status", { limit: 5 });
  // @ts-expect-error That is not one of the choices.
  await callSwitch(options, "GET /items", { fate: "lost" });
  // @ts-expect-error The answer has no such field.
  (await callSwitch(options, "POST /links/:link/hold", { link: "a" })).count;
  // @ts-expect-error The route needs a file.
  await callSwitch(options, "POST /files", { name: "a" });
  // @ts-expect-error The answer is not a file.
  await downloadFromSwitch(options, "GET /items/:id", { id: 1 });
}

export async function Page(): Promise<void> {
  useResource("GET /status").data?.centre satisfies string | undefined;
  // @ts-expect-error An action must not be polled.
  useResource("POST /reload");
  // @ts-expect-error One parameter is unknown.
  useResource("GET /items", { ...misspelt });
  // @ts-expect-error The answer has no such field.
  useResource("GET /inbox").data?.items;
  // @ts-expect-error The password is missing.
  await send("POST /session", { user: "a" });
  // @ts-expect-error The path's parameter is missing.
  apiHref("GET /items/:id/content", {});
}
