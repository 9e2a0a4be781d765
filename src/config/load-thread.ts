// The program of the thread that loads the settings for a running switch. It posts them in parts, and then says so.

import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import type { TableFile } from "../formats/format.js";
import type { Diagnostic } from "../routing/rule.js";
import { partsOf, type TablePart } from "../routing/transfer.js";
import { explain } from "../support/errors.js";
import { VERSION } from "../support/version.js";
import type { LinkConfig } from "./link-schema.js";
import { ConfigError, loadSettings, type Settings, withFoldersChecked } from "./load.js";
import type { Draft } from "./settings-source.js";

export interface LoadOrder {
  readonly path: string;
  readonly draft: Draft | undefined;
  /** Of the switch that asks. */
  readonly version: string;
  readonly port: MessagePort;
}

/** `settings` comes after the links and before the table, and lacks what the other parts hold. */
export type SettingsPart =
  | { readonly part: "diagnostics"; readonly diagnostics: readonly Diagnostic[] }
  | { readonly part: "links"; readonly links: readonly LinkConfig[] }
  | { readonly part: "bufrTable"; readonly table: TableFile }
  | { readonly part: "settings"; readonly settings: Omit<Settings, "table" | "warnings"> }
  | TablePart;

const LOT = 200;
const { path, draft, version, port } = workerData as LoadOrder;

function post(part: SettingsPart): void {
  port.postMessage(part, part.part === "trie" ? ([part.cells.buffer, part.places.buffer] as ArrayBuffer[]) : []);
}

function* lotsOf<T>(all: readonly T[]): Generator<T[]> {
  for (let at = 0; at < all.length; at += LOT) yield all.slice(at, at + LOT);
}

function postSettings({ table, warnings, config, aids, ...rest }: Settings): void {
  for (const diagnostics of lotsOf(warnings)) post({ part: "diagnostics", diagnostics });
  for (const links of lotsOf(config.links)) post({ part: "links", links });
  for (const bufrTable of aids.bufrTables) post({ part: "bufrTable", table: bufrTable });
  post({
    part: "settings",
    settings: { ...rest, config: { ...config, links: [] }, aids: { ...aids, bufrTables: [] } },
  });
  for (const part of partsOf(table)) post(part);
}

try {
  // This thread runs the files that are installed now, whose settings an older switch might misread.
  if (version !== VERSION) throw new Error(`version ${VERSION} has been installed since the start; restart the switch`);
  postSettings(await withFoldersChecked(loadSettings(path, { draft }), { draft }));
} catch (thrown) {
  const all: readonly Diagnostic[] =
    thrown instanceof ConfigError
      ? thrown.diagnostics
      : [{ severity: "error", file: path, line: 0, message: explain(thrown) }];
  for (const diagnostics of lotsOf(all)) post({ part: "diagnostics", diagnostics });
}
// The switch does not wait for this thread to end, as a look at a folder on a dead mount may never return.
parentPort?.postMessage("posted");
