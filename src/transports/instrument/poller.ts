// What the link asks of a connected device, in order of urgency: its clock, live frames, then missing ones.

import { DAY_MS, MINUTE_MS, SECOND_MS } from "../../support/clock.js";
import type { TransportContext } from "../transport.js";
import { type Command, MINUTE_FRAMES, readCommand } from "./commands.js";
import { type DeviceConnection, NoReplyError } from "./device-connection.js";
import type { DeviceTracker, Fetch } from "./device-tracker.js";
import type { FrameBuffer } from "./frame-buffer.js";
import { intervalOf, readMoment, writeMoment } from "./parameters.js";
import type { Answer } from "./replies.js";
import type { InstrumentSettings } from "./settings.js";

/** A device needs a moment after the end of an interval to make its frame. */
const POLL_LAG_MS = 5 * SECOND_MS;
/** Doubled at each try within an interval. */
const POLL_AGAIN_MS = 10 * SECOND_MS;
/** After this long a silent device is spoken to: it may have gone, or restarted and forgotten to push. */
const MAX_SILENCE_MS = 150 * SECOND_MS;
const MAX_UNANSWERED = 3;
const SET_CLOCK_AGAIN_MS = 10 * MINUTE_MS;
/** Our own clock may be stepped during a wait. */
const LONGEST_WAIT_MS = 10 * SECOND_MS;
const A_BEIJING_MIDNIGHT_MS = readMoment("2000-01-01", "00:00:00");

interface Poll {
  readonly frameId: string;
  /** The interval that is being asked for, in UTC. */
  slotMs: number;
  tries: number;
  dueMs: number;
}

export class Poller {
  readonly #connection: DeviceConnection;
  readonly #config: InstrumentSettings;
  readonly #buffer: FrameBuffer;
  readonly #tracker: DeviceTracker;
  readonly #context: TransportContext;
  readonly #polls: Poll[];
  // Deadlines are on the elapsed clock.
  #greetedAtMs = -Infinity;
  #clockDueMs: number;
  #unanswered = 0;

  constructor(
    connection: DeviceConnection,
    config: InstrumentSettings,
    buffer: FrameBuffer,
    tracker: DeviceTracker,
    context: TransportContext,
  ) {
    this.#connection = connection;
    this.#config = config;
    this.#buffer = buffer;
    this.#tracker = tracker;
    this.#context = context;
    const polled = config.mode === "poll" ? config.frames : [];
    this.#polls = polled.map((frameId) => ({ frameId, slotMs: 0, tries: 0, dueMs: 0 }));
    this.#clockDueMs = config.setClock === undefined ? Infinity : 0;
  }

