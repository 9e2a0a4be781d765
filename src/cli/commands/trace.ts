import { type Action, actionOf } from "../../console/api/item-events.js";
import type { Delivery, Item, ItemDetail, ItemEvent } from "../../console/api/shapes.js";
import { REPLAY_NOTE } from "../../store/runs.js";
import { callSwitch } from "../client.js";
import { labelOf, stateWords } from "../items.js";
import { answer, type CommonOptions, itemId, shortTime, table } from "../output.js";

const ACTIONS: Readonly<Record<Action, string>> = {
  released: "released from quarantine",
  rerouted: "routed again",
  corrected: "corrected",
  discarded: "discarded",
  read: "read",
  unread: "marked as unread",
};

type Step = [at: string, what: string];

/** Takes an item's number, or a pattern, of which the latest first copy is traced. */
export async function main(options: CommonOptions, words: string[]): Promise<boolean> {
  const typed = words.join(" ");
  const [latest] = /^#?\d+$/.test(typed)
    ? [{ id: itemId(typed), fate: "", cause: null }]
    : (await callSwitch(options, "GET /items", { pattern: typed, limit: 1 })).items;
  if (!latest) throw new Error(`nothing that is stored matches ${typed}`);
  const item = await callSwitch(options, "GET /items/:id", {
    id: (latest.fate === "duplicate" && latest.cause) || latest.id,
  });
  const { receivedAt, arrival } = item;
  const replies = new Set(item.events.map((event) => event.type === "given" && event.reply));
  const later: Step[] = [
    ...item.events.map((event): Step => [event.at, describeEvent(event)]),
    ...item.deliveries.map((one): Step => [one.settledAt ?? one.sentAt ?? one.queuedAt, describe(one)]),
    ...item.related
      .filter(({ id }) => !replies.has(id))
      .map((other): Step => [other.receivedAt, describeRelated(item, other)]),
  ];
  const steps: Step[] = [
    [receivedAt, `${item.isProduct ? "" : "received "}${source(item)}${describeOrigins(item)}`],
    ...(arrival && (arrival.fate !== "routed" || arrival.reason)
      ? [[receivedAt, withReason(arrival.fate, arrival.reason)] as Step]
      : []),
    ...later.sort(([a], [b]) => a.localeCompare(b)),
  ];
  answer(options, item, () => [
    `#${item.id}  ${labelOf(item)}`,
    ...table(
      steps.map(([at, what]) => [shortTime(at), what]),
      "  ",
    ),
    ...(item.isJourneyCut ? ["  (its later copies, products or requests are too many to list)"] : []),
    ...(item.rules.length > 0
      ? [
          "Rules",
          ...table(
            item.rules.map(({ place, text }) => [place, text]),
            "  ",
          ),
        ]
      : []),
  ]);
  return true;
}

const source = ({ from, number, isProduct }: Item): string =>
  isProduct ? `made by ${from}` : `from ${from ?? "here"}${number ? ` as number ${number}` : ""}`;
const withReason = (what: string, reason: string | null): string => (reason ? `${what}: ${reason}` : what);

function describeOrigins({ copyOf, madeFrom, cause }: ItemDetail): string {
  const origins = [
    copyOf !== null && `a copy of #${copyOf}`,
    madeFrom.length > 0 && `made from ${listIds(madeFrom)}`,
    cause !== null && cause !== copyOf && !madeFrom.includes(cause) && `see #${cause}`,
  ].filter(Boolean);
  return origins.length > 0 ? ` (${origins.join("; ")})` : "";
}

/** The ids must ascend. Three or more in a row are given as a range. */
function listIds(ids: readonly number[]): string {
  const ranges: number[][] = [];
  for (const id of ids) {
    const range = ranges.at(-1);
    if (range?.at(-1) === id - 1) range.push(id);
    else ranges.push([id]);
  }
  return ranges
    .map((range) => (range.length > 2 ? `#${range[0]} to #${range.at(-1)}` : `#${range.join(", #")}`))
    .join(", ");
}

function describeRelated({ id }: Item, other: Item): string {
  if (other.copyOf !== id) return `#${other.id}, ${labelOf(other)}, ${source(other)}, follows from it`;
  const links = [...new Set(other.deliveries.map(({ link }) => link))].join(", ");
  return `#${other.id}, ${other.fate === "duplicate" ? "a duplicate" : "a copy"}, ${source(other)}${links && `, for ${links}`}`;
}

function describeEvent(event: ItemEvent): string {
  if (event.type === "setAside") return `${event.link}: set aside${event.reason ? ` (${event.reason})` : ""}`;
  if (event.type === "fallback")
    return `queued for ${event.to}, as the fallback of ${event.link}${event.by === null ? "" : ` that ${event.by} ordered`}`;
  const links = event.links.join(", ");
  if (event.type === "given")
    return `given to ${event.to} in the DA #${event.reply} by ${links}${event.request ? `, on request #${event.request}` : ""}`;
  const by = event.by === null ? "" : ` by ${event.by}`;
  if (event.type === "resent") return `resent to ${links}${by}`;
  const { fate, reason } = event;
  const action = actionOf(event);
  if (action === null) return reason?.startsWith(fate) ? reason : withReason(fate, reason);
  if (action !== "released" && action !== "rerouted") return `${ACTIONS[action]}${by}`;
  const outcome = fate === "routed" ? `queued for ${links || "no further link"}` : withReason(fate, reason);
  return `${ACTIONS[action]}${by}: ${outcome}`;
}

function describe(delivery: Delivery): string {
  const { link, number, attempts, isRepeat, isReplay, note, state, expiresAt } = delivery;
  const remarks = [
    isRepeat && "repeated on request",
    isReplay && note !== REPLAY_NOTE && "a replay after a break",
    attempts > 1 && `${attempts} attempts`,
    note,
    expiresAt && (state === "queued" || state === "expired") && `of use until ${shortTime(expiresAt)} UTC`,
  ].filter(Boolean);
  return `${link}: ${stateWords(delivery)}${number ? ` as number ${number}` : ""}${remarks.length > 0 ? ` (${remarks.join("; ")})` : ""}`;
}
