// Recognises, checks and decodes a content by whichever format it is in.

import { issuedBy } from "../message/names/issued.js";
import { decodeText } from "../message/plain-text.js";
import type { Problem } from "../message/problem.js";
import { localPartOf } from "../message/wigos.js";
import type { Aids, Checked, Content, Format } from "./format.js";
import { FORMATS } from "./formats.js";
import { Problems } from "./problems.js";

export interface CheckResult {
  readonly format: string;
  readonly variant: string | null;
  /** Each once, in upper case and without blanks. */
  readonly stations: readonly string[];
  readonly problems: readonly Problem[];
}

export interface DecodeResult extends CheckResult {
  readonly data: unknown;
}

export const NO_AIDS: Aids = { bufrTables: [] };

const GLIMPSE_OCTETS = 1024;
const MAX_STATIONS = 10_000;

export function recognise(content: Content): Format | null {
  const head = content.bytes.subarray(0, GLIMPSE_OCTETS);
  const hasMark = (head[0] ?? 0) > 0x7f || head[0] === 0 || head[1] === 0;
  const text = hasMark ? decodeText(head) : head.toString("latin1");
  const start = text
    .replace(/^(?:\xef\xbb\xbf)?[\s\0-\x1f]*/, "")
    .replace(/\r{0,3}\n|\r/g, "\n")
    .toUpperCase();
  const glimpse = { ...content, start };
  return FORMATS.find((format) => format.recognise(glimpse)) ?? null;
}

export function formatNamed(name: string): Format | undefined {
  return FORMATS.find((format) => format.name === name);
}

/** Null for a format that we do not know. */
export function check(given: Content, aids: Aids = NO_AIDS): CheckResult | null {
  const content = dated(given);
  const format = recognise(content);
  if (!format) return null;
  const problems = new Problems();
  const checked = format.check ? format.check(content, problems, aids) : format.decode(content, problems, aids);
  return verdictOf(format, checked, problems);
}

export function decode(given: Content, aids: Aids = NO_AIDS): DecodeResult | null {
  const content = dated(given);
  const format = recognise(content);
  if (!format) return null;
  const problems = new Problems();
  const decoded = format.decode(content, problems, aids);
  return { ...verdictOf(format, decoded, problems), data: decoded.data };
}

/** An old bulletin's month is that of its file's name, not of its coming here. */
function dated(content: Content): Content {
  return { ...content, arrivalMs: content.heading ? issuedBy(content.name, content.arrivalMs) : content.arrivalMs };
}

function verdictOf({ name }: Format, { stations, variant = null }: Checked, problems: Problems): CheckResult {
  const ids = new Set(
    stations.map((station) =>
      station
        .toUpperCase()
        .replace(/[^A-Z\d-]/g, "")
        .slice(0, 32),
    ),
  );
  ids.delete("");
  // A whole WIGOS identifier stands beside its local part, so the two kinds have a limit each.
  const [plain, whole] = [[...ids].filter((id) => !localPartOf(id)), [...ids].filter(localPartOf)];
  return {
    format: name,
    variant,
    stations: [...plain.slice(0, MAX_STATIONS), ...whole.slice(0, MAX_STATIONS)],
    problems: problems.list(),
  };
}
