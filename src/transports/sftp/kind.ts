// A folder on an SFTP server.

import { checkReadable } from "../common-settings.js";
import { serverKind } from "../files/server-kind.js";
import { sftpKeys } from "./settings.js";
import { sftpEndpoints } from "./sftp-folder.js";

export const sftp = serverKind({
  types: ["sftp"],
  settings: sftpKeys,
  check({ privateKey, password }, report) {
    if (!privateKey && password === undefined) report("", 'give a "privateKey" or a "password"');
    checkReadable("privateKey", privateKey, report);
  },
  endpoints: sftpEndpoints,
});
