// A link's keys and their defaults. The keys under `in` and `out` come from the definition of each kind of link.
// Times are milliseconds and sizes octets once read.

import { z } from "zod";
import { MAX_BINARY_OCTETS } from "../message/bulletin.js";
import { PROCESSOR_KINDS } from "../processors/registry.js";
import { MINUTE_MS } from "../support/clock.js";
import * as value from "../support/setting-values.js";
import { choice, flag, oneOrMore, section } from "../support/setting-values.js";
import { checkingContent } from "../transports/common-settings.js";
import {
  type InDefinition,
  type InTraits,
  inTraits,
  kindOf,
  type LinkKind,
  type OutDefinition,
  type OutTraits,
  outTraits,
  type PathSchema,
  type SettingsOf,
} from "../transports/link-kind.js";
import { TRANSPORT_KINDS } from "../transports/registry.js";

export const LINK_KINDS: readonly LinkKind[] = [...TRANSPORT_KINDS, ...PROCESSOR_KINDS];

/** Only the side's kind knows its other settings. Everything else goes by `traits`. */
export type InConfig = SettingsOf<typeof checkingContent> & { readonly traits: InTraits };
export type OutConfig = { readonly type: string; readonly traits: OutTraits };

function sideSchema(side: "in" | "out", common: z.ZodRawShape, path: PathSchema, kinds: readonly LinkKind[]) {
  const sections = kinds.flatMap(({ types, [side]: definition }) =>
    definition ? [section({ type: z.literal(types), ...definition.settings(path), ...common })] : [],
  );
  return z.discriminatedUnion("type", sections as [(typeof sections)[number]]);
}

export function linkSchema(path: PathSchema, kinds: readonly LinkKind[]) {
  const inSchema = sideSchema("in", checkingContent, path, kinds).transform(
    (side) => ({ ...side, traits: inTraits(kindOf(kinds, side.type)?.in as InDefinition, side) }) as InConfig,
  );
  const outSchema = sideSchema("out", {}, path, kinds).transform(
    (side): OutConfig => ({ ...side, traits: outTraits(kindOf(kinds, side.type)?.out as OutDefinition, side) }),
  );
  return section({
    centre: value.cccc.optional(),
    nodes: oneOrMore(value.nodeName).optional(),
    sequence: section({
      digits: choice(3, 5).default(3),
      wrap: choice("000", "001").optional(),
      repair: flag.optional(),
    }).prefault({}),
    requests: section({
      answer: choice("any", "routed").optional(),
      via: value.text("a link's name").optional(),
      heading: choice("BM", "BI").default("BM"),
      rate: value.wholeNumber(1, 1_000_000).default(100),
      backlog: value.wholeNumber(1, 4000).default(1000),
    }).prefault({}),
    alarms: section({
      linkDown: value.interval.optional(),
      queueAge: value.interval.optional(),
      warningAge: value.interval.optional(),
      queueLength: value.wholeNumber(1, 1e9).optional(),
      silence: value.interval.optional(),
    }).prefault({}),
    retention: section({ queued: value.interval.optional() }).prefault({}),
    catchUp: choice("oldestFirst", "newestFirst").default("oldestFirst"),
    fallback: section({
      to: value.text("a link's name"),
      after: value.interval.default(10 * MINUTE_MS),
      keep: flag.default(true),
      notify: flag.default(false),
    }).optional(),
    maxSize: value.bulletinLimit.default(MAX_BINARY_OCTETS),
    in: inSchema.optional(),
    out: outSchema.optional(),
  });
}

export type LinkConfig = z.output<ReturnType<typeof linkSchema>> & { readonly name: string };

/** Where the link waits for its peers to connect. */
export function listenAddresses(link: LinkConfig): value.Address[] {
  return [link.in, link.out].flatMap((side) => side?.traits.listensOn.map(({ address }) => address) ?? []);
}
