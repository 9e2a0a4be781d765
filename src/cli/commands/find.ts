import type { Item } from "../../console/api/shapes.js";
import { UsageError } from "../../support/errors.js";
import { callSwitch } from "../client.js";
import { ITEM_COLUMNS, itemRow } from "../items.js";
import { answer, table } from "../output.js";
import { criteriaOf, type SearchOptions } from "../selection.js";

export interface FindOptions extends SearchOptions {
  readonly limit?: string;
  readonly csv?: boolean;
}

const PAGE = 1000;

/** Exits with status 1 if nothing is found. */
export async function main(options: FindOptions, words: string[]): Promise<boolean> {
  const limit = Number(options.limit ?? 50);
  if (!Number.isInteger(limit) || limit < 1) throw new UsageError("--limit takes a whole number");
  const query = criteriaOf(options, words);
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
