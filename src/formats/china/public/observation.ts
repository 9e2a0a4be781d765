// A public observation of QX/T 800 (4.3.2): BG, metadata, elements, ED. No problem quotes any of its text.

import type { Content } from "../../format.js";
import type { Problems } from "../../problems.js";
import { isoOf } from "../../units.js";
import { stampMs } from "../common/beijing-time.js";
import { type NumberedLine, numberedLines, withoutBlanks } from "../common/lines.js";
import { type FrameElement, readElement } from "../frames/elements.js";
import { stateOf } from "../frames/status.js";
import { inStandardCase, PROVINCES, publicElementCoded } from "./codes.js";
import { isMetadata, METADATA_FIELDS, type Metadata, NO_METADATA, readMetadata } from "./metadata.js";
import { readName } from "./name.js";

export interface PublicObservation extends Metadata {
  readonly kind: "observation";
  /** GB/T 2260. */
  readonly districtCode: string | null;
  readonly province: string | null;
  /** When the file was made, by its name. */
  readonly fileTime: string | null;
  readonly deviceState: string | null;
  /** Personal: a name and a telephone number, as a rule. */
  readonly observer: string | null;
  readonly elements: readonly FrameElement[];
  /** May be personal. */
  readonly unread: readonly NumberedLine[];
}

/** A file holds at most 99 elements. */
const MAX_OCTETS = 65_536;
const OBSERVER_WIDTH = 50;

export function readObservation({ bytes, name }: Content, problems: Problems): PublicObservation {
  const isTooLong = bytes.length > MAX_OCTETS;
  if (isTooLong) problems.error(`it is longer than ${MAX_OCTETS} octets, so it is not read`, { octet: MAX_OCTETS + 1 });
  const { body, after } = isTooLong ? { body: [], after: [] } : betweenMarkers(bytes, problems);
  const at = body.findIndex(({ text }) => isMetadata(text.split(",", METADATA_FIELDS)));
  const head = body[at];
  const strays = head ? body.slice(0, at) : body;
  if (!head && !isTooLong) problems.error("the metadata cannot be found", { line: body[0]?.line ?? 1 });
  else if (strays[0]) problems.error("there is text before the metadata", { line: strays[0].line });

  const parts = head ? readParts(head, body.slice(at + 1), problems) : NO_PARTS;
  const named = readName(name);
  const otherText = [...body, ...after]
    .map((row) => (row === head ? row.text.replace(/^[^,]*/, "") : row.text))
    .join("");
  const id = trustedId(parts.metadata.id, otherText, named?.id ?? null, head?.line ?? 1, problems);
  const fileTimeMs = stampMs(named?.stamp ?? "");
  const { deviceStatus } = parts.metadata;
  return {
    kind: "observation",
    ...parts.metadata,
    id,
    districtCode: id?.slice(0, 6) ?? null,
    province: PROVINCES[id?.slice(0, 2) ?? ""] ?? null,
    fileTime: fileTimeMs === null ? null : isoOf(fileTimeMs),
    deviceState: deviceStatus === null ? null : stateOf(String(deviceStatus)),
    observer: parts.observer,
    elements: parts.elements,
    unread: [...strays, ...parts.unread, ...after],
  };
}

/** The standard shows each marker on a line of its own, but does not ask for that. */
function betweenMarkers(bytes: Buffer, problems: Problems): { body: NumberedLine[]; after: NumberedLine[] } {
  const lines = withoutBlanks(numberedLines(bytes)).map(({ text, line }) => ({ text: text.trim(), line }));
  const [start, end] = [/^BG(?:,|$)/i, /(?:^|,)ED\x1a?$/i];
  if (!start.test(lines[0]?.text ?? "")) problems.error("it does not start with BG", { line: lines[0]?.line ?? 1 });
  const alone = lines.findIndex(({ text }) => text.toUpperCase() === "ED");
  const last = alone >= 0 ? alone : lines.length - 1;
  if (!end.test(lines[last]?.text ?? "")) problems.error("it does not end with ED", { line: lines[last]?.line ?? 1 });
  const after = lines.slice(last + 1);
  if (after[0]) problems.error("there is more after ED", { line: after[0].line });
  const body = lines.slice(0, last + 1).map(({ text, line }, index) => {
    const opened = index === 0 ? text.replace(start, "") : text;
    return { text: index === last ? opened.replace(end, "") : opened, line };
  });
  return { body: withoutBlanks(body), after };
}

