// One connection to a device. It passes on every frame that comes, and sends commands one at a time (GB/T 33695, 7.4.3).

import type { Socket } from "node:net";
import { cutStream } from "../../formats/china/frames/stream.js";
import { decodeGuessing } from "../../message/encoding.js";
import { quoted } from "../../message/printable.js";
import { formatSpan, MINUTE_MS, sleep } from "../../support/clock.js";
import { explain } from "../../support/errors.js";
import { Wakeup } from "../../support/wakeup.js";
import type { TransportContext } from "../transport.js";
import { readArrival } from "./arrival.js";
import type { Command } from "./commands.js";
import { Exchange } from "./exchange.js";
import type { FrameBuffer } from "./frame-buffer.js";
import type { Answer } from "./replies.js";

/** No reply may take longer, however steadily it arrives. An hour of long frames takes this long at 1,200 baud. */
const LONGEST_HISTORY_MS = 10 * MINUTE_MS;
const LONGEST_REPLY_MS = MINUTE_MS;
const LONGEST_QUEUEING_MS = MINUTE_MS;
const MAX_COMMANDS_WAITING = 8;

/** The command was not sent, or the connection ended before its reply. */
export class NoReplyError extends Error {}

export class DeviceConnection {
  readonly peer: string;
  readonly #breaker = new AbortController();
  /** Aborted, with a NoReplyError, when the connection ends. */
  readonly broken = this.#breaker.signal;
  /** How many sound frames and replies have come, and when the last did, on the elapsed clock. */
  heard = 0;
  heardAtMs = 0;
  readonly #socket: Socket;
  readonly #replyLimitMs: number;
  readonly #buffer: FrameBuffer;
  readonly #context: TransportContext;
  /** Notified when a part of the reply arrives, and when the connection ends. */
  readonly #progress: Wakeup;
  #rest = "";
  #chunks = 0;
  #exchange: Exchange | null = null;
  #replyParts = 0;
  #lastTurn: Promise<unknown> = Promise.resolve();
  #commandsWaiting = 0;

  constructor(socket: Socket, peer: string, replyLimitMs: number, buffer: FrameBuffer, context: TransportContext) {
    this.peer = peer;
    this.#socket = socket;
    this.#replyLimitMs = replyLimitMs;
    this.#buffer = buffer;
    this.#context = context;
    this.#progress = new Wakeup(context.clock);
    socket.on("data", (chunk: Buffer) => {
      this.#chunks++;
      this.#read(chunk.toString("latin1"), false);
      this.#pauseIfFull();
    });
    socket.on("error", (thrown) => this.close(explain(thrown)));
    socket.on("end", () => this.close("the device closed the connection"));
    this.#pauseIfFull();
  }

  close(why: string): void {
    if (this.broken.aborted) return;
    // What a paused socket has already read comes out as "data".
    while (this.#socket.read() !== null);
    this.#read("", true);
    this.#socket.destroy();
    this.#breaker.abort(new NoReplyError(`lost ${this.peer}: ${why}`));
    this.#progress.notify();
  }

  /** Rejects with a NoReplyError. A function makes the command at the moment of sending. */
  ask(command: Command | (() => Command)): Promise<Answer> {
    const { clock } = this.#context;
    if (this.#commandsWaiting >= MAX_COMMANDS_WAITING)
      return Promise.reject(new NoReplyError("not sent, as too many commands are waiting for the device"));
    this.#commandsWaiting++;
    return new Promise((resolve, reject) => {
      let isAbandoned = false;
      const cancel = clock.after(LONGEST_QUEUEING_MS, () => {
        isAbandoned = true;
        reject(
          new NoReplyError(
            `not sent, as the device was busy with other commands for ${formatSpan(LONGEST_QUEUEING_MS)}`,
          ),
        );
      });
      this.#lastTurn = this.#lastTurn
        .then(async () => {
          cancel();
          this.#commandsWaiting--;
          if (isAbandoned) return;
          const answer = await this.#converse(typeof command === "function" ? command() : command);
          resolve(answer);
          // Replies do not name their commands, so a late one must not meet the next.
          if (answer.outcome === "unanswered") await sleep(clock, this.#replyLimitMs, this.broken);
        })
        .catch(reject);
    });
  }

  async #converse(command: Command): Promise<Answer> {
    const { clock } = this.#context;
    this.broken.throwIfAborted();
    const exchange = new Exchange(command);
    const endMs = clock.elapsedMs() + (command.form.reply === "history" ? LONGEST_HISTORY_MS : LONGEST_REPLY_MS);
    this.#exchange = exchange;
    this.#progress.reset();
    this.#socket.write(`${command.text}\r\n`);
    while (!exchange.isComplete && !this.broken.aborted && clock.elapsedMs() < endMs) {
      const [parts, chunks] = [this.#replyParts, this.#chunks];
      await this.#progress.wait(this.#replyLimitMs);
      // The limit is on the start of a reply: a frame can take longer than that on a serial line.
      const isArriving = this.#rest !== "" && this.#chunks > chunks;
      if (this.#replyParts > parts || isArriving || this.#socket.isPaused()) continue;
      this.#read("", true);
      break;
    }
    this.#exchange = null;
    const answer = exchange.answer(clock.now(), this.#replyLimitMs);
    if (answer.outcome === "unanswered") this.broken.throwIfAborted();
    return answer;
  }

  #read(text: string, isEnd: boolean): void {
    const all = this.#rest + text;
    // Some of the standard's replies are printed without a line end.
    const { pieces, rest } = cutStream(all, isEnd || /^\s*<(?!BG,)[^<>]*>$/.test(all));
    this.#rest = rest;
    for (const piece of pieces) {
      if (piece.kind === "reply") this.#hearText(piece.text);
      else this.#hearFrame(piece.text);
    }
  }

  #hearFrame(text: string): void {
    const arrival = readArrival(text);
    this.#buffer.take(arrival);
    if (arrival.frame) this.#noteLife();
    if (this.#exchange && !this.#exchange.isComplete && this.#exchange.hearFrame(arrival)) this.#noteProgress();
  }

  #hearText(octets: string): void {
    const { clock, health } = this.#context;
    const line = decodeGuessing(Buffer.from(octets, "latin1"));
    if (!this.#exchange || this.#exchange.isComplete) {
      health.incident(`the device sent ${quoted(line)} when no reply was due`);
      return;
    }
    this.#exchange.hearText(line, clock.now());
    if (this.#exchange.isComplete) this.#noteLife();
    this.#noteProgress();
  }

  /** A terminal server takes connections with no device behind it, so only this makes the link "up". */
  #noteLife(): void {
    if (this.heard++ === 0) this.#context.health.up(this.peer);
    this.heardAtMs = this.#context.clock.elapsedMs();
  }

  #noteProgress(): void {
    this.#replyParts++;
    this.#progress.notify();
  }

  #pauseIfFull(): void {
    if (!this.#buffer.isFull || this.#socket.isPaused()) return;
    this.#socket.pause();
    void this.#buffer.stored().then(() => this.#socket.resume());
  }
}
