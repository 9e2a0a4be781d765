// What becomes of an addressed message when it arrives.

import { randomUUID } from "node:crypto";
import { readAddressed } from "../../message/addressed/addressed.js";
import { readReply } from "../../message/addressed/reply.js";
import { type Bulletin, MAX_BINARY_OCTETS } from "../../message/bulletin.js";
import { isAddressed } from "../../message/heading.js";
import type { Fate, NewItem } from "../../store/item.js";

/** A message that goes round a loop is relayed this often, and no more. */
export const MAX_RELAYS = 3;

/** `item` is the message as routed. A DA for us gives a second item: the bulletin inside it, made by `route`. */
export function receiveAddressed(
  message: Bulletin,
  item: NewItem,
  isForUs: boolean,
  route: (inner: Bulletin) => NewItem,
): NewItem[] {
  if (!isForUs) return [{ ...item, copies: MAX_RELAYS }];
  const { type, body } = readAddressed(message.heading, message.text);
  // A request or reply that comes again under a new number is acted on again.
  const filed = (fate: Fate, copies: number): NewItem => ({
    ...item,
    copies,
    decision: { ...item.decision, fate, reason: null },
  });
  const { bulletin, statements } = type === "DA" ? readReply(body) : { bulletin: null, statements: [] };
  if (bulletin && !isAddressed(bulletin.heading)) {
    const localId = randomUUID();
    return [
      { ...filed("handled", Infinity), localId },
      { ...route({ ...bulletin, number: null }), madeFrom: [localId] },
    ];
  }
  // Only a reply that holds a bulletin has reason to be longer, and reading such a message would hold up other traffic.
  if (body.length > MAX_BINARY_OCTETS) {
    const reason = `a message for us may have ${MAX_BINARY_OCTETS} octets, and this has ${body.length}`;
    return [{ ...item, decision: { ...item.decision, fate: "quarantined", reason, links: [] } }];
  }
  if (type === "RR" || type === "RQ") return [filed("pending", Infinity)];
  // What no program can act on is for a person.
  return [statements.length > 0 ? filed("handled", Infinity) : filed("unread", 1)];
}
