// One connection of a socket link. A frame counts as delivered when the peer has confirmed it: by its TCP's
// acknowledgement or, in the AK/NA variant, by its reply. Until then it is part of the link's queue.

import { MAX_TEXT_OCTETS } from "../../message/bulletin.js";
import {
  type Frame,
  type FrameDamage,
  frameTypeOf,
  type OutgoingRecord,
  PREFIX_OCTETS,
  writeRecords,
} from "../../message/frames.js";
import type { Heading } from "../../message/heading.js";
import type { ReplayWindow, Sending } from "../../store/delivery.js";
import { type Clock, DeadlineError, formatSpan, MINUTE_MS, SECOND_MS } from "../../support/clock.js";
import type { Throttle } from "../../support/throttle.js";
import { Wakeup } from "../../support/wakeup.js";
import type { CarrierSession, ClaimLimits, DeliveryReporter, Sent } from "../carrier.js";
import type { Progress, StreamConnection, StreamListener } from "../transport.js";
import type { BadMessageFinder } from "./bad-message-finder.js";
import { type Ending, REACTION_MS, ReplayLog } from "./replay-log.js";
import { ReplayShare } from "./replay-share.js";
import { SendWindow } from "./send-window.js";
import type { SocketOutSettings } from "./settings.js";

/** What a link's connections share. */
export interface SocketLinkState {
  readonly config: SocketOutSettings;
  readonly clock: Clock;
  readonly throttle: Throttle | null;
  readonly finder: BadMessageFinder;
  /** How long the last two connections lasted, and whether the peer read too slowly on the last one. */
  past: { readonly livesMs: readonly number[]; readonly wasLagging: boolean };
  /** Keeps what the peer sent on this connection, where nothing is expected. */
  quarantine(frames: readonly Frame[], damage: FrameDamage | null, reason: string): Promise<void>;
}

/** A frame that has been written. It does not keep the item, so that the item's memory can be freed. */
interface Written extends Sent {
  readonly item: number;
  readonly priority: number;
  readonly octets: number;
  /** The octets written on the connection, up to the end of this frame. */
  readonly endOffset: number;
  readonly writtenAtMs: number;
}

const DEFAULT_TIMEOUT_MS = MINUTE_MS;
/** A full buffer takes more only when 64 kB or so have been read, which is about a minute's work at 9.6 kbit/s. */
const DEFAULT_FULL_BUFFER_TIMEOUT_MS = 3 * MINUTE_MS;
const MAX_UNCONFIRMED_FRAMES = 32_768;
const LAST_REPLIES_MS = 2 * SECOND_MS;

/** Replays go before all new traffic for this long at the start of a connection. */
const REPLAY_LEAD_MS = 2 * SECOND_MS;
/** Deferred replays go once the connection has outlasted the ones before it, and after this long at the latest. */
const STEADY_MS = 5 * MINUTE_MS;
/** A message is sent at most this often. With the deferrals, that covers a peer that silently fails for two hours. */
const MAX_ATTEMPTS = 20;
const EXPOSURE_REVIEW_MS = 30 * SECOND_MS;

export class SocketSession implements CarrierSession, StreamListener {
  readonly #connection: StreamConnection;
  readonly #link: SocketLinkState;
  readonly #reporter: DeliveryReporter;
  readonly #clock: Clock;
  readonly #openedAtMs: number;
  readonly #window = new SendWindow();
  readonly #replayShare = new ReplayShare();
  /** Null where nothing that was confirmed is ever replayed. */
  readonly #replayLog: ReplayLog | null;
  readonly #allConfirmed: Wakeup;
  /** In the order written. */
  readonly #unrecorded: Written[] = [];
  /** The frames that were recorded last. If the peer drops the connection, one of them may be the cause. */
  readonly #lately: { readonly atMs: number; readonly items: readonly number[] }[] = [];
  #writtenOffset = 0;
  #confirmedOffset = 0;
  #isWindowClosed = false;
  #progressAtMs = 0;
  #lookedAtMs = 0;
  #exposedAtMs = 0;
  #cancelCheck: (() => void) | null = null;
  #cancelProgressRequest: (() => void) | null = null;
  #isEnded = false;
  #isClosedInGoodOrder = false;

  constructor(connection: StreamConnection, link: SocketLinkState, reporter: DeliveryReporter) {
    this.#connection = connection;
    this.#link = link;
    this.#reporter = reporter;
    this.#clock = link.clock;
    this.#openedAtMs = link.clock.elapsedMs();
    this.#allConfirmed = new Wakeup(link.clock);
    this.#replayLog = link.config.replay && !link.config.ack ? new ReplayLog() : null;
    connection.listen(this);
  }

