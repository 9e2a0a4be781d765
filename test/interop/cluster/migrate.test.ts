import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, renameSync, truncateSync } from "node:fs";
import Database from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { migrateFolder } from "../../../src/store/migration/migration.js";
import { openPostgresStore } from "../../../src/store/postgres/postgres-store.js";
import { openSqliteStore } from "../../../src/store/sqlite/open.js";
import { newItem } from "../../store/contract.js";
import { watched, written } from "../../support/centre.js";
import { neighbour } from "../../support/peers.js";
import { usePostgres } from "../../support/postgres.js";
import { PROGRAM, startProcess } from "../../support/program.js";
import { Scratch, until } from "../../support/scratch.js";
import { dayTime, lines } from "../../support/traffic.js";

const postgres = usePostgres();

const NOW = dayTime();
const synop = (ii) => `SMCI0${ii} RKSL ${NOW}`;
const RADAR = "Z_RADA_I_Z9010_20261221120000_O_DOR_SA_CAP.bin";

/** Quicker than starting the command. */
function order(centre, path) {
  const headers = { authorization: `Bearer ${centre.read("data/token").trim()}` };
  return fetch(centre.url(`/api/v1/links/${path}`), { method: "POST", headers });
}

/** A running SQLite switch with a large file on hold. `asNode` points its configuration at an empty database. */
async function single(moreLinks = {}) {
  const routes = `file Z_RADA_* -> radar\n${moreLinks.tokyo ? "heading * * -> tokyo\n" : ""}`;
  const config = { routes, links: { stations: watched("in"), radar: written("out"), ...moreLinks } };
  const [centre, store] = await Promise.all([startProcess(config), postgres.newDatabase()]);
  const volume = randomBytes(2_500_000);
  await order(centre, "radar/hold");
  centre.put(`in/${RADAR}`, volume);
  await until(async () => (await centre.status()).links.radar.queued === 1);
  const configure = (more = {}) => centre.configure({ ...config, ...more });
  const sql = (text) => postgres.query(store, text);
  return { centre, store, volume, sql, configure, asNode: () => configure({ store, node: "a" }) };
}

async function expectRefusal(running, code, words) {
  const { code: status, stdout, stderr } = await running;
  expect(stderr).toMatch(words);
  expect({ status, stdout }).toEqual({ status: code, stdout: "" });
}

test("a node carries on where the single switch was killed", async () => {
  const [tokyo, seoul] = await Promise.all([neighbour({ centre: "RJTD" }), neighbour({ centre: "RKSL" })]);
  const { centre, store, volume, configure, asNode } = await single({ tokyo: tokyo.link, seoul: seoul.link });
  const get = async (path) => (await centre.api(path)).json();
  const sender = await seoul.connect();
  sender.send(synop(1), "AAXX 1=");
  expect(await tokyo.receiver.take(1)).toMatchObject([{ number: "001" }]);
  await order(centre, "tokyo/hold");
  sender.send(synop(2), "AAXX 2=");
  sender.send(synop(3), "AAXX 3=");
  sender.send(`WWCI01 RKSL ${NOW}`, "WARNING=");
  sender.send(`BMAA01 BABJ ${NOW}`, lines("RKSL", "GOOD MORNING="));
  await until(async () => (await centre.status()).unread === 1);
  const password = "a long enough password";
  execFileSync(process.execPath, [PROGRAM, "user", "add", "night"], { cwd: centre.root, input: `${password}\n` });
  const records = () => Promise.all(["items?limit=4", "inbox", "users", "audit"].map(get));
  // A search by format waits until everything has been examined, which changes the records.
  await get("items?contentFormat=synop");
  const before = await records();
  await centre.stop("SIGKILL");

  await asNode();
  const original = () => ["switch.db", "switch.db-wal"].map((name) => centre.read("data", name)).join();
  const untouched = original();
  const migrated = await centre.command("migrate", "--json");
  expect(migrated.json()).toMatchObject({
    store: store.replace("gts@", ""),
    wasCopiedBefore: false,
    counts: { items: 6, largeFiles: 1, largeOctets: volume.length },
  });
  expect(migrated.stderr).toMatch(/^ {2}0% items\n(?: *\d+% [a-z ]+\n)+100% checking\n$/);
  expect(original() === untouched).toBe(true);

  await centre.start();
  expect(await records()).toEqual(before);
  // The replay is queued only once the node has taken the link's job.
  await until(async () => (await centre.status()).links.tokyo.queued > 3);
  const { tokyo: toTokyo, seoul: fromSeoul, radar } = (await centre.status()).links;
  expect(toTokyo).toMatchObject({ held: {}, queued: 4, lastNumberSent: "001" });
  expect([radar.queued, radar.held === null, fromSeoul.gaps]).toEqual([1, false, []]);
  const signIn = { method: "POST", headers: { "content-type": "application/json" } };
  const body = JSON.stringify({ user: "night", password });
  expect((await fetch(centre.url("/api/v1/session"), { ...signIn, body })).status).toBe(200);

  const again = await seoul.connect();
  again.next = sender.next;
  again.send(synop(1), "AAXX 1=");
  again.send(synop(4), "AAXX 4=");
  await until(async () => (await centre.status()).links.tokyo.queued === 5);
  const [newest, copy] = (await get("items")).items;
  expect([newest.id, copy.fate]).toEqual([before[0].items[0].id + 2, "duplicate"]);
  await Promise.all(["tokyo", "radar"].map((link) => order(centre, `${link}/release`)));
  await until(() => centre.finished("out").length === 1);
  // What the kill left in doubt is replayed under its number, behind the warning.
  expect((await tokyo.receiver.take(5)).map(({ number, text }) => `${number} ${text}`)).toEqual([
    "002 WARNING=",
    "001 AAXX 1=",
    "003 AAXX 2=",
    "004 AAXX 3=",
    "005 AAXX 4=",
  ]);
  expect(readFileSync(centre.path("out", RADAR)).equals(volume)).toBe(true);

  await centre.stop();
  await expectRefusal(centre.command("migrate"), 1, /migrated already/);
  await configure();
  await expectRefusal(centre.command("run"), 2, /has been migrated to PostgreSQL/);
});

