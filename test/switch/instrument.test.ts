// A link to a simulated GB/T 33695 device, on a real socket. Only the clock is made up.

import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { WeatherStation } from "../../src/cli/demo/weather-station.js";
import { jobOf } from "../../src/cluster/jobs.js";
import { loadSettings } from "../../src/config/load.js";
import { checkName } from "../../src/message/names/check.js";
import { parseName } from "../../src/message/names/parse.js";
import { HOUR_MS, MINUTE_MS, SECOND_MS, systemClock } from "../../src/support/clock.js";
import { readCommand } from "../../src/transports/instrument/commands.js";
import { Centre, Configured, written } from "../support/centre.js";
import { startWithConsole } from "../support/console.js";
import { FakeClock } from "../support/fake-clock.js";
import { freePort, until } from "../support/scratch.js";

/** 08:00 in Beijing. */
const T0 = Date.UTC(2026, 11, 21);
const minute = (count) => T0 + count * MINUTE_MS;
const BATTERY_LOW = [
  ["z", "1"],
  ["xD", "4"],
];
const configFor = (side) => ({
  routes: "file * product=SURF -> archive\n",
  links: { aws: { in: { type: "instrument", ...side } }, archive: written("out", { timeout: "7d" }) },
});

class Device extends WeatherStation {
  commands = [];
  /** May give other lines in place of a reply. */
  quirk = () => undefined;

  constructor(clock) {
    super(clock);
    onTestFinished(() => this.close());
  }

  respond(line) {
    this.commands.push(line);
    return this.quirk(line) ?? super.respond(line);
  }

  downs = () => this.commands.filter((line) => line.startsWith("DOWN"));
}

/** The connections that this process makes from now on, which tell how much the link has read. */
function dialledSockets() {
  const sockets = [];
  const note = ({ socket }) => sockets.push(socket);
  subscribe("net.client.socket", note);
  onTestFinished(() => void unsubscribe("net.client.socket", note));
  return sockets;
}

async function rig({ listens, prepare, ...side } = {}) {
  const clock = new FakeClock(T0 + 10 * SECOND_MS);
  const device = new Device(clock);
  prepare?.(device);
  const port = await freePort();
  if (!listens) await device.listen(port);
  const centre = await new Centre().configure(
    configFor({ [listens ? "listen" : "connect"]: `127.0.0.1:${port}`, ...side }),
  );
  centre.clock = clock;
  await centre.start();
  const routed = async () => (await centre.items()).filter(({ fate }) => fate === "routed").map(({ name }) => name);
  return {
    clock,
    device,
    centre,
    port,
    routed,
    has: (count) => until(async () => (await routed()).length >= count),
    ask: (command) => centre.parts.links.ask("aws", readCommand(command)),
    /** Lets time pass until the condition holds. */
    tick: (condition, stepMs = SECOND_MS) => until(async () => (await condition()) || void clock.advance(stepMs)),
    /** Stops the switch for so long. */
    async outage(spanMs) {
      await centre.stop();
      clock.advance(spanMs);
      await centre.start();
    },
  };
}

test("it polls once an interval, and routes each frame unchanged under a QX/T 129 name", async () => {
  const { clock, device, centre, has, routed } = await rig({ frames: [1, 160] });
  await has(2);
  clock.advance(MINUTE_MS);
  await has(3);
  const names = await routed();
  expect(names).toEqual([
    "Z_SURF_I_54511_20261221000000_O_GBT33695-YAWS-000-001.TXT",
    "Z_SURF_I_54511_20261221000000_O_GBT33695-YAWS-000-160.TXT",
    "Z_SURF_I_54511_20261221000100_O_GBT33695-YAWS-000-001.TXT",
  ]);
  expect(names.flatMap((name) => checkName(name, parseName(name)))).toEqual([]);
  expect(device.commands).toEqual(["DI", "READDATA", "READDATA,160", "READDATA"]);
  await until(() => centre.finished("out").length === 3);
  expect(centre.read("out", names[2])).toBe(device.frameAt(minute(1)));
});

test("a device that calls in is told to push, and a frame that comes again is a duplicate", async () => {
  const { clock, device, centre, port, has, ask } = await rig({ listens: true, mode: "push" });
  expect(ask("DI")).toBeNull();
  device.call(port);
  await until(async () => (await centre.link("aws")).in.state === "up");
  clock.advance(MINUTE_MS);
  await has(1);
  expect(await ask("DOWN,2026-12-21,08:01:00,2026-12-21,08:01:00")).toMatchObject({ outcome: "done", frames: 1 });
  await until(async () => (await centre.items())[1]?.fate === "duplicate");
  expect(device.commands[0]).toBe("SETCOMWAY,1");
  device.hangUp();
  await until(async () => (await centre.link("aws")).in.state === "waiting");
});

