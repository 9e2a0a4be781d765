// Puts the endpoints on the server: checks the caller and the input, and audits every action.

import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { z } from "zod";
import { explain, UsageError } from "../../support/errors.js";
import type { Identity } from "../access/accounts.js";
import { audit } from "../access/audit.js";
import { HttpError } from "../http-error.js";
import { accessOf, type Endpoint, type Services } from "./endpoint.js";
import { ENDPOINTS } from "./endpoints.js";

const NOBODY: Identity = { user: "(nobody)", role: "viewer" };

export async function requireIdentity({ guard }: Services, request: FastifyRequest): Promise<Identity> {
  const identity = await guard.identify(request);
  if (!identity) throw new HttpError(401, "sign in, or give a token", { "www-authenticate": "Bearer" });
  return identity;
}

export function serveApi(app: FastifyInstance, services: Services): void {
  const callers = new WeakMap<FastifyRequest, Identity>();
  const definitions: readonly Endpoint[] = ENDPOINTS;
  for (const definition of definitions) {
    const [method, path] = definition.route.split(" ") as [string, string];
    const schema = z.strictObject(definition.input ?? {});
    app.route({
      method,
      url: `/api/v1${path}`,
      config: { endpoint: definition },
      // This runs before the body is read, so that a caller who is not signed in cannot make us parse one.
      async onRequest(request) {
        if (accessOf(definition) !== "open") callers.set(request, await requireIdentity(services, request));
        services.guard.checkOrigin(request);
      },
      handler: (request, reply) => call(definition, schema, services, callers.get(request) ?? NOBODY, request, reply),
    });
  }
}

async function call(
  definition: Endpoint,
  schema: z.ZodObject,
  services: Services,
  identity: Identity,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<unknown> {
  const { parts } = services;
  const isReading = definition.route.startsWith("GET");
  // A form's empty field means "not given".
  const query = Object.fromEntries(Object.entries(request.query as object).filter(([, value]) => value !== ""));
  const given: Record<string, unknown> = isReading || definition.isUpload ? query : { ...(request.body as object) };
  const record = async (outcome: string): Promise<void> => {
    if (isReading || given.dryRun === true) return;
    const action = `${request.method} ${request.url.replace(/^\/api\/v1|\?.*/g, "")}`;
    const user = identity === NOBODY && outcome === "done" ? String(given.user) : identity.user;
    await audit(parts, { user, address: request.ip, action, outcome }, given);
  };
  try {
    if (accessOf(definition) === "supervisor" && identity.role !== "supervisor")
      throw new HttpError(403, "only a supervisor may do that");
    const parsed = schema.safeParse({ ...given, ...(request.params as object) });
    if (!parsed.success)
      throw new UsageError(
        parsed.error.issues.map(({ path, message }) => [path.join("."), message].filter(Boolean).join(": ")).join("; "),
      );
    const answer = await definition.handle({ ...services, ...identity, parts, input: parsed.data, request, reply });
    const count: unknown =
      Reflect.get(Object(answer), "skippedCount") === undefined ? undefined : Reflect.get(Object(answer), "count");
    await record(definition.outcomeOf?.(answer) ?? (count === undefined ? "done" : `done for ${count}`));
    return answer;
  } catch (thrown) {
    // Throttled sign-in attempts are not recorded, or password guessing could fill the audit trail.
    if (!(thrown instanceof HttpError && thrown.status === 429)) await record(`refused: ${explain(thrown)}`);
    throw thrown;
  }
}
