// A month of soil moisture from one station: the M file of DB41/T 1502.

import type { Content } from "../../format.js";
import type { Problems } from "../../problems.js";
import { type FieldValues, groupsIn, readGroups } from "../common/fields.js";
import { type Marker, type NumberedLine, numberedLines, splitAt, withoutBlanks } from "../common/lines.js";
import { readAdditional, type SoilAdditions } from "./additional.js";
import { CROP_ATTRIBUTES, CROPS, HEADER, PLOTS } from "./layouts.js";
import { type Measurements, readMeasurements } from "./measurements.js";

export interface SoilMonth extends Measurements, SoilAdditions {
  readonly kind: "m";
  readonly station: string | null;
  readonly year: number | null;
  readonly month: number | null;
  readonly header: FieldValues;
  readonly unreadLines: NumberedLine[];
}

const OWN_NAME = /^M([A-Z\d]{5})-([12]\d{3})(0[1-9]|1[0-2])\.TXT$/i;
const QXT129_NAME = /^Z_AGME_[IC]_\w{4,5}_\d{14}_O_SOIL-M-([A-Z\d]{5})-([12]\d{3})(0[1-9]|1[0-2])(?:-\d+)?\.TXT$/i;

export function readName(name: string | null): { station: string; year: number; month: number } | null {
  const [, station, year, month] = OWN_NAME.exec(name ?? "") ?? QXT129_NAME.exec(name ?? "") ?? [];
  return station ? { station: station.toUpperCase(), year: Number(year), month: Number(month) } : null;
}

export function decodeSoilMonth({ bytes, name }: Content, problems: Problems): SoilMonth {
  const lines = numberedLines(bytes);
  const first = lines.find(({ text }) => text.trim()) ?? { text: "", line: 1 };
  const { sensorFlags, ...header } = readGroups(HEADER, groupsIn(first.text), null, first.line, problems);
  const { station, year, month, ...site } = header;
  const identity = identify({ station, year, month }, name, first.line, problems);

  const unreadLines: NumberedLine[] = [];
  const { data, quality, additional } = divide(lines.slice(first.line), unreadLines, problems);
  if (site.hasQualityPart === (quality.length === 0)) {
    const found = quality.length > 0 ? "no quality part, but there is one" : "a quality part, but there is none";
    problems.warning(`the header says that there is ${found}`, { line: first.line, group: 7 });
  }
  let measurements: Measurements = { layers: [], elements: {} };
  if (identity.year !== null && identity.month !== null) {
    const period = { year: identity.year, month: identity.month };
    const flags = typeof sensorFlags === "string" ? sensorFlags : null;
    measurements = readMeasurements({ data, quality }, period, flags, unreadLines, problems);
  } else {
    problems.error("without its year and month the data cannot be read", { line: first.line });
    for (const line of [...data, ...quality]) unreadLines.push(line);
  }
  return {
    kind: "m",
    ...identity,
    header: { ...site, ...describePlot(site.plotCode) },
    ...measurements,
    ...readAdditional(additional, unreadLines, problems),
    unreadLines,
  };
}

/** The header decides, and the name makes up for what is garbled in it. */
function identify(
  header: FieldValues,
  name: string | null,
  line: number,
  problems: Problems,
): Pick<SoilMonth, "station" | "year" | "month"> {
  const named = readName(name);
  for (const [field, value] of Object.entries(named ?? {})) {
    if ((header[field] ?? value) !== value)
      problems.warning(`the header's ${field} is ${header[field]}, but the name's is ${value}`, { line });
  }
  const { station, year, month } = header;
  return {
    station: typeof station === "string" ? station : (named?.station ?? null),
    year: typeof year === "number" ? year : (named?.year ?? null),
    month: typeof month === "number" ? month : (named?.month ?? null),
  };
}

/** 4.2. Where a marker is lost, the indicator that opens the next part still divides them. */
function divide(
  lines: NumberedLine[],
  unread: NumberedLine[],
  problems: Problems,
): Record<"data" | "quality" | "additional", NumberedLine[]> {
  let rest = lines;
  function upTo(marker: Marker, nextPart: RegExp | null): NumberedLine[] {
    const { before, after, isFound } = splitAt(rest, marker);
    const next = isFound ? -1 : rest.findIndex(({ text }) => nextPart?.test(text.trim()));
    const part = next < 0 ? before : rest.slice(0, next);
    const place = { line: (part.at(-1) ?? rest[0] ?? lines.at(-1))?.line ?? 1 };
    if (!isFound) problems[next < 0 ? "error" : "warning"](`the marker ${marker.repeat(5)} is absent`, place);
    rest = next < 0 ? after : rest.slice(next);
    return part;
  }
  const data = withoutBlanks(upTo("?", /^(?:QZ|YF|\*{5,6}|#{5,6})$/i));
  const quality = withoutBlanks(upTo("*", /^(?:YF|#{5,6})$/i));
  const additional = upTo("#", null);
  const surplus = withoutBlanks(rest);
  if (surplus[0]) problems.warning("there is more after the end of the file", { line: surplus[0].line });
  for (const line of surplus) unread.push(line);
  return { data, quality, additional };
}

function describePlot(code: unknown): FieldValues {
  if (typeof code !== "string") return { plot: null, crop: null, cropAttribute: null };
  return {
    plot: PLOTS[code] ?? "crop",
    crop: CROPS[code.slice(0, 2)] ?? null,
    cropAttribute: CROP_ATTRIBUTES[code] ?? null,
  };
}
