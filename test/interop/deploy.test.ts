// What deploy/ ships, each part checked by the tool that will read it.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { watched, written } from "../support/centre.js";
import { usePostgres } from "../support/postgres.js";
import { PACKAGE, PrivateHost } from "../support/private-host.js";
import { PROGRAM, startProcess } from "../support/program.js";
import { freePort, until } from "../support/scratch.js";
import { dayTime } from "../support/traffic.js";

const shipped = (name) => fileURLToPath(new URL(`../../deploy/${name}`, import.meta.url));
const read = (name) => readFileSync(shipped(name), "utf8");
const bulletin = (station) => `SMJP01 RJTD ${dayTime()}\nAAXX ${dayTime().slice(0, 4)}1\n${station} NIL=\n`;

function tool(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: "utf8", ...options });
  expect(status, `${error ?? ""}${stdout}${stderr}`).toBe(0);
  return stdout;
}

const unit = (key) => new RegExp(`^${key}=(.*)`, "m").exec(read("gts-switch.service"))[1];
const asService = (command) =>
  `umask ${unit("UMask")}; env ${unit("Environment")} setpriv --reuid ${unit("User")} --regid ${unit("Group")} ` +
  `--init-groups --no-new-privs --bounding-set -all ${command}`;

async function installedHost() {
  const host = await PrivateHost.start();
  await host.run(`${PACKAGE}/deploy/install; sed -i s/8386/${await freePort()}/ /etc/gts-switch/switch.yaml`);
  return host;
}

/** Runs the unit's command as its user, where only what the unit opens can be written. */
async function startService(host, wrapper = "") {
  const writable = `/var/lib/${unit("StateDirectory")} ${unit("ReadWritePaths")}`;
  const script = `
    for folder in ${writable}; do mount --bind $folder $folder; done
    for folder in / /etc /srv /var /run; do mount -o remount,bind,ro $folder; done
    ${asService(`${wrapper} ${unit("ExecStart")}`)}`;
  await host.run(`unshare --mount sh -ec '${script}' >/run/switch.log 2>&1 &`);
  const log = () => host.run("cat /run/switch.log");
  await expect.poll(log, { timeout: 20_000, interval: 100 }).toContain("is running");
}

const archived = (host) =>
  expect.poll(() => host.run("find /srv/gts/out -name 'A_*.txt' -exec cat {} +"), { timeout: 20_000, interval: 100 });

describe("the systemd unit", () => {
  test("passes systemd-analyze, with an exposure of at most 2 in 10", async () => {
    const host = await installedHost();
    const installed = "/etc/systemd/system/gts-switch.service";
    // A key that it does not know is only a warning.
    const verified = await host.attempt(`systemd-analyze verify --recursive-errors=no ${installed}`);
    expect(verified).toEqual({ code: 0, stdout: "", stderr: "" });
    expect(await host.run(`systemd-analyze security --offline=true --threshold=20 ${installed}`)).toMatch(/: \S+ OK/);
  });

  test("leaves /home for ReadWritePaths to open, as the manual advises", () => {
    // systemd drops every path that lies under an inaccessible one, and "yes" and "tmpfs" both hide what is in /home.
    expect(unit("ProtectHome")).toBe("read-only");
    expect(unit("InaccessiblePaths")).not.toContain("/home");
  });

  test("its installer names the remedy if SQLite's binding has not been built", async () => {
    const host = await PrivateHost.start();
    await host.run(`mount -t tmpfs none ${PACKAGE}/node_modules/better-sqlite3/build`);
    const { code, stderr } = await host.attempt(`${PACKAGE}/deploy/install`);
    expect(stderr).toMatch(/cannot start yet: SQLite's native binding is missing.*\n.*npm rebuild better-sqlite3/);
    expect(code).toBe(1);
  });

  test("allows what the switch does, and its reload reports a refusal", async () => {
    const host = await installedHost();
    await host.run("cat >/srv/gts/in/one.txt", bulletin("47662"));
    await startService(host, "strace -f -qq -o /var/lib/gts-switch/calls");
    await archived(host).toContain("47662 NIL=");
    await host.run(asService("gts-switch backup /var/backups/gts-switch/first"));
    expect(await host.run(asService(unit("ExecReload")))).toContain("Reloaded 2 rules");

    // Installing again must keep the edit.
    await host.run(`echo 'heading W* * -> tokio' >>/etc/gts-switch/main.routes; ${PACKAGE}/deploy/install`);
    const refused = await host.attempt(asService(unit("ExecReload")));
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringMatching(/main\.routes:4.*tokio/) });

    const expand = (name) =>
      name.startsWith("@")
        ? tool("systemd-analyze", ["syscall-filter", name])
            .match(/(?<=^ +)[@\w-]+$/gm)
            .flatMap(expand)
        : name;
    // V8 goes on without memory protection keys.
    const allowed = new Set([...expand(unit("SystemCallFilter")), "pkey_alloc", "pkey_mprotect", "pkey_free"]);
    const made = new Set((await host.run("cut -c-40 /var/lib/gts-switch/calls")).match(/(?<=^\d+ +)\w+(?=\()/gm));
    expect(made).toContain("fdatasync");
    expect([...made].filter((call) => !allowed.has(call))).toEqual([]);
  });
});

