// What every format can do. A format does no I/O and never throws at its input: what is wrong is a problem, with its
// place, and the rest is still decoded. In decoded data, what is missing is null, units are in the field names, times
// are ISO UTC, and what is not understood is kept as it came.

import type { Heading } from "../message/heading.js";
import type { Problems } from "./problems.js";

export interface Content {
  /** A bulletin's text, without its heading; or a whole file. */
  readonly bytes: Buffer;
  readonly heading: Heading | null;
  /** Of the file that it is, or came in. */
  readonly name: string | null;
  /** Completes the dates that leave out their month or year. */
  readonly arrivalMs: number;
}

/** Enough to recognise it by. `bytes` may be only the start. */
export interface Glimpse extends Content {
  /** The first few hundred characters, in upper case, with plain line feeds and no leading blanks. */
  readonly start: string;
}

/** What the switch needs to know of it. */
export interface Checked {
  /** Whatever names its stations, ships or aircraft, in any order. */
  readonly stations: readonly string[];
  /** A narrower name that rules may use too, such as `qxt235` for BUFR. */
  readonly variant?: string | null;
}

export interface DecodedContent<Data> extends Checked {
  readonly data: Data;
}

export interface TableFile {
  readonly name: string;
  readonly text: string;
}

/** What the user has added to our knowledge. It stays the same object while it is unchanged, so it can key a cache. */
export interface Aids {
  readonly bufrTables: readonly TableFile[];
}

export type Cell = string | number | boolean | null;

/** Decoded data as a table for people and spreadsheets. */
export interface Sheet {
  readonly title: string;
  /** Field names, units included. */
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  /** A `sounding` has the columns of a level; a `series` has a `time` column, and its numeric ones can be plotted. */
  readonly chart?: "sounding" | "series";
}

/** What a QX/T 129 name is made of, for a file whose own name follows no convention. */
export interface NameParts {
  /** From QX/T 129 table 2, such as SURF. */
  readonly product: string;
  /** A station's five characters, or a CCCC; null for our own centre. */
  readonly originator: string | null;
  /** Of the observation, or the start of the period that the file covers; null if it cannot be told. */
  readonly timeMs: number | null;
  /** From table 4, such as O. */
  readonly ftype: string;
  /** Tells the kind of file, and whatever else sets it apart from its like: capitals, figures and "-". */
  readonly freeformat: string;
  /** From table 5, such as TXT. */
  readonly type: string;
}

export interface Format<Data = unknown> {
  /** In lower case, for `format=` in rules. */
  readonly name: string;
  readonly title: string;
  /** Must be quick, and leave alone what is not surely its own. */
  recognise(glimpse: Glimpse): boolean;
  /** Finds the same problems as `decode`. Only for a format that can do so much faster without building its data. */
  check?(content: Content, problems: Problems, aids: Aids): Checked;
  decode(content: Content, problems: Problems, aids: Aids): DecodedContent<Data>;
  /** The caller may stop early, so a format with many sheets should yield them. */
  present(data: Data): Iterable<Sheet>;
  /** `data` may be from a damaged file, or from only the start of a large one. */
  nameParts?(data: Data, content: Content): NameParts;
  /** The data without what is personal in it. Stations, problems and name parts must never hold any of that. */
  conceal?(data: Data): Data;
}
