import * as value from "../../support/setting-values.js";
import { serverKeys } from "../files/server-kind.js";
import type { PathSchema, SettingsOf } from "../link-kind.js";

export const sftpKeys = (path: PathSchema) => ({
  ...serverKeys,
  port: value.port.default(22),
  password: value.secret.optional(),
  privateKey: path.optional(),
  passphrase: value.secret.optional(),
  hostKey: value.oneOrMore(value.hostKey),
});

export type SftpSettings = SettingsOf<ReturnType<typeof sftpKeys>>;
