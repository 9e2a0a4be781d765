// The parameters that select items. A search, a queue and a resend share them.

import { z } from "zod";
import { DELIVERY_STATES } from "../../store/delivery.js";
import { FATES } from "../../store/item.js";
import { inputs } from "./endpoint.js";

const moment = z.iso.datetime({ offset: true }).transform(Date.parse).optional();

export const itemFilter = {
  pattern: z.string().max(255).optional().describe('"SMCI01", "SM* BABJ", "SMCI01 12Z", or part of a file name'),
  since: moment.describe("Received at or after this time"),
  until: moment.describe("Received at or before this time"),
  station: z
    .string()
    .trim()
    .toUpperCase()
    .max(32)
    .optional()
    .describe("A station, ship or aircraft whose report it holds"),
  contentFormat: z.string().trim().toLowerCase().max(32).optional().describe("Such as temp or bufr"),
  invalid: z.union([z.boolean(), z.stringbool()]).optional().describe("Only content in which errors were found"),
};

export const itemCriteria = {
  ...itemFilter,
  link: inputs.link.optional().describe("The link that it came from or goes to"),
  number: z.coerce
    .number<number | string>()
    .int()
    .min(0)
    .max(99_999)
    .optional()
    .describe("The number that it came or left under"),
  direction: z
    .enum(["received", "sent"])
    .optional()
    .describe(
      "Whether `link` and `number` mean the arrival or a delivery. `sent` means delivered, unless `fate` names another state",
    ),
  fate: z
    .enum([...new Set([...FATES, ...DELIVERY_STATES])])
    .optional()
    .describe("The item's fate, or the state of one of its deliveries"),
};
