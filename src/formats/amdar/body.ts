// The observation lines of one downlink report, plain or compressed.

import { quoted } from "../../message/printable.js";
import type { Problems } from "../problems.js";
import { fromBase40 } from "./base40.js";
import { cut, cutShrunk, fits, isMissing, widthOf } from "./columns.js";
import type { DownlinkField, ParameterForm } from "./layout.js";
import type { DownlinkLine } from "./messages.js";
import { type AircraftObservation, type DownlinkValues, observationOf } from "./observation.js";

export interface BodyLayout {
  readonly isCompressed: boolean;
  readonly fields: Readonly<Record<ParameterForm, readonly DownlinkField[]>>;
  /** The fields are followed by some whose widths we do not know. */
  readonly isOpenEnded: boolean;
}

export interface Body {
  readonly observations: AircraftObservation[];
  readonly unread: DownlinkLine[];
}

const DAY_MS = 86_400_000;
/** How far an aircraft's clock may be ahead of ours. */
const CLOCK_ERROR_MS = 3_600_000;
/** With more than this, the line is out of step, and the fields that look sound are not to be trusted. */
const MAX_GARBLED_FIELDS = 2;

export function readBody(
  lines: readonly DownlinkLine[],
  layout: BodyLayout,
  arrivalMs: number,
  problems: Problems,
): Body {
  const { isCompressed, isOpenEnded } = layout;
  const body: Body = { observations: [], unread: [] };
  const isShrunk = !isCompressed && hasShrunk(lines, layout.fields.plain);
  if (isShrunk) problems.warning("the observations have lost blanks, so their fields are out of column", lines[0]);
  let latestMs = arrivalMs + CLOCK_ERROR_MS;
  let monthMs: number | null = null;
  let previous: DownlinkValues["numbers"] = {};

  lines.forEach((line, index) => {
    const fields = layout.fields[isCompressed ? (index === 0 ? "first" : "later") : "plain"];
    const known = isOpenEnded ? line.text.slice(0, widthOf(fields)) : line.text;
    const texts = cut(known, fields) ?? (isShrunk ? cutShrunk(known.trimEnd(), fields) : null);
    if (!texts || isOutOfStep(texts, fields)) {
      const length = `has ${line.text.trimEnd().length} characters where its header calls for ${widthOf(fields)}`;
      problems.error(`the observation ${texts ? "does not keep to its columns" : length}`, line);
      body.unread.push(line);
      previous = {};
      return;
    }
    const { values, isSound } = valuesOf(texts, fields, previous, line, problems);
    if (!isSound || isOpenEnded) body.unread.push(line);
    previous = values.numbers;

    const seconds = values.numbers.time;
    if (seconds !== undefined && (monthMs === null || !isCompressed)) {
      const isFirst = monthMs === null;
      monthMs = monthOf(seconds, latestMs);
      // One flight must not be split between two months by the moment of its arrival.
      if (isFirst) latestMs = Math.max(latestMs, monthMs + seconds * 1000 + DAY_MS);
    }
    const timeMs = seconds === undefined || monthMs === null ? null : monthMs + seconds * 1000;
    body.observations.push(observationOf(values, timeMs, isCompressed));
  });
  return body;
}

/** One short line among sound ones has lost a figure, not a blank, and must not be guessed at. */
function hasShrunk(lines: readonly DownlinkLine[], fields: readonly DownlinkField[]): boolean {
  if (lines.some(({ text }) => text.trimEnd().includes("  "))) return false;
  const shrunk = lines.filter(({ text }) => !cut(text, fields) && cutShrunk(text.trimEnd(), fields));
  return shrunk.length > lines.length / 2;
}

function isOutOfStep(texts: readonly string[], fields: readonly DownlinkField[]): boolean {
  const garbled = fields.filter((field, index) => !fits(field, texts[index] ?? ""));
  return garbled.length > MAX_GARBLED_FIELDS || texts.some((text) => /\d $/.test(text));
}

function valuesOf(
  texts: readonly string[],
  fields: readonly DownlinkField[],
  previous: DownlinkValues["numbers"],
  { line }: DownlinkLine,
  problems: Problems,
): { values: DownlinkValues; isSound: boolean } {
  const values: DownlinkValues = { numbers: {}, texts: {} };
  let isSound = true;
  let column = 1;
  fields.forEach((field, index) => {
    const text = texts[index] ?? "";
    const fault = isMissing(text) ? null : readField(field, text, previous, values);
    if (fault) problems.error(`${field.name} ${quoted(text)} ${fault}`, { line, column });
    isSound &&= !fault;
    column += text.length;
  });
  return { values, isSound };
}

/** Adds the field's value, or says what is wrong with it. */
function readField(
  field: DownlinkField,
  text: string,
  previous: DownlinkValues["numbers"],
  values: DownlinkValues,
): string | null {
  const { name, range: [lowest, highest] = [0, 0] } = field;
  if (!fits(field, text)) return "is garbled";
  if (field.shape) {
    values.texts[name] = text.trim();
    return null;
  }
  const sent = field.isBase40 ? fromBase40(text, field.hasOffset) : Number(text.replaceAll(" ", ""));
  const base = field.isDelta ? previous[name] : 0;
  if (sent === null || base === undefined) return null;
  let value = base + sent / (field.divisor ?? 1);
  // Changes carry a flight over the date line, and into the next month.
  if (field.isDelta && name === "longitude" && Math.abs(value) > 180) value -= 360 * Math.sign(value);
  if (value < lowest || (value > highest && !(field.isDelta && name === "time"))) return "is out of range";
  values.numbers[name] = value;
  return null;
}

/** The start of the latest month that has such a second, and has it no later than `latestMs`. */
function monthOf(seconds: number, latestMs: number): number {
  const latest = new Date(latestMs);
  for (let month = latest.getUTCMonth(); ; month--) {
    const startMs = Date.UTC(latest.getUTCFullYear(), month);
    const timeMs = startMs + seconds * 1000;
    if (timeMs <= latestMs && timeMs < Date.UTC(latest.getUTCFullYear(), month + 1)) return startMs;
  }
}
