// A running switch leaves two files in its data folder: the console's address, and a token that lets a command act as
// a supervisor. The token grants nothing new, because whoever can read it can also read the database beside it.

import { randomBytes } from "node:crypto";
import { chmod, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { ignoring } from "../support/errors.js";

export interface ConsoleAddress {
  readonly url: string;
  /** The console's TLS certificate. Commands trust exactly this one, so it need not name a local address. */
  readonly certificate?: string;
  readonly token: string;
}

const tokenPath = (data: string): string => join(data, "token");
const addressPath = (data: string): string => join(data, "console.json");

/** The token outlives a restart, so that scripts may keep it. Remove the file to get a new one. */
export async function ensureToken(data: string): Promise<string> {
  const kept = (await readFile(tokenPath(data), "utf8").catch(ignoring("ENOENT")))?.trim() ?? "";
  const token = kept.length >= 32 ? kept : randomBytes(32).toString("base64url");
  if (token !== kept) await writeFile(tokenPath(data), `${token}\n`, { mode: 0o600 });
  await chmod(tokenPath(data), 0o600);
  return token;
}

export async function publishAddress(data: string, address: Omit<ConsoleAddress, "token">): Promise<void> {
  await writeFile(addressPath(data), JSON.stringify(address));
}

export async function removeAddress(data: string): Promise<void> {
  await rm(addressPath(data), { force: true });
}

/** Resolves to null if no switch has published its address in that folder. */
export async function readAddress(data: string): Promise<ConsoleAddress | null> {
  const published = await readFile(addressPath(data), "utf8").catch(ignoring("ENOENT"));
  return published === null
    ? null
    : { ...JSON.parse(published), token: (await readFile(tokenPath(data), "utf8")).trim() };
}
