// Runs the background tasks until the switch stops. Some run on the cluster's leader alone: on the other nodes, waking
// such a task only passes the word on.

import type { Membership } from "../store/membership.js";
import { StoreAwayError } from "../store/store.js";
import type { BackgroundTask, Leadership } from "../support/background-task.js";
import { type Clock, SECOND_MS } from "../support/clock.js";
import { explain } from "../support/errors.js";
import type { Log } from "../support/log.js";
import { Wakeup } from "../support/wakeup.js";

export interface TaskEntry {
  /** For the log. Nodes of different releases also wake each other's tasks by it, so it must not change. */
  readonly name: string;
  readonly task: BackgroundTask;
  readonly runsOn: "every node" | "leader";
}

export interface BackgroundTasksParts {
  readonly membership: Membership | null;
  readonly jobs: Leadership;
  readonly clock: Clock;
  readonly log: Log;
  readonly stopping: AbortSignal;
}

export class BackgroundTasks {
  readonly #parts: BackgroundTasksParts;
  readonly #entries: readonly (TaskEntry & { readonly wakeup: Wakeup })[];
  readonly #leaderWork = new Set<Promise<unknown>>();
  #loops: Promise<void>[] = [];

  constructor(parts: BackgroundTasksParts, entries: readonly TaskEntry[]) {
    this.#parts = parts;
    this.#entries = entries.map((entry) => ({ ...entry, wakeup: entry.task.wakeup ?? new Wakeup(parts.clock) }));
  }

  start(): void {
    this.#loops = this.#entries.map((entry) => this.#run(entry, entry.wakeup));
  }

  /** Resolves once the switch is stopping and every task has ended. */
  async ended(): Promise<void> {
    await Promise.all(this.#loops);
  }

  /** Wakes the named task of the leader's, or all of them, if this node is the leader. */
  wakeLeaderTasks(name?: string): void {
    if (!this.#parts.jobs.isLeader) return;
    for (const entry of this.#entries)
      if (entry.runsOn === "leader" && entry.name === (name ?? entry.name)) entry.wakeup.notify();
  }

  /** Resolves when the turns of the leader's tasks that are under way have ended. */
  async leaderTasksIdle(): Promise<void> {
    await Promise.allSettled(this.#leaderWork);
  }

  async #run(entry: TaskEntry, wakeup: Wakeup): Promise<void> {
    const { log, stopping } = this.#parts;
    stopping.addEventListener("abort", wakeup.notify);
    let lastProblem: string | null = null;
    while (!stopping.aborted) {
      let waitMs = SECOND_MS;
      try {
        waitMs = await this.#takeTurn(entry);
        lastProblem = null;
      } catch (thrown) {
        // A store that is away has an alarm of its own.
        if (!(thrown instanceof StoreAwayError) && explain(thrown) !== lastProblem)
          log.error(`${entry.name} failed: ${explain(thrown)}`);
        lastProblem = explain(thrown);
      }
      if (!stopping.aborted) await wakeup.wait(waitMs);
    }
  }

  async #takeTurn({ name, task, runsOn }: TaskEntry): Promise<number> {
    if (runsOn === "every node") return task.work();
    if (!this.#parts.jobs.isLeader) {
      this.#parts.membership?.signal(`chore ${name}`);
      return Infinity;
    }
    const working = task.work();
    this.#leaderWork.add(working);
    return working.finally(() => this.#leaderWork.delete(working));
  }
}
