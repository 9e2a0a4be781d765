import { UsageError } from "../../support/errors.js";
import { formatSize } from "../../support/files.js";
import { callSwitch } from "../client.js";
import { labelOf, stateWords } from "../items.js";
import { ago, answer, table } from "../output.js";
import { hasAny, itemFilter, type QueueOptions, queueFilter } from "../selection.js";

export async function main(
  options: QueueOptions & { limit?: string },
  link: string | undefined,
  words: string[],
): Promise<boolean> {
  if (link === undefined) {
    if (hasAny(itemFilter(options, words))) throw new UsageError("name the link whose queue is to be searched");
    const { links } = await callSwitch(options, "GET /status");
    const sending = Object.entries(links).filter(([, one]) => one.out || one.queued > 0);
    const rows = sending.map(([name, one]) => [
      name,
      one.held ? "held" : one.out?.state,
      ...one.queuedByPriority,
      one.setAside,
      ago(one.oldestQueuedAt),
    ]);
    answer(options, { links: Object.fromEntries(sending) }, () =>
      table([["LINK", "STATE", "P1", "P2", "P3", "P4", "SET ASIDE", "OLDEST"], ...rows]),
    );
    return true;
  }
  const queue = await callSwitch(options, "GET /links/:link/queue", {
    link,
    ...queueFilter(options, words),
    limit: options.limit,
  });
  const rows = queue.entries.map(({ item, delivery }) => {
    const state = [stateWords(delivery), delivery.note].filter(Boolean).join(": ");
    return [`#${item.id}`, delivery.priority, ago(delivery.queuedAt), labelOf(item), formatSize(item.size), state];
  });
  answer(options, queue, () => [
    ...(rows.length > 0
      ? table([["ITEM", "PRIORITY", "WAITED", "HEADING OR NAME", "SIZE", "STATE"], ...rows])
      : [`No such item waits on ${link}`]),
    ...(queue.next ? ["There are more; raise --limit, or narrow the list"] : []),
  ]);
  return true;
}
