// A decoded content as tables for people, cut to a size that a page or a terminal can bear.

import { type DecodeResult, formatNamed } from "./content.js";
import type { Cell, Sheet } from "./format.js";

export interface SheetLimits {
  readonly sheets: number;
  readonly rows: number;
  readonly cells: number;
}

export interface ShownSheet extends Sheet {
  /** Before the cut. */
  readonly rowCount: number;
}

export function sheetsOf({ format, data }: Pick<DecodeResult, "format" | "data">): Iterable<Sheet> {
  return formatNamed(format)?.present(data) ?? [];
}

export function cutSheets(sheets: Iterable<Sheet>, limits: SheetLimits): { sheets: ShownSheet[]; hasMore: boolean } {
  const shown: ShownSheet[] = [];
  let cells = 0;
  for (const sheet of sheets) {
    if (sheet.rows.length === 0) continue;
    if (shown.length >= limits.sheets || cells >= limits.cells) return { sheets: shown, hasMore: true };
    const rows = sheet.rows.slice(0, Math.min(limits.rows, Math.ceil((limits.cells - cells) / sheet.columns.length)));
    cells += rows.length * sheet.columns.length;
    shown.push({ ...sheet, rows, rowCount: sheet.rows.length });
  }
  return { sheets: shown, hasMore: false };
}

/** One table that has the columns of all, after two that say which item and sheet a row is from. */
export function* joinSheets(labelled: readonly (readonly [item: string, sheet: Sheet])[]): Generator<Cell[]> {
  const columns = [...new Set(labelled.flatMap(([, sheet]) => sheet.columns))];
  yield ["item", "sheet", ...columns];
  for (const [item, sheet] of labelled) {
    const places = columns.map((column) => sheet.columns.indexOf(column));
    for (const row of sheet.rows) yield [item, sheet.title, ...places.map((place) => row[place] ?? null)];
  }
}
