// The A file: a station's month (QX/T 119 clause 3).

import type { Content } from "../../../format.js";
import type { Problems } from "../../../problems.js";
import { daysIn, timeInDay } from "../../common/beijing-time.js";
import type { NumberedLine } from "../../common/lines.js";
import { segmentsOf } from "../../common/segments.js";
import { monthOf, readHeader, type StationHeader } from "../header.js";
import { readName } from "../names.js";
import {
  blocksOf,
  type ElementBlock,
  knownBlocks,
  type ObservationState,
  partsOf,
  Rejects,
  segmentState,
  stateOf,
} from "../parts.js";
import { type Correction, type QualityCheckedValues, qualityPartOf, readCorrections } from "../quality.js";
import { type MonthAdditions, readAdditional } from "./additional.js";
import { checkExtremes } from "./extremes.js";
import { elementLayouts, type MonthElement, type Segment } from "./layouts.js";
import { fillWithZeros, isMonthly, readSegment, readSegmentQuality, type SegmentContext } from "./segments.js";
import { MonthTables } from "./tables.js";
import type { Phenomenon } from "./weather.js";

export interface ElementSummary {
  readonly letter: string;
  readonly name: string;
  readonly mode: string | null;
  readonly method: "manual" | "automatic" | null;
  readonly state: ObservationState;
  readonly segments: readonly ObservationState[];
}

interface Observations {
  readonly elements: readonly ElementSummary[];
  readonly hours: readonly QualityCheckedValues[];
  readonly days: readonly QualityCheckedValues[];
  readonly sunshine: readonly QualityCheckedValues[];
  readonly weather: readonly Phenomenon[];
  readonly precipitationLink: QualityCheckedValues | null;
  readonly corrections: readonly Correction[];
}

export interface SurfaceMonthFile extends StationHeader, Observations, MonthAdditions {
  readonly kind: "a";
  readonly unreadLines: readonly NumberedLine[];
}

const NOTHING: Observations = {
  elements: [],
  hours: [],
  days: [],
  sunshine: [],
  weather: [],
  precipitationLink: null,
  corrections: [],
};
const METHODS: Readonly<Record<string, ElementSummary["method"]>> = { 0: "manual", 1: "automatic" };

let layouts: Readonly<Record<string, MonthElement>> | undefined;

export function decodeMonthFile({ bytes, name }: Content, problems: Problems): SurfaceMonthFile {
  const rejects = new Rejects(problems);
  const { first, parts } = partsOf(bytes, ["?", "*", "#"], rejects);
  const [data = [], quality = [], additional = []] = parts;
  const heading = readHeader(first, /^[019]{20}$/, readName(name), problems);
  const month = monthOf(heading);
  if (!month) rejects.add("without their month the data cannot be read", [...data, ...quality]);
  const observations = month
    ? readObservations(heading, data, quality, { tables: new MonthTables(month), rejects })
    : NOTHING;
  return { kind: "a", ...heading, ...observations, ...readAdditional(additional, rejects), unreadLines: rejects.lines };
}

function readObservations(
  { header }: StationHeader,
  data: NumberedLine[],
  quality: NumberedLine[],
  reading: SegmentContext,
): Observations {
  layouts ??= elementLayouts();
  const { tables, rejects } = reading;
  const letters = Object.keys(layouts).join("");
  const blocks = knownBlocks(blocksOf(data, "", rejects), letters, rejects);
  const absent = [...letters].filter((letter) => !blocks.has(letter));
  if (absent.length > 0) rejects.add(`these elements are left out: ${absent.join(" ")}`, [], data.at(-1)?.line ?? 1);

  const elements = Object.entries(layouts).map(([letter, { name }], index): ElementSummary => {
    const block = blocks.get(letter);
    const flag = typeof header.elementFlags === "string" ? (header.elementFlags[index] ?? "") : "";
    const state = block ? stateOf(block) : "missing";
    const segments = block ? readElement(block, reading) : [];
    if (block && flag === "9" && segments.includes("observed")) {
      rejects.problems.warning(`the first line is wrong to say that ${name} is missing`, { line: block.line });
    }
    return {
      letter,
      name,
      mode: state === "observed" ? (block?.mode ?? null) : null,
      method: METHODS[flag] ?? null,
      state,
      segments,
    };
  });

  const part = qualityPartOf(quality, header, rejects);
  for (const block of knownBlocks(part.blocks, letters, rejects).values()) {
    readElementQuality(block, blocks.get(block.letter), reading);
  }
  for (const { letter, line } of blocks.values()) checkExtremes(letter, line, tables, rejects.problems);
  return {
    elements,
    hours: withAccumulationsMarked(tables.list("hours")),
    days: tables.list("days"),
    sunshine: tables.list("sunshine"),
    weather: tables.weather,
    precipitationLink: tables.list("month")[0] ?? null,
    corrections: correctionsOf(part.corrections, blocks, reading),
  };
}

