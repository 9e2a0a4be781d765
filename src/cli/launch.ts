// Wires a store, a switch and its console together, and takes them apart again.

import { mkdir } from "node:fs/promises";
import { linksHere } from "../cluster/jobs.js";
import { LINK_KINDS } from "../config/link-schema.js";
import { formatDiagnostic, type Settings } from "../config/load.js";
import { loadInBackground } from "../config/load-in-background.js";
import { type ConsoleServer, startConsole } from "../console/server.js";
import type { Clock } from "../support/clock.js";
import type { Log } from "../support/log.js";
import { openStore } from "./open-store.js";
import { Switch } from "./switch.js";

export interface Launched {
  readonly running: Switch;
  readonly server: ConsoleServer;
  stop(): Promise<void>;
}

export async function launch(settings: Settings, log: Log, clock: Clock, isDemo = false): Promise<Launched> {
  const { config } = settings;
  const store = await openStore(config, config.node ?? null, {
    now: () => clock.now(),
    duplicateWindowMs: () => running.parts.settings.config.retention.duplicates,
  });
  const running: Switch = new Switch(settings, {
    store,
    clock,
    log,
    kinds: LINK_KINDS,
    loadSettings: (stopping) => loadInBackground(settings.file, stopping),
  });
  const stopSwitch = (): Promise<void> => running.stop().then(() => store.close());
  try {
    for (const warning of settings.warnings) log.warn(formatDiagnostic(warning));
    // So that a sender finds its folder as soon as the switch answers. A link that cannot make its own says so itself.
    for (const side of linksHere(config).flatMap((link) => [link.in, link.out])) {
      if (side?.traits.folder) await mkdir(side.traits.folder.path, { recursive: true }).catch(() => {});
    }
    await running.start();
    const server = await startConsole(running.parts, isDemo);
    return { running, server, stop: () => server.close().then(stopSwitch) };
  } catch (thrown) {
    await stopSwitch();
    throw thrown;
  }
}

/** Listens from the moment of the call: by default either signal would kill the process. */
export function stopSignal(): Promise<string> {
  return new Promise((resolve) => process.on("SIGTERM", resolve).on("SIGINT", resolve));
}
