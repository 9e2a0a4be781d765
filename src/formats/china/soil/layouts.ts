// The groups of a soil moisture M file (DB41/T 1502 4.3 to 4.5).

import { coded, type FieldReader, type GroupField, scaled } from "../common/fields.js";
import { ALTITUDE, latitude, longitude, MONTH, STATION, YEAR } from "../common/station.js";

const matching =
  (shape: RegExp): FieldReader =>
  (text) =>
    shape.test(text) ? text : undefined;

export const HEADER: readonly GroupField[] = [
  STATION,
  ["latitudeDeg", null, latitude],
  ["longitudeDeg", null, longitude],
  ALTITUDE,
  ["plotCode", 4, matching(/^\d+$/)],
  ["sensorFlags", 8, matching(/^[01]+$/)],
  ["hasQualityPart", 1, coded({ 0: false, 1: true })],
  YEAR,
  MONTH,
];

/** 4.3 e). Any other code is a crop's too, from a table that the standard only cites. */
export const PLOTS: Readonly<Record<string, string>> = { "0000": "fixed", 2000: "forest" };
export const CROPS: Readonly<Record<string, string>> = { "03": "wheat and related cereals" };
export const CROP_ATTRIBUTES: Readonly<Record<string, string>> = { "0301": "winter-type winter wheat" };

/** There is no sensor at 60 to 70 cm, nor at 80 to 90 cm. */
export const LAYERS = [0, 10, 20, 30, 40, 50, 70, 90].map((topCm) => ({ topCm, bottomCm: topCm + 10 }));
const PROFILE_DEPTHS_CM = [30, 50, 100];

/** 4.4: a line for each, with a group for each layer. The first line is a segment of its own. */
export const SOIL_PROPERTIES: readonly GroupField[] = [
  ["textureCode", 1, matching(/^\w$/)],
  ["fieldCapacityPercent", 3, scaled(1, 0)],
  ["bulkDensityGPerCm3", 3, scaled(2, 0)],
  ["wiltingPointPercent", 3, scaled(1, 0)],
];

export interface SoilElement {
  readonly indicator: string;
  readonly name: string;
  readonly title: string;
  readonly unit: "Percent" | "Mm";
  readonly decimals: number;
  readonly least: number;
  readonly most?: number;
}

/** 4.5. Soil that is drier than its wilting point has less than no available water. */
export const ELEMENTS: readonly SoilElement[] = [
  {
    indicator: "Q",
    name: "volumetricWater",
    title: "Water by volume",
    unit: "Percent",
    decimals: 1,
    least: 0,
    most: 100,
  },
  { indicator: "W", name: "gravimetricWater", title: "Water by weight", unit: "Percent", decimals: 1, least: 0 },
  { indicator: "R", name: "relativeMoisture", title: "Relative moisture", unit: "Percent", decimals: 0, least: 0 },
  { indicator: "V", name: "totalStorage", title: "Total water stored", unit: "Mm", decimals: 0, least: 0 },
  { indicator: "U", name: "availableStorage", title: "Available water stored", unit: "Mm", decimals: 0, least: -999 },
];

/** The names of each layer's mean, maximum and minimum. */
export function layerNames({ unit }: SoilElement): string[][] {
  return LAYERS.map(({ topCm, bottomCm }) =>
    ["mean", "max", "min"].map((statistic) => `${statistic}${topCm}To${bottomCm}cm${unit}`),
  );
}

/** The 27 groups of a line. */
export function lineLayout(element: SoilElement): GroupField[] {
  const names = [...layerNames(element).flat(), ...PROFILE_DEPTHS_CM.map((cm) => `mean0To${cm}cm${element.unit}`)];
  return names.map((name) => [name, 4, scaled(element.decimals, element.least, element.most)]);
}
