import { MINUTE_MS } from "../../support/clock.js";
import * as value from "../../support/setting-values.js";
import { flag, oneOrMore } from "../../support/setting-values.js";
import { retryPrimary } from "../common-settings.js";
import type { SettingsOf } from "../link-kind.js";

export const inKeys = {
  listen: value.address,
  allow: oneOrMore(value.subnet).optional(),
  maxConnections: value.wholeNumber(1, 256).default(32),
  ack: flag.default(false),
  timeout: value.interval.default(MINUTE_MS),
};

export const outKeys = {
  connect: oneOrMore(value.address),
  ack: flag.default(false),
  replay: flag.default(true),
  retryPrimary,
  timeout: value.interval.optional(),
  bandwidth: value.bandwidth.optional(),
};

export type SocketInSettings = SettingsOf<typeof inKeys>;
export type SocketOutSettings = SettingsOf<typeof outKeys>;
