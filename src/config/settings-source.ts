// Where the files of the settings come from: the disk, or a draft that lies over it. A draft lets someone check a
// change, with all that it includes, before any file is written. Both are read under the same rules and limits.

import { closeSync, existsSync, fstatSync, openSync, readdirSync, readFileSync } from "node:fs";
import { resolve, sep } from "node:path";
import { decodeText } from "../message/plain-text.js";
import { errorCode, explain } from "../support/errors.js";
import { formatSize } from "../support/files.js";

/** Texts that stand in for files, which need not exist. A relative path starts from the folder of switch.yaml. */
export type Draft = ReadonlyMap<string, string>;

/** Make one for each load, as it remembers what it has read. */
export class SettingsSource {
  readonly #drafted: ReadonlyMap<string, string>;
  readonly #read = new Set<string>();

  /** Without a draft, it is the disk alone. The draft's relative paths start from `folder`. */
  constructor(draft: Draft = new Map(), folder = ".") {
    this.#drafted = new Map([...draft].map(([path, text]) => [resolve(folder, path), text]));
  }

  /** Absolute paths, each once, in the order of reading. */
  get filesRead(): string[] {
    return [...this.#read];
  }

  has(path: string): boolean {
    return this.#drafted.has(resolve(path)) || existsSync(path);
  }

  /** Throws an Error that says why not, in plain words. */
  read(path: string, maxOctets: number): string {
    const file = resolve(path);
    const drafted = this.#drafted.get(file);
    if (drafted !== undefined) requireWithin(Buffer.byteLength(drafted), maxOctets);
    // A draft is taken as the bytes that saving it would write, so that it means the same before and after.
    const text = decodeText(drafted === undefined ? readFromDisk(file, maxOctets) : Buffer.from(drafted));
    this.#read.add(file);
    return text;
  }

  /** All that is in the folder and its sub-folders, as sorted paths relative to it. */
  list(folder: string): string[] {
    const prefix = resolve(folder) + sep;
    const drafted = [...this.#drafted.keys()].filter((path) => path.startsWith(prefix));
    const names = new Set(drafted.map((path) => path.slice(prefix.length)));
    try {
      for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) names.add(name);
    } catch (thrown) {
      // The folder may exist only in the draft.
      if (drafted.length === 0 || errorCode(thrown) !== "ENOENT") throw thrown;
    }
    return [...names].sort();
  }
}

function readFromDisk(path: string, maxOctets: number): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    requireWithin(fstatSync(descriptor).size, maxOctets);
    return readFileSync(descriptor);
  } catch (thrown) {
    throw new Error(explain(thrown), { cause: thrown });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function requireWithin(octets: number, maxOctets: number): void {
  if (octets > maxOctets) throw new Error(`it is larger than ${formatSize(maxOctets)}`);
}
