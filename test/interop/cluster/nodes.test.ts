// What the nodes of a cluster share, and what each does for itself.

import { rmSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { WeatherStation } from "../../../src/cli/demo/weather-station.js";
import { startConsole } from "../../../src/console/server.js";
import { systemClock } from "../../../src/support/clock.js";
import { Centre, startCentre, watched, written } from "../../support/centre.js";
import { caller } from "../../support/console.js";
import { neighbour } from "../../support/peers.js";
import { usePostgres } from "../../support/postgres.js";
import { Process } from "../../support/program.js";
import { freePort, Scratch, until } from "../../support/scratch.js";
import { Sshd } from "../../support/sshd.js";
import { dayTime, lines } from "../../support/traffic.js";

const postgres = usePostgres();
const H = `SMCI01 BABJ ${dayTime()}`;

async function twoNodes(links, routes, more = {}) {
  const store = await postgres.newDatabase();
  const a = await startCentre({ store, node: "a", links, routes, ...more });
  await until(() => a.parts.jobs.isLeader);
  const b = await startCentre({ store, node: "b", links, routes, ...more });
  return [a, b];
}

test("a large file taken by one node is written by the other, with no shared folder", async () => {
  const links = { inbox: watched("in"), archive: { ...written("out"), nodes: "b" } };
  const [a, b] = await twoNodes(links, "file * -> archive\n");
  const content = Buffer.alloc(3_300_000, "radar\0\xff", "latin1");
  a.put("in/雨.bin", content);
  await until(() => b.finished("out").length > 0);
  expect([b.read("out/雨.bin") === content.toString("latin1"), a.list("out")]).toEqual([true, []]);
  await until(async () => (await a.link("archive")).deliveredLastMinute === 1);
  expect((await a.link("archive")).out.node).toBe("b");
});

test("an instrument's fault is an alarm on every node, and a node without its connection names the one with it", async () => {
  const [device, port] = [new WeatherStation(systemClock), await freePort()];
  onTestFinished(() => device.close());
  device.statuses = [["z", "2"]];
  await device.listen(port);
  const links = { aws: { in: { type: "instrument", connect: `127.0.0.1:${port}` }, nodes: "b" } };
  const [a] = await twoNodes(links, "file * -> nowhere\n");
  expect((await until(() => a.alarm("device-fault"))).message).toContain("self-test (z) is faulty");
  const server = await startConsole(a.parts);
  onTestFinished(() => server.close());
  const api = caller(server.url, { authorization: `Bearer ${a.read("data/token").trim()}` });
  expect((await api("POST /links/aws/instrument", { command: "QZ" })).error).toContain("connected to node b");
});

test("a gap seen by one node is asked for, and a request to it answered, through the other", async () => {
  const tokyo = await neighbour({ centre: "RJTD" });
  const heard = await freePort();
  const store = await postgres.newDatabase();
  const config = (node, port) => ({
    store,
    node,
    routes: "heading * * -> tokyo\n",
    links: { inbox: watched("in"), tokyo: { ...tokyo.link, in: { type: "socket", listen: `127.0.0.1:${port}` } } },
  });
  const a = await startCentre(config("a", heard));
  await until(async () => (await a.link("tokyo")).out.state === "up");
  const b = await startCentre(config("b", tokyo.port));
  b.put("in/one.txt", `${H}\nOURS=\n`);
  expect(await tokyo.receiver.texts(1)).toEqual(["OURS="]);

  const sender = await tokyo.connect();
  sender.sendAs(1, H.replace("BABJ", "RJTD"), "FIRST=");
  sender.sendAs(3, H.replace("BABJ", "RJTD"), "THIRD=");
  expect((await tokyo.receiver.texts(1))[0]).toContain("SQN 002");
  sender.sendAs(2, H.replace("BABJ", "RJTD"), "SECOND=");
  sender.sendAs(4, `BMRR01 BABJ ${dayTime()}`, lines("RJTD", "SQN 001="));
  expect((await tokyo.receiver.take(2))[1]).toMatchObject({ number: "001", text: "OURS=" });
  await until(async () => (await a.link("tokyo")).in.node === "b");
});

test("holds and alarms are everybody's", async () => {
  const down = await neighbour({ isListening: false });
  const links = { inbox: watched("in"), down: { out: down.link.out, nodes: "a" } };
  const [a, b] = await twoNodes(links, "heading * * -> down\n", { alarms: { linkDown: "100ms" } });
  const { id, message } = await until(() => b.alarm("link-down"));
  expect(message).toContain("down on node a is down: cannot connect");
  b.parts.alarms.acknowledge(id, "night");
  await until(async () => (await a.alarm("link-down")).acknowledgedBy === "night");
  expect([...a.logged, ...b.logged].filter((line) => line.startsWith("alarm: down"))).toHaveLength(1);

  await b.parts.holds.set("down", { by: "night", since: 0 });
  await until(async () => (await a.link("down")).held);
  await down.receiver.listen();
  b.put("in/one.txt", `${H}\nHELD=\n`);
  await until(async () => (await a.link("down")).queued === 1 && (await b.link("down")).out.state === "up");
  expect(down.receiver.messages).toEqual([]);
  await b.parts.holds.set("down", null);
  expect(await down.receiver.texts(1)).toEqual(["HELD="]);

  await a.stop();
  await until(async () => (await b.link("down")).out.lastError?.message.includes("none of the nodes"));
});

test("a server is pulled from by one node at a time", async () => {
  const server = await Sshd.start();
  server.put("files/one.txt", `${H}\nONE=\n`);
  const links = { far: { in: server.side({ keep: true, scan: "100ms", settle: "0s" }) } };
  const [a, b] = await twoNodes(links, "heading * * -> nowhere\n");
  await until(async () => (await b.items()).length === 1);
  await a.stop();
  server.put("files/two.txt", `${H}\nTWO=\n`);
  await until(async () => (await b.items()).length > 1);
  expect((await b.items()).map(({ name }) => name)).toEqual(["one.txt", "two.txt"]);
});

test("tables that differ are shown, but not for their comments, spacing or order", async () => {
  const [a, b] = await twoNodes({ out: written("out") }, "heading S* * -> out\nfile * -> out\n");
  const differing = async () =>
    (await a.status()).cluster.nodes.filter((node) => node.tablesDiffer).map(({ name }) => name);
  const digest = b.parts.settings.current.tablesDigest;
  b.put("main.routes", "file  * -> OUT # all\r\n\r\nheading S* * -> out\r\n");
  await b.parts.reloader.reload();
  expect(b.parts.settings.current.tablesDigest).toBe(digest);
  b.put("main.routes", "heading * * -> out\n");
  await b.parts.reloader.reload();
  await until(async () => (await differing()).length > 0);
  expect(await differing()).toEqual(["a"]);
});

test("a node outwaits a database that is away at its start, but not a wrong one or a taken name", async () => {
  const base = { links: { out: written("out") }, routes: "file * -> out\n", node: "a" };
  const store = await postgres.newDatabase();
  const wrong = await new Process().configure({
    ...base,
    store: postgres.url("nosuch").replace("gts@", "gts:secret@"),
  });
  const refused = await wrong.command("run");
  expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining('database "nosuch" does not exist')]);
  expect(refused.stderr + refused.stdout).not.toContain("secret");

  await postgres.stop();
  const a = await startCentre({ ...base, store });
  expect((await a.alarm("store")).message).toContain("is away: connection refused");
  await postgres.start();
  await until(async () => (await a.link("out")).out.state === "up" && !(await a.alarm("store")));
  await expect((await new Centre().configure({ ...base, store })).start()).rejects.toThrow(
    'another switch is running as node "a"',
  );
});

