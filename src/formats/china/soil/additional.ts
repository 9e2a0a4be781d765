// The additional part of an M file (DB41/T 1502 4.7). It holds no measurement, so its faults are mostly warnings.

import { quoted } from "../../../message/printable.js";
import type { Problems } from "../../problems.js";
import { stampMs } from "../common/beijing-time.js";
import { type NumberedLine, withoutBlanks } from "../common/lines.js";
import { sectionsOf, segmentsOf, withoutEnd } from "../common/segments.js";

type Texts = Record<string, string | null>;

export interface SoilAdditions {
  readonly cover: Texts | null;
  /** When the soil's constants were measured. */
  readonly constantsDate: string | null;
  readonly notes: Texts | null;
}

const CROP_LINES = ["cropName", "cropVariety", "varietyType", "cropMaturity", "cultivation"];
const COVER = [
  ...["archiveNumber", "province", "stationName", "address", "plotType"],
  ...CROP_LINES,
  ...["stationHead", "observer", "enteredBy", "proofreadBy", "reviewedBy", "madeDate"],
];
const FIXED_PLOT_COVER = COVER.filter((name) => !CROP_LINES.includes(name));
const NOTES = ["irrigation", "precipitation", "deepestFrozenLayer", "instruments"];

export function readAdditional(
  lines: readonly NumberedLine[],
  unread: NumberedLine[],
  problems: Problems,
): SoilAdditions {
  const sections = sectionsOf(lines, ["YF", "CDRQ", "JY"], unread, problems);
  function read<Found>(
    indicator: string,
    reader: (lines: NumberedLine[], problems: Problems) => Found | undefined,
  ): Found | null {
    const section = sections.get(indicator);
    if (!section && sections.size > 0) problems.warning(`${indicator} is absent`, { line: lines.at(-1)?.line ?? 1 });
    if (!section || section.lines.every(({ text }) => ["", "="].includes(text.trim()))) return null;
    const found = reader(section.lines, problems);
    if (found !== undefined) return found;
    problems.warning(`${indicator} does not have the records that it should, and is kept as text`, {
      line: section.line,
    });
    for (const line of section.lines) unread.push(line);
    return null;
  }
  return { cover: read("YF", readCover), constantsDate: read("CDRQ", readConstantsDate), notes: read("JY", readNotes) };
}

/** A fixed plot leaves its crop lines empty, and an editor may have dropped them or added others. */
function readCover(lines: NumberedLine[], problems: Problems): Texts | undefined {
  const filled = withoutBlanks(lines);
  const last = filled.at(-1);
  const given = lines.filter(({ line }) => line <= (last?.line ?? 0));
  const records = given.length === COVER.length ? given : filled;
  const names =
    records.length === FIXED_PLOT_COVER.length && records[4]?.text.includes("固定") ? FIXED_PLOT_COVER : COVER;
  if (!last || records.length !== names.length) return undefined;
  const texts = COVER.map((name) => [name, textOf(records[names.indexOf(name)]?.text ?? "")]);
  return { ...Object.fromEntries(texts), madeDate: dateIn(last, problems) };
}

function readConstantsDate(lines: NumberedLine[], problems: Problems): string | null | undefined {
  const [record, surplus] = withoutBlanks(lines);
  return record && !surplus ? dateIn(record, problems) : undefined;
}

/** Each of the four ends with "=", and may have been broken over lines. */
function readNotes(lines: NumberedLine[]): Texts | undefined {
  const notes = segmentsOf(withoutBlanks(lines)).map((note) => note.map(({ text }) => text.trim()));
  if (notes.length !== NOTES.length) return undefined;
  return Object.fromEntries(NOTES.map((name, index) => [name, textOf(notes[index]?.join("\n") ?? "")]));
}

const textOf = (text: string): string | null => withoutEnd(text).replace(/^\/+$/, "") || null;

/** As yyyy-MM-dd, or as it came if it is no date. */
function dateIn({ text, line }: NumberedLine, problems: Problems): string | null {
  const date = textOf(text);
  if (date === null) return null;
  if (date.length === 8 && stampMs(date) !== null) return `${date.slice(0, 4)}-${date.slice(4, 6)}-${date.slice(6)}`;
  problems.warning(`${quoted(date)} is no date`, { line });
  return date;
}