describe("a sending centre's account", () => {
  const addSender = (name, key = `/run/${name}.pub`) => `${PACKAGE}/deploy/add-sender ${name} ${key}`;
  const makeKey = (name) => `ssh-keygen -q -t ed25519 -N '' -f /run/${name}`;

  test("uploads to the switch through sshd, and can do nothing else", async () => {
    const [host, port] = [await installedHost(), await freePort()];
    for (const name of ["rjtd", "rksl"])
      await host.run(`${makeKey(name)}; ${addSender(name)} | grep '^  ' >>/etc/gts-switch/switch.yaml`);
    // Debian's own configuration, which includes the snippet before all its other lines.
    const sshd = `/usr/sbin/sshd -f /usr/share/openssh/sshd_config -h /run/host -o ListenAddress=127.0.0.1:${port}`;
    await host.run(`${makeKey("host")}; ${sshd} -t; ${sshd} -E /run/sshd.log`);
    expect(await host.run(`${sshd} -T -C user=root`)).toMatch(/^forcecommand none$.*^chrootdirectory none$/ms);
    await host.run(`echo "[127.0.0.1]:${port} $(cat /run/host.pub)" >/etc/ssh/ssh_known_hosts`);
    await startService(host);

    const options = `-F none -o Port=${port} -o BatchMode=yes -o IdentitiesOnly=yes -i /run/rjtd`;
    const sftp = (commands, user = "rjtd") => host.attempt(`sftp -b - ${options} ${user}@127.0.0.1`, commands);
    await host.run(
      "cat >/run/one.txt; chmod 640 /run/one.txt; install -m 600 /run/one.txt /run/private.txt",
      bulletin("47662"),
    );
    expect(await sftp("put /run/private.txt")).toMatchObject({ code: 0 });
    expect(await sftp("put /run/one.txt one.tmp\nrename one.tmp one.txt")).toMatchObject({ code: 0 });
    await archived(host).toContain("47662 NIL=");
    await expect.poll(() => host.run("ls -A /srv/gts/senders/rjtd/in")).toBe("private.txt\n");

    expect((await sftp("cd ../../..\nls -1")).stdout).toMatch(/ls -1\nin\n$/);
    const refusals = [
      ["get /etc/passwd /run/fetched", /not found/],
      ["put /run/one.txt ../../rksl/in/one.txt", /No such file/],
      ["put /run/one.txt /one.txt", /Permission denied/],
      ["chmod 700 /in", /Permission denied/],
      ["symlink /etc/passwd link.txt", /Permission denied/],
    ];
    const { stderr } = await sftp(refusals.map(([command]) => `-${command}\n`).join(""));
    expect(stderr.trim().split("\n")).toEqual(refusals.map(([, reason]) => expect.stringMatching(reason)));
    expect((await sftp("ls", "rksl")).stderr).toContain("Permission denied (publickey)");
    const ssh = (args) => host.attempt(`ssh ${options} rjtd@127.0.0.1 ${args}`);
    expect((await ssh("id")).stdout).toContain("sftp connections only");
    expect((await ssh(`-W 127.0.0.1:${port}`)).stderr).toContain("administratively prohibited");

    // A umask cannot add a permission that the sender left out.
    const alarms = async () => (await host.attempt(asService("gts-switch alarms"))).stdout;
    await expect.poll(alarms, { timeout: 20_000, interval: 500 }).toMatch(/private\.txt/);
  });

  test("is not made from a bad name, another user's name or a private key", async () => {
    const host = await installedHost();
    await host.run(makeKey("rjtd"));
    for (const [name, key, reason] of [
      ["../rjtd", "/run/rjtd.pub", "a name starts with"],
      ["gts-switch", "/run/rjtd.pub", "is not a sender"],
      ["rjtd", "/run/rjtd", "not an OpenSSH public key"],
    ])
      expect(await host.attempt(addSender(name, key))).toMatchObject({
        code: 2,
        stderr: expect.stringContaining(reason),
      });
    expect(await host.run("ls /srv/gts/senders")).toBe("");
  });
});

