// The tables that we ship. They are text in order of descriptor, and an entry is parsed when it is first asked for.

import { LOCAL_ENTRIES } from "./generated/local.js";
import { MASTER_ENTRIES, NEWEST_VERSION } from "./generated/master.js";
import { type BufrElement, codeOf, type Descriptor, elementOf, type Tables } from "./tables.js";

export { NEWEST_VERSION };

/** The columns of a line, after its descriptor. The first names the tables that it belongs to. */
type Entry = readonly string[];

const MASTER = new Map<number, Tables>();
const LOCAL = new Map<string, Tables>();
let localNames: ReadonlySet<string> | undefined;

/**
 * A descriptor that the version lacks comes from the nearest that has it, as centres often declare too old a one. A
 * version newer than ours gets no withdrawn entry, since WMO has given some of their numbers to others.
 */
export function masterTables(declared: number): Tables {
  const version = Math.min(declared, NEWEST_VERSION + 1);
  const nearest = (entries: Entry[]): Entry | undefined =>
    entries.sort(([a = ""], [b = ""]) => distance(version, a) - distance(version, b))[0];
  const current = (entries: Entry[]): Entry | undefined =>
    entries.find(([ranges = ""]) => distance(NEWEST_VERSION, ranges) === 0);
  const tables = MASTER.get(version) ?? tablesIn(MASTER_ENTRIES, version > NEWEST_VERSION ? current : nearest);
  MASTER.set(version, tables);
  return tables;
}

/** `name` is "centre/sub-centre/version". */
export function shippedLocalTables(name: string): Tables | undefined {
  localNames ??= new Set(LOCAL_ENTRIES.match(/(?<=[| ])\d+\/\d+\/[\d-]+/g));
  if (!localNames.has(name)) return undefined;
  const own = (entries: Entry[]): Entry | undefined => entries.find(([names]) => names?.split(" ").includes(name));
  const tables = LOCAL.get(name) ?? tablesIn(LOCAL_ENTRIES, own);
  LOCAL.set(name, tables);
  return tables;
}

function distance(version: number, ranges: string): number {
  const distances = ranges.split(" ").map((range) => {
    const [first = 0, last = 0] = range.split("-").map(Number);
    // Any later version is nearer than an earlier one, whose entry was withdrawn.
    return version > last ? NEWEST_VERSION + version - last : Math.max(0, first - version);
  });
  return Math.min(...distances);
}

function tablesIn(text: string, choose: (entries: Entry[]) => Entry | undefined): Tables {
  function finder<Found>(parse: (entry: Entry, descriptor: Descriptor) => Found) {
    const found = new Map<Descriptor, Found>();
    return (descriptor: Descriptor): Found | undefined => {
      const entry = found.has(descriptor) ? undefined : choose(entriesOf(text, codeOf(descriptor)));
      if (entry) found.set(descriptor, parse(entry, descriptor));
      return found.get(descriptor);
    };
  }
  return { element: finder(parseElement), sequence: finder(([, members = ""]) => members.split(" ").map(Number)) };
}

function parseElement([, scale, reference, width, unit = "", name = ""]: Entry, descriptor: Descriptor): BufrElement {
  return elementOf([descriptor, name, unit, Number(scale), Number(reference), Number(width)]);
}

/** By binary search. The text starts and ends with a line feed. */
function entriesOf(text: string, code: string): Entry[] {
  let [low, high] = [0, text.length - 1];
  while (low < high) {
    const feed = text.lastIndexOf("\n", (low + high) >> 1);
    if (text.slice(feed + 1, feed + 7) < code) low = text.indexOf("\n", feed + 1);
    else high = feed;
  }
  const entries: Entry[] = [];
  while (text.startsWith(code, low + 1)) {
    const end = text.indexOf("\n", low + 1);
    entries.push(text.slice(low + 8, end).split("|"));
    low = end;
  }
  return entries;
}
