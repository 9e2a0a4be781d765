import { createReadStream } from "node:fs";
import { access, constants, stat } from "node:fs/promises";
import { basename } from "node:path";
import type { HandedIn } from "../../console/api/shapes.js";
import { explain, UsageError } from "../../support/errors.js";
import { uploadToSwitch } from "../client.js";
import { reportHandedIn } from "../items.js";
import type { CommonOptions } from "../output.js";

export async function main(options: CommonOptions & { from?: string }, paths: string[]): Promise<boolean> {
  for (const path of paths) await checkReadable(path);
  let items: HandedIn["items"] = [];
  for (const path of paths) {
    const input = { name: basename(path), from: options.from };
    const taken = await uploadToSwitch(options, "POST /files", input, createReadStream(path)).catch(
      (thrown: unknown) => {
        if (items.length > 0) reportHandedIn(options, { items });
        throw thrown;
      },
    );
    items = items.concat(taken.items);
  }
  return reportHandedIn(options, { items });
}

async function checkReadable(path: string): Promise<void> {
  try {
    if ((await stat(path)).isDirectory()) throw new Error("it is a folder");
    await access(path, constants.R_OK);
  } catch (thrown) {
    throw new UsageError(`cannot read ${path}: ${explain(thrown)}; nothing was sent`);
  }
}
