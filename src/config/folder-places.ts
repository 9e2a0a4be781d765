// Finds out where folders really are, whatever links and mounts lead to them. A process of its own does the looking,
// because a dead network mount would hold any thread of ours for good, and only a process can be killed.

import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { SECOND_MS } from "../support/clock.js";
import { runnable } from "../support/workers.js";

/** A mark for each folder on the way from the root, and last for the thing itself. The same folder has the same mark. */
export type Place = readonly string[];

/** The process gives up on a folder by itself, much sooner. This is for a process that does not even start. */
const LIMIT_MS = 20 * SECOND_MS;

/** A path that gives no answer is left out. Rejects if the process cannot be run. */
export function findPlaces(paths: readonly string[]): Promise<Map<string, Place>> {
  return new Promise((resolve, reject) => {
    const program = fileURLToPath(runnable(new URL("./folder-places-main.js", import.meta.url)));
    // With a thread for each path, those that hang keep none of the others waiting.
    const env = { ...process.env, NODE_OPTIONS: "", UV_THREADPOOL_SIZE: String(Math.min(paths.length, 256)) };
    const child = spawn(process.execPath, [program], { env, stdio: ["ignore", "ignore", "ignore", "ipc"] });
    const limit = setTimeout(() => end(new Error("the search took too long")), LIMIT_MS);
    const end = (outcome: Map<string, Place> | Error): void => {
      clearTimeout(limit);
      if (child.pid !== undefined) child.kill("SIGKILL");
      if (child.connected) child.disconnect();
      child.unref();
      if (outcome instanceof Error) reject(outcome);
      else resolve(outcome);
    };
    child.on("error", end).on("close", () => end(new Error("the search ended early")));
    child.on("message", (places: [string, Place][]) => end(new Map(places)));
    if (child.connected) child.send(paths);
  });
}
