// What the API answers. The page and the commands take their types from here, and the OpenAPI description its schemas.
// Fields may be added, but never removed or changed.

import { z } from "zod";
import { KINDS } from "../../message/kind.js";
import { DELIVERY_STATES } from "../../store/delivery.js";
import { FATES } from "../../store/item.js";
import { ALARM_KINDS } from "../../support/alarm.js";

const text = z.string();
const maybeText = text.nullable();
const whole = z.int();
const flag = z.boolean();
const time = z.iso.datetime();
const list = <T extends z.ZodType>(element: T) => z.array(element).readonly();

export const role = z.enum(["viewer", "supervisor"]);
export const session = z.object({ user: text, role, centre: text, isDemo: flag });
export const user = z.object({ name: text, role, hasPassword: flag, hasToken: flag });

export const alarm = z.object({
  id: text,
  kind: z.enum(ALARM_KINDS),
  link: maybeText,
  message: text,
  count: whole.describe("How often the event has happened"),
  raisedAt: time,
  acknowledgedBy: maybeText,
  acknowledgedAt: time.nullable(),
});
export const alarmEvent = z.object({ at: time, event: z.enum(["raised", "acknowledged", "cleared"]), alarm });

const side = z.object({
  type: text,
  node: maybeText.describe("In a cluster, the node that this describes"),
  state: z.enum(["starting", "up", "waiting", "down"]),
  peer: maybeText,
  since: time,
  lastError: z.object({ message: text, at: time }).nullable(),
});
export const link = z.object({
  centre: maybeText,
  isProcessor: flag.describe("Its far end is this switch. What it makes is counted as received from it"),
  queued: whole.describe("Waiting or being sent"),
  queuedByPriority: list(whole).describe("For priorities 1 to 4"),
  oldestQueuedAt: time.nullable(),
  setAside: whole,
  expired: whole.describe("Deliveries that have expired since the switch, or each running node, started"),
  held: z.object({ by: text, since: time }).nullable(),
  fallback: z
    .object({
      to: text,
      via: maybeText.describe("The link that takes the traffic: `to`, or its own fallback. Null if none can send"),
      keep: flag.describe("What the other link takes stays queued for this one too"),
      since: time,
      by: maybeText.describe("Null if the switch started it"),
      until: time.nullable(),
    })
    .nullable()
    .describe("The fallback that is in force"),
  receivedLastMinute: whole,
  deliveredLastMinute: whole,
  lastReceivedAt: time.nullable(),
  lastNumberReceived: maybeText,
  lastNumberSent: maybeText,
  nextNumberExpected: maybeText,
  gaps: list(z.object({ numbers: text, count: whole, since: time, asks: whole })),
  in: side.nullable(),
  out: side.nullable(),
});
export const node = z.object({
  name: text,
  state: z.enum(["running", "lost", "stopped"]),
  host: maybeText,
  version: maybeText,
  startedAt: time.nullable(),
  lastSeenAt: time,
  tables: maybeText.describe("A digest of its routing tables"),
  tablesDiffer: flag,
  sends: list(text).describe("The links that it sends on"),
  pulls: list(text).describe("The links whose server it pulls from"),
  runsChores: flag.describe("It runs the background tasks"),
});
export const cluster = z.object({
  node: text.describe("The node that answers"),
  problem: maybeText.describe("Why it cannot reach the database. The rest of the status is then as it last stood"),
  nodes: list(node),
});
const requestBy = z.enum(["heading", "number", "query"]);
export const status = z.object({
  centre: text,
  time,
  startedAt: time,
  links: z.record(text, link),
  unrouted: whole,
  quarantined: whole,
  unread: whole,
  requestsWaiting: whole.describe("Other centres' requests that wait for our answer"),
  openRequests: list(z.object({ id: text, centre: text, by: requestBy, subjects: list(text), since: time })),
  alarms: list(alarm),
  cluster: cluster.nullable(),
});
export const history = z.object({
  stepSeconds: whole,
  points: list(z.object({ at: time, received: whole, delivered: whole, queued: whole })).describe(
    "Oldest first; counts are for the step that ends at `at`. There are none for when the switch was not running",
  ),
});