test("a caller outside the allow list is turned away", async () => {
  const { device, centre, port } = await rig({ listens: true, allow: "192.0.2.0/24" });
  device.call(port);
  expect((await until(async () => (await centre.link("aws")).in.lastError)).message).toContain("allow list");
  expect(device.commands).toEqual([]);
});

test("what a restart missed is fetched an hour at a time, after live data, and a gap is asked for once", async () => {
  const { clock, device, has, routed, outage } = await rig();
  await has(1);
  device.gaps.add(minute(7));
  device.commands.length = 0;
  // The first hour takes a minute to come, so a poll falls due.
  device.quirk = (line) => void (line.includes("08:01:00") && clock.step(MINUTE_MS));
  await outage(150 * MINUTE_MS);
  await has(152);
  expect(device.commands).toEqual([
    "DI",
    "READDATA",
    "DOWN,2026-12-21,08:01:00,2026-12-21,09:00:59",
    "READDATA",
    "DOWN,2026-12-21,09:01:00,2026-12-21,10:00:59",
    "DOWN,2026-12-21,10:01:00,2026-12-21,10:29:59",
  ]);
  expect(await routed()).toContain("Z_SURF_I_54511_20261221000700_O_GBT33695-YAWS-000-001-GAP.TXT");
  await outage(MINUTE_MS);
  await has(153);
  expect(device.downs()).toHaveLength(3);
});

test("it asks for no more than the device's history", async () => {
  const { device, has, outage } = await rig({ history: "30m" });
  await has(1);
  await outage(10 * HOUR_MS);
  await has(31);
  expect(device.downs()).toEqual(["DOWN,2026-12-21,17:31:00,2026-12-21,17:59:59"]);
});

test("an interval that the device refuses is asked for four times, across restarts, and then given up", async () => {
  const { device, centre, has, outage, ask } = await rig();
  await has(1);
  device.quirk = (line) => (line.startsWith("DOWN") ? ["<F>"] : undefined);
  for (let asks = 1; asks <= 4; asks++) {
    await outage(asks === 1 ? 2 * MINUTE_MS : 0);
    await until(() => centre.logged.filter((line) => line.startsWith("DOWN")).length === asks);
  }
  expect(centre.logged).toContainEqual(expect.stringContaining("gave up fetching 1 frame of 54511 YAWS 000 001"));
  await outage(0);
  await until(() => ask("QZ"));
  await ask("QZ");
  expect(device.downs()).toHaveLength(4);
});

test("bad frames are quarantined with the reason, and their intervals fetched again", async () => {
  const { clock, device, centre, has } = await rig();
  await has(1);
  clock.step(3 * MINUTE_MS);
  const [altered, cutShort] = [device.frameAt(minute(1)).replace("AAA", "AAB"), device.frameAt(minute(2)).slice(0, 90)];
  device.send(`${altered}\r\n${cutShort}${device.frameAt(minute(3))}`);
  await has(4);
  const bad = (await centre.items()).filter(({ fate }) => fate === "quarantined");
  expect(bad.map(({ reason }) => reason)).toEqual([
    expect.stringContaining("checksum"),
    expect.stringContaining("fields"),
  ]);
});

test("a fault is an alarm that outlives a restart, ignores history, and clears when the device says so", async () => {
  const { clock, device, centre, has, outage, ask } = await rig({ prepare: (one) => (one.statuses = BATTERY_LOW) });
  const faults = async () => (await centre.status()).alarms.filter(({ kind }) => kind === "device-fault");
  await until(async () => (await faults()).length === 2);
  const before = await faults();
  expect(before[1].message).toBe("aws: device YAWS 000 reports that battery voltage (xD) is too low");
  device.statuses = [["z", "0"]];
  await ask("DOWN,2026-12-21,07:50:00,2026-12-21,07:51:00");
  await has(3);
  await outage(SECOND_MS);
  expect((await faults()).map(({ raisedAt }) => raisedAt)).toEqual(before.map(({ raisedAt }) => raisedAt));
  await until(() => ask("QZ"));
  clock.advance(MINUTE_MS);
  await until(async () => (await faults()).length === 0);
});

test("a reply is awaited for 3 s, one command at a time, and a late one is not taken for the next", async () => {
  const { clock, device, centre, has, ask } = await rig();
  await has(1);
  device.quirk = (line) => (line === "ID,001" ? [] : undefined);
  const [first, second] = [ask("ID,001"), ask("ID,002")];
  await until(() => device.commands.includes("ID,001"));
  clock.advance(2999);
  expect(await Promise.race([first, nextTurn("waiting")])).toBe("waiting");
  clock.advance(1);
  expect(await first).toMatchObject({ outcome: "unanswered", explanation: "no reply within 3s" });
  device.send("<F>\r\n");
  await until(() => centre.logged.some((line) => line.includes("when no reply was due")));
  expect(device.commands.at(-1)).toBe("ID,001");
  clock.advance(3 * SECOND_MS);
  expect((await second).outcome).toBe("done");
});

