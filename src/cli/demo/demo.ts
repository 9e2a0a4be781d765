// Three real centres on loopback, with a day of made-up traffic behind them and more coming.

import { randomInt } from "node:crypto";
import { once } from "node:events";
import { rename, writeFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { loadSettings } from "../../config/load.js";
import { sendAdministrative } from "../../requests/inbox.js";
import { hourOf } from "../../supervision/expected/slots.js";
import { type Clock, HOUR_MS, MINUTE_MS, SECOND_MS, sleep, systemClock } from "../../support/clock.js";
import type { Log } from "../../support/log.js";
import { type Launched, launch } from "../launch.js";
import { Circuit } from "./circuit.js";
import { CENTRES, type DemoCentre, type Ports, writeCentre } from "./network.js";
import { type DemoItem, faultyItems, scheduled, unscheduled } from "./traffic.js";
import { WeatherStation } from "./weather-station.js";

const UP_MS = 45 * SECOND_MS;
const DOWN_MS = 30 * SECOND_MS;
const BATTERY_LOW = [
  ["z", "1"],
  ["xD", "4"],
] as const;

export class Demo {
  readonly centres = new Map<DemoCentre, Launched>();
  readonly #root: string;
  readonly #stopping = new AbortController();
  readonly #clock: Clock = { ...systemClock, now: () => Date.now() - this.#behindMs };
  #behindMs = 24 * HOUR_MS;
  readonly #weatherStation = new WeatherStation(this.#clock);
  #circuit: Circuit | null = null;
  #running: Promise<unknown> = Promise.resolve();

  constructor(root: string) {
    this.#root = root;
  }

  async start(firstConsole: number, log: Log): Promise<void> {
    const [beijingFromTokyo, tokyo, beijingFromOffenbach, offenbach, circuit, weatherStation] = (await freePorts(
      6,
    )) as [number, number, number, number, number, number];
    const ports: Ports = {
      firstConsole,
      sockets: { beijingFromTokyo, tokyo, beijingFromOffenbach, offenbach, circuit, weatherStation },
    };
    this.#circuit = new Circuit(circuit, offenbach);
    await this.#circuit.restore();
    await this.#weatherStation.listen(weatherStation);
    for (const centre of CENTRES) {
      const settings = loadSettings(await writeCentre(this.#root, centre, ports));
      this.centres.set(centre, await launch(settings, log.child({ centre }), this.#clock, true));
    }
    await this.#liveYesterday();
    for (const mishap of faultyItems(Date.now())) await this.#drop("BABJ", mishap);
    const message = {
      to: "BABJ",
      type: "BB",
      text: "MADE-UP DEMONSTRATION MESSAGE. PLEASE CONFIRM THAT YOU RECEIVE US",
    } as const;
    await sendAdministrative((this.centres.get("RJTD") as Launched).running.parts, message);
    this.#running = Promise.all([this.#sendTraffic(), this.#failNowAndThen(this.#circuit)]);
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#running;
    await Promise.all([...this.centres.values()].map((centre) => centre.stop()));
    this.#circuit?.cut();
    this.#weatherStation.close();
  }

  /** Runs the clock through the past day, so that searches and the grid of expected traffic have something to show. */
  async #liveYesterday(): Promise<void> {
    await sleep(systemClock, SECOND_MS);
    for (let hour = hourOf(Date.now()) - 23 * HOUR_MS; hour <= Date.now(); hour += HOUR_MS) {
      const isPast = hour < Date.now() - 2 * HOUR_MS;
      const delayMs = (isPast && randomInt(10) === 0 ? 45 : 2 + randomInt(8)) * MINUTE_MS;
      this.#behindMs = Math.max(0, Date.now() - hour - delayMs);
      const issuing = CENTRES.filter(() => !isPast || randomInt(15) > 0);
      for (const centre of issuing) for (const madeUp of scheduled(centre, hour)) await this.#drop(centre, madeUp);
      await sleep(systemClock, 80);
    }
    this.#behindMs = 0;
    for (const { running } of this.centres.values()) running.parts.expected.wakeup.notify();
  }

  async #sendTraffic(): Promise<void> {
    const { signal } = this.#stopping;
    for (let lastHour = hourOf(Date.now()); !signal.aborted; await sleep(systemClock, 50 + randomInt(400), signal)) {
      const [now, centre] = [Date.now(), CENTRES[randomInt(CENTRES.length + 1)] ?? "BABJ"];
      await this.#drop(centre, unscheduled(centre, now));
      if (hourOf(now) === lastHour) continue;
      lastHour = hourOf(now);
      for (const issuer of CENTRES) for (const madeUp of scheduled(issuer, lastHour)) await this.#drop(issuer, madeUp);
    }
  }

  async #failNowAndThen(circuit: Circuit): Promise<void> {
    const { signal } = this.#stopping;
    for (await sleep(systemClock, UP_MS / 3, signal); !signal.aborted; await sleep(systemClock, UP_MS, signal)) {
      circuit.cut();
      this.#weatherStation.statuses = BATTERY_LOW;
      await sleep(systemClock, DOWN_MS, signal);
      this.#weatherStation.statuses = [["z", "0"]];
      await circuit.restore();
    }
  }

  async #drop(centre: DemoCentre, { name, text }: DemoItem): Promise<void> {
    const path = join(this.#root, centre, "in", name);
    await writeFile(`${path}.tmp`, text);
    await rename(`${path}.tmp`, path);
  }
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}
