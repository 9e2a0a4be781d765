// The program of the thread that watches folders. Starting a watch is a blocking call, which a dead mount never answers.

import { type FSWatcher, watch } from "node:fs";
import { basename, dirname } from "node:path";
import { parentPort } from "node:worker_threads";
import { nameToBytes } from "../../message/name-bytes.js";

/** Replaces all that is watched for `id`. A null `top` ends it. */
export interface WatchOrder {
  readonly id: number;
  readonly top: string | null;
  /** The identity of each folder, by its path. */
  readonly folders: ReadonlyMap<string, string>;
}

/** `done` answers an order. `lost` says that a folder was moved or removed, and its watch has ended. */
export interface WatchReport {
  readonly id: number;
  readonly event: "done" | "changed" | "lost";
}

/** Events that come closer together than this are reported as one. */
const QUIET_MS = 10;

class Watch {
  readonly #id: number;
  /** By identity and path, so that a folder which has taken another's place gets a watcher of its own. */
  readonly #watchers = new Map<string, FSWatcher>();
  #parent: FSWatcher | null = null;
  #isQuiet = true;
  #hasUnreported = false;

  constructor(id: number) {
    this.#id = id;
  }

  update({ top, folders }: WatchOrder): void {
    const wanted = new Map([...folders].map(([path, identity]) => [`${identity} ${path}`, path]));
    for (const key of this.#watchers.keys()) if (!wanted.has(key)) this.#end(key);
    for (const [key, path] of wanted) {
      if (this.#watchers.has(key)) continue;
      const watcher = tryWatching(path, (event, name) => {
        if (event !== "rename" || name !== ".") return this.#changed();
        // A new folder may be given the number of one that was removed, so its identity would not show the change.
        this.#end(key);
        report({ id: this.#id, event: "lost" });
      });
      if (watcher) this.#watchers.set(key, watcher);
    }
    // Only the parent shows that a symbolic link was pointed elsewhere, or that a missing folder is back.
    this.#parent?.close();
    this.#parent =
      top === null ? null : tryWatching(dirname(top), (_, name) => name === basename(top) && this.#changed());
  }

  #end(key: string): void {
    this.#watchers.get(key)?.close();
    this.#watchers.delete(key);
  }

  #changed(): void {
    this.#hasUnreported = !this.#isQuiet;
    if (!this.#isQuiet) return;
    this.#isQuiet = false;
    report({ id: this.#id, event: "changed" });
    setTimeout(() => {
      this.#isQuiet = true;
      if (this.#hasUnreported) this.#changed();
    }, QUIET_MS);
  }
}

/** Null if the system refuses; the periodic scan then finds the files. An event on the folder itself is named ".". */
function tryWatching(folder: string, listener: (event: string, name: string | null) => void): FSWatcher | null {
  try {
    return watch(nameToBytes(`${folder}/.`), listener).on("error", () => listener("rename", "."));
  } catch {
    return null;
  }
}

const report = (what: WatchReport): void => parentPort?.postMessage(what);
const watches = new Map<number, Watch>();

parentPort?.on("message", (order: WatchOrder) => {
  const current = watches.get(order.id) ?? new Watch(order.id);
  current.update(order);
  if (order.top === null) watches.delete(order.id);
  else watches.set(order.id, current);
  report({ id: order.id, event: "done" });
});
