// One of our requests with the text of its replies, as the API gives it.

import { setImmediate as nextTurn } from "node:timers/promises";
import { readAddressed } from "../message/addressed/addressed.js";
import { readReply } from "../message/addressed/reply.js";
import { type Heading, headingText } from "../message/heading.js";
import { decodeText, withLineFeeds } from "../message/plain-text.js";
import type { SearchStore } from "../store/store.js";
import { isoTime } from "../support/clock.js";
import { formatSize } from "../support/files.js";
import type { OwnRequest } from "./own-requests.js";

export interface RequestViewParts {
  readonly store: SearchStore;
}

export interface RequestView extends Omit<OwnRequest, "madeAt" | "replies"> {
  readonly madeAt: string;
  readonly replies: readonly (Pick<OwnRequest["replies"][number], "subject" | "verdict" | "item"> & {
    readonly heading: string | null;
    readonly text: string;
  })[];
}

export async function describeRequest({ store }: RequestViewParts, request: OwnRequest): Promise<RequestView> {
  const replies: RequestView["replies"][number][] = [];
  for (const { subject, verdict, item: id } of request.replies) {
    // There can be a thousand, each with a large bulletin.
    await nextTurn();
    const item = await store.item(id);
    const body = item ? readAddressed(item.heading as Heading, item.content as Buffer).body : Buffer.alloc(0);
    const { bulletin } = readReply(body);
    const isBinary = bulletin && bulletin.kind !== "text";
    const text = isBinary
      ? `(${bulletin.kind}, ${formatSize(bulletin.text.length)})`
      : decodeText(bulletin?.text ?? body);
    const heading = bulletin && headingText(bulletin.heading);
    replies.push({ subject, verdict, item: id, heading, text: withLineFeeds(text) });
  }
  return { ...request, madeAt: isoTime(request.madeAt), replies };
}
