import * as value from "../../support/setting-values.js";
import { serverKeys } from "../files/server-kind.js";
import type { PathSchema, SettingsOf } from "../link-kind.js";

/** The server and the jump host each have their own. */
const loginKeys = (path: PathSchema) => ({
  user: serverKeys.user,
  port: value.port.default(22),
  password: value.secret.optional(),
  privateKey: path.optional(),
  passphrase: value.secret.optional(),
  hostKey: value.oneOrMore(value.hostKey),
  oldAlgorithms: value.oneOrMore(value.text("the name of an SSH algorithm")).optional(),
});

export const sftpKeys = (path: PathSchema) => ({
  ...serverKeys,
  ...loginKeys(path),
  jump: value.section({ host: value.host, ...loginKeys(path), timeout: value.interval.optional() }).optional(),
});

export type SshLogin = Omit<SettingsOf<ReturnType<typeof loginKeys>>, "type">;
export type SftpSettings = SettingsOf<ReturnType<typeof sftpKeys>>;
