// Divides an A or a J file into its parts, and a part into elements, whose indicators also give a mode.

import { quoted } from "../../../message/printable.js";
import type { Problems } from "../../problems.js";
import { type Marker, type NumberedLine, numberedLines, splitAt, withoutBlanks } from "../common/lines.js";
import { type ArchiveSection, cutAtIndicators } from "../common/segments.js";

export interface ElementBlock extends ArchiveSection {
  readonly letter: string;
  /** Null when "=" follows the letter. */
  readonly mode: string | null;
}

/** `none`: observed, but it never occurred, or ice prevented it. */
export type ObservationState = "observed" | "missing" | "none";

/** Reports what is wrong with whole lines, and keeps them as they came. */
export class Rejects {
  readonly lines: NumberedLine[] = [];
  readonly problems: Problems;

  constructor(problems: Problems) {
    this.problems = problems;
  }

  add(message: string, lines: readonly NumberedLine[], line = lines[0]?.line): void {
    if (line !== undefined) this.problems.error(message, { line });
    this.#keep(lines);
  }

  /** For lines that hold no observations. */
  passOver(message: string, lines: readonly NumberedLine[]): void {
    this.problems.warning(message, { line: lines[0]?.line ?? 1 });
    this.#keep(lines);
  }

  #keep(lines: readonly NumberedLine[]): void {
    for (const { text, line } of lines) this.lines.push({ line, text });
  }
}

const OPENINGS: Readonly<Partial<Record<Marker, RegExp>>> = { "?": /^QP[A-Z\d]?=?$/i, "*": /^YF$/i };

/** The first line, and the lines before each marker. A part whose marker is lost ends where the next one opens. */
export function partsOf(
  bytes: Buffer,
  markers: readonly Marker[],
  rejects: Rejects,
): { first?: NumberedLine; parts: NumberedLine[][] } {
  const lines = withoutBlanks(numberedLines(bytes)).map(({ text, line }) => ({ text: text.trimStart(), line }));
  let rest = lines.slice(1);
  const parts = markers.map((marker) => {
    const { before, after, isFound } = splitAt(rest, marker);
    const next = isFound ? -1 : before.findIndex(({ text }) => OPENINGS[marker]?.test(text));
    rest = next < 0 ? after : before.splice(next);
    if (!isFound) rejects.add(`there is no line ${marker.repeat(6)}`, [], (rest[0] ?? lines.at(-1))?.line ?? 1);
    return before;
  });
  rejects.add("there is more after the end of the file", rest);
  return { first: lines[0], parts };
}

/** `prefix` is Q in the quality part. The blocks' lines are in upper case. */
export function blocksOf(lines: readonly NumberedLine[], prefix: "" | "Q", rejects: Rejects): ElementBlock[] {
  const opening = new RegExp(`^${prefix}([A-Z])(?:([A-Z\\d])(=)?|=)$`);
  const { leading, opened } = cutAtIndicators(lines, (text) => opening.exec(text.toUpperCase()));
  const blocks: ElementBlock[] = [];
  const outside = [leading];
  for (const { indicator, opening: first, lines: following } of opened) {
    const [, letter = "", mode = null, end] = indicator;
    const isClosed = mode === null || end === "=";
    if (isClosed) outside.push(following);
    const own = isClosed ? [] : following.map(({ text, line }) => ({ text: text.toUpperCase(), line }));
    blocks.push({ letter, mode, isClosed, line: first.line, lines: own });
  }
  const strays = outside.flat().filter(({ text }) => text !== "=");
  rejects.add(`${quoted(strays[0]?.text ?? "")} belongs to no element`, strays);
  return blocks;
}

/** Each known element once, in the file's order. */
export function knownBlocks(
  blocks: readonly ElementBlock[],
  letters: string,
  rejects: Rejects,
): Map<string, ElementBlock> {
  const known = new Map<string, ElementBlock>();
  let latest = -1;
  for (const block of blocks) {
    const { letter, line, lines } = block;
    const position = letters.indexOf(letter);
    if (position < 0) rejects.add(`there is no element ${letter}`, lines, line);
    else if (known.has(letter)) rejects.add(`element ${letter} comes twice`, lines, line);
    else {
      if (position < latest) rejects.problems.warning(`element ${letter} is out of order`, { line });
      known.set(letter, block);
      latest = position;
    }
  }
  return known;
}

export const stateOf = ({ isClosed, mode }: ElementBlock): ObservationState =>
  !isClosed ? "observed" : mode === "0" ? "none" : "missing";

export function segmentState(lines: readonly NumberedLine[]): ObservationState {
  const text = lines[0]?.text ?? "=";
  return text === "=" ? "missing" : text === "0=" ? "none" : "observed";
}
