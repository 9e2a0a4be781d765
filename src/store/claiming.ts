// Works out a claim from the runs at the head of a queue. It reads and writes nothing, so every store shares it.

import { formatNumber, nextNumber } from "../message/sequence.js";
import type { Claim, ClaimOrder, ClaimRequest, Sending } from "./delivery.js";
import { contentSize, type Item } from "./item.js";
import { ALL_RANKS, numberAt, RANK, type RankRange, type Run, slice } from "./runs.js";

/** Where a link's log of transmissions stands. */
export interface Circuit {
  serial: number;
  number: number | null;
  digits: number | null;
  /** The lowest serial that a socket's peer may still lack although it counts as delivered. */
  exposedFrom: number | null;
}

export const newCircuit = (): Circuit => ({ serial: 0, number: null, digits: null, exposedFrom: null });

export const lastNumberOf = ({ number, digits }: Pick<Circuit, "number" | "digits">): string | null =>
  number === null ? null : formatNumber(number, digits ?? 3);

/** A frame's prefix, starting line, heading and end of message. */
export const FRAMING_OCTETS = 50;

/** What an item counts for against a claim's `maxOctets`. */
export const claimedOctets = ({ content }: Item): number => contentSize(content) + FRAMING_OCTETS;

const WARNINGS: RankRange = [0, RANK.normal(1)];
const RANKS_IN_ORDER: Readonly<Record<ClaimOrder, readonly RankRange[]>> = {
  queue: [ALL_RANKS],
  warnings: [WARNINGS],
  replaysFirst: [
    [RANK.urgentReplay, RANK.urgentReplay],
    WARNINGS,
    [RANK.replay, RANK.deferredReplay],
    [RANK.normal(1) + 1, RANK.urgentReplay - 1],
  ],
};

/** The parts of the queue that the claim takes from, one after another. */
export const ranksFor = ({ order = "queue" }: ClaimRequest): readonly RankRange[] => RANKS_IN_ORDER[order];

export function isDeferred(run: Run, { takesDeferred }: ClaimRequest, now: number): boolean {
  return run.rank === RANK.deferredReplay && !takesDeferred && (run.position ?? 0) > now;
}

export class ClaimBuilder implements Claim {
  readonly sendings: Sending[] = [];
  readonly refused: { item: Item; reason: string }[] = [];
  nextDueAt: number | null = null;
  readonly #circuit: Circuit;
  readonly #request: ClaimRequest;
  readonly #now: number;
  #octets = 0;
  #taken = 0;

  /** Advances `circuit` in place. */
  constructor(circuit: Circuit, request: ClaimRequest, now: number) {
    this.#circuit = circuit;
    this.#request = request;
    this.#now = now;
  }

  get isFull(): boolean {
    return this.#taken >= this.#request.maxItems || this.#octets >= this.#request.maxOctets;
  }

  /** Takes from the front of the run until the claim is full. Returns the runs that replace it. */
  take(run: Run, itemOf: (id: number) => Item | null): Run[] {
    const parts: Run[] = [];
    let open: (Run & { items: number[] }) | null = null;
    const isAgain = run.isRepeat || run.isReplay;
    let index = 0;
    for (; index < run.items.length && !this.isFull; index++) {
      const item = itemOf(run.items[index] as number);
      this.#taken++;
      const reason = item ? this.#request.refusal(item) : "no longer stored";
      if (!item || reason !== null) {
        if (item && reason) this.refused.push({ item, reason });
        const state = item ? "setAside" : "expired";
        parts.push({ ...slice(run, index, index + 1), state, note: reason, settledAt: this.#now });
        open = null;
        continue;
      }

      const { serial, number, digits } = this.#place(run, index, item);
      if (open && number === (open.number === null ? null : open.number + open.items.length)) open.items.push(item.id);
      else {
        const times = { sentAt: run.sentAt ?? this.#now, lastSentAt: this.#now, settledAt: null };
        const attempts = run.attempts + 1;
        open = { ...run, ...times, id: null, state: "sending", items: [item.id], serial, number, digits, attempts };
        parts.push(open);
      }
      this.#octets += claimedOctets(item);
      const { priority, queuedAt, attempts: attempt } = open;
      this.sendings.push({
        serial,
        number: numberAt(open, open.items.length - 1),
        priority,
        queuedAt,
        attempt,
        isAgain,
        isReplay: run.isReplay,
        item,
      });
    }
    if (index < run.items.length) parts.push(slice(run, index));
    return parts;
  }

  /** What has been sent before keeps its number. */
  #place(run: Run, index: number, item: Item): { serial: number; number: number | null; digits: number | null } {
    const circuit = this.#circuit;
    const serial = ++circuit.serial;
    if (run.number !== null) return { serial, number: run.number + index, digits: run.digits };
    if (!this.#request.needsNumber(item)) return { serial, number: null, digits: null };
    circuit.number = nextNumber(circuit.number, this.#request.numbering);
    circuit.digits = this.#request.numbering.digits;
    return { serial, number: circuit.number, digits: circuit.digits };
  }
}
