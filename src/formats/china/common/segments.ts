// Divides the lines of an archive file. An indicator line opens each section, which is usually one element, and "="
// ends each segment of a section. The soil files and the A, J and Y files of surface stations are all built this way.

import type { Problems } from "../../problems.js";
import type { NumberedLine } from "./lines.js";

export interface ArchiveSection {
  /** Of its indicator. */
  readonly line: number;
  /** An "=" follows the indicator itself. */
  readonly isClosed: boolean;
  readonly lines: NumberedLine[];
}

interface Opened<Indicator> {
  readonly indicator: Indicator;
  readonly opening: NumberedLine;
  readonly lines: NumberedLine[];
}

/** Cuts before each line in which `indicatorOf` finds an indicator. `leading` is what comes before the first. */
export function cutAtIndicators<Indicator>(
  lines: readonly NumberedLine[],
  indicatorOf: (text: string) => Indicator | null | undefined,
): { leading: NumberedLine[]; opened: Opened<Indicator>[] } {
  const leading: NumberedLine[] = [];
  const opened: Opened<Indicator>[] = [];
  for (const { text, line } of lines) {
    const indicator = indicatorOf(text);
    if (indicator) opened.push({ indicator, opening: { text, line }, lines: [] });
    else (opened.at(-1)?.lines ?? leading).push({ text, line });
  }
  return { leading, opened };
}

/** For a part whose indicators are a fixed list. Lines that cannot be placed go to `unread`. */
export function sectionsOf(
  lines: readonly NumberedLine[],
  indicators: readonly string[],
  unread: NumberedLine[],
  problems: Problems,
): Map<string, ArchiveSection> {
  const { leading, opened } = cutAtIndicators(lines, (text) => {
    const word = withoutEnd(text).toUpperCase();
    return indicators.includes(word) ? word : null;
  });
  const stray = leading.find(({ text }) => text.trim());
  if (stray) reject(`${indicators[0]} should come first`, leading.slice(leading.indexOf(stray)), unread, problems);
  const sections = new Map<string, ArchiveSection>();
  for (const { indicator, opening, lines: own } of opened) {
    if (sections.has(indicator)) reject(`${indicator} comes twice`, [opening, ...own], unread, problems);
    else sections.set(indicator, { line: opening.line, isClosed: isEnd(opening.text), lines: own });
  }
  return sections;
}

/** Reports the error at the first of the lines, if there are any, and keeps them all. */
function reject(message: string, lines: readonly NumberedLine[], unread: NumberedLine[], problems: Problems): void {
  if (lines[0]) problems.error(message, { line: lines[0].line });
  for (const line of lines) unread.push(line);
}

export const isEnd = (text: string): boolean => text.trimEnd().endsWith("=");
export const withoutEnd = (text: string): string => text.trim().replace(/=$/, "").trimEnd();

/** The lines keep their "=". The last segment may lack it. */
export function segmentsOf(lines: readonly NumberedLine[]): NumberedLine[][] {
  const segments: NumberedLine[][] = [];
  let isOpen = false;
  for (const line of lines) {
    if (isOpen) segments.at(-1)?.push(line);
    else segments.push([line]);
    isOpen = !isEnd(line.text);
  }
  return segments;
}

/**
 * For a section whose segments have known numbers of lines.
 * The lines of each segment, without their "=": none for a bare "=", and null for a segment that is lost. Only its
 * position tells which day or month a line is of, so a segment with too many or too few is not guessed at.
 */
export function countedSegmentsOf(
  indicator: string,
  section: ArchiveSection,
  counts: readonly number[],
  unread: NumberedLine[],
  problems: Problems,
): (NumberedLine[] | null)[] {
  const { lines } = section;
  if (section.isClosed && lines.length === 0) return counts.map(() => []);
  const isWhole = lines.length === sumOf(counts) && endsNear(lines, counts);
  const found = isWhole
    ? counts.map((count, index) => lines.slice(sumOf(counts.slice(0, index))).slice(0, count))
    : segmentsOf(lines);
  const segments = counts.map((count, index) => {
    const taken = found[index] ?? [];
    const last = taken.at(-1);
    const name = `segment ${index + 1} of ${indicator}`;
    const place = { line: last?.line ?? section.line };
    if (taken.length === 1 && last?.text.trim() === "=") return [];
    if (taken.length !== count) problems.error(`${name} has ${taken.length} lines, not ${count}`, place);
    else if (!isEnd(last?.text ?? "")) problems.warning(`${name} does not end with "="`, place);
    const isCutShort = last !== undefined && taken.length < count && !isEnd(last.text);
    if (taken.length === count || isCutShort) return taken.map(({ text, line }) => ({ text: withoutEnd(text), line }));
    for (const line of taken) unread.push(line);
    return null;
  });
  reject(
    `${indicator} has more than its ${counts.length} segments`,
    found.slice(counts.length).flat(),
    unread,
    problems,
  );
  return segments;
}

/** Every "=" is on a segment's last line, or on the line after as in DB41/T 1502 annex A. */
function endsNear(lines: readonly NumberedLine[], counts: readonly number[]): boolean {
  const ends = counts.map((_, index) => sumOf(counts.slice(0, index + 1)));
  return lines.every(({ text }, index) => !isEnd(text) || ends.includes(index + 1) || ends.includes(index));
}

const sumOf = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + count, 0);
