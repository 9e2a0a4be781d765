// TOTAL OZONE: a month of daily ozone columns from one station (QCVN 64:2017/BTNMT, 2.5).

import { quoted } from "../../message/printable.js";
import type { Format } from "../format.js";
import type { Problems } from "../problems.js";
import { factSheet, sheetOf } from "../sheets.js";
import { linesOf } from "../text/groups.js";
import { round } from "../units.js";
import { type CsvTable, readBlocks } from "./extended-csv.js";
import { BLOCKS, type Columns, type RecordOf } from "./ozone-blocks.js";

type BlockName = keyof typeof BLOCKS;
type Entry<Name extends BlockName> = RecordOf<(typeof BLOCKS)[Name]>;

interface OzoneFile {
  readonly station: string | null;
  readonly content: Entry<"CONTENT"> | null;
  readonly generation: Entry<"DATA_GENERATION"> | null;
  readonly platform: Entry<"PLATFORM"> | null;
  readonly instrument: Entry<"INSTRUMENT"> | null;
  readonly location: Entry<"LOCATION"> | null;
  readonly timestamps: readonly Entry<"TIMESTAMP">[];
  readonly daily: readonly Entry<"DAILY">[];
  readonly monthly: Entry<"MONTHLY"> | null;
  readonly daysWithoutData: readonly number[];
  readonly comments: readonly string[];
  /** Cells that are garbled, or in columns or blocks that the standard does not have. */
  readonly undecoded: readonly Leftover[];
}

interface Leftover {
  readonly line: number;
  readonly text: string;
}

const OPENING = /(?:^|\n)[ "]*# ?CONTENT\b[\s\S]{0,400}?\bWOUDC[ ",;\t]+TOTAL[ _]?OZONE\b/;
/** Daily values are often rounded to whole units. */
const MEAN_TOLERANCE_DU = 1;

const keyOf = (columnName: string): string => columnName.toUpperCase().replace(/[ _]/g, "");

function recordsOf(
  { name, rows: [header, ...rows] }: CsvTable,
  columns: Columns,
  undecoded: Leftover[],
  problems: Problems,
): object[] {
  const known = new Map(Object.entries(columns).map(([field, [column, kind]]) => [keyOf(column), { field, kind }]));
  const order = header?.cells.map((cell) => known.get(keyOf(cell))) ?? [];
  if (header && !order.some(Boolean)) problems.error(`#${name} has no line of column names`, { line: header.line });
  else if (header && order.includes(undefined)) {
    const stranger = header.cells[order.indexOf(undefined)] ?? "";
    problems.warning(`#${name} has the unknown column ${quoted(stranger)}`, { line: header.line });
  }

  return rows.map(({ line, cells }) => {
    if (cells.length > order.length) problems.error(`the row has more cells than #${name} has columns`, { line });
    const record: Record<string, unknown> = Object.fromEntries(Object.keys(columns).map((field) => [field, null]));
    for (const [index, text] of cells.entries()) {
      if (text === "") continue;
      const column = order[index];
      const value = column?.kind.read(text) ?? null;
      if (column) record[column.field] = value;
      if (value === null) undecoded.push({ line, text });
      if (column && value === null)
        problems.error(`${quoted(text)} is not ${column.kind.what}`, { line, column: index + 1 });
    }
    return record;
  });
}

/** The comment "Precipitation on month" lists them (2.5.2.6.4). */
function daysWithoutDataOf(comments: readonly string[]): number[] {
  const lists = comments.filter((comment) => /^precipitation on\b/i.test(comment));
  return (lists.join(" ").match(/\b\d\d?\b/g) ?? []).map(Number).filter((day) => day >= 1 && day <= 31);
}

function checkMonthly({ daily, monthly }: OzoneFile, line: number, problems: Problems): void {
  const measured = daily.filter(({ ozoneDu }) => ozoneDu !== null);
  if (!monthly || measured.length === 0) return;
  const days = new Set(measured.map(({ date }) => date)).size;
  const meanDu = measured.reduce((sum, { ozoneDu }) => sum + Number(ozoneDu), 0) / measured.length;
  if (monthly.dayCount !== null && monthly.dayCount !== days) {
    problems.warning(`#MONTHLY counts ${monthly.dayCount} days, but #DAILY has ${days}`, { line });
  } else if (monthly.ozoneDu !== null && Math.abs(monthly.ozoneDu - meanDu) > MEAN_TOLERANCE_DU) {
    problems.warning(`the monthly mean is ${monthly.ozoneDu}, but the days give ${round(meanDu, 1)}`, { line });
  }
}

function readFile(lines: readonly string[], problems: Problems): OzoneFile {
  const { blocks, comments } = readBlocks(lines, problems);
  const undecoded: Leftover[] = [];
  for (const { name, line, rows } of blocks.filter((block) => !Object.hasOwn(BLOCKS, block.name))) {
    problems.warning(`the block ${quoted(name)} is unknown`, { line });
    for (const row of rows) undecoded.push({ line: row.line, text: row.cells.join(",") });
  }

  function all<Name extends BlockName>(name: Name, ifAbsent: "error" | "warning" = "warning"): Entry<Name>[] {
    const own = blocks.filter((block) => block.name === name);
    const records = own.flatMap((block) => recordsOf(block, BLOCKS[name], undecoded, problems));
    if (records.length === 0)
      problems[ifAbsent](`the file has no data for #${name}`, { line: own[0]?.line ?? lines.length });
    return records as Entry<Name>[];
  }
  function one<Name extends BlockName>(name: Name, ifAbsent?: "error"): Entry<Name> | null {
    const [first = null, ...others] = all(name, ifAbsent);
    const line = blocks.findLast((block) => block.name === name)?.line ?? 1;
    if (others.length > 0) problems.warning(`only the first row of #${name} is read`, { line });
    return first;
  }

  const platform = one("PLATFORM", "error");
  const file: OzoneFile = {
    station: platform?.gawId ?? platform?.id ?? null,
    content: one("CONTENT"),
    generation: one("DATA_GENERATION"),
    platform,
    instrument: one("INSTRUMENT"),
    location: one("LOCATION"),
    timestamps: all("TIMESTAMP"),
    daily: all("DAILY", "error"),
    monthly: one("MONTHLY"),
    daysWithoutData: daysWithoutDataOf(comments),
    comments,
    undecoded,
  };
  checkMonthly(file, blocks.find(({ name }) => name === "MONTHLY")?.line ?? 1, problems);
  return file;
}

export const OZONE_FORMAT: Format<OzoneFile> = {
  name: "ozone",
  title: "Total ozone (WOUDC extended CSV)",
  recognise: ({ start }) => start.includes("WOUDC") && OPENING.test(start),
  decode({ bytes }, problems) {
    const data = readFile(linesOf(bytes), problems);
    return { stations: data.station === null ? [] : [data.station], data };
  },
  *present({ daily, ...facts }) {
    yield factSheet("Station and month", facts);
    yield sheetOf(
      "Daily ozone",
      daily.map(({ date, ...values }) => ({ time: date, ...values })),
      "series",
    );
  },
};
