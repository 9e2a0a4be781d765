// The program of a disk thread. It makes the calls of a lot in order, and answers in the same order.

import { parentPort } from "node:worker_threads";
import { errorCode } from "../../support/errors.js";
import { DISK_CALLS, type DiskOrder, type DiskResult } from "./disk-calls.js";

/** A long lot is answered in parts, so that a slow folder is not taken for a dead one. */
const REPORT_EVERY_MS = 100;

function obey([call, ...values]: DiskOrder): DiskResult {
  try {
    return { value: Reflect.apply(DISK_CALLS[call], undefined, values) };
  } catch (thrown) {
    return { code: errorCode(thrown), message: (thrown as Error).message };
  }
}

parentPort?.on("message", (orders: DiskOrder[]) => {
  const results: DiskResult[] = [];
  let reportedAt = performance.now();
  for (const [index, order] of orders.entries()) {
    results.push(obey(order));
    if (index < orders.length - 1 && performance.now() - reportedAt < REPORT_EVERY_MS) continue;
    // Content that was read is handed over, not copied.
    const read = results.flatMap((result) =>
      "value" in result && result.value instanceof Uint8Array ? [result.value.buffer as ArrayBuffer] : [],
    );
    parentPort?.postMessage(results.splice(0), read);
    reportedAt = performance.now();
  }
});
