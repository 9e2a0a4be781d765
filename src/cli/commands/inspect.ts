import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { basename } from "node:path";
import { buffer } from "node:stream/consumers";
import { ascentSheets, ascentsOf } from "../../formats/ascents.js";
import { type DecodeResult, decode, formatNamed, NO_AIDS, recognise } from "../../formats/content.js";
import type { Aids, Sheet } from "../../formats/format.js";
import { cutSheets, joinSheets, sheetsOf } from "../../formats/view.js";
import { allProblems, type Bulletin, isUnreadable, type Unreadable } from "../../message/bulletin.js";
import { describeHeading } from "../../message/designators/describe.js";
import { headingText } from "../../message/heading.js";
import type { ItemKind } from "../../message/kind.js";
import { checkName } from "../../message/names/check.js";
import { issuedBy } from "../../message/names/issued.js";
import { parseName } from "../../message/names/parse.js";
import { readNumber } from "../../message/opening.js";
import { printable } from "../../message/printable.js";
import { headingPriority } from "../../message/priority.js";
import { describeProblem, error, type Problem, warning } from "../../message/problem.js";
import { resolveDayTime } from "../../message/time.js";
import { unpackFile } from "../../message/unpack.js";
import { toCsv } from "../../support/csv.js";
import { explain, UsageError } from "../../support/errors.js";
import { formatSize } from "../../support/files.js";
import { count } from "../../support/words.js";
import { countValues } from "../json.js";
import { answer, type CommonOptions, printError } from "../output.js";
import { sheetLines, stationList } from "../sheets.js";

interface Options extends CommonOptions {
  readonly csv?: boolean;
  readonly all?: boolean;
  readonly sheet?: string;
  readonly tables?: string;
}

interface Inspected {
  readonly heading: string | null;
  readonly kind: ItemKind;
  readonly format: string | null;
  readonly variant: string | null;
  readonly description: string | null;
  readonly number: string | null;
  readonly time: string | null;
  readonly priority: number | null;
  readonly size: number;
  readonly stations: readonly string[];
  readonly problems: readonly Problem[];
  readonly data: unknown;
}

const MAX_FILE_OCTETS = 256 * 1024 * 1024;
/** About 200 MB of JSON. Much more, and many programs cannot read it at all. */
const MAX_JSON_VALUES = 10_000_000;
const BRIEF = { sheets: 12, rows: 60, cells: Infinity };
const WHOLE = { sheets: Infinity, rows: Infinity, cells: Infinity };

export async function main(options: Options, path: string): Promise<boolean> {
  const name = basename(path);
  const fields = parseName(name);
  const items = await inspectFile(path, options.tables === undefined ? NO_AIDS : await aidsIn(options.tables));
  const nameProblems = fields ? checkName(name, fields) : [];
  function* chosen(sheets: Iterable<Sheet>): Generator<Sheet> {
    for (const sheet of sheets) if (sheet.title.toLowerCase().includes(options.sheet?.toLowerCase() ?? "")) yield sheet;
  }
  const ofItem = ({ format, data }: Inspected) =>
    chosen(format === null || data === null ? [] : sheetsOf({ format, data }));
  const merged = [...chosen(ascentSheets(items, []))];
  const lines = (sheets: Iterable<Sheet>): string[] =>
    sheetLines(cutSheets(sheets, options.all ? WHOLE : BRIEF), "--all shows them");

  if (options.csv) {
    const labelled = items.flatMap((item) => [...ofItem(item)].map((sheet) => [item.heading ?? name, sheet] as const));
    for (const row of joinSheets([...labelled, ...merged.map((sheet) => [name, sheet] as const)])) {
      process.stdout.write(toCsv([row.map((cell) => (typeof cell === "string" ? printable(cell) : cell))]));
    }
    for (const item of items) for (const line of problemLines(item)) printError(`${item.heading ?? name}: ${line}`);
    if (labelled.length === 0)
      printError(`${name} holds nothing that was decoded${options.sheet ? " under such a title" : ""}`);
  } else {
    const shown = options.json && !options.all ? withinJsonLimit(items) : items;
    answer(options, { name: fields, nameProblems, items: shown, soundings: ascentsOf(items) }, () => [
      `${name}: ${count(items.filter((item) => item.heading).length, "bulletin")}`,
      ...nameProblems.map((problem) => `  ${problem.severity} in the name: ${describeProblem(problem)}`),
      ...items.flatMap((item) => [...describe(item), ...lines(ofItem(item))]),
      ...(merged.length > 0 ? ["", "Ascents whose parts are in several bulletins", ...lines(merged)] : []),
    ]);
  }
  return !items.some(({ problems }) => problems.some(({ severity }) => severity === "error"));
}

