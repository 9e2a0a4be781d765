// An element's code and value, in real units. Its problems quote nothing, as QX/T 800 files hold personal data.

import type { ContentPlace, Problems } from "../../problems.js";
import { isoOf } from "../../units.js";
import { BEIJING_OFFSET_MS } from "../common/beijing-time.js";
import { coded, scaled } from "../common/fields.js";
import type { ElementCode, ValueForm } from "./element-codes.js";
import type { Pair } from "./frame.js";

export type ElementValue = number | string | null | readonly (number | null)[];

export interface FrameElement {
  readonly code: string;
  /** Null if the code is unknown. */
  readonly name: string | null;
  readonly nameZh: string | null;
  /** Null for the only sensor, or for what several were merged into (4.3.4.2). */
  readonly sensor: number | null;
  readonly value: ElementValue;
  readonly unit: string | null;
  /** The value as it came, if it was not understood. */
  readonly unread: string | null;
}

export interface ElementContext {
  readonly lookUp: (code: string) => ElementCode | null;
  /** Of the observation. */
  readonly timeMs: number | null;
  readonly problems: Problems;
}

const DAY_MS = 86_400_000;
/** For the few codes that have no width. */
const MOST_FIGURES = 6;

/** Table A.12 gives low cloud as 2 for some layers and as 3 for others. */
const cloudFamily = coded({ 0: "high", 1: "middle", 2: "low", 3: "low" });

/** Each gives undefined for text that cannot be of its form. */
const READERS: Record<ValueForm, (text: string, code: ElementCode, timeMs: number | null) => ElementValue | undefined> =
  {
    number: (text, { decimals, width }) =>
      text.replace(/^[-+]?0*/, "").length > (width ?? MOST_FIGURES) ? undefined : readNumber(text, decimals),
    time: (text, _, timeMs) => (timeMs === null ? readClock(text) : latestTimeAt(text, timeMs)),
    clock: readClock,
    list: (text, { decimals, width }) =>
      text.length === width && /^(?:\d\d|\/\/)+$/.test(text)
        ? (text.match(/../g) ?? []).map((pair) => readNumber(pair, decimals) ?? null)
        : undefined,
    family: (text) => cloudFamily(text, null) as string | undefined,
    text: (text) => text,
  };

/** `place` is that of the value, and `label` is what problems call the element. */
export function readElement(
  [code, text]: Pair,
  label: string,
  place: ContentPlace,
  reading: ElementContext,
): FrameElement {
  const { lookUp, timeMs, problems } = reading;
  const [, plainCode = code, sensor] = /^([^_]+)_(\d{1,2})$/.exec(code) ?? [];
  const known = lookUp(plainCode);
  const isMissing = /^\/+$/.test(text);
  const value = isMissing ? null : known ? READERS[known.form](text, known, timeMs) : undefined;
  if (!known) problems.warning(`${label} has an unknown code`, place);
  else if (value === undefined) problems.error(`the value of ${label} cannot be read`, place);
  else if (!isMissing && known.form !== "text" && text.length !== (known.width ?? text.length)) {
    problems.warning(`the value of ${label} has ${text.length} characters, not ${known.width}`, place);
  }
  return {
    code,
    name: known?.name ?? null,
    nameZh: known?.nameZh ?? null,
    sensor: sensor ? Number(sensor) : null,
    value: value ?? null,
    unit: known?.unit ?? null,
    unread: value === undefined ? text : null,
  };
}

const readNumber = (text: string, decimals: number): number | undefined =>
  text.length > 20 ? undefined : (scaled(decimals)(text, null) as number | undefined);

function readClock(text: string): string | undefined {
  return /^(?:(?:[01]\d|2[0-3])[0-5]\d|2400)$/.test(text) ? `${text.slice(0, 2)}:${text.slice(2)}` : undefined;
}

/** An extreme is no later than the observation that reports it, and less than a day before. */
function latestTimeAt(clock: string, timeMs: number): string | undefined {
  if (!readClock(clock)) return undefined;
  const offsetMs = (Number(clock.slice(0, 2)) * 60 + Number(clock.slice(2))) * 60_000 - BEIJING_OFFSET_MS;
  return isoOf(Math.floor((timeMs - offsetMs) / DAY_MS) * DAY_MS + offsetMs);
}
