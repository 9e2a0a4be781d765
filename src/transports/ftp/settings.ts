import * as value from "../../support/setting-values.js";
import { serverKeys } from "../files/server-kind.js";
import type { PathSchema, SettingsOf } from "../link-kind.js";

export const ftpKeys = (path: PathSchema) => ({
  ...serverKeys,
  port: value.port.optional(),
  password: value.secret,
  ca: path.optional(),
  implicit: value.flag.default(false),
  mode: value.choice("passive", "active").default("passive"),
  activeAddress: value.ipAddress.optional(),
  activePorts: value.portRange.optional(),
});

export type FtpSettings = SettingsOf<ReturnType<typeof ftpKeys>>;
