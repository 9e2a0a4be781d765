// Decides whether a file holds bulletins or is relayed whole, and takes the bulletins out.
// The name decides first, then the content.

import { type Chunks, type Compression, compressionOf, membersOf } from "./compression/archive.js";
import { CutShortError } from "./compression/byte-sink.js";
import { type Naming, OPAQUE_FILE, type UnpackedContent, unpackContent, WHOLE_FILE } from "./containers/content.js";
import { MAX_DAMAGE_REPORTS, type Take } from "./containers/scanner.js";
import { splitExtensions } from "./names/extensions.js";
import type { FileName } from "./names/file-name.js";
import { headingInName } from "./names/heading-in-name.js";
import { hasOpaqueType } from "./names/opaque.js";
import { parseName } from "./names/parse.js";
import { Pace, RECORD_COST_OCTETS } from "./pace.js";
import { error, type Problem } from "./problem.js";

export interface Unpackable {
  readonly fields: FileName | null;
  readonly size: number;
  /** The content from its start. May be called more than once. */
  read(): Chunks;
}

export interface UnpackOptions {
  /** Let the content decide even under a name that marks a file. */
  readonly always: boolean;
  readonly arrivalMs: number;
  readonly maxUnpackedOctets?: number;
}

export const DEFAULT_MAX_UNPACKED_OCTETS = 64 * 1024 * 1024;

class TooLargeError extends Error {}

/** Hands the messages to `take` in file order, in one or more lots. Other work gets a turn whenever `pace` says. */
export async function unpackFile(
  file: Unpackable,
  options: UnpackOptions,
  take: Take,
  pace = new Pace(),
): Promise<UnpackedContent> {
  const naming = namingOf(file.fields, options);
  if (!naming) return WHOLE_FILE;
  let compression: Compression | null = null;
  for await (const head of file.read()) {
    compression = compressionOf(head);
    break;
  }
  return compression
    ? unpackArchive(compression, file, naming, options, pace, take)
    : unpackContent(file.read(), naming, pace, take);
}

/** Metadata, and an archive that we do not open, only borrow the name of a bulletin. */
export function namesBulletin(fields: FileName): boolean {
  return /^[AT]$/i.test(fields.pflag ?? "") && !hasOpaqueType(fields);
}

/** Null if the name marks a file. */
function namingOf(fields: FileName | null, { always, arrivalMs }: UnpackOptions): Naming | null {
  if (fields && hasOpaqueType(fields)) return null;
  if (fields?.pflag && !namesBulletin(fields) && !always) return null;
  const heading = fields && namesBulletin(fields) ? headingInName(fields, arrivalMs) : null;
  return { heading, isBatch: fields?.convention === "legacy" };
}

/** Null for a member that is a file. One with a destination of its own must not be routed by its heading. */
function memberNaming(name: string, archive: FileName | null, options: UnpackOptions): Naming | null {
  const fields = parseName(name);
  const isForAnother = fields?.destination && fields.destination.toUpperCase() !== archive?.destination?.toUpperCase();
  return isForAnother || hasOpaqueType(splitExtensions(name)) ? null : namingOf(fields, options);
}

async function unpackArchive(
  compression: Compression,
  file: Unpackable,
  naming: Naming,
  options: UnpackOptions,
  pace: Pace,
  take: Take,
): Promise<UnpackedContent> {
  const limit = options.maxUnpackedOctets ?? DEFAULT_MAX_UNPACKED_OCTETS;
  if (compression !== "gz" && file.size > limit) return WHOLE_FILE;
  let [bulletins, unreadable, isFile, octets] = [0, 0, false, 0];
  const damage: Problem[] = [];
  const faults: unknown[] = [];

  /** Ends at a fault, instead of throwing, so that the whole bulletins before it can be saved. */
  async function* bounded(content: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of content) {
        octets += chunk.length;
        if (octets > limit) throw new TooLargeError(`it unpacks to more than the limit of ${limit} octets`);
        yield chunk;
      }
    } catch (thrown) {
      faults.push(thrown);
    }
  }

  let [isTaking, isOpaque] = [false, false];
  try {
    for await (const member of membersOf(compression, file.read(), pace)) {
      if (pace.spend(RECORD_COST_OCTETS)) await pace.pause();
      const own = member.name === null ? naming : memberNaming(member.name, file.fields, options);
      const meant = own && { ...own, heading: own.heading ?? (member.isOnly ? naming.heading : null) };
      isTaking = true;
      const ending = () => (faults.length === 0 ? "whole" : isCutShort(faults[0]) ? "cut" : "corrupt");
      const result = meant ? await unpackContent(bounded(member.content), meant, pace, take, ending) : OPAQUE_FILE;
      isTaking = false;
      bulletins += result.bulletins;
      unreadable += result.unreadable;
      isFile ||= result.isFile;
      isOpaque ||= result.isOpaque ?? false;
      damage.push(...result.damage.slice(0, MAX_DAMAGE_REPORTS - damage.length));
      if (faults.length > 0) break;
    }
  } catch (thrown) {
    if (isTaking) throw thrown;
    faults.push(thrown);
  }

  const [fault] = faults;
  // Our own disk's failure says nothing about the file.
  if (fault instanceof Error && "syscall" in fault) throw fault;
  const holdsBulletins = bulletins + unreadable > 0 || damage.length > 0 || naming.heading !== null || naming.isBatch;
  if (!holdsBulletins && (fault || isFile || octets === 0) && !(fault instanceof TooLargeError && !isFile))
    return WHOLE_FILE;
  if (fault) damage.unshift(error(`the ${compression} data cannot be unpacked: ${(fault as Error).message}`));
  return {
    bulletins,
    unreadable,
    isFile: isFile || (bulletins === 0 && damage.length === 0 && octets === 0),
    damage,
    ...(isOpaque && { isOpaque }),
  };
}

function isCutShort(fault: unknown): boolean {
  return fault instanceof CutShortError || (fault instanceof Error && "code" in fault && fault.code === "Z_BUF_ERROR");
}
