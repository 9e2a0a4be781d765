// Records of fixed-width or separated fields, read by a layout that can be laid beside its standard.
//
// A record holds plain values, and beside them `flags` for those that the value alone would misstate. So zero is 0,
// missing is null, a trace is 0 flagged "trace", and what was not observed is null flagged "notObserved".

import { quoted } from "../../../message/printable.js";
import type { ContentPlace, Problems } from "../../problems.js";
import { round } from "../../units.js";

export type Plain = number | string | boolean | null;

export interface Flagged {
  readonly value: Plain;
  readonly flag: string;
}

export const TRACE: Flagged = { value: 0, flag: "trace" };
export const NOT_OBSERVED: Flagged = { value: null, flag: "notObserved" };

/** Gives undefined for text that cannot be this field. `context` is whatever the format passes, such as the day. */
export type FieldReader<Context = unknown> = (text: string, context: Context) => Plain | Flagged | undefined;

/** A field with no name is filler. One whose width is null may have any, between separators. */
export type GroupField<Context = unknown> = readonly [
  name: string | null,
  width: number | null,
  read: FieldReader<Context>,
];

export interface FieldValues {
  [name: string]: unknown;
  flags?: Record<string, string>;
  /** The text of the fields that could not be read. */
  unread?: Record<string, string>;
}

export const asText: FieldReader = (text) => text.trim() || null;

/** A whole number, perhaps signed or padded, that counts units of so many decimals. */
export function scaled(decimals: number, least = -Infinity, most = Infinity): FieldReader {
  return (text) => {
    const value = /^ *[-+]? *\d{1,15}$/.test(text)
      ? round(Number(text.replaceAll(" ", "")) / 10 ** decimals, Math.max(0, decimals))
      : Number.NaN;
    return value >= least && value <= most ? value : undefined;
  };
}

export const whole: FieldReader = scaled(0);

export function coded(meanings: Readonly<Record<string, Plain | Flagged>>): FieldReader {
  return (text) => (Object.hasOwn(meanings, text) ? meanings[text] : undefined);
}

/** The first reader that can read it. */
export function either<Context>(...readers: readonly FieldReader<Context>[]): FieldReader<Context> {
  return (text, context) => {
    for (const read of readers) {
      const value = read(text, context);
      if (value !== undefined) return value;
    }
    return undefined;
  };
}

/** A field that is filled with this character. */
export function filled(character: string, value: Plain | Flagged): FieldReader {
  return (text) => (text !== "" && text === character.repeat(text.length) ? value : undefined);
}

/** Four figures in tenths of a hectopascal, without the thousand. Nowhere is the pressure under 300 or over 1300. */
export const shortPressure: FieldReader = (text) =>
  /^[ \d]{3}\d$/.test(text) ? round(Number(text) / 10 + (Number(text) < 3000 ? 1000 : 0), 1) : undefined;

export const humidity: FieldReader = either(coded({ "%%": 100 }), scaled(0, 0, 100));

/** Reads one field into `record`. Solidi are missing in every field. */
export function readField<Context>(
  record: FieldValues,
  [name, width, read]: GroupField<Context>,
  text: string,
  context: Context,
  place: ContentPlace,
  problems: Problems,
): void {
  if (name === null) return;
  const found = /^\/+$/.test(text) ? null : text.length === (width ?? text.length) ? read(text, context) : undefined;
  const isFlagged = typeof found === "object" && found !== null;
  record[name] = isFlagged ? found.value : (found ?? null);
  if (isFlagged) record.flags = { ...record.flags, [name]: found.flag };
  if (found !== undefined) return;
  record.unread = { ...record.unread, [name]: text };
  problems.error(`${quoted(text)} cannot be ${name}`, place);
}

/** Fields that follow each other with nothing between. `start` is where the text stands, if not at the start of its line. */
export function readFixed<Context>(
  layout: readonly GroupField<Context>[],
  text: string,
  context: Context,
  start: { readonly line: number; readonly group?: number },
  problems: Problems,
): FieldValues {
  const record: FieldValues = {};
  const length = layout.reduce((sum, [, width]) => sum + (width ?? 0), 0);
  if (text.length !== length) problems.error(`it has ${text.length} characters, not ${length}`, start);
  let at = 0;
  for (const field of layout) {
    const end = at + (field[1] ?? 0);
    readField(
      record,
      field,
      end <= text.length ? text.slice(at, end) : "/",
      context,
      start.group ? start : { ...start, column: at + 1 },
      problems,
    );
    at = end;
  }
  return record;
}

/** A field for each group. */
export function readGroups<Context>(
  layout: readonly GroupField<Context>[],
  groups: readonly string[],
  context: Context,
  line: number,
  problems: Problems,
): FieldValues {
  const record: FieldValues = {};
  if (groups.length !== layout.length) problems.error(`it has ${groups.length} groups, not ${layout.length}`, { line });
  for (const [index, field] of layout.entries())
    readField(record, field, groups[index] ?? "/", context, { line, group: index + 1 }, problems);
  return record;
}

export const groupsIn = (line: string): string[] => line.match(/\S+/g) ?? [];
