// Makes a kind of link out of a protocol that reaches a folder on a server. Its `in` pulls files and its `out` pushes them.

import type { z } from "zod";
import { type Clock, SECOND_MS } from "../../support/clock.js";
import * as value from "../../support/setting-values.js";
import { checkingContent, retryPrimary } from "../common-settings.js";
import { defineKind, type LinkKind, type PathSchema, type Report, type SettingsOf } from "../link-kind.js";
import type { Endpoint, ServerFolder } from "../transport.js";
import { Collector } from "./collector.js";
import { FileCarrier } from "./file-carrier.js";
import { ServerSource } from "./server-source.js";
import { checkFileOut, fileReadingOf, makingFiles, takingFiles } from "./settings.js";

/** The keys that every protocol has. */
export const serverKeys = {
  host: value.oneOrMore(value.host),
  user: value.text("a user name"),
  path: value.text("a folder on the server"),
  timeout: value.interval.default(30 * SECOND_MS),
  retryPrimary,
};

const pulling = {
  ...takingFiles,
  ...checkingContent,
  scan: value.interval.default(10 * SECOND_MS),
  keep: value.flag.default(false),
};

const MAX_RETRY_MS = 20 * SECOND_MS;

export interface ServerProtocol<Keys extends z.ZodRawShape> {
  readonly types: LinkKind["types"];
  /** `serverKeys`, and those that the protocol needs to log in. */
  settings(path: PathSchema): Keys;
  check(settings: SettingsOf<Keys>, report: Report): void;
  /** The primary first, then the alternates. */
  endpoints(settings: SettingsOf<Keys>, clock: Clock): Endpoint<ServerFolder>[];
}

export function serverKind<Keys extends typeof serverKeys>(definition: ServerProtocol<Keys>): LinkKind {
  // Only the protocol reads its own keys, so here it is enough to know the common ones.
  const protocol = definition as ServerProtocol<z.ZodRawShape> as ServerProtocol<typeof serverKeys>;
  return defineKind({
    types: protocol.types,
    in: {
      settings: (path) => ({ ...protocol.settings(path), ...pulling }),
      check: (settings, report) => protocol.check(settings, report),
      traits: (settings) => ({ fileReading: fileReadingOf(settings) }),
      receive(settings, context) {
        const source = new ServerSource(protocol.endpoints(settings, context.clock), settings, context);
        return new Collector(source, settings, context.receiver, context);
      },
    },
    out: {
      settings: (path) => ({ ...protocol.settings(path), ...makingFiles }),
      check(settings, report) {
        protocol.check(settings, report);
        checkFileOut(settings, report);
      },
      carriesFiles: true,
      send(settings, context) {
        const endpoints = protocol.endpoints(settings, context.clock);
        const dialling = { endpoints, maxRetryMs: MAX_RETRY_MS, retryPrimaryMs: settings.retryPrimary };
        return new FileCarrier(settings, dialling, context);
      },
    },
  });
}
