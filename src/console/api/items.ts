import { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { z } from "zod";
import { linkNamed } from "../../config/lookup.js";
import { writeMessage } from "../../message/envelope.js";
import { readableName } from "../../message/name-bytes.js";
import { describeAccepted, handIn } from "../../supervision/hand-in.js";
import { correct, discard, reroute } from "../../supervision/item-actions.js";
import { type ItemCriteria, searchItems } from "../../supervision/item-search.js";
import { isPersonal } from "../../supervision/privacy.js";
import { resend } from "../../supervision/resend.js";
import { showDecoded } from "../../supervision/show-decoded.js";
import { headingsSeen } from "../../supervision/survey.js";
import { SECOND_MS } from "../../support/clock.js";
import { UsageError } from "../../support/errors.js";
import { HttpError } from "../http-error.js";
import type { ConsoleParts } from "../parts.js";
import { endpoint, inputs } from "./endpoint.js";
import { itemsAsCsv } from "./item-csv.js";
import { findItem, itemDetail, itemViews } from "./item-view.js";
import { knownLink } from "./links.js";
import { itemCriteria } from "./search-inputs.js";
import * as shapes from "./shapes.js";

const PERSONAL = "it names a private person, so only a supervisor may see it";

async function withKnownLink(parts: ConsoleParts, criteria: ItemCriteria): Promise<ItemCriteria> {
  return { ...criteria, link: criteria.link === undefined ? undefined : await knownLink(parts, criteria.link) };
}

/** Waits for the examination of an item that has only just arrived, so that its format is known. */
async function examined(parts: ConsoleParts, id: number): Promise<void> {
  const [{ format, receivedAt } = { format: null, receivedAt: 0 }] = await parts.store.summaries([id]);
  if (format === null && parts.clock.now() - receivedAt < 2 * SECOND_MS) await parts.examiner.catchUp();
}

const ITEMS_PER_CHUNK = 2000;

/** A file may hold a million bulletins, and writing out that list in one piece would hold up the traffic. */
async function* itemsAsJson(items: readonly unknown[]): AsyncGenerator<string> {
  for (let at = 0; at < items.length; at += ITEMS_PER_CHUNK) {
    yield `${at === 0 ? '{"items":[' : ","}${JSON.stringify(items.slice(at, at + ITEMS_PER_CHUNK)).slice(1, -1)}`;
    await nextTurn();
  }
  yield "]}";
}

export const itemEndpoints = [
  endpoint({
    route: "GET /items",
    summary: "Search the stored items, newest first",
    input: {
      ...itemCriteria,
      after: z.coerce.number<number | string>().int().optional().describe("Only items newer than this one"),
      cursor: inputs.cursor,
      limit: inputs.limit,
      format: z.enum(["json", "csv"]).default("json"),
    },
    answer: shapes.items,
    async handle({ parts, input, reply }) {
      const { after, cursor, limit } = input;
      const range = { afterId: after, beforeId: cursor ? Number.parseInt(cursor, 10) : undefined, limit };
      const items = await itemViews(parts.store, await searchItems(parts, await withKnownLink(parts, input), range));
      if (input.format === "json") return { items, next: items.length === limit ? String(items.at(-1)?.id) : null };
      // The byte order mark tells a spreadsheet that the file is UTF-8.
      return reply
        .type("text/csv; charset=utf-8")
        .header("content-disposition", 'attachment; filename="items.csv"')
        .send(`\ufeff${itemsAsCsv(items)}`);
    },
  }),
  endpoint({
    route: "GET /items/:id",
    summary: "An item with its content, rules and journey",
    input: { id: inputs.id, language: inputs.language },
    answer: shapes.itemDetail,
    async handle({ parts, input, role }) {
      await examined(parts, input.id);
      return itemDetail(parts, input.id, input.language, role);
    },
  }),
  endpoint({
    route: "GET /items/:id/decoded",
    summary: "An item's content, decoded now. 404 for a format that the switch does not know",
    input: {
      id: inputs.id,
      form: z.enum(["tables", "data", "csv"]).default("tables").describe("`data` adds the whole decoded data"),
    },
    answer: shapes.decoded,
    async handle({ parts, input: { id, form }, role, reply }) {
      await examined(parts, id);
      const [summary, item] = await findItem(parts.store, id);
      const conceals = role !== "supervisor";
      // Only the QX/T 800 decoder hides personal fields. If such content was taken for another format, refuse it whole.
      if (conceals && item && summary.format !== "qxt800" && (await isPersonal(parts, item)))
        throw new HttpError(403, PERSONAL);
      const text = item && (await showDecoded(parts, summary, item, { form, conceals }));
      if (!text)
        throw new HttpError(
          404,
          item ? `item ${id} is in no format that the switch decodes` : "its content is no longer stored",
        );
      if (form !== "csv") return reply.type("application/json; charset=utf-8").send(text);
      return reply
        .type("text/csv; charset=utf-8")
        .header("content-disposition", `attachment; filename="item-${id}.csv"`)
        .send(`\ufeff${text}`);
    },
  }),
  endpoint({
    route: "GET /items/:id/content",
    summary: "Download a file, or a bulletin in its envelope",
    input: { id: inputs.id },
    answer: z.file(),
    async handle({ parts, input, role, reply }) {
      const [, item] = await findItem(parts.store, input.id);
      if (!item) throw new HttpError(404, "the first copy, which had the content, is no longer stored");
      if (role !== "supervisor" && (await isPersonal(parts, item))) throw new HttpError(403, PERSONAL);
      const { kind, heading, number, content } = item;
      const bulletin = heading && kind !== "file" ? heading : null;
      const ownName = `${bulletin?.line.replace(/\W+/g, "_") ?? "item"}_${input.id}.${kind === "text" ? "txt" : "bin"}`;
      const name = encodeURIComponent(kind === "file" && item.name ? readableName(item.name) : ownName).replace(
        /['()*]/g,
        "_",
      );
      reply.type("application/octet-stream").header("content-disposition", `attachment; filename*=UTF-8''${name}`);
      if (!Buffer.isBuffer(content))
        return reply.header("content-length", content.size).send(Readable.from(parts.store.readLarge(content)));
      return reply.send(bulletin ? writeMessage(number ?? "000", bulletin, content) : content);
    },
  }),
  endpoint({
    route: "POST /items/resend",
    summary: "Send items again, under new numbers; by default to the links that they went to",
    input: {
      ids: inputs.ids.optional(),
      selection: z
        .strictObject(itemCriteria)
        .optional()
        .describe("In place of ids: all that this search finds, oldest first"),
      links: z.array(inputs.link).min(1).optional(),
      dryRun: z.boolean().optional().describe("Only count"),
    },
    answer: shapes.actionResult,
    async handle({ parts, input: { ids, selection, links, dryRun }, user }) {
      if (!ids === !selection) throw new UsageError('give either "ids" or "selection"');
      if (selection && !Object.values(selection).some((value) => value || value === 0))
        throw new UsageError('the selection is empty; the pattern "*" selects everything');
      return resend(parts, ids ? { ids } : await withKnownLink(parts, selection ?? {}), {
        links: links?.map((name) => linkNamed(parts.settings.config, name).name),
        by: user,
        dryRun,
      });
    },
  }),
  endpoint({
    route: "POST /items/reroute",
    summary: "Route unrouted or quarantined items again, by the tables now loaded",
    input: {
      ids: inputs.ids.optional(),
      fate: z.literal("unrouted").optional().describe("In place of ids: all that is unrouted"),
    },
    answer: shapes.actionResult,
    async handle({ parts, input, user }) {
      if (!input.ids === !input.fate) throw new UsageError('give either "ids" or "fate"');
      return reroute(parts, input.ids ?? null, user);
    },
  }),
  endpoint({
    route: "POST /items/discard",
    summary: "Give up unrouted or quarantined items",
    input: { ids: inputs.ids },
    answer: shapes.actionResult,
    handle: ({ parts, input, user }) => discard(parts, input.ids, user),
  }),
  endpoint({
    route: "POST /items/:id/correct",
    summary: "Release a corrected heading and text in place of an item, which is kept",
    input: { id: inputs.id, text: z.string() },
    answer: shapes.handedIn,
    handle: async ({ parts, input, user }) => ({
      items: describeAccepted(...(await correct(parts, input.id, input.text, user))),
    }),
  }),
  endpoint({
    route: "POST /files",
    summary: "Hand in a file, as a watched folder would",
    input: { name: z.string().min(1).max(255), from: inputs.link.optional() },
    isUpload: true,
    answer: shapes.handedIn,
    async handle({ parts, input, request, reply }) {
      const items = await handIn(parts, input.name, request.raw, input.from ?? null);
      if (items.length <= ITEMS_PER_CHUNK) return { items };
      return reply.type("application/json; charset=utf-8").send(Readable.from(itemsAsJson(items)));
    },
  }),
  endpoint({
    route: "GET /headings",
    summary: "Every heading in the store, with the links that it came from",
    answer: z.object({
      headings: z.array(
        z.object({ ttaaii: z.string(), cccc: z.string(), from: z.string().nullable(), kind: shapes.item.shape.kind }),
      ),
    }),
    handle: async ({ parts }) => ({ headings: await headingsSeen(parts.store) }),
  }),
];
