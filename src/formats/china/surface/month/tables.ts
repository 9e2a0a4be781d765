// The records of an A file, into which all its elements put their fields.

import { dateOf, type Month, timeInDay } from "../../common/beijing-time.js";
import type { QualityCheckedValues } from "../quality.js";
import type { ValueSlot } from "../slots.js";
import type { Phenomenon } from "./weather.js";

export class MonthTables {
  readonly month: Month;
  readonly weather: Phenomenon[] = [];
  readonly #records = {
    hours: new Map<number, QualityCheckedValues>(),
    days: new Map<number, QualityCheckedValues>(),
    sunshine: new Map<number, QualityCheckedValues>(),
    month: new Map<number, QualityCheckedValues>(),
  };

  constructor(month: Month) {
    this.month = month;
  }

  /** The record that a slot fills on that day, made if it is new. */
  at({ table, hour }: ValueSlot, day: number): QualityCheckedValues {
    const record = this.find(table, day, hour) ?? this.#start(table, day, hour);
    this.#records[table].set(day * 24 + hour, record);
    return record;
  }

  find(table: ValueSlot["table"], day: number, hour = 0): QualityCheckedValues | undefined {
    return this.#records[table].get(day * 24 + hour);
  }

  /** In order of time. */
  list(table: ValueSlot["table"]): QualityCheckedValues[] {
    return [...this.#records[table]].sort(([one], [other]) => one - other).map(([, record]) => record);
  }

  #start(table: ValueSlot["table"], day: number, hour: number): QualityCheckedValues {
    if (table === "hours") return { time: timeInDay(this.month, day, hour * 60) };
    const date = dateOf(this.month, day);
    if (table === "days") return { date, time: timeInDay(this.month, day, 1440) };
    return table === "sunshine" ? { date, hourEnding: hour } : {};
  }
}
