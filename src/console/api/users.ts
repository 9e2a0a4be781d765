import { z } from "zod";
import { isoTime } from "../../support/clock.js";
import type { Identity } from "../access/accounts.js";
import { AUDIT } from "../access/audit.js";
import { HttpError } from "../http-error.js";
import { type Call, endpoint, inputs, nothing, type Services } from "./endpoint.js";
import * as shapes from "./shapes.js";

const name = z.string().max(64);

function sessionOf({ parts, isDemo }: Call<unknown>, { user, role }: Identity): shapes.Session {
  return { user, role, centre: parts.settings.config.centre, isDemo };
}

export async function signInLink({ url, accounts }: Pick<Services, "url" | "accounts">): Promise<string> {
  return `${url}/sign-in?ticket=${await accounts.issueTicket()}`;
}

export const userEndpoints = [
  endpoint({
    route: "POST /session",
    summary: "Sign in, and get a session cookie",
    access: "open",
    input: { user: name, password: z.string().max(1000) },
    answer: shapes.session,
    async handle(call) {
      const { accounts, loginThrottle, guard, input, request, reply } = call;
      const secret = await loginThrottle.attempt(request.ip, input.user, () =>
        accounts.signIn(input.user, input.password),
      );
      const identity = secret === null ? null : await accounts.ofSession(secret);
      if (!identity) throw new HttpError(401, "the user name or password is wrong");
      guard.setSession(reply, secret);
      return sessionOf(call, identity);
    },
  }),
  endpoint({
    route: "GET /session",
    summary: "Who is signed in",
    answer: shapes.session,
    handle: async (call) => sessionOf(call, call),
  }),
  endpoint({
    route: "DELETE /session",
    summary: "Sign out",
    access: "viewer",
    answer: nothing,
    async handle({ accounts, guard, request, reply }) {
      await accounts.signOut(guard.sessionOf(request) ?? "");
      guard.setSession(reply, null);
      return {};
    },
  }),
  endpoint({
    route: "POST /sign-in-links",
    summary: "Make a link that signs one browser in as a supervisor, once",
    answer: z.object({ url: z.string() }),
    handle: async (call) => ({ url: await signInLink(call) }),
  }),
  endpoint({
    route: "GET /users",
    summary: "The users",
    access: "supervisor",
    answer: z.object({ users: z.array(shapes.user) }),
    handle: async ({ accounts }) => ({ users: await accounts.list() }),
  }),
  endpoint({
    route: "PUT /users/:name",
    summary: "Add a user, or change a role or password. A new password ends the user's sessions",
    input: { name, role: shapes.role.optional(), password: z.string().max(1000).optional() },
    answer: shapes.user,
    handle: ({ accounts, input }) => accounts.put(input.name, input),
  }),
  endpoint({
    route: "DELETE /users/:name",
    summary: "Remove a user",
    input: { name },
    answer: nothing,
    handle: ({ accounts, input }) => accounts.remove(input.name).then(() => ({})),
  }),
  endpoint({
    route: "POST /users/:name/token",
    summary: "Give a user a new bearer token, for a program",
    input: { name },
    answer: z.object({ token: z.string() }),
    handle: async ({ accounts, input }) => ({ token: await accounts.issueToken(input.name) }),
  }),
  endpoint({
    route: "GET /audit",
    summary: "Who did what, newest first",
    input: { cursor: inputs.cursor, limit: inputs.limit },
    answer: shapes.audit,
    async handle({ parts, input: { cursor, limit } }) {
      const found = await parts.store.entries(AUDIT, limit, cursor ? Number.parseInt(cursor, 10) : undefined);
      return {
        entries: found.map(({ at, value }) => ({ at: isoTime(at), ...value })),
        next: found.length === limit ? String(found.at(-1)?.id) : null,
      };
    },
  }),
];
