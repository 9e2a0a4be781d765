// Reads the statements of some tables and of all that they include, in order and within the limits.
// A file is read once, however often it is named. Whatever goes wrong is reported, never thrown.

import path from "node:path";
import { printable } from "../../message/printable.js";
import { MAX_FILES, MAX_GROUPS, MAX_INCLUDE_DEPTH, MAX_RULES, MAX_TOTAL_CHARACTERS } from "../limits.js";
import type { DiagnosticList, TablePlace } from "../report.js";
import { type GroupStatement, type RuleStatement, readStatement } from "./statement.js";

export class Sources {
  readonly rules: RuleStatement[] = [];
  readonly groups: GroupStatement[] = [];
  readonly #read: (path: string) => string;
  readonly #report: DiagnosticList;
  readonly #seen = new Set<string>();
  #ruleCount = 0;
  #characters = 0;

  constructor(files: readonly string[], read: (path: string) => string, report: DiagnosticList) {
    this.#read = read;
    this.#report = report;
    for (const file of files) this.#include(path.normalize(file), { file, line: 0 }, []);
  }

  #include(file: string, namedAt: TablePlace, includers: readonly string[]): void {
    if (this.#report.abandoned) return;
    if (includers.includes(file)) {
      const circle = [...includers.slice(includers.indexOf(file)), file].map((step) => path.basename(step));
      this.#report.error(namedAt, `the includes go in a circle (${printable(circle.join(" -> "))}); remove this one`);
    } else if (this.#seen.has(file)) {
      return;
    } else if (includers.length > MAX_INCLUDE_DEPTH) {
      const remedy = "include this file from the main table";
      this.#report.error(namedAt, `includes are nested more than ${MAX_INCLUDE_DEPTH} deep; ${remedy}`);
    } else if (this.#seen.add(file).size > MAX_FILES) {
      this.#report.abandon(namedAt, `the tables are spread over more than ${MAX_FILES} files; join some of them`);
    } else {
      this.#readLines(this.#textOf(file, namedAt), file, [...includers, file]);
    }
  }

  #textOf(file: string, namedAt: TablePlace): string {
    try {
      const text = this.#read(file);
      this.#characters += text.length;
      if (this.#characters > MAX_TOTAL_CHARACTERS) {
        const message = `the tables hold more than ${MAX_TOTAL_CHARACTERS} characters; check that this file is a table`;
        this.#report.abandon({ file, line: 0 }, message);
      } else if (text.includes("\0")) {
        this.#report.error({ file, line: 0 }, "the file is not text; save the table as plain text or CSV");
      } else {
        return text;
      }
    } catch (error) {
      const cause = printable(error instanceof Error ? error.message : String(error));
      this.#report.error(namedAt, `cannot read ${printable(file)}: ${cause}; check the path and its permissions`);
    }
    return "";
  }

  #readLines(text: string, file: string, includers: readonly string[]): void {
    const lineEnd = /\r{0,2}\n|\r/g;
    for (let at = 0, line = 1; at < text.length && !this.#report.abandoned; line++) {
      const found = lineEnd.exec(text);
      const written = text.slice(at, found?.index);
      at = found === null ? text.length : lineEnd.lastIndex;
      if (written === "") continue;
      const place = { file, line };
      const statement = readStatement(written, place, this.#report);
      if (statement === null) continue;
      if (statement.type === "include")
        this.#include(path.resolve(path.dirname(file), statement.path), place, includers);
      else if (statement.type === "group") this.#addGroup(statement);
      else this.#addRule(statement);
    }
  }

  #addGroup(group: GroupStatement): void {
    if (this.groups.push(group) <= MAX_GROUPS) return;
    this.#report.abandon(group.place, `the tables define more than ${MAX_GROUPS} groups; name the links in the rules`);
  }

  #addRule(statement: RuleStatement): void {
    this.rules.push(statement);
    this.#ruleCount += statement.type === "heading" ? 1 : Math.max(1, statement.patterns.length);
    if (this.#ruleCount <= MAX_RULES) return;
    this.#report.abandon(statement.rule, `the tables hold more than ${MAX_RULES} rules; join rules with wildcards`);
  }
}
