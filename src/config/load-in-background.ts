// Loads the settings for a switch that is carrying traffic. Large files take seconds to read and compile, so a thread
// does that, and the main thread takes in the result a small part at a time.

import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import type { TableFile } from "../formats/format.js";
import type { Diagnostic } from "../routing/rule.js";
import { TableAssembler } from "../routing/transfer.js";
import { formatSpan, MINUTE_MS } from "../support/clock.js";
import { explain } from "../support/errors.js";
import { VERSION } from "../support/version.js";
import { startWorker } from "../support/workers.js";
import type { LinkConfig } from "./link-schema.js";
import { ConfigError, linkFacts, type Settings } from "./load.js";
import type { LoadOrder, SettingsPart } from "./load-thread.js";
import type { Draft } from "./settings-source.js";

/** The files may lie on a mount that has hung. */
const DEADLINE_MS = 5 * MINUTE_MS;

/** Gives what `loadSettings` and `withFoldersChecked` would. Rejects with a ConfigError if anything is wrong. */
export async function loadInBackground(path: string, stopping?: AbortSignal, draft?: Draft): Promise<Settings> {
  const { port1: port, port2 } = new MessageChannel();
  const order: LoadOrder = { path, draft, version: VERSION, port: port2 };
  const thread = startWorker(new URL("./load-thread.js", import.meta.url), {
    workerData: order,
    transferList: [port2],
  });
  const deadline = AbortSignal.timeout(DEADLINE_MS);
  try {
    await once(thread, "message", { signal: stopping ? AbortSignal.any([stopping, deadline]) : deadline }).catch(
      (thrown: unknown) => {
        if (stopping?.aborted) throw new Error("the switch is stopping");
        const why = deadline.aborted ? `that takes over ${formatSpan(DEADLINE_MS)}` : explain(thrown);
        throw new ConfigError([{ severity: "error", file: path, line: 0, message: `cannot load it: ${why}` }]);
      },
    );
    return await assemble(port);
  } finally {
    port.close();
    thread.on("error", () => {}).unref();
    void thread.terminate();
  }
}

async function assemble(port: MessagePort): Promise<Settings> {
  const [diagnostics, links, bufrTables]: [Diagnostic[], LinkConfig[], TableFile[]] = [[], [], []];
  let loaded: { settings: Omit<Settings, "table" | "warnings">; table: TableAssembler } | undefined;
  for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) {
    const part: SettingsPart = next.message;
    if (part.part === "diagnostics") diagnostics.push(...part.diagnostics);
    else if (part.part === "links") links.push(...part.links);
    else if (part.part === "bufrTable") bufrTables.push(part.table);
    else if (part.part === "settings") {
      const facts = links.map((link) => linkFacts(link.name, link));
      loaded = { settings: part.settings, table: new TableAssembler(part.settings.config.centre, facts) };
    } else loaded?.table.add(part);
    await nextTurn();
  }
  if (!loaded || diagnostics.some(({ severity }) => severity === "error")) throw new ConfigError(diagnostics);
  const { config, aids, ...rest } = loaded.settings;
  const table = loaded.table.finish();
  await nextTurn();
  return { ...rest, config: { ...config, links }, aids: { ...aids, bufrTables }, table, warnings: diagnostics };
}
