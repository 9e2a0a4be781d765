import { stringify } from "csv-stringify/sync";

type Cell = string | number | boolean | null | undefined;

/** The library's own `escape_formulas` misses a formula after leading spaces, which a spreadsheet may trim. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;

/** Writes CSV as in RFC 4180. Text that a spreadsheet would run as a formula gets an apostrophe first. */
export function toCsv(rows: readonly (readonly Cell[])[]): string {
  return stringify([...rows], {
    record_delimiter: "windows",
    // Spreadsheets in many locales split at a semicolon, and any of them at a lone CR or LF.
    quoted_match: /[;\r\n]/,
    cast: { boolean: String, string: (text) => (FORMULA.test(text) ? `'${text}` : text) },
  });
}
