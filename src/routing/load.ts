// Loads routing tables. Never throws for what a table says: all its faults come back as diagnostics.
// If one of them is an error, the table lacks rules (denies too) and must not be put to use.

import { RuleCompiler } from "./compile.js";
import type { RuleEntry } from "./entry.js";
import { Groups } from "./groups.js";
import { warnOfIdleRules } from "./idle-rules.js";
import { RoutingLinks } from "./links.js";
import { reportHopConflicts } from "./next-hops.js";
import { DiagnosticList } from "./report.js";
import type { Diagnostic, LinkFacts } from "./rule.js";
import { Sources } from "./syntax/sources.js";
import { RoutingTable } from "./table.js";

interface LoadOptions {
  /** Our own CCCC. */
  centre: string;
  links: readonly LinkFacts[];
  /** Returns the decoded text of a file, or throws an Error that says why not. */
  read(path: string): string;
}

/** `files` are absolute paths. */
export function loadTables(
  files: readonly string[],
  options: LoadOptions,
): { table: RoutingTable; diagnostics: Diagnostic[] } {
  const report = new DiagnosticList();
  const centre = options.centre.toUpperCase();
  const links = new RoutingLinks(options.links);
  const sources = new Sources(files, (path) => options.read(path), report);
  const compiler = new RuleCompiler(links, new Groups(report.abandoned ? [] : sources.groups, links, report), report);
  const entries: RuleEntry[] = [];
  for (const statement of sources.rules) {
    if (report.abandoned) break;
    for (const entry of compiler.compile(statement, entries.length)) entries.push(entry);
  }
  if (!report.abandoned) reportHopConflicts(entries, report);
  if (!report.abandoned) warnOfIdleRules(entries, centre, links, report);
  return { table: new RoutingTable(report.abandoned ? [] : entries, centre, links), diagnostics: report.sorted() };
}
