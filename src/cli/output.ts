// What commands print. Everything goes through `printable`, as most of it came from outside.

import { createRequire } from "node:module";
import { printable, quoted } from "../message/printable.js";
import { formatSpan } from "../support/clock.js";
import { UsageError } from "../support/errors.js";
import { jsonChunks } from "./json.js";

export interface CommonOptions {
  readonly config: string;
  readonly json?: boolean;
}

export type Cell = string | number | null | undefined;

export function print(...lines: readonly string[]): void {
  if (lines.length > 0) process.stdout.write(`${lines.map(printable).join("\n")}\n`);
}

export function printError(message: string): void {
  process.stderr.write(`${message.split("\n").map(printable).join("\n")}\n`);
}

/** Prints `value` as JSON if that was asked for, else the lines for people. */
export function answer({ json }: Pick<CommonOptions, "json">, value: unknown, lines: () => readonly string[]): void {
  if (json) for (const chunk of jsonChunks(value, process.stdout.isTTY)) process.stdout.write(chunk);
  else for (const line of lines()) print(line);
}

/** Aligned columns; numbers stand to the right. */
export function table(
  rows: readonly (readonly Cell[])[],
  indent = "",
  showNumber = (value: number): string => value.toLocaleString("en"),
): string[] {
  const texts = rows.map((row) =>
    row.map((cell) => printable(typeof cell === "number" ? showNumber(cell) : (cell ?? "-"))),
  );
  const columns = Array.from({ length: rows[0]?.length ?? 0 }, (_, column) => ({
    width: texts.reduce((widest, row) => Math.max(widest, widthOf(row[column] ?? "")), 0),
    isNumeric:
      rows.some((row) => typeof row[column] === "number") &&
      !rows.slice(1).some((row) => typeof row[column] === "string" && row[column] !== ""),
  }));
  return texts.map((row) => {
    const cells = row.map((text, index) => {
      const padding = " ".repeat((columns[index]?.width ?? 0) - widthOf(text));
      return columns[index]?.isNumeric ? padding + text : text + padding;
    });
    return `${indent}${cells.join("  ")}`.trimEnd();
  });
}

let stringWidth: typeof import("string-width") | undefined;

/** How many cells of a terminal `text` takes. Most tables are ASCII, so the library is loaded only when needed. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  stringWidth ??= createRequire(import.meta.url)("string-width") as typeof import("string-width");
  return stringWidth(text);
}

/** An ISO time without its T, its milliseconds and its Z. */
export function shortTime(iso: string): string {
  return iso.slice(0, 19).replace("T", " ");
}

/** An item's id as we print it, with or without its #. */
export function itemId(typed: string): number {
  if (!/^#?\d{1,15}$/.test(typed)) throw new UsageError(`${quoted(typed)} is no item number`);
  return Number(typed.replace("#", ""));
}

export function ago(iso: string | null): string | null {
  return iso && formatSpan(Date.now() - Date.parse(iso));
}
