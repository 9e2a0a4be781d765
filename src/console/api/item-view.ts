// Stored items in the API's shapes.

import { allProblems } from "../../message/bulletin.js";
import { describeHeading } from "../../message/designators/describe.js";
import { headingText } from "../../message/heading.js";
import { kindOf } from "../../message/kind.js";
import { readableName } from "../../message/name-bytes.js";
import { explainName } from "../../message/names/explain.js";
import { parseName } from "../../message/names/parse.js";
import { decodeText, withLineFeeds } from "../../message/plain-text.js";
import { sourceOf } from "../../processors/processor.js";
import type * as stored from "../../store/delivery.js";
import type { ItemSummary, Item as StoredItem } from "../../store/item.js";
import type { HistoryStore, LargeContentStore, SearchStore } from "../../store/store.js";
import { STUCK_FATES } from "../../supervision/item-actions.js";
import { isPersonal } from "../../supervision/privacy.js";
import { isoTime } from "../../support/clock.js";
import { HttpError } from "../http-error.js";
import type { ConsoleParts } from "../parts.js";
import type { Delivery, Item, ItemDetail, ItemEvent, Role } from "./shapes.js";

const TEXT_OCTETS = 64 * 1024;
const HEX_OCTETS = 32 * 1024;
const MAX_RELATED = 250;
const MAX_EVENTS = 1000;

export function deliveryView({ item: _, queuedAt, sentAt, settledAt, expiresAt, ...rest }: stored.Delivery): Delivery {
  const maybe = (timeMs: number | null): string | null => (timeMs === null ? null : isoTime(timeMs));
  return {
    ...rest,
    queuedAt: isoTime(queuedAt),
    sentAt: maybe(sentAt),
    settledAt: maybe(settledAt),
    expiresAt: maybe(expiresAt),
  };
}

export async function itemViews(
  store: SearchStore & HistoryStore & LargeContentStore,
  summaries: readonly ItemSummary[],
): Promise<Item[]> {
  const deliveries = new Map<number, Delivery[]>(summaries.map(({ id }) => [id, []]));
  for (const delivery of await store.deliveries([...deliveries.keys()]))
    deliveries.get(delivery.item)?.push(deliveryView(delivery));
  return summaries.map(
    ({
      id,
      receivedAt,
      from,
      number,
      heading,
      name,
      kind,
      size,
      priority,
      fate,
      reason,
      problems,
      cause,
      copyOf,
      format,
      variant,
      attributes,
    }) => {
      const label = { heading: heading && headingText(heading), name: name && readableName(name) };
      const facts = {
        kind,
        format,
        variant,
        size,
        priority,
        fate,
        reason,
        problems: allProblems({ heading, problems }),
        cause,
        copyOf,
        isProduct: sourceOf({ id, attributes }).madeBy.length > 0,
      };
      return {
        id,
        receivedAt: isoTime(receivedAt),
        from,
        number,
        ...label,
        ...facts,
        deliveries: deliveries.get(id) ?? [],
      };
    },
  );
}

/** The summary, and the item that has its content: for a duplicate, the first copy, if that is still stored. */
export async function findItem(
  store: SearchStore & HistoryStore & LargeContentStore,
  id: number,
): Promise<[ItemSummary, StoredItem | null]> {
  const [summary] = await store.summaries([id]);
  if (!summary) throw new HttpError(404, `there is no item ${id}; it may have been removed with age`);
  return [summary, await store.item(summary.fate === "duplicate" ? (summary.cause ?? 0) : id)];
}

