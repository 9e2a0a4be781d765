// The soil's properties and the five elements of an M file, each with its quality codes (DB41/T 1502 4.4 to 4.6).

import { quoted } from "../../../message/printable.js";
import type { Problems } from "../../problems.js";
import { dateOf, daysIn, type Month, timeInDay } from "../common/beijing-time.js";
import { type FieldValues, type GroupField, groupsIn, readField } from "../common/fields.js";
import type { NumberedLine } from "../common/lines.js";
import { layeredQuality, QUALITY_CODES, type Quality, qualityOf } from "../common/quality.js";
import { countedSegmentsOf, sectionsOf } from "../common/segments.js";
import { checkElement } from "./averages.js";
import { ELEMENTS, LAYERS, lineLayout, SOIL_PROPERTIES } from "./layouts.js";

export type Verdicts = Readonly<Record<"overall" | "station" | "province" | "nation", Quality>>;

export interface SoilRow extends FieldValues {
  quality?: Record<string, Verdicts | null>;
}

export interface SoilSeries {
  readonly days: SoilRow[];
  readonly dekads: SoilRow[];
  readonly month: SoilRow;
}

export interface Measurements {
  readonly layers: SoilRow[];
  readonly elements: Record<string, SoilSeries>;
}

/** Where a group belongs. The data part and the quality part have the same slots. */
type Slot = readonly [row: SoilRow, field: GroupField];
/** By indicator: its segments, their lines, and the slots of each line. */
type Plan = ReadonlyMap<string, readonly Slot[][][]>;
type Fill = (slot: Slot, text: string, place: { line: number; group: number }, problems: Problems) => void;

export interface MeasurementParts {
  readonly data: readonly NumberedLine[];
  readonly quality: readonly NumberedLine[];
}

/** `sensorFlags` is the header's group, if it could be read. */
export function readMeasurements(
  parts: MeasurementParts,
  month: Month,
  sensorFlags: string | null,
  unread: NumberedLine[],
  problems: Problems,
): Measurements {
  const layers: SoilRow[] = LAYERS.map((layer, at) => ({
    ...layer,
    hasSensor: sensorFlags ? sensorFlags[at] === "1" : null,
  }));
  const properties = SOIL_PROPERTIES.map((field) => layers.map((layer): Slot => [layer, field]));
  const plan = new Map([["Z", [properties.slice(0, 1), properties.slice(1)]]]);
  const elements = ELEMENTS.map((element) => {
    const series = emptySeries(month);
    const layout = lineLayout(element);
    const slotsOf = (row: SoilRow): Slot[] => layout.map((field) => [row, field]);
    plan.set(element.indicator, [series.days.map(slotsOf), [...series.dekads, series.month].map(slotsOf)]);
    return { element, series };
  });
  for (const [row, [name]] of [...plan.values()].flatMap((segments) => segments.flat(2))) if (name) row[name] = null;

  const lineOf = readPart(parts.data, "", plan, fillValue, unread, problems);
  for (const { element, series } of elements) checkElement(element, series, layers, lineOf, problems);
  if (parts.quality.length > 0) readPart(parts.quality, "Q", plan, fillQuality, unread, problems);
  return { layers, elements: Object.fromEntries(elements.map(({ element, series }) => [element.name, series])) };
}

function emptySeries(month: Month): SoilSeries {
  const period = (firstDay: number, lastDay: number): SoilRow => ({ firstDay, lastDay });
  return {
    days: Array.from({ length: daysIn(month) }, (_, index) => ({
      time: timeInDay(month, index + 1, 1440),
      date: dateOf(month, index + 1),
    })),
    dekads: [period(1, 10), period(11, 20), period(21, daysIn(month))],
    month: period(1, daysIn(month)),
  };
}

/** Gives the line of each row that was read. */
function readPart(
  lines: readonly NumberedLine[],
  prefix: string,
  plan: Plan,
  fill: Fill,
  unread: NumberedLine[],
  problems: Problems,
): Map<SoilRow, number> {
  const indicators = [...plan.keys()].map((indicator) => prefix + indicator);
  const sections = sectionsOf(lines, indicators, unread, problems);
  const lineOf = new Map<SoilRow, number>();
  for (const [indicator, segments] of plan) {
    const section = sections.get(prefix + indicator);
    if (!section) problems.error(`${prefix}${indicator} is absent`, { line: lines.at(-1)?.line ?? 1 });
    const counts = segments.map((segment) => segment.length);
    const found = section ? countedSegmentsOf(prefix + indicator, section, counts, unread, problems) : [];
    const pairs = found.flatMap(
      (given, at) => given?.map((line, row) => [line, segments[at]?.[row] ?? []] as const) ?? [],
    );
    for (const [{ text, line }, slots] of pairs) {
      const groups = groupsIn(text);
      if (groups.length !== slots.length) {
        // Any value could land in its neighbour's layer.
        problems.error(`it has ${groups.length} groups, not ${slots.length}`, { line });
        unread.push({ text, line });
        continue;
      }
      for (const [index, slot] of slots.entries()) {
        fill(slot, groups[index] ?? "/", { line, group: index + 1 }, problems);
        lineOf.set(slot[0], line);
      }
    }
  }
  return lineOf;
}

const fillValue: Fill = ([row, field], text, place, problems) => readField(row, field, text, null, place, problems);

const fillQuality: Fill = ([row, [name]], text, place, problems) => {
  const overall = layeredQuality(text);
  const [station, province, nation] = [...text.slice(0, 3)].map((figure) => qualityOf(figure, QUALITY_CODES.usual));
  row.quality ??= {};
  row.quality[String(name)] = overall && station && province && nation ? { overall, station, province, nation } : null;
  if (overall || text === "///") return;
  row.unread = { ...row.unread, [`quality.${name}`]: text };
  problems.error(`${quoted(text)} cannot be the quality of ${name}`, place);
};
