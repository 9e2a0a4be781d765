import type { Done } from "../../console/api/shapes.js";
import { callSwitch } from "../client.js";
import { reportDone } from "../items.js";
import { linkPath, type QueueOptions, selectionOf } from "../selection.js";

export async function main(
  options: QueueOptions & { again?: boolean },
  link: string,
  to: string,
  ids: string[],
): Promise<boolean> {
  const selection = selectionOf({ ...options, all: ids.length === 0 }, ids);
  const body = { selection, to, again: options.again };
  const done = await callSwitch<Done>(options, linkPath(link, "divert"), { method: "POST", body });
  return reportDone(options, done, `diverted to ${to}`);
}