export async function itemDetail(
  parts: ConsoleParts,
  id: number,
  language: "en" | "zh",
  role: Role,
): Promise<ItemDetail> {
  const { store } = parts;
  const [summary, item] = await findItem(store, id);
  const [view] = await itemViews(store, [summary]);
  const isWithheld = item !== null && role !== "supervisor" && (await isPersonal(parts, item));
  const start = item && !isWithheld ? await startOf(store, item) : null;
  const isText = start !== null && (summary.heading ? summary.kind === "text" : kindOf(unwrapped(start)) === "text");
  const isCut = summary.size > (isText ? TEXT_OCTETS : HEX_OCTETS);
  const data = !start
    ? ""
    : isText
      ? decodeText(isCut ? wholeLines(start) : start)
      : start.toString("hex", 0, HEX_OCTETS);
  const typed =
    start && isText && !isCut && STUCK_FATES.includes(summary.fate)
      ? decodeText(summary.heading ? start : unwrapped(start))
      : null;
  return {
    ...(view as Item),
    stations: summary.stations,
    description: describe(summary, language),
    rules: (summary.rules?.split("\n") ?? []).map((line) => {
      const [, place = "", text = ""] = /^(.*?:\d+) (.*)$/.exec(line) ?? [];
      return { place, text };
    }),
    content: start && { form: isText ? "text" : "hex", data, isCut },
    isWithheld,
    editable: typed === null ? null : `${summary.heading ? `${summary.heading.line}\n` : ""}${withLineFeeds(typed)}`,
    ...(await journeyOf(store, summary)),
  };
}

async function journeyOf(
  store: SearchStore & HistoryStore & LargeContentStore,
  { id, receivedAt, filedAt, fate, reason }: ItemSummary,
): Promise<Pick<ItemDetail, "related" | "madeFrom" | "arrival" | "events" | "isJourneyCut">> {
  const effects = await store.effects(id, MAX_RELATED + 1);
  const journey = await store.journey(id, MAX_EVENTS + 1);
  const recorded = journey.events.slice(0, MAX_EVENTS);
  const events = recorded
    .toSorted((a, b) => a.at - b.at)
    .map((event): ItemEvent => ({ ...event, at: isoTime(event.at) }));
  const refilings = recorded.filter((event) => event.type === "refiled");
  const [first] = refilings;
  // The first release stored no events, so for a change of fate made by that release only the time is known.
  const isUnrecorded = filedAt !== receivedAt && !refilings.some(({ at }) => at === filedAt);
  if (isUnrecorded) {
    const unknown = { by: null, formerFate: null, formerReason: null, links: [] };
    events.push({ type: "refiled", at: isoTime(filedAt), fate, reason, ...unknown });
  }
  return {
    related: await itemViews(store, effects.slice(0, MAX_RELATED)),
    madeFrom: journey.madeFrom,
    arrival: first ? { fate: first.formerFate, reason: first.formerReason } : isUnrecorded ? null : { fate, reason },
    events,
    isJourneyCut: effects.length > MAX_RELATED || journey.events.length > MAX_EVENTS,
  };
}

async function startOf(
  store: SearchStore & HistoryStore & LargeContentStore,
  { content }: StoredItem,
): Promise<Buffer> {
  if (Buffer.isBuffer(content)) return content.subarray(0, TEXT_OCTETS);
  for await (const chunk of store.readLarge(content)) return chunk.subarray(0, TEXT_OCTETS);
  return Buffer.alloc(0);
}

/** Without the prefix and envelope that unreadable bytes may still have. */
function unwrapped(bytes: Buffer): Buffer {
  const start = /^(?:(?:\d{8}\w\w)?\x01\s{0,8}(?:\d{3,5} ?[\r\n]+)?|ZCZC\b[ -~]*[\r\n]+|[\r\n]+)/i;
  const end = /(?:[\r\n]{0,3}\x03|[\r\n]{1,16}NNNN\s{0,3}\x03?)[\r\n]{0,3}$/i;
  return Buffer.from(bytes.toString("latin1").replace(start, "").replace(end, ""), "latin1");
}

/** A cut inside a character would make the rest look like another encoding. */
function wholeLines(bytes: Buffer): Buffer {
  return bytes.subarray(0, bytes.lastIndexOf(0x0a) + 1 || bytes.length);
}

function describe({ heading, name }: ItemSummary, language: "en" | "zh"): ItemDetail["description"] {
  if (heading) return describeHeading(heading, language);
  const fields = name === null ? null : parseName(readableName(name));
  const parts = fields ? explainName(fields).map(({ field, value, meaning }) => ({ field, code: value, meaning })) : [];
  return fields && { summary: parts.find(({ field }) => field === "product")?.meaning ?? "", parts };
}