export const delivery = z.object({
  link: text,
  state: z.enum(DELIVERY_STATES),
  priority: whole,
  number: maybeText,
  isRepeat: flag.describe("Sent again at the peer's request"),
  isReplay: flag.describe("Sent again as a precaution after a break; the earlier delivery has its own entry"),
  attempts: whole,
  queuedAt: time,
  sentAt: time.nullable(),
  settledAt: time.nullable(),
  expiresAt: time
    .nullable()
    .describe("When it ceases to be of use, by expires=; null with no limit, or once delivered"),
  note: maybeText,
});
const problem = z.object({ severity: z.enum(["error", "warning"]), message: text, place: text.optional() });
export const item = z.object({
  id: whole,
  receivedAt: time,
  from: maybeText.describe("Null if it was made or handed in here"),
  number: maybeText.describe("The number that it came under"),
  heading: maybeText,
  name: maybeText,
  kind: z.enum(KINDS),
  format: maybeText.describe(
    "Null until its content has been examined, and for a format that the switch does not know",
  ),
  variant: maybeText,
  size: whole,
  priority: whole,
  fate: z.enum(FATES),
  reason: maybeText,
  problems: list(problem),
  cause: whole.nullable().describe("The item that it copies, answers, corrects or came inside"),
  isProduct: flag.describe("It was made by the processor that `from` names"),
  copyOf: whole.nullable().describe("The first copy, if this is a later one"),
  deliveries: list(delivery),
});
export const items = z.object({ items: list(item), next: maybeText.describe("Pass it as `cursor` for the next page") });
const description = z.object({ summary: text, parts: list(z.object({ field: text, code: text, meaning: maybeText })) });
export const itemEvent = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("refiled").describe("It got a new fate"),
    at: time,
    by: maybeText.describe("Null if the switch decided, or it was not recorded"),
    fate: z.enum(FATES),
    reason: maybeText,
    formerFate: z.enum(FATES).nullable().describe("Null if it was not recorded"),
    formerReason: maybeText,
    links: list(text).describe("Those that it was then queued for"),
  }),
  z.object({
    type: z.literal("fallback").describe("The fallback of `link` queued it on `to`"),
    at: time,
    link: text,
    to: text,
    by: maybeText.describe("Null if the switch started the fallback"),
  }),
  z.object({ type: z.literal("resent"), at: time, by: maybeText, links: list(text) }),
  z.object({
    type: z.literal("setAside").describe("A delivery was set aside, and has since ended in another state"),
    at: time,
    link: text,
    reason: maybeText,
  }),
  z.object({
    type: z.literal("given").describe("It was put in a DA"),
    at: time,
    to: text.describe("The centre that asked"),
    links: list(text),
    request: whole.nullable(),
    reply: whole.describe("The DA"),
  }),
]);
export const itemDetail = item.extend({
  stations: list(text),
  description: description.nullable().describe("The heading, or else the name, in words"),
  rules: list(z.object({ place: text, text })).describe("As they stood when it was routed"),
  content: z
    .object({ form: z.enum(["text", "hex"]), data: text, isCut: flag })
    .nullable()
    .describe(
      "The start of the text, control characters included, or of the bytes. A duplicate shows its first copy's",
    ),
  isWithheld: flag.describe("Its content is personal, and only supervisors may see it"),
  editable: maybeText.describe("Heading and text, if it can be corrected and released"),
  related: list(item).describe("Its later copies, its answers, and what was made from it"),
  madeFrom: list(whole).describe(
    "The items that it was converted, compiled or corrected from, carries, or came inside",
  ),
  arrival: z
    .object({ fate: z.enum(FATES), reason: maybeText })
    .nullable()
    .describe("What was decided when it came. Null if a later fate replaced that without a record"),
  events: list(itemEvent).describe("What was done to it since, besides its deliveries, oldest first"),
  isJourneyCut: flag.describe("`related` or `events` holds only the earliest"),
});
export const sheet = z.object({
  title: text,
  columns: list(text),
  rows: list(list(z.union([text, z.number(), flag, z.null()]))),
  rowCount: whole.describe("Before any cut"),
  chart: z.enum(["sounding", "series"]).optional(),
});
export const decoded = z.object({
  format: text,
  variant: maybeText,
  title: text,
  stations: list(text),
  problems: list(problem),
  sheets: list(sheet).describe("For people: titles and columns may change between releases"),
  hasMore: flag.describe("Further sheets were left out"),
  data: z.unknown(),
});
export const queue = z.object({ entries: list(z.object({ item, delivery })), next: maybeText });
export const actionResult = z.object({
  count: whole.describe("How many were acted on"),
  skipped: list(z.object({ id: whole, why: text })).describe("The first hundred of the others"),
  skippedCount: whole,
});
export const handedIn = z.object({
  items: list(
    item.pick({ id: true, heading: true, name: true, fate: true, reason: true }).extend({ links: list(text) }),
  ),
});

