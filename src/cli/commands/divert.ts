import { callSwitch } from "../client.js";
import { actIfConfirmed } from "../confirmed.js";
import { hasAny, itemFilter, type QueueOptions, selectionOf } from "../selection.js";

export function main(
  options: QueueOptions & { again?: boolean; yes?: boolean },
  link: string,
  to: string,
  words: string[],
): Promise<boolean> {
  const chosen = selectionOf({ ...options, all: words.length === 0 }, words);
  // Scripts divert named items or a whole queue without --yes, so only a search asks.
  const isSearch = !("ids" in chosen) && hasAny(itemFilter(options, words));
  return actIfConfirmed({ ...options, yes: options.yes || !isSearch }, chosen, {
    done: `diverted to ${to}`,
    question: (items) => `Divert ${items} from ${link} to ${to}`,
    run: (selection, dryRun) =>
      callSwitch(
        options,
        "POST /links/:link/divert",
        { link, selection, to, again: options.again, dryRun },
        { isLongRunning: true },
      ),
  });
}
