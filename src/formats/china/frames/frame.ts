// One frame of GB/T 33695 (clause 6), or the short one that stands for a gap in history (E.14), with its codes as sent.

import { quoted } from "../../../message/printable.js";
import type { Problems } from "../../problems.js";
import { isoOf } from "../../units.js";
import { BEIJING_OFFSET_MS, stampMs } from "../common/beijing-time.js";
import { type FieldReader, type GroupField, readGroups, scaled } from "../common/fields.js";
import { latitude, longitude, STATION } from "../common/station.js";

export type Pair = readonly [code: string, value: string];

/** What both kinds of frame say of their source. */
export interface FrameLabel {
  readonly station: string;
  /** Two figures, 6.2.2.7. */
  readonly serviceType: string;
  /** Four letters, annex D. */
  readonly deviceType: string;
  readonly deviceId: string;
  readonly timeMs: number;
  /** Three figures, 6.2.2.11: 001 is each minute in real time, and 160 is scheduled each hour. */
  readonly frameId: string;
}

export interface InstrumentFrame extends FrameLabel {
  readonly kind: "data" | "gap";
  /** Null if the frame id's first figure is a reserved one. */
  readonly timing: "realTime" | "scheduled" | null;
  /** Null for data by the second, and for a reserved interval. */
  readonly intervalMin: number | null;
  readonly version: string | null;
  readonly latitudeDeg: number | null;
  readonly longitudeDeg: number | null;
  readonly altitudeM: number | null;
  readonly elements: readonly Pair[];
  /** A figure for each element. */
  readonly quality: string;
  readonly statuses: readonly Pair[];
  readonly isChecksumRight: boolean;
}

export interface FrameToWrite extends FrameLabel {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly altitudeM: number;
  readonly elements: readonly Pair[];
  /** By default each element is good, or missing if it is solidi. */
  readonly quality?: string;
  /** By default the self-test has passed. */
  readonly statuses?: readonly Pair[];
}

/** Where the parts of a frame lie, as indexes of its fields. */
export interface Shape {
  readonly kind: InstrumentFrame["kind"];
  readonly elementsAt: number;
  readonly qualityAt: number;
  readonly statusesAt: number;
  readonly checksumAt: number;
}

const figures: FieldReader = (text) => (/^\d+$/.test(text) ? text : undefined);
const FILLER: GroupField = [null, null, figures];
const SOURCE: readonly GroupField[] = [
  ["serviceType", 2, figures],
  ["deviceType", 4, (text) => (/^[A-Z\d]+$/i.test(text) ? text.toUpperCase() : undefined)],
  ["deviceId", 3, figures],
  ["timeMs", 14, (text) => stampMs(text) ?? undefined],
  ["frameId", 3, figures],
];
const POSITION: readonly GroupField[] = [
  ["latitudeDeg", 6, latitude],
  ["longitudeDeg", 7, longitude],
  ["altitudeM", 5, scaled(1)],
];
/** Table 3 and E.14 note 3. The fillers are BG, the two counts, and the gap's solidi. */
const HEADERS: Record<InstrumentFrame["kind"], readonly GroupField[]> = {
  data: [FILLER, ["version", 3, figures], STATION, ...POSITION, ...SOURCE, FILLER, FILLER],
  gap: [FILLER, STATION, ...SOURCE, FILLER],
};
const LABEL_FIELDS = [STATION, ...SOURCE].map(([name]) => String(name));
const NO_POSITION = { version: null, latitudeDeg: null, longitudeDeg: null, altitudeM: null };

/** Of a data frame, with BG. One more is enough for `shapeOf`. */
export const HEADER_FIELDS = HEADERS.data.length;

/** Null if the leading fields do not tell it. */
export function shapeOf(fields: readonly string[]): Shape | null {
  const gapEnd = HEADERS.gap.length;
  if (fields[0]?.toUpperCase() !== "BG") return null;
  if (/^\/+$/.test(fields[gapEnd - 1] ?? "") && fields[1]?.length !== 3) {
    return { kind: "gap", elementsAt: gapEnd, qualityAt: gapEnd, statusesAt: gapEnd, checksumAt: gapEnd };
  }
  const elementsAt = HEADER_FIELDS;
  const [elements = "", statuses = "", next = ""] = fields.slice(elementsAt - 2, elementsAt + 1);
  if (!/^\d{3}$/.test(elements) || !/^\d\d$/.test(statuses)) return null;
  const qualityAt = elementsAt + 2 * Number(elements);
  // With no elements, the field of quality codes may be empty or left out.
  const statusesAt = qualityAt + (elements === "000" && /^[a-z]/i.test(next) ? 0 : 1);
  return { kind: "data", elementsAt, qualityAt, statusesAt, checksumAt: statusesAt + 2 * Number(statuses) };
}

