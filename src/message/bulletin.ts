import { designatorProblems } from "./designators/problems.js";
import { type Heading, isAddressed } from "./heading.js";
import { type BulletinKind, kindOf } from "./kind.js";
import { quoted } from "./printable.js";
import { type Problem, warning } from "./problem.js";

export interface Bulletin {
  readonly heading: Heading;
  /** The channel sequence number that it came under, as written. */
  readonly number: string | null;
  /** Everything between the heading's line end and the end of message. May be empty. */
  readonly text: Buffer;
  readonly kind: BulletinKind;
  /** The text is printable ASCII in lines that end with CR CR LF. Most are, and then need no closer look. */
  readonly isPlain: boolean;
  readonly problems: readonly Problem[];
}

/** A whole message whose heading cannot be read. */
export interface Unreadable {
  /** From its SOH or ZCZC to its end marker, without any length prefix. */
  readonly bytes: Buffer;
  readonly reason: string;
}

export const isUnreadable = (message: Bulletin | Unreadable): message is Unreadable => "reason" in message;

/** WMO-No. 386, Part II, 2.7.1. */
export const MAX_TEXT_OCTETS = 15_000;
export const MAX_BINARY_OCTETS = 500_000;

const PLAIN = /^[ -~]*(?:\r\r\n[ -~]*)*$/;
/**
 * Among reports, only a close likeness to a heading counts: "LWIS CZZA 211200Z AUTO" can be read as one, and is none.
 * So it must have its ii, or else nothing after the time but a BBB.
 */
const HEADING_LINE = String.raw`[A-Z]{4}(?: ?\d\d? +[A-Z][A-Z\d]{3} +\d{5,6}(?!\d)| +[A-Z]{4} +\d{6}(?: +(?:RR|CC|AA)[A-Z])? *(?![^\r\n]))`;
const HEADING_IN_TEXT = new RegExp(String.raw`(?:^|[\r\n\x01\x03])[ \t]{0,8}(${HEADING_LINE})`, "i");
/** Plain, with no line that could be a heading. One pass over the text settles both. */
const ORDINARY = new RegExp(String.raw`^(?! *${HEADING_LINE})[ -~]*(?:\r\r\n(?! *${HEADING_LINE})[ -~]*)*$`, "i");
const WHOLE_HEADING_LINE = new RegExp(`^${HEADING_LINE}(?: ?Z| ?UTC)?(?: [A-Z]{3})?$`);
const NO_PROBLEMS: readonly Problem[] = Object.freeze([]);

/** Adds what can be told from the text to the problems found while unwrapping it. */
export function makeBulletin(
  opening: Pick<Bulletin, "heading" | "number" | "problems">,
  text: Buffer,
  knownKind?: BulletinKind,
): Bulletin {
  const { heading, number } = opening;
  const size = bulletinSize(heading, text.length);
  const mayBePlain = size <= MAX_TEXT_OCTETS;
  const isOrdinary = mayBePlain && ORDINARY.test(text.toString("latin1"));
  if (isOrdinary && text.length > 0 && opening.problems.length === 0) {
    return { heading, number, text, kind: "text", isPlain: true, problems: NO_PROBLEMS };
  }

  const isPlain = isOrdinary || (mayBePlain && PLAIN.test(text.toString("latin1")));
  const kind = isPlain ? "text" : (knownKind ?? kindOf(text));
  const limit = kind === "text" ? MAX_TEXT_OCTETS : MAX_BINARY_OCTETS;
  // A longer text is flagged for its size in any case, and looking through megabytes would hold up other traffic.
  const chars = kind === "text" && !isOrdinary ? text.toString("latin1", 0, MAX_BINARY_OCTETS) : "";
  const inner = listsHeadings(heading) ? undefined : HEADING_IN_TEXT.exec(chars)?.[1];
  const departures = [
    text.length === 0 && "the bulletin has no text",
    size > limit && `the bulletin has ${size} octets; the GTS allows ${limit}`,
    /[^\t\n\r -~\x80-\xff]/.test(chars) && "the text has control characters",
    /[\x80-\xff]/.test(chars) && "the text has bytes outside ASCII",
    inner !== undefined &&
      `the text holds the heading ${quoted(inner.trim())}; if that starts a bulletin, it was not routed`,
  ];
  const own = departures.filter((message) => message !== false).map((message) => warning(message));
  return { heading, number, text, kind, isPlain, problems: [...opening.problems, ...own] };
}

/** Requests and their replies name bulletins as a matter of course. */
function listsHeadings(heading: Heading): boolean {
  return isAddressed(heading) && /^..(?:DA|RR|RQ)/.test(heading.ttaaii);
}

/** True if a heading that was read among reports is too like one to be a line of them. */
export function isSurelyHeading({ line }: Heading): boolean {
  return WHOLE_HEADING_LINE.test(line);
}

/** Designators that are in no table are common, and can be told from the heading at any time, so they are not stored. */
export function allProblems({
  heading,
  problems,
}: {
  heading: Heading | null;
  problems: readonly Problem[];
}): readonly Problem[] {
  return heading ? [...problems, ...designatorProblems(heading)] : problems;
}

/** Heading and text in octets: the size that the GTS limits apply to. */
export function bulletinSize(heading: Heading, textLength: number): number {
  return heading.line.length + 3 + textLength;
}
