// The sending end of a WMO socket (WMO-No. 386, Attachment II-15). It writes bytes, tells how many of them the peer's
// TCP has acknowledged, and reads whatever comes back.

import { once } from "node:events";
import type { Socket } from "node:net";
import { FrameReader } from "../../message/frames.js";
import { type Clock, SECOND_MS, withDeadline } from "../../support/clock.js";
import { explain } from "../../support/errors.js";
import type { StreamConnection, StreamListener } from "../transport.js";
import { requestReading, type SendQueue, type TableReader } from "./tcp-table.js";

const CLOSE_MS = 2 * SECOND_MS;
/** Large writes are made in pieces, because Node tells only when the system has taken the whole of one. */
const PIECE_OCTETS = 256 * 1024;
/** A reading can miss a socket while others come and go. After so many misses in a row, this system has no table. */
const MAX_MISSES = 3;

/** What the sending end leaves to others on a connection that also brings frames. */
export interface Sharing {
  /** The octets that the system has taken, with our replies. */
  readonly flushedOctets: number;
  /** How many of the stream's first `octets` belong to frames. */
  frameOctetsIn(octets: number): number;
  write(data: Buffer): Promise<void>;
  holdsUpReplies(): boolean;
  /** Closes our side once that is safe, and goes on reading. It may be called more than once. */
  end(): Promise<void>;
}

export class OutgoingConnection implements StreamConnection {
  readonly peer: string;
  isClosedByPeer = false;
  readonly #socket: Socket;
  readonly #maxSize: number;
  readonly #clock: Clock;
  readonly #breaker = new AbortController();
  readonly broken = this.#breaker.signal;
  readonly #tableReader: TableReader;
  readonly #sharing: Sharing | null;
  #listener: StreamListener | null = null;
  #isClosing = false;
  /** The octets that the system has taken. */
  #flushed = 0;
  #lastEstimate = 0;
  #misses = 0;

  constructor(socket: Socket, peer: string, maxSize: number, clock: Clock, sharing: Sharing | null = null) {
    this.#sharing = sharing;
    this.peer = peer;
    this.#socket = socket;
    this.#maxSize = maxSize;
    this.#clock = clock;
    this.#tableReader = {
      socket,
      prepare: () => {
        const [flushed, isLast] = [this.#flushedOctets, this.isClosedByPeer];
        return (queue) => {
          this.#report(flushed, queue);
          if (isLast) this.#break("the peer closed the connection");
        };
      },
    };
    socket.on("error", (thrown) => this.#break(explain(thrown), thrown));
    socket.on("end", () => {
      if (this.#isClosing || this.broken.aborted) return;
      // One last reading, so that what the peer took before it closed is on record as delivered.
      this.isClosedByPeer = true;
      requestReading(this.#tableReader, true);
    });
    // The receiving end may close the socket before that reading.
    if (sharing)
      socket.on("close", () =>
        this.#break(this.isClosedByPeer ? "the peer closed the connection" : "the connection closed"),
      );
  }

  get #flushedOctets(): number {
    return this.#sharing?.flushedOctets ?? this.#flushed;
  }

  /** On a shared connection the receiving end does the reading, and passes the peer's replies on. */
  takeReplies(replies: readonly boolean[]): void {
    this.#listener?.replies(replies);
  }

  /** Breaks the connection for an error that the socket itself does not report. */
  fail(thrown: Error): void {
    this.#break(explain(thrown), thrown);
  }

  listen(listener: StreamListener): void {
    this.#listener = listener;
    if (this.#sharing) return;
    const replies: boolean[] = [];
    const newReader = (): FrameReader =>
      new FrameReader(this.#maxSize, (type) => (type === "AK" || type === "NA") && replies.push(type === "AK"));
    let reader = newReader();
    this.#socket.on("data", (chunk: Buffer) => {
      const { frames, damage } = reader.push(chunk);
      if (damage) reader = newReader();
      if (replies.length > 0) listener.replies(replies.splice(0));
      if (frames.length === 0 && !damage) return;
      this.#socket.pause();
      void listener.unexpected(frames, damage).then(() => this.#socket.resume());
    });
    this.#socket.once("close", () => {
      const bytes = reader.unfinished;
      const reason = `the connection ended ${bytes.length} octets into a frame`;
      if (/[^0]/.test(bytes.toString("latin1", 0, 8))) void listener.unexpected([], { reason, bytes });
    });
  }

  async write(data: Buffer): Promise<void> {
    if (this.#sharing) {
      await this.#requireOpen();
      // In one piece, so that a peer that closes its side and reads on is not left with half a frame.
      await this.#unlessBroken(this.#sharing.write(data));
      return;
    }
    for (let at = 0; at < data.length; at += PIECE_OCTETS) {
      if (this.isClosedByPeer || this.broken.aborted) await this.#requireOpen();
      const piece = data.subarray(at, at + PIECE_OCTETS);
      const thrown = await new Promise<Error | null | undefined>((resolve) => this.#socket.write(piece, resolve));
      if (thrown) this.#break(explain(thrown), thrown);
      this.broken.throwIfAborted();
      this.#flushed += piece.length;
    }
  }

  async #requireOpen(): Promise<void> {
    if (this.isClosedByPeer && !this.broken.aborted) await once(this.broken, "abort");
    this.broken.throwIfAborted();
  }

  /** A shared socket outlives a break, so a write to it does not fail by itself. */
  async #unlessBroken(work: Promise<void>): Promise<void> {
    await new Promise<void>((resolve) => {
      const finish = (): void => {
        this.broken.removeEventListener("abort", finish);
        resolve();
      };
      this.broken.addEventListener("abort", finish);
      void work.then(finish);
    });
    this.broken.throwIfAborted();
  }

