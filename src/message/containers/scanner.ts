// Takes the messages out of a container of any kind, or mix of kinds, a window at a time.
// Bytes that belong to no whole message are reported as damage, and the search goes on after them.

import { isUnreadable } from "../bulletin.js";
import { describeMissingHeading, readOpening } from "../opening.js";
import { joined, type Pace, type PacedSteps, RECORD_COST_OCTETS } from "../pace.js";
import { quoted } from "../printable.js";
import { error, type Problem, warning } from "../problem.js";
import { type LengthLayout, likelyBinaryRecord, readBinaryRecord } from "./binary-lengths.js";
import { readDelimitedRecord, readStartingLine } from "./delimited.js";
import { readPrefixedRecord } from "./prefixed.js";
import {
  LENGTH_PREFIX,
  MAX_RECORD_OCTETS,
  matchAt,
  type RecordReading,
  type ScannedMessage,
  type ScanSource,
  search,
  skipFiller,
  sourceOf,
} from "./source.js";

/** Is given a file's messages in their order, in one or more lots. */
export type Take = (messages: ScannedMessage[]) => void | Promise<void>;

/** A length prefix is found by its end: counting digits from every place in a long run of them is many times slower. */
const LIKELY_START = /(?:00|01|AN|BI|FX)[\x01\rA-Z](?<=(\d{8})...)|####\d{9}####|\*\*\*\*\d{10}\*{4}|\x01[\r\n]|ZCZC/gs;
const LENGTH_DIGITS = 8;
const PREAMBLE = /(?!ZCZC\b)[\t\r\n -~]{1,200}?[\r\n](?=\x01[\r\n]|ZCZC)/iy;
const DESIGNATORS = /[A-Z]{4}\d\d\b/iy;
export const MAX_DAMAGE_REPORTS = 20;
/** More than this are no slips of a typist, and would bury everything else in the quarantine. */
export const MAX_UNREADABLE = 100;
/** Sound data is searched a few times over. Damage can be arranged so that each octet would be searched millions of times. */
const MAX_SEARCHES = 32;

/**
 * True if the start of a file shows it to be a container.
 * `hasNamedHeading` says that the file's name supplies the heading, should it hold one message that has none.
 */
export function* startsContainer(head: Buffer, hasNamedHeading: boolean, pace: Pace): PacedSteps<boolean> {
  const source = sourceOf(head, false, pace);
  const first = yield* skipFiller(source, 0);
  const prefix = matchAt(LENGTH_PREFIX, source.chars, first)?.[0] ?? "";
  // A column of numbers can look like a prefix; an SOH after it cannot be chance.
  if (prefix && /^\x01[\r\n]/.test(source.chars.substr(first + prefix.length, 2))) return true;
  if (readOpening(head, first + prefix.length)) return true;
  const at = first + (prefix || preambleAt(source, first)).length;
  if (readOpening(head, at)) return true;

  // The first message has no readable heading. Other formats start with SOH or ZCZC too, so there must be more to go by.
  const line = readStartingLine(source, at);
  if (!line && !prefix) return false;
  const isLikeBulletin =
    line?.starter === "SOH" || matchAt(DESIGNATORS, source.chars, line?.headingStart ?? at) !== null;
  if (line?.isSure && isLikeBulletin && !hasNamedHeading) return true;
  for (let next = at; next < head.length; ) {
    next = yield* likelyStart(source, next + 1, head.length);
    if (pace.spend(RECORD_COST_OCTETS)) yield;
    if (readOpening(head, next + (matchAt(LENGTH_PREFIX, source.chars, next)?.[0].length ?? 0))) return true;
  }
  return false;
}

const preambleAt = ({ chars }: ScanSource, at: number): string => matchAt(PREAMBLE, chars, at)?.[0] ?? "";

/** Where a record may start again after damage; `last` if nowhere before it. */
function* likelyStart(source: ScanSource, from: number, last: number): PacedSteps<number> {
  const found = yield* search(source, LIKELY_START, from, Math.min(source.data.length, last + LENGTH_DIGITS));
  return found ? found.index - (found[1]?.length ?? 0) : Math.max(from, last);
}

export class ContainerScanner {
  /** The first few places where the container is damaged. */
  readonly damage: Problem[] = [];
  bulletins = 0;
  unreadable = 0;
  /** A bulletin was passed over because it is too long to hold. */
  hasTooLong = false;
  readonly #pace: Pace;
  readonly #take: Take;
  readonly #isContainer: boolean;
  readonly #layout: LengthLayout | null;
  #pending: Buffer[] = [];
  #pendingOctets = 0;
  /** How much of the container lies before the pending bytes. */
  #offset: number;
  #lot: ScannedMessage[] = [];
  #preamble = "";
  #records = 0;
  #isLost = false;
  #hasSeenEndMarker = false;

  /** `isContainer` is false if only the file's name suggests that it is one. `layout` is for binary lengths. */
  constructor(isContainer: boolean, pace: Pace, take: Take, offset = 0, layout: LengthLayout | null = null) {
    this.#layout = layout;
    this.#offset = offset;
    this.#isContainer = isContainer;
    this.#pace = pace;
    this.#take = take;
  }

