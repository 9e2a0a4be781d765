// Run in a network namespace of its own. Connects to a port as a link does, makes the line drop every packet for a
// minute and then for good, and prints what became of each end. Its clock skips the long waits, but not the short ones.

import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { connectToServer } from "../../dist/transports/files/servers.js";
import { Steps } from "../../dist/transports/files/steps.js";
import { Port } from "../../dist/transports/port.js";
import { openSocket } from "../../dist/transports/socket/tcp.js";

let elapsedMs = 0;
const timers = new Set();
const clock = {
  now: () => elapsedMs,
  elapsedMs: () => elapsedMs,
  after(delayMs, action) {
    const timer = { at: elapsedMs + delayMs, action };
    timers.add(timer);
    return () => timers.delete(timer);
  },
};
const nextAt = () => Math.min(...[...timers].map(({ at }) => at));

async function pass(spanMs) {
  for (const end = elapsedMs + spanMs; elapsedMs < end; ) {
    const stepMs = Math.min(end, nextAt()) - elapsedMs;
    await sleep(stepMs < 1000 || process.argv.includes("--real-time") ? stepMs : 10);
    elapsedMs += stepMs;
    for (const timer of [...timers]) if (timer.at <= elapsedMs && timers.delete(timer)) timer.action();
  }
}

const nft = (script) => execFileSync("nft", [script]);
execFileSync("ip", ["link", "set", "lo", "up"]);

const address = { host: "127.0.0.1", port: 4000 };
const sockets = [];
const health = { waiting() {} };
const port = new Port(address, undefined, { clock, health }, (socket) => sockets.push(socket));
await port.open();
sockets.push(await openSocket(address, 5000, clock, new AbortController().signal));
sockets.push(await connectToServer(address, new Steps("server", 5000, clock)));
const failures = [];
for (const socket of sockets) socket.resume().on("error", ({ code }) => failures.push({ code, at: elapsedMs }));

async function cutAtWorstMoment() {
  // The system probes only a socket that has been idle for a second of its own time.
  await sleep(1100);
  await pass(nextAt() - elapsedMs - 1);
  nft("add table inet line { chain in { type filter hook input priority 0; policy drop; }; }");
}

const afterMinutes = [];
for (let round = 0; round < 2; round++) {
  await cutAtWorstMoment();
  await pass(61_000);
  nft("flush ruleset");
  await pass(23_000);
  afterMinutes.push(sockets.filter((socket) => !socket.destroyed).length);
}
await cutAtWorstMoment();
const cutAt = elapsedMs;
await pass(180_000);
port.close();
for (const socket of sockets) socket.destroy();
const ends = failures.map(({ code, at }) => ({ code, silentMs: at - cutAt }));
process.stdout.write(JSON.stringify({ afterMinutes, ends }));
