// Work that a switch does beside its links, such as retention or watching for alarms.

import type { Wakeup } from "./wakeup.js";

export interface BackgroundTask {
  /** Brings its next turn forward. */
  readonly wakeup?: Wakeup;
  /** Resolves to the time until its next turn. If it rejects, that is logged once and it is tried again. */
  work(): Promise<number>;
}

export interface Leadership {
  /** Whether this node runs the tasks that one node does for the whole cluster. A switch on its own always does. */
  readonly isLeader: boolean;
}
