// One operation of the API: what it takes, what it answers and who may call it. The server and the OpenAPI
// description are both made from these.

import type { FastifyReply, FastifyRequest } from "fastify";
import { z } from "zod";
import type { Accounts, Identity } from "../access/accounts.js";
import type { Guard } from "../access/guard.js";
import type { GuessBrake } from "../access/guess-brake.js";
import type { ConsoleParts } from "../parts.js";
import type { Role } from "./shapes.js";

export class HttpError extends Error {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;

  constructor(status: number, message: string, headers: Readonly<Record<string, string>> = {}) {
    super(message);
    this.status = status;
    this.headers = headers;
  }
}

export interface Services {
  readonly parts: ConsoleParts;
  readonly accounts: Accounts;
  readonly guard: Guard;
  readonly brake: GuessBrake;
  readonly url: string;
  readonly isDemo: boolean;
}

export interface Call<Input> extends Services, Identity {
  readonly input: Input;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
}

export interface Endpoint<Shape extends z.ZodRawShape = z.ZodRawShape, Answer extends z.ZodType = z.ZodType> {
  /** "GET /items/:id" */
  readonly route: `${"GET" | "POST" | "PUT" | "DELETE"} /${string}`;
  readonly summary: string;
  /** By default, viewers may GET and only supervisors may do more. */
  readonly access?: Role | "open";
  /** The path's parameters; and the rest from the query for a GET or an upload, else from the JSON body. */
  readonly input?: Shape;
  readonly isUpload?: boolean;
  readonly answer: Answer;
  /** For the audit trail, where "done" would not tell how it went. */
  outcomeOf?(answer: z.output<Answer>): string;
  /** It may instead send another kind of content itself, and resolve to the reply. */
  handle(call: Call<z.output<z.ZodObject<Shape>>>): Promise<z.output<Answer> | FastifyReply>;
}

export function endpoint<Shape extends z.ZodRawShape, Answer extends z.ZodType>(
  definition: Endpoint<Shape, Answer>,
): Endpoint {
  return definition as Endpoint;
}

export const accessOf = ({ route, access }: Endpoint): Role | "open" =>
  access ?? (route.startsWith("GET") ? "viewer" : "supervisor");

export const inputs = {
  id: z.coerce.number().int().positive(),
  ids: z.array(z.int().positive()).min(1).max(1000),
  link: z.string().describe("A link's name"),
  limit: z.coerce.number().int().min(1).max(1000).default(100),
  cursor: z
    .string()
    .regex(/^[\d.]+$/)
    .optional(),
  language: z.enum(["en", "zh"]).default("en"),
} as const;

export const nothing = z.object({});
