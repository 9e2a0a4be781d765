// What is done to local folders, in blocking calls. They run on a disk thread, where each costs a tenth of an
// asynchronous one. None may be asynchronous: that would take one of libuv's threads, which the whole process shares,
// and a dead mount would keep it. A path is a string as `nameFromBytes` makes it.

import fs from "node:fs";
import { nameFromBytes, nameToBytes } from "../../message/name-bytes.js";
import { errorCode } from "../../support/errors.js";

const { O_RDONLY, O_WRONLY, O_CREAT, O_TRUNC, O_NOFOLLOW, O_NONBLOCK, W_OK } = fs.constants;
export const READ_ONLY = O_RDONLY | O_NOFOLLOW | O_NONBLOCK;
const REPLACE = O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_NONBLOCK;

const versionOf = ({ ino, size, mtimeMs }: fs.Stats): string => `${ino} ${size} ${mtimeMs}`;

function unless<T>(codes: readonly string[], call: () => T): T | null {
  try {
    return call();
  } catch (thrown) {
    if (codes.includes(errorCode(thrown) ?? "")) return null;
    throw thrown;
  }
}

export const DISK_CALLS = {
  /** `identity` changes when another folder takes the place of this one. */
  list(folder: string): { identity: string; names: string[] } {
    const { dev, ino } = fs.statSync(nameToBytes(folder), { bigint: true });
    const names = fs.readdirSync(nameToBytes(folder), { encoding: "buffer" }).map(nameFromBytes);
    return { identity: `${dev} ${ino}`, names };
  },

  makeFolder: (folder: string): void => void fs.mkdirSync(nameToBytes(folder), { recursive: true }),

  requireWritable: (folder: string): void => fs.accessSync(nameToBytes(folder), W_OK),

  syncFolder(path: string): void {
    const folder = fs.openSync(nameToBytes(path), O_RDONLY | O_NONBLOCK);
    try {
      // Some network file systems, and Windows, cannot sync a folder.
      unless(["EINVAL", "ENOTSUP", "EPERM"], () => fs.fsyncSync(folder));
    } finally {
      fs.closeSync(folder);
    }
  },

  subfolders(folder: string): string[] {
    const entries = fs.readdirSync(nameToBytes(folder), { encoding: "buffer", withFileTypes: true });
    return entries.filter((entry) => entry.isDirectory()).map((entry) => nameFromBytes(Buffer.from(entry.name)));
  },

  /** Null if nothing has the name. */
  look(path: string): { isFile: boolean; size: number; modifiedMs: number; version: string } | null {
    const stats = fs.lstatSync(nameToBytes(path), { throwIfNoEntry: false });
    return stats
      ? { isFile: stats.isFile(), size: stats.size, modifiedMs: stats.mtimeMs, version: versionOf(stats) }
      : null;
  },

  /** Null if the file has gone, or is no longer that version. */
  read(path: string, version: string): Uint8Array | null {
    const file = unless(["ENOENT", "ELOOP"], () => fs.openSync(nameToBytes(path), READ_ONLY));
    if (file === null) return null;
    try {
      const stats = fs.fstatSync(file);
      if (versionOf(stats) !== version) return null;
      // One octet more than expected shows a file that is still growing.
      const content = new Uint8Array(stats.size + 1);
      return fs.readSync(file, content) === stats.size ? content.subarray(0, stats.size) : null;
    } finally {
      fs.closeSync(file);
    }
  },

  /** Renames the file to `hidden`, and deletes it only if it is still that version. */
  remove(path: string, hidden: string, version: string): void {
    let place = nameToBytes(hidden);
    try {
      fs.renameSync(nameToBytes(path), place);
    } catch (thrown) {
      if (errorCode(thrown) === "ENOENT") return;
      if (errorCode(thrown) !== "ENAMETOOLONG") throw thrown;
      place = nameToBytes(path);
    }
    if (versionOf(fs.lstatSync(place)) === version) fs.unlinkSync(place);
  },

  open: (path: string, flags: number): number => fs.openSync(nameToBytes(path), flags),

  version: (file: number): string => versionOf(fs.fstatSync(file)),

  /** Empty at the end of the file. */
  readPart(file: number, position: number, octets: number): Uint8Array {
    const content = new Uint8Array(octets);
    return content.subarray(0, fs.readSync(file, content, 0, octets, position));
  },

  /** Replaces the file, makes its folder if need be, and leaves it open. */
  create(path: string, content: Uint8Array): number {
    const create = (): number => fs.openSync(nameToBytes(path), REPLACE);
    let file = unless(["ENOENT"], create);
    if (file === null) fs.mkdirSync(nameToBytes(path.slice(0, path.lastIndexOf("/"))), { recursive: true });
    file ??= create();
    try {
      fs.writeFileSync(file, content);
      return file;
    } catch (thrown) {
      fs.closeSync(file);
      throw thrown;
    }
  },

  append: (file: number, content: Uint8Array): void => fs.writeFileSync(file, content),

  syncAndClose(file: number): void {
    try {
      fs.fdatasyncSync(file);
    } finally {
      fs.closeSync(file);
    }
  },

  close: (file: number): void => fs.closeSync(file),

  unlink: (path: string): void => fs.unlinkSync(nameToBytes(path)),

  rename: (from: string, to: string): void => fs.renameSync(nameToBytes(from), nameToBytes(to)),
};

export type DiskCalls = typeof DISK_CALLS;
export type DiskOrder = readonly [call: keyof DiskCalls, ...values: unknown[]];
export type DiskResult = { readonly value: unknown } | { readonly code: string | undefined; readonly message: string };
