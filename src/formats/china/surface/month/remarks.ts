// The remarks of an A file: notes on the observations, and the station's history (QX/T 119 clause 3.6.5 and table 6).

import { quoted } from "../../../../message/printable.js";
import { Problems } from "../../../problems.js";
import {
  asText,
  coded,
  either,
  type FieldReader,
  type FieldValues,
  type GroupField,
  readField,
  scaled,
} from "../../common/fields.js";
import type { NumberedLine } from "../../common/lines.js";
import { ALTITUDE, latitude, longitude } from "../../common/station.js";
import type { Rejects } from "../parts.js";
import { count } from "../values.js";

const prose = (name: string): GroupField => [name, null, asText];
const number = (name: string, read: FieldReader = count): GroupField => [name, null, read];

const CHANGED: GroupField = [
  "monthDay",
  4,
  (text) => (/^[01]\d[0-3]\d$/.test(text) ? `${text.slice(0, 2)}-${text.slice(2)}` : undefined),
];
const POSITION = [number("latitudeDeg", latitude), number("longitudeDeg", longitude)];
const SITE = [CHANGED, ...POSITION, ALTITUDE, prose("address"), prose("surroundings"), prose("displacement")];

const REMARKS: Readonly<Record<string, readonly [subject: string, ...GroupField[]]>> = {
  BB: ["note", prose("days"), prose("text")],
  "00": ["exact position", ...POSITION],
  "01": ["station name", CHANGED, prose("stationName")],
  "02": ["station number", CHANGED, prose("station")],
  "03": ["station class", CHANGED, prose("stationClass")],
  "04": ["authority", CHANGED, prose("authority")],
  "05": ["site moved", ...SITE],
  "55": ["site described anew", ...SITE],
  "06": [
    "obstacle",
    CHANGED,
    prose("direction"),
    prose("obstacle"),
    number("elevationDeg"),
    number("widthDeg"),
    number("distanceM"),
  ],
  "07": ["element added", CHANGED, prose("element")],
  "77": ["element dropped", CHANGED, prose("element")],
  "08": [
    "instrument",
    CHANGED,
    prose("element"),
    prose("instrument"),
    number("heightM", scaled(1)),
    number("platformHeightM", scaled(1)),
  ],
  "09": ["time system", CHANGED, prose("timeSystem")],
  "10": [
    "observing hours",
    number("timesADay", either(count, coded({ 自动: { value: null, flag: "automatic" } }))),
    prose("hours"),
  ],
  "11": ["night watch", ["hasNightWatch", null, coded({ 守班: true, 不守班: false })]],
  "12": ["other change", CHANGED, prose("text")],
  "13": ["picture", prose("fileName"), prose("text")],
};

export function readRemark(source: NumberedLine, rejects: Rejects): FieldValues[] {
  const [given = "", ...groups] = source.text.split("/");
  const code = given.toUpperCase();
  const layout = /^(?:BB|\d\d)$/.test(code) ? REMARKS[code] : undefined;
  if (!layout) {
    rejects.passOver(`${quoted(source.text)} is no known remark`, [source]);
    return [];
  }
  const [subject, ...fields] = layout;
  const remark: FieldValues = { code, subject };
  for (const [index, field] of fields.entries()) {
    // The last field may have solidi of its own.
    const text = (index === fields.length - 1 ? groups.slice(index).join("/") : groups[index])?.trim();
    readField(remark, field, text || "/", null, source, new Problems());
  }
  if (remark.unread || groups.length < fields.length) {
    rejects.problems.warning(`the remark is not in the form of ${code} (${subject})`, { line: source.line });
  }
  return [{ ...remark, ...listedIn(remark) }];
}

/** The fields that have parts of their own. */
function listedIn({ hours, surroundings, displacement }: FieldValues): FieldValues {
  const parts = (text: string): string[] => text.split(/[;；]/).map((part) => part.trim());
  const listed: FieldValues = {};
  if (typeof hours === "string") {
    listed.hoursBeijing = parts(hours).every((hour) => /^\d\d?$/.test(hour)) ? parts(hours).map(Number) : null;
  }
  if (typeof surroundings === "string") listed.surroundings = parts(surroundings);
  if (typeof displacement === "string") {
    const [distance = "", direction] = parts(displacement);
    listed.distanceM = count(distance, null) ?? null;
    listed.direction = direction || null;
  }
  return listed;
}
