import { callSwitch } from "../client.js";
import { reportResult } from "../items.js";
import { type QueueOptions, selectionOf } from "../selection.js";

export async function main(
  options: QueueOptions & { again?: boolean },
  link: string,
  to: string,
  ids: string[],
): Promise<boolean> {
  const selection = selectionOf({ ...options, all: ids.length === 0 }, ids);
  const done = await callSwitch(options, "POST /links/:link/divert", { link, selection, to, again: options.again });
  return reportResult(options, done, `diverted to ${to}`);
}
