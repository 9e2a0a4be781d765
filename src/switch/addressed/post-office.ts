// Acts on addressed messages once they are stored.

import { setImmediate as nextTurn } from "node:timers/promises";
import { readAddressed } from "../../message/addressed/addressed.js";
import { readReply } from "../../message/addressed/reply.js";
import { type Heading, isAddressed } from "../../message/heading.js";
import type { Accepted, NewItem } from "../../store/item.js";
import { explain } from "../../support/errors.js";
import type { SwitchContext } from "../context.js";
import type { Repairer } from "../repair/repairer.js";
import { MAX_RELAYS } from "./arrival.js";
import { OwnRequests } from "./own-requests.js";
import { Responder } from "./responder.js";

export class PostOffice {
  readonly responder: Responder;
  readonly requests: OwnRequests;
  readonly #context: SwitchContext;
  readonly #repairer: Repairer;
  /** For each link, its replies are matched one at a time, in the order that they came. */
  readonly #hearing = new Map<string | null, Promise<void>>();

  constructor(context: SwitchContext, repairer: Repairer) {
    this.#context = context;
    this.#repairer = repairer;
    this.responder = new Responder(context);
    this.requests = new OwnRequests(context, repairer);
  }

  stored(items: readonly NewItem[], accepted: readonly Accepted[]): void {
    items.forEach((item, index) => {
      if (item.heading && item.kind !== "file" && isAddressed(item.heading))
        this.#act(item, item.heading, accepted[index] as Accepted);
    });
  }

  async idle(): Promise<void> {
    await Promise.all([...this.#hearing.values(), this.responder.idle()]);
  }

  #act(item: NewItem, heading: Heading, { id, fate, copy, isRepeat }: Accepted): void {
    const { alarms, log } = this.#context;
    const link = item.from;
    if (fate === "pending") this.responder.bell.ring();
    else if (fate === "unread") log.info(`${heading.line} is in the inbox as item ${id}`, { link });
    else if (fate === "unrouted")
      alarms.raise({ kind: "no-next-hop", link, message: `${heading.line} is unrouted: ${item.decision.reason}` });
    else if (fate === "handled") {
      const heard = (this.#hearing.get(link) ?? Promise.resolve())
        // Matching reads the whole reply, which is kept out of the turn that has just stored it.
        .then(() => nextTurn())
        .then(() => this.#hear(item, heading, id))
        .catch((thrown: unknown) => log.error(`cannot match the reply in item ${id}: ${explain(thrown)}`, { link }));
      this.#hearing.set(link, heard);
    } else if (item.copies === MAX_RELAYS && copy > MAX_RELAYS && !isRepeat) {
      const message = `${heading.line} has come ${copy} times and is relayed no more; the routes to ${heading.cccc} may form a loop`;
      alarms.raise({ kind: "routing-loop", link, message });
    }
  }

  async #hear({ content, from }: NewItem, heading: Heading, id: number): Promise<void> {
    const { form, originator, body } = readAddressed(heading, content as Buffer);
    const reply = readReply(body);
    await this.requests.hear(originator ?? this.#context.link(from)?.centre ?? null, reply, id);
    if (from === null || this.#context.link(from)?.centre !== originator) return;
    for (const { verdict, subject } of reply.statements) {
      if (verdict === "nil") await this.#repairer.refused(from, originator, form, subject.replace(/^SQN ?/, ""));
    }
  }
}
