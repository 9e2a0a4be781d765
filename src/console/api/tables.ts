import { isAbsolute } from "node:path";
import { z } from "zod";
import { asWritten } from "../../routing/rule.js";
import { testRoute } from "../../supervision/route-test.js";
import { isoTime } from "../../support/clock.js";
import { HttpError } from "../http-error.js";
import { endpoint, inputs, nothing } from "./endpoint.js";
import * as shapes from "./shapes.js";

export const tableEndpoints = [
  endpoint({
    route: "GET /route",
    summary: "Where a heading or file name would go, by the tables now loaded",
    input: {
      subject: z.string().min(1).max(1000),
      from: inputs.link.optional(),
      kind: z.string().optional(),
      format: z.string().max(100).optional(),
      station: z.string().max(1000).optional().describe("One or more, with commas between"),
      language: inputs.language,
    },
    answer: shapes.route,
    handle: async ({ parts, input }) => testRoute(parts.settings.current, input, parts.clock.now()),
  }),
  endpoint({
    route: "GET /rules",
    summary: "The tables as loaded, with how many items each rule has matched since",
    input: {
      search: z.string().default(""),
      offset: z.coerce.number<number | string>().int().min(0).default(0),
      limit: inputs.limit,
    },
    answer: shapes.rules,
    async handle({ parts, input: { search, offset, limit } }) {
      const settings = parts.settings.current;
      const wanted = search.trim().toUpperCase();
      const found =
        wanted === ""
          ? settings.table.rules
          : settings.table.rules.filter(({ text }) => text.toUpperCase().includes(wanted));
      const rules = found
        .slice(offset, offset + limit)
        .map((rule) => ({ ...asWritten(rule), hits: parts.settings.router.hitsOf(rule) }));
      return { loadedAt: isoTime(parts.settings.loadedAt), total: found.length, rules };
    },
  }),
  endpoint({
    route: "POST /impact",
    summary: "What each link would gain and lose of the stored traffic, if the edited files were loaded",
    answer: shapes.impact,
    handle: async ({ parts }) => parts.reloader.impact(),
  }),
  endpoint({
    route: "POST /backup",
    summary: "Copy the store into a new folder on the switch's machine. It needs the token from the data folder",
    input: { folder: z.string().refine(isAbsolute, "it must be an absolute path") },
    answer: nothing,
    async handle({ parts, input, isOwner, request }) {
      if (!isOwner) throw new HttpError(403, "only the token from the data folder may write to this machine's disk");
      request.socket.setTimeout(0);
      await parts.store.backUp(input.folder);
      return {};
    },
  }),
  endpoint({
    route: "POST /reload",
    summary: "Apply the edited configuration and tables, or refuse them whole",
    answer: shapes.reloaded,
    handle: ({ parts }) => parts.reloader.reload(),
  }),
];
