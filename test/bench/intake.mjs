// How long awkward input within the limits holds the main thread, in CPU time, and how much memory it takes.
// Each input goes to a fresh switch, which sends it on by socket and to a folder. `ONLY` picks inputs by a pattern.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { startPostgres } from "./cluster.mjs";
import { alone, feedTo, listenerOn, liveSink, SwitchProcess, unusedPort, waitFor } from "./rig.mjs";

const NL = "\r\r\n";
const H = "SMCI01 BABJ 211200";
const BIG = 16e6;
const bytes = (text) => Buffer.from(text, "latin1");
const fill = (start, filler, octets, end = "=") =>
  Buffer.concat([bytes(start), Buffer.alloc(octets, filler, "latin1"), bytes(end)]);
const envelope = (heading, text) => `\x01${NL}001${NL}${heading}${NL}${text}${NL}\x03`;
const prefixed = (type, message) => `${String(message.length).padStart(8, "0")}${type}${message}`;
const frame = (heading, text) => bytes(prefixed("AN", envelope(heading, text)));
const many = (count, make) => bytes(Array.from({ length: count }, (_, n) => make(n)).join(""));
const through = (command, input) => execFileSync(command, ["-c"], { input, maxBuffer: 1 << 27 });
const tiny = (count) => many(count, (n) => prefixed("00", envelope(H, `R ${n}=`)));
const noise = (octets) => createHash("shake256", { outputLength: octets }).digest();

function zipOfMembers(running) {
  mkdirSync(running.path("members"));
  for (let n = 0; n < 10_000; n++) writeFileSync(running.path("members", `${n}.txt`), `${H}\n${n} ${"9".repeat(200)}=`);
  return execFileSync("zip", ["-qrD", "-", "members"], { cwd: running.root, maxBuffer: 1 << 27 });
}

const FILES = {
  "lines.gz": () => gzipSync(fill(`${H}\n`, "1\n", 15e6)),
  "fewer-lines.gz": () => gzipSync(fill(`${H}\n`, "1\n", 8e6)),
  "full.gz": () => gzipSync(many(4400, (n) => envelope(H, `${n} ${"9".repeat(14_000)}=`))),
  "runs.bz2": () => through("bzip2", fill(`${H}\n`, "9", 60e6)),
  "varied.bz2": () =>
    through(
      "bzip2",
      many(200, () => envelope(H, noise(7000).toString("hex"))),
    ),
  "lines.Z": () => through("compress", fill(`${H}\n`, "1\n", 8e6)),
  "members.zip": zipOfMembers,
  "tiny-bulletins": () => tiny(200_000),
  "A_SMCI01BABJ211200_C_BABJ_20261221120000.txt": () => fill(`${H}\n`, "9", BIG),
  "wide-text": () => Buffer.from(`\ufeff${H}\n${"北京\n".repeat(2e6)}`, "utf16le"),
  returns: () => fill(`${H}\nA`, "\r", BIG, "\nB="),
  blanks: () => fill(`${H}\nA=`, " ", BIG, ""),
  "bare-soh": () => fill(envelope(H, "A="), "\x01\n", 4e6),
  "bare-etx": () => fill(`\x01${NL}001${NL}${H}${NL}`, "\x03", 4e6),
  "bare-nnnn": () => fill(`${H}\n`, "NNNN\n", 4e6),
  "report-ends": () => fill(`${H}\n`, "=\n\n", 4e6),
  digits: () => fill(envelope(H, "A="), "0", 40e6),
};

const FRAMES = {
  "frame-of-lines": () => frame(H, "1\n".repeat(BIG / 2)),
  "frame-of-binary": () => frame("PTCI50 BABJ 211200", noise(BIG).toString("latin1")),
  "tiny-frames": () => many(30_000, (n) => prefixed("AN", `${H}\n${n}=`)),
  "empty-frames": () => many(90_000, () => prefixed("AN", "\x01\x03")),
  "large-request": () => frame("BMRR01 BABJ 211200", `RJTD${NL}${"1\n".repeat(BIG / 2)}`),
  "large-statements": () => frame("BMDA01 BABJ 211200", `RJTD${NL}${"NIL\n".repeat(120_000)}`),
  "large-reply": () => frame("BMDA01 BABJ 211200", `RJTD${NL}${H}${NL}${"1\n".repeat(BIG / 2)}`),
};

const INPUTS = [
  ...Object.entries(FILES).map(([name, make]) => [
    name,
    async (running) => {
      writeFileSync(running.path(name), make(running));
      renameSync(running.path(name), running.path("in", name));
      await waitFor(() => readdirSync(running.path("in")).length === 0, 50);
    },
  ]),
  ...Object.entries(FRAMES).map(([name, make]) => [
    name,
    async (_, port) => {
      const feed = await feedTo(port);
      feed.resume().end(make());
      await waitFor(() => feed.closed, 50);
    },
  ]),
  [
    "handed-in",
    async (running) => {
      const authorization = `Bearer ${readFileSync(running.path("data/token"), "utf8").trim()}`;
      const headers = { authorization, "content-type": "application/octet-stream" };
      const url = `http://127.0.0.1:${running.port}/api/v1/files?name=batch`;
      const { items } = await (await fetch(url, { method: "POST", headers, body: tiny(200_000) })).json();
      if (items.length !== 200_000) throw new Error(`only ${items.length} bulletins were taken`);
    },
  ],
];

async function measure(give, store) {
  const [port, sink, maxSize] = [await unusedPort(), await liveSink(), "16MiB"];
  const links = {
    up: { ...listenerOn(port), maxSize },
    down: { ...sink.link, maxSize },
    inbox: { in: { type: "directory", path: "in", settle: "0s" } },
    folder: { out: { type: "directory", path: "out", pack: "batch", batch: { messages: 10_000, wait: "1s" } } },
  };
  const running = await SwitchProcess.with(
    { links, ...(store && { store, node: "only" }) },
    "heading [SP]* * -> down folder\nfile * -> folder\n",
  );
  await running.start("--require", fileURLToPath(new URL("hold-probe.cjs", import.meta.url)));
  await sleep(300);
  const idleMb = running.megabytes("VmHWM");
  rmSync(running.path("hold"));
  await give(running, port);
  // Long enough for what was taken in to be examined and sent on.
  await sleep(2000);
  return { holdMs: Number(readFileSync(running.path("hold"), "utf8")), extraMb: running.megabytes("VmHWM") - idleMb };
}

async function holds(postgres) {
  const worst = { holdMs: 0, extraMb: 0 };
  for (const [name, give] of INPUTS.filter(([name]) => new RegExp(process.env.ONLY ?? "").test(name))) {
    const { holdMs, extraMb } = await alone(async () => measure(give, await postgres?.newDatabase()));
    console.log(`  ${name.slice(0, 18).padEnd(18)} holdMs=${Math.round(holdMs)}  extraMb=${Math.round(extraMb)}`);
    Object.assign(worst, { holdMs: Math.max(worst.holdMs, holdMs), extraMb: Math.max(worst.extraMb, extraMb) });
  }
  return worst;
}

export const intakeBenchmarks = { holds, clusterHolds: async () => holds(await startPostgres()) };
