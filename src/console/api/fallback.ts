import { z } from "zod";
import { linkNamed } from "../../config/lookup.js";
import { endpoint, inputs } from "./endpoint.js";
import * as shapes from "./shapes.js";

export const fallbackEndpoints = [
  endpoint({
    route: "POST /links/:link/fallback",
    summary: "Send a link's traffic by another link too, until this is ended",
    input: {
      link: inputs.link,
      to: inputs.link,
      until: z.iso.datetime({ offset: true }).transform(Date.parse).optional().describe("When it ends by itself"),
    },
    answer: shapes.link,
    async handle({ parts, input, user }) {
      const { config } = parts.settings;
      const link = linkNamed(config, input.link);
      await parts.fallbacks.start(link, linkNamed(config, input.to), user, input.until ?? null);
      return (await parts.monitor.status()).links[link.name] as shapes.Link;
    },
  }),
  endpoint({
    route: "DELETE /links/:link/fallback",
    summary: "End a link's fallback. One by hand gives way to the configured one if that is due",
    input: { link: inputs.link },
    answer: shapes.link,
    async handle({ parts, input }) {
      const link = linkNamed(parts.settings.config, input.link);
      await parts.fallbacks.end(link);
      return (await parts.monitor.status()).links[link.name] as shapes.Link;
    },
  }),
];
