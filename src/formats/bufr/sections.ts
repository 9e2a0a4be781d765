// Finds the BUFR messages in a content, and reads their sections 0 to 3 (Manual on Codes, FM 94, editions 2 to 4).

import type { Content } from "../format.js";
import type { Problems } from "../problems.js";
import { isoOf, utcMs } from "../units.js";
import type { Descriptor } from "./tables.js";
import type { Header } from "./template.js";

export interface Sections {
  readonly header: Header;
  readonly descriptors: readonly Descriptor[];
  /** Section 4, from its octet 5. */
  readonly data: Buffer;
  /** Where section 3 and the data start in the content, counting from 1. */
  readonly descriptorsOctet: number;
  readonly dataOctet: number;
}

/** Each field of section 1, as its first octet and its size. */
const EDITION_3 = {
  masterTable: [4, 1],
  subCentre: [5, 1],
  centre: [6, 1],
  updateSequence: [7, 1],
  flags: [8, 1],
  dataCategory: [9, 1],
  internationalSubCategory: [0, 0],
  localSubCategory: [10, 1],
  masterTableVersion: [11, 1],
  localTableVersion: [12, 1],
  year: [13, 1],
  month: [14, 1],
  day: [15, 1],
  hour: [16, 1],
  minute: [17, 1],
  second: [0, 0],
} as const;

type Section1 = Record<keyof typeof EDITION_3, readonly [octet: number, size: number]>;

const EDITION_2: Section1 = { ...EDITION_3, centre: [5, 2], subCentre: [0, 0] };

const EDITION_4: Section1 = {
  masterTable: [4, 1],
  centre: [5, 2],
  subCentre: [7, 2],
  updateSequence: [9, 1],
  flags: [10, 1],
  dataCategory: [11, 1],
  internationalSubCategory: [12, 1],
  localSubCategory: [13, 1],
  masterTableVersion: [14, 1],
  localTableVersion: [15, 1],
  year: [16, 2],
  month: [18, 1],
  day: [19, 1],
  hour: [20, 1],
  minute: [21, 1],
  second: [22, 1],
};

const EDITIONS: Readonly<Record<number, { readonly fields: Section1; readonly octets: number }>> = {
  2: { fields: EDITION_2, octets: 17 },
  3: { fields: EDITION_3, octets: 17 },
  4: { fields: EDITION_4, octets: 22 },
};

const END = "7777";
const TAB = 9;
const SHORTEST_MESSAGE_OCTETS = 42;
/** Encoders that write whole words, or a record length, leave a few octets after a message. Nothing is lost with them. */
const MAX_STRAY_OCTETS = 6;

/** Of the next "BUFR" that is not a word of prose: an edition follows it, and the zero that starts a short length. */
export function indicatorFrom(bytes: Buffer, from: number): number {
  for (let at = bytes.indexOf("BUFR", from); at >= 0; at = bytes.indexOf("BUFR", at + 4)) {
    if ((bytes[at + 7] ?? TAB) < TAB && (bytes[at + 4] === 0 || bytes[at + 8] === 0)) return at;
  }
  return -1;
}

export function* messagesIn({ bytes, arrivalMs }: Content, problems: Problems): Generator<Sections> {
  let end = 0;
  for (let start = indicatorFrom(bytes, 0); start >= 0; start = indicatorFrom(bytes, end)) {
    checkGap(bytes, end, start, problems);
    const edition = bytes.readUInt8(start + 7);
    const length = bytes.readUIntBE(start + 4, 3);
    const isWhole = length >= 12 && bytes.toString("latin1", start + length - 4, start + length) === END;
    const next = isWhole ? start + length : indicatorFrom(bytes, start + 8);
    end = next < 0 ? bytes.length : next;
    const place = { octet: start + 1 };
    if (!EDITIONS[edition]) {
      problems.warning(`BUFR edition ${edition} is not read`, { octet: start + 8 });
      continue;
    }
    if (!isWhole && length > end - start)
      problems.error(`the message has ${end - start} of its ${length} octets`, place);
    else if (!isWhole) problems.error(`the message does not end in ${END} after its ${length} octets`, place);
    const message = bytes.subarray(start, isWhole ? end - END.length : end);
    const sections = new SectionReader(message, start, isWhole, problems).read(arrivalMs);
    if (sections) yield sections;
  }
  checkGap(bytes, end, bytes.length, problems);
}

