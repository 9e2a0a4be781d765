// Cuts a text into the messages that an aircraft sent. Each begins with a line that names its kind and version.

import type { Problems } from "../problems.js";
import { linesOf } from "../text/groups.js";

/** Serves as a `Place` too. */
export interface DownlinkLine {
  readonly line: number;
  /** In upper case. Blanks at its end are kept, as they may be a field. */
  readonly text: string;
}

export interface DownlinkMessage {
  readonly kind: "report" | "status";
  readonly opening: DownlinkLine;
  /** Those after the opening. */
  readonly lines: DownlinkLine[];
}

function messagesOf(bytes: Buffer): DownlinkMessage[] {
  const messages: DownlinkMessage[] = [];
  linesOf(bytes).forEach((received, index) => {
    const text = received
      .replace(/[\0-\x1f]/g, " ")
      .trimStart()
      .replace(/= *$/, "")
      .toUpperCase();
    const word = text.trimEnd();
    const line = { line: index + 1, text };
    if (/^S?A0?4$/.test(word)) messages.push({ kind: word[0] === "S" ? "status" : "report", opening: line, lines: [] });
    else if (word !== "" && word !== "NNNN") messages.at(-1)?.lines.push(line);
  });
  return messages;
}

/** Reads the messages of one kind. What `read` cannot use it returns as null, and that is kept with the other kind. */
export function readMessages<Read>(
  bytes: Buffer,
  kind: DownlinkMessage["kind"],
  problems: Problems,
  read: (message: DownlinkMessage) => Read | null,
): { messages: Read[]; unread: DownlinkLine[] } {
  const messages: Read[] = [];
  const unread: DownlinkLine[] = [];
  for (const message of messagesOf(bytes)) {
    const isWanted = message.kind === kind;
    if (!isWanted) problems.warning(`a ${message.kind} message stands among the ${kind} messages`, message.opening);
    const result = isWanted ? read(message) : null;
    if (result) messages.push(result);
    else for (const line of [message.opening, ...message.lines]) unread.push(line);
  }
  return { messages, unread };
}

/** An ICAO indicator, or null for the noughts, solidi or blanks that stand for none. */
export function airportOf(text: string | undefined): string | null {
  return text && /^[A-Z][A-Z\d]{2,3}$/.test(text.trim()) ? text.trim() : null;
}
