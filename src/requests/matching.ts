// Decides which of our requests a reply answers. A DA does not name its request, so it is judged by what it says:
// the heading of its bulletin, or the words that it repeats of the request. No I/O.

import { createHash } from "node:crypto";
import { readNumberList } from "../message/addressed/number-list.js";
import type { Reply, ReplyKeyword } from "../message/addressed/reply.js";
import { readQuery, readWanted } from "../message/addressed/selection.js";
import type { Heading } from "../message/heading.js";
import { resolveDayTime } from "../message/time.js";
import { MINUTE_MS } from "../support/clock.js";

export interface OwnRequest {
  readonly id: string;
  readonly centre: string;
  readonly by: "heading" | "number" | "query";
  /** Each line of the request, without AHD or SQN. */
  readonly subjects: readonly string[];
  readonly madeAt: number;
  readonly state: "open" | "answered" | "unanswered";
  readonly replies: readonly Filed[];
}

interface Filed {
  readonly subject: string;
  readonly verdict: ReplyKeyword | "bulletin";
  /** The DA. */
  readonly item: number;
  /** These two are as in `Answer`. Replies filed by the first release lack them. */
  readonly digest?: string;
  readonly at?: number;
}

/** The bulletin of a DA, or one of its statements. */
export interface Answer {
  readonly verdict: Filed["verdict"];
  readonly item: number;
  readonly at: number;
  readonly heading: Heading | null;
  /** What a statement repeats of the request. */
  readonly echo: string;
  /** The same for two answers that say the same. */
  readonly digest: string;
}

/** The time that the manual allows for an answer. */
export const ANSWER_LIMIT_MS = 30 * MINUTE_MS;
const MAX_REPLIES = 1000;
/** A centre may cut a long line short when it repeats it, as we do. */
const SHORTEST_CUT_ECHO = 40;

/** How well an answer fits a line of a request, best first. */
const Fit = { EXACT: 0, NARROW: 1, WIDE: 2, POSSIBLE: 3 } as const;
type Fit = (typeof Fit)[keyof typeof Fit];

interface Candidate {
  readonly request: OwnRequest;
  readonly subject: string;
  readonly fit: Fit;
  /** What this line has had so far. */
  readonly had: readonly Filed[];
}

export function answersIn({ bulletin, statements }: Reply, item: number, at: number): Answer[] {
  const digestOf = (first: string, second: string | Buffer): string =>
    createHash("sha256").update(first).update(second).digest("base64").slice(0, 12);
  if (bulletin) {
    const { heading, text } = bulletin;
    return [{ verdict: "bulletin", item, at, heading, echo: "", digest: digestOf(heading.line, text) }];
  }
  return statements.map(({ verdict, subject: echo }) => {
    return { verdict, item, at, heading: null, echo, digest: digestOf(verdict, echo) };
  });
}

/** The lines that have had no reply. */
export function unanswered({ subjects, replies }: OwnRequest): string[] {
  const answered = new Set(replies.map(({ subject }) => subject));
  return subjects.filter((subject) => !answered.has(subject));
}

export function withAnswer(request: OwnRequest, subject: string, { verdict, item, digest, at }: Answer): OwnRequest {
  if (request.replies.length >= MAX_REPLIES && !unanswered(request).includes(subject)) return request;
  const next = { ...request, replies: [...request.replies, { subject, verdict, item, digest, at }] };
  return unanswered(next).length > 0 ? next : { ...next, state: "answered" };
}

/** Where to file the answer: under the line that it fits best, and under the same line of any request that waits
 * beside it. Nothing can tell which of two such requests was answered, and the supervisor has what both asked for. */
