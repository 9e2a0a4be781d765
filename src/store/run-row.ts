// A run as the columns of a row, in any SQL store.

import type { Priority } from "../message/priority.js";
import type { DeliveryState } from "./delivery.js";
import type { Run } from "./runs.js";

/** The column `repeat` is 0 for a first delivery, 1 for a repeat on request, and this for a replay. */
const REPLAY = 2;

/** In the order of the table's columns. */
export type RunRow = [
  id: number,
  link: string,
  state: DeliveryState,
  priority: Priority,
  large: number,
  rank: number,
  position: number,
  firstItem: number,
  count: number,
  offsets: string | null,
  serial: number | null,
  number: number | null,
  digits: number | null,
  repeat: number,
  attempts: number,
  queuedAt: number,
  sentAt: number | null,
  lastSentAt: number | null,
  settledAt: number | null,
  note: string | null,
  lastItem: number,
];

export function toRunRow(run: Run, id: number): RunRow {
  const { items } = run;
  const first = items[0] as number;
  const isConsecutive = items.at(-1) === first + items.length - 1;
  return [
    id,
    run.link,
    run.state,
    run.priority,
    Number(run.isLarge),
    run.rank,
    run.position ?? id,
    first,
    items.length,
    isConsecutive ? null : JSON.stringify(items.map((item) => item - first)),
    run.serial,
    run.number,
    run.digits,
    run.isReplay ? REPLAY : Number(run.isRepeat),
    run.attempts,
    run.queuedAt,
    run.sentAt,
    run.lastSentAt,
    run.settledAt,
    run.note,
    items.at(-1) as number,
  ];
}

export function toRun(row: RunRow): Run {
  const [id, link, state, priority, large, rank, position, first, count, offsets, serial, number, digits, repeat] = row;
  const items: number[] = offsets === null ? new Array(count) : JSON.parse(offsets);
  for (let index = 0; index < count; index++) items[index] = first + (items[index] ?? index);
  return {
    id,
    link,
    state,
    priority,
    isLarge: large === 1,
    rank,
    position,
    items,
    serial,
    number,
    digits,
    isRepeat: repeat === 1,
    isReplay: repeat === REPLAY,
    attempts: row[14],
    queuedAt: row[15],
    sentAt: row[16],
    lastSentAt: row[17],
    settledAt: row[18],
    note: row[19],
  };
}
