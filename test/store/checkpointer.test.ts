import { statSync } from "node:fs";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { Checkpointer } from "../../src/store/sqlite/checkpointer.js";
import { Scratch, until } from "../support/scratch.js";

test("a large write is copied into the database by the thread, not inside its commit", async () => {
  const db = new Database(new Scratch().path("test.db"));
  db.exec("PRAGMA journal_mode = WAL; CREATE TABLE blobs (content BLOB)");
  const checkpointer = new Checkpointer(db);
  const usualLimit = db.pragma("wal_autocheckpoint", { simple: true });
  checkpointer.wrote(16e6);
  db.prepare("INSERT INTO blobs VALUES (zeroblob(16e6))").run();
  expect(statSync(db.name).size).toBeLessThan(1e6);
  checkpointer.committed();
  await until(() => db.pragma("wal_autocheckpoint", { simple: true }) === usualLimit);
  expect(statSync(db.name).size).toBeGreaterThan(16e6);
  await checkpointer.close();
  db.close();
});
