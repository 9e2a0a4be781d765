import {
  type AnswerOf,
  type Arguments,
  type GetRoute,
  type InputOf,
  type JsonRoute,
  toHttpRequest,
} from "../../api/client.js";
import type { Session } from "../../api/shapes.js";
import { words } from "../words/dictionary.js";
import { Watched } from "./watched.js";

const HEALTH_TIMEOUT_MS = 1000;
export const ACTION_TIMEOUT_MS = 120_000;

/** Undefined until the switch has said; null when signed out. */
export const session = new Watched<Session | null | undefined>(undefined);
/** Goes up whenever everything on show should be fetched again. */
export const revision = new Watched<number>(0);

export const refresh = (): void => revision.set(revision.value + 1);
export const canAct = (): boolean => session.value?.role === "supervisor";
export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The node answers, but cannot use its cluster's database, where the sessions are too. */
export class DatabaseUnavailableError extends Error {}

/** When the database hangs, every call hangs except /healthz, which can therefore tell why another timed out. */
const isUnhealthy = (): Promise<boolean> =>
  fetch("healthz", { cache: "no-store", signal: AbortSignal.timeout(HEALTH_TIMEOUT_MS) })
    .then(async (response) => response.status === 503 && "status" in (await response.json()))
    .catch(() => false);

/** Does not check the input's type. Views use `send`, `useResource` and `useOnce`, which do. */
export async function call<R extends JsonRoute>(
  route: R,
  input: object | undefined,
  timeoutMs: number,
): Promise<AnswerOf<R>> {
  const { method, path, json } = toHttpRequest(route, input);
  const request = {
    method,
    body: json,
    headers: json === undefined ? undefined : { "content-type": "application/json" },
  };
  let response: Response;
  let text: string;
  try {
    response = await fetch(path, { ...request, cache: "no-store", signal: AbortSignal.timeout(timeoutMs) });
    text = await response.text();
  } catch (thrown) {
    const isTimeout = thrown instanceof DOMException && thrown.name === "TimeoutError";
    if (isTimeout && (await isUnhealthy())) throw new DatabaseUnavailableError(words.cluster.awaySilent);
    throw new Error(words.common.noAnswer);
  }
  if (response.status === 401) session.set(null);
  // A proxy's error page is not JSON.
  const answer = response.headers.get("content-type")?.includes("json") && text ? JSON.parse(text) : null;
  // Fastify also answers 503 while it closes, but that answer has a `statusCode` field.
  if (response.status === 503 && answer?.error && !answer.statusCode) throw new DatabaseUnavailableError(answer.error);
  if (!response.ok) throw new Error(answer?.error ?? `HTTP ${response.status}`);
  return answer;
}

/** Carries out an action, and then has everything on show fetched again. */
export async function send<R extends Exclude<JsonRoute, GetRoute>, Given extends InputOf<R>>(
  route: R,
  ...[input]: Arguments<R, Given>
): Promise<AnswerOf<R>> {
  const answer = await call(route, input, ACTION_TIMEOUT_MS);
  refresh();
  return answer;
}

/** The address for a link that downloads what a route answers. */
export function apiHref<R extends GetRoute, Given extends InputOf<R>>(
  route: R,
  ...[input]: Arguments<R, Given>
): string {
  return toHttpRequest(route, input).path;
}
