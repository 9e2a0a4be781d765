import type { ActionResult } from "../../console/api/shapes.js";
import { count } from "../../support/words.js";
import { callSwitch } from "../client.js";
import { reportResult } from "../items.js";
import { confirm } from "../prompt.js";
import { type QueueOptions, selectionOf } from "../selection.js";

export async function main(options: QueueOptions & { yes?: boolean }, link: string, ids: string[]): Promise<boolean> {
  const selection = selectionOf(options, ids);
  const purge = (dryRun: boolean): Promise<ActionResult> =>
    callSwitch(options, "POST /links/:link/purge", { link, selection, dryRun });
  const selected = options.yes ? 0 : (await purge(true)).count;
  if (selected > 0 && !(await confirm(`Purge ${count(selected, "item")}, which ${link} will then never get?`)))
    return false;
  return reportResult(options, await purge(!options.yes && selected === 0), "purged");
}
