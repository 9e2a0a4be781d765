import { once } from "node:events";
import { connect, createServer } from "node:net";
import { Worker } from "node:worker_threads";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { passivePort } from "../../../src/transports/ftp/data-connections.js";
import { startCentre, watched, written } from "../../support/centre.js";
import { FtpServer } from "../../support/ftp-server.js";
import { freePort, until } from "../../support/scratch.js";

const pulling = (ftp, more) =>
  startCentre({
    links: { far: { in: ftp.side({ scan: "100ms", settle: "0s", ...more }) }, out: written("out") },
    routes: "file * -> out\n",
  });
const pushing = (ftp, more) =>
  startCentre({ links: { inbox: watched("in"), far: { out: ftp.side(more) } }, routes: "file * -> far\n" });
const problem = (centre) => until(async () => (await centre.link("far")).in.lastError?.message);

/** A port that ignores attempts to connect, as behind a firewall: its thread never accepts, and its backlog is full. */
async function droppingPort() {
  const code = `const server = require("net").createServer().listen({ host: "127.0.0.1", port: 0, backlog: 1 }, () => {
    require("worker_threads").parentPort.postMessage(server.address().port);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  });`;
  const thread = new Worker(code, { eval: true });
  const [port] = await once(thread, "message");
  const fillers = [0, 1].map(() => connect(port, "127.0.0.1").on("error", () => {}));
  onTestFinished(async () => {
    for (const filler of fillers) filler.destroy();
    await thread.terminate();
  });
  await Promise.all(fillers.map((filler) => once(filler, "connect")));
  return port;
}

async function silentPort() {
  const server = createServer((socket) => socket.on("error", () => {}));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return server.address().port;
}

test.each([
  ["drops", droppingPort],
  ["refuses", freePort],
  ["accepts and passes nothing on for", silentPort],
])("PASV takes over, on later connections too, where a firewall %s the EPSV port", async (_, blocked) => {
  const [ftp, port] = [await FtpServer.start(), await blocked()];
  ftp.intercept = (verb) => {
    if (verb === "EPSV") return `229 Passive (|||${port}|)`;
    if (verb === "LIST" && ftp.count("PASV") === 0) return "150 Here it comes";
  };
  ftp.put("small", "1");
  ftp.put("large", "2".repeat(300_000));
  const centre = await pulling(ftp, { timeout: "2s" });
  await until(() => centre.finished("out").length === 2);
  expect([centre.read("out/small"), centre.read("out/large").length, ftp.count("EPSV")]).toEqual(["1", 300_000, 1]);
  expect(ftp.count("USER")).toBeGreaterThan(1);
});

test("when neither passive command works, the error gives both reasons and the key for active mode", async () => {
  const [ftp, port] = [await FtpServer.start(), await freePort()];
  ftp.intercept = (verb) => ({ EPSV: `229 (|||${port}|)`, PASV: "502 No" })[verb];
  const message = await problem(await pulling(ftp));
  for (const part of [`EPSV: port ${port}: connection refused`, "PASV: 502 No", '"mode: active"'])
    expect(message).toContain(part);
});

test("in active mode a connection from another address gets nothing, and the server's gets the file", async () => {
  const ftp = await FtpServer.start();
  const strangersGot = [];
  ftp.beforeConnecting = async (port) => {
    const stranger = connect({ host: "127.0.0.1", port, localAddress: "127.0.0.2" }).resume();
    await once(stranger, "close");
    strangersGot.push(stranger.bytesRead);
  };
  const centre = await pushing(ftp, { mode: "active" });
  centre.put("in/a", "SECRET");
  expect((await until(() => ftp.files.get("a"))).content).toBe("SECRET");
  expect([new Set(strangersGot), ftp.count("EPSV")]).toEqual([new Set([0]), 0]);
});

test("active mode announces the given address and port, and says so if the server never connects", async () => {
  const [ftp, port] = [await FtpServer.start(), await freePort()];
  ftp.intercept = (verb) => ({ PORT: "200 Done", LIST: "150 Here it comes" })[verb];
  const centre = await pulling(ftp, { mode: "active", activeAddress: "127.0.0.2", activePorts: port, timeout: "2s" });
  expect(await problem(centre)).toContain(`the server did not connect to 127.0.0.2:${port}; behind a firewall`);
  expect(ftp.commands).toContain(`PORT 127,0,0,2,${port >> 8},${port & 255}`);
});

test.each(["550 No files found.", "450 No files found", "550 *: No such file or directory", "550 Directory is empty"])(
  "%s is an empty folder",
  async (reply) => {
    const ftp = await FtpServer.start();
    ftp.intercept = (verb) => verb === "LIST" && ftp.files.size === 0 && reply;
    const centre = await pulling(ftp);
    await until(() => ftp.count("LIST") >= 4);
    ftp.put("a", "1");
    await until(() => centre.finished("out").length === 1);
    expect([(await centre.link("far")).in.lastError, ftp.count("USER")]).toEqual([null, 1]);
  },
);

test.each(["550 Permission denied", "550 Failed", "550 File not found, no access"])(
  "%s is no empty folder",
  async (reply) => {
    const ftp = await FtpServer.start();
    ftp.intercept = (verb) => verb === "LIST" && reply;
    expect(await problem(await pulling(ftp))).toContain(`cannot list the folder: ${reply}`);
  },
);

test("a folder that has gone since the login is no empty folder", async () => {
  const ftp = await FtpServer.start();
  ftp.intercept = (verb) => ["LIST", "CWD"].includes(verb) && ftp.count("LIST") > 0 && "550 No such file or directory";
  expect(await problem(await pulling(ftp))).toContain("550 No such file or directory");
});

test("any reply gives a valid port or a plain error", () => {
  const ports = fc.property(fc.integer({ min: 1, max: 65_535 }), (port) => {
    expect(passivePort("PASV", `227 =127,0,0,2,${port >> 8},${port & 255}`)).toBe(port);
    expect(passivePort("EPSV", `229 Ok (!!!${port}!)`)).toBe(port);
  });
  fc.assert(ports, { seed: 1 });
  for (const reply of ["229 (|||0|)", "229 (|||70000|)", "227 (127,0,0,2,999,1)", "200"])
    for (const command of ["EPSV", "PASV"]) expect(() => passivePort(command, reply)).toThrow("no port in the reply");
});
