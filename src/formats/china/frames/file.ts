// A file of GB/T 33695 frames, with their codes explained.

import { decodeText, withoutEditorEncoding } from "../../../message/plain-text.js";
import { quoted } from "../../../message/printable.js";
import type { Problems } from "../../problems.js";
import { isoOf } from "../../units.js";
import { QUALITY_CODES, type Quality, qualityOf } from "../common/quality.js";
import { DEVICE_TYPES, SERVICE_TYPES } from "./devices.js";
import { elementCoded } from "./element-codes.js";
import { type FrameElement, readElement } from "./elements.js";
import { HEADER_FIELDS, type InstrumentFrame, readFrame } from "./frame.js";
import { type DeviceStatus, statusOf } from "./status.js";
import { cutStream } from "./stream.js";

export interface CheckedElement extends FrameElement {
  readonly quality: Quality | null;
}

export interface DecodedFrame extends Omit<InstrumentFrame, "timeMs" | "elements" | "quality" | "statuses"> {
  readonly time: string;
  readonly serviceName: string | null;
  readonly serviceNameZh: string | null;
  readonly deviceName: string | null;
  readonly deviceNameZh: string | null;
  readonly elements: readonly CheckedElement[];
  readonly statuses: readonly DeviceStatus[];
}

export interface InstrumentFile {
  /** `gap` if it has gap frames and no others. */
  readonly kind: InstrumentFrame["kind"];
  readonly frames: readonly DecodedFrame[];
  readonly unread: readonly { readonly line: number; readonly text: string }[];
}

export function readFrameFile(bytes: Buffer, problems: Problems): InstrumentFile {
  // The checksum adds up octets, whatever they may spell.
  const stream = withoutEditorEncoding(bytes).toString("latin1");
  const frames: DecodedFrame[] = [];
  const unread: InstrumentFile["unread"][number][] = [];
  let [line, counted] = [1, 0];
  for (const { kind, text, at } of cutStream(stream, true).pieces) {
    line += stream.slice(counted, at).match(/\r{0,3}\n|\r/g)?.length ?? 0;
    counted = at;
    if (kind === "reply") problems.warning(`${quoted(text)} is not a frame`, { line });
    const frame = kind === "reply" ? null : readFrame(text, problems, line);
    if (frame) frames.push(explain(frame, line, problems));
    else unread.push({ line, text: /[\x80-\xff]/.test(text) ? decodeText(Buffer.from(text, "latin1")) : text });
  }
  if (frames.length === 0) problems.error("no frame could be read", { line: 1 });
  return { kind: frames.length > 0 && frames.every(({ kind }) => kind === "gap") ? "gap" : "data", frames, unread };
}

function explain(frame: InstrumentFrame, line: number, problems: Problems): DecodedFrame {
  const { timeMs, elements, quality, statuses, ...header } = frame;
  const [serviceName = null, serviceNameZh = null] = SERVICE_TYPES[frame.serviceType] ?? [];
  const [deviceName = null, deviceNameZh = null] = DEVICE_TYPES[frame.deviceType] ?? [];
  if (!serviceName) problems.warning(`service type ${frame.serviceType} is unknown`, { line });
  if (!deviceName) problems.warning(`device type ${frame.deviceType} is not in annex D`, { line });
  if (frame.timing === null || (frame.intervalMin === null && !frame.frameId.endsWith("00"))) {
    problems.warning(`frame id ${frame.frameId} is a reserved one`, { line });
  }
  return {
    time: isoOf(timeMs),
    ...header,
    serviceName,
    serviceNameZh,
    deviceName,
    deviceNameZh,
    elements: explainElements(frame, line, problems),
    statuses: explainStatuses(frame, line, problems),
  };
}

function explainElements(
  { elements, quality, timeMs }: InstrumentFrame,
  line: number,
  problems: Problems,
): CheckedElement[] {
  const reading = { lookUp: elementCoded, timeMs, problems };
  const seen = new Set<string>();
  // With a quality code too few or too many, none can be matched to its element.
  const isAligned = quality.length === elements.length;
  return elements.map((pair, index) => {
    const label = `element ${quoted(pair[0], 20)}`;
    const place = { line, group: HEADER_FIELDS + 2 * index + 2 };
    if (seen.has(pair[0])) problems.warning(`${label} is repeated`, place);
    seen.add(pair[0]);
    const figure = quality.charAt(index);
    const verdict = isAligned ? qualityOf(figure, QUALITY_CODES.usual) : null;
    if (verdict === undefined) problems.warning(`${label} has the unknown quality code ${quoted(figure)}`, place);
    return { ...readElement(pair, label, place, reading), quality: verdict ?? null };
  });
}

function explainStatuses(frame: InstrumentFrame, line: number, problems: Problems): DeviceStatus[] {
  const statuses = frame.statuses.map(statusOf);
  if (frame.kind === "data" && !/^z(?:_|$)/.test(statuses[0]?.code ?? "")) {
    problems.warning("the first status is not the self-test, z", { line });
  }
  for (const { code, name, value, state } of statuses) {
    if (name === null) problems.warning(`status ${quoted(code, 20)} is not in annex C`, { line });
    if (state === null) problems.warning(`status ${quoted(code, 20)} has the unknown value ${quoted(value)}`, { line });
  }
  return statuses;
}
