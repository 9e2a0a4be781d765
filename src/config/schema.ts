// The top-level keys of switch.yaml and their defaults. Times are milliseconds and sizes octets once read.

import { resolve } from "node:path";
import { z } from "zod";
import { DAY_MS, MINUTE_MS, SECOND_MS } from "../support/clock.js";
import * as value from "../support/setting-values.js";
import { choice, oneOrMore, section } from "../support/setting-values.js";
import type { LinkKind } from "../transports/link-kind.js";
import { DEFAULT_DATA_FOLDER } from "./data-folder.js";
import { expectSchema } from "./expect-schema.js";
import { LINK_KINDS, type LinkConfig, linkSchema } from "./link-schema.js";

/** `folder` is where switch.yaml lies. */
export function configSchema(folder: string, kinds: readonly LinkKind[] = LINK_KINDS) {
  const path = value.text("a path").transform((relative) => resolve(folder, relative));
  return section({
    centre: value.cccc,
    data: path.prefault(DEFAULT_DATA_FOLDER),
    store: value.databaseAddress.optional(),
    node: value.nodeName.optional(),
    routes: oneOrMore(path),
    bufrTables: path.optional(),
    welcome: value.flag.default(false),
    console: section({
      listen: value.address.prefault("127.0.0.1:8386"),
      hosts: oneOrMore(value.text("a host name")).default([]),
      tls: section({ certificate: path, key: path }).optional(),
    }).prefault({}),
    alarms: section({
      webhook: value.webAddress.optional(),
      diskFree: value.size.optional(),
      linkDown: value.interval.default(10 * SECOND_MS),
      queueAge: value.interval.default(15 * MINUTE_MS),
      warningAge: value.interval.default(2 * MINUTE_MS),
      queueLength: value.wholeNumber(1, 1e9).default(10_000),
      silence: value.interval.optional(),
    }).prefault({}),
    expect: expectSchema,
    requests: section({ answer: choice("any", "routed").default("any") }).prefault({}),
    log: section({
      level: choice("error", "warn", "info", "debug").default("info"),
      format: choice("auto", "text", "json").default("auto"),
    }).prefault({}),
    retention: section({
      delivered: value.interval.default(DAY_MS),
      duplicates: value.duration.default(DAY_MS),
      queued: value.interval.default(7 * DAY_MS),
      unrouted: value.interval.default(7 * DAY_MS),
      quarantined: value.interval.default(7 * DAY_MS),
    }).prefault({}),
    links: z
      .record(z.string(), linkSchema(path, kinds))
      .transform((links): LinkConfig[] => Object.entries(links).map(([name, link]) => ({ name, ...link }))),
  });
}

export type Config = z.output<ReturnType<typeof configSchema>>;
