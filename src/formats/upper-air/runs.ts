// Reads a run of levels by position, and finds its place again after a group is garbled, lost or added.
// Any figures may be data (31313 is also -31.3 °C), so a group is judged only where a level may start.

import type { Group } from "../text/groups.js";
import { isSolidi, opensSection, type UpperAirReader } from "./reader.js";

/** A group that opens one or more levels. */
export interface Head {
  /** Its place in the run's order. */
  readonly rank: number;
  /** How many groups belong to it. */
  readonly size: number;
  /** False if it may come here, but another was due first. */
  readonly isDue: boolean;
  /** Its groups would be solidi, so nothing is lost without them. */
  readonly isEmpty?: boolean;
  read(head: Group, body: readonly Group[]): void;
}

/** The head that is so many groups ahead, if that group can follow one of this rank. */
export type LevelRun = (ahead: number, after: number) => Head | null;

export const START = -1;

const LOOKAHEAD = 3;
/** One head that is due could be chance; with another behind it, it is not. */
const CONVINCING = 1.5;

export function readRun(reader: UpperAirReader, run: LevelRun): void {
  /** How well the next few heads line up, if one starts here. */
  const fit = (ahead: number, after: number, depth = LOOKAHEAD): number => {
    if (depth === 0 || ahead > reader.remaining) return 0;
    const head = run(ahead, after);
    if (head) return (head.isDue ? 1 : 0.5) + fit(ahead + 1 + head.size, head.rank, depth - 1);
    return ahead === reader.remaining || opensSection(reader.peek(ahead)) ? depth : 0;
  };

  /** A head that is not due may be data of a level that lost its own, if a better one lies among its groups. */
  const startsAt = (ahead: number, after: number): boolean => {
    const [head, own] = [run(ahead, after), fit(ahead, after)];
    const rivals = Array.from({ length: head && !head.isDue ? head.size : 0 }, (_, at) => ahead + 1 + at);
    return own >= CONVINCING && rivals.every((rival) => fit(rival, after) <= own);
  };

  const sizeOf = ({ size, rank }: Head): number => {
    let [best, bestFit] = [size, fit(1 + size, rank)];
    for (let fewer = size - 1; fewer >= 0 && bestFit < LOOKAHEAD; fewer--) {
      const other = fit(1 + fewer, rank);
      if (other >= CONVINCING && other >= bestFit + 1) [best, bestFit] = [fewer, other];
    }
    return best;
  };

  for (let rank = START; reader.remaining > 0; ) {
    const head = run(0, rank);
    if (!head && opensSection(reader.peek())) return;
    if (!head || (!head.isDue && !startsAt(0, rank))) {
      reader.stray(reader.takeUntil((_, ahead) => ahead > 0 && startsAt(ahead, rank)));
      continue;
    }
    const [first, ...body] = reader.take(1 + sizeOf(head)) as [Group, ...Group[]];
    const isShort = body.length < head.size && !(head.isEmpty && body.every(({ text }) => isSolidi(text)));
    const isCutOff = reader.remaining === 0 && !reader.isEnded;
    if (isShort) reader.error(`${first.text} is followed by ${body.length} of its ${head.size} groups`, first);
    // Nothing says which group was lost, so the others could be misread.
    const isSafe = body.length === head.size || isCutOff;
    if (!isSafe) reader.keep(body);
    head.read(first, isSafe ? body : []);
    rank = head.rank;
  }
}
