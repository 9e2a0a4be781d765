// Folders that really cannot be read, and mounts that really hang.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { watched, written } from "../../support/centre.js";
import { Process, startProcess } from "../../support/program.js";
import { until } from "../../support/scratch.js";
import { Sshd } from "../../support/sshd.js";
import { Vsftpd } from "../../support/vsftpd.js";

/** Root reads any folder unless it gives up these powers. */
const BOUND_BY_MODES = process.getuid() === 0 ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] : [];
const stuck = async (centre) => (await centre.status()).alarms.find(({ kind }) => kind === "input-stuck");

async function expectAlarmWhileClosed(centre, folder, mode) {
  expect((await until(() => stuck(centre))).message).toMatch(/cannot (?:read|list) the folder "closed"/);
  expect(await until(() => centre.finished("out").join()), `mode ${mode}`).toBe("free");
  chmodSync(folder, 0o755);
  await until(async () => centre.finished("out").length === 2 && !(await stuck(centre)));
}

function fill(scratch, top, mode) {
  for (const path of ["closed/held", "open/free"]) scratch.put(`${top}/${path}`, path);
  chmodSync(scratch.path(top, "closed"), mode);
  return scratch.path(top, "closed");
}

test("a local sub-folder that cannot be read raises an alarm until it can", async () => {
  const links = { inbox: watched("in", { subfolders: true, scan: "200ms" }), out: written("out") };
  const centre = await new Process().configure({ links, routes: "file * -> out\n" });
  const folder = fill(centre, "in", 0);
  await expectAlarmWhileClosed(await centre.start(BOUND_BY_MODES), folder, 0);
});

test.each([
  ["vsftpd", 0o000, Vsftpd],
  ["vsftpd", 0o100, Vsftpd],
  ["vsftpd", 0o400, Vsftpd],
  ["OpenSSH", 0o000, Sshd],
])("on %s a sub-folder of mode %i raises an alarm until it can be read", async (_, mode, Server) => {
  const server = await Server.start();
  const [, ...args] = server.child.spawnargs;
  const [command, ...rest] = [...BOUND_BY_MODES, server.child.spawnfile, ...args];
  await server.kill();
  await server.spawn(command, rest);
  const folder = fill(server, "files", mode);
  const far = { in: server.side({ subfolders: true, scan: "200ms", settle: "0s" }) };
  const centre = await startProcess({ links: { far, out: written("out") }, routes: "file * -> out\n" });
  await expectAlarmWhileClosed(centre, folder, mode);
});

/** Covers a folder, for that process alone, with a FUSE mount that nobody serves. Every call on it waits. */
async function hang(centre, folder) {
  const mount = 'exec 3<>/dev/fuse; mount -i -t fuse -o fd=3,rootmode=40000,user_id=0,group_id=0 none "$1"';
  const script = `${mount}; echo ready; read line || true; umount -cil "$1" || true`;
  const spaces = ["--target", String(centre.child.pid), "--user", "--mount", "--preserve-credentials"];
  const holder = spawn("nsenter", [...spaces, "sh", "-ec", script, "sh", centre.path(folder)], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  onTestFinished(() => void holder.kill());
  await once(holder.stdout, "data");
  return () => holder.stdin.end();
}

test.skipIf(!existsSync("/dev/fuse"))(
  "hung mounts harm no other link, no reload and no stop, and delivery goes on when they are back",
  async () => {
    const links = {
      inbox: watched("in"),
      remote: watched("mount/in", { scan: "100ms" }),
      dead: written("mount/out", { timeout: "1s" }),
      out: written("out"),
    };
    const config = { links, routes: "file * -> dead out\n" };
    const centre = await new Process().configure(config);
    // With a single thread in libuv's pool, one call on the mount would stop the large files of every link.
    await centre.start(["env", "UV_THREADPOOL_SIZE=1", "unshare", "--map-root-user", "--mount"]);
    const release = await hang(centre, "mount");
    const threadCount = () => readdirSync(`/proc/${centre.child.pid}/task`).length;
    const before = threadCount();
    const failures = new Set();
    let sent = 0;
    while (failures.size < 6) {
      centre.put(`in/${++sent}`, Buffer.alloc(sent % 2 ? 300_000 : 1, sent));
      await until(() => centre.finished("out").length === sent);
      failures.add(
        await until(async () => {
          const { lastError } = (await centre.status()).links.dead.out;
          return /no answer within 1s/.test(lastError?.message) && !failures.has(lastError.at) && lastError.at;
        }),
      );
    }
    expect(threadCount() - before).toBeLessThanOrEqual(8);

    await centre.configure({ ...config, links: { ...links, remote: watched("mount/in") } });
    const reloaded = await centre.command("reload");
    expect([reloaded.code, reloaded.stdout + reloaded.stderr]).toEqual([0, expect.stringContaining("does not answer")]);

    release();
    centre.put("mount/in/late", "LATE");
    await until(() => centre.finished("mount/out").length === sent + 1);

    await hang(centre, "mount");
    centre.put("in/last", "LAST");
    await until(async () => (await centre.status()).links.dead.out.state === "down");
    await centre.stop();
    expect(centre.child.signalCode).toBe("SIGTERM");
  },
  90_000,
);
