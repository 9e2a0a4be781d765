// Decodes a stored item for a supervisor. Decoded data is never stored: it is worked out when it is asked for.

import type { Showing } from "../content/decoder-calls.js";
import type { ExamineParts } from "../content/examine.js";
import { MAX_DECODED_OCTETS, wholeContentOf } from "../content/examine.js";
import { contentSize, type Item, type ItemSummary } from "../store/item.js";
import type { LargeContentStore, SearchStore } from "../store/store.js";
import { HOUR_MS } from "../support/clock.js";
import { UsageError } from "../support/errors.js";
import { formatSize } from "../support/files.js";
import type { LiveSettings } from "../switch/live-settings.js";

export interface ShowDecodedParts extends ExamineParts {
  readonly store: SearchStore & LargeContentStore;
  readonly settings: LiveSettings;
}

/** The formats whose ascents come in parts, and how far apart those may arrive. */
const IN_PARTS = ["temp", "pilot"];
const PARTS_APART_MS = 6 * HOUR_MS;
const MAX_STATIONS = 8;
const MAX_PARTS_A_STATION = 8;

/** JSON, or CSV; null for a format that we do not know. */
export async function showDecoded(
  parts: ShowDecodedParts,
  summary: ItemSummary,
  item: Item,
  showing: Showing,
): Promise<string | null> {
  if (contentSize(item.content) > MAX_DECODED_OCTETS) {
    if (summary.format === null) return null;
    throw new UsageError(
      `it is larger than ${formatSize(MAX_DECODED_OCTETS)}; download it, and use "gts-switch inspect"`,
    );
  }
  const [content, ...others] = await Promise.all(
    [item, ...(await otherParts(parts, summary))].map((one) => wholeContentOf(parts, one)),
  );
  const [outcome] = await parts.decoders.runInTurn(
    parts.settings.aids,
    "show",
    content ? [[content, others, showing]] : [],
  );
  if (outcome && "value" in outcome) return outcome.value;
  throw new UsageError(`item ${summary.id} cannot be shown: ${outcome?.failure}`);
}

async function otherParts(
  { store }: ShowDecodedParts,
  { id, format, stations, receivedAt }: ItemSummary,
): Promise<Item[]> {
  if (format === null || !IN_PARTS.includes(format)) return [];
  const near = {
    format,
    receivedSince: receivedAt - PARTS_APART_MS,
    receivedUntil: receivedAt + PARTS_APART_MS,
    limit: MAX_PARTS_A_STATION,
  };
  const ids = new Set<number>();
  for (const station of stations.slice(0, MAX_STATIONS)) {
    for (const other of await store.search({ ...near, station }))
      if (other.id !== id && other.fate !== "quarantined") ids.add(other.id);
  }
  const items = await Promise.all([...ids].sort((a, b) => a - b).map((other) => store.item(other)));
  return items.flatMap((item) => (item && Buffer.isBuffer(item.content) ? item : []));
}
