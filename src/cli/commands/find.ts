import { unchecked } from "../../console/api/client.js";
import type { Item } from "../../console/api/shapes.js";
import { quoted } from "../../message/printable.js";
import { UsageError } from "../../support/errors.js";
import { duration } from "../../support/setting-values.js";
import { callSwitch } from "../client.js";
import { ITEM_COLUMNS, itemRow } from "../items.js";
import { answer, type CommonOptions, table } from "../output.js";

export interface FindOptions extends CommonOptions {
  readonly since?: string;
  readonly until?: string;
  readonly link?: string;
  readonly number?: string;
  readonly fate?: string;
  readonly station?: string;
  readonly format?: string;
  readonly invalid?: boolean;
  readonly limit?: string;
  readonly csv?: boolean;
}

const PAGE = 1000;

/** Exits with status 1 if nothing is found. */
export async function main(options: FindOptions, words: string[]): Promise<boolean> {
  const { link, number, fate } = options;
  const limit = Number(options.limit ?? 50);
  if (!Number.isInteger(limit) || limit < 1) throw new UsageError("--limit takes a whole number");
  const query = {
    pattern: words.join(" "),
    link,
    number,
    fate: unchecked(fate),
    station: options.station,
    contentFormat: options.format,
    invalid: options.invalid ? "true" : undefined,
    since: moment(options.since),
    until: moment(options.until),
  };
  const items: Item[] = [];
  let next: string | null = null;
  do {
    const paging: { cursor?: string; limit: number } = {
      cursor: next ?? undefined,
      limit: Math.min(PAGE, limit - items.length),
    };
    const page = await callSwitch(options, "GET /items", { ...query, ...paging });
    items.push(...page.items);
    next = page.next;
  } while (next !== null && items.length < limit);

  if (options.csv) {
    // The CSV library is loaded only here, so that a plain search starts quickly.
    const { itemsAsCsv } = await import("../../console/api/item-csv.js");
    process.stdout.write(itemsAsCsv(items));
  } else {
    const more = next === null ? [] : ["There may be more; raise --limit, or narrow the search"];
    answer(options, { items, next }, () =>
      items.length > 0 ? [...table([ITEM_COLUMNS, ...items.map(itemRow)]), ...more] : ["Nothing found"],
    );
  }
  return items.length > 0;
}

/** A time ago, such as 2h; or a date and time, in UTC unless it says otherwise. */
function moment(typed: string | undefined): string | undefined {
  if (typed === undefined) return undefined;
  const agoMs = duration.safeParse(typed).data;
  const [, date, time = "00:00", zone = "Z"] =
    /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+)(Z|[+-]\d\d:\d\d)?)?$/.exec(typed) ?? [];
  const timeMs = agoMs === undefined ? Date.parse(`${date}T${time}${zone}`) : Date.now() - agoMs;
  if (Number.isNaN(timeMs))
    throw new UsageError(`${quoted(typed)} is neither a time ago, such as 2h, nor like 2026-12-21T12:00`);
  return new Date(timeMs).toISOString();
}
