import { generateKeyPairSync } from "node:crypto";
import fc from "fast-check";
import ssh2 from "ssh2";
import { expect, test } from "vitest";
import { loadSettings } from "../../../src/config/load.js";
import { explainMismatch, readOffer } from "../../../src/transports/sftp/algorithms.js";
import { readPrivateKey } from "../../../src/transports/sftp/private-key.js";
import { Configured } from "../../support/centre.js";

const { privateKey, publicKey } = generateKeyPairSync("ed25519");
const plain = privateKey.export({ type: "pkcs8", format: "pem" });
const encrypted = privateKey.export({ type: "pkcs8", format: "pem", cipher: "aes-256-cbc", passphrase: "right" });
const openSsh = ssh2.utils.generateKeyPairSync("ecdsa", {
  bits: 256,
  passphrase: "right",
  cipher: "aes256-ctr",
  rounds: 1,
});
const login = { host: "127.0.0.1", user: "u", hostKey: `SHA256:${"A".repeat(43)}` };

async function load(key, more) {
  const out = { type: "sftp", ...login, path: "/", privateKey: "key", ...more };
  const folder = await new Configured().configure({ links: { far: { out } }, routes: "file * -> far\n" });
  folder.put("key", key);
  return loadSettings(folder.path("switch.yaml"));
}

test.each([
  [encrypted, {}, /privateKey: cannot use .*it is encrypted; give its "passphrase"/],
  [encrypted, { passphrase: "wrong" }, /passphrase: cannot use .*does not open it/],
  [openSsh.private, {}, /it is encrypted/],
  [openSsh.private, { passphrase: "wrong" }, /does not open it/],
  [openSsh.public, {}, /it is a public key/],
  [publicKey.export({ type: "spki", format: "pem" }), {}, /it is a public key/],
  [plain.slice(0, 60), {}, /it is not a private key/],
  ["", {}, /it is not a private key/],
  ["x".repeat(100_000), {}, /it is not a key file/],
  [encrypted, { passphrase: "right", jump: { ...login, privateKey: "key" } }, /jump.privateKey: .*it is encrypted/],
])("a key that cannot be used gets a warning, and the other links can still start (%#)", async (key, more, message) => {
  const { warnings } = await load(key, more);
  expect(warnings.map((warning) => warning.message)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [{ oldAlgorithms: "rot13" }, /no algorithm "rot13"; the old ones are .*aes128-cbc/],
  [{ jump: login }, /jump: give a "privateKey" or a "password"/],
  [{ privateKey: "absent" }, /privateKey: cannot read .*absent/],
])("a login that is set wrongly is refused (%#)", async (more, message) => {
  await expect(load(plain, more)).rejects.toThrow(message);
});

test("a key is the same however it was saved", () => {
  const windows = `\ufeff${encrypted.replaceAll("\n", " \r\n")}`;
  const forms = [
    Buffer.from(plain),
    Buffer.from(windows),
    Buffer.from(windows, "utf16le"),
    Buffer.from(`Bag Attributes\n${plain}`),
  ];
  for (const [index, form] of forms.entries())
    expect(readPrivateKey(`key${index}`, form, "right").getPublicSSH().subarray(-32).toString("base64url")).toBe(
      publicKey.export({ format: "jwk" }).x,
    );
});

test("an offer is read only once it is whole", () => {
  const lists = fc.array(fc.array(fc.stringMatching(/^[a-z@.-]{1,20}$/), { minLength: 1 }), {
    minLength: 6,
    maxLength: 6,
  });
  const property = fc.property(lists, fc.nat(), (offer, cut) => {
    const fields = offer.map((names) => names.join()).map((text) => `\0\0\0${String.fromCharCode(text.length)}${text}`);
    const start = Buffer.from(`Hello\r\nSSH-2.0-x\r\n\0\0\0\0\0\x14${"c".repeat(16)}${fields.join("")}`, "latin1");
    expect([readOffer(start), readOffer(start.subarray(0, cut % start.length))]).toEqual([offer, null]);
  });
  fc.assert(property, { seed: 1 });
});

test("MACs do not matter to a cipher that needs none, and an algorithm that we lack gets no false advice", () => {
  const offer = (cipher) => [["curve25519-sha256"], ["ssh-ed25519"], [cipher], [cipher], ["umac-64"], ["umac-64"]];
  expect(explainMismatch(offer("aes128-gcm@openssh.com"), [], "old")).toBeNull();
  expect(explainMismatch(offer("aes128-ctr"), [], "old")).toMatch(/only the MACs umac-64. "old" cannot allow that/);
});
