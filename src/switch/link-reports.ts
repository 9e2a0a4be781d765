// How each link is doing, as plain values. The nodes of a cluster exchange these, and merge them into one picture.

import type { LinkConfig } from "../config/link-schema.js";
import type { DeviceFault } from "../transports/transport.js";
import type { SideState } from "./health.js";
import type { Side } from "./link.js";
import type { Links } from "./links.js";
import type { Meter } from "./meter.js";

export interface SideReport {
  readonly type: string;
  readonly node: string | null;
  readonly state: SideState;
  readonly peer: string | null;
  readonly since: number;
  readonly lastError: { readonly message: string; readonly at: number } | null;
  readonly failure: { readonly message: string; readonly forMs: number; readonly isPortOpen?: boolean } | null;
  readonly stuckOn: string | null;
  readonly faults?: readonly DeviceFault[];
  /** These are as in `SideHealth`. A node of an earlier release leaves them out. */
  readonly isSound?: boolean;
  readonly hasBeenUp?: boolean;
  readonly mayBeStuck?: boolean;
}

export interface LinkReport {
  readonly in: SideReport | null;
  readonly out: SideReport | null;
  readonly receivedLastMinute: number;
  readonly deliveredLastMinute: number;
  /** Deliveries, since the node started. A node of an earlier release leaves it out. */
  readonly expired?: number;
  readonly lastReceived: { readonly at: number; readonly number: string | null } | null;
  /** Since the last arrival, or since the node started if there has been none. */
  readonly silentMs: number;
  /** Only in a merged report. Read it with `heardMsAgo`. */
  readonly heardMs?: number;
}

/** The time since the last arrival; Infinity if no running node has had one. */
export const heardMsAgo = ({ heardMs, lastReceived, silentMs }: LinkReport): number =>
  heardMs ?? (lastReceived ? silentMs : Infinity);

/** Trouble on any node shows; otherwise the node that the peer is connected to. */
const SHOWN_FIRST: readonly SideState[] = ["down", "up", "waiting", "starting"];

export function reportLinks(
  configs: readonly LinkConfig[],
  links: Links,
  meter: Meter,
  node: string | null,
  elapsedMs: number,
): Map<string, LinkReport> {
  return new Map(
    configs.map((link) => {
      const { received, delivered, expired, lastReceived } = meter.of(link.name);
      const report: LinkReport = {
        in: reportSide(link.in?.type, links.ins.get(link.name), node),
        out: reportSide(link.out?.type, links.outs.get(link.name), node),
        receivedLastMinute: received.lastMinute(elapsedMs),
        deliveredLastMinute: delivered.lastMinute(elapsedMs),
        expired,
        lastReceived,
        silentMs: meter.silentForMs(link.name, elapsedMs),
      };
      return [link.name, report];
    }),
  );
}

export function mergeReports(one: LinkReport | undefined, other: LinkReport): LinkReport {
  if (!one) return other;
  return {
    in: mergeSides(one.in, other.in),
    out: mergeSides(one.out, other.out),
    receivedLastMinute: one.receivedLastMinute + other.receivedLastMinute,
    deliveredLastMinute: one.deliveredLastMinute + other.deliveredLastMinute,
    expired: (one.expired ?? 0) + (other.expired ?? 0),
    lastReceived: latest(one.lastReceived, other.lastReceived),
    silentMs: Math.min(one.silentMs, other.silentMs),
    heardMs: Math.min(heardMsAgo(one), heardMsAgo(other)),
  };
}

/** A side that no node runs. `awayMs` is null if one is about to, else how long the nodes that may have been gone. */
export function vacantSide(type: string, now: number, awayMs: number | null): SideReport {
  const side = { type, node: null, peer: null, stuckOn: null, isSound: false };
  if (awayMs === null) return { ...side, state: "starting", since: now, lastError: null, failure: null };
  const message = "none of the nodes that may run it is running";
  return {
    ...side,
    state: "down",
    since: now - awayMs,
    lastError: { message, at: now },
    failure: { message, forMs: awayMs },
  };
}

function reportSide(type: string | undefined, side: Side | undefined, node: string | null): SideReport | null {
  if (!type || !side) return null;
  let [shown] = side.healths;
  let lastError: SideReport["lastError"] = null;
  let failure: SideReport["failure"] = null;
  for (const health of side.healths) {
    if (!health.lastError) continue;
    if (health.state === "down" && shown.state !== "down") shown = health;
    lastError = latest(lastError, health.lastError);
    const forMs = health.failingForMs;
    if (forMs > (failure?.forMs ?? 0))
      failure = { message: health.lastError.message, forMs, isPortOpen: health.hasListened };
  }
  const { state, peer, since } = shown;
  const { stuckOn, faults, hasBeenUp, mayBeStuck } = side.healths[0];
  // A lane for large files that has no work has nothing to prove.
  const isSound = side.healths.every((health, lane) => health.isSound || (lane > 0 && health.state === "waiting"));
  return { type, node, state, peer, since, lastError, failure, stuckOn, faults, isSound, hasBeenUp, mayBeStuck };
}

function mergeSides(one: SideReport | null, other: SideReport | null): SideReport | null {
  if (!one || !other) return one ?? other;
  const rank = ({ state, stuckOn, failure }: SideReport): number =>
    (stuckOn || failure) && state !== "down" ? 0.5 : SHOWN_FIRST.indexOf(state);
  const shown = (rank(one) - rank(other) || String(one.node).localeCompare(String(other.node))) < 0 ? one : other;
  return shown.lastError ? shown : { ...shown, lastError: latest(one.lastError, other.lastError) };
}

function latest<T extends { readonly at: number }>(one: T | null, other: T | null): T | null {
  return !one || (other && other.at > one.at) ? other : one;
}
