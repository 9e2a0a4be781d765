import { z } from "zod";
import { linkNamed } from "../../config/lookup.js";
import { actOnQueue, listQueue } from "../../supervision/queue-actions.js";
import { UsageError } from "../../support/errors.js";
import { duration } from "../../support/setting-values.js";
import type { ConsoleParts } from "../parts.js";
import { type Call, type Endpoint, endpoint, inputs } from "./endpoint.js";
import { deliveryView, itemViews } from "./item-view.js";
import { itemFilter } from "./search-inputs.js";
import * as shapes from "./shapes.js";

const state = z.enum(["queued", "setAside"]);
const priority = z.coerce
  .number<number | string>()
  .pipe(z.literal([1, 2, 3, 4]))
  .optional();
const olderThan = z
  .string()
  .pipe(duration as z.ZodType<number, string>)
  .optional()
  .describe("Such as 30s, 5m or 2h");
const selection = z.union([
  z.strictObject({ ids: inputs.ids }),
  z.strictObject({ state, priority, olderThan, ...itemFilter }),
]);
const dryRun = z.boolean().optional().describe("Only count");

/** A link that has left the configuration can still have a queue. */
export async function knownLink({ store, settings }: ConsoleParts, name: string): Promise<string> {
  const isConfigured = settings.config.links.some((link) => link.name === name);
  return isConfigured || (await store.totals()).links.has(name) ? name : linkNamed(settings.config, name).name;
}

/** An endpoint that acts on one link, and answers with the link's status. */
function control<Verb extends string>(
  verb: Verb,
  summary: string,
  act: (call: Call<unknown>, link: string) => Promise<void> | void,
): Endpoint<`POST /links/:link/${Verb}`, { link: typeof inputs.link }, typeof shapes.link, false> {
  return endpoint({
    route: `POST /links/:link/${verb}`,
    summary,
    input: { link: inputs.link },
    answer: shapes.link,
    async handle(call) {
      const { name } = linkNamed(call.parts.settings.config, call.input.link);
      await act(call, name);
      return (await call.parts.monitor.status()).links[name] as shapes.Link;
    },
  });
}

export const linkEndpoints = [
  endpoint({
    route: "GET /links/:link/queue",
    summary: "A link's queue, in the order of sending",
    input: {
      link: inputs.link,
      state: state.default("queued"),
      priority,
      olderThan,
      ...itemFilter,
      cursor: inputs.cursor,
      limit: inputs.limit,
    },
    answer: shapes.queue,
    async handle({ parts, input }) {
      const { store, clock } = parts;
      const queuedBefore = input.olderThan === undefined ? undefined : clock.now() - input.olderThan;
      const { deliveries, next } = await listQueue(parts, await knownLink(parts, input.link), {
        ...input,
        queuedBefore,
      });
      const items = new Map(
        (await itemViews(store, await store.summaries(deliveries.map(({ item }) => item)))).map((item) => [
          item.id,
          item,
        ]),
      );
      const entries = deliveries.flatMap((delivery) => {
        const item = items.get(delivery.item);
        return item ? { item, delivery: deliveryView(delivery) } : [];
      });
      return { entries, next };
    },
  }),
  control("hold", "Stop sending on a link; its queue goes on filling", async ({ parts, user }, link) => {
    if (!parts.settings.link(link)?.out) throw new UsageError(`link "${link}" has no "out" to hold`);
    await parts.holds.set(link, { by: user, since: parts.clock.now() });
  }),
  control("release", "Let a held link send again", async ({ parts }, link) => {
    await parts.holds.set(link, null);
    parts.links.retry(link);
  }),
  control("retry", "Try a failing link again now", ({ parts }, link) => parts.links.retry(link)),
  ...(["purge", "requeue"] as const).map((verb) =>
    endpoint({
      route: `POST /links/:link/${verb}`,
      summary:
        verb === "purge"
          ? "Give up deliveries that wait on a link"
          : "Put deliveries that were set aside back in the queue",
      input: { link: inputs.link, selection, dryRun },
      answer: shapes.actionResult,
      handle: async ({ parts, input, user }) =>
        actOnQueue(parts, await knownLink(parts, input.link), input.selection, {
          verb,
          by: user,
          dryRun: input.dryRun,
        }),
    }),
  ),
  endpoint({
    route: "POST /links/:link/divert",
    summary: "Move deliveries that wait on a link to another, except what the tables withhold from it",
    input: {
      link: inputs.link,
      selection,
      to: inputs.link,
      again: z.boolean().optional().describe("Also what the other link has had, or has in its queue"),
      dryRun,
    },
    answer: shapes.actionResult,
    async handle({ parts, input, user }) {
      const to = linkNamed(parts.settings.config, input.to).name;
      return actOnQueue(parts, await knownLink(parts, input.link), input.selection, {
        verb: "divert",
        to,
        again: input.again,
        by: user,
        dryRun: input.dryRun,
      });
    },
  }),
];