const layoutOf = (block: ElementBlock | undefined): readonly Segment[] | undefined =>
  block?.mode ? layouts?.[block.letter]?.modes[block.mode] : undefined;

/** Pairs a block's segments with their layouts. Empty ones beyond those, such as that of no corrections, do no harm. */
function pairs(block: ElementBlock, rejects: Rejects): [Segment, NumberedLine[]][] {
  const layout = layoutOf(block);
  if (!layout) {
    rejects.add(`element ${block.letter} has no mode ${block.mode}`, block.lines, block.line);
    return [];
  }
  const segments = segmentsOf(block.lines);
  const surplus = segments.slice(layout.length).filter((lines) => segmentState(lines) !== "missing");
  if (segments.length < layout.length || surplus.length > 0) {
    rejects.add(
      `${block.letter}${block.mode} has ${segments.length} segments, not ${layout.length}`,
      surplus.flat(),
      block.line,
    );
  }
  return layout.map((segment, index) => [segment, segments[index] ?? []]);
}

function readElement(block: ElementBlock, reading: SegmentContext): ObservationState[] {
  if (block.isClosed) {
    const amounts = stateOf(block) === "none" ? layoutOf(block)?.filter(({ isAmount }) => isAmount) : [];
    for (const segment of amounts ?? []) fillWithZeros(segment, reading);
    return [];
  }
  return pairs(block, reading.rejects).map(([segment, lines]) => {
    const state = segmentState(lines);
    if (state === "observed") readSegment(segment, lines, reading);
    if (state === "none" && segment.isAmount) fillWithZeros(segment, reading);
    return state;
  });
}

function readElementQuality(block: ElementBlock, data: ElementBlock | undefined, reading: SegmentContext): void {
  if (block.isClosed) return;
  if (block.mode !== data?.mode) {
    reading.rejects.add(`Q${block.letter}${block.mode} is not in the mode of its data`, block.lines, block.line);
    return;
  }
  for (const [segment, lines] of pairs(block, reading.rejects)) {
    if (segmentState(lines) === "observed") readSegmentQuality(segment, lines, reading);
  }
}

/** The amount that follows a run of dashes fell in all of those hours. */
function withAccumulationsMarked(hours: QualityCheckedValues[]): QualityCheckedValues[] {
  for (const [index, hour] of hours.entries()) {
    const before = hours[index - 1]?.flags?.precipitationMm;
    if ((before === "accumulationStart" || before === "accumulating") && typeof hour.precipitationMm === "number") {
      hour.flags = { precipitationMm: "accumulated", ...hour.flags };
    }
  }
  return hours;
}

function correctionsOf(
  lines: NumberedLine[],
  blocks: Map<string, ElementBlock>,
  { tables: { month }, rejects }: SegmentContext,
): Correction[] {
  return readCorrections(
    lines,
    "a",
    ({ element, segment: number, day: given, group }) => {
      const segment = layoutOf(blocks.get(element))?.[(number ?? 0) - 1];
      const day = segment && isMonthly(segment) ? 1 : (given ?? 0);
      if (!segment || day < 1 || day > daysIn(month)) return null;
      if (segment.grammar) return { time: null, day: { month, day }, fields: null };
      const slot = segment.lines.flat()[group - 1];
      if (!slot) return null;
      const time = slot.table === "hours" ? timeInDay(month, day, slot.hour * 60) : null;
      return { time, day: { month, day }, fields: slot.fields };
    },
    rejects,
  );
}
