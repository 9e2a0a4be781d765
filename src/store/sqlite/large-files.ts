// Content too large for a row lies in files beside the database. A file is synced before any row refers to it,
// and removed only after the last such row has gone, so a crash can leave spare files but never a dangling row.

import { createHash, randomUUID } from "node:crypto";
import { createReadStream, mkdirSync } from "node:fs";
import { open, readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { syncFolder } from "../../support/files.js";
import type { LargeContent } from "../item.js";

const CHUNK_OCTETS = 1024 * 1024;

export class LargeFiles {
  readonly #folder: string;
  readonly #postponedRemovals: string[] = [];
  #removalPauses = 0;

  constructor(folder: string) {
    this.#folder = folder;
    mkdirSync(folder, { recursive: true });
  }

  async write(chunks: AsyncIterable<Buffer>): Promise<LargeContent & { sha256: string }> {
    const key = randomUUID();
    const hash = createHash("sha256");
    let size = 0;
    const file = await open(join(this.#folder, key), "wx");
    try {
      for await (const chunk of chunks) {
        const written = file.writeFile(chunk);
        hash.update(chunk);
        size += chunk.length;
        await written;
      }
      await file.sync();
      await syncFolder(this.#folder);
    } catch (thrown) {
      await this.remove([key]);
      throw thrown;
    } finally {
      await file.close();
    }
    return { key, size, sha256: hash.digest("hex") };
  }

  read({ key }: LargeContent): AsyncIterable<Buffer> {
    return createReadStream(join(this.#folder, key), { highWaterMark: CHUNK_OCTETS });
  }

  /** A file that cannot be removed now is a spare one at the next start. */
  async remove(keys: readonly string[]): Promise<void> {
    if (this.#removalPauses > 0) this.#postponedRemovals.push(...keys);
    else for (const key of keys) await rm(join(this.#folder, key), { force: true }).catch(() => {});
  }

  /** Puts off every removal until the work is done. */
  async withRemovalsPaused(work: () => Promise<void>): Promise<void> {
    this.#removalPauses++;
    try {
      await work();
    } finally {
      this.#removalPauses--;
      await this.remove(this.#postponedRemovals.splice(0));
    }
  }

  async removeSpare(isReferredTo: (key: string) => boolean): Promise<void> {
    await this.remove((await readdir(this.#folder)).filter((key) => !isReferredTo(key)));
  }
}
