// The thread of a FreezeWatch. It needs neither the main thread nor the disk.

import { setTimeout as sleep } from "node:timers/promises";
import { workerData } from "node:worker_threads";
import { STALL_MS } from "../../store/store.js";
import type { FreezeNotice } from "./freeze-watch.js";

const LOOK_MS = 1000;
const DEADLINE_MS = 10_000;

const { notice, turns } = workerData as { notice: FreezeNotice; turns: Int32Array };

/** Resolves to whether the webhook took it. */
async function post({ url, centre, alarm }: FreezeNotice): Promise<boolean> {
  const at = new Date().toISOString();
  const text = `${centre} alarm raised: ${alarm.message}`;
  const reply = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ event: "raised", centre, at, text, alarm: { ...alarm, raisedAt: at } }),
    signal: AbortSignal.timeout(DEADLINE_MS),
    redirect: "error",
  });
  await reply.body?.cancel();
  return reply.ok;
}

// Looks are counted instead of time, so that a process that was suspended as a whole is not reported.
for (let [seen, looks, isTold] = [0, 0, false]; ; await sleep(LOOK_MS)) {
  const turn = Atomics.load(turns, 0);
  if (turn !== seen || turn % 2 === 0) [seen, looks, isTold] = [turn, 0, false];
  else if (++looks * LOOK_MS >= STALL_MS && !isTold) isTold = await post(notice).catch(() => false);
}
