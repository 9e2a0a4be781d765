import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { openSqliteStore } from "../../src/store/sqlite/open.js";
import { migrate } from "../../src/store/sqlite/schema.js";
import { bytes, Scratch } from "../support/scratch.js";
import { newItem, storeContract } from "./contract.js";

const options = { now: Date.now, duplicateWindowMs: () => 1000 };

storeContract(openSqliteStore);

test("a second store on the same folder is refused until the first closes", async () => {
  const { root } = new Scratch();
  const first = await openSqliteStore(root, options);
  await expect(openSqliteStore(root, options)).rejects.toThrow("another switch is already running");
  await first.close();
  await (await openSqliteStore(root, options)).close();
});

test("a damaged database is reported and left as it is", async () => {
  const scratch = new Scratch();
  scratch.put("switch.db", "not a database ".repeat(100));
  await expect(openSqliteStore(scratch.root, options)).rejects.toThrow(/switch\.db: it is damaged.*restore a backup/);
  expect(scratch.read("switch.db")).toBe("not a database ".repeat(100));
});

test("migrations run once, in order and whole, and a newer format is refused", () => {
  const db = new Database(new Scratch().path("test.db"));
  const steps = ["CREATE TABLE t (a); INSERT INTO t VALUES (1)", "ALTER TABLE t ADD COLUMN b DEFAULT 2"];
  migrate(db, steps.slice(0, 1));
  expect(() => migrate(db, [...steps, "nonsense"])).toThrow("syntax error");
  migrate(db, steps);
  expect(db.prepare("SELECT * FROM t").all()).toEqual([{ a: 1, b: 2 }]);
  expect(db.pragma("synchronous", { simple: true })).toBe(2);
  expect(() => migrate(db, steps.slice(0, 1))).toThrow("its format is version 2");
  db.close();
});

test("large content that no item came to use is removed at the next start", async () => {
  const scratch = new Scratch();
  const store = await openSqliteStore(scratch.root, options);
  await store.spool([bytes("orphan")]);
  await store.close();
  expect(scratch.list("files")).toHaveLength(1);
  await (await openSqliteStore(scratch.root, options)).close();
  expect(scratch.list("files")).toEqual([]);
});

test("attributes go into a backup, and are removed with their item", async () => {
  const scratch = new Scratch();
  const store = await openSqliteStore(scratch.path("data"), options);
  const attributes = { topic: "origin/a/wis2" };
  const [{ id }] = await store.commit({ items: [newItem("X", { attributes, links: [], fate: "kept" })] });
  await store.backUp(scratch.path("backup"));
  await store.prune(0, { finishedBefore: Date.now() + 1000, seenBefore: 0 });
  await store.close();
  const db = new Database(scratch.path("data", "switch.db"));
  expect(db.prepare("SELECT * FROM attributes").all()).toEqual([]);
  db.close();
  const copy = await openSqliteStore(scratch.path("backup"), options);
  expect((await copy.item(id)).attributes).toEqual(attributes);
  await copy.close();
});
