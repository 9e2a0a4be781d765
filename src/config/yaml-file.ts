// Reads a YAML file as people save it, fills in ${NAME} from the environment, and knows the line of every key.

import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import { withLineFeeds } from "../message/plain-text.js";
import type { Diagnostic } from "../routing/rule.js";
import { explain } from "../support/errors.js";
import { SettingsSource } from "./settings-source.js";

export type KeyPath = readonly PropertyKey[];

export interface YamlFile {
  /** Undefined if the file could not be read as YAML. */
  readonly content: unknown;
  readonly diagnostics: readonly Diagnostic[];
  /** The line of the key, or of the nearest key above it that exists. */
  lineOf(path: KeyPath): number;
}

const MAX_YAML_OCTETS = 2_000_000;
const WIDE_SPACES = /(?<=^[ \t]*|[:,[{-] *)[\u3000\u00a0]+|[\u3000\u00a0]+(?=[ \t]*(?:[#}\]]|$))/gm;

export function readYamlFile(file: string, environment: NodeJS.ProcessEnv, source = new SettingsSource()): YamlFile {
  const diagnostics: Diagnostic[] = [];
  const report = (line: number, message: string): void => {
    diagnostics.push({ severity: "error", file, line, message });
  };
  const lines = new LineCounter();
  const lineAt = (offset: number | undefined): number => (offset === undefined ? 0 : lines.linePos(offset).line);
  try {
    const text = withPlainSpaces(source.read(file, MAX_YAML_OCTETS));
    const document = parseDocument(text, { lineCounter: lines, prettyErrors: false, merge: true });
    for (const { pos, message } of document.errors) report(lineAt(pos[0]), `this is not valid YAML: ${message}`);
    if (diagnostics.length > 0) return { content: undefined, diagnostics, lineOf: () => 0 };

    visit(document, {
      Scalar(key, node) {
        // A password of 007 must not become 7.
        if (typeof node.value === "number") node.value = node.source;
        if (key === "key" || typeof node.value !== "string") return;
        node.value = node.value.replace(/\$(\$?)\{(\w+)\}/g, (whole, isEscaped: string, name: string) => {
          if (isEscaped) return whole.slice(1);
          if (environment[name] === undefined)
            report(lineAt(node.range?.[0]), `the environment variable ${name} is not set`);
          return environment[name] ?? whole;
        });
      },
    });
    const content = document.toJS({ maxAliasCount: 10_000 }) ?? {};
    return { content, diagnostics, lineOf: (path) => lineAt(offsetOf(document.contents, path)) };
  } catch (thrown) {
    report(0, `cannot read it: ${explain(thrown)}`);
    return { content: undefined, diagnostics, lineOf: () => 0 };
  }
}

function withPlainSpaces(text: string): string {
  const widen = (spaces: string): string => spaces.replaceAll("\u3000", "  ").replaceAll("\u00a0", " ");
  // In a flow mapping the braces of ${NAME} would be syntax, so a bare reference is quoted there.
  const quoteReferences = (line: string): string =>
    /^[^#$"']*[[{]/.test(line)
      ? line.replace(/(?<=[:,[] *)(?<![^\s[]:)[\w./:-]*\$\{\w+\}[\w./:-]*(?= *[,}\]])/g, '"$&"')
      : line;
  return withLineFeeds(text)
    .split(/[\r\n]/)
    .map((line) => line.replace(/^[ \t\u3000\u00a0]+/, (indent) => widen(indent).replaceAll("\t", "    ")))
    .map((line) => quoteReferences(/[\u3000\u00a0]/.test(line) ? line.replace(WIDE_SPACES, widen) : line))
    .join("\n");
}

function offsetOf(root: unknown, path: KeyPath): number | undefined {
  let node = root;
  let offset: number | undefined;
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
    const place = pair ? pair.key : isSeq(node) && node.items[Number(step)];
    if (!isNode(place)) break;
    offset = place.range?.[0];
    node = pair ? pair.value : place;
  }
  return offset;
}
