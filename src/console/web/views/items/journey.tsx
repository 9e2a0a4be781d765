import type { VNode } from "preact";
import { actionOf } from "../../../api/item-events.js";
import type { Delivery, Item, ItemDetail, ItemEvent } from "../../../api/shapes.js";
import { Icon } from "../../parts/badge.js";
import { dateAndClock, elapsed, visible } from "../../parts/format.js";
import { DELIVERY_TONES, FATE_TONES, ItemLink, LinkName, Time } from "../../parts/references.js";
import type { Tone } from "../../state/health.js";
import { href } from "../../state/place.js";
import { words } from "../../words/dictionary.js";

interface Step {
  readonly at: string;
  readonly tone: Tone;
  readonly verb: string;
  readonly object?: VNode;
  readonly remarks?: readonly (string | false | null)[];
}

const numbered = (number: string | null): string | null => number && words.item.numbered(number);

function transit(from: string, to: string): string {
  const waitMs = Date.parse(to) - Date.parse(from);
  return waitMs < 1000 ? `${waitMs} ${words.unit.millisecond}` : elapsed(from, to);
}

function listed<T>(values: readonly T[], show: (value: T) => VNode): VNode {
  return <>{values.flatMap((value, index) => (index === 0 ? [show(value)] : [", ", show(value)]))}</>;
}

const itemIds = (...ids: number[]): VNode => listed(ids, (id) => <a href={href(`items/${id}`)}>#{id}</a>);
const linkNames = (links: readonly string[]): VNode => listed(links, (link) => <LinkName name={link} />);

const cameBy = ({ isProduct }: Item): string => (isProduct ? words.item.madeBy : words.item.receivedFrom);

function arrival(item: ItemDetail): Step[] {
  const { receivedAt: at, from, number, cause, copyOf, madeFrom, arrival: first } = item;
  const steps: Step[] = [
    from
      ? {
          at,
          tone: "good",
          verb: cameBy(item),
          object: <LinkName name={from} />,
          remarks: [numbered(number)],
        }
      : { at, tone: "good", verb: words.item.madeHere },
  ];
  if (copyOf !== null) steps.push({ at, tone: "idle", verb: words.item.copyOf, object: itemIds(copyOf) });
  if (madeFrom.length > 0) steps.push({ at, tone: "idle", verb: words.item.madeFrom, object: itemIds(...madeFrom) });
  if (cause !== null && cause !== copyOf && !madeFrom.includes(cause))
    steps.push({ at, tone: "idle", verb: words.item.cause, object: itemIds(cause) });
  if (first && (first.fate !== "routed" || first.reason))
    steps.push({ at, tone: FATE_TONES[first.fate], verb: words.fate[first.fate], remarks: [first.reason] });
  return steps;
}

function happening(event: ItemEvent): Step {
  const { at } = event;
  if (event.type === "setAside") {
    const verb = `${words.delivery.setAside} →`;
    return { at, tone: DELIVERY_TONES.setAside, verb, object: linkNames([event.link]), remarks: [event.reason] };
  }
  if (event.type === "fallback") {
    const remarks = [words.fallback.inPlaceOf(event.link), event.by && words.item.by(event.by)];
    return { at, tone: "idle", verb: words.fallback.step, object: linkNames([event.to]), remarks };
  }
  if (event.type === "given") {
    const object = (
      <>
        {itemIds(event.reply)} → {linkNames(event.links)}
        {event.request !== null && (
          <>
            {" "}
            · {words.item.onRequest} {itemIds(event.request)}
          </>
        )}
      </>
    );
    return { at, tone: "good", verb: words.item.givenTo(event.to), object };
  }
  const object = linkNames(event.links);
  const by = event.by && words.item.by(event.by);
  if (event.type === "resent") return { at, tone: "idle", verb: words.item.resentTo, object, remarks: [by] };
  const { fate, reason, links } = event;
  const action = actionOf(event);
  if (action === null) return { at, tone: FATE_TONES[fate], verb: words.fate[fate], remarks: [reason] };
  const isRouting = action === "released" || action === "rerouted";
  const outcome = fate === "routed" ? [links.length === 0 && words.item.noFurtherLink] : [words.fate[fate], reason];
  const verb = `${words.item.action[action]}${links.length > 0 ? " →" : ""}`;
  return { at, tone: FATE_TONES[fate], verb, object, remarks: [by, ...(isRouting ? outcome : [])] };
}

function departure(delivery: Delivery): Step {
  const { link, state, number, queuedAt, sentAt, settledAt, attempts, isRepeat, isReplay, note, expiresAt } = delivery;
  return {
    at: settledAt ?? sentAt ?? queuedAt,
    tone: DELIVERY_TONES[state],
    verb: `${words.delivery[state]} →`,
    object: <LinkName name={link} />,
    remarks: [
      numbered(number),
      settledAt && words.item.after(transit(queuedAt, settledAt)),
      attempts > 1 && words.item.attempts(attempts),
      isRepeat && words.item.repeat,
      isReplay && words.item.replay,
      // The switch writes its notes only in English.
      note === "too old to be of use" ? words.item.tooOld : !(isReplay && note === "sent again after a break") && note,
      expiresAt && (state === "queued" || state === "expired") && words.item.ofUseUntil(dateAndClock(expiresAt)),
    ],
  };
}

function sequel(item: Item, ofId: number): Step {
  const copyVerb = item.fate === "duplicate" ? words.fate.duplicate : words.item.laterCopy;
  return {
    at: item.receivedAt,
    tone: FATE_TONES[item.fate],
    verb: item.copyOf === ofId ? copyVerb : words.item.ledTo,
    object: <ItemLink item={item} />,
    remarks: [item.from ? `${cameBy(item)} ${item.from}` : words.item.madeHere, numbered(item.number)],
  };
}

export function Journey({ item }: { item: ItemDetail }): VNode {
  const replies = new Set(item.events.map((event) => event.type === "given" && event.reply));
  const sequels = item.related.filter(({ id }) => !replies.has(id)).map((other) => sequel(other, item.id));
  const later = [...item.events.map(happening), ...item.deliveries.map(departure), ...sequels];
  const steps = [...arrival(item), ...later.sort((one, other) => one.at.localeCompare(other.at))];
  return (
    <>
      <ol class="journey">
        {steps.map(({ at, tone, verb, object, remarks = [] }, index) => (
          <li key={index}>
            <Time at={at} />
            <Icon tone={tone} />
            <div>
              <b>{verb}</b> {object} <span class="muted">{visible(remarks.filter(Boolean).join(" · "))}</span>
            </div>
          </li>
        ))}
      </ol>
      {item.isJourneyCut && <p class="muted">{words.item.journeyCut}</p>}
    </>
  );
}
