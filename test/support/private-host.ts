// A throwaway view of this machine, with its own /etc, /srv, /var and processes, in which users can be made and chroots
// entered. That takes root, or sudo without a password. The package is "installed" in it, and nothing outlives the test.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { until } from "./scratch.js";

export const PACKAGE = "/run/package";

const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
const AS_ROOT = process.getuid() === 0 ? [] : ["sudo", "-n"];
const PATH = "/usr/local/sbin:/usr/sbin:/usr/bin:/sbin:/bin";

// The checkout and Node may lie in a home folder that other users cannot enter, so both are mounted elsewhere.
const SET_UP = `
  mount -t tmpfs -o mode=755 none /run
  mkdir /run/etc /run/work /run/sshd ${PACKAGE}
  touch /run/node
  mount --bind -o ro "$1" ${PACKAGE}
  mount --bind -o ro "$2" /run/node
  mount -t overlay -o lowerdir=/etc,upperdir=/run/etc,workdir=/run/work none /etc
  for folder in /etc/ssh /srv /var /usr/local/sbin; do mount -t tmpfs -o mode=755 none $folder; done
  rm -rf /etc/gts-switch /etc/systemd/system/gts-switch.service*
  printf '#!/bin/sh\\nexec /run/node ${PACKAGE}/dist/cli/bin.cjs "$@"\\n' >/usr/local/sbin/gts-switch
  chmod 755 /usr/local/sbin/gts-switch
  ln -s /run/node /usr/local/sbin/node
  echo ready
  exec cat`;

function start(...words) {
  const [command, ...args] = [...AS_ROOT, "env", "-i", `PATH=${PATH}`, ...words];
  return spawn(command, args, { cwd: "/" });
}

export class PrivateHost {
  static async start() {
    const unshare = ["unshare", "--mount", "--propagation=private", "--pid", "--fork", "--mount-proc"];
    const setUp = ["sh", "-ec", SET_UP, "sh", CHECKOUT, process.execPath];
    const first = start("sh", "-c", 'echo $$; exec "$@"', "sh", ...unshare, ...setUp);
    const closed = once(first, "close");
    // The first process ends with its input, and the kernel then ends all the others.
    onTestFinished(async () => {
      first.stdin.end();
      await closed;
    });
    let output = "";
    for (const stream of [first.stdout, first.stderr]) stream.on("data", (chunk) => (output += chunk));
    await until(() => {
      if (first.exitCode !== null) throw new Error(`cannot make a private host, which takes root: ${output}`);
      return output.includes("ready\n");
    });
    return Object.assign(new PrivateHost(), { pid: /^\d+$/m.exec(output)[0] });
  }

  /** Runs a shell script as root. */
  async attempt(script, input = "") {
    const spaces = `/proc/${this.pid}/ns`;
    const child = start("nsenter", `--mount=${spaces}/mnt`, `--pid=${spaces}/pid_for_children`, "sh", "-ec", script);
    child.stdin.on("error", () => {}).end(input);
    const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
    return { code, stdout, stderr };
  }

  /** The same, but resolves to its output, and throws if it fails. */
  async run(script, input = "") {
    const { code, stdout, stderr } = await this.attempt(script, input);
    if (code !== 0) throw new Error(`exit ${code} from ${script}\n${stdout}${stderr}`);
    return stdout;
  }
}
