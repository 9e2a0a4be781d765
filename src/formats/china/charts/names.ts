// What the names of chart files say, under their own standards and under the QX/T 129 names that we give them.

import type { Content, NameParts } from "../../format.js";
import { isoOf, utcMs } from "../../units.js";
import type { Month } from "../common/beijing-time.js";

export interface ChartFileName {
  /** In upper case, as is the extension. */
  readonly stem: string;
  readonly extension: string;
}

export interface MonthName extends Month {
  /** F, P, T or U. */
  readonly letter: string;
  readonly kind: "minutes" | "hours";
  readonly station: string;
}

export interface YearsName {
  readonly kind: "minutes" | "hours";
  readonly station: string;
  readonly firstYear: number;
  readonly lastYear: number;
}

export interface ChartName {
  /** P, T, U or R. */
  readonly letter: string;
  readonly station: string;
  readonly chart: "recorded" | "dry" | "missing" | "remarks";
  /** Calendar dates in Beijing time. */
  readonly firstDate: string;
  readonly lastDate: string;
  /** Orders the charts of one day. */
  readonly sheetLetter: string | null;
}

const OWN_NAME = /^([FPTUR][A-Z\d-]{13,19})\.([A-Z\d]{3,4})$/;
const QXT129_NAME =
  /^Z_SURF_[IC]_[A-Z\d]{4,5}_\d{14}_O_(?:QXT156|QXT626|GBT31165)-([FPTU][MH][A-Z\d]{5}-\d{6}|[A-Z\d]+)(?:-\d+)?(?:_[A-Z\d+]+)?\.([A-Z\d]+)$/;

/** What follows the twelve figures of a name with two months: QX/T 626 A.3 and A.4, GB/T 31165 A.3 and A.4. */
const SPAN_ENDINGS: Readonly<Record<string, ChartName["chart"]>> = { C: "missing", BZ: "remarks" };
const RAIN_SPAN_ENDINGS: Readonly<Record<string, ChartName["chart"]>> = { C: "missing", "": "dry" };

/** Null for a bulletin, whose file's name says nothing about it. */
export function fileNameOf({ name, heading }: Content): ChartFileName | null {
  const upper = heading ? "" : (name ?? "").toUpperCase();
  const [, stem, extension] = OWN_NAME.exec(upper) ?? QXT129_NAME.exec(upper) ?? [];
  return stem && extension ? { stem, extension } : null;
}

/** Keeps the standard's own stem in the freeformat, where `fileNameOf` finds it again. */
export function surfaceNameParts(
  standard: string,
  stem: string | null,
  { originator, timeMs, type = "TXT" }: Pick<NameParts, "originator" | "timeMs"> & { type?: string },
): NameParts {
  return { product: "SURF", originator, timeMs, ftype: "O", freeformat: stem ? `${standard}-${stem}` : standard, type };
}

export const isText = (name: ChartFileName | null): name is ChartFileName =>
  ["TXT", "DAT"].includes(name?.extension ?? "");
const isYear = (year: number): boolean => year >= 1800 && year <= 2200;

/** QX/T 156 6.1 and 7.1, QX/T 626 C.1 and D.1. */
export function monthNameOf(name: ChartFileName | null): MonthName | null {
  const [, letter, step, station, year, month] =
    /^([FPTU])([MH])([A-Z\d]{5})-(\d{4})(0[1-9]|1[0-2])$/.exec(isText(name) ? name.stem : "") ?? [];
  if (!letter || !station || !isYear(Number(year))) return null;
  return { letter, kind: step === "M" ? "minutes" : "hours", station, year: Number(year), month: Number(month) };
}

/** GB/T 31165 B.1 and C.1. */
export function yearsNameOf(name: ChartFileName | null): YearsName | null {
  const [, step, station, first, last] =
    /^R(01|60)([A-Z\d]{5})(\d{4})(\d{4})$/.exec(isText(name) ? name.stem : "") ?? [];
  const [firstYear, lastYear] = [Number(first), Number(last)];
  if (!station || !isYear(firstYear) || !isYear(lastYear)) return null;
  return { kind: step === "01" ? "minutes" : "hours", station, firstYear, lastYear };
}

/** The stem that a scan and its trace share: annex A of QX/T 626 and of GB/T 31165. Null unless its dates are real. */
export function chartNameOf(stem: string): ChartName | null {
  const [, letter, station, figures, ending = ""] =
    /^([PTUR])([A-Z\d]{5})(\d{10}|\d{12})([A-Z]{0,2})$/.exec(stem) ?? [];
  if (!letter || !station || !figures) return null;
  const hasTwoMonths = figures.length === 12;
  const endings = letter === "R" ? RAIN_SPAN_ENDINGS : SPAN_ENDINGS;
  const chart = hasTwoMonths ? endings[ending] : ending.length < 2 ? "recorded" : undefined;
  const dates = datesOf(figures);
  if (!chart || !dates) return null;
  return { letter, station, chart, ...dates, sheetLetter: hasTwoMonths ? null : ending || null };
}

/** yyyymmdddd or yyyymmddmmdd. A last day that would come before the first is in the next month, or the next year. */
function datesOf(figures: string): Pick<ChartName, "firstDate" | "lastDate"> | null {
  const pair = (at: number): number => Number(figures.slice(at, at + 2));
  const [year, month, day, lastDay] = [Number(figures.slice(0, 4)), pair(4), pair(6), pair(figures.length - 2)];
  const lastMonth = figures.length === 12 ? pair(8) : lastDay < day ? (month % 12) + 1 : month;
  const lastYear = lastMonth * 100 + lastDay < month * 100 + day ? year + 1 : year;
  const [firstMs, lastMs] = [utcMs(year, month, day), utcMs(lastYear, lastMonth, lastDay)];
  if (!isYear(year) || firstMs === null || lastMs === null) return null;
  return { firstDate: isoOf(firstMs).slice(0, 10), lastDate: isoOf(lastMs).slice(0, 10) };
}
