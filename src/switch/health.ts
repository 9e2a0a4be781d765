// How one direction of a link is doing. It logs changes, not repetitions.

import { type Clock, MINUTE_MS, SECOND_MS } from "../support/clock.js";
import type { Log } from "../support/log.js";
import type { DeviceFault, Health } from "../transports/transport.js";

export type SideState = "starting" | "up" | "waiting" | "down";

/** A connection that ends sooner than this has not ended the trouble. */
const STEADY_MS = 5 * SECOND_MS;
const MAX_LINES_A_MINUTE = 20;

export class SideHealth implements Health {
  state: SideState = "starting";
  peer: string | null = null;
  since: number;
  lastError: { readonly message: string; readonly at: number } | null = null;
  stuckOn: string | null = null;
  /** False once the transport has found nothing stuck. Undefined if it has never looked. */
  mayBeStuck: boolean | undefined;
  /** Undefined until an instrument has reported its state. */
  faults: readonly DeviceFault[] | undefined;
  hasBeenUp = false;
  /** It has waited for a peer, so a later failure is not that of its port. */
  hasListened = false;
  #isProven = false;
  /** Since when it has been up or waiting without a failure. */
  #workingSince: number | null = null;
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #raise: Health["alarm"] | undefined;
  #failingSince: number | null = null;
  #changedAt = 0;
  #minuteEnds = 0;
  readonly #logged = new Set<string>();

  constructor(clock: Clock, log: Log, raise?: Health["alarm"]) {
    this.#raise = raise;
    this.#clock = clock;
    this.#log = log;
    this.since = clock.now();
  }

  /** For how long it has been down, or up only for moments. Zero if all is well. */
  get failingForMs(): number {
    const now = this.#clock.elapsedMs();
    if (this.state !== "down" && now - this.#changedAt > STEADY_MS) this.#failingSince = null;
    return this.#failingSince === null ? 0 : now - this.#failingSince;
  }

  /** It has shown that it works: a peer has got something, or it has run for a while without a failure. */
  get isSound(): boolean {
    if (this.#workingSince === null || this.failingForMs > 0) return false;
    return this.#isProven || this.#clock.elapsedMs() - this.#workingSince > STEADY_MS;
  }

  up(peer: string): void {
    this.hasBeenUp = true;
    if (this.state !== "up" || peer !== this.peer) this.#say("info", `up: ${peer}`, true);
    this.#enter("up", peer);
  }

  waiting(): void {
    this.hasListened = true;
    if (this.state === "up") this.#say("info", `${this.peer} has gone; waiting for a connection`);
    this.#enter("waiting", null);
  }

  down(problem: string): void {
    if (this.state !== "down" || problem !== this.lastError?.message) this.#say("warn", `down: ${problem}`, true);
    if (this.failingForMs === 0) this.#failingSince = this.#clock.elapsedMs();
    this.#isProven = false;
    this.#enter("down", null);
    this.lastError = { message: problem, at: this.#clock.now() };
  }

  /** The peer has certainly got something, so the trouble is over. */
  proven(): void {
    this.#isProven = true;
    this.#failingSince = null;
  }

  incident(problem: string): void {
    this.#say("warn", problem);
    this.lastError = { message: problem, at: this.#clock.now() };
  }

  alarm(...[kind, problem]: Parameters<Health["alarm"]>): void {
    this.lastError = { message: problem, at: this.#clock.now() };
    this.#raise?.(kind, problem);
  }

  stuck(problem: string | null | undefined): void {
    this.stuckOn = problem ?? null;
    this.mayBeStuck = problem !== null;
  }

  faulty(faults: readonly DeviceFault[]): void {
    this.faults = faults;
  }

  #enter(state: SideState, peer: string | null): void {
    if (state === this.state && peer === this.peer) return;
    this.#workingSince = state === "down" ? null : (this.#workingSince ?? this.#clock.elapsedMs());
    this.state = state;
    this.peer = peer;
    this.since = this.#clock.now();
    this.#changedAt = this.#clock.elapsedMs();
  }

  /** Logs a limited number of lines a minute, and no incident twice, so that a peer cannot fill the log. */
  #say(level: "info" | "warn", message: string, isChange = false): void {
    if (this.#clock.elapsedMs() >= this.#minuteEnds) {
      this.#minuteEnds = this.#clock.elapsedMs() + MINUTE_MS;
      this.#logged.clear();
    }
    if (this.#logged.size > MAX_LINES_A_MINUTE || (!isChange && this.#logged.has(message))) return;
    this.#logged.add(isChange ? String(this.#logged.size) : message);
    const isLast = this.#logged.size > MAX_LINES_A_MINUTE;
    this.#log[level](isLast ? `${message} (no more will be logged about this link for a minute)` : message);
  }
}
