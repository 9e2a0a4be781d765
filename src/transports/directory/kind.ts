// A folder on this machine, or on a file system that is mounted here.

import { join } from "node:path";
import { SECOND_MS } from "../../support/clock.js";
import { Collector } from "../files/collector.js";
import { FileCarrier } from "../files/file-carrier.js";
import { checkFileOut, fileReadingOf } from "../files/settings.js";
import { defineKind } from "../link-kind.js";
import { localEndpoints } from "./local-folder.js";
import { LocalSource } from "./local-source.js";
import { inKeys, outKeys } from "./settings.js";

export const directory = defineKind({
  types: ["directory"],
  in: {
    settings: inKeys,
    traits: (settings) => ({
      runsOn: "every node",
      folder: { path: settings.path, takesSubfolders: settings.subfolders },
      fileReading: fileReadingOf(settings),
    }),
    receive: (settings, context) =>
      new Collector(new LocalSource(settings, context.clock), settings, context.receiver, context),
  },
  out: {
    settings: outKeys,
    check: checkFileOut,
    carriesFiles: true,
    traits({ path, template = "" }) {
      const fixed = /^([^{]+)\//.exec(template)?.[1];
      return { folder: { path, fixedSubfolder: fixed && join(path, fixed) } };
    },
    send: (settings, context) =>
      new FileCarrier(
        settings,
        { endpoints: localEndpoints(settings, context.clock), maxRetryMs: 2 * SECOND_MS, retryPrimaryMs: Infinity },
        context,
      ),
  },
});
