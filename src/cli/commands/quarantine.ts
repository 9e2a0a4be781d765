// quarantine and unrouted: the two lists of items that wait for a supervisor, and what can be done about them.

import { buffer } from "node:stream/consumers";
import { decodeText } from "../../message/plain-text.js";
import { UsageError } from "../../support/errors.js";
import { callSwitch } from "../client.js";
import { ITEM_COLUMNS, itemRow, reportHandedIn, reportResult } from "../items.js";
import { answer, type CommonOptions, itemId, table } from "../output.js";

type Options = CommonOptions & { command: string; limit?: string };

export async function main(options: Options, action: string, words: string[]): Promise<boolean> {
  const fate = options.command === "unrouted" ? "unrouted" : "quarantined";
  const ids = words.map(itemId);
  if (action === "list") {
    const found = await callSwitch(options, "GET /items", { fate, limit: options.limit });
    answer(options, found, () =>
      found.items.length > 0 ? table([ITEM_COLUMNS, ...found.items.map(itemRow)]) : [`Nothing is ${fate}`],
    );
    return true;
  }
  if (action === "reroute" && fate === "unrouted" && ids.length === 0)
    return reportResult(options, await callSwitch(options, "POST /items/reroute", { fate }), "routed");
  const [id] = ids;
  if (id === undefined) throw new UsageError(`name the items to ${action}`);
  if (action === "reroute")
    return reportResult(options, await callSwitch(options, "POST /items/reroute", { ids }), "routed");
  if (action === "discard")
    return reportResult(options, await callSwitch(options, "POST /items/discard", { ids }), "discarded");

  if (ids.length > 1) throw new UsageError(`${action} takes one item`);
  if (action === "correct")
    return reportHandedIn(
      options,
      await callSwitch(options, "POST /items/:id/correct", { id, text: decodeText(await buffer(process.stdin)) }),
    );
  const { editable } = await callSwitch(options, "GET /items/:id", { id });
  if (editable === null) throw new Error(`item ${id} is no text that waits for a supervisor`);
  answer(options, { text: editable }, () => editable.split("\n"));
  return true;
}
