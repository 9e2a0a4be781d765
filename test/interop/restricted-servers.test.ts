// Real servers as partners run them: upload-only, behind NAT, old, or behind a jump host.

import { execFileSync } from "node:child_process";
import { generateKeyPairSync, randomBytes } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { startCentre, watched, written } from "../support/centre.js";
import { PrivateHost } from "../support/private-host.js";
import { freePort, Scratch, until } from "../support/scratch.js";
import { Sshd } from "../support/sshd.js";
import { Vsftpd } from "../support/vsftpd.js";

async function sending(out, files = { "a.dat": "OURS" }) {
  const centre = await startCentre({ links: { inbox: watched("in"), far: { out } }, routes: "file * -> far\n" });
  for (const [name, content] of Object.entries(files)) centre.put(`in/${name}`, content);
  return centre;
}
const lastError = (centre) => until(async () => (await centre.link("far")).out.lastError?.message);
const drained = (centre) =>
  until(async () => centre.list("in").length === 0 && (await centre.link("far")).queued === 0);
const contents = (server) => server.list("files").map((name) => server.read("files", name));
async function expectDelivery(server, more) {
  const centre = await sending(server.side(more));
  await drained(centre);
  expect([server.list("files"), contents(server)]).toEqual([["a.dat"], ["OURS"]]);
  return centre;
}

describe.each([
  ["OpenSSH", () => Sshd.start("-p open,write,close")],
  ["vsftpd", () => Vsftpd.start(undefined, ["anon_other_write_enable=NO", "download_enable=NO", "dirlist_enable=NO"])],
  [
    "vsftpd without SIZE",
    () => Vsftpd.start(undefined, ["anon_other_write_enable=NO", "cmds_denied=SIZE,MDTM,LIST,NLST,RETR"]),
  ],
])("upload-only %s", (_, start) => {
  test("the error names the key to set, the second time too", async () => {
    const centre = await sending((await start()).side());
    expect(await lastError(centre)).toMatch(/cannot rename "a.dat.tmp".*set "temporaryName: none"/);
    await centre.restart();
    expect(await lastError(centre)).toContain('set "temporaryName: none"');
  });

  test("without a temporary name files arrive, and one that is there is kept", async () => {
    const server = await start();
    server.put("files/a.dat", "THEIRS");
    await drained(await sending(server.side({ temporaryName: "none" }), { "a.dat": "OURS", "b.dat": "NEXT" }));
    expect([server.read("files/a.dat"), server.read("files/b.dat")]).toEqual(["THEIRS", "NEXT"]);
    expect(contents(server).sort()).toEqual(["NEXT", "OURS", "THEIRS"]);
  });
});

test("OpenSSH that forbids only stat gets files by rename, and none is overwritten", async () => {
  const sshd = await Sshd.start("-P stat,lstat,fstat");
  sshd.put("files/a.dat", "THEIRS");
  await drained(await sending(sshd.side({ temporaryName: "dot" })));
  expect([sshd.read("files/a.dat"), contents(sshd).sort()]).toEqual(["THEIRS", ["OURS", "THEIRS"]]);
});

test.each([
  ["OpenSSH", () => Sshd.start()],
  ["vsftpd", () => Vsftpd.start()],
])("%s: half a file that a break left under the final name is completed", async (_, start) => {
  const server = await start();
  server.put("files/a.dat", "OU");
  await expectDelivery(server, { temporaryName: "none" });
});

test("vsftpd that knows no EPSV and names another address", async () => {
  await expectDelivery(await Vsftpd.start(undefined, ["cmds_denied=EPSV", "pasv_address=127.0.0.2"]));
});

test.each([undefined, "explicit", "implicit"])("vsftpd in active mode, both ways, with TLS %s", async (tls) => {
  const server = await Vsftpd.start(tls, ["pasv_enable=NO"]);
  const first = await freePort(4);
  const side = server.side({ mode: "active", activePorts: `${first}-${first + 3}` });
  const large = randomBytes(2_000_000);
  const sender = await sending(side, { empty: "", "large.bin": large, small: "1" });
  await drained(sender);
  const taker = await startCentre({
    links: { far: { in: { ...side, scan: "100ms", settle: "0s" } }, out: written("out") },
    routes: "file * -> out\n",
  });
  await until(() => taker.finished("out").length === 3);
  expect([taker.read("out/empty"), taker.read("out/small")]).toEqual(["", "1"]);
  expect(readFileSync(taker.path("out/large.bin")).equals(large)).toBe(true);
  expect([(await sender.link("far")).out.lastError, (await taker.link("far")).in.lastError]).toEqual([null, null]);
});

test("vsftpd that forbids active mode", async () => {
  const server = await Vsftpd.start(undefined, ["port_enable=NO"]);
  expect(await lastError(await sending(server.side({ mode: "active" })))).toContain('set "mode: passive"');
});

const hasDsa = /^ssh-dss$/m.test(execFileSync("ssh", ["-Q", "key"], { encoding: "utf8" }));
test.each([
  ["diffie-hellman-group1-sha1", hasDsa ? "ssh-dss" : null, "3des-cbc", "hmac-md5"],
  ["diffie-hellman-group14-sha1", null, "aes128-cbc", "hmac-sha1-96"],
])("an old OpenSSH with %s is refused with advice, and the advice works", async (kex, hostKey, cipher, mac) => {
  const settings = { KexAlgorithms: kex, Ciphers: cipher, MACs: mac, HostKeyAlgorithms: hostKey ?? "ssh-rsa" };
  const sshd = await Sshd.start("", settings, hostKey ? "dsa" : "rsa");
  const oldAlgorithms = [kex, hostKey, cipher, mac].filter(Boolean);
  const message = await lastError(await sending(sshd.side()));
  expect(message).toContain(`the server offers only the key exchanges ${kex}; `);
  expect(message).toContain(`set "oldAlgorithms: [${oldAlgorithms.join(", ")}]"`);
  await expectDelivery(sshd, { oldAlgorithms });
});

