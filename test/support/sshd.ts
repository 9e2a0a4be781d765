// A real OpenSSH server on loopback, run as the user who runs the tests.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { userInfo } from "node:os";
import { onTestFinished } from "vitest";
import { freePort, Scratch, until } from "./scratch.js";

/** A server process and the children that it forks for its sessions. */
export class Daemon extends Scratch {
  output = "";

  constructor() {
    super();
    onTestFinished(() => this.kill());
  }

  async spawn(command, args) {
    this.child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"] });
    for (const stream of [this.child.stdout, this.child.stderr]) stream.on("data", (chunk) => (this.output += chunk));
    await until(async () => {
      if (this.child.exitCode !== null) throw new Error(`${command} exited: ${this.output}`);
      const probe = connect(this.port, "127.0.0.1");
      return once(probe, "connect").then(
        () => probe.destroy(),
        () => false,
      );
    });
    return this;
  }

  signal(name) {
    const family = (pid) => {
      try {
        const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean);
        return [pid, ...children.flatMap((child) => family(Number(child)))];
      } catch {
        return [];
      }
    };
    for (const pid of family(this.child.pid)) {
      try {
        process.kill(pid, name);
      } catch {
        // It ended by itself meanwhile.
      }
    }
  }

  async kill() {
    if (this.child?.exitCode !== null || this.child.signalCode !== null) return;
    this.signal("SIGKILL");
    await once(this.child, "exit");
  }
}

export class Sshd extends Daemon {
  /** `subsystem` holds options for the SFTP server, and `more` settings of sshd_config. */
  static async start(subsystem = "", more = {}, hostKeyType = "ed25519") {
    const sshd = new Sshd();
    sshd.port = await freePort();
    for (const key of ["host", "client"])
      execFileSync("ssh-keygen", [
        "-q",
        "-t",
        key === "host" ? hostKeyType : "ed25519",
        "-N",
        "",
        "-f",
        sshd.path(key),
      ]);
    mkdirSync(sshd.path("files"));
    if (process.getuid() === 0) mkdirSync("/run/sshd", { recursive: true });
    const settings = {
      ListenAddress: `127.0.0.1:${sshd.port}`,
      HostKey: sshd.path("host"),
      AuthorizedKeysFile: sshd.path("client.pub"),
      StrictModes: "no",
      UsePAM: "yes",
      PidFile: "none",
      Subsystem: `sftp internal-sftp ${subsystem}`,
      ...more,
    };
    sshd.put(
      "sshd_config",
      Object.entries(settings)
        .map((pair) => `${pair.join(" ")}\n`)
        .join(""),
    );
    return sshd.restart();
  }

  restart = () => this.spawn("/usr/sbin/sshd", ["-D", "-e", "-f", this.path("sshd_config")]);
  fingerprint = (key) =>
    execFileSync("ssh-keygen", ["-l", "-f", this.path(`${key}.pub`)], { encoding: "utf8" }).split(" ")[1];
  logins = () => this.output.match(/Accepted publickey/g)?.length ?? 0;

  side(more) {
    const login = { user: userInfo().username, privateKey: this.path("client"), hostKey: this.fingerprint("host") };
    return { type: "sftp", host: "127.0.0.1", port: this.port, ...login, path: this.path("files"), ...more };
  }
}
