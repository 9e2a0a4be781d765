import { createHash } from "node:crypto";
import { once } from "node:events";
import ssh2 from "ssh2";
import { expect, onTestFinished, test } from "vitest";
import { startCentre, written } from "../../support/centre.js";
import { until } from "../../support/scratch.js";

const { OK, EOF } = ssh2.utils.sftp.STATUS_CODE;
const ATTRIBUTES = { mode: 0o644, size: 2, atime: 1, mtime: 1 };
const FOLDERS = { "/": { a: "-", sub: "d", link: "l", odd: "" }, "/sub": { b: "-" } };

function serve(sftp) {
  const listed = new Set();
  for (const request of ["STAT", "LSTAT"]) sftp.on(request, (id) => sftp.attrs(id, ATTRIBUTES));
  for (const request of ["OPEN", "OPENDIR"]) sftp.on(request, (id, path) => sftp.handle(id, Buffer.from(path)));
  sftp.on("READ", (id, _, offset) => (offset === 0 ? sftp.data(id, "OK") : sftp.status(id, EOF)));
  sftp.on("CLOSE", (id) => sftp.status(id, OK));
  sftp.on("READDIR", (id, handle) => {
    if (listed.delete(String(handle))) return sftp.status(id, EOF);
    listed.add(String(handle));
    const entries = Object.entries(FOLDERS[handle]).map(([filename, type]) => {
      const longname = type && `${type}rw-r--r-- 1 a b 2 Jan  1  1970 ${filename}`;
      return { filename, longname: longname || filename, attrs: ATTRIBUTES };
    });
    sftp.name(id, entries);
  });
}

test("without type bits in the permissions the long name tells the type, and without either there is an alarm", async () => {
  const key = ssh2.utils.generateKeyPairSync("ecdsa", { bits: 256 }).private;
  const server = new ssh2.Server({ hostKeys: [key] }, (client) => {
    client.on("error", () => {}).on("authentication", (attempt) => attempt.accept());
    client.on("session", (accept) => accept().on("sftp", (open) => serve(open())));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const digest = createHash("sha256").update(ssh2.utils.parseKey(key).getPublicSSH()).digest("base64");
  const login = { host: "127.0.0.1", port: server.address().port, user: "u", password: "p" };
  const taking = { path: "/", keep: true, subfolders: true, scan: "100ms", settle: "0s" };
  const far = { in: { type: "sftp", hostKey: `SHA256:${digest.replace(/=+$/, "")}`, ...login, ...taking } };
  const centre = await startCentre({ links: { far, out: written("out") }, routes: "file * -> out\n" });
  expect((await until(() => centre.alarm("input-stuck"))).message).toContain('a line in the listing: "odd"');
  await until(() => centre.finished("out").length === 2);
  expect(centre.finished("out")).toEqual(["a", "b"]);
});
