// The OpenAPI description. @fastify/swagger assembles it from the routes; this file gives it each endpoint's schemas.

import swagger from "@fastify/swagger";
import type { FastifyInstance, FastifySchema } from "fastify";
import { z } from "zod";
import { accessOf, type Endpoint } from "./endpoint.js";

declare module "fastify" {
  interface FastifyContextConfig {
    /** The definition of an API route. Routes without one are left out of the description. */
    endpoint?: Endpoint;
  }
}

const BYTES = "application/octet-stream";

/** Call this before the routes are added. */
export async function describeApi(app: FastifyInstance, cookieName: string): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: "3.1.0",
      info: { title: "gts-switch", version: "1", description: "All times are UTC." },
      servers: [{ url: "/api/v1" }],
      security: [{ token: [] }, { session: [] }],
      components: {
        securitySchemes: {
          token: { type: "http", scheme: "bearer" },
          session: { type: "apiKey", in: "cookie", name: cookieName },
        },
      },
    },
    convertConstToEnum: false,
    // The schemas are not put on the routes, because Fastify would then check requests that zod checks already.
    transform: ({ url, route: { config } }) => ({
      url,
      schema: config?.endpoint ? routeSchema(config.endpoint) : { hide: true },
    }),
  });
}

export const descriptionOf = (app: FastifyInstance): unknown => app.swagger();

function routeSchema(definition: Endpoint): FastifySchema {
  const { route, summary, input = {}, isUpload, answer } = definition;
  const access = accessOf(definition);
  const inPath = ([name]: [string, unknown]): boolean => route.split("/").includes(`:${name}`);
  const fields = Object.entries(input);
  const others = fields.filter((field) => !inPath(field));
  const objectOf = (some: typeof fields): object => jsonSchema(z.object(Object.fromEntries(some)), "input");
  const content = answer instanceof z.ZodFile ? { [BYTES]: { schema: {} } } : asJson(answer);
  return {
    summary,
    ...(access === "open" ? { security: [] } : { description: `Needs the ${access} role.` }),
    params: objectOf(fields.filter(inPath)),
    ...(others.length > 0 && { [route.startsWith("GET") || isUpload ? "querystring" : "body"]: objectOf(others) }),
    ...(isUpload && { consumes: [BYTES], body: {} }),
    response: {
      200: { description: "Done", content },
      default: { description: "Refused or failed", content: asJson(z.object({ error: z.string() })) },
    },
  };
}

const asJson = (answer: z.ZodType): object => ({ "application/json": { schema: jsonSchema(answer, "output") } });

function jsonSchema(schema: z.ZodType, io: "input" | "output"): object {
  const { $schema: _, ...rest } = z.toJSONSchema(schema, {
    io,
    unrepresentable: "any",
    override: ({ jsonSchema }) => {
      // An answer is not described as closed, because later releases may add fields.
      if (io === "output" && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
    },
  });
  return rest;
}
