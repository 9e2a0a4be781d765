// The J file: a station's month, minute by minute (QX/T 119 clause 4).

import type { Content } from "../../../format.js";
import type { Problems } from "../../../problems.js";
import { daysIn, type Month, timeInDay } from "../../common/beijing-time.js";
import { coded, either, groupsIn, humidity, scaled, TRACE } from "../../common/fields.js";
import type { NumberedLine } from "../../common/lines.js";
import { type HourLine, hourLines } from "../../common/minute-grid.js";
import { monthOf, readHeader, type StationHeader } from "../header.js";
import { readName } from "../names.js";
import {
  blocksOf,
  type ElementBlock,
  knownBlocks,
  type ObservationState,
  partsOf,
  Rejects,
  stateOf,
} from "../parts.js";
import { type Correction, markQuality, type QualityCheckedValues, qualityPartOf, readCorrections } from "../quality.js";
import { namesOf, readGroup, type ValueSlot } from "../slots.js";
import { temperature, tenths, windDegrees, windSpeed } from "../values.js";

export interface MinuteFile extends StationHeader {
  readonly kind: "j";
  readonly elements: readonly { readonly letter: string; readonly state: ObservationState }[];
  readonly minutes: readonly QualityCheckedValues[];
  readonly corrections: readonly Correction[];
  readonly unreadLines: readonly NumberedLine[];
}

const rain = either(coded({ 99: { value: null, flag: "overRange" }, ",,": TRACE }), tenths);

/** Clause 4.4.2. */
const GROUPS: Readonly<Record<string, ValueSlot["fields"]>> = {
  P: [["stationPressureHpa", 5, scaled(1, 0, 1300)]],
  T: [["temperatureC", 4, temperature]],
  U: [["relativeHumidityPercent", 2, humidity]],
  R: [["precipitationMm", 2, rain]],
  F: [
    ["windDirectionDeg", 3, windDegrees],
    ["windSpeedMs", 3, windSpeed],
  ],
};
const LETTERS = "PTURF";

class Minutes {
  readonly month: Month;
  readonly #records: (QualityCheckedValues | undefined)[];

  constructor(month: Month) {
    this.month = month;
    this.#records = new Array(daysIn(month) * 1440);
  }

  /** `minute` counts from 0, which is 20:01 on the day before. */
  at(day: number, minute: number): QualityCheckedValues {
    const index = (day - 1) * 1440 + minute;
    const record = this.#records[index] ?? { time: timeInDay(this.month, day, minute + 1) };
    this.#records[index] = record;
    return record;
  }

  list(): QualityCheckedValues[] {
    return this.#records.filter((record) => record !== undefined);
  }
}

export function decodeMinuteFile({ bytes, name }: Content, problems: Problems): MinuteFile {
  const rejects = new Rejects(problems);
  const { first, parts } = partsOf(bytes, ["?", "*"], rejects);
  const [data = [], quality = []] = parts;
  const heading = readHeader(first, /^[01]{5}$/, readName(name), problems);
  const file = {
    kind: "j",
    ...heading,
    elements: [],
    minutes: [],
    corrections: [],
    unreadLines: rejects.lines,
  } as const;
  const month = monthOf(heading);
  if (!month) {
    rejects.add("without their month the data cannot be read", [...data, ...quality]);
    return file;
  }

  const minutes = new Minutes(month);
  const blocks = elementsOf(blocksOf(data, "", rejects), rejects);
  checkFlags(heading.header.elementFlags, blocks, problems);
  for (const block of blocks.values()) readValues(block, minutes, rejects);
  const part = qualityPartOf(quality, heading.header, rejects);
  for (const block of elementsOf(part.blocks, rejects).values()) readQuality(block, minutes, rejects);
  return {
    ...file,
    elements: [...blocks.values()].map((block) => ({ letter: block.letter, state: stateOf(block) })),
    minutes: minutes.list(),
    corrections: correctionsOf(part.corrections, month, rejects),
  };
}

function elementsOf(blocks: readonly ElementBlock[], rejects: Rejects): Map<string, ElementBlock> {
  const named = blocks.map((block, index) => {
    const { letter, mode, line } = block;
    if (mode !== null && mode !== "0") rejects.problems.warning(`mode ${mode} is read as 0, the only one`, { line });
    if (letter !== "U" || index === 0 || index < blocks.length - 1) return block;
    // Annex B prints U for the wind, which comes last.
    const isWind =
      blocks.slice(0, index).some((earlier) => earlier.letter === "U") && blocks[index - 1]?.letter !== "F";
    if (isWind) rejects.problems.warning("the second U is read as the wind, F", { line });
    return isWind ? { ...block, letter: "F" } : block;
  });
  return knownBlocks(named, LETTERS, rejects);
}

