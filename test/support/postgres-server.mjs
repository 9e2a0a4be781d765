// Runs a PostgreSQL server in a temporary folder. Plain JavaScript, as the benchmarks use it too.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";

const DEBIAN = "/usr/lib/postgresql";

/** Debian keeps the server's programs off the PATH. */
export function postgresProgram(name) {
  const [newest] = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  return newest ? join(DEBIAN, newest, "bin", name) : name;
}

export class PostgresServer {
  #databases = 0;

  /** With `primary`, it is a standby of that server. */
  async create(port, primary) {
    this.port = port;
    this.root = mkdtempSync(join(tmpdir(), "gts-postgres-"));
    // It refuses to run as root.
    const nobody = process.getuid() === 0 ? { uid: 65_534, gid: 65_534 } : {};
    if (nobody.uid) chownSync(this.root, nobody.uid, nobody.gid);
    this.options = { ...nobody, cwd: this.root };
    if (primary) {
      const from = ["-d", primary.url("postgres"), "--checkpoint=fast", "--no-sync"];
      execFileSync(postgresProgram("pg_basebackup"), ["-D", ".", "-R", ...from], this.options);
      return this.start();
    }
    execFileSync(
      postgresProgram("initdb"),
      ["-D", ".", "-U", "gts", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"],
      this.options,
    );
    return this.start();
  }

  async start() {
    const args = ["-D", ".", "-p", this.port, "-h", "127.0.0.1", "-k", ""];
    this.child = spawn(postgresProgram("postgres"), args, { ...this.options, stdio: ["ignore", "ignore", "pipe"] });
    this.log = "";
    this.child.stderr.on("data", (chunk) => (this.log += chunk));
    while (!(await this.query(this.url("postgres"), "SELECT").catch(() => null))) {
      if (this.child.exitCode !== null) throw new Error(`PostgreSQL exited: ${this.log}`);
      await sleep(50);
    }
    return this;
  }

  url = (database) => `postgres://gts@127.0.0.1:${this.port}/${database}`;

  /** Resolves to the address of an empty database. */
  async newDatabase(options = "") {
    const name = `centre${++this.#databases}`;
    await this.query(this.url("postgres"), `CREATE DATABASE ${name} ${options}`);
    return this.url(name);
  }

  async query(url, text, values) {
    const client = new pg.Client(url).on("error", () => {});
    await client.connect();
    return client
      .query(text, values)
      .then(({ rows }) => rows)
      .finally(() => client.end());
  }

  /** To the server and each of its processes. */
  signal(name) {
    const { pid } = this.child;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean);
    for (const id of [pid, ...children]) {
      try {
        process.kill(Number(id), name);
      } catch {
        // It ended by itself meanwhile.
      }
    }
  }

  /** As in a crash: no checkpoint, and no word to its clients. */
  async stop() {
    if (this.child?.exitCode !== null || this.child.signalCode !== null) return;
    this.signal("SIGCONT");
    this.child.kill("SIGQUIT");
    await once(this.child, "exit");
  }

  async remove() {
    await this.stop();
    rmSync(this.root, { recursive: true, force: true });
  }
}
