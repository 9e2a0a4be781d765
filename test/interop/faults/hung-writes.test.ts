// Writes that neither fail nor end: a real primary without its standby, real locks, and syncs that strace holds up.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import Database from "better-sqlite3";
import pg from "pg";
import { describe, expect, onTestFinished, test } from "vitest";
import { watched } from "../../support/centre.js";
import { neighbour } from "../../support/peers.js";
import { usePostgres } from "../../support/postgres.js";
import { Process } from "../../support/program.js";
import { freePort, until } from "../../support/scratch.js";

const postgres = usePostgres();
const H = "SMCI01 BABJ 211200";
const AK = "00000000AK";
const admin = (text) => postgres.query(postgres.url("postgres"), text);
const WAITING_FOR_STANDBY = "FROM pg_stat_activity WHERE wait_event = 'SyncRep'";

/** A switch with an acknowledging sender, a receiver and a webhook. */
async function setUp(store) {
  const [up, down, port, told] = [await neighbour({ in: { ack: true } }), await neighbour(), await freePort(), []];
  const webhook = createServer(async (request, reply) => {
    const { event, alarm } = await json(request);
    if (alarm.kind === "store") told.push(`${event}: ${alarm.message}`);
    reply.end();
  });
  await once(webhook.listen(port, "127.0.0.1"), "listening");
  onTestFinished(() => void webhook.close());
  const centre = await new Process().configure({
    ...(store && { store, node: "a" }),
    alarms: { webhook: `http://127.0.0.1:${port}/` },
    links: { up: { in: up.link.in }, down: { out: down.link.out }, inbox: watched("in") },
    routes: "heading * * -> down\n",
  });
  await centre.start();
  const sender = await up.connect();
  sender.send(H, "BEFORE=");
  await down.receiver.take(1);
  await until(async () => sender.replies === AK && (await centre.status()).links.down.queued === 0);
  sender.replies = "";
  const health = async () => (await fetch(centre.url("/healthz"))).status;
  const alarm = async () => (await centre.status()).alarms.find(({ kind }) => kind === "store");
  const texts = () => down.receiver.messages.map(({ text }) => text).filter((text) => text !== "BEFORE=");

  return {
    centre,
    sender,
    told,
    health,
    async expectAlarm(cause) {
      await until(() => told.length > 0);
      expect(told).toEqual([expect.stringMatching(new RegExp(`^raised: .*${cause}`))]);
      expect((await alarm()).message).toMatch(new RegExp(cause));
      expect(await health()).toBe(503);
      expect((await centre.command("status")).stdout).toMatch(new RegExp(cause));
      expect(await (await fetch(centre.url("/metrics"))).text()).toContain("gts_store_up 0");
      expect(await centre.command("hold", "down")).toMatchObject({ code: 1, stderr: expect.stringMatching(cause) });
      this.expectNothingTaken();
    },
    expectNothingTaken() {
      expect([sender.replies, texts()]).toEqual(["", []]);
    },
    async expectRecovery(text) {
      await until(async () => (await health()) === 200 && !(await alarm()) && told.at(-1).startsWith("cleared"));
      await until(() => sender.replies === AK && texts().includes(text));
    },
  };
}

async function nameStandby(name) {
  await admin(`ALTER SYSTEM SET synchronous_standby_names = '${name}'`);
  await admin("SELECT pg_reload_conf()");
}

async function loseStandby() {
  onTestFinished(() => nameStandby(""));
  await nameStandby("missing");
  // The node's next trial write shows that the setting has taken effect.
  await until(async () => (await admin(`SELECT ${WAITING_FOR_STANDBY}`)).length > 0);
}

/** Holds every sync of these processes until the function that it resolves to is called. */
async function freezeSyncs(pids) {
  const calls = ["-e", "trace=fsync,fdatasync", "-e", "inject=fsync,fdatasync:delay_enter=60s", "-o", "/dev/null"];
  const strace = spawn("strace", [...calls, ...pids.flatMap((pid) => ["-p", pid])]);
  const thaw = () => void strace.kill("SIGKILL");
  onTestFinished(thaw);
  let said = "";
  strace.stderr.on("data", (chunk) => (said += chunk));
  await until(() => said.match(/attach/g)?.length >= pids.length);
  return thaw;
}

