// Runs the decoders in processes of their own, under limits of time and memory. Unlike a thread, a process can run out
// of either without taking the switch with it. They are started on demand, and end when they have been idle a while.

import { type ChildProcess, fork } from "node:child_process";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Aids, TableFile } from "../formats/format.js";
import { type Clock, formatSpan, SECOND_MS, systemClock } from "../support/clock.js";
import { explain } from "../support/errors.js";
import { runnable } from "../support/workers.js";
import type { CallName, CallValues, DecoderCalls, DecoderRequest, Outcome } from "./decoder-calls.js";

export interface DecoderLimits {
  /** The time allowed for decoding one item. */
  readonly timeMs: number;
  readonly heapMegabytes: number;
}

const LIMITS: DecoderLimits = { timeMs: 10 * SECOND_MS, heapMegabytes: 512 };
/** Bad content can occupy a process until its time runs out. Other callers wait only when all of these are occupied. */
const MAX_PROCESSES = 4;
const IDLE_MS = 60 * SECOND_MS;

export class Decoders {
  readonly #limits: DecoderLimits;
  readonly #clock: Clock;
  readonly #all = new Set<Decoder>();
  readonly #idle: Decoder[] = [];
  readonly #waiting: ((decoder: Decoder) => void)[] = [];

  #lastTurn: Promise<unknown> = Promise.resolve();
  #isClosed = false;

  constructor(limits: DecoderLimits = LIMITS, clock: Clock = systemClock) {
    this.#limits = limits;
    this.#clock = clock;
  }

  /** Resolves to an outcome for each call, whatever becomes of the process. */
  async run<Name extends CallName>(
    aids: Aids,
    name: Name,
    calls: readonly CallValues<Name>[],
  ): Promise<Outcome<ReturnType<DecoderCalls[Name]>>[]> {
    if (calls.length === 0) return [];
    const decoder = await this.#borrow();
    const outcomes: Outcome<unknown>[] = [];
    // After a failure, calls go one at a time until the one at fault has failed alone.
    for (let isOneByOne = false; outcomes.length < calls.length; ) {
      if (this.#isClosed) {
        outcomes.push(cannotRun("the switch is stopping"));
        continue;
      }
      const rest = calls.slice(outcomes.length, isOneByOne ? outcomes.length + 1 : undefined);
      const failure = await decoder.execute(aids, name, rest, outcomes);
      if (failure === null) continue;
      // A process that was lost for another reason gets a second chance.
      const isFinal: boolean = rest.length === 1 && (failure.isOverLimit || isOneByOne);
      if (isFinal) outcomes.push(failure);
      isOneByOne = !isFinal;
    }
    const next = this.#waiting.shift();
    if (next) next(decoder);
    else this.#idle.push(decoder);
    return outcomes as Outcome<ReturnType<DecoderCalls[Name]>>[];
  }

  /** For the console. Its calls run one at a time, so that they cannot occupy the processes that links need. */
  runInTurn: Decoders["run"] = (aids, name, calls) => {
    const done = this.#lastTurn.then(() => this.run(aids, name, calls));
    this.#lastTurn = done;
    return done;
  };

  close(): void {
    this.#isClosed = true;
    for (const decoder of this.#all) decoder.end();
  }

  async #borrow(): Promise<Decoder> {
    const decoder =
      this.#idle.pop() ?? (this.#all.size < MAX_PROCESSES ? new Decoder(this.#limits, this.#clock) : null);
    if (decoder) this.#all.add(decoder);
    return decoder ?? new Promise((resolve) => this.#waiting.push(resolve));
  }
}

type Failure = Extract<Outcome<never>, { failure: string }>;

/** One process at a time: a new one takes the place of one that has ended. */
class Decoder {
  readonly #limits: DecoderLimits;
  readonly #clock: Clock;
  #child: ChildProcess | null = null;
  #aids: Aids | null = null;
  #cancelTimer = (): void => {};

  constructor(limits: DecoderLimits, clock: Clock) {
    this.#limits = limits;
    this.#clock = clock;
  }

  /** Adds to `outcomes` as they come. Resolves to null if all have. */
  execute(
    aids: Aids,
    name: CallName,
    calls: DecoderRequest["calls"],
    outcomes: Outcome<unknown>[],
  ): Promise<Failure | null> {
    const { timeMs, heapMegabytes } = this.#limits;
    const goal = outcomes.length + calls.length;
    return new Promise<Failure | null>((resolve) => {
      const child = this.#child?.connected ? this.#child : this.#start();
      const finish = (failure: Failure | null): void => {
        child.off("message", onResults).off("exit", ended).off("error", broke);
        if (failure) this.end();
        else this.#after(IDLE_MS, () => this.end());
        resolve(failure);
      };
      const wait = (): void =>
        this.#after(timeMs, () =>
          finish({ failure: `it takes over ${formatSpan(timeMs)} to decode`, isOverLimit: true }),
        );
      const onResults = (some: Outcome<unknown>[]): void => (outcomes.push(...some) < goal ? wait() : finish(null));
      const broke = (thrown: unknown): void => finish(cannotRun(thrown));
      const ended = (code: number | null, signal: string | null): void =>
        signal === "SIGABRT" || signal === "SIGTRAP"
          ? finish({ failure: `it takes over ${heapMegabytes} MB to decode`, isOverLimit: true })
          : broke(`its process ended with ${signal ?? `status ${code}`}`);
      child.on("message", onResults).on("exit", ended).on("error", broke);
      wait();
      void sendOrder(child, { name, calls }, aids === this.#aids ? null : aids).catch(broke);
      this.#aids = aids;
    }).catch(cannotRun);
  }

  end(): void {
    this.#cancelTimer();
    this.#child?.kill("SIGKILL");
    this.#child = null;
  }

  #start(): ChildProcess {
    const execArgv = [`--max-old-space-size=${this.#limits.heapMegabytes}`, "--max-semi-space-size=4"];
    // It reads what strangers send, so it is given none of our secrets.
    const options = {
      execArgv,
      env: {},
      serialization: "advanced",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    } as const;
    this.#child = fork(runnable(new URL("./decoder-main.js", import.meta.url)), {
      ...options,
      stdio: [...options.stdio],
    });
    this.#aids = null;
    return this.#child.on("error", () => {});
  }

  #after(delayMs: number, action: () => void): void {
    this.#cancelTimer();
    this.#cancelTimer = this.#clock.after(delayMs, action);
  }
}

/** New tables go ahead of the request one at a time, because writing them all at once would keep the traffic waiting. */
async function sendOrder(child: ChildProcess, order: DecoderRequest, aids: Aids | null): Promise<void> {
  // A process that has gone is noticed by its exit.
  const send = (message: DecoderRequest | TableFile): Promise<unknown> =>
    new Promise((resolve) => child.send?.(message, resolve));
  for (const table of aids?.bufrTables ?? []) {
    await send(table);
    await nextTurn();
  }
  await send(aids ? { ...order, aids: { ...aids, bufrTables: [] } } : order);
}

const cannotRun = (cause: unknown): Failure => ({
  failure: `the decoder cannot run: ${explain(cause)}`,
  isOverLimit: false,
});
