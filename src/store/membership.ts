// One node's place among those that share a store. A node that has not been heard from for `LEASE_MS` can be evicted:
// it loses its jobs, and every write of its own is refused until it joins again. That is the fence.

export const LEASE_MS = 5000;

/**
 * What one node asks of the others: to renew their leases, to look at the alarms and holds, or to wake or retry the
 * named link or background task. Nodes of different releases hear each other's, and ignore what they do not know.
 */
export type Signal = "beat" | "look" | `${"wake" | "retry" | "chore"} ${string}`;

export interface Membership {
  readonly node: string;
  /** Starts afresh, with no jobs. Resolves to false if a living process has the name. */
  join(): Promise<boolean>;
  /** Renews the lease, publishes the report, and reads everybody's. */
  beat<Report>(report: Report): Promise<Roll<Report>>;
  /** Looks whether writes hang, and resolves to the store's `stall`. Call it every second. It never rejects. */
  checkWrites(): Promise<string | null>;
  /** For a stop while writes hang: fails all calls, now and later. A write that was under way may yet be committed. */
  abandon(): void;
  /** Resolves to the nodes that were overdue. */
  evict(): Promise<string[]>;
  /** Resolves to those of the jobs that are now ours. */
  take(jobs: readonly string[]): Promise<string[]>;
  /** The work must have stopped. */
  give(jobs: readonly string[]): Promise<void>;
  leave(): Promise<void>;
  /** Resolves to false unless the node is known, and lost or stopped. */
  forget(node: string): Promise<boolean>;
  /** Reaches every listening node once the writes made before it are durable. It may be lost. */
  signal(signal: Signal): void;
  listen(listener: (text: string) => void): void;
}

export interface Roll<Report> {
  /** False once this node has been evicted. */
  readonly isMember: boolean;
  readonly members: readonly Member<Report>[];
  /** The node that holds each job. */
  readonly leases: ReadonlyMap<string, string>;
}

export interface Member<Report> {
  readonly name: string;
  readonly state: "running" | "lost" | "stopped";
  /** By the store's clock, so that the nodes' own need not agree. */
  readonly silentMs: number;
  readonly report: Report | null;
}