describe("on PostgreSQL", () => {
  test("a lost standby raises an alarm, nothing is taken meanwhile, and all resumes when it is no longer needed", async () => {
    const rig = await setUp(await postgres.newDatabase());
    await loseStandby();
    rig.sender.send(H, "DURING=");
    // Large files are written on the connections that also serve the console.
    for (const index of [1, 2, 3, 4, 5]) rig.centre.put(`in/${index}.bin`, `\0${index}`.repeat(200_000));
    await rig.expectAlarm("no synchronous standby");
    expect((await rig.centre.command("find", "SMCI01", "--json")).json().items).toHaveLength(1);
    expect(rig.centre.list("in")).toHaveLength(5);

    await nameStandby("");
    await rig.expectRecovery("DURING=");
    await until(() => rig.centre.list("in").length === 0);
    expect(rig.told).toHaveLength(2);
  });

  test("a commit whose wait for the standby is cancelled is not taken as durable", async () => {
    const address = await postgres.newDatabase();
    const rig = await setUp(address);
    await loseStandby();
    rig.sender.send(H, "DURING=");
    // Each cancelled commit becomes visible on the primary alone. A second copy shows that the node tried again.
    await until(async () => {
      await admin(`SELECT pg_cancel_backend(pid) ${WAITING_FOR_STANDBY}`);
      return rig.sender.replies || (await postgres.query(address, "SELECT FROM gts_switch.items")).length > 2;
    });
    rig.expectNothingTaken();
    await rig.expectAlarm("no synchronous standby");
    await nameStandby("");
    await rig.expectRecovery("DURING=");
  });

  test("a quiet node notices, stops in order, and answers when it is started meanwhile", async () => {
    const { centre, told, health } = await setUp(await postgres.newDatabase());
    await loseStandby();
    await until(() => told.length === 1);
    expect(await centre.stop(), centre.output).toBe(0);

    const started = centre.start();
    await until(() => told.length === 2);
    expect(told[1]).toMatch(/^raised: .*no synchronous standby/);
    await until(async () => (await health().catch(() => null)) === 503);
    await nameStandby("");
    await started;
    await until(async () => (await centre.status()).links.down.out.state === "up");
  });

  test("a lock on a table names its holder, and the status answers though it cannot read", async () => {
    const address = await postgres.newDatabase();
    const rig = await setUp(address);
    const holder = new pg.Client({ connectionString: address, application_name: "reindexer" }).on("error", () => {});
    await holder.connect();
    onTestFinished(() => holder.end());
    await holder.query("BEGIN; LOCK TABLE gts_switch.items");
    rig.sender.send(H, "DURING=");
    await rig.expectAlarm(`process ${holder.processID}, user gts, program reindexer`);
    await holder.query("COMMIT");
    await rig.expectRecovery("DURING=");
  });

  test("a frozen disk is named", async () => {
    const rig = await setUp(await postgres.newDatabase());
    const backends = await admin("SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()");
    const thaw = await freezeSyncs(backends.map(({ pid }) => pid));
    rig.sender.send(H, "DURING=");
    await rig.expectAlarm("disk (is|may be) frozen");
    thaw();
    await rig.expectRecovery("DURING=");
  });
});

describe("on SQLite", () => {
  test("another program's lock raises an alarm, and the switch goes on answering", async () => {
    const rig = await setUp();
    const holder = new Database(rig.centre.path("data/switch.db"));
    onTestFinished(() => void holder.close());
    holder.exec("BEGIN IMMEDIATE");
    rig.sender.send(H, "DURING=");
    await rig.expectAlarm("another program holds its lock");
    holder.exec("COMMIT");
    await rig.expectRecovery("DURING=");
  });

  test("the webhook hears of a frozen disk while it is frozen, and the history has it afterwards", async () => {
    const rig = await setUp();
    const thaw = await freezeSyncs([rig.centre.child.pid]);
    rig.sender.send(H, "DURING=");
    await until(() => rig.told.length > 0);
    expect(rig.told).toEqual([expect.stringMatching(/^raised: .*disk is frozen/)]);
    rig.expectNothingTaken();
    thaw();
    await rig.expectRecovery("DURING=");
    expect((await rig.centre.command("alarms", "--history")).stdout).toMatch(/raised.*one took/);
  });
});
