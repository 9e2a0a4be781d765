// Puts a file into any folder, under a temporary name and then by rename, or straight under its own name.
// A different file that has the name is left alone, as far as the folder lets us see it, unless the link overwrites.

import { createHash } from "node:crypto";
import type { Chunks } from "../../message/compression/archive.js";
import { nameToBytes } from "../../message/name-bytes.js";
import { DeadlineError } from "../../support/clock.js";
import { explain } from "../../support/errors.js";
import type { FolderConnection } from "../transport.js";
import type { FileOutSettings } from "./settings.js";

export type TemporaryStyle = FileOutSettings["temporaryName"];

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
 * requested, because a folder carries out its calls in order. Without a temporary name, it is the files' creation that goes in turn. */
export interface Turn {
  readonly comes: Promise<void>;
  pass(): void;
}

/** Decides whether a file may replace the one that has its name. Both calls resolve to the newer item, if there is one. */
export interface Overwriting {
  newerItem(): Promise<number | null>;
  /** Takes the name, unless a newer item has it. This is stored first, so that no crash can let an older item in. */
  claim(): Promise<number | null>;
}

const MAX_NAME_OCTETS = 255;
const MAX_OTHER_NAMES = 1000;
/** Where we cannot see the folder, a refusal may mean that the name is taken. After this many, it means something else. */
const MAX_REFUSED_NAMES = 5;
const NO_RENAME_ADVICE = ' (if renaming is forbidden there, set "temporaryName: none")';
const PROBE = ".gts-switch-probe";

/** The delivery under way for each name. Lanes and links that share a folder would otherwise share a temporary file. */
const underWay = new Map<string, Promise<unknown>>();

/**
 * Resolves to the name that the file got.
 * Call `flush` on the folder before counting it as delivered.
 */
export function deliverFile(
  folder: FolderConnection,
  file: OutgoingFile,
  turn: Turn,
  style: TemporaryStyle,
): Promise<string> {
  return oneAtATime(folder, file, () =>
    style === "none"
      ? writeInPlace(folder, file, turn)
      : writeAndRename(folder, file, turn, temporaryName(file.name, style)),
  );
}

/**
 * Replaces whatever has the file's name, and resolves to null. If a newer item has it, resolves to that item instead.
 * Call `flush` on the folder before counting it as delivered.
 */
export function overwriteFile(
  folder: FolderConnection,
  file: OutgoingFile,
  turn: Turn,
  style: TemporaryStyle,
  overwriting: Overwriting,
): Promise<number | null> {
  return oneAtATime(folder, file, async () => {
    const known = await overwriting.newerItem();
    if (known !== null) return known;
    if (style === "none") {
      await turn.comes;
      const newer = await overwriting.claim();
      if (newer === null) await writeOver(folder, file);
      return newer;
    }
    const temporary = temporaryName(file.name, style);
    await writeTemporary(folder, file, temporary);
    const newer = await overwriting.claim();
    await turn.comes;
    if (newer !== null) await folder.remove(temporary);
    else await replace(folder, temporary, file.name, temporaryName(`${file.name}.old`, style));
    return newer;
  });
}

async function writeOver(folder: FolderConnection, file: OutgoingFile): Promise<void> {
  let isOpen = false;
  const content = async function* (): AsyncGenerator<Buffer> {
    isOpen = true;
    yield* file.pace(file.read());
  };
  await folder.write(file.name, content()).catch((thrown: unknown) => {
    // Once the folder has asked for the content, a failure such as a full disk is no fault of the name.
    throw isOpen || folder.broken.aborted ? thrown : new NameError(explain(thrown), { cause: thrown });
  });
}

/** Where a rename cannot replace a file, the old one is moved aside, not removed, so that a refusal does not lose it. */
async function replace(folder: FolderConnection, temporary: string, name: string, aside: string): Promise<void> {
  try {
    await (folder.renameOver?.(temporary, name) ?? folder.rename(temporary, name));
  } catch (thrown) {
    if (folder.broken.aborted) throw thrown;
    const refusal = new NameError(`${explain(thrown)}${NO_RENAME_ADVICE}`, { cause: thrown });
    // What has no size is a folder or the like, which is not ours to move.
    if (((await folder.size(name)) ?? 0) < 0) throw new NameError(explain(thrown), { cause: thrown });
    await folder.remove(aside).catch(() => {});
    try {
      await folder.rename(name, aside);
      await folder.rename(temporary, name).catch(async (second: unknown) => {
        await folder.rename(aside, name);
        throw second;
      });
    } catch (second) {
      throw folder.broken.aborted ? second : refusal;
    }
    await folder.remove(aside);
  }
}

async function oneAtATime<T>(folder: FolderConnection, file: OutgoingFile, deliver: () => Promise<T>): Promise<T> {
  const key = `${folder.peer}/${file.name}`;
  const mine = underWay.get(key)?.then(deliver, deliver) ?? deliver();
  underWay.set(key, mine);
  try {
    return await mine;
  } finally {
    if (underWay.get(key) === mine) underWay.delete(key);
  }
}

/** After a failure: true if the folder takes other files, but not even an empty one under this name. */
export async function refusesName(
  folder: FolderConnection,
  name: string,
  failure: unknown,
  style: TemporaryStyle,
): Promise<boolean> {
  if (folder.broken.aborted || failure instanceof DeadlineError) return false;
  const accepts = async (from: string, to: string | null): Promise<boolean> => {
    try {
      await folder.write(from, []);
      if (to) await folder.rename(from, to);
      // A server that forbids renaming often forbids removing too.
      await folder.remove(to ?? from).catch((thrown: unknown) => {
        if (style !== "none") throw thrown;
      });
      return true;
    } catch {
      return false;
    }
  };
  const probe = `${PROBE}-${Date.now()}.tmp`;
  // An empty file under the final name would be taken for the real one, so that name is not tried again.
  if (style === "none") return failure instanceof NameError && accepts(probe, null);
  const isSuspect = failure instanceof NameError || !(await accepts(temporaryName(name, style), null));
  return isSuspect && accepts(`${PROBE}.tmp`, probe);
}

