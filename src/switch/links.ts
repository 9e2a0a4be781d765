// The links that are running, kept in step with the configuration.

import { setImmediate as nextTurn } from "node:timers/promises";
import { overlap } from "../config/link-checks.js";
import { type LinkConfig, listenAddresses } from "../config/link-schema.js";
import type { Store } from "../store/store.js";
import type { Command } from "../transports/instrument/commands.js";
import type { Answer } from "../transports/instrument/replies.js";
import { sharesConnection } from "../transports/link-kind.js";
import { checkCanListen } from "../transports/port.js";
import type { LinkParts } from "./link.js";
import { type OutSide, type Side, startBoth, startIn, startOut } from "./link.js";
import type { LinkWakeups } from "./link-wakeups.js";

export interface LinksParts extends LinkParts {
  readonly store: LinkParts["store"] & Pick<Store, "membership">;
  readonly linkWakeups: LinkWakeups;
}

/** So many sides are compared, started or stopped before the traffic gets a turn. */
const SIDES_A_TURN = 20;

function pauser(): () => Promise<void> {
  let calls = 0;
  return async () => {
    if (++calls % SIDES_A_TURN === 0) await nextTurn();
  };
}

export class Links {
  readonly ins = new Map<string, Side>();
  readonly outs = new Map<string, OutSide>();
  readonly #parts: LinksParts;

  constructor(parts: LinksParts) {
    this.#parts = parts;
  }

  /** Rejects if a listener that is new in `next` could not be opened. */
  async checkListeners(current: readonly LinkConfig[], next: readonly LinkConfig[]): Promise<void> {
    const listening = (links: readonly LinkConfig[]) => links.flatMap(listenAddresses);
    const ours = listening(current);
    for (const address of listening(next)) {
      if (!ours.some((held) => overlap(held, address))) await checkCanListen(address);
    }
  }

  /** Null unless the link's instrument is connected to this node. */
  ask(link: string, command: Command): Promise<Answer> | null {
    return this.ins.get(link)?.ask?.(command) ?? null;
  }

  /** Has the link try again at once, on whichever node it runs. */
  retry(link: string): void {
    this.retryHere(link);
    this.#parts.store.membership?.signal(`retry ${link}`);
  }

  retryHere(link: string): void {
    for (const sides of [this.ins, this.outs]) sides.get(link)?.retry();
  }

  /** Stops the sides that `next` changes or lacks. Resolves to their links' names. */
  async stopUnsuited(next: readonly LinkConfig[]): Promise<string[]> {
    const byName = new Map(next.map((link) => [link.name, link]));
    const stopping: Promise<string>[] = [];
    const pause = pauser();
    for (const sides of [this.ins, this.outs]) {
      for (const [name, side] of [...sides]) {
        const link = byName.get(name);
        if (!link || !side.suits(link)) stopping.push(this.#stop(sides, name, side));
        // A failure is reported below, and must not count as unhandled meanwhile.
        stopping.at(-1)?.catch(() => {});
        await pause();
      }
    }
    return Promise.all(stopping);
  }

  /** Starts the sides that are not running. Resolves to their links' names. */
  async startMissing(next: readonly LinkConfig[]): Promise<string[]> {
    const started: string[] = [];
    const pause = pauser();
    for (const link of next) {
      await pause();
      const both = sharesConnection(link) && !this.outs.has(link.name) ? await startBoth(link, this.#parts) : null;
      const out = both?.out ?? (this.outs.has(link.name) ? null : await startOut(link, this.#parts));
      if (out) {
        this.outs.set(link.name, out);
        this.#parts.linkWakeups.add(link.name, out);
        // Something may have been queued while the side was opening its port.
        out.wake(true);
      }
      const inbound = both?.in ?? (this.ins.has(link.name) ? null : await startIn(link, this.#parts));
      if (inbound) this.ins.set(link.name, inbound);
      if (out || inbound) started.push(link.name);
    }
    return started;
  }

  async #stop(sides: Map<string, Side>, name: string, side: Side): Promise<string> {
    await side.stop();
    sides.delete(name);
    if (sides === this.outs) this.#parts.linkWakeups.remove(name);
    return name;
  }
}
