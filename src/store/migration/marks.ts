// A commit in PostgreSQL and a mark in the data folder cannot be made at once. So the mark is written before the commit
// under a provisional name, which lets neither store be opened, and renamed after it. The commit holds the same text,
// which tells a later attempt whether the one that was cut off got through.

import { existsSync } from "node:fs";
import { readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { ignoring, UsageError } from "../../support/errors.js";
import { syncFolder } from "../../support/files.js";
import { MIGRATED_NAME } from "../sqlite/data-folder.js";

export class Marks {
  readonly final: string;
  readonly provisional: string;
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
    this.final = join(folder, MIGRATED_NAME);
    this.provisional = join(folder, "migrating");
  }

  get isMigrated(): boolean {
    return existsSync(this.final);
  }

  refuseIfInDoubt(): void {
    if (existsSync(this.provisional))
      throw new UsageError(
        `the migration of ${this.#folder} was cut off as it committed; run "gts-switch migrate" again to finish it, or remove ${this.provisional} and drop the PostgreSQL database to give it up`,
      );
  }

  readProvisional(): Promise<string | null> {
    return readFile(this.provisional, "utf8").catch(ignoring("ENOENT"));
  }

  async writeProvisional(receipt: string): Promise<void> {
    await writeFile(this.provisional, receipt, { flush: true });
    await syncFolder(this.#folder);
  }

  async confirm(): Promise<void> {
    await rename(this.provisional, this.final);
    await syncFolder(this.#folder);
  }
}
