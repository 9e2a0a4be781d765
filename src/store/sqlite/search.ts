// Searches the items from the newest back, a block of the indexes at a time, yielding to the switch in between.
// Until the page is chosen it reads only covering indexes, as an item's row holds its content too.

import { setImmediate as nextTurn } from "node:timers/promises";
import type { Database, Statement } from "better-sqlite3";
import { spaced } from "../findings.js";
import { type ItemSummary, WAITING_FATES } from "../item.js";
import { SUMMARY_COLUMNS, type SummaryRow, toSummary } from "../item-storage.js";
import { MAX_RUN_SPAN } from "../runs.js";
import type { ItemQuery } from "../store.js";
import { IS_WAITING } from "./items.js";

/** As in the indexes. */
const BLOCK_IDS = 4096;
const TURN_MS = 2;

type Parameters = Record<string, string | number | null>;

export async function searchItems(db: Database, query: ItemQuery): Promise<ItemSummary[]> {
  const search = new Search(db, query);
  const found: ItemSummary[] = [];
  let turnEnds = performance.now() + TURN_MS;
  for (const block of search.blocks()) {
    found.push(...search.inBlock(block, query.limit - found.length));
    if (found.length >= query.limit) break;
    if (performance.now() < turnEnds) continue;
    await nextTurn();
    turnEnds = performance.now() + TURN_MS;
  }
  return found;
}

const forGlob = (pattern: string): string => pattern.replaceAll("[!", "[^");
const forLike = (pattern: string): string =>
  pattern
    .replace(/[%_\\]/g, "\\$&")
    .replaceAll("*", "%")
    .replaceAll("?", "_");
const all = (...conditions: (string | false)[]): string => conditions.filter(Boolean).join(" AND ");

class Search {
  readonly #db: Database;
  readonly #query: ItemQuery;
  readonly #parameters: Parameters;
  readonly #statements = new Map<string, Statement<[Parameters]>>();

