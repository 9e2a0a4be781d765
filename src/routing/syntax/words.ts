// Cuts one line of a table into words, arrows and equals signs, and drops its comment.
// It takes the spaces, commas and quotes that word processors and Chinese keyboards produce.

import { plainLine } from "./spreadsheet.js";

export interface Word {
  readonly type: "word" | "->" | "=";
  readonly text: string;
  /** A comma stands before it, so it may continue a list. */
  readonly afterComma: boolean;
}

export interface TableLine {
  /** Without the comment. */
  readonly text: string;
  readonly words: readonly Word[];
  readonly unclosedQuote: boolean;
}

const BLANKS = String.raw`\s\u200b\x1a`;
const COMMAS = ",;，；、";
const GAP = new RegExp(`[${BLANKS}${COMMAS}]*`, "y");
const COMMA = new RegExp(`[${COMMAS}]`);
const SEPARATOR = new RegExp(`[${BLANKS}${COMMAS}]`);
const WORD = new RegExp(`(?:[^${BLANKS}${COMMAS}"“”#＃=＝→-]|-(?!>))+`, "y");
// File names hold commas and equals signs, so those end the pattern only where a condition starts.
const CONDITION = "(?:from|kind|bbb|pflag|product|originator|ftype|type|format|station|priority)=";
const FILE_PATTERN = new RegExp(`(?:(?!->|[${COMMAS}]?(?<![^${BLANKS}${COMMAS}])${CONDITION})[^${BLANKS}"#→])+`, "iy");
const PATH = /[^#"]+/y;
const QUOTED = /"([^"]*)"|[“”]([^“”]*)[“”]/y;

export function cutLine(written: string): TableLine {
  const line = plainLine(written.trim());
  const words: Word[] = [];
  let end = 0;
  let pastArrow = false;
  for (;;) {
    const at = endOf(GAP, line, end);
    const character = line[at];
    if (character === undefined || character === "#" || character === "＃") break;
    const afterComma = (at > end + 1 || line[end] !== " ") && COMMA.test(line.slice(end, at));
    if (character === '"' || character === "“" || character === "”") {
      QUOTED.lastIndex = at;
      const found = QUOTED.exec(line);
      if (found === null) return { text: line, words, unclosedQuote: true };
      const inside = found[1] ?? found[2] ?? "";
      // A quoted list of links is a spreadsheet's cell, not one name.
      for (const text of pastArrow ? inside.split(SEPARATOR).filter(Boolean) : [inside]) {
        words.push({ type: "word", text, afterComma });
      }
      end = QUOTED.lastIndex;
    } else if (character === "→" || line.startsWith("->", at)) {
      words.push({ type: "->", text: "->", afterComma });
      pastArrow = true;
      end = at + (character === "→" ? 1 : 2);
    } else if (character === "=" || character === "＝") {
      words.push({ type: "=", text: "=", afterComma });
      end = at + 1;
    } else {
      end = wordEnd(line, at, words);
      words.push({ type: "word", text: line.slice(at, end), afterComma });
    }
  }
  return { text: line.slice(0, end), words, unclosedQuote: false };
}

function wordEnd(line: string, at: number, before: readonly Word[]): number {
  const keywordAt = before.length === 2 && before[0]?.text.toLowerCase() === "deny" ? 1 : 0;
  const keyword = before.length === keywordAt + 1 ? before[keywordAt]?.text.toLowerCase() : undefined;
  if (keyword !== "file" && keyword !== "include") return endOf(WORD, line, at);
  let end = endOf(keyword === "file" ? FILE_PATTERN : PATH, line, at);
  while (end > at && SEPARATOR.test(line.charAt(end - 1))) end--;
  return end > at ? end : endOf(WORD, line, at);
}

function endOf(sticky: RegExp, line: string, at: number): number {
  sticky.lastIndex = at;
  return sticky.test(line) ? sticky.lastIndex : at;
}
