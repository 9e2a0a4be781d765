export const ALARM_KINDS = [
  "link-down",
  "fallback",
  "input-down",
  "input-stuck",
  "input-silent",
  "connections",
  "replies-unread",
  "device-fault",
  "queue-old",
  "queue-long",
  "set-aside",
  "no-such-link",
  "quarantine",
  "expired",
  "gap",
  "routing-loop",
  "no-next-hop",
  "requests",
  "unanswered",
  "missing",
  "disk-low",
  "disk-full",
  "store",
  "decoder",
  "node-down",
  "tables-differ",
] as const;

export type AlarmKind = (typeof ALARM_KINDS)[number];

export interface Trouble {
  readonly kind: AlarmKind;
  readonly link: string | null;
  /** Tells apart several alarms of one kind on one link. */
  readonly subject?: string;
  readonly message: string;
  /** How far the trouble has gone. If it goes beyond what was acknowledged, the alarm is raised again. */
  readonly level?: number;
  /** In a cluster, the node that has the trouble. */
  readonly node?: string;
  /** When a silence began, which a restarted switch could not otherwise tell. */
  readonly silentSince?: number;
  /** An open port or store does not show that this trouble is over. Only something coming in does. */
  readonly needsTraffic?: boolean;
}

export interface Alarm extends Trouble {
  readonly id: string;
  /** An event's alarm ends when it is acknowledged; a condition's, when the condition does. */
  readonly isEvent: boolean;
  readonly raisedAt: number;
  readonly count: number;
  readonly acknowledged: { readonly by: string; readonly at: number; readonly level?: number } | null;
}

export interface AlarmEvent {
  readonly event: "raised" | "acknowledged" | "cleared";
  readonly alarm: Alarm;
}

/** The alarms, as the parts that only raise them see them. `supervision/alarms` implements it. */
export interface AlarmSink {
  raise(event: Trouble): void;
}
