// What a decoded BUFR message is, and how a template gives names to its values.

import type { Sheet } from "../format.js";
import type { Descriptor, Overlay } from "./tables.js";

/** The facts of sections 0 to 3. */
export interface Header {
  readonly edition: number;
  readonly lengthOctets: number;
  readonly masterTable: number;
  readonly masterTableVersion: number;
  readonly localTableVersion: number;
  readonly centre: number;
  readonly subCentre: number;
  readonly updateSequence: number;
  readonly dataCategory: number;
  /** Null before edition 4. */
  readonly internationalSubCategory: number | null;
  readonly localSubCategory: number;
  /** Null if section 1 holds no real date. */
  readonly typicalTime: string | null;
  /** What follows WMO's octets in section 1. */
  readonly section1LocalHex: string | null;
  /** Section 2, from its octet 5. */
  readonly section2Hex: string | null;
  readonly subsetCount: number;
  readonly observed: boolean;
  readonly compressed: boolean;
}

/** Text has no padding. A whole number that needs more than 53 bits is a string of its digits. */
export type DatumValue = number | string | null;

export interface Datum {
  /** Six digits, such as "012101". */
  readonly descriptor: string;
  /** In the units of Table B. */
  readonly value: DatumValue;
  /** The field that 2 04 YYY puts before the element. All ones is a value like any other. */
  readonly associated?: number;
  /** What `associated` means: the last 0 31 021. */
  readonly associatedSignificance?: number | null;
  /** The index in its subset of the element to which a bit-map ties it. */
  readonly refersTo?: number;
}

/** A fixed or delayed replication, without its factor. One that was made no times has no passes. */
export interface Replication {
  readonly passes: readonly (readonly Branch[])[];
}

/** Sequences leave no trace: their members stand in their place. Tell the two apart with `"passes" in branch`. */
export type Branch = Datum | Replication;

/** One way to read a template's data. */
export interface TemplateLayout extends Overlay {
  /** Becomes `messages[].layout`. */
  readonly name: string;
  /** Given as a warning when the data is read in this way. */
  readonly warning?: string;
}

/** A message whose data fitted one of its template's layouts. */
export interface Fitted {
  readonly header: Header;
  readonly layout: TemplateLayout;
  readonly subsets: readonly (readonly Branch[])[];
  /** These place a problem at the message's data section. */
  warning(message: string): void;
  error(message: string): void;
}

export interface Template<Entry extends object = object> {
  /** In lower case. Becomes the content's `variant`, and `messages[].template`. */
  readonly name: string;
  /** `descriptors` are those of section 3. */
  matches(header: Header, descriptors: readonly Descriptor[]): boolean;
  /**
   * At least one. Each is laid over the master and user's tables in turn, until the data fills its section with no
   * more than padding left. If none does, the first is used. Return the same objects each time: they key a cache.
   */
  layouts(header: Header): readonly TemplateLayout[];
  /** Becomes `messages[].records`. Called only if every subset was read. */
  records(message: Fitted): Entry[];
  /** Any that the usual identifying elements do not give. */
  stations?(records: readonly Entry[]): string[];
  /** Shown before the sheets of elements. */
  sheets(records: readonly Entry[]): Iterable<Sheet>;
}
