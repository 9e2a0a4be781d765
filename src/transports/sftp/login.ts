// Opens an SFTP session, and only with a server that shows a pinned host key.

import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { SFTPWrapper } from "ssh2";
import { explain } from "../../support/errors.js";
import type { Address } from "../../support/setting-values.js";
import { connectToServer } from "../files/servers.js";
import type { Steps } from "../files/steps.js";
import type { SftpSettings } from "./settings.js";

export type SftpLogin = Pick<SftpSettings, "user" | "password" | "privateKey" | "passphrase" | "hostKey" | "timeout">;

export interface SftpSession {
  /** The client's own methods rewrite paths and cannot run side by side, so calls go to the channel under it. */
  readonly channel: SFTPWrapper;
  end(): Promise<unknown>;
}

export async function logIn(address: Address, login: SftpLogin, steps: Steps): Promise<SftpSession> {
  const { user, password, passphrase } = login;
  const privateKey =
    login.privateKey && (await steps.run("read the key", login.privateKey, readFile(login.privateKey)));
  // Loaded on first use: it is slow to load, and many switches never need it.
  const { default: SftpClient } = await import("ssh2-sftp-client");
  const sock = await connectToServer(address, steps);
  const client = new SftpClient("sftp", {
    error: (thrown) => steps.break(explain(thrown)),
    end: () => {},
    close: () => {},
  });
  const hostVerifier = (key: Buffer): boolean => {
    const seen = `SHA256:${createHash("sha256").update(key).digest("base64").replace(/=+$/, "")}`;
    if (login.hostKey.includes(seen)) return true;
    const advice = "If the server's administrator confirms that key, put it in hostKey";
    steps.break(`its host key is ${seen}, not the pinned ${login.hostKey.join(" or ")}. ${advice}`);
    return false;
  };
  // Some servers ask for the password as a prompt.
  client.on("keyboard-interactive", (...[, , , prompts, answer]) => answer(prompts.map(() => password)));
  const connected = client
    .connect({
      sock,
      username: user,
      password,
      tryKeyboard: password !== undefined,
      privateKey,
      passphrase,
      hostVerifier,
      readyTimeout: 0,
      keepaliveInterval: login.timeout,
    })
    .catch((thrown: Error) => {
      const reason = thrown.message.replace(/^\w+: /, "");
      throw new Error(/authentication methods failed/.test(reason) ? "the key or password was refused" : reason);
    });
  const channel = await steps.run(`log in as ${user}`, null, connected);
  channel.on("error", (thrown: Error) => steps.break(explain(thrown)));
  channel.on("close", () => steps.break("the server ended the SFTP session"));
  return { channel, end: () => client.end() };
}
