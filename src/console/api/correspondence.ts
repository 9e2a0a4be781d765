import { z } from "zod";
import { listInbox, markInboxMessage, sendAdministrative } from "../../requests/inbox.js";
import { describeRequest } from "../../requests/request-view.js";
import { UsageError } from "../../support/errors.js";
import { HttpError } from "../http-error.js";
import { endpoint, inputs } from "./endpoint.js";
import * as shapes from "./shapes.js";

const LISTED_REQUESTS = 50;

export const correspondenceEndpoints = [
  endpoint({
    route: "GET /inbox",
    summary: "The administrative and service messages for us, newest first",
    answer: z.object({ messages: z.array(shapes.inboxMessage) }),
    handle: async ({ parts }) => ({ messages: await listInbox(parts) }),
  }),
  ...(["read", "unread"] as const).map((state) =>
    endpoint({
      route: `POST /inbox/:id/${state}`,
      summary: `Mark a message as ${state}`,
      input: { id: inputs.id },
      answer: shapes.inboxMessage,
      async handle({ parts, input, user }) {
        const message = await markInboxMessage(parts, input.id, state === "read", user);
        if (!message) throw new HttpError(404, `item ${input.id} is not in the inbox`);
        return message;
      },
    }),
  ),
  endpoint({
    route: "POST /messages",
    summary: "Write to another centre's supervisor",
    input: { to: z.string(), type: z.enum(["AA", "BB"]), text: z.string() },
    answer: shapes.sentMessage,
    handle: ({ parts, input }) => sendAdministrative(parts, input),
  }),
  endpoint({
    route: "POST /requests",
    summary: "Ask a centre for bulletins: by heading, by number, or with a query",
    input: {
      to: z.string().describe("A CCCC, or a link"),
      headings: z.array(z.string()).max(100).optional(),
      numbers: z.string().optional(),
      query: z.string().min(1).max(1000).optional(),
    },
    answer: shapes.request,
    async handle({ parts, input }) {
      if ([input.headings, input.numbers, input.query].filter((way) => way !== undefined).length !== 1) {
        throw new UsageError("ask by heading, by number or with a query, and in one way only");
      }
      return describeRequest(parts, await parts.ownRequests.make(input));
    },
  }),
  endpoint({
    route: "GET /requests",
    summary: "Our latest requests, with their replies",
    answer: z.object({ requests: z.array(shapes.request) }),
    async handle({ parts }) {
      const latest = (await parts.ownRequests.list()).slice(0, LISTED_REQUESTS);
      return { requests: await Promise.all(latest.map((request) => describeRequest(parts, request))) };
    },
  }),
  endpoint({
    route: "GET /requests/:id",
    summary: "One of our requests, with its replies",
    input: { id: z.string() },
    answer: shapes.request,
    async handle({ parts, input }) {
      const found = (await parts.ownRequests.list()).find(({ id }) => id === input.id);
      if (!found) throw new HttpError(404, "there is no such request");
      return describeRequest(parts, found);
    },
  }),
];
