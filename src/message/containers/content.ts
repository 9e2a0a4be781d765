// Finds the messages in one stream of uncompressed content, if it holds any.

import { makeBulletin } from "../bulletin.js";
import type { Chunks } from "../compression/archive.js";
import { type HeadingReading, isAddressed } from "../heading.js";
import { kindOf } from "../kind.js";
import { startsLikeArchive } from "../names/opaque.js";
import { joined, type Pace, type PacedSteps, RECORD_COST_OCTETS } from "../pace.js";
import { tidyTextInSteps, withoutEditorEncoding, withoutEditorEncodingInSteps } from "../plain-text.js";
import { error, type Problem, warning } from "../problem.js";
import { findLayout, possibleLayouts } from "./binary-lengths.js";
import { findNextBulletin } from "./delimited.js";
import { ContainerScanner, startsContainer, type Take } from "./scanner.js";
import { MAX_RECORD_OCTETS, sourceOf } from "./source.js";

/** What a file's name says about its content. */
export interface Naming {
  readonly heading: HeadingReading | null;
  readonly isBatch: boolean;
}

export interface UnpackedContent {
  readonly bulletins: number;
  /** How many whole messages have no readable heading. */
  readonly unreadable: number;
  /** True if there is content besides messages and damage, so that the file must be relayed whole. */
  readonly isFile: boolean;
  readonly damage: readonly Problem[];
  /** The file is no bulletin, even if its name gives a heading. */
  readonly isOpaque?: boolean;
}

export const WHOLE_FILE: UnpackedContent = { bulletins: 0, unreadable: 0, isFile: true, damage: [] };
export const OPAQUE_FILE: UnpackedContent = { ...WHOLE_FILE, isOpaque: true };

const HEAD_OCTETS = 16 * 1024;

/** `ending` is given for decompressed content, and is asked how it ended. Of corrupt content nothing more is taken. */
export async function unpackContent(
  content: Chunks,
  naming: Naming,
  pace: Pace,
  take: Take,
  ending?: () => "whole" | "cut" | "corrupt",
): Promise<UnpackedContent> {
  // Up to the size of one bulletin the content is gathered whole, as an editor's encoding can be undone only then.
  let gathered: Buffer[] | null = [];
  let octets = 0;
  let isContainer: boolean | undefined;
  let mayHaveLengths = false;
  let scanner: ContainerScanner | null = null;
  for await (const chunk of content) {
    if (octets === 0 && naming.heading && startsLikeArchive(chunk)) return OPAQUE_FILE;
    octets += chunk.length;
    if (!gathered) {
      await scanner?.push(chunk);
      continue;
    }
    gathered.push(chunk);
    if (octets >= HEAD_OCTETS && isContainer === undefined) {
      const head = Buffer.concat(gathered, HEAD_OCTETS);
      isContainer = await pace.run(headShowsContainer(head, naming, pace));
      mayHaveLengths = possibleLayouts(head, pace).length > 0;
    }
    if (isContainer === false && !mayHaveLengths && !naming.heading && !naming.isBatch) return WHOLE_FILE;
    if (octets <= MAX_RECORD_OCTETS) continue;
    const layout = mayHaveLengths
      ? await pace.run(findLayout(await pace.run(joined(gathered, pace)), isContainer === true, pace))
      : null;
    if (layout) isContainer = true;
    if (isContainer || naming.isBatch) scanner = new ContainerScanner(isContainer === true, pace, take, 0, layout);
    // A compressed bulletin is read on, to learn whether it keeps within the limit.
    else if (!ending || !naming.heading) return WHOLE_FILE;
    for (const piece of gathered) await scanner?.push(piece);
    gathered = null;
  }

  const end = ending?.() ?? "whole";
  if (gathered) {
    if (pace.spend(RECORD_COST_OCTETS)) await pace.pause();
    const raw = await pace.run(joined(gathered.splice(0), pace));
    const data = await pace.run(withoutEditorEncodingInSteps(raw, pace));
    isContainer = await pace.run(startsContainer(data.subarray(0, HEAD_OCTETS), naming.heading !== null, pace));
    const layout = await pace.run(findLayout(raw, isContainer, pace));
    if (layout) isContainer = true;
    if (!isContainer && naming.heading && end === "whole")
      return unpackUnderName(naming.heading, raw, data, pace, take);
    if (isContainer || naming.isBatch) scanner = new ContainerScanner(isContainer, pace, take, 0, layout);
    await scanner?.push(layout ? raw : data);
  }
  if (!scanner) return WHOLE_FILE;
  if (end !== "corrupt") await scanner.end(end === "whole");
  const { bulletins, unreadable, damage, hasTooLong } = scanner;
  const found = { bulletins, unreadable, isFile: false, damage };
  if (end === "corrupt") return { ...found, damage: [error(`nothing after ${bulletins} bulletins can be trusted`)] };

  // Nothing found: either a file that only has a batch's name, or one bulletin too large to hold in memory.
  const isEmptyBatch = damage.length === 0 && octets > 0;
  const isTooLong = hasTooLong || octets > MAX_RECORD_OCTETS;
  return bulletins + unreadable === 0 && !isEmptyBatch && (!isContainer || isTooLong) ? WHOLE_FILE : found;
}

function* headShowsContainer(head: Buffer, { heading }: Naming, pace: Pace): PacedSteps<boolean> {
  // The head may end inside a UTF-16 surrogate pair.
  for (const part of [head, head.subarray(0, -2)])
    if (yield* startsContainer(withoutEditorEncoding(part), heading !== null, pace)) return true;
  return false;
}

/** Content that starts with no heading is a bulletin under the one in the file's name. More may follow a text. */
async function unpackUnderName(
  named: HeadingReading,
  raw: Buffer,
  decoded: Buffer,
  pace: Pace,
  take: Take,
): Promise<UnpackedContent> {
  const problems = [...named.problems, warning("the content has no heading; this one is from the file's name")];
  const opening = { heading: named.heading, number: null, problems };
  const isText = kindOf(decoded) === "text";
  const mayHoldMore = isText && !isAddressed(named.heading);
  const next = mayHoldMore ? await pace.run(findNextBulletin(sourceOf(decoded, true, pace))) : null;
  const text = isText
    ? await pace.run(tidyTextInSteps(decoded.subarray(0, next ?? undefined), MAX_RECORD_OCTETS, pace))
    : raw;
  if (!text) return WHOLE_FILE;
  await take([makeBulletin(opening, text, isText ? "text" : undefined)]);
  if (next === null) return { bulletins: 1, unreadable: 0, isFile: false, damage: [] };

  const scanner = new ContainerScanner(true, pace, take, next);
  await scanner.push(decoded.subarray(next));
  await scanner.end(true);
  return { bulletins: 1 + scanner.bulletins, unreadable: scanner.unreadable, isFile: false, damage: scanner.damage };
}
