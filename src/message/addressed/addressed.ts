// Addressed messages (WMO-No. 386, Attachment II-6): the heading names the destination, the first line the originator.

import { NL } from "../envelope.js";
import { type Heading, headingText, makeHeading, readHeading } from "../heading.js";
import { dayTime } from "../time.js";

export type AddressedType = "AA" | "BB" | "RR" | "RQ" | "DA";
/** BM is the alphanumeric form, BI the binary. */
export type AddressedForm = "BM" | "BI";

export interface Addressed {
  readonly form: AddressedForm;
  /** A1A2, which need not be an `AddressedType`. */
  readonly type: string;
  readonly destination: string;
  readonly originator: string | null;
  /** The text after the originator's line. */
  readonly body: Buffer;
}

const ORIGINATOR_LINE = /^\s*([A-Z][A-Z\d]{3}) *=? *(?:\r*\n|\r|$)/i;
/** Room for the longest list of numbers. Reading megabytes of short lines would keep the traffic waiting. */
const MAX_STATEMENT_OCTETS = 100_000;
const QSL = /^\s*QSL +(\w{4,6}) +(\w{4,6}) +(\w{4,6})(?: +([A-Z]{3})\b)?/i;

/** For a heading that `isAddressed`. */
export function readAddressed(heading: Heading, text: Buffer): Addressed {
  // The standard's general form prints the originator at the end of the heading's own line.
  const inHeading = / ([A-Z]{4})$/.exec(heading.line.slice(headingText(heading).length))?.[1];
  const line = inHeading ? null : ORIGINATOR_LINE.exec(text.toString("latin1", 0, 40));
  return {
    form: heading.ttaaii.startsWith("BI") ? "BI" : "BM",
    type: heading.ttaaii.slice(2, 4),
    destination: heading.cccc,
    originator: inHeading ?? line?.[1]?.toUpperCase() ?? null,
    body: text.subarray(line?.[0].length ?? 0),
  };
}

export function writeAddressed(
  message: Addressed & { readonly type: AddressedType; readonly originator: string },
  timeMs: number,
): { heading: Heading; text: Buffer } {
  const { form, type, destination, originator, body } = message;
  const heading = makeHeading(`${form}${type}01`, destination, dayTime(timeMs));
  return { heading, text: Buffer.concat([Buffer.from(`${originator}${NL}`), body]) };
}

/** Lines of a request or reply, each closed with `=`. */
export function writeStatements(statements: readonly string[]): Buffer {
  return Buffer.from(statements.map((statement) => `${statement}=`).join(NL), "latin1");
}

/** The lines of a request or reply, in upper case, with single spaces and without their `=`. */
export function readStatements(body: Buffer): string[] {
  const statements = body.toString("latin1", 0, MAX_STATEMENT_OCTETS).split(/[=\r\n]+/);
  return statements
    .map((statement) =>
      statement
        .replace(/[^!-~]+/g, " ")
        .trim()
        .toUpperCase(),
    )
    .filter(Boolean);
}

/** The heading that a QSL acknowledges. The manual prints CCCC and YYGGgg in both orders. */
export function acknowledgedHeading({ body }: Addressed): string | null {
  const [, ttaaii, second, third, bbb = ""] = QSL.exec(body.toString("latin1", 0, 80)) ?? [];
  const orders = ttaaii ? [`${second} ${third}`, `${third} ${second}`] : [];
  return orders.map((middle) => readHeading(`${ttaaii} ${middle} ${bbb}`)?.heading.line).find(Boolean) ?? null;
}
