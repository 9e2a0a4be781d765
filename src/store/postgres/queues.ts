// Each link's queue and its log of transmissions.

import { type Circuit, ClaimBuilder, isDeferred, newCircuit, ranksFor } from "../claiming.js";
import type { Claim, ClaimRequest, Lane, Outcome, Repeat, ReplayWindow } from "../delivery.js";
import type { Item } from "../item.js";
import type { RecentItems } from "../recent-items.js";
import { numberedRange, repeatsIn } from "../repeating.js";
import { countItems, ReplayChooser, retries } from "../replaying.js";
import { isInLane, MAX_RUN_SPAN, type Rewrite, type Run } from "../runs.js";
import { settled, stretchesOf } from "../settling.js";
import { readItems, sizesOf } from "./item-table.js";
import { headRuns, IN_ORDER, selectRuns, writeRuns } from "./run-table.js";
import type { Sql } from "./session.js";
import type { Transaction } from "./writer.js";

const REPLAY_PAGE_RUNS = 200;
const REPLAY_PAGE_ITEMS = 4096;

export async function claim(
  transaction: Transaction,
  link: string,
  request: ClaimRequest,
  recent: RecentItems,
  now: number,
): Promise<Claim> {
  const { sql } = transaction;
  const runs: Run[] = [];
  let nextDueAt: number | null = null;
  for (const ranks of ranksFor(request)) {
    const lacking = request.maxItems - countItems(runs);
    for (const run of lacking > 0 ? await headRuns(sql, link, request.lane, lacking, ranks) : []) {
      if (isDeferred(run, request, now)) nextDueAt ??= run.position;
      else runs.push(run);
    }
  }
  if (runs.length === 0) return { sendings: [], refused: [], nextDueAt };
  const ids = runs.flatMap(({ items }) => items).slice(0, request.maxItems);
  const items = new Map<number, Item | null>();
  const unknown = ids.filter((id) => {
    const item = recent.claim(id);
    if (item) items.set(id, item);
    return !item;
  });
  for (const [id, item] of await readItems(sql, unknown, request.maxOctets)) items.set(id, item);
  const firstUnread = ids.findIndex((id) => items.get(id) === null);

  const circuit = await circuitOf(sql, link);
  const builder = new ClaimBuilder(circuit, { ...request, maxItems: firstUnread < 0 ? ids.length : firstUnread }, now);
  builder.nextDueAt = nextDueAt;
  const rewrites: Rewrite[] = [];
  for (const run of runs)
    if (!builder.isFull) rewrites.push({ run, parts: builder.take(run, (id) => items.get(id) ?? null) });
  await writeRuns(transaction, rewrites);
  await sql.rows(
    `INSERT INTO circuits VALUES ($1, $2, $3, $4, $5)
     ON CONFLICT (link) DO UPDATE SET serial = $2, number = $3, digits = $4, exposed_from = $5`,
    [link, circuit.serial, circuit.number, circuit.digits, circuit.exposedFrom],
  );
  return builder;
}

export async function settle(
  transaction: Transaction,
  link: string,
  outcomes: readonly Outcome[],
  exposedFrom: number | undefined,
  now: number,
): Promise<void> {
  if (exposedFrom !== undefined) await expose(transaction.sql, link, exposedFrom);
  const stretches = stretchesOf(outcomes, now);
  // From the run that holds a stretch's first serial.
  const start = "(SELECT max(serial) FROM runs WHERE link = $1 AND serial <= low)";
  const runs = await selectRuns(
    transaction.sql,
    `(SELECT DISTINCT ON (id) sent.* FROM unnest($2::int8[], $3::int8[]) AS stretch (low, high),
       LATERAL (SELECT * FROM runs WHERE link = $1 AND serial BETWEEN coalesce(${start}, low) AND high OFFSET 0) sent) runs`,
    link,
    stretches.map(({ first }) => first),
    stretches.map(({ last }) => last),
  );
  const rewrites = runs.flatMap((run) => {
    const parts = settled(run, stretches);
    return parts ? { run, parts } : [];
  });
  await writeRuns(transaction, rewrites);
}

export async function requeue(
  transaction: Transaction,
  link: string,
  lane: Lane,
  window: ReplayWindow | null,
  now: number,
): Promise<number> {
  const { sql } = transaction;
  const sending = (await selectRuns(sql, `runs WHERE link = $1 AND state = 'sending' ${IN_ORDER}`, link)).filter(
    (run) => isInLane(run, lane),
  );
  const replays = window ? await chooseReplays(sql, link, window, now) : [];
  await expose(sql, link, null);
  await writeRuns(transaction, retries(sending), replays);
  return countItems([...sending, ...replays]);
}

export async function numbered(sql: Sql, link: string, numbers: readonly number[]): Promise<Map<number, Repeat>> {
  const runs = await selectRuns(
    sql,
    "runs WHERE link = $1 AND serial > $2 AND repeat = 0 AND number + count > $3 AND number <= $4 ORDER BY serial DESC",
    link,
    ...numberedRange(await circuitOf(sql, link), numbers),
  );
  const found = [...repeatsIn(runs, numbers)];
  const stored = await sizesOf(
    sql,
    found.map(([, { item }]) => item),
  );
  return new Map(found.filter(([, { item }]) => stored.has(item)));
}

async function circuitOf(sql: Sql, link: string): Promise<Circuit> {
  const [circuit] = await sql.rows<Circuit>(
    'SELECT serial, number, digits, exposed_from AS "exposedFrom" FROM circuits WHERE link = $1',
    [link],
  );
  return circuit ?? newCircuit();
}

async function expose(sql: Sql, link: string, serial: number | null): Promise<void> {
  await sql.rows("UPDATE circuits SET exposed_from = $2 WHERE link = $1 AND exposed_from IS DISTINCT FROM $2", [
    link,
    serial,
  ]);
}

async function chooseReplays(sql: Sql, link: string, window: ReplayWindow, now: number): Promise<Run[]> {
  const circuit = await circuitOf(sql, link);
  const chooser = new ReplayChooser(circuit, window, now);
  for (let highest = circuit.serial; ; ) {
    const page = await selectRuns(
      sql,
      `runs WHERE link = $1 AND serial BETWEEN $2 AND $3 AND state = 'delivered' ORDER BY serial DESC LIMIT ${REPLAY_PAGE_RUNS}`,
      link,
      chooser.lowestSerial - MAX_RUN_SPAN,
      highest,
    );
    const runs = page.filter((run) => (page[0]?.serial ?? 0) - (run.serial ?? 0) < REPLAY_PAGE_ITEMS);
    const sizes = await sizesOf(
      sql,
      runs.flatMap(({ items }) => items),
    );
    const offer = (run: Run): boolean =>
      chooser.offer(
        run,
        run.items.map((id) => sizes.get(id) ?? 0),
      );
    if (runs.length === 0 || !runs.every(offer)) return chooser.replays;
    highest = (runs.at(-1)?.serial ?? 0) - 1;
  }
}
