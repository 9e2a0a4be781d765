import { callSwitch } from "../client.js";
import { reportResult } from "../items.js";
import { type CommonOptions, itemId } from "../output.js";
import { selectionOf } from "../selection.js";

export async function main(options: CommonOptions, link: string, ids: string[]): Promise<boolean> {
  const selection = selectionOf({ ...options, setAside: ids.length === 0 }, ids.map(itemId).map(String));
  return reportResult(
    options,
    await callSwitch(options, "POST /links/:link/requeue", { link, selection }),
    "queued again",
  );
}