test.each([
  ["rsa", { modulusLength: 2048 }, undefined],
  ["ec", { namedCurve: "P-256" }, "秘密 007"],
  ["ed25519", {}, undefined],
  ["ed25519", {}, "secret"],
])("a PKCS#8 key of type %s %j with passphrase %s", async (type, options, passphrase) => {
  const sshd = await Sshd.start();
  const { privateKey, publicKey } = generateKeyPairSync(type, options);
  sshd.put(
    "key.pem",
    privateKey.export({ type: "pkcs8", format: "pem", ...(passphrase && { cipher: "aes-256-cbc", passphrase }) }),
  );
  if (type === "ed25519") {
    const blob = Buffer.concat([
      Buffer.from("\0\0\0\x0bssh-ed25519\0\0\0\x20"),
      Buffer.from(publicKey.export({ format: "jwk" }).x, "base64url"),
    ]);
    sshd.put("client.pub", `ssh-ed25519 ${blob.toString("base64")}\n`);
  } else {
    const path = sshd.put("public.pem", publicKey.export({ type: "spki", format: "pem" }));
    sshd.put("client.pub", execFileSync("ssh-keygen", ["-i", "-m", "PKCS8", "-f", path]));
  }
  await expectDelivery(sshd, { privateKey: sshd.path("key.pem"), passphrase });
});

test.each([
  ["publickey,password", "ed25519"],
  ["publickey,keyboard-interactive", "rsa"],
  ["password,publickey", "rsa"],
])("OpenSSH that wants %s, with an %s key", async (methods, type) => {
  // Only a system account has a password, so the account and its server live on a throwaway host.
  const [host, folder, port] = [await PrivateHost.start(), new Scratch(), await freePort()];
  const options = `-o ListenAddress=127.0.0.1:${port} -o UsePAM=yes -o AuthenticationMethods=${methods} -o 'Subsystem=sftp internal-sftp'`;
  await host.run(`
    useradd -m -d /srv/partner partner; echo partner:Secret-007 | chpasswd
    ssh-keygen -q -t ed25519 -N "" -f /run/host; ssh-keygen -q -t ${type} -N "" -f /run/client
    install -D -m 644 /run/client.pub /srv/partner/.ssh/authorized_keys
    /usr/sbin/sshd -f /dev/null -h /run/host -E /run/sshd.log ${options}`);
  const side = {
    type: "sftp",
    host: `127.0.0.1:${port}`,
    user: "partner",
    path: "/srv/partner",
    privateKey: folder.put("key", await host.run("cat /run/client")),
    hostKey: (await host.run("ssh-keygen -l -f /run/host.pub")).split(" ")[1],
  };
  const keyOnly = await sending(side);
  expect(await lastError(keyOnly)).toContain('the server wants a password; set "password"');
  await keyOnly.stop();
  await drained(await sending({ ...side, password: "Secret-007" }));
  expect(await host.run("cat /srv/partner/a.dat")).toBe("OURS");
});

describe("a jump host", () => {
  const through = (bastion, more) => {
    const { type, path, ...jump } = bastion.side(more);
    return { jump };
  };

  test("carries the files, and the link comes back after it restarts", async () => {
    const [bastion, sshd] = [await Sshd.start(), await Sshd.start()];
    const centre = await expectDelivery(sshd, through(bastion));
    expect([bastion.logins(), sshd.logins()]).toEqual([1, 1]);
    await bastion.kill();
    const large = randomBytes(5_000_000);
    centre.put("in/large", large);
    await bastion.restart();
    await until(() => existsSync(sshd.path("files/large")));
    expect(readFileSync(sshd.path("files/large")).equals(large)).toBe(true);
  });

  test("each host must show its own pinned key", async () => {
    const [bastion, sshd] = [await Sshd.start(), await Sshd.start()];
    const wrongJump = await sending(sshd.side(through(bastion, { hostKey: sshd.fingerprint("host") })));
    expect(await lastError(wrongJump)).toMatch(/^jump host 127.0.0.1:\d+: .*not the pinned.*put it in jump.hostKey$/);
    expect(bastion.logins()).toBe(0);
    const wrongEnd = await sending(sshd.side({ ...through(bastion), hostKey: bastion.fingerprint("host") }));
    expect(await lastError(wrongEnd)).toContain(`its host key is ${sshd.fingerprint("host")}`);
    expect(sshd.logins()).toBe(0);
  });

  test("the error says if it forbids forwarding, cannot reach the server, or is frozen", async () => {
    const [strict, bastion] = [await Sshd.start("", { AllowTcpForwarding: "no" }), await Sshd.start()];
    expect(await lastError(await sending(bastion.side(through(strict))))).toContain(
      "does not allow this account to forward",
    );
    const port = await freePort();
    expect(await lastError(await sending(strict.side({ port, ...through(bastion) })))).toBe(
      `jump host 127.0.0.1:${bastion.port}: cannot reach 127.0.0.1:${port}: Connection refused`,
    );
    bastion.signal("SIGSTOP");
    expect(await lastError(await sending(strict.side(through(bastion, { timeout: "1s" }))))).toMatch(
      /^jump host .*cannot log in as \w+: no answer within 1s$/,
    );
  });
});
