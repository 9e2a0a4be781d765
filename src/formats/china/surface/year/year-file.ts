// The Y file: the statistics of a station's year (QX/T 119 clause 5).

import type { Content, Sheet } from "../../../format.js";
import type { Problems } from "../../../problems.js";
import { factSheet, sheetOf } from "../../../sheets.js";
import type { FieldValues, GroupField } from "../../common/fields.js";
import type { NumberedLine } from "../../common/lines.js";
import { YEAR } from "../../common/station.js";
import { readHeaderBy, SITE } from "../header.js";
import { type MonthAdditions, readCover, readNote, recordsOf, SUMMARIES, segmentsNamed } from "../month/additional.js";
import { readRemark } from "../month/remarks.js";
import { readName } from "../names.js";
import { partsOf, Rejects } from "../parts.js";
import { type Instrument, readInstrument } from "./instruments.js";
import { elementLayouts } from "./layouts.js";
import { readStatistics, type Statistics } from "./statistics.js";

export interface YearFile extends Statistics, Omit<MonthAdditions, "events"> {
  readonly kind: "y";
  readonly station: string | null;
  readonly year: number | null;
  readonly header: FieldValues;
  readonly instruments: readonly Instrument[];
  readonly unreadLines: readonly NumberedLine[];
}

const CHECKS: GroupField = ["checks", 3, (text) => (/^[01]+$/.test(text) ? text : undefined)];
const WHOLE_HEADER = /^[A-Z\d]{5} +\d{4}[NS] +\d{5}[EW](?: +\S{3,6}){4} +S\d\d +[01]{3} +\d{4}[ \t]*(?:\n|$)/;

/** Table 10. */
const YEAR_SUMMARIES = { ...SUMMARIES, "02": "climatic anomalies" };

export const looksLikeYearFile = (start: string): boolean => WHOLE_HEADER.test(start);

export function decodeYearFile({ bytes, name }: Content, problems: Problems): YearFile {
  const rejects = new Rejects(problems);
  const { first, parts } = partsOf(bytes, ["?", "#"], rejects);
  const [data = [], additional = []] = parts;
  const { station, year, header } = readHeaderBy([...SITE, CHECKS, YEAR], first, readName(name), problems);
  const { checks, ...site } = header;
  const [passedStationCheck, passedProvinceCheck, passedNationCheck] = [0, 1, 2].map((level) =>
    typeof checks === "string" ? checks[level] === "1" : null,
  );
  const statistics = readStatistics(data, year, rejects.lines, problems);
  const segments = segmentsNamed(["FM", "GK", "BZ", "YQ"], additional, rejects);
  return {
    kind: "y",
    station,
    year,
    header: { ...site, passedStationCheck, passedProvinceCheck, passedNationCheck },
    ...statistics,
    cover: readCover(segments.get("FM") ?? [], rejects),
    summary: recordsOf(segments.get("GK")).flatMap((line) => readNote(line, YEAR_SUMMARIES, rejects)),
    remarks: recordsOf(segments.get("BZ")).flatMap((line) => readRemark(line, rejects)),
    instruments: recordsOf(segments.get("YQ")).flatMap((line) => readInstrument(line, rejects)),
    unreadLines: rejects.lines,
  };
}

export function* presentYearFile(data: YearFile): Generator<Sheet> {
  const { station, year, header, notObserved, cover, summary, remarks, instruments, unreadLines } = data;
  yield factSheet("Station", { station, year, ...header, ...cover, notObserved });
  for (const { name, title } of Object.values(elementLayouts()).flat()) {
    const { months = [], annual = [] } = data.statistics[name] ?? {};
    if (months.length > 0) yield sheetOf(`${title}, by month`, months, months.length <= 12 ? "series" : undefined);
    if (annual.length > 0) yield sheetOf(`${title}, for the year`, annual);
  }
  const lists = { Summary: summary, Remarks: remarks, Instruments: instruments, "Lines not read": unreadLines };
  for (const [title, records] of Object.entries(lists)) if (records.length > 0) yield sheetOf(title, records);
}
