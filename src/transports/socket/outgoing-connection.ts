// The sending end of a WMO socket (WMO-No. 386, Attachment II-15).

import { once } from "node:events";
import type { Socket } from "node:net";
import type { Out } from "../../config/link-schema.js";
import { formatAddress } from "../../config/values.js";
import { quoted } from "../../message/printable.js";
import { type Clock, DeadlineError, formatSpan, SECOND_MS, withDeadline } from "../../support/clock.js";
import { explain } from "../../support/errors.js";
import type { Endpoint, StreamConnection } from "../transport.js";
import { ACCEPTED, REFUSED } from "./options.js";
import { CONNECT_MS, openSocket } from "./tcp.js";

const CLOSE_MS = 2 * SECOND_MS;
/** Written piece by piece, so that a slow line shows progress within the timeout. */
const PIECE_OCTETS = 256 * 1024;

export function socketEndpoints(config: Out<"socket">, clock: Clock): Endpoint<StreamConnection>[] {
  const limitMs = Math.min(CONNECT_MS, config.timeout);
  return config.connect.map(
    (address) => async (signal) =>
      new OutgoingConnection(await openSocket(address, limitMs, clock, signal), formatAddress(address), config, clock),
  );
}

class OutgoingConnection implements StreamConnection {
  readonly peer: string;
  readonly #socket: Socket;
  readonly #config: Out<"socket">;
  readonly #clock: Clock;
  readonly #breaker = new AbortController();
  readonly broken = this.#breaker.signal;
  #isClosing = false;

  constructor(socket: Socket, peer: string, config: Out<"socket">, clock: Clock) {
    this.peer = peer;
    this.#socket = socket;
    this.#config = config;
    this.#clock = clock;
    socket.on("error", (thrown) => this.#break(explain(thrown), thrown));
    socket.on("end", () => this.#isClosing || this.#break("the peer closed the connection"));
    // Node counts a shrinking write queue as activity, so this fires only when the peer has stopped reading.
    socket.on("timeout", () => {
      const span = formatSpan(config.timeout);
      this.#breaker.abort(new DeadlineError(`lost ${peer}: it read nothing for ${span} while we were sending`));
      socket.destroy();
    });
    socket.resume();
  }

  async write(data: Buffer): Promise<void> {
    const socket = this.#socket;
    for (let at = 0; at < data.length; at += PIECE_OCTETS) {
      this.broken.throwIfAborted();
      const thrown = await new Promise<Error | null | undefined>((resolve) => {
        socket.write(data.subarray(at, at + PIECE_OCTETS), resolve);
        if (socket.writableLength > 0) socket.setTimeout(this.#config.timeout);
      });
      if (socket.timeout) socket.setTimeout(0);
      if (thrown) this.#break(explain(thrown), thrown);
    }
    this.broken.throwIfAborted();
  }

  onReplies(listener: (replies: boolean[]) => void): void {
    let pending = "";
    this.#socket.on("data", (chunk: Buffer) => {
      const text = pending + chunk.toString("latin1");
      const replies = text.match(/.{10}/gs) ?? [];
      pending = text.slice(replies.length * ACCEPTED.length);
      const odd = replies.findIndex((reply) => reply !== ACCEPTED && reply !== REFUSED);
      const known = odd < 0 ? replies : replies.slice(0, odd);
      if (known.length > 0) listener(known.map((reply) => reply === ACCEPTED));
      if (odd >= 0) this.#break(`it replied ${quoted(replies[odd] as string)}, which is neither AK nor NA`);
    });
  }

  async close(): Promise<boolean> {
    this.#isClosing = true;
    try {
      const closed = once(this.#socket.end(), "end", { signal: this.broken });
      await withDeadline(this.#clock, CLOSE_MS, "our close", closed);
      return true;
    } catch {
      return false;
    } finally {
      this.#socket.destroy();
    }
  }

  destroy(): void {
    this.#break("we closed the connection");
  }

  #break(why: string, cause?: unknown): void {
    this.#breaker.abort(new Error(`lost ${this.peer}: ${why}`, { cause }));
    this.#socket.destroy();
  }
}
