// Finds the bulletins in one stream of uncompressed content, if it holds any.

import { type Bulletin, makeBulletin } from "../bulletin.js";
import type { Chunks } from "../compression/archive.js";
import type { HeadingReading } from "../heading.js";
import { kindOf } from "../kind.js";
import { startsLikeArchive } from "../names/opaque.js";
import { tidyText, withoutEditorEncoding } from "../plain-text.js";
import { error, type Problem, warning } from "../problem.js";
import { ContainerScanner, startsWithBulletin } from "./scanner.js";
import { MAX_RECORD_OCTETS } from "./source.js";

/** What a file's name says about its content. */
export interface Naming {
  readonly heading: HeadingReading | null;
  readonly isBatch: boolean;
}

export interface Unpacked {
  readonly bulletins: number;
  /** True if there is content besides bulletins and damage, so that the file must be relayed whole. */
  readonly isFile: boolean;
  readonly damage: readonly Problem[];
  /** The file is no bulletin, even if its name gives a heading. */
  readonly isOpaque?: boolean;
}

export type Take = (bulletins: Bulletin[]) => void | Promise<void>;

export const WHOLE_FILE: Unpacked = { bulletins: 0, isFile: true, damage: [] };
export const OPAQUE_FILE: Unpacked = { ...WHOLE_FILE, isOpaque: true };

const HEAD_OCTETS = 16 * 1024;

/** `ending` is given for decompressed content, and is asked how it ended. Of corrupt content nothing more is taken. */
export async function unpackContent(
  content: Chunks,
  naming: Naming,
  take: Take,
  ending?: () => "whole" | "cut" | "corrupt",
): Promise<Unpacked> {
  const scanner = new ContainerScanner();
  let count = 0;
  const pass = async (bulletins: Bulletin[]): Promise<void> => {
    count += bulletins.length;
    if (bulletins.length > 0) await take(bulletins);
  };

  // Up to the size of one bulletin the content is gathered whole, as an editor's encoding can be undone only then.
  let gathered: Buffer[] | null = [];
  let octets = 0;
  let isContainer: boolean | undefined;
  for await (const chunk of content) {
    if (octets === 0 && naming.heading && startsLikeArchive(chunk)) return OPAQUE_FILE;
    octets += chunk.length;
    if (!gathered) {
      if (isContainer || naming.isBatch) await pass(scanner.push(chunk));
      continue;
    }
    gathered.push(chunk);
    if (octets >= HEAD_OCTETS) isContainer ??= headShowsContainer(Buffer.concat(gathered, HEAD_OCTETS));
    if (isContainer === false && !naming.heading && !naming.isBatch) return WHOLE_FILE;
    if (octets <= MAX_RECORD_OCTETS) continue;
    // A compressed bulletin is read on, to learn whether it keeps within the limit.
    if (isContainer || naming.isBatch) await pass(scanner.push(Buffer.concat(gathered)));
    else if (!ending) return WHOLE_FILE;
    gathered = null;
  }

  const end = ending?.() ?? "whole";
  if (gathered) {
    const raw = gathered.length === 1 ? (gathered[0] as Buffer) : Buffer.concat(gathered);
    const data = withoutEditorEncoding(raw);
    isContainer = startsWithBulletin(data.subarray(0, HEAD_OCTETS));
    if (!isContainer && naming.heading && end === "whole") {
      await pass([bulletinUnderName(naming.heading, raw, data)]);
      return { bulletins: 1, isFile: false, damage: [] };
    }
    if (isContainer || naming.isBatch) await pass(scanner.push(data));
  }
  if (!isContainer && !naming.isBatch) return WHOLE_FILE;
  if (end === "corrupt")
    return { bulletins: count, isFile: false, damage: [error(`nothing after ${count} bulletins can be trusted`)] };
  await pass(scanner.end(end === "whole"));

  // Nothing found: either a file that only has a batch's name, or one bulletin too large to hold in memory.
  const isEmptyBatch = scanner.damage.length === 0 && octets > 0;
  if (count === 0 && !isEmptyBatch && (!isContainer || octets > MAX_RECORD_OCTETS)) return WHOLE_FILE;
  return { bulletins: count, isFile: false, damage: scanner.damage };
}

function headShowsContainer(head: Buffer): boolean {
  // The head may end inside a UTF-16 surrogate pair.
  return [head, head.subarray(0, -2)].some((part) => startsWithBulletin(withoutEditorEncoding(part)));
}

function bulletinUnderName(named: HeadingReading, raw: Buffer, decoded: Buffer): Bulletin {
  const problems = [...named.problems, warning("the content has no heading; this one is from the file's name")];
  const opening = { heading: named.heading, number: null, problems };
  return kindOf(decoded) === "text" ? makeBulletin(opening, tidyText(decoded), "text") : makeBulletin(opening, raw);
}
