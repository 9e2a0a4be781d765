// A content as numbered lines, and where in them a problem lies.

import type { ItemDetail } from "../../../api/shapes.js";

export type Problem = ItemDetail["problems"][number];
export type RawContent = NonNullable<ItemDetail["content"]>;

export interface ContentLine {
  /** The line's number or, in a hex dump, that of its first octet. Both count from 1, as problems do. */
  readonly number: number;
  readonly text: string;
  readonly ending: string;
}

/** Empty where something is missing from the end of a line. */
export interface TextRange {
  readonly lineIndex: number;
  readonly from: number;
  readonly to: number;
}

const OCTETS_A_LINE = 16;
const OCTET_WIDTH = 3;
const GROUP = /[^\s\0-\x1f]+/g;

export function linesOf({ form, data }: RawContent): ContentLine[] {
  if (form === "hex") return hexLines(data);
  // Splitting on a captured pattern puts the matches at the odd places.
  const parts = data.split(/(\r{0,3}\n|\r)/);
  return parts.flatMap((text, at) => (at % 2 ? [] : { number: at / 2 + 1, text, ending: parts[at + 1] ?? "" }));
}

function hexLines(hex: string): ContentLine[] {
  const octets = hex.match(/[0-9a-f]{2}/gi) ?? [];
  const lines: ContentLine[] = [];
  for (let at = 0; at < octets.length; at += OCTETS_A_LINE) {
    const line = octets.slice(at, at + OCTETS_A_LINE);
    const letters = String.fromCharCode(...line.map((octet) => Number.parseInt(octet, 16))).replace(/[^ -~]/g, "·");
    lines.push({
      number: at + 1,
      text: `${line.join(" ").padEnd(OCTETS_A_LINE * OCTET_WIDTH)} ${letters}`,
      ending: "",
    });
  }
  return lines;
}

/** Null if it has no place in what is shown. */
export function locate({ place = "" }: Problem, content: RawContent, lines: readonly ContentLine[]): TextRange | null {
  const [, line, group, column, octet] =
    /^(?:line (\d+)(?:, group (\d+))?(?:, column (\d+))?|octet (\d+))$/.exec(place)?.map(Number) ?? [];
  if (content.form === "hex") return octet ? locateOctet(octet, content) : null;
  const text = line ? lines[line - 1]?.text : undefined;
  if (!line || text === undefined) return null;
  const within = (from: number, length: number): TextRange => ({
    lineIndex: line - 1,
    from: Math.min(from, text.length),
    to: Math.min(from + length, text.length),
  });
  if (!group) return column ? within(column - 1, 1) : within(0, text.length);
  const found = [...text.matchAll(GROUP)][group - 1];
  return found ? within(found.index, found[0].length) : within(text.length, 0);
}

/** What is missing from the end of a whole content is shown at its last octet. */
function locateOctet(octet: number, { data, isCut }: RawContent): TextRange | null {
  const count = data.length / 2;
  if (count === 0 || (isCut && octet > count)) return null;
  const at = Math.min(octet, count) - 1;
  const from = (at % OCTETS_A_LINE) * OCTET_WIDTH;
  return { lineIndex: Math.floor(at / OCTETS_A_LINE), from, to: from + 2 };
}
