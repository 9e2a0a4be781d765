import { setFlagsFromString } from "node:v8";
import { loadSettings, withFoldersChecked } from "../../config/load.js";
import { systemClock as clock, SECOND_MS } from "../../support/clock.js";
import { count } from "../../support/words.js";
import { type Launched, launch, stopSignal } from "../launch.js";
import { openLog } from "../logging.js";
import { type CommonOptions, print } from "../output.js";
import { welcome } from "../starter.js";

/** Past this, something is stuck in the system, such as a dead network mount. Nothing is lost by leaving. */
const STOP_LIMIT_MS = 20 * SECOND_MS;

export async function main(options: CommonOptions): Promise<boolean> {
  let launched: Launched | undefined;
  // Node 20 has no middle tier of compiler, and would leave the path of a message unoptimised for its first thousands.
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=40000");
  // On a large machine V8 lets its heap grow fourfold between collections, and with it the dead buffers that it holds.
  setFlagsFromString("--heap-growing-percent=10");
  const stopping = stopSignal();
  process.on("SIGHUP", () => launched?.running.parts.reloader.reload().catch(() => {}));

  const settings = await withFoldersChecked(loadSettings(options.config));
  const { config, table } = settings;
  const { log, flush } = openLog(options.json ? { ...config.log, format: "json" } : config.log);
  try {
    launched = await launch(settings, log, clock);
    const { url, firstSignIn } = launched.server;
    log.info(
      `${config.centre}${config.node ? `, node ${config.node},` : ""} is running with ${count(config.links.length, "link")} and ${count(table.rules.length, "rule")}; console at ${url}`,
    );
    if (config.welcome && !options.json) print(...welcome(settings, firstSignIn ?? url, clock.now()));
    else if (firstSignIn) log.info(`there is no user yet; this link signs one browser in: ${firstSignIn}`);

    log.info(`stopping on ${await stopping}`);
    setTimeout(() => {
      log.error("a link would not stop; leaving without it");
      process.exit(1);
    }, STOP_LIMIT_MS).unref();
    await launched.stop();
    log.info("stopped");
  } finally {
    await flush();
  }
  return true;
}