/** The folder would not give a file its final name. */
class NameError extends Error {}

async function writeTemporary(folder: FolderConnection, file: OutgoingFile, temporary: string): Promise<void> {
  await folder.write(temporary, file.pace(file.read())).catch(async (thrown: Error) => {
    if (folder.broken.aborted) throw thrown;
    // Half a file is no use to anyone, and may be what fills the disk.
    await folder.remove(temporary).catch(() => {});
    // On an upload-only server, the file that an earlier attempt could not rename is in the way.
    const isLeft = (await folder.size(temporary).catch(() => null)) !== null || folder.mayBeTaken?.(thrown);
    throw isLeft ? new Error(`${thrown.message}${NO_RENAME_ADVICE}`, { cause: thrown }) : thrown;
  });
}

async function writeAndRename(
  folder: FolderConnection,
  file: OutgoingFile,
  turn: Turn,
  temporary: string,
): Promise<string> {
  await writeTemporary(folder, file, temporary);
  return underFreeName(folder, file, async (name) => {
    const size = await folder.size(name);
    if (size === null) {
      await turn.comes;
      const renamed = folder.rename(temporary, name);
      turn.pass();
      await renamed.catch((thrown: Error) => {
        throw folder.broken.aborted ? thrown : new NameError(`${thrown.message}${NO_RENAME_ADVICE}`, { cause: thrown });
      });
      return true;
    }
    // An earlier attempt may have got this far before the connection broke.
    if (!(await holdsWhole(folder, name, size, file))) return false;
    await folder.remove(temporary);
    return true;
  });
}

function writeInPlace(folder: FolderConnection, file: OutgoingFile, turn: Turn): Promise<string> {
  return underFreeName(folder, file, async (name) => {
    const size = await folder.size(name);
    if (size !== null) {
      if (await holdsWhole(folder, name, size, file)) return true;
      if (!(await holdsStart(folder, name, size, file))) return false;
    }
    let isOpen = false;
    const content = async function* (): AsyncGenerator<Buffer> {
      isOpen = true;
      turn.pass();
      yield* file.pace(file.read());
    };
    await turn.comes;
    try {
      await folder.write(name, content(), { isNew: size === null });
      return true;
    } catch (thrown) {
      if (folder.broken.aborted) throw thrown;
      // Until the folder has asked for the content, whatever has the name is not ours to remove.
      if (isOpen) await folder.remove(name).catch(() => {});
      // The server may forbid replacing even our own half file.
      else if (size !== null) return false;
      throw isOpen ? thrown : new NameError(explain(thrown), { cause: thrown });
    }
  });
}

/** Offers the file's name, and then its other names, until `place` says that the file is there. */
async function underFreeName(
  folder: FolderConnection,
  file: OutgoingFile,
  place: (name: string) => Promise<boolean>,
): Promise<string> {
  const refusals: NameError[] = [];
  for (let attempt = 0; attempt <= MAX_OTHER_NAMES; attempt++) {
    const name = attempt === 0 ? file.name : await file.otherName(attempt);
    try {
      if (await place(name)) return name;
    } catch (thrown) {
      if (!(thrown instanceof NameError && folder.mayBeTaken?.(thrown))) throw thrown;
      if (refusals.push(thrown) >= MAX_REFUSED_NAMES) throw refusals[0];
    }
  }
  throw new NameError(`${folder.peer} has other files under ${file.name} and ${MAX_OTHER_NAMES} names like it`);
}

async function holdsWhole(folder: FolderConnection, name: string, size: number, file: OutgoingFile): Promise<boolean> {
  return size === (file.size ?? size) && (await digestThere(folder, name)) === (await digest(file.read()));
}

/** True if the folder's file is the start of ours, as a break leaves it. Replacing it loses nothing. */
async function holdsStart(folder: FolderConnection, name: string, size: number, file: OutgoingFile): Promise<boolean> {
  if (size < 0 || size >= (file.size ?? Infinity)) return false;
  return size === 0 || (await digestThere(folder, name)) === (await digest(file.read(), size));
}

/** Null if we may not read the file. */
function digestThere(folder: FolderConnection, name: string): Promise<string | null> {
  return digest(folder.read(name)).catch((thrown: unknown) => {
    if (folder.broken.aborted) throw thrown;
    return null;
  });
}

function temporaryName(name: string, style: "tmp" | "dot"): string {
  const start = name.lastIndexOf("/") + 1;
  const mark = (base: string): string => (style === "dot" ? `.${base}` : `${base}.tmp`);
  const marked = mark(name.slice(start));
  const fits = nameToBytes(marked).length <= MAX_NAME_OCTETS;
  return name.slice(0, start) + (fits ? marked : mark(createHash("sha256").update(name).digest("hex")));
}

async function digest(chunks: Chunks, maxOctets = Infinity): Promise<string> {
  const hash = createHash("sha256");
  let left = maxOctets;
  for await (const chunk of chunks) {
    hash.update(chunk.subarray(0, left));
    left -= chunk.length;
    if (left <= 0) break;
  }
  return hash.digest("hex");
}
