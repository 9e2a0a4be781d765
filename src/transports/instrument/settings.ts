import { HOUR_MS, SECOND_MS } from "../../support/clock.js";
import * as value from "../../support/setting-values.js";
import { choice, oneOrMore } from "../../support/setting-values.js";
import type { SettingsOf } from "../link-kind.js";

export const inKeys = {
  listen: value.address.optional(),
  allow: oneOrMore(value.subnet).optional(),
  connect: value.address.optional(),
  mode: choice("poll", "push").default("poll"),
  frames: oneOrMore(value.frameId).default(["001"]),
  history: value.history.default(72 * HOUR_MS),
  setClock: value.interval.optional(),
  timeout: value.interval.default(3 * SECOND_MS),
};

export type InstrumentSettings = SettingsOf<typeof inKeys>;
