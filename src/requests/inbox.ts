// Administrative and service messages: those for our supervisor, and those that the supervisor writes.

import { acknowledgedHeading, readAddressed } from "../message/addressed/addressed.js";
import { MAX_TEXT_OCTETS } from "../message/bulletin.js";
import { type Heading, headingText } from "../message/heading.js";
import { decodeText, tidyText, withLineFeeds } from "../message/plain-text.js";
import { quoted } from "../message/printable.js";
import type { ItemSummary } from "../store/item.js";
import type { RecordStore, SearchStore } from "../store/store.js";
import { isoTime } from "../support/clock.js";
import { UsageError } from "../support/errors.js";
import { linkTowards, ownMessage } from "./own-message.js";
import type { OwnRequestsParts } from "./own-requests.js";
import { centreNamed } from "./own-requests.js";

export interface InboxParts extends OwnRequestsParts {
  readonly store: RecordStore & SearchStore;
}

export interface Letter {
  readonly id: number;
  readonly receivedAt: string;
  readonly heading: string;
  /** AA or BB; or whatever else came for us that no program could act on. */
  readonly type: string;
  readonly originator: string | null;
  readonly link: string | null;
  readonly isRead: boolean;
  /** The heading of the bulletin that a QSL acknowledges. */
  readonly acknowledges: string | null;
  readonly text: string;
}

const MAX_LISTED = 500;
const TELEPRINTER_WIDTH = 69;

/** Newest first. */
export async function listInbox(parts: InboxParts): Promise<Letter[]> {
  const found = await parts.store.search({ heading: "B*", fates: ["unread", "read"], limit: MAX_LISTED });
  return (await Promise.all(found.map((summary) => toInboxMessage(parts, summary)))).flat();
}

/** Null if the item is not in the inbox. */
export async function markInboxMessage(
  parts: InboxParts,
  id: number,
  isRead: boolean,
  by: string,
): Promise<Letter | null> {
  const [was, fate] = isRead ? (["unread", "read"] as const) : (["read", "unread"] as const);
  await parts.committer.commit({ refilings: [{ id, was: [was], fate, by }] });
  const [summary] = await parts.store.summaries([id]);
  return (summary?.fate === fate && (await toInboxMessage(parts, summary))[0]) || null;
}

export async function sendAdministrative(
  parts: InboxParts,
  letter: { to: string; type: "AA" | "BB"; text: string },
): Promise<{ id: number; heading: string; link: string }> {
  const destination = centreNamed(parts, letter.to);
  const link = linkTowards(parts, destination);
  const item = ownMessage(parts, { form: "BM", type: letter.type, destination, body: asTelegram(letter.text) }, link);
  const [accepted] = await parts.committer.commit({ items: [item] });
  return { id: accepted?.id ?? 0, heading: item.heading?.line ?? "", link };
}

async function toInboxMessage({ store }: InboxParts, { id, receivedAt, from, fate }: ItemSummary): Promise<Letter[]> {
  const item = await store.item(id);
  if (!item) return [];
  const message = readAddressed(item.heading as Heading, item.content as Buffer);
  const { type, originator, body } = message;
  const text = withLineFeeds(decodeText(body)).trimEnd();
  const facts = {
    id,
    receivedAt: isoTime(receivedAt),
    heading: headingText(item.heading as Heading),
    type,
    originator,
    link: from,
  };
  return [{ ...facts, isRead: fate === "read", acknowledges: acknowledgedHeading(message), text }];
}

/** International Alphabet No. 5, in lines that a teleprinter can print, closed with `=`. */
function asTelegram(typed: string): Buffer {
  const text = typed.replaceAll("\t", " ").trim().replace(/=$/, "");
  const foreign = /[^ -~\r\n]/u.exec(text)?.[0];
  if (foreign)
    throw new UsageError(`the GTS carries only ASCII in these messages, and the text has ${quoted(foreign)}`);
  if (text === "") throw new UsageError("the message has no text");
  const wrapped = `${text}=`.replace(
    new RegExp(`(?=.{${TELEPRINTER_WIDTH + 1}})(.{1,${TELEPRINTER_WIDTH}}) `, "g"),
    "$1\n",
  );
  const body = tidyText(Buffer.from(wrapped));
  if (body.length > MAX_TEXT_OCTETS - 30)
    throw new UsageError(`the text is longer than the ${MAX_TEXT_OCTETS} octets that the GTS allows`);
  return body;
}
