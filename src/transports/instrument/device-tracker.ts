// What a link knows of its devices, across restarts: the intervals that are missing, and the faults last reported.
// It is written after the frames, so a crash between the two repeats a fetch and loses nothing.

import type { InstrumentFrame } from "../../formats/china/frames/frame.js";
import { faultsOf } from "../../formats/china/frames/status.js";
import { HOUR_MS, MINUTE_MS } from "../../support/clock.js";
import { explain } from "../../support/errors.js";
import { Wakeup } from "../../support/wakeup.js";
import { count } from "../../support/words.js";
import type { DeviceFault, TransportContext } from "../transport.js";
import { intervalOf, writeMoment } from "./parameters.js";
import { describeDrift } from "./replies.js";
import { type SavedSeries, Series, type Span, toMinute } from "./series.js";
import type { InstrumentSettings } from "./settings.js";

const KEY = "instrument";
/** A frame from further in the future tells of a wrong clock, not of missing intervals. */
const MAX_AHEAD_MS = 10 * MINUTE_MS;
/** A device that is silent for longer than any interval, while others on its line speak, has been taken away. */
const DEVICE_GONE_MS = 25 * HOUR_MS;
const MAX_SERIES = 64;
const MAX_DEVICES = 32;
const MAX_FAULTS_A_DEVICE = 20;

interface Condition {
  readonly timeMs: number;
  readonly faults: readonly DeviceFault[];
}

interface Saved {
  readonly series: readonly (readonly [string, SavedSeries])[];
  readonly devices: readonly (readonly [string, Condition])[];
}

export interface Fetch extends Span {
  readonly frameId: string;
  readonly series: Series;
}

/** A series' key ends with its frame id. */
const frameIdIn = (key: string): string => key.slice(-3);

export class DeviceTracker {
  /** Notified when frames have been entered. */
  readonly wakeup: Wakeup;
  readonly #config: InstrumentSettings;
  readonly #context: TransportContext;
  #series = new Map<string, Series>();
  #devices = new Map<string, Condition>();

  constructor(config: InstrumentSettings, context: TransportContext) {
    this.wakeup = new Wakeup(context.clock);
    this.#config = config;
    this.#context = context;
  }

  /** Another node may have had the device since we last did. */
  async load(): Promise<void> {
    const text = (await this.#context.memory.recall()).get(KEY);
    const { series, devices }: Saved = text ? JSON.parse(text) : { series: [], devices: [] };
    const followed = series.filter(([key]) => this.#config.frames.includes(frameIdIn(key)));
    this.#series = new Map(followed.map(([key, saved]) => [key, new Series(intervalOf(frameIdIn(key)), saved)]));
    this.#devices = new Map(devices);
    this.#reportFaults();
  }

  async enter(frames: readonly InstrumentFrame[]): Promise<void> {
    const nowMs = this.#context.clock.now();
    for (const frame of frames) {
      if (frame.kind === "data") this.#enterCondition(frame, nowMs);
      if (frame.timeMs <= nowMs + MAX_AHEAD_MS) this.#enterTime(frame, nowMs);
      else
        this.#context.health.incident(
          `the device's frames are not checked for gaps, as ${describeDrift(toMinute(frame.timeMs - nowMs))}`,
        );
    }
    this.#reportFaults();
    await this.#save();
    this.wakeup.notify();
  }

  /** The time of the newest such frame, from any device. */
  latestMs(frameId: string): number {
    return Math.max(
      ...[...this.#series].flatMap(([key, { latestMs }]) => (frameIdIn(key) === frameId ? latestMs : [])),
    );
  }

  get nextFetchMs(): number {
    return Math.min(...[...this.#series.values()].map(({ dueMs }) => dueMs));
  }

  nextFetch(): Fetch | null {
    this.#giveUp();
    for (const [key, series] of this.#series) {
      const span = series.nextSpan(this.#context.clock.elapsedMs());
      if (span) return { ...span, frameId: frameIdIn(key), series };
    }
    return null;
  }

  async fetched(fetch: Fetch): Promise<void> {
    fetch.series.asked(fetch, this.#context.clock.elapsedMs());
    this.#giveUp();
    await this.#save();
  }

  #enterTime({ station, deviceType, deviceId, frameId, timeMs }: InstrumentFrame, nowMs: number): void {
    if (!this.#config.frames.includes(frameId)) return;
    const key = [station, deviceType, deviceId, frameId].join(" ");
    const series =
      this.#series.get(key) ?? new Series(intervalOf(frameId), { latestMs: toMinute(timeMs), missing: [] });
    series.arrived(timeMs, this.#config.history > 0 ? nowMs - this.#config.history : Infinity);
    setRecent(this.#series, key, series, MAX_SERIES);
  }

  #enterCondition(frame: InstrumentFrame, nowMs: number): void {
    const { deviceType, deviceId, timeMs } = frame;
    const device = `${deviceType} ${deviceId}`;
    const knownMs = this.#devices.get(device)?.timeMs ?? -Infinity;
    // An older frame, fetched from the device's history, says nothing about its present faults.
    if (timeMs < knownMs && knownMs <= nowMs + MAX_AHEAD_MS) return;
    const faults = faultsOf(frame)
      .slice(0, MAX_FAULTS_A_DEVICE)
      .map(({ name, message }) => ({
        subject: `${deviceType}-${deviceId}-${name}`,
        message: `device ${device} reports that ${message}`,
      }));
    setRecent(this.#devices, device, { timeMs, faults }, MAX_DEVICES);
    for (const [other, condition] of this.#devices)
      if (condition.timeMs < Math.min(timeMs, nowMs) - DEVICE_GONE_MS) this.#devices.delete(other);
  }

  #reportFaults(): void {
    this.#context.health.faulty([...this.#devices.values()].flatMap(({ faults }) => faults));
  }

  #giveUp(): void {
    const { clock, health } = this.#context;
    for (const [key, series] of this.#series) {
      const lost = series.giveUp(clock.now() - this.#config.history);
      if (lost.length === 0) continue;
      const [from, to] = [lost[0], lost.at(-1)].map((timeMs) => writeMoment(timeMs ?? 0));
      health.incident(`gave up fetching ${count(lost.length, "frame")} of ${key}, from ${from} to ${to} Beijing time`);
    }
  }

  async #save(): Promise<void> {
    const { memory, health } = this.#context;
    const saved: Saved = {
      series: [...this.#series].map(([key, series]) => [key, series.save()]),
      devices: [...this.#devices],
    };
    // The next frame writes it all again.
    await memory
      .note(KEY, JSON.stringify(saved))
      .catch((thrown: unknown) => health.incident(`cannot note which frames have come: ${explain(thrown)}`));
  }
}

/** Beyond the limit, the entry that was set longest ago goes. */
function setRecent<T>(map: Map<string, T>, key: string, value: T, limit: number): void {
  map.delete(key);
  map.set(key, value);
  const [oldest] = map.keys();
  if (map.size > limit && oldest !== undefined) map.delete(oldest);
}
