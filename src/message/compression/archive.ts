// Opens gz, bz2, zip and Z data, known by its first bytes and not by its name.

import { once } from "node:events";
import { pipeline, Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { promisify } from "node:util";
import { crc32, createGunzip } from "node:zlib";
import type { Entry, Options, ZipFile } from "yauzl";
import { joined, type Pace, SLICE_OCTETS } from "../pace.js";
import { bunzip2 } from "./bzip2.js";
import { uncompress } from "./lzw.js";

export type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;
export type Compression = "gz" | "bz2" | "zip" | "Z";

export interface ArchiveMember {
  /** Only a zip names its members. */
  readonly name: string | null;
  readonly isOnly: boolean;
  /** Throws if the compressed data is damaged. */
  readonly content: AsyncIterable<Buffer>;
}

const SIGNATURES: readonly [Compression, RegExp][] = [
  ["gz", /^\x1f\x8b\x08/],
  // No compressor writes these flags, but they follow the same two octets when those are a batch's binary length.
  ["Z", /^\x1f\x9d(?![\0\x01A-Z])/],
  ["bz2", /^BZh[1-9]/],
  ["zip", /^PK\x03\x04/],
];
/** Folders, and what archivers add of their own. */
const NO_CONTENT = /\/$|(?:^|\/)(?:\.[^/]*$|__MACOSX\/)/;
const MAX_MEMBERS = 10_000;

export function compressionOf(head: Buffer): Compression | null {
  const start = head.toString("latin1", 0, 4);
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0] ?? null;
}

/** All but gz is read whole into memory first. */
export async function* membersOf(compression: Compression, chunks: Chunks, pace: Pace): AsyncGenerator<ArchiveMember> {
  const only = (content: AsyncIterable<Buffer>): ArchiveMember => ({ name: null, isOnly: true, content });
  if (compression === "gz")
    return yield only(pipeline(Readable.from(chunks), createGunzip({ chunkSize: SLICE_OCTETS }), () => {}));
  const pieces: Buffer[] = [];
  for await (const chunk of chunks) pieces.push(chunk);
  const data = await pace.run(joined(pieces.splice(0), pace));
  if (compression === "zip") yield* zipMembers(data);
  else yield only(inTurns(compression === "Z" ? uncompress(data) : bunzip2(data)));
}

/** These decoders run on the main thread, so other traffic gets a turn between their chunks. */
async function* inTurns(chunks: Iterable<Buffer>): AsyncGenerator<Buffer> {
  for (const chunk of chunks) {
    if (chunk.length > 0) yield chunk;
    await nextTurn();
  }
}

async function* zipMembers(data: Buffer): AsyncGenerator<ArchiveMember> {
  const { fromBuffer } = await import("yauzl");
  const zip = await promisify<Buffer, Options, ZipFile>(fromBuffer)(data, { decodeStrings: false, autoClose: false });
  // It goes on reading the directory after we have refused it.
  zip.on("error", () => {});
  if (zip.entryCount > MAX_MEMBERS) throw new Error(`it has more than ${MAX_MEMBERS} members`);
  const entries: Entry[] = [];
  await once(
    zip.on("entry", (entry: Entry) => NO_CONTENT.test(String(entry.fileName)) || entries.push(entry)),
    "end",
  );
  for (const entry of entries) {
    const name = String(entry.fileName).replace(/^.*[/\\]/s, "");
    yield { name, isOnly: entries.length === 1, content: contentOf(zip, entry) };
  }
}

/** A member is opened only if it is read, as each open one holds a decompressor. yauzl leaves the checksum to its caller. */
async function* contentOf(zip: ZipFile, entry: Entry): AsyncGenerator<Buffer> {
  let sum = 0;
  for await (const chunk of await promisify<Entry, Readable>(zip.openReadStream.bind(zip))(entry)) {
    sum = crc32(chunk, sum);
    yield chunk;
  }
  if (sum !== entry.crc32) throw new Error("a member's checksum is wrong");
}
