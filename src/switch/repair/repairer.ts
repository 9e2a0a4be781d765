// Mends inbound channels: has their numbers followed as they are stored, asks for what is missing, and tells of losses.

import type { LinkConfig } from "../../config/link-schema.js";
import { repairsGaps, requestCarrier } from "../../config/request-paths.js";
import { writeStatements } from "../../message/addressed/addressed.js";
import { readNumberList } from "../../message/addressed/number-list.js";
import { formatNumber } from "../../message/sequence.js";
import type { NewItem } from "../../store/item.js";
import { type Collection, type RecordUpdate, recordUpdate } from "../../store/store.js";
import { Bell } from "../../support/bell.js";
import { SECOND_MS } from "../../support/clock.js";
import type { Origin } from "../../transports/transport.js";
import { ownMessage } from "../addressed/own-message.js";
import type { SwitchContext } from "../context.js";
import {
  type Asking,
  expectRepeats,
  giveUpUnanswered,
  markAsked,
  markUnavailable,
  nextDueAt,
  planAsking,
} from "./asking.js";
import { type Channel, cycleOf, describeGap, type Notice, type Watch } from "./channel.js";
import {
  arrive,
  type Count,
  depart,
  heldFor,
  latest,
  nextReleaseAt,
  readSenders,
  release,
  type Senders,
  storedSenders,
} from "./senders.js";

export interface ChannelStatus {
  /** Of the count that was last in use, if there are several. Null if the peer's numbers do not count. */
  readonly expected: string | null;
  readonly gaps: readonly { numbers: string; count: number; openedAt: number; asks: number }[];
}

const CHANNELS: Collection<Senders | Channel> = { name: "channels" };
const SHORTEST_WAIT_MS = SECOND_MS / 4;

export class Repairer {
  readonly bell: Bell;
  readonly #context: SwitchContext;

  constructor(context: SwitchContext) {
    this.#context = context;
    this.bell = new Bell(context.clock);
  }

  /** What to store together with items from this link. */
  following(from: string | null, items: readonly NewItem[], origin?: Origin): RecordUpdate[] {
    const link = this.#context.link(from);
    if (!link || !repairsGaps(link)) return [];
    const update = recordUpdate(CHANNELS, link.name, (stored, accepted) => {
      const arrivals = items.flatMap(({ number }, index) =>
        number ? { number, isRepeat: accepted[index]?.isRepeat ?? false } : [],
      );
      return this.#changed(link, stored, (state, watch) => arrive(state, origin ?? null, arrivals, watch));
    });
    return [update];
  }

  receiving(from: string, origin: Origin): void {
    this.#note(from, (state, watch) => arrive(state, origin, [], watch));
  }

  ended(from: string, id: string, isBroken: boolean): void {
    this.#note(from, (state, watch) => depart(state, id, isBroken, watch));
  }

