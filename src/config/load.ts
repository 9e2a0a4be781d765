// Reads switch.yaml and the tables that it names. It reports every error that it can find, not only the first.

import { createHash } from "node:crypto";
import { dirname, resolve } from "node:path";
import { z } from "zod";
import type { Aids } from "../formats/format.js";
import { loadTables } from "../routing/load.js";
import type { Diagnostic, LinkFacts } from "../routing/rule.js";
import type { RoutingTable } from "../routing/table.js";
import { UsageError } from "../support/errors.js";
import * as value from "../support/setting-values.js";
import { kindOf, type LinkKind, type OutTraits } from "../transports/link-kind.js";
import { loadAids } from "./bufr-tables.js";
import { requireConfigFile } from "./data-folder.js";
import { describeFinding, type Finding, findingsOf } from "./findings.js";
import { checkFoldersOnDisk } from "./folder-checks.js";
import { checkLinks } from "./link-checks.js";
import { LINK_KINDS } from "./link-schema.js";
import { type Config, configSchema } from "./schema.js";
import { type Draft, SettingsSource } from "./settings-source.js";
import { readYamlFile, type YamlFile } from "./yaml-file.js";

/** Everything that a reload replaces. */
export interface Settings {
  readonly file: string;
  /** Every file that they were read from: switch.yaml, the tables with their includes, and the BUFR tables. */
  readonly filesRead: readonly string[];
  readonly config: Config;
  readonly table: RoutingTable;
  /** The same for tables that differ only in comments, spacing, letter case and order. */
  readonly tablesDigest: string;
  readonly aids: Aids;
  readonly warnings: readonly Diagnostic[];
}

export interface LoadOptions {
  /** Fills in the references to environment variables. */
  readonly environment?: NodeJS.ProcessEnv;
  readonly kinds?: readonly LinkKind[];
  /** Without one, everything comes from the disk. */
  readonly draft?: Draft;
}

export class ConfigError extends UsageError {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join("\n"));
    this.diagnostics = diagnostics;
  }
}

const MAX_TABLE_OCTETS = 32_000_000;

/** Enough of a faulty configuration to go on and check its tables. */
const outline = z.object({
  centre: value.cccc.catch("XXXX"),
  routes: value.oneOrMore(value.text("a path")).catch([]),
  links: z.record(
    z.string(),
    z
      .object({
        centre: value.cccc.optional().catch(undefined),
        requests: z.object({ heading: z.unknown().optional() }).optional().catch(undefined),
        in: z.unknown().optional(),
        out: z.object({ type: z.unknown() }).optional().catch({ type: null }),
      })
      .catch({ in: true, out: { type: null } }),
  ),
});

export function formatDiagnostic({ severity, file, line, message }: Diagnostic): string {
  return `${file}${line > 0 ? `:${line}` : ""}: ${severity}: ${message}`;
}

/** Throws a ConfigError if anything is wrong. */
export function loadSettings(
  path: string,
  { environment = process.env, kinds = LINK_KINDS, draft }: LoadOptions = {},
): Settings {
  const source = new SettingsSource(draft, dirname(path));
  const file = requireConfigFile(path, source);
  const yaml = readYamlFile(file, environment, source);
  if (yaml.content === undefined) throw new ConfigError(yaml.diagnostics);

  const parsed = configSchema(dirname(file), kinds).safeParse(yaml.content);
  const findings: Finding[] = parsed.success
    ? checkLinks(parsed.data, file, kinds)
    : parsed.error.issues.flatMap((issue) => findingsOf(issue, yaml.content));
  const texts: string[] = [];
  const tables = loadTablesOf(yaml.content, kinds, dirname(file), source, texts);
  const { aids, diagnostics: ofAids } = loadAids(parsed.data?.bufrTables, source);
  const ownDiagnostics = diagnosticsOf(findings, file, yaml);
  const diagnostics = [
    ...[...yaml.diagnostics, ...ownDiagnostics].sort((a, b) => a.line - b.line),
    ...(tables?.diagnostics ?? []),
    ...ofAids,
  ];
  if (!parsed.success || !tables || diagnostics.some(({ severity }) => severity === "error")) {
    throw new ConfigError(diagnostics);
  }
  return {
    file,
    filesRead: source.filesRead,
    config: parsed.data,
    table: tables.table,
    tablesDigest: parsed.data.store ? digestOf(texts) : "",
    aids,
    warnings: diagnostics,
  };
}

/**
 * Adds the checks that must look at the links' folders, and so may have to wait. Throws a ConfigError as well.
 * Give it the options that the settings were loaded with, so that it finds the lines in the same text.
 */
export async function withFoldersChecked(
  settings: Settings,
  { environment = process.env, draft }: LoadOptions = {},
): Promise<Settings> {
  const { config, file } = settings;
  const findings = await checkFoldersOnDisk(config, file);
  if (findings.length === 0) return settings;
  const yaml = readYamlFile(file, environment, new SettingsSource(draft, dirname(file)));
  const diagnostics = [...diagnosticsOf(findings, file, yaml), ...settings.warnings];
  if (findings.some(({ severity }) => severity === "error")) throw new ConfigError(diagnostics);
  return { ...settings, warnings: diagnostics };
}

function diagnosticsOf(findings: readonly Finding[], file: string, yaml: YamlFile): Diagnostic[] {
  return findings.map((finding) => {
    return { severity: finding.severity, file, line: yaml.lineOf(finding.path), message: describeFinding(finding) };
  });
}

interface LinkOutline {
  readonly centre?: string;
  readonly in?: unknown;
  readonly requests?: { readonly heading?: unknown };
  readonly out?: { readonly type: string; readonly traits: Pick<OutTraits, "carriesFiles" | "isProcessor"> };
}

export function linkFacts(name: string, { centre, requests, in: inbound, out }: LinkOutline): LinkFacts {
  const facts = out ? { type: out.type, carriesFiles: out.traits.carriesFiles } : null;
  const receives = inbound !== undefined || out?.traits.isProcessor === true;
  return { name, centre: centre ?? null, isBinary: requests?.heading === "BI", receives, out: facts };
}

/** Adds the text of each table to `texts`. */
function loadTablesOf(
  content: unknown,
  kinds: readonly LinkKind[],
  folder: string,
  source: SettingsSource,
  texts: string[],
): ReturnType<typeof loadTables> | null {
  const { data } = outline.safeParse(content);
  if (!data) return null;
  const links = Object.entries(data.links).map(([name, { out, ...link }]) => {
    // An unknown type has its own error already, so the tables are not blamed for sending files to it.
    const { carriesFiles = true, isProcessor = false } = kindOf(kinds, out?.type)?.out ?? {};
    return linkFacts(name, { ...link, out: out && { type: String(out.type), traits: { carriesFiles, isProcessor } } });
  });
  const files = data.routes.map((relative) => resolve(folder, relative));
  const read = (table: string): string => texts[texts.push(source.read(table, MAX_TABLE_OCTETS)) - 1] as string;
  return loadTables(files, { centre: data.centre, links, read });
}

function digestOf(tables: readonly string[]): string {
  const lines = tables
    .flatMap((text) => text.split(/[\r\n]+/))
    .map((line) => line.replace(/#.*/, "").replace(/\s+/g, " ").trim().toUpperCase());
  const statements = lines.filter((line) => line !== "" && !line.startsWith("INCLUDE "));
  return createHash("sha256").update(statements.sort().join("\n")).digest("hex").slice(0, 12);
}