  requestProgress(isUrgent: boolean): void {
    if (this.#misses < MAX_MISSES) requestReading(this.#tableReader, isUrgent);
    else queueMicrotask(() => this.#report(this.#flushedOctets, null));
  }

  async close(): Promise<boolean> {
    if (this.isClosedByPeer) return false;
    try {
      if (this.#sharing) await this.#sharing.end();
      else this.#socket.end();
      // A close that came before ours says nothing about what the peer has read.
      if (this.isClosedByPeer) return false;
      this.#isClosing = true;
      const closed = once(this.#socket, "end", { signal: this.broken });
      await withDeadline(this.#clock, CLOSE_MS, "our close", closed);
      return true;
    } catch {
      return false;
    } finally {
      if (!this.#sharing) this.#socket.destroy();
    }
  }

  destroy(reason?: Error): void {
    if (reason) this.#breaker.abort(reason);
    this.#break("we closed the connection");
  }

  /** `flushed` is as it was before the reading, so the result errs on the side of too little. */
  #report(flushed: number, queue: SendQueue | null): void {
    if (this.broken.aborted) return;
    // A socket that is closing leaves the table, which says nothing about the table.
    if (!queue && (this.isClosedByPeer || this.#isClosing)) return;
    this.#misses = queue ? 0 : this.#misses + 1;
    if (!queue && this.#misses < MAX_MISSES) {
      this.requestProgress(true);
      return;
    }
    // While the system holds a part of a piece, the estimate is too low, but any change in it is still progress.
    const streamOctets = flushed - (queue?.octets ?? 0);
    const estimate = this.#sharing?.frameOctetsIn(streamOctets) ?? streamOctets;
    const hasMoved = estimate !== this.#lastEstimate;
    this.#lastEstimate = estimate;
    const isWindowClosed = queue?.isWindowClosed ?? false;
    const areRepliesHeldUp = this.#sharing?.holdsUpReplies() ?? false;
    const isKnown = queue !== null;
    this.#listener?.progress({ acknowledged: estimate, hasMoved, isWindowClosed, isKnown, areRepliesHeldUp });
  }

  #break(why: string, cause?: unknown): void {
    if (cause) this.isClosedByPeer = false;
    this.#breaker.abort(new Error(`lost ${this.peer}: ${why}`, { cause }));
    if (this.#sharing) void this.#sharing.end();
    else this.#socket.destroy();
  }
}