function withinJsonLimit(items: readonly Inspected[]): Inspected[] {
  const reason = `JSON stops at ${MAX_JSON_VALUES.toLocaleString("en")} values; --all prints them all`;
  let [values, leftOut] = [0, 0];
  const shown = items.map((item) => {
    if (values <= MAX_JSON_VALUES) values += countValues(item.data);
    if (values <= MAX_JSON_VALUES || item.data === null) return item;
    leftOut++;
    return { ...item, data: null, problems: [...item.problems, warning(`its data is left out: ${reason}`)] };
  });
  if (leftOut > 0) printError(`The data of ${count(leftOut, "item")} is left out: ${reason}`);
  return shown;
}

async function aidsIn(folder: string): Promise<Aids> {
  const [{ loadAids }, { ConfigError }] = await Promise.all([
    import("../../config/bufr-tables.js"),
    import("../../config/load.js"),
  ]);
  const { aids, diagnostics } = loadAids(folder);
  if (diagnostics.length > 0) throw new ConfigError(diagnostics);
  return aids;
}

async function inspectFile(path: string, aids: Aids): Promise<Inspected[]> {
  const name = basename(path);
  const arrivalMs = Date.now();
  const messages: (Bulletin | Unreadable)[] = [];
  let whole: { bytes: Buffer; size: number; damage: readonly Problem[] } | null = null;
  try {
    const stats = await stat(path);
    // A pipe can be read only once, and has no size.
    const piped = stats.isFile() ? null : await buffer(createReadStream(path));
    const size = piped?.length ?? stats.size;
    const read = () => (piped ? [piped] : createReadStream(path, { highWaterMark: 1 << 20 }));
    const { isFile, damage } = await unpackFile(
      { fields: parseName(name), size, read },
      { always: true, arrivalMs },
      (lot) => {
        messages.push(...lot);
      },
    );
    const end = size > MAX_FILE_OCTETS ? 4096 : undefined;
    if (isFile || damage.length > 0)
      whole = { bytes: piped ?? (await buffer(createReadStream(path, { end }))), size, damage };
  } catch (thrown) {
    throw new UsageError(`cannot read ${path}: ${explain(thrown)}`);
  }
  const items = messages.map((message): Inspected => {
    if (isUnreadable(message)) return inspectUnreadable(message);
    const reading = decode({ bytes: message.text, heading: message.heading, name, arrivalMs }, aids);
    return inspectBulletin(message, reading, issuedBy(name, arrivalMs));
  });
  if (!whole) return items;

  const { bytes, size, damage } = whole;
  const content = { bytes, heading: null, name, arrivalMs };
  const unknown = {
    heading: null,
    kind: "file",
    description: null,
    number: null,
    time: null,
    priority: null,
    size,
  } as const;
  if (bytes.length === size)
    return [...items, { ...unknown, ...contentFacts(messages.length > 0 ? null : decode(content, aids), damage) }];
  const format = recognise(content)?.name ?? null;
  const problems = format
    ? [...damage, warning(`not decoded: it is larger than ${formatSize(MAX_FILE_OCTETS)}`)]
    : damage;
  return [...items, { ...unknown, ...contentFacts(null, problems), format }];
}

function inspectBulletin(bulletin: Bulletin, reading: DecodeResult | null, arrivalMs: number): Inspected {
  const { heading, number, kind, text } = bulletin;
  const timeMs = resolveDayTime(heading.yygggg, arrivalMs);
  return {
    heading: headingText(heading),
    kind,
    description: describeHeading(heading).summary,
    number,
    time: timeMs === null ? null : new Date(timeMs).toISOString(),
    priority: headingPriority(heading),
    size: text.length,
    ...contentFacts(reading, allProblems(bulletin)),
  };
}

function inspectUnreadable({ bytes, reason }: Unreadable): Inspected {
  const unknown = { heading: null, kind: "binary", description: null, time: null, priority: null } as const;
  return { ...unknown, number: readNumber(bytes), size: bytes.length, ...contentFacts(null, [error(reason)]) };
}

function contentFacts(reading: DecodeResult | null, problems: readonly Problem[]): Pick<Inspected, keyof DecodeResult> {
  const { format = null, variant = null, stations = [], data = null } = reading ?? {};
  return { format, variant, stations, problems: [...problems, ...(reading?.problems ?? [])], data };
}

const problemLines = ({ problems }: Inspected): string[] =>
  problems.map((problem) => `${problem.severity}: ${describeProblem(problem)}`);

function describe(item: Inspected): string[] {
  const { heading, kind, format, variant, description, number, priority, size, stations, problems } = item;
  const facts = [
    format ?? ((heading !== null || kind === "file") && kind),
    variant,
    formatSize(size),
    priority && `priority ${priority}`,
    number && `number ${number}`,
  ];
  const fileTitle = problems.length > 0 && format === null ? "The file is damaged" : "Relayed whole, as a file";
  const title = heading ?? (kind === "file" ? fileTitle : "A message with no readable heading");
  const about = [
    description,
    format && formatNamed(format)?.title,
    stations.length > 0 && `${count(stations.length, "station")}: ${stationList(stations)}`,
  ];
  return [
    "",
    `${title}  (${facts.filter(Boolean).join(", ")})`,
    ...[...about.filter(Boolean), ...problemLines(item)].map((line) => `  ${line}`),
  ];
}
