import { setTimeout as sleep } from "node:timers/promises";
import { unchecked } from "../../console/api/client.js";
import type { Item } from "../../console/api/shapes.js";
import { callSwitch, NotRunningError } from "../client.js";
import { fateOf, labelOf } from "../items.js";
import { answer, type CommonOptions, printError } from "../output.js";

const POLL_MS = 300;
const PAGE = 500;

/** Runs until it is interrupted, or its reader leaves. With --json, one item a line. */
export async function main(
  options: CommonOptions & { link?: string; fate?: string },
  words: string[],
): Promise<boolean> {
  const filter = { pattern: words.join(" "), link: options.link, fate: unchecked(options.fate) };
  // This first search refuses a wrong filter at once.
  await callSwitch(options, "GET /items", { ...filter, limit: 1 });
  let after = (await callSwitch(options, "GET /items", { limit: 1 })).items[0]?.id ?? 0;
  for (let isStopped = false; process.stdout.writable; await sleep(POLL_MS)) {
    try {
      const { items, next } = await callSwitch(options, "GET /items", { ...filter, after, limit: PAGE });
      if (next !== null) printError("(too fast to follow: some are left out; narrow the pattern)");
      for (const item of items.toReversed()) answer(options, item, () => [line(item)]);
      after = items[0]?.id ?? after;
      isStopped = false;
    } catch (thrown) {
      if (!(thrown instanceof NotRunningError)) throw thrown;
      if (!isStopped) printError("(the switch has stopped; waiting for it)");
      isStopped = true;
    }
  }
  return true;
}

function line(item: Item): string {
  return `${item.receivedAt.slice(11, 19)}  #${item.id}  ${(item.from ?? "-").padEnd(12)}  ${labelOf(item).padEnd(22)}  ${fateOf(item)}`;
}
