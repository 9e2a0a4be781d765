// Which items, or which deliveries of a link, a command means.

import { type InputOf, unchecked } from "../console/api/client.js";
import { quoted } from "../message/printable.js";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../support/clock.js";
import { UsageError } from "../support/errors.js";
import { duration } from "../support/setting-values.js";
import { type CommonOptions, itemId } from "./output.js";

export interface FilterOptions extends CommonOptions {
  readonly since?: string;
  readonly until?: string;
  readonly station?: string;
  readonly format?: string;
  readonly invalid?: boolean;
}

export interface SearchOptions extends FilterOptions {
  readonly link?: string;
  readonly number?: string;
  readonly fate?: string;
  readonly received?: boolean;
  readonly sent?: boolean;
}

export interface QueueOptions extends FilterOptions {
  readonly priority?: string;
  readonly olderThan?: string;
  readonly setAside?: boolean;
  readonly all?: boolean;
}

type Selection = InputOf<"POST /links/:link/purge">["selection"];
type QueueFilter = Exclude<Selection, { ids: unknown }>;
type Criteria = NonNullable<InputOf<"POST /items/resend">["selection"]>;
type ItemFilter = Pick<Criteria, keyof Criteria & keyof QueueFilter>;

const TIME_OF_DAY = /^([01]?\d|2[0-3])(?::?([0-5]\d))?Z$/i;

/**
 * A time ago, such as 2h; the latest time of day such as 00Z; or a date and time, in UTC unless it says otherwise.
 * With `isAhead`, the first two are a time from now and the next such time of day.
 */
export function moment(typed: string, nowMs: number, isAhead = false): number {
  const [, hours, minutes = 0] = TIME_OF_DAY.exec(typed) ?? [];
  if (hours !== undefined) {
    const latestMs = nowMs - ((nowMs - Number(hours) * HOUR_MS - Number(minutes) * MINUTE_MS) % DAY_MS);
    return isAhead ? latestMs + DAY_MS : latestMs;
  }
  const spanMs = duration.safeParse(typed).data;
  if (spanMs !== undefined) return isAhead ? nowMs + spanMs : nowMs - spanMs;
  const [, date, time = "00:00", zone = "Z"] =
    /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+)(Z|[+-]\d\d:\d\d)?)?$/.exec(typed) ?? [];
  const timeMs = Date.parse(`${date}T${time}${zone}`);
  if (Number.isNaN(timeMs))
    throw new UsageError(
      `${quoted(typed)} is neither a time ${isAhead ? "from now" : "ago"}, such as 2h, nor like 00Z or 2026-12-21T12:00`,
    );
  return timeMs;
}

export function itemFilter(options: FilterOptions, words: readonly string[], nowMs = Date.now()): ItemFilter {
  const [sinceMs, untilMs] = [options.since, options.until].map((typed) =>
    typed === undefined ? undefined : moment(typed, nowMs),
  );
  // At 10Z, "--since 06Z --until 12Z" means today's 12Z, which is still to come.
  const isAhead = TIME_OF_DAY.test(options.until ?? "") && Number(untilMs) < Number(sinceMs);
  const iso = (timeMs: number | undefined): string | undefined =>
    timeMs === undefined ? undefined : new Date(timeMs).toISOString();
  return {
    pattern: words.length > 0 ? words.join(" ") : undefined,
    since: iso(sinceMs),
    until: iso(isAhead ? Number(untilMs) + DAY_MS : untilMs),
    station: options.station,
    contentFormat: options.format,
    invalid: options.invalid,
  };
}

export function criteriaOf(options: SearchOptions, words: readonly string[]): Criteria {
  const { link, number, fate, received, sent } = options;
  if (received && sent) throw new UsageError("give --received or --sent, or neither for both");
  const direction = received ? "received" : sent ? "sent" : undefined;
  return { ...itemFilter(options, words), link, number, fate: unchecked(fate), direction };
}

export function queueFilter(options: QueueOptions, words: readonly string[]): QueueFilter {
  const { setAside, priority, olderThan } = options;
  return { state: setAside ? "setAside" : "queued", priority, olderThan, ...itemFilter(options, words) };
}

/** The items that the words name by number. There are none if the words are a pattern. */
export function namedItems(words: readonly string[]): number[] {
  // An empty word, as from an unset shell variable, must be an error and not a pattern that matches everything.
  return /^(?:#|\d*\s*$)/.test(words[0]?.trim() ?? "") ? words.map(itemId) : [];
}

export const hasAny = (filter: object): boolean => Object.values(filter).some((value) => value !== undefined);

export function selectionOf(options: QueueOptions, words: readonly string[]): Selection {
  const ids = namedItems(words);
  const { state, ...filter } = queueFilter(options, ids.length > 0 ? [] : words);
  if (ids.length > 0 === Boolean(options.all || options.setAside || hasAny(filter)))
    throw new UsageError(
      "name the items, or else select with a pattern, --since, --until, --all, --priority, --older-than or --set-aside",
    );
  return ids.length > 0 ? { ids } : { state, ...filter };
}
