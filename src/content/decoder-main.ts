// The program of a decoder process. It reports as it goes, so that the switch can tell a long request from a stuck one.

import { setImmediate as nextTurn } from "node:timers/promises";
import { NO_AIDS } from "../formats/content.js";
import type { Aids, TableFile } from "../formats/format.js";
import { explain } from "../support/errors.js";
import { DECODER_CALLS, type DecoderRequest, type Outcome } from "./decoder-calls.js";

const REPORT_MS = 50;
let aids: Aids = NO_AIDS;
/** These have come ahead of the request that brings new aids. */
const newTables: TableFile[] = [];

async function execute(order: DecoderRequest): Promise<void> {
  if (order.aids) aids = { ...order.aids, bufrTables: newTables.splice(0) };
  const call = DECODER_CALLS[order.name] as (aids: Aids, ...values: unknown[]) => unknown;
  const outcomes: Outcome<unknown>[] = [];
  let reportAt = performance.now() + REPORT_MS;
  for (const [index, values] of order.calls.entries()) {
    try {
      outcomes.push({ value: call(aids, ...values) });
    } catch (thrown) {
      outcomes.push({ failure: explain(thrown), isOverLimit: false });
    }
    if (performance.now() < reportAt && index < order.calls.length - 1) continue;
    process.send?.(outcomes.splice(0), () => {});
    await nextTurn();
    reportAt = performance.now() + REPORT_MS;
  }
}

process.on("message", (message: DecoderRequest | TableFile) =>
  "calls" in message ? execute(message) : newTables.push(message),
);
// A terminal or a service manager signals the whole group. This process ends when the switch lets go of it.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});
process.on("disconnect", () => process.exit());
