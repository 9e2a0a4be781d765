import { existsSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { quoted } from "../../message/printable.js";
import { failure, UsageError } from "../../support/errors.js";
import { cccc } from "../../support/setting-values.js";
import { answer, type CommonOptions } from "../output.js";
import { STARTER_ROUTES, starterConfig } from "../starter.js";

export async function main(options: CommonOptions & { centre: string; keep?: boolean }): Promise<boolean> {
  const centre = cccc.safeParse(options.centre).data;
  if (!centre) throw new UsageError(`--centre must be four letters, such as BABJ, not ${quoted(options.centre)}`);
  const config = resolve(options.config);
  const routes = join(dirname(config), "main.routes");
  const existing = [config, routes].find((file) => existsSync(file));
  if (existing === config && options.keep) return true;
  if (existing) throw new Error(`${existing} is there already, and has been left as it is`);
  try {
    await mkdir(dirname(config), { recursive: true });
    await writeFile(routes, STARTER_ROUTES, { flag: "wx" });
    await writeFile(config, starterConfig(centre), { flag: "wx" });
  } catch (thrown) {
    throw failure(`cannot write in ${dirname(config)}`, thrown);
  }
  answer(options, { files: [config, routes] }, () => [`Wrote ${config}`, `Wrote ${routes}`]);
  return true;
}