test("a reply is found among an echo, a greeting and a pushed frame; a slow frame is waited for", async () => {
  const dialled = dialledSockets();
  const { clock, device, has, ask } = await rig();
  await has(1);
  device.quirk = (line) => [line, "Welcome", device.frameAt(minute(1)), "<57494>"];
  expect(await ask("QZ")).toMatchObject({ reply: "<57494>", frames: 0 });
  device.quirk = () => ["<T,line one", "line two>"];
  expect((await ask("AUTOCHECK")).explanation).toContain("line one line two");
  device.quirk = () => [];
  const [heard, line] = [device.commands.length, dialled.at(-1)];
  const slow = ask("READDATA");
  await until(() => device.commands.length > heard);
  for (const part of device.frameAt(minute(2)).match(/.{1,30}/g)) {
    const { bytesRead } = line;
    clock.advance(2 * SECOND_MS);
    device.send(part);
    await until(() => line.bytesRead === bytesRead + part.length);
  }
  expect(await slow).toMatchObject({ outcome: "done", explanation: expect.stringContaining("3 elements") });
});

test("a terminal server with a dead device behind it is down until the device answers", async () => {
  const { device, centre, tick } = await rig({ prepare: (one) => (one.quirk = () => []) });
  expect((await tick(() => centre.alarm("input-down"))).message).toContain("answered none of 3");
  device.quirk = () => undefined;
  await tick(async () => (await centre.link("aws")).in.state === "up");
});

test("it sets the clock in Beijing time, before it polls", async () => {
  const { device, has } = await rig({ setClock: "24h", prepare: (one) => (one.aheadMs = 5 * HOUR_MS) });
  await has(1);
  expect([device.commands, device.aheadMs]).toEqual([["DI", "DATETIME,2026-12-21,08:00:10", "READDATA"], 0]);
});

test("frames read while the store cannot write are kept, even if the connection then ends", async () => {
  const { clock, device, centre, has, routed, tick } = await rig({ history: "0s" });
  await has(1);
  const mend = centre.storeFaults.refuseTraffic("the disk is full");
  // The link may notice the step and poll, which would bring a fifth frame.
  device.quirk = (line) => (line === "READDATA" ? ["<F>"] : undefined);
  clock.step(5 * MINUTE_MS);
  device.send([1, 2, 4].map((at) => device.frameAt(minute(at))).join(""));
  await until(() => centre.alarm("store"));
  device.close();
  mend();
  await tick(async () => (await routed()).length === 4);
  expect(device.downs()).toEqual([]);
});

test("the API checks a command, sends it, and audits what came of it", async () => {
  const [device, port] = [new Device(systemClock), await freePort()];
  const { api, centre } = await startWithConsole(configFor({ listen: `127.0.0.1:${port}` }));
  const send = (command, link = "aws") => api(`POST /links/${link}/instrument`, { command });
  expect(await send("QZ")).toMatchObject({ status: 409, error: "the instrument of aws is not connected" });
  device.call(port);
  await until(async () => (await centre.link("aws")).in.state === "up");
  expect(await send("qz 57494")).toMatchObject({ command: "QZ,57494", reply: "<T>", outcome: "done" });
  expect(await send("QZ,1")).toMatchObject({ status: 400 });
  expect(await send("QZ", "archive")).toMatchObject({ status: 400, error: 'link "archive" has no instrument' });
  expect(device.commands.filter((line) => line.startsWith("QZ"))).toEqual(["QZ,57494"]);
  expect(JSON.stringify(await api("/audit"))).toContain("done: accepted: station 57494");
});

test("a link that connects is one node's job, and one that listens is every node's", async () => {
  const links = {
    near: { in: { type: "instrument", connect: "127.0.0.1:1" } },
    far: { in: { type: "instrument", listen: "127.0.0.1:2" } },
  };
  const folder = await new Configured().configure({ links, routes: "" });
  const { config } = loadSettings(folder.path("switch.yaml"));
  expect(config.links.map((link) => jobOf(link, "in"))).toEqual(["in near", null]);
});

test.each([
  [{}, 'either "connect" or "listen"'],
  [{ listen: "127.0.0.1:1", connect: "127.0.0.1:2" }, 'either "connect" or "listen"'],
  [{ listen: "0.0.0.0:1" }, "anyone could connect"],
  [{ connect: "127.0.0.1:1", frames: "190" }, "a frame id"],
])("%j is refused", async (side, why) => {
  const folder = await new Configured().configure(configFor(side));
  expect(() => loadSettings(folder.path("switch.yaml"))).toThrow(why);
});
