// Answers the requests that wait in the store, no faster than each link's allowance.
// Each link has a queue and a worker of its own, so its requests, however many or costly, delay only its own.

import { setImmediate as nextTurn } from "node:timers/promises";
import { contentSize, type NewItem, type Refiling } from "../store/item.js";
import { StoreAwayError } from "../store/store.js";
import type { AlarmSink } from "../support/alarm.js";
import type { Leadership } from "../support/background-task.js";
import { SECOND_MS, sleep } from "../support/clock.js";
import { explain } from "../support/errors.js";
import type { Log } from "../support/log.js";
import { Wakeup } from "../support/wakeup.js";
import { count } from "../support/words.js";
import type { Committer } from "../switch/committer.js";
import type { AnswersParts } from "./answers.js";
import { type Answer, answerRequest } from "./answers.js";

export interface ResponderParts extends AnswersParts {
  readonly log: Log;
  readonly stopping: AbortSignal;
  readonly alarms: AlarmSink;
  readonly jobs: Leadership;
  readonly committer: Committer;
}

/** So many requests are listed or dropped, or messages stored, before other work gets a turn. */
const LOT = 500;
const LOT_OCTETS = 1_000_000;
const BURST_SECONDS = 2;
/** An answer counts as one message, and as one more for each of these. */
const OCTETS_PER_MESSAGE = 15_000;
/** A wait is cut into pieces, so that a worker soon notices when its node has lost the job. */
const LONGEST_WAIT_MS = 250;
const UNLINKED = { rate: 100, backlog: 1000 };

export class Responder {
  readonly wakeup: Wakeup;
  readonly #parts: ResponderParts;
  /** For each link, when its answers so far will have been paid for. */
  readonly #paidUntil = new Map<string | null, number>();
  /** The ids of the requests that wait, oldest first, for each link whose worker is running. */
  readonly #queues = new Map<string | null, number[]>();
  readonly #tasks = new Set<Promise<void>>();
  /** Every request up to this one has been given to a task. */
  #lastId = 0;

  constructor(parts: ResponderParts) {
    this.#parts = parts;
    this.wakeup = new Wakeup(parts.clock);
  }

  /** Hands the new requests to their links' workers, and waits for none of them. */
  async work(): Promise<number> {
    // With nothing under way, all that waits in the store is listed, including whatever a task left behind.
    if (this.#tasks.size === 0) this.#lastId = 0;
    for (const [link, ids] of await this.#listNew()) {
      const { backlog } = this.#limitsOf(link);
      const isServed = this.#queues.has(link);
      const queue = this.#queues.get(link) ?? [];
      const room = Math.max(0, backlog - queue.length);
      queue.push(...ids.slice(0, room));
      this.#queues.set(link, queue);
      if (!isServed) this.#start(this.#serve(link, queue));
      if (ids.length > room) this.#start(this.#dropSurplus(link, ids.slice(room), backlog));
    }
    return Infinity;
  }

  /** Once the switch is stopping or the node has lost the job, resolves when the answers under way have been stored. */
  async idle(): Promise<void> {
    await Promise.all(this.#tasks);
  }

  get #isOurs(): boolean {
    return !this.#parts.stopping.aborted && this.#parts.jobs.isLeader;
  }

  #limitsOf(link: string | null): typeof UNLINKED {
    return this.#parts.settings.link(link)?.requests ?? UNLINKED;
  }

