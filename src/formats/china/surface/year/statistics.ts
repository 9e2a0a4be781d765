// Reads the statistics of a Y file by their layouts.

import { quoted } from "../../../../message/printable.js";
import type { Problems } from "../../../problems.js";
import { clockTimeInDay, daysIn, timeInDay } from "../../common/beijing-time.js";
import { type FieldValues, type GroupField, groupsIn, readField } from "../../common/fields.js";
import type { NumberedLine } from "../../common/lines.js";
import { countedSegmentsOf, sectionsOf } from "../../common/segments.js";
import { checkTable, type PlacedRow } from "./consistency.js";
import { elementLayouts, type RowLayout } from "./layouts.js";
import { TIES, WIDER_IN_ANNEX } from "./quantities.js";

export interface StatisticsTable {
  readonly months: FieldValues[];
  readonly annual: FieldValues[];
}

export interface Statistics {
  /** Null for a table that is lost or not observed. */
  readonly statistics: Record<string, StatisticsTable | null>;
  readonly notObserved: string[];
}

export function readStatistics(
  lines: NumberedLine[],
  year: number | null,
  unread: NumberedLine[],
  problems: Problems,
): Statistics {
  const layouts = elementLayouts();
  const sections = sectionsOf(lines, Object.keys(layouts), unread, problems);
  const found: Statistics = { statistics: {}, notObserved: [] };
  for (const [indicator, tables] of Object.entries(layouts)) {
    const section = sections.get(indicator);
    if (!section) problems.error(`element ${indicator} is absent`, { line: lines.at(-1)?.line ?? 1 });
    const counts = tables.map((table) => table.lines.length);
    const segments = section ? countedSegmentsOf(indicator, section, counts, unread, problems) : [];
    for (const [index, table] of tables.entries()) {
      const segment = segments[index];
      const rows = segment?.flatMap((line, at) => readLine(line, table.lines[at] ?? [], year, unread, problems)) ?? [];
      if (segment?.length === 0) found.notObserved.push(table.name);
      checkTable(rows, problems);
      found.statistics[table.name] = rows.length > 0 ? tableOf(rows.map(({ row }) => row)) : null;
    }
  }
  return found;
}

function tableOf(rows: readonly FieldValues[]): StatisticsTable {
  return {
    months: rows.filter(({ month }) => month !== null).sort((one, other) => Number(one.month) - Number(other.month)),
    annual: rows.filter(({ month }) => month === null).map(({ month: _, ...row }) => row),
  };
}

function readLine(
  { text, line }: NumberedLine,
  layouts: readonly RowLayout[],
  year: number | null,
  unread: NumberedLine[],
  problems: Problems,
): PlacedRow[] {
  const groups = groupsIn(text);
  const count = layouts.flatMap(({ fields }) => fields).length;
  if (groups.length !== count) {
    problems.error(`it has ${groups.length} groups, not ${count}`, { line });
    unread.push({ text, line });
  }
  let group = 0;
  return layouts.map(({ key, fields }) => {
    const { month } = key;
    const row: FieldValues = { ...(month && { time: year && timeInDay({ year, month }, 1, 0) }), ...key };
    for (const field of fields) {
      // With a group lost or split, any value could land in its neighbour's field.
      const given = groups.length === count ? (groups[group] ?? "/") : "/";
      const place = { line, group: ++group };
      const narrowed = withoutAnnexPadding(field, given);
      if (narrowed !== given) problems.warning(`${quoted(given)} is one character too wide`, place);
      readField(row, field, narrowed, null, place, problems);
    }
    separateTies(row);
    if (year !== null) completeDates(row, year, line, problems);
    return { row, line };
  });
}

function withoutAnnexPadding([, width, read]: GroupField, text: string): string {
  return WIDER_IN_ANNEX.has(read) && text.length - 1 === width && /^(?:0\d|\.\.)/.test(text) ? text.slice(1) : text;
}

/** A count of ties must not be taken for a date or a direction, so it gets a field of its own. */
function separateTies(row: FieldValues): void {
  for (const [name, flag] of Object.entries(row.flags ?? {})) {
    if (flag !== TIES) continue;
    row[`${name.replace(/Deg$/, "")}Ties`] = row[name];
    row[name] = null;
  }
}

function completeDates(row: FieldValues, year: number, line: number, problems: Problems): void {
  for (const [name, day] of Object.entries(row)) {
    if (!name.endsWith("Day") || typeof day !== "number") continue;
    const stem = name.slice(0, -"Day".length);
    const month = `${stem}Month` in row ? row[`${stem}Month`] : row.month;
    // A spell or a season may reach into another year, which may be a leap year.
    const inYear = "lengthDays" in row ? 2000 : year;
    if (typeof month === "number" && day > daysIn({ year: inYear, month }))
      problems.warning(`${name} is ${day}, which month ${month} does not have`, { line });
  }
  if (!("durationMin" in row)) return;
  const start = [row.startMonth, row.startDay, row.startHourBeijing, row.startMinute];
  const [month = 0, day = 0, hour = 0, minute = 0] = start.map(Number);
  const isKnown = !start.includes(null) && day <= daysIn({ year, month });
  row.startTime = isKnown ? clockTimeInDay({ year, month }, day, String(hour * 100 + minute).padStart(4, "0")) : null;
}
