// The text of a DA: a bulletin, or statements about a request.

import type { Bulletin } from "../bulletin.js";
import { NL, readMessage } from "../envelope.js";
import type { Heading } from "../heading.js";
import { readStatements } from "./addressed.js";

/** The standard defines the first three; LIST and CUT belong to our RQ. */
export const REPLY_WORDS = {
  nil: "NIL",
  error: "ERR",
  activated: "RETRANSMISSION ACTIVATED FOR",
  list: "HEADINGS FOR",
  cut: "LIST CUT FOR",
} as const;

export type ReplyKeyword = keyof typeof REPLY_WORDS;

export interface Reply {
  readonly bulletin: Bulletin | null;
  /** `subject` is what the statement repeats of the request. */
  readonly statements: readonly { readonly verdict: ReplyKeyword; readonly subject: string }[];
}

/** An echo of a request is kept short, so that a long one cannot be sent back in bulk. */
const MAX_ECHO_LENGTH = 400;

export function readReply(body: Buffer): Reply {
  const bulletin = readMessage(body);
  if (bulletin) return { bulletin, statements: [] };
  const statements = readStatements(body).flatMap((line) => {
    const found = Object.entries(REPLY_WORDS).find(([, words]) => `${line} `.startsWith(`${words} `));
    return found ? { verdict: found[0] as ReplyKeyword, subject: line.slice(found[1].length + 1) } : [];
  });
  return { bulletin: null, statements };
}

export function statement(verdict: ReplyKeyword, subject: string): string {
  return `${REPLY_WORDS[verdict]} ${verdict === "error" ? subject.slice(0, MAX_ECHO_LENGTH) : subject}`.trimEnd();
}

export function wrapBulletin(heading: Heading, text: Buffer): Buffer {
  return Buffer.concat([Buffer.from(text.length > 0 ? `${heading.line}${NL}` : heading.line, "latin1"), text]);
}
