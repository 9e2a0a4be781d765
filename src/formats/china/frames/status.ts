// What a device says of its own health: GB/T 33695 clause 5, table 5 and annex C.

import type { InstrumentFrame, Pair } from "./frame.js";
import { statusNamed } from "./status-codes.js";

export interface DeviceStatus {
  readonly code: string;
  readonly name: string | null;
  readonly nameZh: string | null;
  /** As it came. */
  readonly value: string;
  readonly state: string | null;
  readonly isFault: boolean;
}

export interface StatusFault {
  /** The status code, such as `xD`. It stays the same while the fault lasts. */
  readonly name: string;
  readonly message: string;
}

/** Table 5. The last three mean one thing of dirt, and another of a power supply. */
const STATES = ["normal", "abnormal", "faulty", "too high", "too low", "stopped"];
const LAST_STATES = {
  dirt: ["slightly dirty", "moderately dirty", "heavily dirty"],
  power: ["on AC", "on DC", "not connected"],
  either: ["slightly dirty, or on AC", "moderately dirty, or on DC", "heavily dirty, or without external power"],
};
const SOUND_STATES = ["normal", "slightly dirty", "on AC", "on DC"];

/** Null for a value that is not in table 5. */
export function stateOf(value: string, code = ""): string | null {
  const subject = code.startsWith("s") ? "dirt" : code.startsWith("x") ? "power" : "either";
  return /^\d$/.test(value) ? ([...STATES, ...LAST_STATES[subject]][Number(value)] ?? null) : null;
}

export function statusOf([code, value]: Pair): DeviceStatus {
  const state = stateOf(value, code);
  const { name = null, nameZh = null } = statusNamed(code) ?? {};
  return { code, name, nameZh, value, state, isFault: state !== null && !SOUND_STATES.includes(state) };
}

/** Each code once. Slight dirt, either kind of external power, and a value outside table 5 are not faults. */
export function faultsOf(frame: Pick<InstrumentFrame, "statuses">): StatusFault[] {
  return [...new Map(frame.statuses)]
    .map(statusOf)
    .filter(({ code, isFault }) => isFault && /^\w{1,24}$/.test(code))
    .map(({ code, name, state }) => ({ name: code, message: `${name ?? "an unlisted part"} (${code}) is ${state}` }));
}
