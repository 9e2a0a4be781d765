// Reads frames from one connection and hands them to the switch, a commit's worth at a time.
// It stops reading while too much is uncommitted, and closes its side only when all that it read is on disk.

import { randomUUID } from "node:crypto";
import type { Socket } from "node:net";
import { type Frame, type FrameDamage, FrameReader } from "../../message/frames.js";
import { formatSpan, SECOND_MS } from "../../support/clock.js";
import { explain } from "../../support/errors.js";
import { type Address, formatAddress } from "../../support/setting-values.js";
import { Wakeup } from "../../support/wakeup.js";
import type { Origin, Receiver, TransportContext } from "../transport.js";
import { Replies } from "./replies.js";

export interface ConnectionLimits {
  readonly maxBulletinOctets: number;
  readonly timeout: number;
  readonly ack: boolean;
}

/** The side that receives, as one of its connections sees it. */
export interface Siblings {
  readonly connections: ReadonlySet<IncomingConnection>;
  /** Called when a connection stops reading. */
  onChange(): void;
}

export type ReplyWriter = Pick<Replies, "add" | "flush" | "finish" | "hasWritten" | "hasFailed">;

/** The sending half of a connection that carries frames both ways. */
export interface SendingHalf {
  readonly replyWriter: ReplyWriter;
  /** Whether sending depends on replies, which lie between the frames that we read. */
  readonly awaitsReplies: boolean;
  /** Takes the peer's replies to our frames, true for AK. */
  onReplies(replies: readonly boolean[]): void;
  /** Frames were skipped and the store works again, so the connection must end for the peer to send them again. */
  onSkipped(): void;
}

/** The store has held up reading for this long before frames are skipped for the sake of the replies among them. */
const SKIP_AFTER_MS = 3 * SECOND_MS;
const PART_OF_REPLY = /^0{1,8}[AN]?$/;
const MAX_UNCOMMITTED_OCTETS = 1024 * 1024;
/** Even the smallest frame costs about this much memory, so each counts as at least this many uncommitted octets. */
const MIN_FRAME_OCTETS = 256;
/** Less than this in a whole timeout is a stall. A 50-baud teleprinter does better in a minute. */
const MIN_PROGRESS_OCTETS = 200;
const CLOSING_MS = SECOND_MS;
/** How often gap repair hears that a frame is still coming in. */
const RECEIVING_NEWS_MS = SECOND_MS;

export class IncomingConnection {
  readonly finished: Promise<void>;
  readonly peer: string;
  lastActivityAt: number;
  /** Why it is no longer read. */
  endReason = "";
  readonly #id = randomUUID();
  readonly #host: string;
  readonly #socket: Socket;
  readonly #siblings: Siblings;
  readonly #replies: ReplyWriter | null;
  readonly #sending: SendingHalf | null;
  readonly #peerReplies: boolean[] = [];
  readonly #limits: ConnectionLimits;
  readonly #receiver: Receiver;
  readonly #context: TransportContext;
  readonly #reader: FrameReader;
  readonly #wakeup: Wakeup;
  #frames: Frame[] = [];
  #uncommittedOctets = 0;
  #committingOctets = 0;
  #framesRead = 0;
  #lastLook = { frames: 0, octets: 0 };
  #isSkipping = false;
  #hasSkipped = false;
  #cancelSkipping: (() => void) | null = null;
  #onStored: (() => void)[] = [];
  #damage: FrameDamage | null = null;
  #isReading = true;
  #isBroken = false;
  #isRetiring = false;
  #hasToldOfReplies = false;
  #reportedAt = -Infinity;
  #onUse: (() => void) | undefined;
  #progressOctets = 0;
  #cancelStallWatch: (() => void) | null = null;
  #cancelClosing: (() => void) | null = null;

