import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, renameSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { startCentre, watched, written } from "../support/centre.js";
import { bytes, freePort, until } from "../support/scratch.js";
import { Sshd } from "../support/sshd.js";
import { Vsftpd } from "../support/vsftpd.js";

const SERVERS = {
  OpenSSH: () => Sshd.start(),
  "OpenSSH without its extensions": () => Sshd.start("-P posix-rename,fsync"),
  vsftpd: () => Vsftpd.start(),
  "vsftpd with TLS": () => Vsftpd.start("explicit"),
};
const pushing = (out) => startCentre({ links: { inbox: watched("in"), far: { out } }, routes: "file * -> far\n" });
const pulling = (source) =>
  startCentre({
    links: { far: { in: { scan: "100ms", settle: "0s", ...source } }, out: written("out") },
    routes: "file * -> out\n",
  });
const sizeOf = (path) => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

describe.each(Object.entries(SERVERS))("%s", (_, start) => {
  test("push: awkward names, empty files, sub-folders, an alternate host, and a file that is already there", async () => {
    const server = await start();
    server.put("files/inbox/same.dat", "SAME");
    const host = [`127.0.0.1:${await freePort()}`, "127.0.0.1"];
    const centre = await pushing(server.side({ host, template: "{from}/{name}" }));
    const files = { "-l": "1", "same.dat": "SAME", "北京 雨量.txt": "" };
    for (const [name, content] of Object.entries(files)) centre.put(`in/${name}`, content);
    await until(async () => centre.list("in").length === 0 && (await centre.link("far")).queued === 0);
    expect(
      Object.fromEntries(server.list("files/inbox").map((name) => [name, server.read("files/inbox", name)])),
    ).toEqual(files);
  });

  test("push: overwrite replaces a fixed name, and leaves nothing else", async () => {
    const server = await start();
    server.put("files/latest.dat", "THEIRS");
    const centre = await pushing(server.side({ overwrite: true, template: "latest.dat" }));
    for (const content of ["FIRST", "2ND"]) {
      centre.put(`in/${content}.dat`, content);
      await until(async () => centre.list("in").length === 0 && (await centre.link("far")).queued === 0);
      expect([server.list("files"), server.read("files/latest.dat")]).toEqual([["latest.dat"], content]);
    }
  });

  test("pull: takes and deletes finished files, and nothing else", async () => {
    const server = await start();
    const large = randomBytes(1_000_000);
    const files = { empty: "", "large.bin": large, "sub/北京 1.txt": "TEXT", "upload.tmp": "LATER" };
    for (const [name, content] of Object.entries(files)) server.put(`files/${name}`, content);
    symlinkSync("/etc/hostname", server.path("files/link"));
    const centre = await pulling(server.side({ subfolders: true }));
    await until(
      () =>
        centre.finished("out").length === 3 &&
        server.list("files").length === 3 &&
        server.list("files/sub").length === 0,
    );
    expect([centre.list("out"), server.list("files")]).toEqual([
      ["empty", "large.bin", "北京 1.txt"],
      ["link", "sub", "upload.tmp"],
    ]);
    expect(readFileSync(centre.path("out/large.bin")).equals(large)).toBe(true);
    expect(await centre.items()).toHaveLength(3);
  });

  test("pull with keep: remembers a file across a restart, for as long as it is listed", async () => {
    const server = await start();
    server.put("files/a", "A");
    const centre = await pulling(server.side({ keep: true }));
    await until(() => centre.finished("out").length === 1);
    await centre.restart();
    server.put("files/b", "B");
    await until(() => centre.finished("out").length === 2);
    expect([(await centre.items()).length, server.list("files")]).toEqual([2, ["a", "b"]]);
    // Once a listing has lacked it, the very same file is new again.
    renameSync(server.path("files/a"), server.path("a"));
    server.put("files/c", "C");
    await until(() => centre.finished("out").length === 3);
    renameSync(server.path("a"), server.path("files/a"));
    await until(async () => (await centre.items()).length === 4);
    expect((await centre.items()).map(({ name }) => name)).toEqual(["a", "b", "c", "a"]);
  });

  test.each(["SIGSTOP", "SIGKILL"])(
    "push: %s in mid-transfer shows no partial file, and the retry completes it",
    async (signal) => {
      const server = await start();
      const content = randomBytes(3_000_000);
      const centre = await pushing(server.side({ timeout: "1s", bandwidth: "3MB/s" }));
      centre.put("in/large.bin", content);
      await until(() => sizeOf(server.path("files/large.bin.tmp")) > 0);
      server.signal(signal);
      await until(async () => (await centre.link("far")).out.state === "down");
      expect([server.finished("files"), (await centre.link("far")).queued]).toEqual([[], 1]);
      await server.kill();
      await server.restart();
      await until(() => server.list("files").join() === "large.bin");
      expect(readFileSync(server.path("files/large.bin")).equals(content)).toBe(true);
    },
  );

  test.each(["SIGSTOP", "SIGKILL"])(
    "pull: %s in mid-transfer takes no partial file, and loses nothing",
    async (signal) => {
      const server = await start();
      const centre = await pulling(server.side({ timeout: "1s" }));
      centre.storeFaults.interceptOnce("spool", (spool, chunks) =>
        spool(
          (async function* () {
            for await (const chunk of chunks) {
              server.signal(signal);
              yield chunk;
            }
          })(),
        ),
      );
      const content = randomBytes(40_000_000);
      server.put("files/large.bin", content);
      await until(async () => (await centre.link("far")).in.state === "down");
      expect([await centre.items(), server.list("files").length]).toEqual([[], 1]);
      await server.kill();
      await server.restart();
      await until(() => centre.finished("out").length === 1 && server.list("files").length === 0, 40_000);
      expect(readFileSync(centre.path("out/large.bin")).equals(content)).toBe(true);
    },
  );
});

const GBK_NAME = bytes("\xb1\xb1\xbe\xa9.txt");
const putGbk = (folder) => writeFileSync(Buffer.concat([Buffer.from(`${folder}/`), GBK_NAME]), "X");

test("FTP carries a name that is not UTF-8 byte for byte", async () => {
  const server = await Vsftpd.start();
  putGbk(server.path("files"));
  const centre = await pulling(server.side());
  await until(() => centre.finished("out").length === 1);
  expect(readdirSync(centre.path("out"), "buffer")).toEqual([GBK_NAME]);
});

test("a file that SFTP cannot name raises an alarm, and does not stop the rest", async () => {
  const server = await Sshd.start();
  putGbk(server.path("files"));
  server.put("files/good", "X");
  const centre = await pulling(server.side());
  expect((await until(() => centre.alarm("input-stuck"))).message).toContain("its name is not UTF-8");
  expect(await until(() => centre.finished("out")[0])).toBe("good");
});

test.each(["explicit", "implicit"])("FTPS (%s) delivers only to a server whose certificate is trusted", async (tls) => {
  const server = await Vsftpd.start(tls);
  const [wary, trusting] = [await pushing(server.side({ ca: undefined })), await pushing(server.side())];
  wary.put("in/secret", "X");
  trusting.put("in/open", "X");
  expect(await until(async () => (await wary.link("far")).out.lastError?.message)).toMatch(
    /TLS: self-signed certificate/,
  );
  expect(await until(() => server.finished("files").join())).toBe("open");
});
