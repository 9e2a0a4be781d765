import { MINUTE_MS } from "../../support/clock.js";
import * as value from "../../support/setting-values.js";
import { flag, oneOrMore } from "../../support/setting-values.js";
import { retryPrimary } from "../common-settings.js";
import type { SettingsOf } from "../link-kind.js";

/** Either end may make the connection, whichever way the bulletins go. */
const meetingKeys = {
  listen: value.address.optional(),
  allow: oneOrMore(value.subnet).optional(),
  connect: oneOrMore(value.address).optional(),
  retryPrimary,
};

export const inKeys = {
  ...meetingKeys,
  maxConnections: value.wholeNumber(1, 256).default(32),
  ack: flag.default(false),
  timeout: value.interval.default(MINUTE_MS),
};

export const outKeys = {
  ...meetingKeys,
  ack: flag.default(false),
  replay: flag.default(true),
  timeout: value.interval.optional(),
  bandwidth: value.bandwidth.optional(),
};

export type MeetingSettings = SettingsOf<typeof meetingKeys>;
export type SocketInSettings = SettingsOf<typeof inKeys>;
export type SocketOutSettings = SettingsOf<typeof outKeys>;
