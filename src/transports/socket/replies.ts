// Sends the AK or NA for each frame of one incoming connection, and copes with a peer that never reads them.
//
// Such a peer's system resets the connection when it closes with replies unread, and throws away what it has not yet
// transmitted. So the first reply waits for a pause in the traffic: a peer that sends all it has and closes then gets none
// until we have it all. Replies never hold up reading, and one that cannot be written never ends the connection.

import type { Socket } from "node:net";
import type { FrameReader } from "../../message/frames.js";
import { type Clock, SECOND_MS, sleep } from "../../support/clock.js";
import { ACCEPTED, REFUSED } from "./options.js";

const PAUSE_CHECK_MS = 25;
/** Several checks in a row, because one can come straight after a spell in which we read nothing ourselves. */
const CHECKS_TO_PAUSE = 3;
/** A peer that has sent this much before its first reply is fast: it may well be waiting for us, with full buffers. */
const FAST_OCTETS = 1024 * 1024;
/** After we have held a fast peer up, its TCP can take a few tenths of a second to go on. */
const CHECKS_TO_PAUSE_IF_FAST = 20;
/** A peer that does read replies must not wait long for the first, on a line that may soon break. */
const FIRST_REPLY_MS = 2 * SECOND_MS;
/** The limit for a fast peer, which has the most to lose. */
const LATEST_FIRST_REPLY_MS = 20 * SECOND_MS;
const REPLIES_PER_WRITE = 8192;
/** No peer that reads its replies leaves this many waiting behind full buffers. */
const MAX_UNREAD = 20_000;
const MAX_RUNS = 10_000;
/** Time for a reset to come back from a peer that had closed before our last replies reached it. */
const RESET_WAIT_MS = SECOND_MS / 4;

export class Replies {
  readonly #socket: Socket;
  readonly #clock: Clock;
  readonly #timeoutMs: number;
  readonly #reader: FrameReader;
  readonly #onUnread: () => void;
  /** Unwritten replies, as runs of the same one, so that a backlog takes next to no memory. */
  #runs: { readonly reply: string; count: number }[] = [];
  #waiting = 0;
  #state: "unused" | "waitingForPause" | "flowing" | "abandoned" = "unused";
  #writing: Promise<void> | null = null;
  #writtenAt: number | null = null;
  #cancelTimer = (): void => {};
  /** A write has failed, so the peer has gone without reading it. */
  hasFailed = false;

  constructor(socket: Socket, reader: FrameReader, clock: Clock, timeoutMs: number, onUnread: () => void) {
    this.#reader = reader;
    this.#socket = socket;
    this.#clock = clock;
    this.#timeoutMs = timeoutMs;
    this.#onUnread = onUnread;
    // Node destroys a socket whose write fails, and with it the frames that our system has received and we have not read.
    const write = socket._write.bind(socket);
    socket._write = (chunk: Buffer, encoding, done) =>
      write(chunk, encoding, (thrown) => {
        if (thrown && !socket.destroyed) this.hasFailed = true;
        done();
      });
    socket.once("close", () => this.#abandon());
  }

  get hasWritten(): boolean {
    return this.#writtenAt !== null;
  }

  /** For each frame, whether it was readable. */
  add(verdicts: readonly boolean[]): void {
    if (this.#state === "abandoned" || this.#socket.destroyed) return;
    for (const isReadable of verdicts) {
      const [last, reply] = [this.#runs.at(-1), isReadable ? ACCEPTED : REFUSED];
      if (last?.reply === reply) last.count++;
      else this.#runs.push({ reply, count: 1 });
    }
    this.#waiting += verdicts.length;
    if (this.#state === "unused") this.#waitForPause();
    if (this.#socket.writableLength > 0 && this.#waiting > MAX_UNREAD) this.#onUnread();
    if (this.#state === "flowing" || this.#runs.length > MAX_RUNS) this.flush();
    if (this.#runs.length > MAX_RUNS && this.#socket.writableLength > 0) this.#abandon();
  }

  /** Writes what is waiting, as far as the system takes it. */
  flush(): void {
    if (this.#state === "abandoned") return;
    if (this.#state === "waitingForPause") this.#cancelTimer();
    this.#state = "flowing";
    if (this.#runs.length > 0) this.#writing ??= this.#writeAll();
  }

  /** After the peer has closed its side: writes the rest, and finds out whether it was still there to read it. */
  async finish(): Promise<void> {
    this.flush();
    if (this.#writing) await Promise.race([this.#writing, sleep(this.#clock, SECOND_MS)]);
    if (this.#writing) return this.#onUnread();
    if (this.#writtenAt === null || this.hasFailed) return;
    const waitMs = this.#writtenAt + RESET_WAIT_MS - this.#clock.elapsedMs();
    if (waitMs > 0) await sleep(this.#clock, waitMs);
    // Writing nothing fails if a reset has come.
    if (this.#socket.writable) await new Promise((resolve) => this.#socket.write("", resolve));
  }

  #waitForPause(): void {
    this.#state = "waitingForPause";
    const socket = this.#socket;
    const since = this.#clock.elapsedMs();
    const check = (octetsBefore: number, quietBefore: number): void => {
      const { bytesRead } = socket;
      const isQuiet = bytesRead === octetsBefore && !socket.isPaused() && this.#reader.isBetweenFrames;
      const quiet = isQuiet ? quietBefore + 1 : 0;
      const [checks, limitMs] =
        bytesRead >= FAST_OCTETS ? [CHECKS_TO_PAUSE_IF_FAST, LATEST_FIRST_REPLY_MS] : [CHECKS_TO_PAUSE, FIRST_REPLY_MS];
      if (quiet >= checks || this.#clock.elapsedMs() - since >= limitMs) this.flush();
      else this.#cancelTimer = this.#clock.after(PAUSE_CHECK_MS, () => check(bytesRead, quiet));
    };
    check(-1, 0);
  }

  async #writeAll(): Promise<void> {
    const socket = this.#socket;
    do {
      const text = this.#takeSome();
      await new Promise<unknown>((resolve) => {
        if (!socket.writable || this.hasFailed) return resolve(this.#abandon());
        this.#writtenAt = this.#clock.elapsedMs();
        socket.write(text, "latin1", resolve);
        if (socket.writableLength > 0) this.#cancelTimer = this.#clock.after(this.#timeoutMs, this.#onUnread);
      });
      this.#cancelTimer();
    } while (this.#runs.length > 0);
    this.#writing = null;
  }

  #takeSome(): string {
    let text = "";
    let room = REPLIES_PER_WRITE;
    for (let run = this.#runs[0]; run && room > 0; run = this.#runs[0]) {
      const count = Math.min(room, run.count);
      text += run.reply.repeat(count);
      room -= count;
      run.count -= count;
      this.#waiting -= count;
      if (run.count === 0) this.#runs.shift();
    }
    return text;
  }

  /** Replies are matched to frames by their order, so once one is left out no later one may be sent. */
  #abandon(): void {
    this.#state = "abandoned";
    this.#runs = [];
    this.#cancelTimer();
  }
}
