// Follows the sequence numbers of each link as its items are stored, and keeps the account of what is missing.

import type { LinkConfig } from "../../config/link-schema.js";
import { repairsGaps, requestCarrier } from "../../config/request-paths.js";
import { readNumberList } from "../../message/addressed/number-list.js";
import { formatNumber } from "../../message/sequence.js";
import type { NewItem } from "../../store/item.js";
import type { RecordStore } from "../../store/store.js";
import { type Collection, type RecordUpdate, recordUpdate } from "../../store/store.js";
import { Wakeup } from "../../support/wakeup.js";
import type { NumberWatcher } from "../../switch/intake/intake.js";
import type { Origin } from "../../transports/transport.js";
import type { OwnMessageParts } from "../own-message.js";
import { expectRepeats, markUnavailable, nextDueAt } from "./asking.js";
import { type Channel, cycleOf, describeGap, type Following } from "./channel.js";
import { arrive, depart, latest, nextReleaseAt, readSenders, type Senders, storedSenders } from "./senders.js";

export interface NumberTrackerParts extends OwnMessageParts {
  readonly store: RecordStore;
}

export interface ChannelStatus {
  /** Of the count that was last in use, if there are several. Null if the peer's numbers do not count. */
  readonly expected: string | null;
  readonly gaps: readonly { numbers: string; count: number; openedAt: number; asks: number }[];
}

export const CHANNELS: Collection<Senders | Channel> = { name: "channels" };

export class NumberTracker implements NumberWatcher {
  /** Notified when gap repair may have something to do. */
  readonly wakeup: Wakeup;
  readonly #parts: NumberTrackerParts;

  constructor(parts: NumberTrackerParts) {
    this.#parts = parts;
    this.wakeup = new Wakeup(parts.clock);
  }

  /** What to store together with items from this link. */
  following(from: string | null, items: readonly NewItem[], origin?: Origin): RecordUpdate[] {
    const link = this.#parts.settings.link(from);
    if (!link || !repairsGaps(link)) return [];
    const update = recordUpdate(CHANNELS, link.name, (stored, accepted) => {
      const arrivals = items.flatMap(({ number }, index) =>
        number ? { number, isRepeat: accepted[index]?.isRepeat ?? false } : [],
      );
      return this.changed(link, stored, (state, following) => arrive(state, origin ?? null, arrivals, following));
    });
    return [update];
  }

  receiving(from: string, origin: Origin): void {
    this.#note(from, (state, following) => arrive(state, origin, [], following));
  }

  ended(from: string, id: string, isBroken: boolean): void {
    this.#note(from, (state, following) => depart(state, id, isBroken, following));
  }

  /** A centre has answered NIL or ERR to `SQN list`. The refusal came on the link named `from`. */
  async refused(from: string, centre: string | null, form: string, list: string): Promise<void> {
    const { links } = this.#parts.settings.config;
    const isMeant = (link: LinkConfig): boolean =>
      link.centre === centre &&
      repairsGaps(link) &&
      link.requests.heading === form &&
      (link.name === from || requestCarrier(link, links)?.name === from);
    const link = links.find(isMeant) ?? this.#parts.settings.link(from);
    if (link) await this.#amend(link, list, (channel, numbers) => markUnavailable(channel, numbers, link.sequence));
    this.wakeup.notify();
  }

  async expect(link: LinkConfig, list: string): Promise<void> {
    await this.#amend(link, list, (channel, numbers) => expectRepeats(channel, numbers, this.#parts.clock.now()));
  }

  async status(): Promise<Map<string, ChannelStatus>> {
    const records = await this.#parts.store.records(CHANNELS);
    return new Map([...records].map(([name, stored]) => [name, statusOf(readSenders(stored))]));
  }

  /** The record to store in place of `stored`, after the change. */
  changed(link: LinkConfig, stored: Senders | Channel | null, change: Change): Senders {
    const state = readSenders(stored);
    const now = this.#parts.clock.now();
    change(state, { wrap: link.sequence.wrap, now });
    if (hasNotices(state) || Math.min(nextAskAt(state, now), nextReleaseAt(state, now)) < Infinity)
      this.wakeup.notify();
    return storedSenders(state);
  }

  /** News of a connection is not worth waiting for a store that cannot write: the next frames bring most of it again. */
  #note(from: string, change: Change): void {
    const link = this.#parts.settings.link(from);
    if (!link || !repairsGaps(link)) return;
    this.#parts.store.update(CHANNELS, link.name, (stored) => this.changed(link, stored, change)).catch(() => {});
  }

  async #amend(link: LinkConfig, list: string, change: (channel: Channel, numbers: number[]) => void): Promise<void> {
    await this.#parts.store.update(CHANNELS, link.name, (stored) => {
      const state = readSenders(stored);
      for (const { channel } of state.counts) change(channel, readNumberList(list, channel.digits) ?? []);
      return stored && storedSenders(state);
    });
  }
}

type Change = (state: Senders, following: Following) => void;

export const hasNotices = ({ counts }: Senders): boolean => counts.some(({ channel }) => channel.notices.length > 0);
export const nextAskAt = ({ counts }: Senders, now: number): number =>
  Math.min(...counts.map(({ channel }) => nextDueAt(channel, now)));

function statusOf({ counts }: Senders): ChannelStatus {
  const shown = latest(counts)?.channel;
  return {
    expected: !shown || shown.isRandom ? null : formatNumber(shown.head % cycleOf(shown), shown.digits),
    gaps: counts.flatMap(({ channel }) =>
      channel.gaps
        .filter(({ state }) => state === "open")
        .map((gap) => ({
          numbers: describeGap(channel, gap),
          count: gap.last - gap.first + 1,
          openedAt: gap.openedAt,
          asks: gap.asks,
        })),
    ),
  };
}