  constructor(db: Database, query: ItemQuery) {
    this.#db = db;
    this.#query = query;
    const { heading, name, link, number, fates, states, arrival } = query;
    const cameAs = (arrival ?? query).number;
    this.#parameters = {
      heading: heading === undefined ? null : forGlob(heading),
      name: name === undefined ? null : name.includes("[") ? forGlob(name) : forLike(name),
      link: link ?? null,
      station: spaced([query.station ?? ""]),
      format: spaced([query.format ?? ""]),
      number: number ?? null,
      source: (arrival ?? query).link ?? null,
      short: cameAs === undefined ? null : String(cameAs).padStart(3, "0"),
      long: cameAs === undefined ? null : String(cameAs).padStart(5, "0"),
      ...Object.fromEntries([...(fates ?? []), ...(states ?? [])].map((value, index) => [`in${index}`, value])),
      since: query.receivedSince ?? 0,
      until: query.receivedUntil ?? Number.MAX_SAFE_INTEGER,
    };
  }

  *blocks(): Generator<number> {
    const { fates, beforeId = Number.MAX_SAFE_INTEGER, afterId = 0 } = this.#query;
    const [highest, lowest] = [beforeId - 1, afterId + 1].map((id) => Math.floor(id / BLOCK_IDS)) as [number, number];
    if (this.#query.ids) {
      const blocks = new Set(this.#query.ids.map((id) => Math.floor(id / BLOCK_IDS)));
      yield* [...blocks].filter((block) => block >= lowest && block <= highest).sort((a, b) => b - a);
      return;
    }
    if (fates?.length === 1 && WAITING_FATES.some((fate) => fate === fates[0])) {
      const blocks = this.#ids(
        `SELECT group_concat(DISTINCT id >> 12) FROM items WHERE ${IS_WAITING} AND fate = :in0`,
        {},
      );
      yield* blocks.filter((block) => block >= lowest && block <= highest).sort((a, b) => b - a);
      return;
    }
    for (let below = beforeId; ; ) {
      const [newest = 0] = this.#ids("SELECT max(id) FROM items WHERE id < :below", { below });
      if (newest <= afterId) return;
      below = newest - (newest % BLOCK_IDS);
      yield below / BLOCK_IDS;
    }
  }

  inBlock(block: number, limit: number): ItemSummary[] {
    const { beforeId = Infinity, afterId = 0 } = this.#query;
    const range = {
      block,
      low: Math.max(block * BLOCK_IDS, afterId + 1),
      high: Math.min((block + 1) * BLOCK_IDS, beforeId) - 1,
    };
    if (!this.#mayBeInTime(range)) return [];
    let ids = this.#query.ids;
    const conditions: ((range: Parameters) => Iterable<number> | null)[] = [
      this.#byFindings,
      this.#byLabel,
      this.#byArrival,
      this.#byTransfer,
    ];
    for (const narrow of conditions) {
      const matching = narrow.call(this, range);
      const known = ids && new Set(ids);
      if (matching) ids = [...matching].filter((id) => known?.has(id) ?? true);
      if (ids?.length === 0) return [];
    }

    const fates = this.#query.fates && `+fate IN (${this.#listed(0, this.#query.fates.length)})`;
    const where = all(
      ids ? "id IN (SELECT value FROM json_each(:ids))" : "id BETWEEN :low AND :high",
      "received_at BETWEEN :since AND :until",
      fates ?? false,
    );
    const chosen = JSON.stringify(ids?.filter((id) => id >= range.low && id <= range.high) ?? []);
    const rows = this.#statement(`SELECT ${SUMMARY_COLUMNS} FROM items WHERE ${where} ORDER BY id DESC LIMIT :limit`);
    return (rows.all({ ...this.#parameters, ...range, ids: chosen, limit }) as SummaryRow[]).map(toSummary);
  }

  #mayBeInTime(range: Parameters): boolean {
    const { receivedSince = 0, receivedUntil = Infinity } = this.#query;
    if (receivedSince === 0 && receivedUntil === Infinity) return true;
    const ends = ["ASC", "DESC"].flatMap((order) =>
      this.#ids(`SELECT received_at FROM items WHERE id BETWEEN :low AND :high ORDER BY id ${order} LIMIT 1`, range),
    );
    return Math.max(...ends) >= receivedSince && Math.min(...ends) <= receivedUntil;
  }

  #byFindings(range: Parameters): number[] | null {
    const { station, format, isInvalid = false } = this.#query;
    const found = all(
      station !== undefined && "instr(stations, :station)",
      format !== undefined && "instr(formats, :format)",
      isInvalid && "invalid",
    );
    return found === ""
      ? null
      : this.#ids(`SELECT group_concat(item) FROM findings WHERE item BETWEEN :low AND :high AND ${found}`, range);
  }

  /** Null if the query has no such condition. */
  #byLabel(range: Parameters): number[] | null {
    const { heading, name, fates } = this.#query;
    if (heading === undefined && name === undefined && fates === undefined) return null;
    const labelled = all(
      "id >> 12 = :block",
      heading !== undefined && "heading GLOB :heading",
      fates !== undefined && `fate IN (${this.#listed(0, fates.length)})`,
    );
    const nameTest = name?.includes("[") ? "upper(name) GLOB :name" : "name LIKE :name ESCAPE '\\'";
    const named = `SELECT group_concat(id) FROM items INDEXED BY items_by_name WHERE id >> 12 = :block AND name IS NOT NULL AND ${nameTest}`;
    return [
      ...(name !== undefined && heading === undefined
        ? []
        : this.#ids(`SELECT group_concat(id) FROM items INDEXED BY items_by_label WHERE ${labelled}`, range)),
      ...(name === undefined ? [] : this.#ids(named, range)),
    ];
  }

  #byArrival(range: Parameters): number[] | null {
    const { arrival } = this.#query;
    return arrival ? this.#cameBy(arrival, range) : null;
  }

  #cameBy({ link, number }: Pick<ItemQuery, "link" | "number">, range: Parameters): number[] {
    const came = all(
      "id >> 12 = :block",
      link !== undefined && "source = :source",
      this.#query.arrival !== undefined && "source IS NOT NULL",
      number !== undefined && "number IN (:short, :long)",
    );
    return this.#ids(`SELECT group_concat(id) FROM items INDEXED BY items_by_label WHERE ${came}`, range);
  }

  /** By the link and number that it came or left under, and the state of its deliveries. Null if there is no such condition. */
  #byTransfer(range: Parameters): Set<number> | null {
    const { link, number, states, fates } = this.#query;
    if (link === undefined && number === undefined && states === undefined) return null;
    const ids = new Set(states ? [] : this.#cameBy(this.#query, range));

    const left = all(
      `first_item BETWEEN :low - ${MAX_RUN_SPAN} AND :high`,
      link !== undefined && "link = :link",
      states !== undefined && `state IN (${this.#listed(fates?.length ?? 0, states.length)})`,
      number !== undefined && "number <= :number AND number + count > :number",
    );
    const member =
      "CAST(first_item + coalesce(offsets ->> CAST(:number - number AS INTEGER), :number - number) AS INTEGER)";
    const members =
      number === undefined
        ? "iif(count = 1, first_item, '[' || first_item || ',' || coalesce(offsets, count) || ']')"
        : member;
    const found: (number | [number, number | number[]])[] = this.#ids(
      `SELECT group_concat(${members}) FROM runs INDEXED BY runs_by_item WHERE ${left}`,
      range,
    );
    for (const run of found) {
      if (typeof run === "number") ids.add(run);
      else if (Array.isArray(run[1])) for (const offset of run[1]) ids.add(run[0] + offset);
      else for (let offset = 0; offset < run[1]; offset++) ids.add(run[0] + offset);
    }
    return ids;
  }

  #listed(from: number, count: number): string {
    return Array.from({ length: count }, (_, index) => `:in${from + index}`).join();
  }

  /** One string for many rows costs a fraction of one call for each. */
  #ids(sql: string, range: Parameters): number[] {
    return JSON.parse(
      `[${
        this.#statement(sql)
          .pluck()
          .get({ ...this.#parameters, ...range }) ?? ""
      }]`,
    );
  }

  #statement(sql: string): Statement<[Parameters]> {
    const statement = this.#statements.get(sql) ?? this.#db.prepare<[Parameters]>(sql);
    this.#statements.set(sql, statement);
    return statement;
  }
}
