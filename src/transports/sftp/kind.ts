// A folder on an SFTP server.

import { existsSync, readFileSync, statSync } from "node:fs";
import { quoted } from "../../message/printable.js";
import { explain } from "../../support/errors.js";
import { checkReadable } from "../common-settings.js";
import { serverKind } from "../files/server-kind.js";
import type { Report } from "../link-kind.js";
import { isKnownAlgorithm, oldAlgorithmNames } from "./algorithms.js";
import { MAX_KEY_OCTETS, PassphraseError, readPrivateKey } from "./private-key.js";
import { type SshLogin, sftpKeys } from "./settings.js";
import { sftpEndpoints } from "./sftp-folder.js";

export const sftp = serverKind({
  types: ["sftp"],
  settings: sftpKeys,
  check(settings, report) {
    checkLogin(settings, report);
    if (settings.jump)
      checkLogin(settings.jump, (key, message, severity) => report(key ? `jump.${key}` : "jump", message, severity));
  },
  endpoints: sftpEndpoints,
});

function checkLogin({ privateKey, passphrase, password, oldAlgorithms = [] }: SshLogin, report: Report): void {
  if (!privateKey && password === undefined) report("", 'give a "privateKey" or a "password"');
  for (const name of oldAlgorithms.filter((name) => !isKnownAlgorithm(name)))
    report("oldAlgorithms", `we have no algorithm ${quoted(name)}; the old ones are ${oldAlgorithmNames().join(", ")}`);
  checkReadable("privateKey", privateKey, report);
  if (!privateKey || !existsSync(privateKey)) return;
  try {
    const stats = statSync(privateKey);
    if (!stats.isFile() || stats.size > MAX_KEY_OCTETS) throw new Error("it is not a key file");
    readPrivateKey(privateKey, readFileSync(privateKey), passphrase);
  } catch (thrown) {
    const key = thrown instanceof PassphraseError && passphrase ? "passphrase" : "privateKey";
    // One link's key must not keep the whole switch from starting. The link goes down with the same reason.
    report(key, `cannot use ${privateKey}: ${explain(thrown)}`, "warning");
  }
}