export function filingsFor(answer: Answer, requests: readonly OwnRequest[]): { id: string; subject: string }[] {
  const candidates = requests.flatMap((request) =>
    [...new Set(request.subjects)].flatMap((subject): Candidate[] => {
      const had = request.replies.filter((reply) => reply.subject === subject);
      const fit = had.length === 0 || canGoOn(request, had, answer) ? fitOf(request, subject, answer) : null;
      return fit === null ? [] : [{ request, subject, fit, had }];
    }),
  );
  const waiting = candidates.filter(({ request, had }) => had.length === 0 && !isGivenUp(request));
  const newestFirst = (a: Candidate, b: Candidate): number => a.fit - b.fit || b.request.madeAt - a.request.madeAt;
  // A centre answers in the order that it was asked.
  const [first] = waiting.toSorted((a, b) => a.fit - b.fit || a.request.madeAt - b.request.madeAt);
  const [further] = candidates.filter(({ had }) => had.length > 0).sort(newestFirst);
  const [late] = candidates.filter(({ had, fit }) => had.length === 0 && fit !== Fit.POSSIBLE).sort(newestFirst);
  // A request that is still getting its answer keeps what is surely its own from one that only might mean it.
  const staysWithFurther =
    first?.fit === Fit.POSSIBLE &&
    further !== undefined &&
    further.fit < first.fit &&
    (further.had.at(-1)?.at ?? 0) >= first.request.madeAt;
  const chosen = staysWithFurther
    ? further
    : (first ?? (further?.fit === Fit.POSSIBLE ? late : null) ?? further ?? late);
  if (!chosen) return [];
  const waitsBeside = ({ request, subject, had }: Candidate): boolean =>
    request.by === chosen.request.by &&
    subject === chosen.subject &&
    had[0]?.item === chosen.had[0]?.item &&
    !isGivenUp(request);
  return candidates
    .filter((candidate) => candidate === chosen || waitsBeside(candidate))
    .map(({ request, subject }) => ({ id: request.id, subject }));
}

const isGivenUp = ({ state }: OwnRequest): boolean => state === "unanswered";

/** A query can get several bulletins, and a list of numbers several statements, but neither gets the same one twice. */
function canGoOn({ by, madeAt }: OwnRequest, had: readonly Filed[], answer: Answer): boolean {
  if (by === "heading" || answer.at - (had[0]?.at ?? madeAt) >= ANSWER_LIMIT_MS) return false;
  if (had.some(({ digest }) => digest === answer.digest)) return false;
  if (by === "number") return had.every(({ verdict }) => verdict !== "error");
  // NIL, ERR and a list are the whole answer, and the note that an answer was cut is its end.
  if (answer.verdict === "cut") return had.every(({ verdict }) => verdict === "bulletin" || verdict === "list");
  return answer.verdict === "bulletin" && had.every(({ verdict }) => verdict === "bulletin");
}

/** Null if the answer cannot be meant for this line. */
function fitOf({ by, madeAt }: OwnRequest, subject: string, answer: Answer): Fit | null {
  const { verdict, heading, at } = answer;
  if (heading) {
    if (by === "number") return null;
    const query = by === "query" ? readQuery(subject, madeAt) : null;
    const selection = by === "heading" ? readWanted(subject, madeAt) : query;
    // What a query in another centre's own language selects, we cannot tell.
    if (!selection) return by === "query" ? Fit.POSSIBLE : null;
    if (query?.verb === "LIST" || !selection.selects(heading, resolveDayTime(heading.yygggg, at))) return null;
    return query ? Fit.WIDE : subject.includes("/") ? Fit.NARROW : Fit.EXACT;
  }
  if (verdict !== "nil" && verdict !== "error" && by !== (verdict === "activated" ? "number" : "query")) return null;
  if (answer.echo === "") return Fit.POSSIBLE;
  const echo = by === "query" ? answer.echo : answer.echo.replace(by === "number" ? /^SQN ?/ : /^AHD ?/, "");
  const bare = (text: string): string => text.replace(/[()]/g, "");
  if (bare(echo) === bare(subject) || echo.startsWith(`${subject},`)) return Fit.EXACT;
  if (verdict === "error") return echo.length >= SHORTEST_CUT_ECHO && subject.startsWith(echo) ? Fit.NARROW : null;
  return by === "number" ? fitOfNumbers(subject, echo) : null;
}

function fitOfNumbers(subject: string, echo: string): Fit | null {
  // We wrote the subject's numbers at their full length, which says where a range wraps.
  const digits = /^\d{5}/.test(subject) ? 5 : 3;
  const asked = new Set(readNumberList(subject, digits));
  const named = readNumberList(echo, digits) ?? [];
  const shared = named.filter((number) => asked.has(number)).length;
  if (shared === 0) return null;
  return shared < named.length ? Fit.POSSIBLE : shared === asked.size ? Fit.EXACT : Fit.NARROW;
}
