import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { Database } from "../../../src/store/postgres/database.js";
import { openPostgresStore } from "../../../src/store/postgres/postgres-store.js";
import { migrate } from "../../../src/store/postgres/schema.js";
import { StoreAwayError } from "../../../src/store/store.js";
import { claimAll, newItem, storeContract } from "../../store/contract.js";
import { usePostgres } from "../../support/postgres.js";
import { bytes, until } from "../../support/scratch.js";

const postgres = usePostgres();
const options = { now: Date.now, duplicateWindowMs: () => 60_000 };
const claim = { ...claimAll, numbering: { digits: 5, wrapTo: 0 } };

const urls = new Map();
storeContract(async (folder, itsOptions) => {
  if (!urls.has(folder)) urls.set(folder, await postgres.newDatabase());
  return openPostgresStore(urls.get(folder), null, itsOptions);
});

async function nodes(...names) {
  const url = await postgres.newDatabase();
  const stores = await Promise.all(names.map((name) => openPostgresStore(url, name, options)));
  onTestFinished(() => Promise.all(stores.map((store) => store.close())).then(() => {}));
  const joined = await Promise.all(stores.map((store) => store.membership.join()));
  const sql = (text) => postgres.query(url, text);
  const silence = (name) => sql(`UPDATE gts_switch.nodes SET seen_at = seen_at - interval '6s' WHERE name = '${name}'`);
  return { stores, joined, sql, silence };
}

test("nodes that start together migrate once, and only one gets a name", async () => {
  const { joined, sql } = await nodes("a", "b", "c", "c", "c");
  expect(joined.filter(Boolean)).toHaveLength(3);
  expect(await sql("SELECT * FROM gts_switch.format")).toEqual([{ version: 2 }]);
});

test("migrations run once, in order and whole, and a newer format or another encoding is refused", async () => {
  const [database, latin] = [
    await postgres.newDatabase(),
    await postgres.newDatabase("TEMPLATE template0 ENCODING 'LATIN1'"),
  ].map((url) => new Database(url));
  onTestFinished(() => Promise.all([database.close(), latin.close()]).then(() => {}));
  const steps = ["CREATE TABLE t (a int); INSERT INTO t VALUES (1)", "ALTER TABLE t ADD COLUMN b int DEFAULT 2"];
  await migrate(database, steps.slice(0, 1));
  await expect(migrate(database, [...steps, "nonsense"])).rejects.toThrow("syntax error");
  await migrate(database, steps);
  expect(await database.rows("SELECT * FROM t")).toEqual([{ a: 1, b: 2 }]);
  await expect(migrate(database, steps.slice(0, 1))).rejects.toThrow("format is version 2");
  await expect(migrate(latin)).rejects.toThrow("encoding is LATIN1");
});

test("commits wait for the disk even where the server is set not to", async () => {
  const url = await postgres.newDatabase();
  await postgres.query(url, `ALTER DATABASE ${url.split("/").at(-1)} SET synchronous_commit = off`);
  const database = new Database(url);
  onTestFinished(() => database.close());
  expect(await database.arrays("SHOW synchronous_commit")).toEqual([["on"]]);
});

test("an evicted node can number nothing, and its job goes on elsewhere under the same numbers", async () => {
  const {
    stores: [a, b],
    silence,
  } = await nodes("a", "b");
  expect([await a.membership.take(["out x"]), await b.membership.take(["out x"])]).toEqual([["out x"], []]);
  await a.commit({ items: [newItem("ONE"), newItem("TWO")] });
  await a.claim("a", { ...claim, maxItems: 1 });
  expect(await b.membership.evict()).toEqual([]);
  await silence("a");
  expect(await b.membership.evict()).toEqual(["a"]);

  await expect(a.claim("a", claim)).rejects.toThrow(StoreAwayError);
  expect((await a.membership.beat({})).isMember).toBe(false);
  expect(await b.membership.take(["out x"])).toEqual(["out x"]);
  await b.requeue("a", "all", null);
  const { sendings } = await b.claim("a", claim);
  expect(sendings.map(({ number, item }) => `${number} ${item.content}`)).toEqual(["00001 ONE", "00002 TWO"]);
  await a.membership.join();
  expect((await a.membership.beat({})).leases).toEqual(new Map([["out x", "b"]]));
});

test("nodes that write at once skip nothing, and find each other's duplicates", async () => {
  const { stores } = await nodes("a", "b", "c");
  const [reader, ...writers] = stores;
  const writing = writers.map(async (store, which) => {
    for (let n = 0; n < 60; n++)
      await store.commit({
        items: [newItem(`SHARED ${n}`), ...Array.from({ length: n % 7 }, (_, k) => newItem(`${which} ${n} ${k}`))],
      });
  });
  let isDone = false;
  const done = Promise.all(writing).finally(() => (isDone = true));
  const seen = [];
  for (let wasDone = false; !wasDone; ) {
    wasDone = isDone;
    seen.push(...(await reader.search({ afterId: seen.at(-1)?.id, limit: 10_000 })).reverse());
  }
  await done;
  expect(seen).toEqual((await reader.search({ limit: 10_000 })).reverse());
  expect(seen.filter(({ fate }) => fate === "duplicate")).toHaveLength(60);
  expect((await reader.claim("a", claim)).sendings).toHaveLength(seen.length - 60);
});

test("a signal reaches the other nodes only once the writes before it are there", async () => {
  const {
    stores: [a, b],
  } = await nodes("a", "b");
  let found;
  b.membership.listen(async (signal) => (found = [signal, await b.search({ limit: 1 })]));
  await b.membership.beat({});
  const accepting = a.commit({ items: [newItem("X")] });
  a.membership.signal("wake a");
  await accepting;
  expect(await until(() => found)).toMatchObject(["wake a", [{ id: 1 }]]);
});

test("a file that a lost node was spooling is removed, and can then not be accepted", async () => {
  const {
    stores: [a, b],
    sql,
    silence,
  } = await nodes("a", "b");
  const content = await a.spool([Buffer.alloc(1_500_000, 1), bytes("end")]);
  const sweep = () => b.prune(0, { finishedBefore: 0, seenBefore: 0 });
  await sweep();
  expect(await sql("SELECT FROM gts_switch.chunks")).toHaveLength(2);
  await silence("a");
  await b.membership.evict();
  await sweep();
  expect(await sql("SELECT FROM gts_switch.chunks")).toEqual([]);
  await a.membership.join();
  await expect(a.commit({ items: [newItem("big", { kind: "file", content })] })).rejects.toThrow(
    "its content was removed",
  );
});

test("a node that hangs inside a transaction is cut off by the others' heartbeat", async () => {
  const {
    stores: [a, b],
    sql,
    silence,
  } = await nodes("a", "b");
  await sql(`CREATE FUNCTION hang() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(25); RETURN NULL; END';
    CREATE TRIGGER hang AFTER INSERT ON gts_switch.journal EXECUTE FUNCTION public.hang()`);
  const hanging = a.append({ name: "j", keepMs: 1 }, 1).catch((thrown) => thrown);
  await until(async () => (await sql("SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'")).length);
  const blocked = b.commit({ items: [newItem("X")] });
  expect(await Promise.race([blocked, sleep(200, "blocked")])).toBe("blocked");
  await silence("a");
  await b.membership.beat({});
  expect(await hanging).toBeInstanceOf(StoreAwayError);
  expect(await blocked).toMatchObject([{ id: 1 }]);
});
