import type { FieldReader, Flagged } from "./fields.js";

const POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split(" ");

export const CALM: Flagged = { value: null, flag: "calm" };

/** Three letters, padded in front with P for 16 points or A for 8; in degrees, with north as 360. */
export const compassDirection: FieldReader = (text) => {
  const point = text.toUpperCase().replace(/^[PA]+/, "");
  if (point === "C") return CALM;
  return POINTS.includes(point) ? POINTS.indexOf(point) * 22.5 || 360 : undefined;
};
