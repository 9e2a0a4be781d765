// The fields of station headers, which differ between the standards only in their choice and order.

import { round } from "../../units.js";
import { type FieldReader, type GroupField, scaled } from "./fields.js";

/** Degrees, minutes, perhaps seconds, and the hemisphere's letter; with no letter, north or east. */
function angle(degreeDigits: number, most: number, letters: string): FieldReader {
  const shape = new RegExp(`^(\\d{${degreeDigits}})([0-5]\\d)([0-5]\\d)?([${letters}])?$`, "i");
  return (text) => {
    const [, degrees, minutes, seconds = 0, letter] = shape.exec(text) ?? [];
    const size = Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600;
    return size <= most ? round(letter?.toUpperCase() === letters[1] ? -size : size, 5) : undefined;
  };
}

export const latitude: FieldReader = angle(2, 90, "NS");
export const longitude: FieldReader = angle(3, 180, "EW");

/** A figure for measured or estimated, then tenths of a metre. */
export const altitude: FieldReader = (text) => {
  const value = /^[01][-\d]\d{4}$/.test(text) ? round(Number(text.slice(1)) / 10, 1) : undefined;
  return value !== undefined && text[0] === "1" ? { value, flag: "estimated" } : value;
};

export const STATION: GroupField = [
  "station",
  5,
  (text) => (/^[A-Z\d]{5}$/i.test(text) ? text.toUpperCase() : undefined),
];
export const LATITUDE: GroupField = ["latitudeDeg", 5, latitude];
export const LONGITUDE: GroupField = ["longitudeDeg", 6, longitude];
export const ALTITUDE: GroupField = ["altitudeM", 6, altitude];
export const YEAR: GroupField = ["year", 4, scaled(0, 1800, 2200)];
export const MONTH: GroupField = ["month", 2, scaled(0, 1, 12)];
