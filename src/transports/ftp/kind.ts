// A folder on an FTP server, with or without TLS.

import { checkReadable } from "../common-settings.js";
import { serverKind } from "../files/server-kind.js";
import { ftpEndpoints } from "./ftp-folder.js";
import { ftpKeys } from "./settings.js";

export const ftp = serverKind({
  types: ["ftp", "ftps"],
  settings: ftpKeys,
  check({ type, ca, implicit, mode, activeAddress, activePorts }, report) {
    if (mode !== "active" && (activeAddress || activePorts))
      report("", '"activeAddress" and "activePorts" need "mode: active"');
    if (type === "ftps") checkReadable("ca", ca, report);
    else if (ca || implicit) report("", '"ca" and "implicit" need "type: ftps"');
  },
  endpoints: ftpEndpoints,
});
