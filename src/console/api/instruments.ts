import { z } from "zod";
import { linkNamed } from "../../config/lookup.js";
import { UsageError } from "../../support/errors.js";
import { readCommand } from "../../transports/instrument/commands.js";
import { NoReplyError } from "../../transports/instrument/device-connection.js";
import { OUTCOMES } from "../../transports/instrument/replies.js";
import { HttpError } from "../http-error.js";
import type { ConsoleParts } from "../parts.js";
import { endpoint, inputs } from "./endpoint.js";

const exchange = z.object({
  command: z.string().describe("As it was sent"),
  reply: z.string().nullable(),
  frames: z.int().describe("How many frames it brought; they are routed like all others"),
  outcome: z.enum(OUTCOMES),
  explanation: z.string(),
});

export const instrumentEndpoints = [
  endpoint({
    route: "POST /links/:link/instrument",
    summary: "Send a link's instrument a command of GB/T 33695, annex E or F, and explain its reply",
    input: { link: inputs.link, command: z.string().max(200).describe("Such as DATETIME or FTD,001,05M") },
    answer: exchange,
    outcomeOf: ({ outcome, explanation }) => `${outcome}: ${explanation}`,
    async handle({ parts, input }) {
      const link = linkNamed(parts.settings.config, input.link);
      if (!link.in?.traits.takesCommands) throw new UsageError(`link "${link.name}" has no instrument`);
      const command = readCommand(input.command);
      const answer = await parts.links.ask(link.name, command)?.catch((thrown: unknown) => {
        throw thrown instanceof NoReplyError ? new HttpError(409, thrown.message) : thrown;
      });
      if (!answer) throw new HttpError(409, await whyNotHere(parts, link.name));
      return { command: command.text, ...answer };
    },
  }),
];

async function whyNotHere(parts: ConsoleParts, link: string): Promise<string> {
  const { links, cluster } = await parts.monitor.status();
  const { node, state, lastError } = links[link]?.in ?? {};
  if (state === "up" && node && node !== cluster?.node)
    return `the instrument of ${link} is connected to node ${node}; give the command there`;
  return `the instrument of ${link} is not connected${state === "down" && lastError ? `: ${lastError.message}` : ""}`;
}
