// Keeps this node in its cluster. One loop sends the heartbeat. Another takes and gives jobs as the list of members
// changes, which may be slow and must not delay the heartbeat. A third watches for writes that hang.
// A job is stopped before it is given away, and all are stopped before an evicted node joins again.

import { LEASE_MS, type Member, type Membership, type Roll } from "../store/membership.js";
import { StoreAwayError } from "../store/store.js";
import { type Clock, formatSpan, SECOND_MS, sleep } from "../support/clock.js";
import { explain } from "../support/errors.js";
import type { Log } from "../support/log.js";
import { Wakeup } from "../support/wakeup.js";
import { count } from "../support/words.js";
import { assignJobs } from "./assignment.js";
import type { Jobs } from "./jobs.js";
import type { NodeReport } from "./nodes.js";

/** The switch, as the cluster sees it. */
export interface ClusterNode {
  report(): NodeReport;
  /** Starts and stops work until it matches what is held. */
  follow(): Promise<void>;
  /** The store is back. Signals may have been missed. */
  resume(): void;
  readonly isStopping: boolean;
}

const BEAT_MS = SECOND_MS;
const BEAT_NOW = "beat";

export class Cluster {
  /** As of the last beat that was answered. */
  members: readonly Member<NodeReport>[] = [];
  readonly #membership: Membership;
  /** Given at the start, before anything can call it. */
  #node!: ClusterNode;
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #beatWakeup: Wakeup;
  readonly #actWakeup: Wakeup;
  readonly #checkWakeup: Wakeup;
  readonly #held: Set<string>;
  #loops: Promise<unknown> = Promise.resolve();
  #checking: Promise<void> = Promise.resolve();
  #problem: string | null = "the node is joining its cluster";
  #stall: string | null = null;
  #onStall: () => void = () => {};
  /** Null unless it was read after our last change to it. */
  #roll: Roll<NodeReport> | null = null;
  #changes = 0;
  #isMember = false;
  #isStopped = false;
  #hasLeft = false;
  #heardAt = 0;
  #inTouchSince = 0;

  constructor(membership: Membership, jobs: Jobs, clock: Clock, log: Log) {
    this.#membership = membership;
    this.#held = jobs.held;
    this.#clock = clock;
    this.#log = log;
    this.#beatWakeup = new Wakeup(clock);
    this.#actWakeup = new Wakeup(clock);
    this.#checkWakeup = new Wakeup(clock);
    membership.listen((signal) => signal === BEAT_NOW && this.#beatWakeup.notify());
  }

  /** Why this node can do no work; null while it can. */
  get problem(): string | null {
    return this.#stall ?? this.#problem;
  }

  /** Rejects if the store refuses us. One that is merely away, or whose writes hang, is waited for in the background. */
  async start(node: ClusterNode): Promise<void> {
    this.#node = node;
    let hasStalled = false;
    const stalled = new Promise<void>((resolve) => {
      this.#onStall = () => {
        hasStalled = true;
        resolve();
      };
    });
    const joined = this.#joinFirst();
    const keepUp = (): Promise<unknown> =>
      Promise.all([
        this.#repeat(() => this.#beat(), this.#beatWakeup),
        this.#repeat(() => this.#act(), this.#actWakeup),
      ]);
    this.#checking = this.#keepChecking();
    // A refusal that comes after the start has ended is met again by the loops, which report it.
    this.#loops = joined.then(keepUp, () => hasStalled && keepUp());
    await Promise.race([joined, stalled]);
  }

