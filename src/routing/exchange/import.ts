// Turns another switch's routing into a table of ours. What cannot be translated is listed, never thrown.

import { isCatalogueLine } from "./catalogue-lines.js";
import { type ImportingCentre, importCatalogue } from "./import-catalogue.js";
import { importSundew } from "./sundew/import-sundew.js";
import { isSundewLine } from "./sundew/read-conf.js";
import { type ImportedTable, sourceLines, writeTable } from "./translation.js";

export const IMPORT_FORMATS = ["catalogue", "sundew"] as const;

interface ImportOptions {
  /** By default, the one that more lines have. */
  readonly format?: (typeof IMPORT_FORMATS)[number] | undefined;
  readonly site: ImportingCentre;
  /** For includes. Returns the decoded text of a file, or throws an Error that says why not. */
  read(path: string): string;
}

/** Null if no line of the text has the format. */
export function importTable(file: string, text: string, { format, site, read }: ImportOptions): ImportedTable | null {
  const lines = sourceLines(file, text);
  const counts = { catalogue: lines.filter(isCatalogueLine).length, sundew: lines.filter(isSundewLine).length };
  const chosen = format ?? (counts.catalogue > counts.sundew ? "catalogue" : "sundew");
  if (counts[chosen] === 0 || text.includes("\0")) return null;
  const translation = chosen === "catalogue" ? importCatalogue(file, lines, site) : importSundew(file, lines, read);
  return writeTable(
    file,
    translation,
    site.links.map(({ name }) => name),
  );
}
