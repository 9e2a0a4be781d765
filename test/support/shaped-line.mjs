// Runs the built switch against a peer behind a line that is really slow, and prints what happened as JSON.
// It must run in a network namespace of its own, whose loopback it shapes.
// Usage: shaped-line.mjs PROGRAM KBIT_A_SECOND BULLETINS MS_BETWEEN_BREAKS, in a folder that holds the configuration.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { renameSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

const [program, kbit, count, lifeMs] = process.argv.slice(2).map((word, index) => (index ? Number(word) : word));
execFileSync("ip", "link set lo up mtu 1500".split(" "));
execFileSync("tc", `qdisc add dev lo root tbf rate ${kbit}kbit burst 3000 latency 5s`.split(" "));

const arrived = new Set();
let connections = 0;
createServer((socket) => {
  let pending = "";
  connections++;
  if (lifeMs > 0) setTimeout(() => socket.resetAndDestroy(), lifeMs);
  socket.on("error", () => {});
  socket.on("data", (chunk) => {
    const messages = (pending + chunk.toString("latin1")).split("\x03");
    pending = messages.pop();
    for (const message of messages) arrived.add(message.split("\r\r\n")[3]);
  });
}).listen(10_001, "127.0.0.1");

function put(name, bulletins) {
  writeFileSync("staged", bulletins.map((bulletin) => `\x01\r\r\n001\r\r\n${bulletin}\r\r\n\x03`).join(""));
  renameSync("staged", `in/${name}`);
}

async function until(condition) {
  for (const end = Date.now() + 70_000; !condition() && Date.now() < end; ) await sleep(10);
}

const child = spawn(process.execPath, [program, "run"], { stdio: "ignore" });
put(
  "backlog",
  Array.from({ length: count }, (_, index) => `SMCI01 BABJ 211200\r\r\n${index} ${"9".repeat(600)}=`),
);
await until(() => arrived.size >= count / 4);
const before = arrived.size;
put("warning", ["WTPQ20 BABJ 211200\r\r\nTYPHOON="]);
await until(() => arrived.size > count);
child.kill("SIGKILL");
await once(child, "exit");
console.log(
  JSON.stringify({ arrived: arrived.size, connections, aheadOfWarning: [...arrived].indexOf("TYPHOON=") - before }),
);
process.exit();
