import { callSwitch } from "../client.js";
import { reportDone } from "../items.js";
import { type QueueOptions, selectionOf } from "../selection.js";

export async function main(
  options: QueueOptions & { again?: boolean },
  link: string,
  to: string,
  ids: string[],
): Promise<boolean> {
  const selection = selectionOf({ ...options, all: ids.length === 0 }, ids);
  const done = await callSwitch(options, "POST /links/:link/divert", { link, selection, to, again: options.again });
  return reportDone(options, done, `diverted to ${to}`);
}
