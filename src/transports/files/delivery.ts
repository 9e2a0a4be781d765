// Puts a file into any folder: under a temporary name, then by rename, and never over a different file.

import { createHash } from "node:crypto";
import type { Chunks } from "../../message/compression/archive.js";
import { nameToBytes } from "../../message/name-bytes.js";
import { DeadlineError } from "../../support/clock.js";
import type { FolderConnection } from "../transport.js";

export interface OutgoingFile {
  readonly name: string;
  /** Null if it is known only once the file is written. */
  readonly size: number | null;
  read(): Chunks;
  /** Slows the content to the link's bandwidth. */
  pace(content: Chunks): Chunks;
  /** Another name, for when a different file has this one. `attempt` counts from 1. */
  otherName(attempt: number): string | Promise<string>;
}

/** Files are written side by side but renamed in order. A file's turn comes as soon as the rename before it has been
 * requested, because a folder carries out its calls in order. */
export interface Turn {
  readonly comes: Promise<void>;
  pass(): void;
}

const MAX_NAME_OCTETS = 255;
const MAX_OTHER_NAMES = 1000;
const PROBE = ".gts-switch-probe";

/** The delivery under way for each name. Lanes and links that share a folder would otherwise share a temporary file. */
const underWay = new Map<string, Promise<unknown>>();

/**
 * Resolves to the name that the file got.
 * Call `flush` on the folder before counting it as delivered.
 */
export async function deliverFile(folder: FolderConnection, file: OutgoingFile, turn: Turn): Promise<string> {
  const key = `${folder.peer}/${file.name}`;
  const deliver = (): Promise<string> => writeAndRename(folder, file, turn);
  const mine = underWay.get(key)?.then(deliver, deliver) ?? deliver();
  underWay.set(key, mine);
  try {
    return await mine;
  } finally {
    if (underWay.get(key) === mine) underWay.delete(key);
  }
}

/** After a failure: true if the folder takes other files, but not even an empty one under this name. */
export async function refusesName(folder: FolderConnection, name: string, failure: unknown): Promise<boolean> {
  if (folder.broken.aborted || failure instanceof DeadlineError) return false;
  const accepts = async (from: string, to: string | null): Promise<boolean> => {
    try {
      await folder.write(from, []);
      if (to) await folder.rename(from, to);
      await folder.remove(to ?? from);
      return true;
    } catch {
      return false;
    }
  };
  const isSuspect = failure instanceof RenameError || !(await accepts(temporaryName(name), null));
  return isSuspect && accepts(`${PROBE}.tmp`, `${PROBE}-${Date.now()}.tmp`);
}

class RenameError extends Error {}

async function writeAndRename(folder: FolderConnection, file: OutgoingFile, turn: Turn): Promise<string> {
  const temporary = temporaryName(file.name);
  await folder.write(temporary, file.pace(file.read())).catch(async (thrown: unknown) => {
    // Half a file is no use to anyone, and may be what fills the disk.
    if (!folder.broken.aborted) await folder.remove(temporary).catch(() => {});
    throw thrown;
  });
  for (let attempt = 0; attempt <= MAX_OTHER_NAMES; attempt++) {
    const name = attempt === 0 ? file.name : await file.otherName(attempt);
    const size = await folder.size(name);
    if (size === null) {
      await turn.comes;
      const renamed = folder.rename(temporary, name);
      turn.pass();
      await renamed.catch((thrown: Error) => {
        throw thrown instanceof DeadlineError ? thrown : new RenameError(thrown.message, { cause: thrown });
      });
      return name;
    }
    // An earlier attempt may have got this far before the connection broke.
    if (
      size === (file.size ?? size) &&
      (await digest(folder.read(name)).catch(() => null)) === (await digest(file.read()))
    ) {
      await folder.remove(temporary);
      return name;
    }
  }
  throw new RenameError(`${folder.peer} has other files under ${file.name} and ${MAX_OTHER_NAMES} names like it`);
}

function temporaryName(name: string): string {
  const start = name.lastIndexOf("/") + 1;
  if (nameToBytes(name.slice(start)).length + 4 <= MAX_NAME_OCTETS) return `${name}.tmp`;
  return `${name.slice(0, start)}${createHash("sha256").update(name).digest("hex")}.tmp`;
}

async function digest(chunks: Chunks): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest("hex");
}