  async #listNew(): Promise<Map<string | null, number[]>> {
    const byLink = new Map<string | null, number[]>();
    let newestId = this.#lastId;
    for (let beforeId: number | undefined; ; await nextTurn()) {
      const page = await this.#parts.store.search({
        fates: ["pending"],
        afterId: this.#lastId,
        beforeId,
        limit: LOT,
      });
      for (const { id, from } of page) if (!byLink.get(from)?.push(id)) byLink.set(from, [id]);
      newestId = Math.max(newestId, page[0]?.id ?? 0);
      if (page.length < LOT) break;
      beforeId = page.at(-1)?.id;
    }
    this.#lastId = newestId;
    for (const ids of byLink.values()) ids.reverse();
    return byLink;
  }

  #start(work: Promise<void>): void {
    const task = work.finally(() => {
      this.#tasks.delete(task);
      if (this.#tasks.size === 0 && this.#isOurs) this.wakeup.notify();
    });
    this.#tasks.add(task);
  }

  /** Takes one step after another until `step` says that none is left. One that fails is logged once and tried again. */
  async #repeat(link: string | null, step: () => Promise<boolean>): Promise<void> {
    const { clock, log, stopping } = this.#parts;
    for (let lastProblem: string | null = null; this.#isOurs; ) {
      try {
        if (!(await step())) return;
        lastProblem = null;
      } catch (thrown) {
        // A store that is away has an alarm of its own.
        if (!(thrown instanceof StoreAwayError) && explain(thrown) !== lastProblem)
          log.error(`answering requests failed: ${explain(thrown)}`, { link });
        lastProblem = explain(thrown);
        await sleep(clock, SECOND_MS, stopping);
      }
    }
  }

  async #serve(link: string | null, queue: number[]): Promise<void> {
    const { clock, stopping } = this.#parts;
    await this.#repeat(link, async () => {
      const debtMs = (this.#paidUntil.get(link) ?? 0) - clock.elapsedMs() - BURST_SECONDS * SECOND_MS;
      if (debtMs > 0) await sleep(clock, Math.min(debtMs, LONGEST_WAIT_MS), stopping);
      else {
        const costMs = ((await this.#answer(queue[0] as number, link)) / this.#limitsOf(link).rate) * SECOND_MS;
        this.#paidUntil.set(link, Math.max(this.#paidUntil.get(link) ?? 0, clock.elapsedMs()) + costMs);
        queue.shift();
      }
      // In the same step as the last answer, or a request could join a queue that nobody serves.
      if (queue.length === 0) this.#queues.delete(link);
      return queue.length > 0;
    });
    if (this.#queues.get(link) === queue) this.#queues.delete(link);
  }

  /** Resolves to the answer's cost, in messages. */
  async #answer(id: number, link: string | null): Promise<number> {
    const parts = this.#parts;
    // A supervisor or another node may have dealt with it while it waited.
    if ((await parts.store.summaries([id]))[0]?.fate !== "pending") return 0;
    const request = await parts.store.item(id);
    const answer = request ? await answerRequest(parts, request) : "it is no longer stored";
    if (typeof answer === "string") {
      const reason = `a request that cannot be answered: ${answer}`;
      await parts.committer.commit({ refilings: [{ id, was: ["pending"], fate: "unread", reason }] });
      parts.alarms.raise({ kind: "requests", link, message: `item ${id} is ${reason}; it is in the inbox` });
      return 1;
    }
    const { items, repeats, repeatedOctets } = answer;
    await this.#store(answer, id);
    const octets = items.reduce((sum, { content }) => sum + contentSize(content), repeatedOctets);
    return items.length + repeats.length + octets / OCTETS_PER_MESSAGE;
  }

  /** A large answer takes several commits. The last one settles the request, so after a crash it is answered again. */
  async #store({ items, repeats }: Answer, id: number): Promise<void> {
    const parts = this.#parts;
    let lot: NewItem[] = [];
    let octets = 0;
    for (const item of items) {
      if (octets >= LOT_OCTETS) {
        await parts.committer.commit({ items: lot });
        [lot, octets] = [[], 0];
      }
      lot.push(item);
      octets += contentSize(item.content);
    }
    let at = 0;
    for (; repeats.length - at > LOT; at += LOT)
      await parts.committer.commit({ items: lot.splice(0), repeats: repeats.slice(at, at + LOT) });
    const refilings: Refiling[] = [{ id, was: ["pending"], fate: "handled", reason: "answered" }];
    await parts.committer.commit({ items: lot, repeats: repeats.slice(at), refilings });
  }

  async #dropSurplus(link: string | null, surplus: readonly number[], backlog: number): Promise<void> {
    const reason = `not answered: ${count(backlog, "request")} from the link were waiting already`;
    let dropped = 0;
    await this.#repeat(link, async () => {
      const lot = surplus.slice(dropped, dropped + LOT);
      const refilings = lot.map((id): Refiling => ({ id, was: ["pending"], fate: "purged", reason }));
      await this.#parts.committer.commit({ refilings });
      dropped += lot.length;
      return dropped < surplus.length;
    });
    if (dropped === 0) return;
    const message = `${link} asks faster than it may be answered; ${count(dropped, "request")} ${reason}`;
    this.#parts.alarms.raise({ kind: "requests", link, message });
  }
}
