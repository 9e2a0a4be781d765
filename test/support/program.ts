// The built program, as a user runs it.

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { Configured } from "./centre.js";
import { until } from "./scratch.js";

/** `RELEASE_PROGRAM` is set only while a release is being recorded. */
export const PROGRAM = process.env.RELEASE_PROGRAM ?? fileURLToPath(new URL("../../dist/cli/bin.cjs", import.meta.url));

export function runCommand(cwd, ...args) {
  return new Promise((resolve) => {
    execFile(process.execPath, [PROGRAM, ...args], { cwd, maxBuffer: 1 << 28 }, (error, stdout, stderr) => {
      resolve({ code: error?.code ?? 0, stdout, stderr, json: () => JSON.parse(stdout) });
    });
  });
}

export class Process extends Configured {
  output = "";

  constructor() {
    super();
    onTestFinished(() => this.stop("SIGKILL").then(() => {}));
  }

  command = (...args) => runCommand(this.root, ...args);
  url = (path) => `http://127.0.0.1:${this.consolePort}${path}`;
  api = (path) =>
    fetch(this.url(`/api/v1/${path}`), { headers: { authorization: `Bearer ${this.read("data/token").trim()}` } });
  status = async () => (await this.api("status")).json();

  /** `wrapper` is a command to run it under. */
  async start(wrapper = []) {
    const [command, ...args] = [...wrapper, process.execPath, PROGRAM, "run"];
    const child = spawn(command, args, { cwd: this.root });
    this.child = child;
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (this.output += chunk));
    await until(() => {
      if (child.exitCode !== null) throw new Error(`the switch exited: ${this.output}`);
      return fetch(this.url("/healthz")).then(
        (reply) => reply.ok,
        () => false,
      );
    }).catch((cause) => {
      throw child.exitCode === null ? new Error(`the switch is not healthy: ${this.output}`, { cause }) : cause;
    });
    return this;
  }

  async stop(signal = "SIGTERM") {
    const { child } = this;
    if (child?.exitCode === null && child.signalCode === null && child.kill(signal)) await once(child, "close");
    return child?.exitCode;
  }
}

export const startProcess = async (config) => (await new Process().configure(config)).start();