interface Parts extends Pick<PublicObservation, "observer" | "elements" | "unread"> {
  readonly metadata: Metadata;
}

const NO_PARTS: Parts = { metadata: NO_METADATA, observer: null, elements: [], unread: [] };

function readParts({ text, line }: NumberedLine, following: readonly NumberedLine[], problems: Problems): Parts {
  const fields = text.split(",");
  const { metadata, unread } = readMetadata(fields, line, problems);
  const count = metadata.elementCount;
  // The observer may hold commas, so elements on the same line are counted from its end.
  const runOnAt = fields.length - 2 * (count ?? 0);
  const runsOn = following.length === 0 && runOnAt > METADATA_FIELDS && isCode(fields[runOnAt] ?? "");
  const rows = runsOn ? [{ text: fields.slice(runOnAt).join(","), line }] : following;
  const observer = withoutQuotes(fields.slice(METADATA_FIELDS, runsOn ? runOnAt : undefined).join(","));
  if (observer.length > OBSERVER_WIDTH) {
    problems.warning(`the observer has more than ${OBSERVER_WIDTH} characters`, { line, group: METADATA_FIELDS + 1 });
  }
  const found = readElements(rows, metadata.time, problems);
  if (count !== null && count !== found.elements.length) {
    problems.error(`it has ${found.elements.length} elements, which is not what its metadata says`, { line, group: 6 });
  }
  return {
    metadata,
    observer: /^\/*$/.test(observer) ? null : observer,
    elements: found.elements,
    unread: [...unread.map((field) => ({ text: field, line })), ...found.unread],
  };
}

const withoutQuotes = (text: string): string =>
  text
    .trim()
    .replace(/^["“”]|["“”]$/g, "")
    .trim();

const isCode = (field: string): boolean => /^[A-Z]{2}\w{1,12}$/i.test(field.trim());

/** Pairs are found by their codes, so one lost field does not shift the rest. */
function readElements(
  rows: readonly NumberedLine[],
  time: string | null,
  problems: Problems,
): Omit<Parts, "metadata" | "observer"> {
  const reading = { lookUp: publicElementCoded, timeMs: time === null ? null : Date.parse(time), problems };
  const elements: FrameElement[] = [];
  const unread: NumberedLine[] = [];
  for (const { text, line } of rows) {
    const fields = text
      .replace(/,$/, "")
      .split(",")
      .map((field) => field.trim());
    for (let at = 0; at < fields.length; at++) {
      const [code = "", value] = fields.slice(at, at + 2);
      if (isCode(code) && value !== undefined && !publicElementCoded(value)) {
        const label = `element ${elements.length + 1}`;
        elements.push(readElement([inStandardCase(code), value], label, { line, group: at + 2 }, reading));
        at++;
      } else {
        problems.error("the field is not part of an element", { line, group: at + 1 });
        unread.push({ text: code, line });
      }
    }
  }
  return { elements, unread };
}

/** An id's figures could be from a telephone number that has strayed, so the name's id outranks it. */
function trustedId(
  id: string | null,
  otherText: string,
  named: string | null,
  line: number,
  problems: Problems,
): string | null {
  if (id === null || id === named) return named;
  const place = { line, group: 1 };
  if (named !== null) problems.warning("the id is not the one in the file's name", place);
  if (named !== null) return named;
  const unspaced = otherText.replace(/[^\w,.]/g, "");
  const runs = [...id.matchAll(/(?=(\d{7}))/g)].map(([, run = ""]) => run);
  if (!runs.some((run) => unspaced.includes(run))) return id;
  problems.error("the id's figures occur elsewhere and may be the observer's, so it is not used", place);
  return null;
}

/** Keeps only what was read as a number, a time or a code of ours. */
export function conceal(data: PublicObservation): PublicObservation {
  const elements = data.elements
    .filter(({ name }) => name !== null)
    .map((element) => {
      const isFreeText = publicElementCoded(element.code.replace(/_\d+$/, ""))?.form === "text";
      return { ...element, value: isFreeText ? null : element.value, unread: null };
    });
  return { ...data, observer: null, elements, unread: [] };
}
