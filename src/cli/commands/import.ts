import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { configSchema } from "../../config/schema.js";
import { SettingsSource } from "../../config/settings-source.js";
import { readYamlFile } from "../../config/yaml-file.js";
import { quoted } from "../../message/printable.js";
import { IMPORT_FORMATS, importTable } from "../../routing/exchange/import.js";
import type { ImportingCentre } from "../../routing/exchange/import-catalogue.js";
import { describeUntranslated } from "../../routing/exchange/translation.js";
import type { LinkFacts } from "../../routing/rule.js";
import { errorCode, explain, failure, UsageError } from "../../support/errors.js";
import { answer, type CommonOptions, printError } from "../output.js";

const MAX_OCTETS = 32_000_000;
const STUBS_ADVICE =
  '# The table needs these under "links:". They use local folders; give each its real "in" and "out" before you run it.';
const LINES_EXPECTED = {
  catalogue: 'a routing catalogue, with lines such as "SMCI01 BABJ","BABJ","RJTD"',
  sundew: "a Sundew pxRouting.conf, with lines such as: key SMCI01_BABJ tokyo,seoul 3",
};

export async function main(
  options: CommonOptions & { format?: string; output?: string },
  file: string,
): Promise<boolean> {
  const { output } = options;
  const format = IMPORT_FORMATS.find((name) => name === options.format?.toLowerCase());
  if (options.format !== undefined && format === undefined) {
    throw new UsageError(`--format must be ${IMPORT_FORMATS.join(" or ")}, not ${quoted(options.format)}`);
  }
  const text = readSource(file);
  const site = configuredSite(options.config) ?? { centre: centreInName(file), links: [] };
  const imported = importTable(file, text, {
    format,
    site,
    read: (path) => new SettingsSource().read(path, MAX_OCTETS),
  });
  if (imported === null) {
    const expected = format
      ? `not ${LINES_EXPECTED[format]}`
      : `neither ${Object.values(LINES_EXPECTED).join(", nor ")}`;
    throw new UsageError(`${file} is ${expected}`);
  }
  if (output !== undefined) await writeNewFile(output, imported.table);
  for (const item of imported.untranslated) printError(describeUntranslated(item));
  const stubs = imported.stubs === "" ? [] : [STUBS_ADVICE, ...imported.stubs.trimEnd().split("\n")];
  // Standard output may be going into the table's file.
  if (output === undefined && !options.json) for (const line of stubs) printError(line);
  answer(options, imported, () =>
    output === undefined ? imported.table.trimEnd().split("\n") : [`Wrote ${output}`, ...stubs],
  );
  return true;
}

function readSource(file: string): string {
  try {
    return new SettingsSource().read(file, MAX_OCTETS);
  } catch (thrown) {
    throw new UsageError(`cannot read ${file}: ${explain(thrown)}`);
  }
}

/** Leaves the configuration's tables unread: the one being imported may be the first. */
function configuredSite(file: string): ImportingCentre | null {
  if (!existsSync(file)) return null;
  const config = configSchema(dirname(resolve(file))).safeParse(readYamlFile(file, process.env).content).data;
  if (config === undefined) {
    printError(`${file}: warning: its links are not used, as it has errors; see "gts-switch check"`);
    return null;
  }
  const links = config.links.map(({ name, centre, in: inbound, out }): LinkFacts => {
    // Only bulletins are imported, and any kind of link carries those.
    return {
      name,
      centre: centre ?? null,
      receives: Boolean(inbound),
      out: out ? { type: out.type, carriesFiles: true } : null,
    };
  });
  return { centre: config.centre, links };
}

function centreInName(file: string): string | null {
  return /^([A-Z]{4})ROCA\b/.exec(basename(file).toUpperCase())?.[1] ?? null;
}

async function writeNewFile(file: string, text: string): Promise<void> {
  try {
    await writeFile(file, text, { flag: "wx" });
  } catch (thrown) {
    if (errorCode(thrown) === "EEXIST") throw new Error(`${file} is there already, and has been left as it is`);
    throw failure(`cannot write ${file}`, thrown);
  }
}
