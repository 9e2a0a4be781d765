// The sequence numbers of a request for repetition: nnn, nnn-nnn or nnn/nnn/nnn.

import { formatNumber } from "../sequence.js";

export const MAX_NUMBERS_ASKED = 10_000;
/** A longer run gets a range of its own; shorter ones share a list. */
const MAX_LISTED_RUN = 10;
export const MAX_LISTED = 50;

/** In the order asked, each once; a range may cross the wrap. Null if it is unreadable or asks for too many. */
export function readNumberList(text: string, digits: number): number[] | null {
  const cycle = 10 ** digits;
  const numbers = new Set<number>();
  let asked = 0;
  for (const part of text.split("/")) {
    const [, from, to = from] = /^ ?(\d{1,5}) ?(?:- ?(\d{1,5}) ?)?$/.exec(part) ?? [];
    if (from === undefined || Number(from) >= cycle || Number(to) >= cycle) return null;
    const count = ((Number(to) - Number(from) + cycle) % cycle) + 1;
    asked += count;
    if (asked > MAX_NUMBERS_ASKED) return null;
    for (let step = 0; step < count; step++) numbers.add((Number(from) + step) % cycle);
  }
  return [...numbers];
}

/** Whether the text is one of the standard's three forms. We also read a mixture of ranges and lists, but never send one. */
export const isStandardList = (text: string): boolean => /^\d+(?:-\d+|(?:\/\d+)*)$/.test(text);

/** As few lists in the standard's forms as will do. Each needs a message of its own. */
export function writeNumberLists(numbers: readonly number[], digits: number): string[] {
  const runs: number[][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run && ((run.at(-1) as number) + 1) % 10 ** digits === number) run.push(number);
    else runs.push([number]);
  }
  const show = (number = 0): string => formatNumber(number, digits);
  const isRange = (run: readonly number[]): boolean => run.length > (runs.length === 1 ? 1 : MAX_LISTED_RUN);
  const lists = runs.filter(isRange).map((run) => `${show(run[0])}-${show(run.at(-1))}`);
  const singles = runs.filter((run) => !isRange(run)).flat();
  for (let at = 0; at < singles.length; at += MAX_LISTED)
    lists.push(
      singles
        .slice(at, at + MAX_LISTED)
        .map(show)
        .join("/"),
    );
  return lists;
}
