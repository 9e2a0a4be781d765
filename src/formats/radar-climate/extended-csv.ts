// WOUDC extended CSV: blocks of a #NAME line, a line of column names and rows, with comments that start with *.

import { quoted } from "../../message/printable.js";
import type { Problems } from "../problems.js";

export interface CsvTableRow {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface CsvTable {
  /** In upper case. */
  readonly name: string;
  readonly line: number;
  /** The first names the columns. */
  readonly rows: CsvTableRow[];
}

export function readBlocks(lines: readonly string[], problems: Problems): { blocks: CsvTable[]; comments: string[] } {
  // A spreadsheet may have saved the file with its own separator.
  const separator = lines.map((line) => /^\W{0,9}Class"? *([,;\t])/i.exec(line)?.[1]).find(Boolean) ?? ",";
  const blocks: CsvTable[] = [];
  const comments: string[] = [];
  for (const [index, text] of lines.entries()) {
    const cells = cellsOf(text, separator);
    const [first] = cells;
    const line = index + 1;
    const block = blocks.at(-1);
    if (first === undefined) continue;
    if (first.startsWith("*")) comments.push(cells.join(", ").slice(1).trim());
    else if (first.startsWith("#")) blocks.push({ name: first.slice(1).trim().toUpperCase(), line, rows: [] });
    else if (block) block.rows.push({ line, cells });
    else problems.warning(`${quoted(text)} stands before the first block`, { line });
  }
  return { blocks, comments };
}

/** Trimmed and unquoted, without the empty ones at the end. */
function cellsOf(line: string, separator: string): string[] {
  const cells: string[] = [];
  let cell = "";
  let isQuoted = false;
  let previous = "";
  for (const character of line) {
    if (character === '"') {
      isQuoted = !isQuoted;
      if (isQuoted && previous === '"') cell += character;
    } else if (character === separator && !isQuoted) {
      cells.push(cell.trim());
      cell = "";
    } else if (character >= " ") cell += character;
    previous = character;
  }
  cells.push(cell.trim());
  while (cells.at(-1) === "") cells.pop();
  return cells;
}
