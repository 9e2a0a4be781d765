// What an importer makes of a foreign table, and its text in our syntax.
// Importers check every pattern and link name that they put in a rule. All other text from outside ends up in comments.

import { printable, quoted } from "../../message/printable.js";
import type { Priority } from "../../message/priority.js";
import { MAX_RULES, MAX_TOTAL_CHARACTERS } from "../limits.js";
import { placeText, type TablePlace } from "../report.js";
import { linkStubs } from "./link-stubs.js";

export interface SourceLine extends TablePlace {
  readonly text: string;
}

/** Line 0, with no text, stands for the file as a whole. */
export interface Untranslated extends SourceLine {
  readonly reason: string;
}

export interface ImportedRule {
  /** The patterns for TTAAii and CCCC, with a space between. */
  readonly heading: string;
  readonly from?: readonly string[];
  /** None means `nowhere`. */
  readonly to: readonly string[];
  readonly priority?: Priority;
  readonly deny?: boolean;
}

export interface Translation {
  readonly rules: readonly ImportedRule[];
  /** The centres that links lead to, by the link's name in lower case, where the foreign table tells. */
  readonly centres?: ReadonlyMap<string, string>;
  readonly untranslated: readonly Untranslated[];
}

export interface ImportedTable {
  readonly table: string;
  /** Every link that the table names, sorted. */
  readonly links: readonly string[];
  /** YAML to put under `links:` for those that the configuration lacks. */
  readonly stubs: string;
  readonly untranslated: readonly Untranslated[];
}

export const ADDRESSED_REASON = 'addressed messages (BM, BI) do not follow heading rules; write "centre CCCC -> LINK"';

const MAX_NAMES_IN_RULE = 100;
const MAX_NAMES_IN_COMMENT = 10;
const MAX_COMMENTS = 5_000;
const MAX_COMMENT_LENGTH = 1_000;
/** Leaves room for the comments. */
const MAX_RULE_CHARACTERS = MAX_TOTAL_CHARACTERS - 2 * MAX_COMMENTS * MAX_COMMENT_LENGTH;

/** The lines that are neither blank nor comments, trimmed. */
export function sourceLines(file: string, text: string): SourceLine[] {
  return text
    .split(/\r{0,2}\n|\r/)
    .map((written, index) => ({ file, line: index + 1, text: written.replace(/[\u200b\ufeff\x1a]/g, "").trim() }))
    .filter((line) => line.text !== "" && !line.text.startsWith("#"));
}

export function wholeFile(file: string, reason: string): Untranslated {
  return { file, line: 0, text: "", reason };
}

export function describeUntranslated(item: Untranslated): string {
  if (item.line === 0) return `${printable(item.file)}: ${item.reason}`;
  return `${placeText(item)}: ${item.reason}: ${quoted(item.text, 100)}`;
}

/** `configured` names the links that exist already. */
export function writeTable(file: string, translation: Translation, configured: readonly string[]): ImportedTable {
  const lines = translation.rules.flatMap(ruleLines);
  const untranslated = [...translation.untranslated];
  let characters = 0;
  const overflow = lines.findIndex((line, index) => {
    characters += line.length + 1;
    return index === MAX_RULES || characters > MAX_RULE_CHARACTERS;
  });
  if (overflow >= 0) {
    const lost = lines.splice(overflow).length;
    untranslated.unshift(wholeFile(file, `the last ${lost} rules are left out, as a table cannot hold so much`));
  }
  const links = [...new Set(translation.rules.flatMap(({ from = [], to }) => [...from, ...to]))].sort();
  const known = new Set(configured.map((name) => name.toLowerCase()));
  const missing = links.filter((name) => !known.has(name.toLowerCase()));
  const comments = [
    `Imported from ${file}`,
    ...(missing.length > 0 ? ["The configuration needs these links:"] : []),
    ...chunks(missing, MAX_NAMES_IN_COMMENT).map((names) => `  ${names.join(" ")}`),
    ...(untranslated.length > 0 ? ["Not translated, or not exactly:"] : []),
    ...untranslated.slice(0, MAX_COMMENTS).map((item) => `  ${describeUntranslated(item)}`),
    ...(untranslated.length > MAX_COMMENTS ? [`  and ${untranslated.length - MAX_COMMENTS} more`] : []),
  ].map((comment) => `# ${printable(comment).slice(0, MAX_COMMENT_LENGTH)}`);
  return {
    table: `${[...comments, "", ...lines].join("\n")}\n`,
    links,
    stubs: linkStubs(translation, missing),
    untranslated,
  };
}

/** Rules add up, so long lists of links can be spread over several lines. */
function ruleLines({ heading, from, to, priority, deny }: ImportedRule): string[] {
  const conditions = from ? chunks(from, MAX_NAMES_IN_RULE / 2).map((names) => ` from=${names.join(",")}`) : [""];
  const targets = to.length === 0 ? [["nowhere"]] : chunks(to, MAX_NAMES_IN_RULE);
  const start = `${deny ? "deny " : ""}heading ${heading}`;
  const end = priority === undefined ? "" : ` priority=${priority}`;
  return conditions.flatMap((condition) => targets.map((names) => `${start}${condition} -> ${names.join(" ")}${end}`));
}

function chunks(names: readonly string[], size: number): string[][] {
  return Array.from({ length: Math.ceil(names.length / size) }, (_, at) => names.slice(at * size, (at + 1) * size));
}