/** 6.2.4. `text` runs from BG through the comma before the checksum, with a character for each octet. */
export function checksumOf(text: string): string {
  let sum = 0;
  for (let at = 0; at < text.length; at++) sum += text.charCodeAt(at);
  return padded(sum % 10_000, 4);
}

/**
 * `text` runs from BG through ED. Null, with an error, if its counts do not fit or its source or time is unknown.
 * A frame with a lesser error, or a wrong checksum, is still given.
 */
export function readFrame(text: string, problems: Problems, line: number): InstrumentFrame | null {
  const fields = text.split(",");
  const shape = shapeOf(fields);
  if (!shape || fields.length !== shape.checksumAt + 2 || fields.at(-1)?.toUpperCase() !== "ED") {
    problems.error(whyNoFrame(text, fields.length, shape), { line });
    return null;
  }
  const { kind, elementsAt, qualityAt, statusesAt, checksumAt } = shape;
  const sent = fields[checksumAt] ?? "";
  const due = checksumOf(text.slice(0, -`${sent},ED`.length));
  if (sent !== due) {
    problems.error(`the checksum is ${quoted(sent)}, but the frame adds up to ${due}`, { line, group: checksumAt + 1 });
  }
  const { unread, ...header } = readGroups(HEADERS[kind], fields.slice(0, elementsAt), null, line, problems);
  const lacking = LABEL_FIELDS.filter((name) => header[name] === null);
  for (const name of lacking) if (unread?.[name] === undefined) problems.error(`${name} is missing`, { line });
  if (lacking.length > 0) return null;
  const label = header as unknown as FrameLabel;
  const elements = pairsOf(fields.slice(elementsAt, qualityAt));
  const quality = elements.length > 0 ? (fields[qualityAt] ?? "") : "";
  if (quality.length !== elements.length) {
    const message = `there are ${quality.length} quality codes for ${elements.length} elements`;
    problems.error(message, { line, group: qualityAt + 1 });
  }
  const statuses = pairsOf(fields.slice(statusesAt, checksumAt));
  const body = { elements, quality, statuses, isChecksumRight: sent === due };
  return { kind, ...NO_POSITION, ...label, ...meaningOfFrameId(label.frameId), ...body };
}

function whyNoFrame(text: string, fieldCount: number, shape: Shape | null): string {
  if (!shape) return `${quoted(text)} does not start with a frame's header`;
  const due = shape.checksumAt + 2;
  return fieldCount === due
    ? "the frame does not end with ED"
    : `the frame has ${fieldCount} fields, but its header calls for ${due}`;
}

export function meaningOfFrameId(frameId: string): Pick<InstrumentFrame, "timing" | "intervalMin"> {
  const interval = Number(frameId.slice(1));
  const minutes = interval < 60 ? interval : (interval - 59) * 60;
  return {
    timing: (["realTime", "scheduled"] as const)[Number(frameId[0])] ?? null,
    intervalMin: interval >= 1 && interval <= 83 ? minutes : null,
  };
}

export function pairsOf(fields: readonly string[]): Pair[] {
  return fields.flatMap((code, index): Pair[] => (index % 2 === 0 ? [[code, fields[index + 1] ?? ""]] : []));
}

/** From BG through ED, with no line end. */
export function writeFrame(frame: FrameToWrite): string {
  const { elements, statuses = [["z", "0"]] } = frame;
  return sealed([
    "001",
    frame.station,
    writeAngle(frame.latitudeDeg, 2),
    writeAngle(frame.longitudeDeg, 3),
    padded(Math.round(frame.altitudeM * 10), 5),
    ...sourceFields(frame),
    padded(elements.length, 3),
    padded(statuses.length, 2),
    ...elements.flat(),
    frame.quality ?? elements.map(([, value]) => (value.startsWith("/") ? "8" : "0")).join(""),
    ...statuses.flat(),
  ]);
}

export const writeGapFrame = (label: FrameLabel): string => sealed([label.station, ...sourceFields(label), "/////"]);

function sourceFields({ serviceType, deviceType, deviceId, timeMs, frameId }: FrameLabel): string[] {
  const stamp = isoOf(timeMs + BEIJING_OFFSET_MS).replace(/\D/g, "");
  return [serviceType, deviceType, deviceId, stamp.slice(0, 14), frameId];
}

function sealed(fields: readonly string[]): string {
  const summed = `BG,${fields.join(",")},`;
  return `${summed}${checksumOf(summed)},ED`;
}

function writeAngle(degrees: number, degreeDigits: number): string {
  const seconds = Math.round(degrees * 3600);
  const minutes = Math.floor(seconds / 60);
  return padded(Math.floor(minutes / 60), degreeDigits) + padded(minutes % 60, 2) + padded(seconds % 60, 2);
}

function padded(value: number, width: number): string {
  return value < 0 ? `-${padded(-value, width - 1)}` : String(value).padStart(width, "0");
}