  constructor(
    socket: Socket,
    address: Address,
    limits: ConnectionLimits,
    receiver: Receiver,
    context: TransportContext,
    siblings: Siblings,
    sending: SendingHalf | null = null,
  ) {
    this.#sending = sending;
    this.#socket = socket;
    this.peer = formatAddress(address);
    this.#host = address.host;
    this.#siblings = siblings;
    this.lastActivityAt = context.clock.elapsedMs();
    this.#limits = limits;
    this.#receiver = receiver;
    this.#context = context;
    this.#reader = new FrameReader(limits.maxBulletinOctets, (type) => {
      if (sending && (type === "AK" || type === "NA")) this.#peerReplies.push(type === "AK");
    });
    this.#wakeup = new Wakeup(context.clock);
    const onUnread = (): void => this.#tellOfReplies("does not read our AK and NA replies");
    this.#replies = limits.ack
      ? (sending?.replyWriter ?? new Replies(socket, this.#reader, context.clock, limits.timeout, onUnread))
      : null;
    socket.on("data", (chunk: Buffer) => this.#read(chunk)).resume();
    socket.on("end", () => this.#stopReading("the peer closed the connection"));
    socket.on("error", (thrown) => this.#fail(thrown));
    socket.on("close", () => this.#stopReading("the connection closed"));
    if (socket.destroyed) this.#stopReading("the connection closed");
    this.finished = this.#commitAll();
  }

  get isReading(): boolean {
    return this.#isReading;
  }

  get isRetiring(): boolean {
    return this.#isRetiring;
  }

  /** It has brought something within the link's timeout, or we are behind with it. */
  get isInUse(): boolean {
    const isRecent = this.#context.clock.elapsedMs() - this.lastActivityAt < this.#limits.timeout;
    return (isRecent && this.#socket.bytesRead > 0) || this.#hasUncommitted || !this.#reader.isBetweenFrames;
  }

  get #hasUncommitted(): boolean {
    return this.heldOctets > 0;
  }

  /** What has been read and is not yet on disk. */
  get heldOctets(): number {
    return this.#committingOctets + this.#uncommittedOctets;
  }

  /** Whether a reply could not have been read since the last call, because of us or of one long frame. */
  holdsUpReplies(): boolean {
    const [before, now] = [this.#lastLook, { frames: this.#framesRead, octets: this.#socket.bytesRead }];
    this.#lastLook = now;
    const isInLongFrame = !this.#reader.isBetweenFrames && now.frames === before.frames && now.octets > before.octets;
    return isInLongFrame || this.#socket.isPaused();
  }

  /** Resolves when the frames that have been read so far are on disk. It never does if they cannot be stored. */
  async stored(): Promise<void> {
    const commits = Number(this.#committingOctets > 0) + Number(this.#frames.length > 0);
    for (let done = 0; done < commits; done++) await new Promise<void>((resolve) => this.#onStored.push(resolve));
  }

  /** Asks the peer to close, and reads on until it does, falls quiet or runs out of time. `onUse` is told if more comes. */
  retire(limitMs: number, onUse?: () => void): void {
    if (!this.#isReading) return;
    const { clock } = this.#context;
    const socket = this.#socket;
    this.#cancelClosing?.();
    this.#isRetiring = true;
    this.#onUse = onUse;
    this.#replies?.flush();
    socket.end();
    const giveUpAt = clock.elapsedMs() + limitMs;
    const closeWhenQuiet = (octetsBefore: number): void => {
      this.#cancelClosing = clock.after(CLOSING_MS, () => {
        const isQuiet = socket.bytesRead === octetsBefore && !socket.isPaused() && this.#reader.isBetweenFrames;
        if (isQuiet || clock.elapsedMs() >= giveUpAt) this.drop();
        else closeWhenQuiet(socket.bytesRead);
      });
    };
    closeWhenQuiet(socket.bytesRead);
  }

  /** Ends the connection at once. What has been read is still stored. */
  drop(): void {
    this.#readBuffered();
    this.#stopReading("we closed the connection");
    // After a plain close, the next write of a peer that never reads would succeed and vanish. After a reset it fails.
    if (this.#socket.destroyed) return;
    if (this.#socket.writableFinished || !this.#socket.writableEnded) this.#socket.resetAndDestroy();
    else this.#socket.destroy();
  }

  #fail(thrown: NodeJS.ErrnoException): void {
    this.#isBroken = true;
    this.#readBuffered();
    const isReset = thrown.code === "ECONNRESET" || thrown.code === "EPIPE";
    if (isReset && this.#replies?.hasWritten) this.#tellOfReset();
    this.#stopReading(explain(thrown));
  }

  /** What the stream had buffered while paused is as good as received. */
  #readBuffered(): void {
    const socket = this.#socket.removeAllListeners("data").pause();
    for (let chunk: Buffer | null = socket.read(); chunk; chunk = socket.read()) this.#read(chunk);
  }

  #tellOfReset(): void {
    this.#isBroken = true;
    if (!this.#isRetiring)
      this.#tellOfReplies("closed or reset its connection before reading all our AK and NA replies");
  }

  #tellOfReplies(what: string): void {
    if (this.#hasToldOfReplies) return;
    this.#hasToldOfReplies = true;
    const advice =
      "If it does not expect them, set ack: false on this link's in, or it may lose its last bulletins at each close";
    this.#context.health.alarm("replies-unread", `${this.peer} ${what}. ${advice}`);
  }

  #read(chunk: Buffer): void {
    if (!this.#isReading) return;
    this.lastActivityAt = this.#context.clock.elapsedMs();
    this.#onUse?.();
    this.#onUse = undefined;
    const { frames, damage } = this.#reader.push(chunk);
    const replies = this.#peerReplies.splice(0);
    if (replies.length > 0) this.#sending?.onReplies(replies);
    this.#framesRead += frames.length;
    if (this.#isSkipping && frames.length > 0) {
      this.#hasSkipped = true;
      frames.length = 0;
    }
    for (const frame of frames) {
      this.#frames.push(frame);
      this.#uncommittedOctets += Math.max(frame.message.length, MIN_FRAME_OCTETS);
    }
    if (damage) this.#stopAtDamage(damage);
    else this.#watchForStall(frames.length + replies.length > 0 ? MIN_PROGRESS_OCTETS : chunk.length);
    if (this.#uncommittedOctets >= MAX_UNCOMMITTED_OCTETS && !this.#isSkipping) this.#pause();
    if (frames.length > 0) this.#wakeup.notify();
    else if (!this.#reader.isBetweenFrames && this.lastActivityAt - this.#reportedAt >= RECEIVING_NEWS_MS) {
      if (this.#siblings.connections.size > 1) this.#receiver.receiving(this.#origin());
      this.#reportedAt = this.lastActivityAt;
    }
  }

  /**
   * On a shared connection a pause also hides the peer's replies, which would stop our sending. A peer that waits for
   * our AK sends again whatever gets none, so its frames can be skipped to reach them. Any other peer's cannot.
   */
  #pause(): void {
    this.#socket.pause();
    if (!this.#sending?.awaitsReplies || !this.#limits.ack) return;
    this.#cancelSkipping ??= this.#context.clock.after(SKIP_AFTER_MS, () => {
      this.#isSkipping = true;
      this.#socket.resume();
    });
  }

  #origin(): Origin {
    const others = [...this.#siblings.connections]
      .filter((other) => other !== this && (other.#isReading || other.#hasUncommitted))
      .map((other) => ({ id: other.#id, host: other.#host }));
    return { id: this.#id, host: this.#host, isMidFrame: !this.#reader.isBetweenFrames, others };
  }

  #watchForStall(progressOctets: number): void {
    this.#progressOctets += progressOctets;
    if (this.#cancelStallWatch || this.#reader.isBetweenFrames) return;
    this.#progressOctets = 0;
    this.#cancelStallWatch = this.#context.clock.after(this.#limits.timeout, () => {
      this.#cancelStallWatch = null;
      const isStalled = this.#progressOctets < MIN_PROGRESS_OCTETS && !this.#socket.isPaused();
      if (!isStalled || this.#reader.isBetweenFrames) this.#watchForStall(0);
      else this.#stopReading(`the peer stalled for ${formatSpan(this.#limits.timeout)}`);
    });
  }

  #stopReading(why: string): void {
    if (!this.#isReading) return;
    const bytes = this.#reader.unfinished;
    const isReply = this.#sending !== null && PART_OF_REPLY.test(bytes.toString("latin1", 0, 10));
    this.endReason = why;
    this.#stopAtDamage(
      bytes.length > 0 && !isReply && !this.#hasSkipped
        ? { reason: `${why}, ${bytes.length} octets into a frame`, bytes }
        : null,
    );
  }

  #stopAtDamage(damage: FrameDamage | null): void {
    this.#isReading = false;
    this.endReason ||= damage?.reason ?? "its frames could not be stored";
    this.#cancelSkipping?.();
    this.#damage = damage && { ...damage, reason: `from ${this.peer}: ${damage.reason}` };
    this.#cancelStallWatch?.();
    this.#cancelClosing?.();
    this.#siblings.onChange();
    this.#wakeup.notify();
  }

  async #commitAll(): Promise<void> {
    const socket = this.#socket;
    try {
      while (this.#isReading || this.#frames.length > 0) {
        if (this.#frames.length === 0) await this.#wakeup.wait();
        else await this.#commit();
      }
      if (this.#damage) {
        this.#context.health.incident(this.#damage.reason);
        await this.#receiver.damaged(this.#damage);
      }
      if (socket.readableEnded && !this.#damage && !this.#isRetiring) await this.#replies?.finish();
      else this.#replies?.flush();
      if (this.#replies?.hasFailed) this.#tellOfReset();
      if (socket.bytesRead > 0)
        this.#receiver.ended(this.#id, this.#isBroken || this.#hasSkipped || this.#damage !== null);
      // After damage we have not read everything, and a reset is the only close that a peer cannot take for a receipt.
      if (this.#damage && socket.readableEnded && !socket.destroyed) socket.resetAndDestroy();
      else socket.end(() => socket.destroy());
      const cancel = socket.destroyed ? null : this.#context.clock.after(CLOSING_MS, () => socket.destroy());
      socket.once("close", () => cancel?.());
    } catch (thrown) {
      this.#context.health.incident(`frames from ${this.peer} were not stored: ${explain(thrown)}`);
      this.#stopAtDamage(null);
      if (!socket.destroyed) socket.resetAndDestroy();
    }
  }

  async #commit(): Promise<void> {
    const frames = this.#frames;
    this.#frames = [];
    this.#committingOctets = this.#uncommittedOctets;
    this.#uncommittedOctets = 0;
    this.#cancelSkipping?.();
    this.#cancelSkipping = null;
    // Replies are matched to frames by their order, so after one skipped frame no later one may be taken.
    this.#isSkipping = this.#hasSkipped;
    this.#socket.resume();
    const readable = await this.#receiver.frames(frames, this.#origin());
    this.#committingOctets = 0;
    this.#replies?.add(readable);
    for (const resolve of this.#onStored.splice(0)) resolve();
    if (this.#hasSkipped && this.#frames.length === 0) this.#sending?.onSkipped();
  }
}
