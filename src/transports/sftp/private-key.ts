// Reads a private key in the forms that people have: OpenSSH, PEM, PKCS#8 and PuTTY 2, with or without a passphrase.
// `check` and the login both use it, so a key that passes the one works in the other.

import { createPrivateKey, type KeyObject } from "node:crypto";
import { createRequire } from "node:module";
import type { ParsedKey } from "ssh2";

export const MAX_KEY_OCTETS = 64 * 1024;

/** The key is sound as far as we can tell, and the passphrase is missing or wrong. */
export class PassphraseError extends Error {}

const IS_ENCRYPTED = /ENCRYPTED|^Encryption: (?!none)/m;

/** The latest key of each file. Decrypting one is slow by design, and every link would wait for it at each login. */
const known = new Map<string, { text: string; passphrase: string | undefined; key: ParsedKey }>();

export function readPrivateKey(path: string, content: Buffer, passphrase: string | undefined): ParsedKey {
  // Windows editors and shells add a byte order mark and carriage returns, and may save UTF-16.
  const isUtf16 = content[0] === 0xff && content[1] === 0xfe;
  const text = content
    .toString(isUtf16 ? "utf16le" : "utf8")
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .join("\n")
    .trim();
  const last = known.get(path);
  if (last?.text === text && last.passphrase === passphrase) return last.key;
  const key = parse(text, passphrase);
  known.set(path, { text, passphrase, key });
  return key;
}

function parse(text: string, passphrase: string | undefined): ParsedKey {
  const direct = parseWithSsh2(text, passphrase);
  if (!(direct instanceof Error) && direct.isPrivateKey()) return direct;
  if (!(direct instanceof Error) || /^-+ ?BEGIN (?:\w+ )?PUBLIC KEY/.test(text))
    throw new Error("it is a public key; give the private one, usually the same name without .pub");
  if (
    text.startsWith("PuTTY-User-Key-File-") &&
    (!text.startsWith("PuTTY-User-Key-File-2: ssh-") || text.includes("ssh-ed25519"))
  )
    throw new Error("this kind of PuTTY key cannot be read; export it from PuTTYgen as an OpenSSH key");
  let key: KeyObject;
  try {
    key = createPrivateKey({ key: text, passphrase: passphrase ?? "" });
  } catch {
    if (!IS_ENCRYPTED.test(text) && !/passphrase/i.test(direct.message))
      throw new Error("it is not a private key in OpenSSH, PEM or PKCS#8 form, or it is damaged");
    throw new PassphraseError(
      passphrase ? "the passphrase does not open it" : 'it is encrypted; give its "passphrase"',
    );
  }
  const converted = parseWithSsh2(inSshForm(key), undefined);
  if (converted instanceof Error) throw new Error(`SSH cannot use it: ${converted.message}`);
  return converted;
}

function parseWithSsh2(text: string, passphrase: string | undefined): ParsedKey | Error {
  // Loaded on first use: it is slow to load, and many switches never need it.
  const { utils } = createRequire(import.meta.url)("ssh2") as typeof import("ssh2");
  try {
    return [utils.parseKey(text, passphrase)].flat()[0] ?? new Error("it holds no key");
  } catch (thrown) {
    return thrown as Error;
  }
}

/** ssh2 reads no PKCS#8, so the key is written again in a form that it does read. */
function inSshForm(key: KeyObject): string {
  const type = key.asymmetricKeyType;
  if (type === "rsa" || type === "ec")
    return String(key.export({ type: type === "rsa" ? "pkcs1" : "sec1", format: "pem" }));
  if (type !== "ed25519") throw new Error(`it is of type ${type}; a PKCS#8 key must be RSA, ECDSA or Ed25519`);

  // Ed25519 has no older PEM form. This is the layout in OpenSSH's PROTOCOL.key, with one key and no cipher.
  const { x = "", d = "" } = key.export({ format: "jwk" });
  const [point, seed] = [Buffer.from(x, "base64url"), Buffer.from(d, "base64url")];
  const publicKey = fields("ssh-ed25519", point);
  const secret = Buffer.concat([Buffer.alloc(8), publicKey, fields(Buffer.concat([seed, point]), "")]);
  const padding = Buffer.from([1, 2, 3, 4, 5, 6, 7].slice(0, (8 - (secret.length % 8)) % 8));
  const body = Buffer.concat([
    Buffer.from("openssh-key-v1\0"),
    fields("none", "none", ""),
    uint32(1),
    fields(publicKey, Buffer.concat([secret, padding])),
  ]);
  const label = "OPENSSH PRIVATE KEY";
  return `-----BEGIN ${label}-----\n${body.toString("base64")}\n-----END ${label}-----`;
}

function fields(...values: (string | Buffer)[]): Buffer {
  return Buffer.concat(values.flatMap((value) => [uint32(value.length), Buffer.from(value)]));
}

function uint32(value: number): Buffer {
  const octets = Buffer.alloc(4);
  octets.writeUInt32BE(value);
  return octets;
}