describe("the alert rules", () => {
  const postgres = usePostgres();
  const { rules } = parse(read("prometheus/alerts.yaml")).groups[0];

  test("pass promtool, and each fires in a unit test", () => {
    tool("promtool", ["check", "rules", "--lint-fatal", shipped("prometheus/alerts.yaml")]);
    tool("promtool", ["test", "rules", shipped("prometheus/alerts.test.yaml")]);
    const checks = parse(read("prometheus/alerts.test.yaml")).tests.flatMap((one) => one.alert_rule_test);
    const fired = checks.filter((check) => check.exp_alerts).map((check) => check.alertname);
    expect(new Set(fired)).toEqual(new Set(rules.map((rule) => rule.alert)));
  });

  test("use only metrics and labels that a switch serves", async () => {
    const scrape = async (more) => {
      const links = { inbox: watched("in"), archive: written("out") };
      const running = await startProcess({ links, routes: "heading * * -> archive", ...more });
      running.put("in/one.txt", bulletin("47662"));
      await until(() => running.finished("out").length > 0);
      return (await fetch(running.url("/metrics"))).text();
    };
    const pages = await Promise.all([scrape({}), scrape({ store: await postgres.newDatabase(), node: "a" })]);
    for (const { expr } of rules) {
      const grouped = /by \((.*?)\)/.exec(expr)?.[1].split(", ") ?? [];
      for (const [, metric, label, values] of expr.matchAll(/(gts_\w+)(?:\{(\w+)[=!~]+"(.*?)"\})?/g)) {
        const series = pages.join("\n").match(new RegExp(`^${metric}[{ ].*`, "gm"));
        expect(series, metric).not.toBeNull();
        for (const name of grouped.filter((name) => name !== "job")) expect(series[0]).toContain(`${name}="`);
        for (const value of values?.split("|") ?? []) expect(series.join()).toContain(`${label}="${value}"`);
      }
    }
  });
});

describe("the containers", () => {
  test.each(["a", "b"])("node %s has a valid configuration, and a volume for each folder", (name) => {
    const { services, volumes } = parse(read("compose.yaml"), { merge: true });
    const { environment, volumes: mounts } = services[name];
    const check = [PROGRAM, "check", "--json", "-c", shipped("compose/switch.yaml")];
    expect(JSON.parse(tool(process.execPath, check, { env: environment }))).toMatchObject({
      ok: true,
      diagnostics: [],
    });

    const { store, data, links } = parse(read("compose/switch.yaml"));
    const { POSTGRES_USER, POSTGRES_DB, POSTGRES_PASSWORD } = services.postgres.environment;
    expect(store).toBe(`postgres://${POSTGRES_USER}@postgres:5432/${POSTGRES_DB}`);
    expect(environment).toEqual({ GTS_NODE: name, PGPASSWORD: POSTGRES_PASSWORD });
    const writable = mounts.map((mount) => mount.split(":")).filter(([source]) => source in volumes);
    for (const folder of [data, ...Object.values(links).map((link) => (link.in ?? link.out).path)])
      expect(
        writable.filter(([, target]) => folder.startsWith(target)),
        folder,
      ).toHaveLength(1);
  });

  test("the Dockerfile copies exactly what .dockerignore lets through", () => {
    const copied = read("Dockerfile")
      .match(/(?<=^COPY )(?!--from).*(?= \S+$)/gm)
      .flatMap((line) => line.split(" "));
    expect(new Set(copied)).toEqual(new Set(read("../.dockerignore").match(/(?<=^!).*/gm)));
    expect(copied.filter((name) => !existsSync(shipped(`../${name}`)))).toEqual([]);
  });
});