  /** Call it only once this node's links and tasks have stopped, as other nodes then take them over. */
  async leave(): Promise<void> {
    this.#isStopped = true;
    for (const wakeup of [this.#beatWakeup, this.#actWakeup]) wakeup.notify();
    await this.#loops;
    if (this.#isMember) await this.#change(() => this.#membership.leave()).catch(() => {});
    // The check outlasts the other loops, as their last writes may hang too.
    this.#hasLeft = true;
    this.#checkWakeup.notify();
    await this.#checking;
  }

  get #nameTaken(): string {
    return `another switch is running as node "${this.#membership.node}"; each needs a name of its own`;
  }

  async #repeat(step: () => Promise<void>, wakeup: Wakeup): Promise<void> {
    while (!this.#isStopped) {
      await step().catch((thrown: unknown) => {
        this.#problem = explain(thrown);
        this.#inTouchSince = Infinity;
      });
      if (!this.#isStopped) await wakeup.wait(BEAT_MS);
    }
  }

  async #joinFirst(): Promise<void> {
    try {
      // After a crash, our name is taken until its lease has run out.
      for (const end = this.#clock.elapsedMs() + LEASE_MS + 2 * BEAT_MS; !(await this.#join()); ) {
        if (this.#clock.elapsedMs() > end) throw new Error(this.#nameTaken);
        await sleep(this.#clock, BEAT_MS / 4);
      }
      await this.#beat();
    } catch (thrown) {
      if (!(thrown instanceof StoreAwayError)) throw thrown;
      this.#problem = explain(thrown);
    }
  }

  async #keepChecking(): Promise<void> {
    while (!this.#hasLeft) {
      await this.#checkWrites();
      await this.#checkWakeup.wait(BEAT_MS);
    }
  }

  async #checkWrites(): Promise<void> {
    const wasStalled = this.#stall !== null;
    this.#stall = await this.#membership.checkWrites();
    if (this.#stall === null) {
      if (wasStalled && this.#problem === null) this.#node.resume();
      return;
    }
    this.#onStall();
    // The work cannot stop while it waits for its writes. Nothing has been acknowledged for them.
    if (this.#node.isStopping) this.#membership.abandon();
  }

  async #beat(): Promise<void> {
    if (!this.#isMember) return;
    const [changes, askedAt] = [this.#changes, this.#clock.elapsedMs()];
    const roll = await this.#membership.beat(this.#node.report());
    this.members = roll.members;
    if (roll.isMember) {
      if (askedAt - this.#heardAt > LEASE_MS || this.#inTouchSince === Infinity) this.#inTouchSince = askedAt;
      this.#heardAt = askedAt;
      const wasAway = this.#problem !== null;
      this.#problem = null;
      if (wasAway) this.#node.resume();
    }
    if (changes === this.#changes) this.#roll = roll;
    this.#actWakeup.notify();
  }

  async #act(): Promise<void> {
    const roll = this.#roll;
    if (this.#isMember && (roll?.isMember === false || this.#clock.elapsedMs() - this.#heardAt > LEASE_MS)) {
      this.#log.warn(`this node has been out of touch for over ${formatSpan(LEASE_MS)}, and gives up its jobs`);
      this.#problem ??= "the node has lost its lease, and is joining again";
      this.#isMember = false;
      this.#held.clear();
      await this.#node.follow();
    }
    if (!this.#isMember) {
      if (!(await this.#join())) throw new Error(this.#nameTaken);
    } else if (roll && this.problem === null && !(await this.#evictOverdue(roll))) await this.#shareJobs(roll);
  }

  async #join(): Promise<boolean> {
    const isJoined = await this.#change(() => this.#membership.join());
    this.#isMember = isJoined;
    this.#heardAt = this.#clock.elapsedMs();
    this.#inTouchSince = this.#heardAt;
    return isJoined;
  }

  /** After an outage of the store every node's heartbeat is overdue, so the others get time to come back first. */
  async #evictOverdue({ members }: Roll<NodeReport>): Promise<boolean> {
    const isAnyOverdue = members.some(({ state, silentMs }) => state === "running" && silentMs > LEASE_MS);
    if (!isAnyOverdue || this.#clock.elapsedMs() - this.#inTouchSince < 3 * BEAT_MS) return false;
    for (const node of await this.#change(() => this.#membership.evict()))
      this.#log.warn(`node ${node} has fallen silent; its jobs are shared out`);
    return true;
  }

  async #shareJobs({ members, leases }: Roll<NodeReport>): Promise<void> {
    const { node } = this.#membership;
    const offers = members.flatMap(({ name, state, report }) =>
      state === "running" && report ? [[name, report.jobs] as const] : [],
    );
    const owners = assignJobs(new Map(offers), leases);
    const surplus = [...leases]
      .filter(([job, holder]) => holder === node && owners.get(job) !== node)
      .map(([job]) => job);
    const wanted = [...owners]
      .filter(([job, owner]) => owner === node && !this.#held.has(job) && (leases.get(job) ?? node) === node)
      .map(([job]) => job);
    if (wanted.length > 0) {
      const taken = await this.#change(() => this.#membership.take(wanted));
      for (const job of taken) this.#held.add(job);
      if (taken.length > 0) this.#log.info(`this node takes ${describe(taken)}`);
    }
    for (const job of surplus) this.#held.delete(job);
    await this.#node.follow();
    if (surplus.length === 0) return;
    await this.#change(() => this.#membership.give(surplus));
    this.#log.info(`this node has handed over ${describe(surplus)}`);
  }

  /** Changes the members or their jobs, and has every node read them again. */
  async #change<T>(write: () => Promise<T>): Promise<T> {
    try {
      const result = await write();
      this.#membership.signal(BEAT_NOW);
      return result;
    } finally {
      this.#changes++;
      this.#roll = null;
      this.#beatWakeup.notify();
    }
  }
}

function describe(jobs: readonly string[]): string {
  return jobs.length > 10 ? count(jobs.length, "job") : jobs.join(", ");
}