export const inboxMessage = z.object({
  id: whole,
  receivedAt: time,
  heading: text,
  type: text,
  originator: maybeText,
  link: maybeText,
  isRead: flag,
  acknowledges: maybeText.describe("The heading that a QSL acknowledges"),
  text,
});
export const sentMessage = z.object({ id: whole, heading: text, link: text });
export const request = z.object({
  id: text,
  centre: text,
  by: requestBy,
  subjects: list(text),
  madeAt: time,
  state: z.enum(["open", "answered", "unanswered"]),
  replies: list(
    z.object({
      subject: text,
      verdict: z.enum(["bulletin", "nil", "error", "activated", "list", "cut"]),
      item: whole,
      heading: maybeText,
      text,
    }),
  ),
});

const rule = z.object({ file: text, line: whole, text, deny: flag });
export const route = z.object({
  outcome: z.enum(["forward", "nowhere", "unrouted", "local"]),
  links: list(text),
  priority: whole,
  rules: list(rule),
  withheld: list(z.object({ link: text, why: text })),
  reason: maybeText,
  kind: z.enum(KINDS),
  description: maybeText,
  processors: list(text).describe("Those of the links that are processors, whose products are routed in turn"),
  expiries: z
    .array(z.object({ link: z.string(), lifeSeconds: z.number(), expiresAt: time, isExpired: flag }))
    .readonly()
    .describe("The links on which expires= limits its life, if it arrived now"),
  dependsOnContent: flag.describe("A rule for it has format= or station="),
});
export const rules = z.object({ loadedAt: time, total: whole, rules: list(rule.extend({ hits: whole })) });
export const reloaded = z.object({ rules: whole, changedLinks: list(text), warnings: list(text) });
const affected = list(z.object({ subject: text, count: whole }));
export const impact = z.object({
  examined: whole,
  links: z.record(text, z.object({ gains: affected, loses: affected })),
});

export const expected = z.object({
  hours: list(time).describe("The last 24 hours, oldest first"),
  rows: list(
    z.object({
      pattern: text,
      station: maybeText,
      type: z.enum(["heading", "file"]),
      graceSeconds: whole,
      slots: list(
        z
          .object({
            state: z.enum(["onTime", "late", "missing", "due", "unknown"]),
            item: whole.nullable(),
            receivedAt: time.nullable(),
          })
          .nullable(),
      ).describe("One for each hour; null where nothing is expected"),
    }),
  ),
});
export const proposal = z.object({
  expect: list(z.object({ heading: text.optional(), file: text.optional(), hours: list(whole), grace: text })),
});
export const auditEntry = z.object({ at: time, user: text, address: text, action: text, detail: text, outcome: text });
export const audit = z.object({ entries: list(auditEntry), next: maybeText });

export type Role = z.output<typeof role>;
export type Session = z.output<typeof session>;
export type User = z.output<typeof user>;
export type Alarm = z.output<typeof alarm>;
export type AlarmEvent = z.output<typeof alarmEvent>;
export type Link = z.output<typeof link>;
export type Node = z.output<typeof node>;
export type Cluster = z.output<typeof cluster>;
export type Status = z.output<typeof status>;
export type History = z.output<typeof history>;
export type Delivery = z.output<typeof delivery>;
export type Item = z.output<typeof item>;
export type Items = z.output<typeof items>;
export type ItemEvent = z.infer<typeof itemEvent>;
export type ItemDetail = z.output<typeof itemDetail>;
export type Sheet = z.output<typeof sheet>;
export type Decoded = z.output<typeof decoded>;
export type Queue = z.output<typeof queue>;
export type ActionResult = z.output<typeof actionResult>;
export type HandedIn = z.output<typeof handedIn>;
export type InboxMessage = z.output<typeof inboxMessage>;
export type SentMessage = z.output<typeof sentMessage>;
export type Request = z.output<typeof request>;
export type Route = z.output<typeof route>;
export type Rules = z.output<typeof rules>;
export type Reloaded = z.output<typeof reloaded>;
export type Impact = z.output<typeof impact>;
export type Expected = z.output<typeof expected>;
export type Proposal = z.output<typeof proposal>;
export type Audit = z.output<typeof audit>;
