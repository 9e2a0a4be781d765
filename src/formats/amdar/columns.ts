// Cuts an observation line into its fields, which have fixed widths and nothing between them.

import { fromBase40 } from "./base40.js";
import type { DownlinkField } from "./layout.js";

export const isMissing = (text: string): boolean => /^[ /]*$/.test(text);

/** Whether the text has the look of its field, whatever its value. */
export function fits(field: DownlinkField, text: string): boolean {
  if (isMissing(text)) return true;
  if (field.shape) return field.shape.test(text.trimStart());
  return field.isBase40 ? fromBase40(text) !== null : /^ *(?:[-+] *)?\d+$/.test(text);
}

export const widthOf = (fields: readonly DownlinkField[]): number => fields.reduce((sum, { width }) => sum + width, 0);

/** Null if the line has not the length that its fields add up to. */
export function cut(line: string, fields: readonly DownlinkField[]): string[] | null {
  const [field, ...others] = fields;
  if (!field) return line.trim() === "" ? [] : null;
  const { short } = field;
  const widths = short?.shape.test(line.slice(0, short.width)) ? [field.width, short.width] : [field.width];
  for (const width of widths) {
    const rest = line.length >= width && cut(line.slice(width), others);
    if (rest) return [line.slice(0, width), ...rest];
  }
  return null;
}

/**
 * For a line whose runs of blanks have shrunk to one each, as in a text copied from a page or a mail. A field that
 * starts with a blank may then have any width up to its own. Null unless there is just one way to read the line.
 */
export function cutShrunk(line: string, fields: readonly DownlinkField[]): string[] | null {
  /** By how much of the line they use. Two are enough to know that there is doubt. */
  let readings = new Map<number, string[][]>([[0, [[]]]]);
  for (const field of fields) {
    const longer = new Map<number, string[][]>();
    for (const [at, starts] of readings) {
      for (let width = 1; width <= field.width && at + width <= line.length; width++) {
        const text = line.slice(at, at + width);
        const isWhole = width === field.width || (width === field.short?.width && field.short.shape.test(text));
        if (!(isWhole || /^ \S/.test(text)) || !fits(field, text)) continue;
        const found = [...(longer.get(at + width) ?? []), ...starts.map((start) => [...start, text])];
        longer.set(at + width, found.slice(0, 2));
      }
    }
    readings = longer;
  }
  const [only, other] = readings.get(line.length) ?? [];
  return only && !other ? only : null;
}