  async push(chunk: Buffer): Promise<void> {
    this.#pending.push(chunk);
    this.#pendingOctets += chunk.length;
    if (this.#pendingOctets >= 1.5 * MAX_RECORD_OCTETS) await this.#run(this.#scan(false, false));
  }

  /** `isComplete` is false if the container is known to have been cut off. */
  end(isComplete: boolean): Promise<void> {
    return this.#run(this.#scan(true, isComplete));
  }

  /** What has been found is handed on at each pause, so that only a turn's worth of it is in memory. */
  async #run(steps: PacedSteps<void>): Promise<void> {
    for (;;) {
      const { done } = steps.next();
      if (this.#lot.length > 0) await this.#take(this.#lot.splice(0));
      if (done) return;
      await this.#pace.pause();
    }
  }

  *#scan(isLast: boolean, isComplete: boolean): PacedSteps<void> {
    const pace = this.#pace;
    const data = yield* joined(this.#pending.splice(0), pace);
    const source = sourceOf(data, isComplete, pace);
    if (pace.spend(data.length / 8)) yield;
    // A record is read only while the largest one possible would lie within the window.
    const last = isLast ? data.length : data.length - MAX_RECORD_OCTETS;
    // The octets of a binary length can look like filler.
    const layout = this.#layout;
    let at = layout ? 0 : yield* skipFiller(source, 0);
    if (!layout && this.#offset === 0 && !readOpening(data, at)) {
      const preamble = preambleAt(source, at);
      if (this.#isContainer || readOpening(data, at + preamble.length)) this.#preamble = preamble;
      at += this.#preamble.length;
    }

    while (at < last) {
      if (pace.spend(RECORD_COST_OCTETS)) yield;
      if (source.searchedOctets > MAX_SEARCHES * (data.length + RECORD_COST_OCTETS)) {
        this.damage.push(error(`the next ${last - at} octets are too damaged to search`, `octet ${this.#offset + at}`));
        at = last;
        break;
      }
      const reading = yield* layout ? readBinaryRecord(source, layout, at, this.#isLost) : this.#read(source, at);
      if ("fault" in reading) {
        this.hasTooLong ||= reading.isTooLong === true;
        this.#report(reading.fault, at);
        const from = Math.max(at + 1, reading.resumeAt ?? 0);
        if (layout) at = yield* likelyBinaryRecord(source, layout, from, last);
        // After a bulletin that was only too long, the next may have a bare heading, which no search would find.
        else at = yield* reading.isTooLong ? skipFiller(source, from) : likelyStart(source, from, last);
        continue;
      }
      this.#records++;
      this.#isLost = false;
      if (reading.message) this.#add(reading.message, at);
      const next = layout ? reading.end : yield* skipFiller(source, reading.end);
      if (pace.spend(next - at)) yield;
      at = next;
    }
    this.#offset += at;
    this.#pending = [data.subarray(at)];
    this.#pendingOctets = data.length - at;
  }

  #add(message: ScannedMessage, at: number): void {
    if (!isUnreadable(message)) {
      const skipped = this.bulletins++ === 0 && this.#preamble.trim();
      const problem = skipped && warning(`${quoted(skipped, 200)} stands before the first bulletin`, "octet 0");
      this.#lot.push(problem ? { ...message, problems: [problem, ...message.problems] } : message);
    } else if (!this.#isContainer && this.bulletins === 0) this.#report(message.reason, at);
    else if (++this.unreadable <= MAX_UNREADABLE)
      this.#lot.push({ ...message, reason: `${message.reason}, at octet ${this.#offset + at}` });
    else if (this.unreadable === MAX_UNREADABLE + 1)
      this.#report(`more than ${MAX_UNREADABLE} messages have no readable heading`, at);
  }

  *#read(source: ScanSource, at: number): PacedSteps<RecordReading> {
    const isLost = this.#isLost;
    const reading = (yield* readPrefixedRecord(source, at, isLost)) ?? (yield* readDelimitedRecord(source, at, isLost));
    // Only the start of a stretch of damage is reported.
    if (!reading) return { fault: isLost ? "" : describeMissingHeading(source.data.subarray(at)) };
    if ("fault" in reading || !reading.message) return reading;
    if (!reading.lacks) {
      this.#hasSeenEndMarker = true;
      return reading;
    }
    // Some writers never add the end marker. Where the rest of the container has it, this message was cut.
    const hasNext = this.#records === 0 && !isLost && reading.end < source.data.length;
    const next = hasNext ? yield* readDelimitedRecord(source, reading.end, false) : null;
    const isNextClosed = next !== null && "end" in next && !next.lacks;
    if (!isLost && !this.#hasSeenEndMarker && !isNextClosed) return reading;
    const what = isUnreadable(reading.message) ? "a message" : reading.message.heading.line;
    const fault = `${what} is cut short: it has no ${reading.lacks}`;
    return { fault, resumeAt: reading.lacks === "ETX" ? undefined : reading.end };
  }

  #report(fault: string, at: number): void {
    if (!this.#isLost && this.damage.length < MAX_DAMAGE_REPORTS) {
      this.damage.push(error(fault, `octet ${this.#offset + at}`));
    }
    this.#isLost = true;
  }
}
