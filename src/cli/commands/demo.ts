import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Accounts } from "../../console/access/accounts.js";
import { signInLink } from "../../console/api/users.js";
import { UsageError } from "../../support/errors.js";
import type { Log } from "../../support/log.js";
import { wholeNumber } from "../../support/setting-values.js";
import { Demo } from "../demo/demo.js";
import { stopSignal } from "../launch.js";
import { answer, type CommonOptions, table } from "../output.js";

/** The demo logs nothing, because the consoles show what happens. */
const SILENCE: Log = { debug() {}, info() {}, warn() {}, error() {}, child: () => SILENCE };

export async function main(options: CommonOptions & { port: string }): Promise<boolean> {
  const port = wholeNumber(1, 65_533).safeParse(options.port).data;
  if (port === undefined) throw new UsageError("--port takes the first of three port numbers");
  const stopping = stopSignal();
  const root = await mkdtemp(join(tmpdir(), "gts-demo-"));
  const demo = new Demo(root);
  try {
    await demo.start(port, SILENCE);
    const centres = await Promise.all(
      [...demo.centres].map(async ([centre, { running, server }]) => {
        // The sign-in link made at the start has expired, because the demo's clock has since run through a day.
        const url = await signInLink({
          url: server.url,
          accounts: new Accounts(running.parts.store, running.parts.clock),
        });
        return { centre, url, config: running.parts.settings.current.file };
      }),
    );
    answer(options, { centres }, () => [
      "Three centres are exchanging made-up traffic. Each link signs one browser in:",
      "",
      ...table(
        centres.map(({ centre, url }) => [centre, url]),
        "  ",
      ),
      "",
      "The circuit from BABJ to EDZW fails and mends now and then. For the commands:",
      "",
      `  export GTS_SWITCH_CONFIG=${centres[0]?.config}`,
      "  gts-switch instrument weather-station READDATA",
      "",
      "Ctrl-C stops the demo and removes its files.",
    ]);
    await stopping;
  } finally {
    await demo.stop();
    await rm(root, { recursive: true, force: true });
  }
  return true;
}