  nextClaim(): ClaimLimits | null {
    const { finder, config, past } = this.#link;
    const maxOctets = Math.min(this.#roomOctets, (config.bandwidth ?? Infinity) / 4);
    if (maxOctets <= 0 || this.#unrecorded.length >= MAX_UNCONFIRMED_FRAMES) return null;
    // On a line that keeps dropping, or to a peer that cannot keep up, the lead could use up every connection.
    const leadMs = past.wasLagging || Math.max(...past.livesMs) < MINUTE_MS ? 0 : REPLAY_LEAD_MS;
    const order = this.#replayShare.nextOrder(this.#ageMs < leadMs || finder.isSearching, finder.isBusy);
    return { maxOctets: Math.ceil(maxOctets), order, takesDeferred: this.#ageMs >= this.#steadyAtMs };
  }

  async send(sendings: readonly Sending[]): Promise<void> {
    this.#replayShare.claimed(sendings);
    await this.#write(this.#link.finder.admit(sendings));
  }

  async runDueWork(isQueueEmpty: boolean, isHeld: boolean): Promise<number> {
    if (isQueueEmpty) this.#replayShare.foundQueueEmpty();
    const { finder } = this.#link;
    let waitMs = EXPOSURE_REVIEW_MS;
    if (this.#ageMs < this.#steadyAtMs) waitMs = Math.min(waitMs, this.#steadyAtMs - this.#ageMs);
    if (finder.isBusy && !isHeld) {
      const isConfirmed = (serial: number): boolean =>
        !this.#unrecorded.some((frame) => frame.serial === serial && frame.endOffset > this.#confirmedOffset);
      const next = finder.next(this.#ageMs, isConfirmed);
      this.#recordAcknowledged();
      await this.#write(next.sendings);
      waitMs = finder.isBusy ? Math.min(waitMs, next.waitMs) : 0;
    }
    if (this.#clock.elapsedMs() - this.#exposedAtMs >= EXPOSURE_REVIEW_MS / 2) this.#expose();
    return waitMs;
  }

  async close(): Promise<void> {
    this.#allConfirmed.reset();
    if (this.#link.config.ack && this.#unrecorded.length > 0) await this.#allConfirmed.wait(LAST_REPLIES_MS);
    // A peer that closes after us has read everything.
    this.#isClosedInGoodOrder = (await this.#connection.close()) && !this.#link.finder.isBusy;
    if (!this.#isClosedInGoodOrder || this.#link.config.ack) return;
    this.#confirm(this.#writtenOffset);
    this.#recordAcknowledged();
  }

  end(): ReplayWindow | null {
    const [link, log, lifeMs] = [this.#link, this.#replayLog, this.#ageMs];
    this.#isEnded = true;
    this.#cancelCheck?.();
    this.#cancelProgressRequest?.();
    const ending = this.#ending(this.#connection.isClosedByPeer);
    const wasLagging = log?.wasLagging(ending.atMs) ?? false;
    const wasLaggingBefore = link.past.wasLagging;
    link.past = { livesMs: [lifeMs, ...link.past.livesMs.slice(0, 1)], wasLagging };

    // A peer that stalls, or a store that fails, says nothing about any message.
    const { broken } = this.#connection;
    const isDropped = broken.aborted && !(broken.reason instanceof DeadlineError);
    const culprit = link.finder.ended(lifeMs, isDropped ? this.#suspects() : null);
    if (culprit && this.#unrecorded.some(({ serial }) => serial === culprit.serial)) {
      const note = `${this.#connection.peer} drops the connection whenever it is sent ${culprit.item.heading?.line}`;
      this.#reporter.record({ sendings: [culprit], state: "setAside", note });
    } else if (isDropped) this.#postponeOverlong(lifeMs);

    if (!log || this.#isClosedInGoodOrder) return null;
    // A peer that is seen to lag, or to choke on a message, probably does lack the replay. A hung peer can be killed
    // before its buffer has filled again, so the connection before counts too.
    const isInTrouble = wasLagging || wasLaggingBefore || link.finder.isSearching;
    return {
      from: { first: log.firstInDoubt(ending), replayed: log.replayInDoubt(ending) },
      maxAttempts: isInTrouble ? Infinity : MAX_ATTEMPTS,
      defers: !isInTrouble,
    };
  }

  progress({ acknowledged, hasMoved, isWindowClosed, isKnown, areRepliesHeldUp }: Progress): void {
    if (this.#isEnded) return;
    const now = this.#clock.elapsedMs();
    this.#lookedAtMs = now;
    this.#isWindowClosed = isWindowClosed;
    if (this.#link.config.ack) {
      // Only a frame that is still on its way, in either direction, excuses the lack of a reply.
      if (areRepliesHeldUp || (hasMoved && acknowledged < (this.#unrecorded[0]?.endOffset ?? 0)))
        this.#progressAtMs = now;
      return;
    }
    if (hasMoved) this.#progressAtMs = now;
    this.#confirm(acknowledged);
    if (this.#replayLog && !isKnown) this.#replayLog.seesAcknowledgements = false;
    if (isWindowClosed) this.#replayLog?.windowClosed(this.#confirmedOffset, now);
    this.#recordAcknowledged();
    if (this.#confirmedOffset >= this.#writtenOffset) return;
    // Asking the system for progress costs time, so a slow line is asked about less often.
    const waitMs = Math.max(1, Math.min(SECOND_MS / 4, (now - (this.#firstUnconfirmed?.writtenAtMs ?? now)) / 4));
    this.#cancelProgressRequest?.();
    this.#cancelProgressRequest = this.#clock.after(waitMs, () => this.#requestProgress());
  }

  replies(replies: readonly boolean[]): void {
    if (this.#isEnded) return;
    const { peer } = this.#connection;
    if (!this.#link.config.ack) {
      this.#reporter.incident(`${peer} answers our frames with AK or NA; set "ack: true" on this link's out`);
      return;
    }
    this.#progressAtMs = this.#clock.elapsedMs();
    this.#confirm(this.#unrecorded[Math.min(replies.length, this.#unrecorded.length) - 1]?.endOffset ?? 0);
    const answered = this.#unrecorded.splice(0, replies.length);
    const [taken, refused] = [true, false].map((reply) => answered.filter((_, index) => replies[index] === reply));
    if (taken?.length) this.#reporter.record({ sendings: taken, state: "delivered", note: null });
    if (refused?.length)
      this.#reporter.record({ sendings: refused, state: "setAside", note: `${peer} refused it with NA` });
    this.#reporter.proven();
    if (this.#unrecorded.length === 0) this.#allConfirmed.notify();
  }

  async unexpected(frames: readonly Frame[], damage: FrameDamage | null): Promise<void> {
    const { peer } = this.#connection;
    const reason = `${peer} sent this on our outgoing connection, which only sends`;
    this.#reporter.incident(`${peer} sends on our outgoing connection; what it sends goes to quarantine`);
    // Replies are matched to frames by counting, so after damage they could be matched wrongly.
    if (damage && this.#link.config.ack)
      this.#connection.destroy(new Error(`lost ${peer}: its reply is neither AK nor NA (${damage.reason})`));
    await this.#link.quarantine(frames, damage, reason);
  }

  get #ageMs(): number {
    return this.#clock.elapsedMs() - this.#openedAtMs;
  }

  get #steadyAtMs(): number {
    const lives = this.#link.past.livesMs.filter(Number.isFinite);
    return Math.min(STEADY_MS, 2 * Math.max(0, ...lives) + SECOND_MS);
  }

  get #roomOctets(): number {
    return this.#window.octets(this.#clock.elapsedMs()) - (this.#writtenOffset - this.#confirmedOffset);
  }

  get #firstUnconfirmed(): Written | undefined {
    return this.#unrecorded.find(({ endOffset }) => endOffset > this.#confirmedOffset);
  }

  async #write(sendings: readonly Sending[]): Promise<void> {
    if (sendings.length === 0) return;
    const data = writeRecords(sendings.map(toRecord));
    const writtenAtMs = this.#clock.elapsedMs();
    if (this.#confirmedOffset >= this.#writtenOffset) this.#progressAtMs = writtenAtMs;
    let at = 0;
    for (const { serial, queuedAt, isAgain, isReplay, priority, item } of sendings) {
      const octets = PREFIX_OCTETS + Number(data.toString("latin1", at, at + 8));
      at += octets;
      const endOffset = this.#writtenOffset + at;
      this.#unrecorded.push({ serial, queuedAt, isAgain, item: item.id, priority, octets, endOffset, writtenAtMs });
      this.#replayShare.wrote(octets, isReplay);
    }
    this.#writtenOffset += data.length;
    this.#cancelCheck ??= this.#scheduleCheck();
    const { throttle } = this.#link;
    if (!throttle) await this.#writePiece(data);
    else for await (const piece of throttle.pace([data], false)) await this.#writePiece(piece);
  }

  async #writePiece(piece: Buffer): Promise<void> {
    this.#replayLog?.wrote(piece.length);
    await this.#connection.write(piece);
    this.#requestProgress();
  }

  #requestProgress(): void {
    if (this.#link.config.ack) return;
    const isWaiting = this.#roomOctets <= 0 || this.#unrecorded.length >= MAX_UNCONFIRMED_FRAMES / 2;
    this.#connection.requestProgress(isWaiting || this.#link.finder.isBusy);
  }

  /** Looks now and then at a peer that has something to confirm, and gives it up if it makes no progress. */
  #scheduleCheck(): () => void {
    const { ack, timeout } = this.#link.config;
    return this.#clock.after(Math.min(SECOND_MS, (timeout ?? Infinity) / 4), () => {
      this.#cancelCheck = null;
      if (this.#confirmedOffset >= this.#writtenOffset) return;
      const limitMs = timeout ?? (this.#isWindowClosed && !ack ? DEFAULT_FULL_BUFFER_TIMEOUT_MS : DEFAULT_TIMEOUT_MS);
      const stalledMs = this.#clock.elapsedMs() - this.#progressAtMs;
      // Our own thread may have been held up, so the time counts only up to our last look at the connection.
      if (this.#lookedAtMs - this.#progressAtMs >= limitMs) {
        const span = formatSpan(limitMs);
        const what = ack ? `acknowledged nothing for ${span}` : `read nothing for ${span} while we were sending`;
        return this.#connection.destroy(new DeadlineError(`lost ${this.#connection.peer}: it ${what}`));
      }
      if (!ack || stalledMs >= limitMs / 4) this.#connection.requestProgress(false);
      this.#cancelCheck = this.#scheduleCheck();
    });
  }

  #confirm(offset: number): void {
    if (offset <= this.#confirmedOffset) return;
    const now = this.#clock.elapsedMs();
    const last = this.#unrecorded.find(({ endOffset }) => endOffset >= offset);
    const wasFull = this.#roomOctets <= 0;
    this.#window.confirmed(offset - this.#confirmedOffset, now - (last?.writtenAtMs ?? now), now);
    this.#confirmedOffset = offset;
    if (wasFull || this.#link.finder.isBusy) this.#reporter.wake();
  }

  /** Records as delivered the frames that the peer's TCP has acknowledged. */
  #recordAcknowledged(): void {
    const { config, finder } = this.#link;
    if (config.ack) return;
    const { firstUnderTest } = finder;
    const count = this.#unrecorded.findIndex(
      ({ serial, endOffset }) => endOffset > this.#confirmedOffset || serial === firstUnderTest,
    );
    const frames = this.#unrecorded.splice(0, count < 0 ? Infinity : count);
    const last = frames.at(-1);
    if (!last) return;
    const now = this.#clock.elapsedMs();
    const lowest = frames.reduce((serial, frame) => Math.min(serial, frame.serial), Infinity);
    this.#replayLog?.confirmed([lowest, last.serial], last.endOffset, now);
    this.#lately.push({ atMs: now, items: frames.map(({ item }) => item) });
    this.#lately.splice(
      0,
      this.#lately.findIndex(({ atMs }) => now - atMs <= REACTION_MS),
    );
    this.#expose();
    this.#reporter.record({ sendings: frames, state: "delivered", note: null });
  }

  /** Tells the store what would have to be replayed if the connection, or this process, ended now. */
  #expose(): void {
    this.#exposedAtMs = this.#clock.elapsedMs();
    const serial = this.#replayLog?.firstInDoubt(this.#ending(false)) ?? Infinity;
    if (Number.isFinite(serial)) this.#reporter.exposed(serial);
  }

  #ending(isOrderly: boolean): Ending {
    const atMs = this.#firstUnconfirmed?.writtenAtMs ?? this.#clock.elapsedMs();
    return { atMs, isOrderly, peakOctets: this.#window.peakOctets };
  }

  #suspects(): number[] {
    const since = this.#clock.elapsedMs() - REACTION_MS;
    return [
      ...this.#lately.flatMap(({ atMs, items }) => (atMs >= since ? items : [])),
      ...this.#unrecorded.map(({ item }) => item),
    ];
  }

  /** A large frame that takes longer than connections last would otherwise stop the whole queue. */
  #postponeOverlong(lifeMs: number): void {
    const frame = this.#firstUnconfirmed;
    const now = this.#clock.elapsedMs();
    if (!frame || frame.priority === 1 || now - frame.writtenAtMs < lifeMs / 2) return;
    if (frame.octets < Math.max(MAX_TEXT_OCTETS, 2 * this.#window.peakOctets) || now - this.#progressAtMs > REACTION_MS)
      return;
    const note = "the connection broke before all of it had been sent, so other traffic goes first";
    this.#reporter.record({ sendings: [frame], state: "postponed", note });
  }
}

function toRecord({ item, number }: Sending): OutgoingRecord {
  const [heading, text] = [item.heading as Heading, item.content as Buffer];
  return { type: frameTypeOf(item.kind, heading, text, item.arrivedAs), number: number as string, heading, text };
}
