// Opens the store that the configuration names. A data folder and a database that disagree about which holds the
// traffic would strand a queue or use numbers twice, so that is refused.

import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Config } from "../config/schema.js";
import { Marks } from "../store/migration/marks.js";
import { DATABASE_NAME } from "../store/sqlite/data-folder.js";
import type { Store, StoreOptions } from "../store/store.js";
import { UsageError } from "../support/errors.js";

/** `node` is null for a command that only visits a cluster's store. */
export async function openStore({ data, store }: Config, node: string | null, options: StoreOptions): Promise<Store> {
  const [database, marks] = [join(data, DATABASE_NAME), new Marks(data)];
  marks.refuseIfInDoubt();
  if (store === undefined) {
    if (marks.isMigrated)
      throw new UsageError(
        `${database} has been migrated to PostgreSQL; set "store", or remove ${marks.final} to go back to it as it was then`,
      );
    return (await import("../store/sqlite/open.js")).openSqliteStore(data, options);
  }
  if (existsSync(database) && !marks.isMigrated)
    throw new UsageError(
      `${database} may hold traffic; move it into PostgreSQL with "gts-switch migrate", or move the file away`,
    );
  mkdirSync(data, { recursive: true, mode: 0o700 });
  return (await import("../store/postgres/postgres-store.js")).openPostgresStore(store, node, options);
}
