// Quality codes and corrections (QX/T 119 clauses 3.5 and 4.5).

import { quoted } from "../../../message/printable.js";
import { type ContentPlace, Problems } from "../../problems.js";
import type { FieldValues } from "../common/fields.js";
import type { NumberedLine } from "../common/lines.js";
import { layeredQuality, type Quality } from "../common/quality.js";
import { withoutEnd } from "../common/segments.js";
import { blocksOf, type ElementBlock, type Rejects } from "./parts.js";
import { readGroup, type ValueSlot } from "./slots.js";
import type { Day } from "./values.js";

export interface QualityCheckedValues extends FieldValues {
  /** The verdict of the highest level that has checked each field. */
  quality?: Record<string, Quality | null>;
  /** The station's, the province's and the nation's figure. */
  qualityCodes?: Record<string, string>;
}

export function markQuality(
  record: QualityCheckedValues,
  names: readonly string[],
  code: string,
  place: ContentPlace,
  problems: Problems,
): void {
  const verdict = layeredQuality(code) ?? null;
  if (verdict === null && code !== "///") {
    problems[/^\d{3}$/.test(code) ? "warning" : "error"](`${quoted(code)} is no quality code`, place);
  }
  record.quality ??= {};
  record.qualityCodes ??= {};
  for (const name of names) {
    record.quality[name] = verdict;
    record.qualityCodes[name] = code;
  }
}

/** Corrections are told by their brackets, so that a damaged segment before them does not hide them. */
export function qualityPartOf(
  lines: readonly NumberedLine[],
  header: FieldValues,
  rejects: Rejects,
): { blocks: ElementBlock[]; corrections: NumberedLine[] } {
  const isCorrection = ({ text }: NumberedLine): boolean => text.includes("[");
  const blocks = blocksOf(
    lines.filter((line) => !isCorrection(line)),
    "Q",
    rejects,
  );
  if (header.hasQualityPart === (blocks.length === 0)) {
    rejects.problems.warning(
      `the first line is wrong to say that there are ${blocks.length > 0 ? "no " : ""}quality codes`,
      { line: 1 },
    );
  }
  return { blocks, corrections: lines.filter(isCorrection) };
}

export interface Correction {
  /** A `corrected` value is only offered here; a `revised` one already stands in the data. */
  readonly type: "corrected" | "revised";
  readonly element: string;
  /** In an A file. */
  readonly segment: number | null;
  readonly day: number | null;
  /** In a J file. */
  readonly hourBeijing: number | null;
  readonly group: number;
  readonly level: "station" | "province" | "nation";
  readonly time: string | null;
  readonly originalText: string;
  readonly newText: string;
  /** The group's fields; null for weather and cloud, or if the file has no such group. */
  readonly original: FieldValues | null;
  readonly new: FieldValues | null;
}

type Address = Pick<Correction, "element" | "segment" | "day" | "hourBeijing" | "group">;

export interface Located {
  readonly time: string | null;
  readonly day: Day;
  /** Null if the group is not one of plain fields. */
  readonly fields: ValueSlot["fields"] | null;
}

const LEVELS = { 1: "station", 2: "province", 3: "nation" } as const;
const ADDRESSES = { a: "(?<segment>\\d) (?<day>\\d\\d|//)", j: "(?<day>\\d\\d) (?<hour>\\d\\d)" };

export function readCorrections(
  lines: readonly NumberedLine[],
  kind: "a" | "j",
  locate: (address: Address) => Located | null,
  rejects: Rejects,
): Correction[] {
  const shape = new RegExp(
    `^(?<type>[34]) (?<element>[A-Z]) ${ADDRESSES[kind]} (?<group>\\d\\d) (?<level>[123]) ?\\[(?<from>[^\\]]*)\\] ?\\[(?<to>[^\\]]*)\\]$`,
  );
  const numberOf = (text = ""): number | null => (/^\d+$/.test(text) ? Number(text) : null);
  return lines.flatMap(({ text, line }) => {
    const parts = shape.exec(withoutEnd(text).toUpperCase().replace(/\s+/g, " "))?.groups;
    if (!parts) {
      rejects.add(`${quoted(text)} cannot be a correction`, [{ text, line }]);
      return [];
    }
    const { type, element = "", segment, day, hour, group, level, from = "", to = "" } = parts;
    const address = {
      element,
      segment: numberOf(segment),
      day: numberOf(day),
      hourBeijing: numberOf(hour),
      group: Number(group),
    };
    const found = locate(address);
    if (!found) rejects.problems.warning("the correction is of a group that the file does not have", { line });
    const valuesOf = (written: string, problems: Problems): FieldValues | null => {
      if (!found?.fields) return null;
      const values: FieldValues = {};
      readGroup(values, found.fields, written, found.day, { line }, problems);
      return values;
    };
    return {
      type: type === "3" ? "corrected" : "revised",
      ...address,
      level: LEVELS[Number(level) as keyof typeof LEVELS],
      time: found?.time ?? null,
      originalText: from,
      newText: to,
      // Being unreadable may be just why it was corrected.
      original: valuesOf(from, new Problems()),
      new: valuesOf(to, rejects.problems),
    };
  });
}