test("an acknowledged alarm is unchanged when another node takes over its link and the background tasks", async () => {
  const down = await neighbour({ isListening: false });
  const [a, b] = await twoNodes({ down: { out: down.link.out } }, "", { alarms: { linkDown: "2s" } });
  b.parts.alarms.acknowledge((await until(() => b.alarm("link-down"))).id, "night");
  await until(async () => (await a.alarm("link-down")).acknowledgedBy === "night");
  const { message, ...before } = await a.alarm("link-down");
  await a.stop();
  await until(async () => b.parts.jobs.isLeader && (await b.alarm("link-down"))?.message.includes("node b"));
  expect(await b.alarm("link-down")).toMatchObject(before);
  expect([...a.logged, ...b.logged].filter((line) => line.startsWith("alarm cleared"))).toEqual([]);
  await down.receiver.listen();
  await until(async () => !(await b.alarm("link-down")));
});

test("one node's healthy folder does not clear the alarm about another's, while that one restarts", async () => {
  const [a, b] = await twoNodes({ inbox: watched("in", { maxFileSize: "1kB" }) }, "");
  b.put("in/large", Buffer.alloc(2000));
  const before = await until(() => a.alarm("input-stuck"));
  await b.stop();
  await until(async () => (await a.link("inbox")).in.node === "a");
  expect(await a.alarm("input-stuck")).toEqual(before);
  rmSync(b.path("in/large"));
  await b.start();
  await until(async () => !(await a.alarm("input-stuck")));
});

test("a node that takes over a link knows which item has its fixed name", async () => {
  const folder = new Scratch();
  const links = {
    inbox: watched("in"),
    web: written(folder.root, { overwrite: true, envelope: false, template: "now" }),
  };
  const config = { store: await postgres.newDatabase(), links, routes: "heading * * -> web\n" };
  const states = [];
  for (const [index, node] of ["a", "b"].entries()) {
    const centre = await startCentre({ ...config, node });
    centre.put("in/one", `SMCI01 BABJ ${dayTime(Date.now() - index * 3_600_000)}\nFROM ${node}=`);
    const ended = async () => (await centre.store.deliveries([index + 1])).find(({ settledAt }) => settledAt);
    states.push((await until(ended)).state);
    await centre.stop();
  }
  expect([states, folder.read("now")]).toEqual([["delivered", "expired"], "FROM a="]);
});