test("it refuses a running switch, running nodes and a database in use, but not one that a node only idled on", async () => {
  const { centre, store, sql, asNode } = await single();
  await expectRefusal(centre.command("migrate"), 2, /names no database to migrate to/);
  await asNode();
  await expectRefusal(centre.command("migrate"), 1, /a switch, .* is running on .*; stop it first/);
  await centre.stop();

  const other = await startProcess({ routes: "", links: { stations: watched("in") }, store, node: "b" });
  await expectRefusal(other.command("migrate"), 2, /nothing to migrate/);
  await expectRefusal(centre.command("migrate"), 1, /nodes are running on .*: b; stop them first/);
  await other.command("user", "token", "robot");
  await other.stop();
  await expectRefusal(centre.command("migrate"), 1, /already holds users; name an empty database/);

  await sql("DELETE FROM gts_switch.records WHERE collection = 'users'");
  const db = new Database(centre.path("data/switch.db"));
  db.exec("INSERT OR REPLACE INTO records VALUES ('store', 'highestRemovedId', '5000')").close();
  expect((await centre.command("migrate")).stdout).toMatch(
    /^Migrated 1 item, 1 waiting delivery and 1 large file \(2.5 MB\)/,
  );
  expect(await sql("SELECT last_item::int FROM gts_switch.counters")).toEqual([{ last_item: 5000 }]);

  renameSync(centre.path("data/migrated"), centre.path("data/elsewhere"));
  await expectRefusal(centre.command("migrate"), 1, /already holds items and queues/);
});

test("a failure leaves the database empty, and a migration that is cut off as it commits is finished by the next", async () => {
  const { centre, volume, sql, configure, asNode } = await single();
  await centre.stop();
  await asNode();
  const tables = ["items", "sightings", "runs", "tallies", "records", "journal", "large_files", "chunks"];
  const rows = () => sql(tables.map((table) => `SELECT '${table}' FROM gts_switch.${table}`).join(" UNION ALL "));
  const marks = () => ["migrating", "migrated"].filter((name) => existsSync(centre.path("data", name)));

  const file = `data/files/${centre.list("data/files")[0]}`;
  truncateSync(centre.path(file), 2_000_000);
  await expectRefusal(centre.command("migrate"), 1, /has 2000000 octets, and should have 2500000. Nothing has been/);
  expect([await rows(), marks()]).toEqual([[], []]);
  centre.put(file, volume);

  // A row that goes missing on the way, and then a commit that fails.
  await sql(`CREATE FUNCTION skip() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
    CREATE TRIGGER lose BEFORE INSERT ON gts_switch.items FOR EACH ROW EXECUTE FUNCTION skip()`);
  await expectRefusal(centre.command("migrate"), 1, /the copy counts 0 for items, and the original 1/);
  await sql(`DROP FUNCTION skip CASCADE; CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''no''; END';
    CREATE CONSTRAINT TRIGGER fail AFTER INSERT ON gts_switch.items INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION fail()`);
  await expectRefusal(centre.command("migrate"), 1, /run "gts-switch migrate" again to finish/);
  expect([await rows(), marks()]).toEqual([[], ["migrating"]]);
  await sql("DROP FUNCTION fail CASCADE");
  expect((await centre.command("migrate", "--json")).json().wasCopiedBefore).toBe(false);
  const copied = await rows();

  // As a crash just after the commit leaves it: the single switch must not run on.
  renameSync(centre.path("data/migrated"), centre.path("data/migrating"));
  await configure();
  await expectRefusal(centre.command("run"), 2, /cut off as it committed/);
  await asNode();
  expect((await centre.command("migrate", "--json")).json()).toMatchObject({
    wasCopiedBefore: true,
    counts: { items: 1 },
  });
  expect([await rows(), marks()]).toEqual([copied, ["migrated"]]);
});

test("attributes are migrated, and then removed with their item", async () => {
  const [{ root }, url] = [new Scratch(), await postgres.newDatabase()];
  const options = { now: Date.now, duplicateWindowMs: () => 1000 };
  const attributes = { topic: "origin/a/wis2" };
  const sqlite = await openSqliteStore(root, options);
  const [{ id }] = await sqlite.commit({ items: [newItem("X", { attributes, links: [], fate: "kept" })] });
  await sqlite.close();
  await migrateFolder(root, url, () => {});
  const store = await openPostgresStore(url, null, options);
  onTestFinished(() => store.close());
  expect((await store.item(id)).attributes).toEqual(attributes);
  await store.prune(0, { finishedBefore: Date.now() + 1000, seenBefore: 0 });
  expect(await postgres.query(url, "SELECT * FROM gts_switch.attributes")).toEqual([]);
});
