// A folder on this machine that files are delivered to. Files and their renames are synced.

import type { Clock } from "../../support/clock.js";
import { Steps } from "../files/steps.js";
import { type Endpoint, type FolderConnection, SMALL_FILE_OCTETS } from "../transport.js";
import { Disk } from "./disk.js";
import { READ_ONLY } from "./disk-calls.js";
import type { DirectoryOutSettings } from "./settings.js";

export function localEndpoints(config: DirectoryOutSettings, clock: Clock): Endpoint<FolderConnection>[] {
  return [
    async (signal) => {
      const steps = new Steps(config.path, config.timeout, clock);
      const disk = new Disk(config.path);
      steps.broken.addEventListener("abort", () => disk.abandon(steps.broken.reason));
      const prepare = (): Promise<unknown> =>
        Promise.all([disk.call("makeFolder", config.path), disk.call("requireWritable", config.path)]);
      await steps.opening(signal, () => steps.run("use the folder", null, prepare()));
      return new LocalFolder(config.path, disk, steps);
    },
  ];
}

class LocalFolder implements FolderConnection {
  readonly peer: string;
  readonly broken: AbortSignal;
  readonly width = 256;
  readonly #disk: Disk;
  readonly #steps: Steps;
  /** The sub-folders, with "" for the top, that have changed since the last flush. */
  readonly #changed = new Set<string>();

  constructor(path: string, disk: Disk, steps: Steps) {
    this.peer = path;
    this.broken = steps.broken;
    this.#disk = disk;
    this.#steps = steps;
  }

  write(name: string, content: Iterable<Buffer> | AsyncIterable<Buffer>): Promise<void> {
    const disk = this.#disk;
    // Content is copied, or all of the larger buffer that it may be part of would go to the thread.
    if (Array.isArray(content) && content.length <= 1 && (content[0]?.length ?? 0) <= SMALL_FILE_OCTETS) {
      // A whole lot is written before any of it is synced, or every sync would write the folder again.
      const created = disk.call("create", this.#locate(name), new Uint8Array(content[0] ?? []));
      return this.#steps.run(
        "write",
        name,
        created.then((file) => disk.call("syncAndClose", file)),
      );
    }
    return this.#steps.transfer("write", name, content, async (chunks) => {
      const file = await disk.call("create", this.#locate(name), new Uint8Array());
      try {
        for await (const chunk of chunks) await disk.call("append", file, new Uint8Array(chunk));
      } catch (thrown) {
        await disk.call("close", file).catch(() => {});
        throw thrown;
      }
      await disk.call("syncAndClose", file);
    });
  }

  read(name: string): AsyncIterable<Buffer> {
    return this.#steps.receive("read", name, this.#stream(name));
  }

  async size(name: string): Promise<number | null> {
    const stats = await this.#steps.run("look for", name, this.#disk.call("look", this.#locate(name)));
    // Whatever else has the name equals no file.
    return stats && (stats.isFile ? stats.size : -1);
  }

  async rename(from: string, to: string): Promise<void> {
    await this.#steps.run("rename", from, this.#disk.call("rename", this.#locate(from), this.#locate(to)));
    for (let end = to.lastIndexOf("/"); end > 0; end = to.lastIndexOf("/", end - 1))
      this.#changed.add(to.slice(0, end));
  }

  remove(name: string): Promise<void> {
    return this.#steps.run("remove", name, this.#disk.call("unlink", this.#locate(name)));
  }

  async flush(): Promise<void> {
    const folders = [...this.#changed, ""];
    this.#changed.clear();
    for (const folder of folders)
      await this.#steps.run("sync the folder", null, this.#disk.call("syncFolder", this.#locate(folder)));
  }

  async close(): Promise<void> {}

  destroy(): void {
    this.#steps.break("we stopped");
  }

  async *#stream(name: string): AsyncGenerator<Buffer> {
    const file = await this.#disk.call("open", this.#locate(name), READ_ONLY);
    try {
      yield* this.#disk.chunksOf(file);
    } finally {
      await this.#disk.call("close", file);
    }
  }

  #locate(name: string): string {
    return `${this.peer}/${name}`;
  }
}
