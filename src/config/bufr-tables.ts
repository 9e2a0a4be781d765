// Reads the user's own BUFR tables: every CSV file in a folder and its sub-folders.

import { join } from "node:path";
import { checkUserTables } from "../formats/bufr/user-tables.js";
import type { Aids, TableFile } from "../formats/format.js";
import type { Diagnostic } from "../routing/rule.js";
import { explain } from "../support/errors.js";
import { SettingsSource } from "./settings-source.js";

const MAX_FILES = 500;
const MAX_FILE_OCTETS = 8_000_000;

export function loadAids(
  folder: string | undefined,
  source = new SettingsSource(),
): { aids: Aids; diagnostics: Diagnostic[] } {
  const bufrTables: TableFile[] = [];
  if (folder === undefined) return { aids: { bufrTables }, diagnostics: [] };
  const fault = (name: string, line: number, message: string): Diagnostic => ({
    severity: "error",
    file: join(folder, name),
    line,
    message,
  });
  let reading = "";
  try {
    const names = source.list(folder).filter((name) => /(?:^|\/)[^./~][^/]*\.csv$/i.test(name));
    if (names.length === 0 || names.length > MAX_FILES)
      throw new Error(`it must hold from 1 to ${MAX_FILES} CSV files`);
    for (reading of names)
      bufrTables.push({ name: reading, text: source.read(join(folder, reading), MAX_FILE_OCTETS) });
  } catch (thrown) {
    return {
      aids: { bufrTables },
      diagnostics: [fault(reading, 0, `cannot read the BUFR tables: ${explain(thrown)}`)],
    };
  }
  return {
    aids: { bufrTables },
    diagnostics: checkUserTables(bufrTables).map(({ file, line, message }) => fault(file, line, message)),
  };
}
