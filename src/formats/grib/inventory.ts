// What we tell of GRIB messages. Both editions share one shape.

import type { NameAndUnit } from "./names.js";

export interface GribData {
  readonly messages: readonly GribMessage[];
}

export interface GribMessage extends Identification {
  readonly edition: 1 | 2;
  /** Octets before it in the content. */
  readonly offset: number;
  /** As the message states it. */
  readonly lengthOctets: number | null;
  readonly fields: readonly GribField[];
}

export interface Identification {
  readonly centre: number | null;
  readonly centreName: string | null;
  readonly subCentre: number | null;
  /** Of the parameter table in edition 1, of the master tables in edition 2. */
  readonly tablesVersion: number | null;
  readonly referenceTime: string | null;
}

export type MessageBody = Identification & Pick<GribMessage, "fields">;

export const UNREADABLE: MessageBody = {
  centre: null,
  centreName: null,
  subCentre: null,
  tablesVersion: null,
  referenceTime: null,
  fields: [],
};

export interface GribField extends Product {
  readonly grid: GribGrid;
  readonly packing: Packing;
  readonly hasBitMap: boolean;
  /** The values in the data section: the grid's points, less those that a bit-map leaves out. */
  readonly valueCount: number | null;
  /** Only for bi-Fourier packing. */
  readonly coefficients: readonly Coefficient[] | null;
}

export interface Product extends Timing {
  readonly productTemplate: number | null;
  /** The start of a product template that we have no layout for. */
  readonly unreadHex: string | null;
  readonly parameter: GribParameter;
  readonly level: GribLevel | null;
  /** The other bound of a layer. */
  readonly secondLevel: GribLevel | null;
  readonly ensembleMember: number | null;
}

export interface GribParameter extends NameAndUnit {
  /** `discipline.category.number` in edition 2, `table.number` in edition 1. */
  readonly code: string;
}

export interface GribLevel extends NameAndUnit {
  readonly type: number;
  readonly value: number | null;
}

export interface Timing {
  /** From the reference time to `validFrom`. */
  readonly forecastSeconds: number | null;
  readonly validFrom: string | null;
  readonly validTo: string | null;
  /** What was done over the period, such as `Accumulation`. */
  readonly statistic: string | null;
}

export type Entries = Readonly<Record<string, number | null>>;

export interface GribGrid {
  /** Null when edition 1 names a catalogued grid without describing it. */
  readonly template: number | null;
  readonly name: string | null;
  readonly pointCount: number | null;
  readonly definition: Entries;
  /** The start of a template that we have no layout for. */
  readonly unreadHex: string | null;
}

export interface Packing {
  /** Edition 1 has no templates. */
  readonly template: number | null;
  readonly name: string | null;
  readonly definition: Entries;
}

export interface Coefficient {
  readonly m: number;
  readonly n: number;
  /** Real or imaginary in m, then in n: rr, ri, ir, ii. */
  readonly values: readonly (number | null)[];
}
