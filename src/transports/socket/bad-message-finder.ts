// Finds a message that makes the peer drop the connection, which would otherwise be sent again for ever.
//
// Frames are pipelined, so a break does not show which one caused it. The suspects are the messages that were sent just before each of
// several breaks in a row. They are then sent in groups with a pause after each, and a group that is followed by a break
// is split further. A lone suspect is tried on several connections: by turns at once, and after a quiet wait that is
// longer than any of those connections lasted. A line that drops by the clock cannot pass that test, so it gets no
// message blamed. Warnings that are not suspects never wait for any of this.

import type { Sending } from "../../store/delivery.js";
import { MINUTE_MS } from "../../support/clock.js";

const BREAKS_TO_SEARCH = 3;
const TRIALS_TO_BLAME = 4;
const GROUPS = 8;
const FIRST_PAUSE_MS = 150;
const MAX_PAUSE_MS = 3000;
const MAX_FALSE_ALARMS = 5;

interface Search {
  groupSize: number;
  /** How many groups have passed since the last break. */
  passed: number;
  /** Null until the suspects are down to one. */
  trial: { readonly item: number; breaks: number; longestLifeMs: number } | null;
}

export class BadMessageFinder {
  #suspects = new Set<number>();
  #breaks = 0;
  /** After each search that finds no bad message, the next one starts later and pauses for longer. */
  #falseAlarms = 0;
  /** A peer that breaks on everything must not get the whole queue set aside, so each blame in a row takes more trials. */
  #blamedInARow = 0;
  #search: Search | null = null;
  /** Claimed on this connection, and kept back until their turn. */
  #waiting: Sending[] = [];
  #testing: readonly Sending[] = [];
  /** Null until the peer has confirmed the group under test. */
  #pauseEndsAtMs: number | null = null;

  get isSearching(): boolean {
    return this.#search !== null;
  }

  /** While this is true, only warnings should be claimed. */
  get isBusy(): boolean {
    return this.#waiting.length + this.#testing.length > 0;
  }

  /** The first frame of the group under test. It does not count as delivered until the test is over. */
  get firstUnderTest(): number | null {
    return this.#testing[0]?.serial ?? null;
  }

  /** Returns those of the claimed messages that may be written now, and keeps the others for `next`. */
  admit(sendings: readonly Sending[]): readonly Sending[] {
    if (!this.#search && !this.isBusy) return sendings;
    return sendings.filter((sending) => {
      const mustWait = this.#suspects.has(sending.item.id) || (this.isBusy && sending.priority > 1);
      if (mustWait) this.#waiting.push(sending);
      return !mustWait;
    });
  }

  /**
   * What to write now, and how long it is until there may be more. `ageMs` is the age of the connection, and
   * `isConfirmed` says whether the peer has confirmed the frame with a given serial.
   */
  next(ageMs: number, isConfirmed: (serial: number) => boolean): { sendings: readonly Sending[]; waitMs: number } {
    const last = this.#testing.at(-1);
    if (last) {
      if (isConfirmed(last.serial)) this.#pauseEndsAtMs ??= ageMs + this.#pauseMs;
      const waitMs = (this.#pauseEndsAtMs ?? Infinity) - ageMs;
      if (waitMs > 0) return { sendings: [], waitMs };
      this.#pass();
    }
    const search = this.#search;
    if (!search || this.#waiting.length === 0) return { sendings: this.#waiting.splice(0), waitMs: Infinity };
    const { trial, groupSize } = search;
    const quietMs =
      trial && trial.breaks % 2 === 1 ? Math.min(MINUTE_MS, 2 * trial.longestLifeMs + 4 * this.#pauseMs) : 0;
    if (ageMs < quietMs) return { sendings: [], waitMs: quietMs - ageMs };
    this.#testing = this.#waiting.splice(0, groupSize);
    return { sendings: this.#testing, waitMs: 0 };
  }

  /**
   * Call it when a connection has ended. `recent` holds the items that were sent just before the peer dropped it, and
   * is null if it ended for a reason that says nothing about any message. Returns the message to set aside, if any.
   */
  ended(lifeMs: number, recent: readonly number[] | null): Sending | null {
    const [search, testing] = [this.#search, this.#testing];
    [this.#waiting, this.#testing, this.#pauseEndsAtMs] = [[], [], null];
    if (recent === null) return null;
    if (search && testing.length > 0) return this.#narrow(search, testing, lifeMs);
    if (search) this.#callOff();
    if (lifeMs > MINUTE_MS) this.#falseAlarms = this.#blamedInARow = 0;
    const common = recent.filter((item) => this.#suspects.has(item));
    this.#breaks = common.length > 0 ? this.#breaks + 1 : 1;
    this.#suspects = new Set(common.length > 0 ? common : recent);
    if (this.#breaks >= BREAKS_TO_SEARCH * 2 ** this.#falseAlarms)
      this.#search = { groupSize: Math.ceil(common.length / GROUPS), passed: 0, trial: null };
    return null;
  }

  get #pauseMs(): number {
    return Math.min(MAX_PAUSE_MS, FIRST_PAUSE_MS * 2 ** this.#falseAlarms);
  }

  #narrow(search: Search, testing: readonly Sending[], lifeMs: number): Sending | null {
    const suspect = testing[0] as Sending;
    search.groupSize = Math.ceil(testing.length / GROUPS);
    search.passed = 0;
    if (testing.length > 1) return null;
    if (search.trial && search.trial.item !== suspect.item.id) {
      this.#callOff();
      return null;
    }
    const trial = search.trial ?? { item: suspect.item.id, breaks: 0, longestLifeMs: 0 };
    search.trial = trial;
    trial.longestLifeMs = Math.max(trial.longestLifeMs, lifeMs);
    if (++trial.breaks < TRIALS_TO_BLAME * 2 ** this.#blamedInARow) return null;
    this.#blamedInARow++;
    this.#search = null;
    this.#breaks = BREAKS_TO_SEARCH - 1;
    return suspect;
  }

  #pass(): void {
    const search = this.#search;
    for (const { item } of this.#testing) this.#suspects.delete(item.id);
    [this.#testing, this.#pauseEndsAtMs] = [[], null];
    this.#blamedInARow = 0;
    // Groups can be smaller than planned, as each takes only what has been claimed.
    if (search && (search.trial || this.#suspects.size === 0 || ++search.passed > 4 * GROUPS)) this.#callOff();
  }

  #callOff(): void {
    this.#search = null;
    this.#suspects.clear();
    this.#breaks = 0;
    this.#falseAlarms = Math.min(this.#falseAlarms + 1, MAX_FALSE_ALARMS);
  }
}
