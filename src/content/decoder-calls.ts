// What a decoder process can be asked. Arguments and results cross the pipe, so they are plain values.

import { convertDownlink } from "../formats/amdar/convert.js";
import { ascentSheets } from "../formats/ascents.js";
import { type CheckResult, check, decode, formatNamed, recognise } from "../formats/content.js";
import type { Aids, Content } from "../formats/format.js";
import { conformingName } from "../formats/naming.js";
import { cutSheets, joinSheets, sheetsOf } from "../formats/view.js";
import { toCsv } from "../support/csv.js";

const PAGE_LIMITS = { sheets: 200, rows: 5000, cells: 100_000 };
const MAX_ANSWER_LENGTH = 64 * 1024 * 1024;

export interface Showing {
  readonly form: "tables" | "data" | "csv";
  /** Leaves out what is personal. */
  readonly conceals: boolean;
}

export const DECODER_CALLS = {
  recognise: (_: Aids, content: Content): string | null => recognise(content)?.name ?? null,
  check: (aids: Aids, content: Content): CheckResult | null => check(content, aids),
  name: (aids: Aids, content: Content, centre: string): string | null => conformingName(content, centre, aids),
  convert: (_: Aids, content: Content, centre: string) =>
    convertDownlink(content, { centre, nowMs: content.arrivalMs }),

  /** The text of an answer, so that the switch itself need not handle its parts. `others` may hold more of its ascents. */
  show(aids: Aids, content: Content, others: readonly Content[], { form, conceals }: Showing): string | null {
    const reading = decode(content, aids);
    if (!reading) return null;
    const { data: whole, ...verdict } = reading;
    const format = formatNamed(reading.format);
    const data = conceals && format?.conceal ? format.conceal(whole) : whole;
    const facts = { ...verdict, title: format?.title };
    const merged = (): ReturnType<typeof ascentSheets> =>
      ascentSheets(
        [reading],
        others.flatMap((other) => decode(other, aids) ?? []),
      );
    function* sheets(): ReturnType<typeof sheetsOf> {
      yield* merged();
      yield* sheetsOf({ format: verdict.format, data });
    }
    const label = content.heading?.line ?? content.name ?? "";
    const text =
      form === "csv"
        ? toCsv([...joinSheets([...sheets()].map((sheet) => [label, sheet]))])
        : JSON.stringify({ ...facts, ...cutSheets(sheets(), PAGE_LIMITS), data: form === "data" ? data : null });
    if (text.length > MAX_ANSWER_LENGTH)
      throw new Error('it decodes to too much; download it, and use "gts-switch inspect"');
    return text;
  },
};

export type DecoderCalls = typeof DECODER_CALLS;
export type CallName = keyof DecoderCalls;
export type CallValues<Name extends CallName> =
  Parameters<DecoderCalls[Name]> extends [Aids, ...infer Rest] ? Rest : never;

export interface DecoderRequest {
  /** The tables are sent only when they have changed, as they can be large. */
  readonly aids?: Aids;
  readonly name: CallName;
  readonly calls: readonly (readonly unknown[])[];
}

/** `isOverLimit`: it ran out of time or memory. Any other failure is ours, not the content's. */
export type Outcome<T> = { readonly value: T } | { readonly failure: string; readonly isOverLimit: boolean };
