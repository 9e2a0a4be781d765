// The three elements of QX/T 626, and how their values are written (C.2.2.2).

import { type FieldReader, type GroupField, humidity, scaled } from "../common/fields.js";

export interface ChartElement {
  readonly name: "pressure" | "temperature" | "humidity";
  readonly value: GroupField & { readonly 0: string };
  /** The fields of each daily extreme and its time, in the order of D.2.2.2. */
  readonly extremes: readonly (readonly [end: "max" | "min", value: string, time: string])[];
  /** The field of a trace's scale. */
  readonly scale: string;
}

const tenths = scaled(1);
const shaped =
  (shape: RegExp): FieldReader =>
  (text, context) =>
    shape.test(text) ? tenths(text, context) : undefined;

export const ELEMENTS: Readonly<Record<string, ChartElement>> = {
  P: {
    name: "pressure",
    value: ["pressureHpa", 5, shaped(/^[01]\d+$/)],
    extremes: [
      ["max", "maxPressureHpa", "maxPressureTime"],
      ["min", "minPressureHpa", "minPressureTime"],
    ],
    scale: "scaleHpaPerPx",
  },
  T: {
    name: "temperature",
    value: ["temperatureC", 4, shaped(/^[-0]\d+$/)],
    extremes: [
      ["max", "maxTemperatureC", "maxTemperatureTime"],
      ["min", "minTemperatureC", "minTemperatureTime"],
    ],
    scale: "scaleCPerPx",
  },
  U: {
    name: "humidity",
    value: ["relativeHumidityPercent", 2, humidity],
    extremes: [["min", "minRelativeHumidityPercent", "minRelativeHumidityTime"]],
    scale: "scalePercentPerPx",
  },
};
