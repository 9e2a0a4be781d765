// Writes our frames and our AK and NA replies to one socket. A reply goes only between two frames, and the writer
// remembers where, so that a count of the stream's octets can be turned into a count of the frames' octets.

import type { Socket } from "node:net";
import { PREFIX_OCTETS } from "../../message/frames.js";
import { ACCEPTED, REFUSED } from "./options.js";

/** No peer that reads its replies leaves this many waiting behind full buffers. */
const MAX_UNREAD = 20_000;
const MAX_WAITING = 1_000_000;
/** Older runs of replies are taken to lie before every offset, which can only make the count of frames too low. */
const MAX_RUNS = 4096;

export interface WriterEvents {
  onFailure(thrown: Error): void;
  /** Replies are piling up, because the peer does not read. */
  onUnread(): void;
}

export class SharedWriter {
  /** The octets that the system has taken. */
  flushedOctets = 0;
  readonly #socket: Socket;
  readonly #events: WriterEvents;
  #writtenOctets = 0;
  /** What has been written of the current frame's prefix, until that is whole. */
  #prefix = "";
  #restOfFrameOctets = 0;
  #waitingReplies = "";
  #replyWrites = 0;
  #isAbandoned = false;
  /** Where replies lie in the stream, oldest first. */
  readonly #runs: { readonly start: number; end: number }[] = [];
  #earlierReplyOctets = 0;

  constructor(socket: Socket, events: WriterEvents) {
    this.#socket = socket;
    this.#events = events;
    // Node destroys a socket whose write fails, and with it the frames that our system has received and we have not read.
    const [write, writev] = [socket._write.bind(socket), socket._writev?.bind(socket)];
    const sparing = (done: () => void) => (thrown?: Error | null) => {
      if (thrown && !socket.destroyed) events.onFailure(thrown);
      done();
    };
    socket._write = (chunk: Buffer, encoding, done) => write(chunk, encoding, sparing(done));
    if (writev) socket._writev = (chunks, done) => writev(chunks, sparing(done));
  }

  /** `data` continues the frames, and may begin or end anywhere in one. Resolves when the system has taken it. */
  async writeFrames(data: Buffer): Promise<void> {
    let at = 0;
    if (this.#waitingReplies !== "") {
      while (at < data.length && !this.#isBetweenFrames) at = this.#advance(data, at);
      if (at > 0) void this.#write(data.subarray(0, at));
      this.flushReplies();
    }
    const rest = data.subarray(at);
    while (at < data.length) at = this.#advance(data, at);
    await this.#write(rest);
  }

  /** For each frame that we have read, whether it was readable. */
  addReplies(verdicts: readonly boolean[]): void {
    if (this.#isAbandoned) return;
    this.#waitingReplies += verdicts.map((isReadable) => (isReadable ? ACCEPTED : REFUSED)).join("");
    if (this.#replyWrites === 0) this.flushReplies();
    const waiting = this.#waitingReplies.length / ACCEPTED.length;
    if (waiting > MAX_UNREAD && this.#socket.writableLength > 0) this.#events.onUnread();
    // Replies are matched to frames by their order, so once one is left out no later one may be sent.
    if (waiting > MAX_WAITING) [this.#isAbandoned, this.#waitingReplies] = [true, ""];
  }

  /** Writes the replies that wait, unless a frame is half written. Then they follow its end. */
  flushReplies(): void {
    if (this.#waitingReplies === "" || !this.#isBetweenFrames) return;
    const data = Buffer.from(this.#waitingReplies, "latin1");
    this.#waitingReplies = "";
    const [last, start] = [this.#runs.at(-1), this.#writtenOctets];
    if (last?.end === start) last.end += data.length;
    else this.#runs.push({ start, end: start + data.length });
    if (this.#runs.length > MAX_RUNS) this.#forgetRuns(MAX_RUNS / 2);
    this.#replyWrites++;
    void this.#write(data).then(() => {
      if (--this.#replyWrites === 0) this.flushReplies();
    });
  }

  /** How many of the stream's first `octets` belong to frames. The answer is never too high. */
  frameOctetsIn(octets: number): number {
    const passed = this.#runs.findIndex(({ end }) => end > octets);
    this.#forgetRuns(passed < 0 ? Infinity : passed);
    return Math.min(octets, this.#runs[0]?.start ?? Infinity) - this.#earlierReplyOctets;
  }

  get #isBetweenFrames(): boolean {
    return this.#prefix === "" && this.#restOfFrameOctets === 0;
  }

  /** Follows `data` from `at` to the end of a prefix, of a frame or of the data, and returns that place. */
  #advance(data: Buffer, at: number): number {
    const end = Math.min(data.length, at + (this.#restOfFrameOctets || PREFIX_OCTETS - this.#prefix.length));
    if (this.#restOfFrameOctets > 0) this.#restOfFrameOctets -= end - at;
    else this.#prefix += data.toString("latin1", at, end);
    if (this.#prefix.length === PREFIX_OCTETS)
      [this.#restOfFrameOctets, this.#prefix] = [Number(this.#prefix.slice(0, 8)), ""];
    return end;
  }

  #forgetRuns(count: number): void {
    for (const { start, end } of this.#runs.splice(0, count)) this.#earlierReplyOctets += end - start;
  }

  #write(data: Buffer): Promise<void> {
    return new Promise((resolve) => {
      // The socket is closing, and that ends the sending by itself.
      if (!this.#socket.writable) return resolve();
      this.#writtenOctets += data.length;
      this.#socket.write(data, (thrown) => {
        if (!thrown) this.flushedOctets += data.length;
        resolve();
      });
    });
  }
}
