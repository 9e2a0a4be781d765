// Reads one line of a table as a rule, a group or an include. Names and patterns are checked later.
// A faulty line is reported, and yields as much as can still be checked.

import { quoted } from "../../message/printable.js";
import { MAX_LINE_LENGTH } from "../limits.js";
import type { DiagnosticList, TablePlace } from "../report.js";
import type { Rule } from "../rule.js";
import { didYouMean } from "../suggest.js";
import { cutLine, type Word } from "./words.js";

const EXAMPLES = {
  heading: "heading SM* BABJ -> LINK",
  file: "file Z_RADA_* -> LINK",
  centre: "centre EGRR -> LINK",
  station: "station 54511 -> LINK",
} as const;

export type RuleType = keyof typeof EXAMPLES;

/** KEY=VALUE[,VALUE]. The key is in lower case. */
export interface RuleOption {
  readonly key: string;
  readonly values: string[];
}

export interface RuleStatement {
  readonly type: RuleType;
  readonly rule: Rule;
  readonly patterns: readonly string[];
  readonly conditions: readonly RuleOption[];
  readonly targets: readonly string[];
  readonly options: readonly RuleOption[];
  /** False if an error has been reported for it. */
  readonly sound: boolean;
}

export interface GroupStatement {
  readonly type: "group";
  readonly place: TablePlace;
  readonly name: string;
  readonly members: readonly string[];
}

type Statement = RuleStatement | GroupStatement | { readonly type: "include"; readonly path: string };

const RULE_TYPES = Object.keys(EXAMPLES) as RuleType[];
const KEYWORDS = [...RULE_TYPES, "deny", "group", "include"];

export function readStatement(written: string, place: TablePlace, report: DiagnosticList): Statement | null {
  const refuse = (message: string): null => {
    report.error(place, message);
    return null;
  };
  if (written.length > MAX_LINE_LENGTH) {
    return refuse(`the line is longer than ${MAX_LINE_LENGTH} characters; split it into several rules`);
  }
  const { text, words, unclosedQuote } = cutLine(written);
  if (unclosedQuote) return refuse('a quotation mark is never closed; add the closing "');
  if (words.length === 0) return null;

  const deny = words[0]?.text.toLowerCase() === "deny";
  const spelled = words[deny ? 1 : 0]?.text ?? "";
  const keyword = spelled.toLowerCase();
  const rest = words.slice(deny ? 2 : 1);
  if (deny && keyword !== "heading" && keyword !== "file") {
    const guess = didYouMean(spelled, ["heading", "file"]);
    return refuse(`"deny" must be followed by "heading" or "file", not ${quoted(spelled)}${guess}`);
  }
  if (keyword === "include") {
    const path = rest.length === 1 && rest[0]?.type === "word" ? rest[0].text : "";
    return path === "" ? refuse('"include" takes one file, as in: include national.routes') : { type: "include", path };
  }
  if (keyword === "group") {
    const [name, equals, ...members] = rest;
    if (name?.type !== "word") return refuse("the group has no name; write: group NAME = LINK LINK");
    if (equals?.type !== "=" || members.length === 0 || members.some(({ type }) => type !== "word")) {
      refuse(`the group ${quoted(name.text)} needs "=" and then its links; write: group NAME = LINK LINK`);
      // Still defined, so that its uses are not reported too.
      return { type: "group", place, name: name.text, members: [] };
    }
    const names = members.flatMap((member) => member.text.split(/[\s,]+/).filter(Boolean));
    return { type: "group", place, name: name.text, members: names };
  }
  const type = RULE_TYPES.find((candidate) => candidate === keyword);
  if (type === undefined) {
    const remedy = didYouMean(spelled, KEYWORDS) || `; start the line with one of ${KEYWORDS.join(", ")}, or with #`;
    return refuse(`${quoted(spelled)} is no keyword${remedy}`);
  }
  const arrowAt = rest.findIndex((word) => word.type === "->");
  if (arrowAt < 0 || rest.findLastIndex((word) => word.type === "->") !== arrowAt) {
    const hint = type === "file" && written.includes("#") ? " (put a pattern that holds # in double quotes)" : "";
    return refuse(`a rule needs exactly one "->", as in: ${EXAMPLES[type]}${hint}`);
  }
  const rule = { file: place.file, line: place.line, text, deny };
  return readRule(type, rule, rest.slice(0, arrowAt), rest.slice(arrowAt + 1), report);
}

function readRule(type: RuleType, rule: Rule, left: Word[], right: Word[], report: DiagnosticList): RuleStatement {
  const errorsBefore = report.errorCount;
  const [patterns, conditions] = sortWords(left, true, rule, report);
  const [targets, options] = sortWords(right, false, rule, report);
  if (type === "heading" && patterns.length !== 2) {
    const found = `found ${patterns.length}`;
    report.error(rule, `"heading" takes two patterns, TTAAii and CCCC (${found}), as in: ${EXAMPLES.heading}`);
  } else if (patterns.length === 0) {
    report.error(rule, `"${type}" needs a pattern (* matches everything), as in: ${EXAMPLES[type]}`);
  } else if (type === "file" && patterns.length > 1) {
    report.error(rule, '"file" takes one pattern; write a rule for each, or put a name with spaces in double quotes');
  }
  if (targets.length === 0) report.error(rule, 'no link follows "->"; name a link or a group, or write "nowhere"');
  return { type, rule, patterns, conditions, targets, options, sound: report.errorCount === errorsBefore };
}

/** Parts the bare words from the settings. */
function sortWords(
  words: Word[],
  takesLists: boolean,
  place: TablePlace,
  report: DiagnosticList,
): [string[], RuleOption[]] {
  const bare: string[] = [];
  const settings: RuleOption[] = [];
  const isValue = (at: number): boolean => words[at]?.type === "word" && words[at + 1]?.type !== "=";
  for (let at = 0; at < words.length; ) {
    const { type, text } = words[at] as Word;
    if (isValue(at++)) {
      bare.push(text);
    } else if (type === "=") {
      report.error(place, '"=" has no key before it; write KEY=VALUE');
    } else if (!isValue(++at)) {
      report.error(place, `${quoted(`${text}=`)} has no value; give it one, or remove it`);
    } else {
      const values = [(words[at++] as Word).text];
      while (takesLists && isValue(at) && words[at]?.afterComma) values.push((words[at++] as Word).text);
      settings.push({ key: text.toLowerCase(), values });
    }
  }
  return [bare, settings];
}
