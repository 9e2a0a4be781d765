// What an element code of GB/T 33695 means: by annex A, or by the rules of 4.3 for the codes that it does not list.

import { ANNEX_A } from "./annex-a.js";

/**
 * How a value is written. In the table, a figure is a `number` with so many decimals, and `list1` is a `list` with one.
 * A `time` is hhmm in Beijing time; a `clock` is hhmm that may be local time; a `list` has two figures for each
 * minute or hour; a `family` is the height class of a cloud; `text` is a code or remark that annex A does not explain.
 */
export type ValueForm = "number" | "time" | "clock" | "list" | "family" | "text";

export interface ElementCode {
  readonly form: ValueForm;
  readonly decimals: number;
  readonly width: number | null;
  readonly unit: string | null;
  readonly name: string;
  readonly nameZh: string | null;
}

/** 4.3.4.1. */
const STATISTICS: Readonly<Record<string, string>> = {
  a: "maximum",
  b: "maximum",
  c: "minimum",
  d: "minimum",
  e: "extreme",
  f: "extreme",
  g: "extreme minimum",
  h: "extreme minimum",
  i: "mean",
  j: "manual",
  k: "change of",
};
const TIME_SUFFIXES = /[bdfh]/;
const PERIODS: Readonly<Record<string, string>> = { "": "", 70: "daily ", 80: "monthly ", 90: "yearly " };

/** 4.3.3 and the notes to table A.1: the stems that take any number, the code they are written like, and their name. */
const NUMBERED: readonly (readonly [stem: RegExp, like: string | null, name: string])[] = [
  [/^AA$/, "AAA", "air temperature at # cm"],
  [/^AB$/, "AB5", "soil temperature at # cm"],
  [/^(?:AA[AB]|A[DEF][A-Z]|AGC)$/, null, "* at # cm"],
  [/^AHA$/, "AHA5", "# min precipitation"],
  [/^AHB$/, "AHB3", "# h precipitation"],
];

export function readCodeTable(table: string): Map<string, ElementCode> {
  const rows = table.trim().split("\n");
  return new Map(
    rows.map((row) => {
      const [code = "", written = "", width, unit, name = "", nameZh = null] = row.split("|");
      const form = (written.replace(/\d/, "") || "number") as ValueForm;
      const decimals = Number(written.replace(/\D/g, ""));
      return [code, { form, decimals, width: Number(width) || null, unit: unit || null, name, nameZh }];
    }),
  );
}

let listed: Map<string, ElementCode> | undefined;

export function listedElements(): ReadonlyMap<string, ElementCode> {
  listed ??= readCodeTable(ANNEX_A);
  return listed;
}

/** `code` is without its sensor number. Null if it is unknown. */
export function elementCoded(code: string): ElementCode | null {
  return listedElements().get(code) ?? derived(code);
}

function derived(code: string): ElementCode | null {
  const [, stem, number = "", suffix = "", period = ""] =
    /^([A-Z]{2,4})(\d{0,5})(?:([a-k])(\d{0,2}))?$/.exec(code) ?? [];
  const base = stem ? (listedElements().get(stem + number) ?? numbered(stem, number)) : null;
  if (base?.form !== "number") return null;
  if (!suffix) return base;
  const name = `${PERIODS[period] ?? `${period} h `}${STATISTICS[suffix]} ${base.name}`;
  if (!TIME_SUFFIXES.test(suffix)) return { ...base, width: null, name, nameZh: null };
  const form = /^A[JK]/.test(code) ? "clock" : "time";
  return { form, decimals: 0, width: 4, unit: null, name: `time of ${name}`, nameZh: null };
}

function numbered(stem: string, number: string): ElementCode | null {
  const [, like, name] = NUMBERED.find(([stems]) => stems.test(stem)) ?? [];
  const base = listedElements().get(like ?? stem);
  if (!base || !name || !number) return null;
  return { ...base, name: name.replace("*", base.name).replace("#", number), nameZh: null };
}
