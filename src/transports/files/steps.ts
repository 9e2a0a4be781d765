// Runs the calls made to one folder or server. Each has a deadline, ends at once if the connection breaks,
// and fails with a message that names the peer and the step. A missed deadline breaks the connection.

import { readableName } from "../../message/name-bytes.js";
import { printable, quoted } from "../../message/printable.js";
import { type Clock, DeadlineError, formatSpan } from "../../support/clock.js";
import { explain } from "../../support/errors.js";

/** A transfer that moves less than this in a whole timeout has stalled. */
const MIN_PROGRESS_OCTETS = 200;

export class Steps {
  readonly #peer: string;
  readonly #timeoutMs: number;
  readonly clock: Clock;
  readonly #breaker = new AbortController();
  readonly broken = this.#breaker.signal;
  readonly #running = new Set<(reason: unknown) => void>();
  #progressedAt = Number.NEGATIVE_INFINITY;

  constructor(peer: string, timeoutMs: number, clock: Clock) {
    this.#peer = peer;
    this.#timeoutMs = timeoutMs;
    this.clock = clock;
  }

  progress(): void {
    this.#progressedAt = this.clock.elapsedMs();
  }

  break(why: string | Error): void {
    if (this.broken.aborted) return;
    this.#breaker.abort(typeof why === "string" ? new Error(`${this.#peer}: ${why}`) : why);
    for (const fail of this.#running) fail(why);
  }

  /** Breaks the connection if the steps of opening it fail, or the signal abandons them. */
  async opening<T>(signal: AbortSignal, open: () => Promise<T>): Promise<T> {
    const abandon = (): void => this.break("we stopped");
    signal.addEventListener("abort", abandon);
    try {
      signal.throwIfAborted();
      return await open();
    } catch (thrown) {
      this.break(explain(thrown));
      throw thrown;
    } finally {
      signal.removeEventListener("abort", abandon);
    }
  }

  /** `verb` and `name` complete "cannot …". On a slow line calls wait for each other, so progress by any restarts the deadline. */
  run<T>(verb: string, name: string | null, work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const step = (): string =>
        `${this.#peer}: cannot ${verb}${name === null ? "" : ` ${quoted(readableName(name), 255)}`}`;
      const expire = (): void => {
        const leftMs = this.#progressedAt + this.#timeoutMs - this.clock.elapsedMs();
        if (leftMs > 0) cancel = this.clock.after(leftMs, expire);
        else this.break(new DeadlineError(`${step()}: no answer within ${formatSpan(this.#timeoutMs)}`));
      };
      let cancel = this.clock.after(this.#timeoutMs, expire);
      const end = (): void => {
        cancel();
        this.#running.delete(fail);
      };
      const fail = (cause: unknown): void => {
        end();
        reject(
          cause instanceof DeadlineError ? cause : new Error(`${step()}: ${printable(explain(cause))}`, { cause }),
        );
      };
      this.#running.add(fail);
      work.then((result) => {
        end();
        this.progress();
        resolve(result);
      }, fail);
      if (this.broken.aborted) fail(this.broken.reason);
    });
  }

  /** A step that sends content: it may take any time while `send` keeps asking for more. */
  transfer(
    verb: string,
    name: string,
    content: Iterable<Buffer> | AsyncIterable<Buffer>,
    send: (chunks: AsyncIterable<Buffer>) => Promise<void>,
  ): Promise<void> {
    return this.run(verb, name, send(this.#metered(content)));
  }

  /** A step that yields content: it may take any time while the peer keeps up a trickle. */
  async *receive(verb: string, name: string, content: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    const iterator = content[Symbol.asyncIterator]();
    const gather = async (): Promise<Buffer[]> => {
      const chunks: Buffer[] = [];
      for (let octets = 0; octets < MIN_PROGRESS_OCTETS; ) {
        const next = await iterator.next();
        if (next.done) break;
        chunks.push(next.value);
        octets += next.value.length;
      }
      return chunks;
    };
    try {
      for (;;) {
        const chunks = await this.run(verb, name, gather());
        if (chunks.length === 0) return;
        yield* chunks;
      }
    } finally {
      iterator.return?.().catch(() => {});
    }
  }

  async *#metered(content: Iterable<Buffer> | AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of content) {
      this.broken.throwIfAborted();
      yield chunk;
      this.progress();
    }
  }
}
