// One operation of the API: what it takes, what it answers and who may call it. The server, the OpenAPI description
// and the client's types are all made from these definitions.

import type { FastifyReply, FastifyRequest } from "fastify";
import { z } from "zod";
import type { Accounts, Identity } from "../access/accounts.js";
import type { Guard } from "../access/guard.js";
import type { LoginThrottle } from "../access/login-throttle.js";
import type { ConsoleParts } from "../parts.js";
import type { Role } from "./shapes.js";

export interface Services {
  readonly parts: ConsoleParts;
  readonly accounts: Accounts;
  readonly guard: Guard;
  readonly loginThrottle: LoginThrottle;
  readonly url: string;
  readonly isDemo: boolean;
}

export interface Call<Input> extends Services, Identity {
  readonly input: Input;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
}

type RoutePattern = `${"GET" | "POST" | "PUT" | "DELETE"} /${string}`;

export interface Endpoint<
  Route extends RoutePattern = RoutePattern,
  Shape extends z.ZodRawShape = z.ZodRawShape,
  Answer extends z.ZodType = z.ZodType,
  IsUpload extends boolean = boolean,
> {
  /** "GET /items/:id" */
  readonly route: Route;
  readonly summary: string;
  /** By default, viewers may GET and only supervisors may do more. */
  readonly access?: Role | "open";
  /** Parameters that the path does not name come from the query of a GET or an upload, and otherwise from the JSON body. */
  readonly input?: Shape;
  /** The request's body is a file, which the handler reads from `request.raw`. */
  readonly isUpload?: IsUpload;
  readonly answer: Answer;
  /** For the audit trail, where "done" would not tell how it went. */
  outcomeOf?(answer: z.output<Answer>): string;
  /** Resolves to the answer. A handler that sends other content itself, such as CSV, resolves to the reply. */
  handle(call: Call<z.output<z.ZodObject<Shape>>>): Promise<z.output<Answer> | FastifyReply>;
}

/** Keeps a definition's exact types. Do not annotate a list of these as `Endpoint[]`, or the client loses them. */
export function endpoint<
  const Route extends RoutePattern,
  Answer extends z.ZodType,
  Shape extends z.ZodRawShape = Record<never, never>,
  IsUpload extends boolean = false,
>(definition: Endpoint<Route, Shape, Answer, IsUpload>): NoInfer<Endpoint<Route, Shape, Answer, IsUpload>> {
  return definition;
}

export const accessOf = ({ route, access }: Endpoint): Role | "open" =>
  access ?? (route.startsWith("GET") ? "viewer" : "supervisor");

export const inputs = {
  id: z.coerce.number<number | string>().int().positive(),
  ids: z.array(z.int().positive()).min(1).max(1000),
  link: z.string().describe("A link's name"),
  limit: z.coerce.number<number | string>().int().min(1).max(1000).default(100),
  cursor: z
    .string()
    .regex(/^[\d.]+$/)
    .optional(),
  language: z.enum(["en", "zh"]).default("en"),
} as const;

export const nothing = z.object({});
