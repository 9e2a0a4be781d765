// Acts on addressed messages once they are stored.

import { setImmediate as nextTurn } from "node:timers/promises";
import { readAddressed } from "../message/addressed/addressed.js";
import { readReply } from "../message/addressed/reply.js";
import { type Heading, isAddressed } from "../message/heading.js";
import type { Accepted, NewItem } from "../store/item.js";
import type { AlarmSink } from "../support/alarm.js";
import { explain } from "../support/errors.js";
import type { Log } from "../support/log.js";
import { MAX_RELAYS } from "../switch/intake/addressed.js";
import type { LiveSettings } from "../switch/live-settings.js";
import type { OwnRequests } from "./own-requests.js";
import type { NumberTracker } from "./repair/number-tracker.js";
import type { Responder } from "./responder.js";

export interface AddressedArrivalsParts {
  readonly log: Log;
  readonly settings: LiveSettings;
  readonly alarms: AlarmSink;
  readonly numbers: NumberTracker;
  readonly responder: Responder;
  readonly ownRequests: OwnRequests;
}

export class AddressedArrivals {
  readonly #parts: AddressedArrivalsParts;
  /** For each link, its replies are matched one at a time, in the order that they came. */
  readonly #matching = new Map<string | null, Promise<void>>();

  constructor(parts: AddressedArrivalsParts) {
    this.#parts = parts;
  }

  stored(items: readonly NewItem[], accepted: readonly Accepted[]): void {
    items.forEach((item, index) => {
      if (item.heading && item.kind !== "file" && isAddressed(item.heading))
        this.#act(item, item.heading, accepted[index] as Accepted);
    });
  }

  async idle(): Promise<void> {
    await Promise.all([...this.#matching.values(), this.#parts.responder.idle()]);
  }

  #act(item: NewItem, heading: Heading, { id, fate, copy, isRepeat }: Accepted): void {
    const { alarms, log } = this.#parts;
    const link = item.from;
    if (fate === "pending") this.#parts.responder.wakeup.notify();
    else if (fate === "unread") log.info(`${heading.line} is in the inbox as item ${id}`, { link });
    else if (fate === "unrouted")
      alarms.raise({ kind: "no-next-hop", link, message: `${heading.line} is unrouted: ${item.decision.reason}` });
    else if (fate === "handled") {
      const matched = (this.#matching.get(link) ?? Promise.resolve())
        // Matching reads the whole reply, which is kept out of the turn that has just stored it.
        .then(() => nextTurn())
        .then(() => this.#matchReply(item, heading, id))
        .catch((thrown: unknown) => log.error(`cannot match the reply in item ${id}: ${explain(thrown)}`, { link }));
      this.#matching.set(link, matched);
    } else if (item.copies === MAX_RELAYS && copy > MAX_RELAYS && !isRepeat) {
      const message = `${heading.line} has come ${copy} times and is relayed no more; the routes to ${heading.cccc} may form a loop`;
      alarms.raise({ kind: "routing-loop", link, message });
    }
  }

  async #matchReply({ content, from }: NewItem, heading: Heading, id: number): Promise<void> {
    const { form, originator, body } = readAddressed(heading, content as Buffer);
    const reply = readReply(body);
    await this.#parts.ownRequests.hear(originator ?? this.#parts.settings.link(from)?.centre ?? null, reply, id);
    if (from === null || this.#parts.settings.link(from)?.centre !== originator) return;
    for (const { verdict, subject } of reply.statements) {
      if (verdict === "nil") await this.#parts.numbers.refused(from, originator, form, subject.replace(/^SQN ?/, ""));
    }
  }
}
