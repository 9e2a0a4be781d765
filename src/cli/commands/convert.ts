import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readFile, rename, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { readYamlFile } from "../../config/yaml-file.js";
import { type Conversion, convertDownlink } from "../../formats/amdar/convert.js";
import type { Content } from "../../formats/format.js";
import { isUnreadable } from "../../message/bulletin.js";
import { writeMessage } from "../../message/envelope.js";
import { bulletinName } from "../../message/names/build.js";
import { parseName } from "../../message/names/parse.js";
import { quoted } from "../../message/printable.js";
import { describeProblem, error, type Problem } from "../../message/problem.js";
import { resolveDayTime } from "../../message/time.js";
import { DEFAULT_MAX_UNPACKED_OCTETS, unpackFile } from "../../message/unpack.js";
import { explain, failure, UsageError } from "../../support/errors.js";
import { formatSize } from "../../support/files.js";
import { cccc } from "../../support/setting-values.js";
import { count } from "../../support/words.js";
import { answer, type CommonOptions } from "../output.js";

type Options = CommonOptions & { output?: string; centre?: string; received?: string };
type Made = Conversion["bulletins"][number];

/** Negative if a file holds no downlink, or if any observation is lost to an error. */
export async function main(options: Options, paths: string[]): Promise<boolean> {
  const centre = centreOf(options);
  const nowMs = receiptOf(options.received);
  const sources: (Conversion & { file: string })[] = [];
  for (const file of paths) sources.push({ file, ...(await convertFile(file, centre, nowMs)) });

  const made = sources.flatMap(({ bulletins }) => bulletins);
  const output = options.output ?? ".";
  const isFolder = /[/\\]$/.test(output) || (await stat(output).catch(() => null))?.isDirectory();
  const pathOf = (bulletin: Made): string => (isFolder ? join(output, nameOf(bulletin, centre, nowMs)) : output);
  if (isFolder) for (const bulletin of made) await writeNew(pathOf(bulletin), [bulletin]);
  else if (made.length > 0) await writeNew(output, made);

  const results = sources.map(({ file, bulletins, problems }) => ({
    file,
    bulletins: bulletins.map((one) => ({ heading: one.heading.line, size: one.text.length, path: pathOf(one) })),
    problems,
  }));
  answer(options, { files: [...new Set(made.map(pathOf))], sources: results }, () =>
    results.flatMap(({ file, bulletins, problems }) => [
      `${file}: ${count(bulletins.length, "bulletin")}`,
      ...bulletins.map(({ heading, path }) => `  ${heading}  ${path}`),
      ...problems.map((problem) => `  ${problem.severity}: ${describeProblem(problem)}`),
    ]),
  );
  return !sources.some(({ problems }) => problems.some(({ severity }) => severity === "error"));
}

/** Only the centre is read, so that a fault elsewhere in the configuration does not stand in the way. */
function centreOf({ centre, config }: Options): string {
  const settings = centre === undefined && existsSync(config) ? readYamlFile(config, process.env).content : null;
  const given = centre ?? (settings as { centre?: unknown } | null)?.centre;
  if (given === undefined) throw new UsageError(`give --centre CCCC for the headings, as ${config} names no centre`);
  const { data } = cccc.safeParse(given);
  if (!data) throw new UsageError(`the centre must be an indicator such as BABJ, not ${quoted(String(given))}`);
  return data;
}

/** A date alone means the end of that day. */
function receiptOf(received: string | undefined): number {
  if (received === undefined) return Date.now();
  const [, date, time = "23:59"] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)Z?)?$/.exec(received) ?? [];
  const timeMs = Date.parse(`${date}T${time}Z`);
  if (!(timeMs > 0)) throw new UsageError(`--received must be such as 2026-12-21T12:00, not ${quoted(received)}`);
  return timeMs;
}

async function convertFile(path: string, centre: string, nowMs: number): Promise<Conversion> {
  const { contents, damage } = await contentsOf(path, nowMs).catch((thrown) => {
    throw new UsageError(`cannot read ${path}: ${explain(thrown)}`);
  });
  const conversions = contents.flatMap((content) => convertDownlink(content, { centre, nowMs }) ?? []);
  const none = conversions.length === 0 ? [error("the file holds no AMDAR downlink report")] : [];
  return {
    bulletins: conversions.flatMap(({ bulletins }) => bulletins),
    problems: [...damage, ...none, ...conversions.flatMap(({ problems }) => problems)],
  };
}

/** The texts of the file's bulletins, or else the file itself. */
async function contentsOf(
  path: string,
  arrivalMs: number,
): Promise<{ contents: Content[]; damage: readonly Problem[] }> {
  if ((await stat(path)).size > DEFAULT_MAX_UNPACKED_OCTETS) {
    throw new Error(`it is larger than ${formatSize(DEFAULT_MAX_UNPACKED_OCTETS)}`);
  }
  const bytes = await readFile(path);
  const name = basename(path);
  const contents: Content[] = [];
  const file = { fields: parseName(name), size: bytes.length, read: () => [bytes] };
  const unreadable: Problem[] = [];
  const { isFile, damage } = await unpackFile(file, { always: true, arrivalMs }, (lot) => {
    for (const message of lot) {
      if (isUnreadable(message)) unreadable.push(error(message.reason));
      else contents.push({ bytes: message.text, heading: message.heading, name, arrivalMs });
    }
  });
  return {
    contents: isFile ? [...contents, { bytes, heading: null, name, arrivalMs }] : contents,
    damage: [...unreadable, ...damage],
  };
}

/** Two aircraft may share a heading, so the name ends with a digest of the bulletin. */
function nameOf({ heading, text }: Made, centre: string, nowMs: number): string {
  const unique = createHash("sha256").update(text).digest("hex").slice(0, 12);
  const timeMs = resolveDayTime(heading.yygggg, nowMs) ?? nowMs;
  return bulletinName({ convention: "wmo", heading, centre, timeMs, unique, binary: true });
}

/** The file gets its name only once it is whole, as the folder may be one that a switch collects from. */
async function writeNew(path: string, bulletins: readonly Made[]): Promise<void> {
  const numberOf = (index: number): string => String((index + 1) % 1000).padStart(3, "0");
  const bytes = Buffer.concat(
    bulletins.map(({ heading, text }, index) => writeMessage(numberOf(index), heading, text)),
  );
  if (existsSync(path)) {
    if (bytes.equals(await readFile(path))) return;
    throw new Error(`${path} is there already, and has been left as it is`);
  }
  try {
    await mkdir(dirname(resolve(path)), { recursive: true });
    const staged = `${path}.${process.pid}.tmp`;
    await writeFile(staged, bytes, { flag: "wx" });
    await rename(staged, path);
  } catch (thrown) {
    throw failure(`cannot write ${path}`, thrown);
  }
}