function checkGap(bytes: Buffer, from: number, to: number, problems: Problems): void {
  const gap = bytes.subarray(from, to);
  if (gap.every((octet) => octet <= 0x20)) return;
  const place = { octet: from + 1 };
  const isMessage = gap.includes("BUFR") || (gap.length >= SHORTEST_MESSAGE_OCTETS && gap.includes(END));
  if (isMessage) problems.error(`${gap.length} octets are part of a lost message`, place);
  else if (from === 0 || gap.length > MAX_STRAY_OCTETS)
    problems.warning(`${gap.length} octets belong to no message`, place);
}

class SectionReader {
  readonly #message: Buffer;
  readonly #offset: number;
  readonly #isWhole: boolean;
  readonly #problems: Problems;
  #at = 8;

  constructor(message: Buffer, offset: number, isWhole: boolean, problems: Problems) {
    this.#message = message;
    this.#offset = offset;
    this.#isWhole = isWhole;
    this.#problems = problems;
  }

  get #octet(): number {
    return this.#offset + this.#at + 1;
  }

  read(arrivalMs: number): Sections | null {
    const edition = this.#message.readUInt8(7);
    const layout = EDITIONS[edition];
    const first = layout && this.#next(1, layout.octets);
    if (!first) return null;
    const field = (name: keyof Section1): number => {
      const [octet, size] = layout.fields[name];
      return size && first.readUIntBE(octet - 1, size);
    };
    // WMO's flag is the top bit, and the Chinese standards ask for a 1.
    const second = field("flags") === 0 ? undefined : this.#next(2, 4);
    const descriptorsOctet = this.#octet;
    const third = second === null ? null : this.#next(3, 7);
    const dataOctet = this.#octet + 4;
    const fourth = third && this.#next(4, 4);
    if (!third || !fourth) return null;
    const spare = this.#message.length - this.#at;
    if (this.#isWhole && spare > 0) this.#problems.warning(`${spare} octets follow section 4`, { octet: this.#octet });

    const year = fullYear(field("year"), arrivalMs);
    const timeMs = utcMs(year, field("month"), field("day"), field("hour"), field("minute"), field("second"));
    if (timeMs === null) this.#problems.warning("section 1 holds no real date and time", { octet: this.#offset + 9 });
    const header: Header = {
      edition,
      lengthOctets: this.#message.readUIntBE(4, 3),
      masterTable: field("masterTable"),
      masterTableVersion: field("masterTableVersion"),
      localTableVersion: field("localTableVersion"),
      centre: field("centre"),
      subCentre: field("subCentre"),
      updateSequence: field("updateSequence"),
      dataCategory: field("dataCategory"),
      internationalSubCategory: edition < 4 ? null : field("internationalSubCategory"),
      localSubCategory: field("localSubCategory"),
      typicalTime: timeMs === null ? null : isoOf(timeMs),
      section1LocalHex: first.toString("hex", layout.octets) || null,
      section2Hex: second?.toString("hex", 4) ?? null,
      subsetCount: third.readUInt16BE(4),
      observed: (third.readUInt8(6) & 0x80) !== 0,
      compressed: (third.readUInt8(6) & 0x40) !== 0,
    };
    return { header, descriptors: descriptorsIn(third), data: fourth.subarray(4), descriptorsOctet, dataOctet };
  }

  /** A section 4 that is cut short is still given, for what it holds. */
  #next(number: number, leastOctets: number): Buffer | null {
    const left = this.#message.length - this.#at;
    const length = left < 3 ? 0 : this.#message.readUIntBE(this.#at, 3);
    const section = this.#message.subarray(this.#at, this.#at + length);
    if (length < leastOctets || length > left) {
      const wrong = length > left ? `only ${left} are left` : `it needs ${leastOctets}`;
      this.#problems.error(`section ${number} claims ${length} octets, and ${wrong}`, { octet: this.#octet });
      if (number < 4 || section.length < leastOctets) return null;
    }
    this.#at += length;
    return section;
  }
}

function descriptorsIn(section: Buffer): Descriptor[] {
  const descriptors: Descriptor[] = [];
  for (let at = 7; at + 2 <= section.length; at += 2) {
    const bits = section.readUInt16BE(at);
    descriptors.push((bits >> 14) * 100_000 + ((bits >> 8) & 63) * 1000 + (bits & 255));
  }
  // Some encoders pad the section with more than one zero.
  while (descriptors.at(-1) === 0) descriptors.pop();
  return descriptors;
}

/** A year of the century is the latest that is at most ten years ahead. Some encoders count on from 1900. */
function fullYear(year: number, arrivalMs: number): number {
  if (year > 255) return year;
  const latest = new Date(arrivalMs).getUTCFullYear() + 10;
  return latest - ((latest - year) % 100);
}
