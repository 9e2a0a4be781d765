// Remembers what the peer's TCP has acknowledged on one connection, in order to tell what the peer itself may lack.
//
// An acknowledgement shows only that the bytes have reached the peer's system. If the peer crashes, it loses what it
// had read and not yet stored. If it hangs, or the connection is reset, it also loses what lay unread in its buffer.

import { MAX_REPLAY_OCTETS } from "../../store/sending.js";
import { HOUR_MS, SECOND_MS } from "../../support/clock.js";

/** How long we allow a peer for storing what it has read. */
const STORING_MS = 30 * SECOND_MS;
/** A peer that chokes on a message, or crashes at once, does so within this time. */
export const REACTION_MS = 3 * SECOND_MS;
/** Twice the buffer that Linux gives a socket until traffic makes it grow. */
const USUAL_BUFFER_OCTETS = 256 * 1024;
/** Where we cannot see what has been acknowledged, our own system's buffer has to be counted too. */
const UNSEEN_BUFFER_OCTETS = 4 * 1024 * 1024;
/**
 * Linux rounds the room in its buffer up to a unit of at most this size. So a hung peer can go on taking smaller writes,
 * megabytes of them, without ever showing a full buffer. Those of the last `SMALL_WRITES_MS` are taken to be there.
 */
const WINDOW_UNIT_OCTETS = 1024;
const SMALL_WRITES_MS = HOUR_MS;
/** Older traffic is of no use to a peer that has hung for so long, and it could no longer tell it for a duplicate. */
const MAX_AGE_MS = 6 * HOUR_MS;

const STRETCH_OCTETS = 16 * 1024;

/** Frames that were confirmed at about the same time. */
interface Stretch {
  lowestSerial: number;
  readonly startedAtMs: number;
  endedAtMs: number;
  /** The octets confirmed on the connection, up to the end of this stretch. */
  endOffset: number;
  /** The same, counting only whole units of each write. */
  filledOctets: number;
}

export interface Ending {
  /** When the peer last showed life: the break, or the writing of the first frame that it left unconfirmed. */
  readonly atMs: number;
  /** The peer closed the connection in good order, which its system does only if nothing lies unread. */
  readonly isOrderly: boolean;
  /** The most that the line has carried in a second, to which the peer's buffer may have grown. */
  readonly peakOctets: number;
}

export class ReplayLog {
  /** False once this system has turned out not to show what the peer has acknowledged. */
  seesAcknowledgements = true;
  readonly #stretches: Stretch[] = [];
  #lastSerial = Infinity;
  #offset = 0;
  #filledOctets = 0;
  #closedWindow: { readonly firstOffset: number; lastAtMs: number } | null = null;

  wrote(octets: number): void {
    this.#filledOctets += octets - (octets % WINDOW_UNIT_OCTETS);
  }

  /** `serials` are the lowest and the last of the frames that have just been confirmed, and end at `offset`. */
  confirmed([lowest, last]: readonly [number, number], offset: number, nowMs: number): void {
    const stretches = this.#stretches;
    const latest = stretches.at(-1);
    const end = { endedAtMs: nowMs, endOffset: offset, filledOctets: this.#filledOctets };
    const isShort = offset - (stretches.at(-2)?.endOffset ?? 0) < STRETCH_OCTETS;
    if (latest && isShort && nowMs - latest.startedAtMs < SECOND_MS)
      Object.assign(latest, end, { lowestSerial: Math.min(latest.lowestSerial, lowest) });
    else stretches.push({ ...end, lowestSerial: lowest, startedAtMs: nowMs });
    [this.#lastSerial, this.#offset] = [last, offset];
    const kept = stretches.findIndex(
      (one) => nowMs - one.endedAtMs < MAX_AGE_MS && offset - one.endOffset < MAX_REPLAY_OCTETS,
    );
    stretches.splice(0, kept);
  }

  /** The peer's buffer is full. It holds no more than the `offset` octets that it has been sent so far. */
  windowClosed(offset: number, nowMs: number): void {
    this.#closedWindow ??= { firstOffset: offset, lastAtMs: nowMs };
    this.#closedWindow.lastAtMs = nowMs;
  }

  /** Whether the peer was reading more slowly than we were sending. */
  wasLagging(atMs: number): boolean {
    return this.#closedWindow !== null && this.#closedWindow.lastAtMs >= atMs - STORING_MS;
  }

  /** The lowest serial of a first delivery that the peer may lack. The last is always included, to show it a gap. */
  firstInDoubt(ending: Ending): number {
    return Math.min(this.#lastSerial, this.#lowestSerial(ending, STORING_MS, 0));
  }

  /** The lowest serial of a replay that the peer may lack. Those were sent twice, so fewer of them are in doubt. */
  replayInDoubt(ending: Ending): number {
    // A full buffer takes more only as the peer reads, which shows how much it has read. We trust half of that.
    const readOffset = this.#closedWindow ? (this.#offset - this.#closedWindow.firstOffset) / 2 : 0;
    return this.#lowestSerial(ending, REACTION_MS, readOffset);
  }

  #unreadOctets({ atMs, isOrderly, peakOctets }: Ending): number {
    const usual = Math.max(USUAL_BUFFER_OCTETS, peakOctets);
    if (!this.seesAcknowledgements) return usual + UNSEEN_BUFFER_OCTETS;
    if (this.wasLagging(atMs)) return Math.max(usual, 2 * (this.#closedWindow?.firstOffset ?? 0));
    return isOrderly ? 0 : usual;
  }

  /** Of what was confirmed in the last `spanMs`, or may lie unread beyond `readOffset`. */
  #lowestSerial(ending: Ending, spanMs: number, readOffset: number): number {
    const unreadOctets = this.#unreadOctets(ending);
    const filledAtEnd = this.#stretches.at(-1)?.filledOctets ?? 0;
    let lowest = Infinity;
    for (let index = this.#stretches.length - 1; index >= 0; index--) {
      const { lowestSerial, endedAtMs, endOffset, filledOctets } = this.#stretches[index] as Stretch;
      const ageMs = ending.atMs - endedAtMs;
      const laterOctets = ageMs < SMALL_WRITES_MS ? filledAtEnd - filledOctets : this.#offset - endOffset;
      const mayBeUnread = endOffset > readOffset && laterOctets < unreadOctets && ageMs < MAX_AGE_MS;
      if (!mayBeUnread && ageMs > spanMs) break;
      lowest = Math.min(lowest, lowestSerial);
    }
    return lowest;
  }
}
