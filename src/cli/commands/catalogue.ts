import { statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { linkFacts, loadSettings } from "../../config/load.js";
import { writeCatalogue } from "../../routing/exchange/catalogue.js";
import { headingsSeen } from "../../supervision/survey.js";
import { failure } from "../../support/errors.js";
import { callSwitch } from "../client.js";
import { answer, type CommonOptions, table as columns } from "../output.js";
import { orWhileStopped } from "../stopped.js";

export async function main(options: CommonOptions & { output?: string }): Promise<boolean> {
  const { config, table } = loadSettings(options.config);
  const asked = callSwitch(options, "GET /headings").then(({ headings }) => headings);
  const seen = (await asked.catch(orWhileStopped(config, headingsSeen))) ?? [];
  const links = config.links.map((link) => linkFacts(link.name, link));
  const { text, circuits } = writeCatalogue({ centre: config.centre, links, table, seen, dateMs: Date.now() });

  const isFolder = options.output !== undefined && statSync(options.output, { throwIfNoEntry: false })?.isDirectory();
  const file = isFolder ? join(options.output ?? "", `${config.centre}ROCA.TXT`) : options.output;
  if (file === undefined && !options.json) process.stdout.write(text);
  if (file !== undefined)
    await writeFile(file, text).catch((thrown: unknown) => Promise.reject(failure(`cannot write ${file}`, thrown)));
  answer(options, { file: file ?? null, text, circuits: Object.fromEntries(circuits) }, () =>
    file === undefined ? [] : [`Wrote ${file}, in which the circuits are:`, ...columns([...circuits], "  ")],
  );
  return true;
}
