// BUFR Tables B and D, and how one set of them is laid over another.

/** F, X and Y as decimal digits: 3 11 010 is 311010, and 0 12 101 is 12101. Within a sequence, Y may pass 255. */
export type Descriptor = number;

/**
 * A `count` is a number whose all ones is a value, not missing. Operators leave it alone, like a `code` or `flag`.
 * Only the new reference of 2 03 YYY is `signed`: its first bit is a minus sign.
 */
export type ElementKind = "number" | "code" | "flag" | "text" | "count" | "signed";

/** A row of Table B. Its value is (bits + reference) / 10^scale. */
export interface BufrElement {
  readonly descriptor: Descriptor;
  /** The descriptor in six digits. */
  readonly code: string;
  readonly name: string;
  readonly unit: string;
  readonly kind: ElementKind;
  readonly scale: number;
  readonly reference: number;
  /** In bits. An element of one bit is never missing. */
  readonly width: number;
}

export interface Tables {
  element(descriptor: Descriptor): BufrElement | undefined;
  sequence(descriptor: Descriptor): readonly Descriptor[] | undefined;
}

/** In the order of Table B's columns. The units "CCITT IA5", "Code table" and "Flag table" set the kind. */
export type ElementRow = readonly [
  descriptor: Descriptor,
  name: string,
  unit: string,
  scale: number,
  reference: number,
  width: number,
];

/** Entries that add to other tables, or replace theirs. */
export interface Overlay {
  readonly elements?: readonly ElementRow[];
  readonly sequences?: Readonly<Record<Descriptor, readonly Descriptor[]>>;
}

/** Of delayed replication and repetition. */
export const FACTORS: ReadonlySet<Descriptor> = new Set([31000, 31001, 31002, 31011, 31012]);

export const fOf = (descriptor: Descriptor): number => Math.floor(descriptor / 100_000);
export const xOf = (descriptor: Descriptor): number => Math.floor(descriptor / 1000) % 100;
export const yOf = (descriptor: Descriptor): number => descriptor % 1000;
export const codeOf = (descriptor: Descriptor): string => String(descriptor).padStart(6, "0");

/** As the Manual on Codes prints it: 0 12 101. */
export const spell = (descriptor: Descriptor): string => codeOf(descriptor).replace(/^(.)(..)/, "$1 $2 ");

export const isLocal = (descriptor: Descriptor): boolean => xOf(descriptor) >= 48 || yOf(descriptor) >= 192;

export function elementOf([descriptor, name, unit, scale, reference, width]: ElementRow): BufrElement {
  return { descriptor, code: codeOf(descriptor), name, unit, kind: kindOf(descriptor, unit), scale, reference, width };
}

function kindOf(descriptor: Descriptor, unit: string): ElementKind {
  if (/CCITT|character/i.test(unit)) return "text";
  if (FACTORS.has(descriptor)) return "count";
  if (/code ?table/i.test(unit)) return "code";
  return /flag ?table/i.test(unit) ? "flag" : "number";
}

const OVERLAID = new WeakMap<Tables, WeakMap<Overlay, Tables>>();

/** The same two objects give the same tables. */
export function overlaid(base: Tables, overlay: Overlay): Tables {
  const made = OVERLAID.get(base) ?? new WeakMap<Overlay, Tables>();
  const known = made.get(overlay);
  if (known) return known;
  const elements = new Map(overlay.elements?.map((row) => [row[0], elementOf(row)]));
  const tables: Tables = {
    element: (descriptor) => elements.get(descriptor) ?? base.element(descriptor),
    sequence: (descriptor) => overlay.sequences?.[descriptor] ?? base.sequence(descriptor),
  };
  OVERLAID.set(base, made.set(overlay, tables));
  return tables;
}

/** The first that knows a descriptor gives it. */
export function stacked(layers: readonly Tables[]): Tables {
  return {
    element: (descriptor) => layers.find((layer) => layer.element(descriptor))?.element(descriptor),
    sequence: (descriptor) => layers.find((layer) => layer.sequence(descriptor))?.sequence(descriptor),
  };
}