  /** Resolves when the connection is broken: to true if that was for the device's silence. */
  async run(): Promise<boolean> {
    const { broken } = this.#connection;
    broken.addEventListener("abort", this.#tracker.wakeup.notify);
    while (!broken.aborted) {
      await this.#step().catch((thrown: unknown) =>
        thrown instanceof NoReplyError ? this.#idle() : Promise.reject(thrown),
      );
      if (this.#unanswered >= MAX_UNANSWERED)
        this.#connection.close(`the device answered none of ${MAX_UNANSWERED} commands in a row`);
    }
    return this.#unanswered >= MAX_UNANSWERED;
  }

  async #step(): Promise<void> {
    // While the store cannot write, the device's own history is the safer place.
    await this.#buffer.stored();
    const nowMs = this.#context.clock.elapsedMs();
    if (this.#greetingDueMs <= nowMs) return this.#greet();
    if (this.#clockDueMs <= nowMs) return this.#setClock();
    const poll = this.#polls.find((candidate) => this.#pollDueMs(candidate) <= nowMs);
    if (poll) return this.#poll(poll);
    const fetch = this.#tracker.nextFetch();
    if (fetch) return this.#fetch(fetch);
    const dueMs = [this.#greetingDueMs, this.#clockDueMs, this.#tracker.nextFetchMs];
    await this.#idle(Math.min(...dueMs, ...this.#polls.map((one) => this.#pollDueMs(one))) - nowMs);
  }

  async #idle(waitMs = SECOND_MS): Promise<void> {
    if (!this.#connection.broken.aborted) await this.#tracker.wakeup.wait(Math.min(waitMs, LONGEST_WAIT_MS));
  }

  get #greetingDueMs(): number {
    if (this.#greetedAtMs === -Infinity || this.#unanswered > 0) return 0;
    return Math.max(this.#greetedAtMs, this.#connection.heardAtMs) + MAX_SILENCE_MS;
  }

  /** Any reply shows that the device is there. */
  async #greet(): Promise<void> {
    const isPushing = this.#config.mode === "push";
    const { outcome, explanation } = await this.#ask(readCommand(isPushing ? "SETCOMWAY,1" : "DI"));
    this.#greetedAtMs = this.#context.clock.elapsedMs();
    if (isPushing && outcome !== "done") this.#context.health.incident(`SETCOMWAY,1: ${explanation}`);
  }

  async #setClock(): Promise<void> {
    const { clock, health } = this.#context;
    const { setClock = DAY_MS } = this.#config;
    const toNearestSecond = () => readCommand(`DATETIME,${writeMoment(clock.now() + SECOND_MS / 2)}`);
    const { outcome, explanation } = await this.#ask(toNearestSecond);
    this.#clockDueMs = clock.elapsedMs() + (outcome === "done" ? setClock : Math.min(setClock, SET_CLOCK_AGAIN_MS));
    if (outcome !== "done") health.incident(`DATETIME: ${explanation}`);
  }

  #pollDueMs(poll: Poll): number {
    const { clock } = this.#context;
    const intervalMs = intervalOf(poll.frameId);
    const sinceMs = (clock.now() - POLL_LAG_MS - A_BEIJING_MIDNIGHT_MS) % intervalMs;
    const slotMs = Math.round((clock.now() - POLL_LAG_MS - sinceMs) / MINUTE_MS) * MINUTE_MS;
    if (slotMs !== poll.slotMs) Object.assign(poll, { slotMs, tries: 0, dueMs: 0 });
    const nextSlotDueMs = clock.elapsedMs() + intervalMs - sinceMs;
    return this.#tracker.latestMs(poll.frameId) >= slotMs ? nextSlotDueMs : Math.min(poll.dueMs, nextSlotDueMs);
  }

  async #poll(poll: Poll): Promise<void> {
    const { clock, health } = this.#context;
    const command = readCommand(withFrameId("READDATA", poll.frameId));
    const { outcome, explanation, frames } = await this.#ask(command);
    poll.dueMs = clock.elapsedMs() + POLL_AGAIN_MS * 2 ** poll.tries++;
    if (outcome !== "done" && frames === 0) health.incident(`${command.text}: ${explanation}`);
  }

  async #fetch(fetch: Fetch): Promise<void> {
    // Through the last second of the minute, for devices whose frames are not stamped on it.
    const span = `DOWN,${writeMoment(fetch.fromMs)},${writeMoment(fetch.toMs + MINUTE_MS - SECOND_MS)}`;
    const command = readCommand(withFrameId(span, fetch.frameId));
    const { outcome, explanation, frames } = await this.#ask(command);
    await this.#buffer.stored();
    if (!this.#connection.broken.aborted) await this.#tracker.fetched(fetch);
    if (outcome !== "done" && frames === 0) this.#context.health.incident(`${command.text}: ${explanation}`);
  }

  async #ask(command: Command | (() => Command)): Promise<Answer> {
    const { heard } = this.#connection;
    const answer = await this.#connection.ask(command);
    // Noise, as from a wrong baud rate, is no answer.
    this.#unanswered = this.#connection.heard === heard ? this.#unanswered + 1 : 0;
    return answer;
  }
}

/** E.14 and E.15 leave out the id of minute frames. */
const withFrameId = (text: string, frameId: string): string =>
  frameId === MINUTE_FRAMES ? text : `${text},${frameId}`;
