import { MINUTE_MS, SECOND_MS } from "../../support/clock.js";
import { flag, interval } from "../../support/setting-values.js";
import { makingFiles, takingFiles } from "../files/settings.js";
import type { PathSchema, SettingsOf } from "../link-kind.js";

export const inKeys = (path: PathSchema) => ({
  path,
  scan: interval.default(5 * SECOND_MS),
  poll: flag.default(false),
  ...takingFiles,
});

export const outKeys = (path: PathSchema) => ({ path, timeout: interval.default(MINUTE_MS), ...makingFiles });

export type DirectoryInSettings = SettingsOf<ReturnType<typeof inKeys>>;
export type DirectoryOutSettings = SettingsOf<ReturnType<typeof outKeys>>;
