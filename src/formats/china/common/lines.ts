// An archive file's lines, and the markers that divide them.

import { linesOf } from "../../text/groups.js";

export interface NumberedLine {
  readonly text: string;
  /** From 1. */
  readonly line: number;
}

export type Marker = "?" | "*" | "#";

/** Blank lines are kept, as some layouts count them. */
export function numberedLines(bytes: Buffer): NumberedLine[] {
  const lines = linesOf(bytes).map((text, index) => ({ text, line: index + 1 }));
  while (lines.length > 0 && /^[ \t\x1a]*$/.test(lines.at(-1)?.text ?? "")) lines.pop();
  return lines;
}

export const withoutBlanks = (lines: readonly NumberedLine[]): NumberedLine[] =>
  lines.flatMap(({ text, line }) => (text.trim() ? { text: text.trimEnd(), line } : []));

/** The lines before and after the marker, which the standards print with five characters and real files have with six. */
export function splitAt(
  lines: readonly NumberedLine[],
  marker: Marker,
): { before: NumberedLine[]; after: NumberedLine[]; isFound: boolean } {
  const index = lines.findIndex(({ text }) => [5, 6].some((count) => text.trim() === marker.repeat(count)));
  return index < 0
    ? { before: [...lines], after: [], isFound: false }
    : { before: lines.slice(0, index), after: lines.slice(index + 1), isFound: true };
}
