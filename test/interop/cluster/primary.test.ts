// An address with several hosts, against a real primary and its synchronous standby; and TLS to the database.

import { execFileSync } from "node:child_process";
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { Database } from "../../../src/store/postgres/database.js";
import { StoreAwayError } from "../../../src/store/store.js";
import { neighbour, Sender } from "../../support/peers.js";
import { PostgresServer } from "../../support/postgres-server.mjs";
import { startProcess } from "../../support/program.js";
import { freePort, until } from "../../support/scratch.js";

const PASSWORD = "never-shown";
const ask = (server, text) => server.query(server.url("postgres"), text);
const addressOf = (...servers) =>
  `postgres://gts:${PASSWORD}@${servers.map(({ port }) => `127.0.0.1:${port}`)}/postgres`;

async function newServer(primary) {
  const server = new PostgresServer();
  onTestFinished(() => server.remove());
  return server.create(await freePort(), primary);
}

async function synchronousPair() {
  const primary = await newServer();
  const standby = await newServer(primary);
  await ask(primary, "ALTER SYSTEM SET synchronous_standby_names = '*'");
  await ask(primary, "SELECT pg_reload_conf()");
  await until(async () => (await ask(primary, "SELECT FROM pg_stat_replication WHERE sync_state = 'sync'")).length);
  return [primary, standby];
}

async function portOf(url) {
  const database = new Database(url);
  return (await database.arrays("SELECT inet_server_port()").finally(() => database.close()))[0][0];
}

/** Sends a steady stream, and keeps the texts that have been acknowledged. */
async function feed(port, accepted, signal) {
  for (let count = 0; !signal.aborted; await sleep(100)) {
    const sender = await Sender.connect(port, 5).catch(() => null);
    const sent = [];
    for (let known = 0; sender && !sender.socket.destroyed && !signal.aborted; await sleep(20)) {
      for (let n = 0; n < 5 && sent.length - known < 200; n++)
        sender.send("SMCI01 BABJ 211200", sent[sent.push(`${count++}=`) - 1]);
      while (known < Math.floor(sender.replies.length / 10)) accepted.add(sent[known++]);
    }
  }
}

const promote = (server) => ask(server, "SELECT pg_promote()");
const FAILURES = {
  "crashes and comes back as a standby": async (old, standby) => {
    await old.stop();
    writeFileSync(join(old.root, "standby.signal"), "");
    await old.start();
    await promote(standby);
  },
  hangs: async (old, standby) => {
    old.signal("SIGSTOP");
    await promote(standby);
  },
  "runs on without its standby": (_, standby) => promote(standby),
};

test.each(Object.keys(FAILURES))(
  "under load, nothing acknowledged is lost when the primary %s",
  { timeout: 120_000 },
  async (failure) => {
    const [old, standby] = await synchronousPair();
    const [sequence, port] = [{ digits: 5 }, await freePort()];
    const { link, receiver } = await neighbour({ sequence });
    const links = {
      up: { in: { type: "socket", listen: `127.0.0.1:${port}`, ack: true } },
      east: { sequence, out: link.out },
    };
    const store = addressOf(old, standby);
    const node = await startProcess({ store, node: "a", links, routes: "heading * * -> east\n" });
    const [accepted, load] = [new Set(), new AbortController()];
    onTestFinished(() => load.abort());
    const feeding = feed(port, accepted, load.signal);
    await until(() => accepted.size > 300);

    await FAILURES[failure](old, standby);
    const before = accepted.size;
    await until(() => accepted.size > before + 600, 60_000);
    // A process that starts now chooses rightly too, though the old primary is listed first and may take writes.
    old.signal("SIGCONT");
    expect(await portOf(store)).toBe(standby.port);
    load.abort();
    await feeding;

    const missing = () => {
      const texts = new Set(receiver.messages.map(({ text }) => text));
      return [...accepted].filter((text) => !texts.has(text));
    };
    await expect.poll(missing, { timeout: 30_000 }).toEqual([]);
    const byNumber = new Map(receiver.messages.map(({ number, text }) => [number, text]));
    expect(receiver.messages.filter(({ number, text }) => byNumber.get(number) !== text)).toEqual([]);
    expect(node.output + JSON.stringify(await node.status())).not.toContain(PASSWORD);
  },
);

test("a former primary is not used again, and the error says what each host is", { timeout: 60_000 }, async () => {
  const [old, standby] = await synchronousPair();
  await promote(standby);
  const database = new Database(addressOf(old, standby));
  onTestFinished(() => database.close());
  await database.rows("SELECT");
  await standby.stop();
  database.disconnectAll();
  const failure = await database.rows("SELECT").catch((thrown) => thrown);
  expect(failure).toBeInstanceOf(StoreAwayError);
  expect(failure.message).toMatch(new RegExp(`:${old.port} is a former primary.*:${standby.port} is away`));
  expect(failure.message).not.toContain(PASSWORD);
});

test("sslmode=require verifies the certificate, and the error's advice works", { timeout: 60_000 }, async () => {
  const server = await newServer();
  const certify = (name, more) => {
    const args = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key`;
    execFileSync("openssl", `${args} -out ${name}.crt ${more}`.split(" "), { ...server.options, stdio: "pipe" });
  };
  certify("ca", "-days 2");
  certify("server", "-CA ca.crt -CAkey ca.key -addext subjectAltName=IP:127.0.0.1");
  appendFileSync(join(server.root, "postgresql.conf"), "ssl = on\n");
  await server.stop();
  await server.start();

  const url = `${addressOf(server)}?sslmode=require`;
  const failure = await portOf(url).catch((thrown) => thrown);
  expect(failure).not.toBeInstanceOf(StoreAwayError);
  expect(failure.message).not.toContain(PASSWORD);
  const [advice] = /&sslrootcert=\S+/.exec(failure.message);
  await expect(portOf(url + advice)).rejects.toThrow("cannot read /path/to/ca.pem, named in the database's address");
  const trusting = url + advice.replace("/path/to/ca.pem", join(server.root, "ca.crt"));
  expect(await portOf(trusting)).toBe(server.port);
  expect(await portOf(trusting.replace("@", `@127.0.0.1:${await freePort()},`))).toBe(server.port);
  await expect(portOf(trusting.replace("127.0.0.1", "localhost"))).rejects.toThrow("a name that its certificate lists");
});
