// A slot is the place of one group in a layout: the fields that it holds, and the record that they belong to.

import { quoted } from "../../../message/printable.js";
import type { ContentPlace, Problems } from "../../problems.js";
import { type FieldValues, type GroupField, readField } from "../common/fields.js";
import type { Day } from "./values.js";

export interface ValueSlot {
  readonly table: "hours" | "days" | "sunshine" | "month";
  /** In `hours`, counted from 20:00 on the day before; in `sunshine`, as the clock shows it. */
  readonly hour: number;
  readonly fields: readonly GroupField<Day>[];
}

/** The standard prints its fillers at other widths than their fields', and with dots for some of the commas. */
function atFullWidth(text: string, width: number): string {
  if (/^[.,]{3,6}$/.test(text)) return ",".repeat(width);
  return (/^A?—+$/.test(text) ? text.padEnd(width, "-") : text).replace(/[—−]/g, "-");
}

/** Reads one group, whose fields follow each other with nothing between. */
export function readGroup(
  record: FieldValues,
  fields: ValueSlot["fields"],
  group: string,
  day: Day,
  place: ContentPlace,
  problems: Problems,
): void {
  const width = fields.reduce((sum, field) => sum + (field[1] ?? 0), 0);
  const text = /^\/+$/.test(group) ? "/".repeat(width) : atFullWidth(group, width);
  let at = 0;
  for (const field of fields) {
    const end = at + (field[1] ?? 0);
    readField(record, field, text.length === width ? text.slice(at, end) : "/", day, place, problems);
    at = end;
  }
  if (text.length === width) return;
  const name = fields[0]?.[0] ?? "group";
  record.unread = { ...record.unread, [name]: group };
  problems.error(`${quoted(group)} cannot be ${name}: its group has ${width} characters`, place);
}

export const namesOf = (fields: ValueSlot["fields"]): string[] => fields.flatMap(([name]) => name ?? []);
