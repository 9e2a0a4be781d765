// Asks neighbours to repeat the numbers that are missing, and raises an alarm for those that stay lost.

import type { LinkStates } from "../../cluster/link-states.js";
import type { LinkConfig } from "../../config/link-schema.js";
import { repairsGaps, requestCarrier } from "../../config/request-paths.js";
import { writeStatements } from "../../message/addressed/addressed.js";
import type { RecordStore } from "../../store/store.js";
import { recordUpdate } from "../../store/store.js";
import type { AlarmSink } from "../../support/alarm.js";
import { SECOND_MS } from "../../support/clock.js";
import type { Log } from "../../support/log.js";
import type { Wakeup } from "../../support/wakeup.js";
import type { Committer } from "../../switch/committer.js";
import type { OwnMessageParts } from "../own-message.js";
import { ownMessage } from "../own-message.js";
import { type Asking, giveUpUnanswered, markAsked, planAsking } from "./asking.js";
import { cycleOf, type Notice } from "./channel.js";
import type { NumberTracker } from "./number-tracker.js";
import { CHANNELS, hasNotices, nextAskAt } from "./number-tracker.js";
import { type Count, heldFor, nextReleaseAt, readSenders, release, type Senders, storedSenders } from "./senders.js";

export interface GapRepairParts extends OwnMessageParts {
  readonly store: RecordStore;
  readonly log: Log;
  readonly alarms: AlarmSink;
  readonly committer: Committer;
  readonly numbers: NumberTracker;
  readonly linkStates: LinkStates;
}

const SHORTEST_WAIT_MS = SECOND_MS / 4;

export class GapRepair {
  readonly wakeup: Wakeup;
  readonly #parts: GapRepairParts;

  constructor(parts: GapRepairParts) {
    this.#parts = parts;
    this.wakeup = parts.numbers.wakeup;
  }

  /** Does what is due. Resolves to the time until more may be. */
  async work(): Promise<number> {
    const { store, clock } = this.#parts;
    let waitMs = Infinity;
    for (const [name, stored] of await store.records(CHANNELS)) {
      const link = this.#parts.settings.link(name);
      if (!link || !repairsGaps(link)) {
        await store.update(CHANNELS, name, () => null);
        continue;
      }
      let state = readSenders(stored);
      if (nextReleaseAt(state, clock.now()) <= clock.now())
        await store.update(CHANNELS, name, (current) => (state = this.#parts.numbers.changed(link, current, release)));
      const askAt = nextAskAt(state, clock.now());
      if (hasNotices(state) || askAt <= clock.now()) await this.#askAndReport(link, state);
      const dueAt = Math.min(askAt, nextReleaseAt(state, clock.now()));
      waitMs = Math.min(waitMs, Math.max(SHORTEST_WAIT_MS, dueAt - clock.now()));
    }
    return waitMs;
  }

  async #askAndReport(link: LinkConfig, snapshot: Senders): Promise<void> {
    const parts = this.#parts;
    const now = parts.clock.now();
    const carrier = requestCarrier(link, parts.settings.config.links);
    // A request left waiting in a queue could go out when its numbers mean other messages.
    const askable = carrier && parts.linkStates.canSend(carrier.name) ? snapshot.counts : [];
    const askings = new Map<number, Asking>(
      askable.filter((count) => isSafeToAsk(snapshot, count)).map(({ id, channel }) => [id, planAsking(channel, now)]),
    );
    const lists = [...new Set([...askings.values()].flatMap((asking) => asking.lists))];
    const requests = lists.map((list) => {
      const message = { form: link.requests.heading, type: "RR", destination: link.centre ?? "" } as const;
      return ownMessage(parts, { ...message, body: writeStatements([`SQN ${list}`]) }, carrier?.name ?? "", {
        isAhead: true,
      });
    });
    let notices: Notice[] = [];
    const update = recordUpdate(CHANNELS, link.name, (stored) => {
      const state = readSenders(stored);
      notices = state.counts.flatMap(({ id, channel, hosts: [host] }) => {
        const asking = askings.get(id);
        giveUpUnanswered(channel, now);
        if (asking) markAsked(channel, asking, now);
        const whose = state.counts.length > 1 && host ? ` (sender ${host})` : "";
        return channel.notices.splice(0).map(({ isAlarm, text }) => ({ isAlarm, text: text + whose }));
      });
      return stored && storedSenders(state);
    });
    await parts.committer.commit({ items: requests, records: [update] });

    for (const list of lists) parts.log.info(`asked ${link.centre} to repeat ${list}`, { link: link.name });
    for (const { isAlarm, text } of notices) {
      if (isAlarm) parts.alarms.raise({ kind: "gap", link: link.name, message: `from ${link.name}, ${text}` });
      else parts.log.info(text, { link: link.name });
    }
  }
}

/** With the numbers that are still held, the peer may be over half a cycle beyond a gap. */
function isSafeToAsk(state: Senders, count: Count): boolean {
  const { head, gaps } = count.channel;
  const oldest = gaps.find((gap) => gap.state === "open")?.first ?? head;
  return head + heldFor(state, count) - oldest <= cycleOf(count.channel) / 2;
}