function checkFlags(flags: unknown, blocks: Map<string, ElementBlock>, problems: Problems): void {
  if (typeof flags !== "string") return;
  for (const [index, letter] of [...LETTERS].entries()) {
    const block = blocks.get(letter);
    if (flags[index] === "1" && !block)
      problems.error(`element ${letter} is announced, but left out`, { line: 1, group: 9 });
    if (flags[index] === "0" && block && !block.isClosed)
      problems.warning(`element ${letter} is not announced`, { line: block.line });
  }
}

/** With how many minutes each line stands for: precipitation may give a whole day in one. */
function* spansOf(
  block: ElementBlock,
  month: Month,
  rejects: Rejects,
): Generator<HourLine & { readonly length: number }> {
  if (block.isClosed) return;
  const end = block.lines.findIndex(({ text }) => text.endsWith("="));
  const lines = block.lines
    .filter(({ text }, index) => text !== "=" || index === end)
    .map(({ text, line }) => ({ text: text.replace(/\.=$/, "="), line }));
  if (lines.length === 0) rejects.add(`element ${block.letter} has no data`, [], block.line);
  const isRain = block.letter === "R";
  for (const hourLine of hourLines(lines, month, rejects.problems, isRain)) {
    const { text, line, day, hour, end } = hourLine;
    const endsEarly = isRain && (end === "." || end === "=") && hour < 23;
    const isWholeDay = endsEarly && hour === 0 && /^(?:\/?|\d{3})$/.test(text);
    if (endsEarly && !isWholeDay) rejects.add(`day ${day} has ${hour + 1} hours, not 24`, [], line);
    yield { ...hourLine, length: isWholeDay ? 1440 : 60 };
  }
}

/** Nothing stands between the minutes, and the dry ones at the end are left out. */
function rainGroupsOf(text: string, length: number): string[] {
  if (text === "/") return new Array(length).fill("//");
  return text.length % 2 === 0 ? (text.padEnd(length * 2, "0").match(/../g) ?? []) : [];
}

function readValues(block: ElementBlock, minutes: Minutes, rejects: Rejects): void {
  const { month } = minutes;
  const fields = GROUPS[block.letter] ?? [];
  if (block.letter === "R" && stateOf(block) === "none") {
    for (let minute = 0; minute < daysIn(month) * 1440; minute++) minutes.at(1, minute).precipitationMm = 0;
  }
  for (const { text, line, day, hour, length } of spansOf(block, month, rejects)) {
    const groups = block.letter === "R" ? rainGroupsOf(text, length) : groupsIn(text);
    const isWhole = groups.length === length;
    if (!isWhole) rejects.add("it does not hold the 60 minutes of an hour", [{ text, line }]);
    for (let index = 0; index < length; index++) {
      const group = (isWhole && groups[index]) || "/";
      readGroup(
        minutes.at(day, hour * 60 + index),
        fields,
        group,
        { month, day },
        { line, group: index + 1 },
        rejects.problems,
      );
    }
  }
}

function readQuality(block: ElementBlock, minutes: Minutes, rejects: Rejects): void {
  const names = namesOf(GROUPS[block.letter] ?? []);
  for (const { text, line, day, hour, length } of spansOf(block, minutes.month, rejects)) {
    const given = text === "/" ? [] : groupsIn(text);
    // Precipitation may be as short here as in its data, with one code for a dry hour or day.
    const codes: string[] = block.letter === "R" && given.length === 1 ? new Array(length).fill(given[0]) : given;
    if (codes.length > length || (codes.length < length && block.letter !== "R")) {
      rejects.add(`it has ${codes.length} quality codes, not 60`, [{ text, line }]);
      continue;
    }
    for (const [index, code] of codes.entries()) {
      markQuality(minutes.at(day, hour * 60 + index), names, code, { line, group: index + 1 }, rejects.problems);
    }
  }
}

/** An hour is named by its end, as in the A file, and the groups are counted within it. */
function correctionsOf(lines: readonly NumberedLine[], month: Month, rejects: Rejects): Correction[] {
  return readCorrections(
    lines,
    "j",
    ({ element, day, hourBeijing, group }) => {
      const fields = GROUPS[element];
      if (!fields || !day || day > daysIn(month) || hourBeijing === null || hourBeijing > 24) return null;
      if (group < 1 || group > 60) return null;
      return { time: timeInDay(month, day, ((hourBeijing + 3) % 24) * 60 + group), day: { month, day }, fields };
    },
    rejects,
  );
}