  /** Does what is due. Resolves to the time until more may be. */
  async work(): Promise<number> {
    const { store, clock } = this.#context;
    let waitMs = Infinity;
    for (const [name, stored] of await store.records(CHANNELS)) {
      const link = this.#context.link(name);
      if (!link || !repairsGaps(link)) {
        await store.update(CHANNELS, name, () => null);
        continue;
      }
      let state = readSenders(stored);
      if (nextReleaseAt(state, clock.now()) <= clock.now())
        await store.update(CHANNELS, name, (current) => (state = this.#changed(link, current, release)));
      const askAt = nextAskAt(state, clock.now());
      if (hasNotices(state) || askAt <= clock.now()) await this.#tend(link, state);
      const dueAt = Math.min(askAt, nextReleaseAt(state, clock.now()));
      waitMs = Math.min(waitMs, Math.max(SHORTEST_WAIT_MS, dueAt - clock.now()));
    }
    return waitMs;
  }

  /** A centre has answered NIL or ERR to `SQN list`. The refusal came on the link named `from`. */
  async refused(from: string, centre: string | null, form: string, list: string): Promise<void> {
    const { links } = this.#context.settings().config;
    const isMeant = (link: LinkConfig): boolean =>
      link.centre === centre &&
      repairsGaps(link) &&
      link.requests.heading === form &&
      (link.name === from || requestCarrier(link, links)?.name === from);
    const link = links.find(isMeant) ?? this.#context.link(from);
    if (link) await this.#amend(link, list, (channel, numbers) => markUnavailable(channel, numbers, link.sequence));
    this.bell.ring();
  }

  async expect(link: LinkConfig, list: string): Promise<void> {
    await this.#amend(link, list, (channel, numbers) => expectRepeats(channel, numbers, this.#context.clock.now()));
  }

  async status(): Promise<Map<string, ChannelStatus>> {
    const records = await this.#context.store.records(CHANNELS);
    return new Map([...records].map(([name, stored]) => [name, statusOf(readSenders(stored))]));
  }

  #changed(link: LinkConfig, stored: Senders | Channel | null, change: Change): Senders {
    const state = readSenders(stored);
    const now = this.#context.clock.now();
    change(state, { wrap: link.sequence.wrap, now });
    if (hasNotices(state) || Math.min(nextAskAt(state, now), nextReleaseAt(state, now)) < Infinity) this.bell.ring();
    return storedSenders(state);
  }

  /** News of a connection is not worth waiting for a store that cannot write: the next frames bring most of it again. */
  #note(from: string, change: Change): void {
    const link = this.#context.link(from);
    if (!link || !repairsGaps(link)) return;
    this.#context.store.update(CHANNELS, link.name, (stored) => this.#changed(link, stored, change)).catch(() => {});
  }

  async #amend(link: LinkConfig, list: string, change: (channel: Channel, numbers: number[]) => void): Promise<void> {
    await this.#context.store.update(CHANNELS, link.name, (stored) => {
      const state = readSenders(stored);
      for (const { channel } of state.counts) change(channel, readNumberList(list, channel.digits) ?? []);
      return stored && storedSenders(state);
    });
  }

  async #tend(link: LinkConfig, snapshot: Senders): Promise<void> {
    const context = this.#context;
    const now = context.clock.now();
    const carrier = requestCarrier(link, context.settings().config.links);
    // A request left waiting in a queue could go out when its numbers mean other messages.
    const askable = carrier && context.canSend(carrier.name) ? snapshot.counts : [];
    const askings = new Map<number, Asking>(
      askable.filter((count) => isSafeToAsk(snapshot, count)).map(({ id, channel }) => [id, planAsking(channel, now)]),
    );
    const lists = [...new Set([...askings.values()].flatMap((asking) => asking.lists))];
    const requests = lists.map((list) => {
      const message = { form: link.requests.heading, type: "RR", destination: link.centre ?? "" } as const;
      return ownMessage(context, { ...message, body: writeStatements([`SQN ${list}`]) }, carrier?.name ?? "", {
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
    await context.accept(requests, { records: [update] });

    for (const list of lists) context.log.info(`asked ${link.centre} to repeat ${list}`, { link: link.name });
    for (const { isAlarm, text } of notices) {
      if (isAlarm) context.alarms.raise({ kind: "gap", link: link.name, message: `from ${link.name}, ${text}` });
      else context.log.info(text, { link: link.name });
    }
  }
}

type Change = (state: Senders, watch: Watch) => void;

const hasNotices = ({ counts }: Senders): boolean => counts.some(({ channel }) => channel.notices.length > 0);
const nextAskAt = ({ counts }: Senders, now: number): number =>
  Math.min(...counts.map(({ channel }) => nextDueAt(channel, now)));

/** With the numbers that are still held, the peer may be over half a cycle beyond a gap. */
function isSafeToAsk(state: Senders, count: Count): boolean {
  const { head, gaps } = count.channel;
  const oldest = gaps.find((gap) => gap.state === "open")?.first ?? head;
  return head + heldFor(state, count) - oldest <= cycleOf(count.channel) / 2;
}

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
