import { callSwitch } from "../client.js";
import { actIfConfirmed } from "../confirmed.js";
import { type QueueOptions, selectionOf } from "../selection.js";

export function main(options: QueueOptions & { yes?: boolean }, link: string, words: string[]): Promise<boolean> {
  return actIfConfirmed(options, selectionOf(options, words), {
    done: "purged",
    question: (items) => `Purge ${items}, which ${link} will then never get`,
    run: (selection, dryRun) =>
      callSwitch(options, "POST /links/:link/purge", { link, selection, dryRun }, { isLongRunning: true }),
  });
}
