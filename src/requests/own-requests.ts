// The requests that a supervisor has made of other centres, and the replies that have come to them.

import { randomUUID } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { LinkConfig } from "../config/link-schema.js";
import { linkNamed } from "../config/lookup.js";
import { requestCarrier } from "../config/request-paths.js";
import { type AddressedForm, readStatements, writeStatements } from "../message/addressed/addressed.js";
import { MAX_LISTED, readNumberList, writeNumberLists } from "../message/addressed/number-list.js";
import type { Reply } from "../message/addressed/reply.js";
import { readWanted } from "../message/addressed/selection.js";
import { suggestedKind } from "../message/kind.js";
import { quoted } from "../message/printable.js";
import { formatNumber } from "../message/sequence.js";
import type { RecordStore } from "../store/store.js";
import { type Collection, recordUpdate } from "../store/store.js";
import type { AlarmSink } from "../support/alarm.js";
import { DAY_MS, formatSpan, MINUTE_MS } from "../support/clock.js";
import { UsageError } from "../support/errors.js";
import type { Committer } from "../switch/committer.js";
import { ANSWER_LIMIT_MS, answersIn, filingsFor, type OwnRequest, unanswered, withAnswer } from "./matching.js";
import type { OwnMessageParts } from "./own-message.js";
import { linkTowards, ownMessage } from "./own-message.js";
import type { NumberTracker } from "./repair/number-tracker.js";

export interface OwnRequestsParts extends OwnMessageParts {
  readonly store: RecordStore;
  readonly alarms: AlarmSink;
  readonly committer: Committer;
  readonly numbers: NumberTracker;
}

export type { OwnRequest };

/** One of `headings`, `numbers` and `query`. */
export interface Question {
  /** A centre; or, for `numbers`, a link. */
  readonly to: string;
  readonly headings?: readonly string[];
  readonly numbers?: string;
  readonly query?: string;
}

const REQUESTS: Collection<OwnRequest> = { name: "requests" };

export class OwnRequests {
  readonly #parts: OwnRequestsParts;

  constructor(parts: OwnRequestsParts) {
    this.#parts = parts;
  }

  /** Newest first. */
  async list(): Promise<OwnRequest[]> {
    return [...(await this.#parts.store.records(REQUESTS)).values()].sort((a, b) => b.madeAt - a.madeAt);
  }

  async make(question: Question): Promise<OwnRequest> {
    const parts = this.#parts;
    const { centre, by, subjects, form, link } =
      question.numbers === undefined ? this.#wording(question) : await this.#byNumber(question.to, question.numbers);
    const word = { heading: "AHD ", number: "SQN ", query: "" }[by];
    const lines = subjects.map((subject) => word + subject);
    const message = { form, type: by === "query" ? "RQ" : "RR", destination: centre } as const;
    // The standard allows one SQN line in a message.
    const items = (by === "number" ? lines.map((line) => [line]) : [lines]).map((statements) =>
      ownMessage(parts, { ...message, body: writeStatements(statements) }, link, { isAhead: by === "number" }),
    );
    const request: OwnRequest = {
      id: randomUUID(),
      centre,
      by,
      subjects,
      madeAt: parts.clock.now(),
      state: "open",
      replies: [],
    };
    await parts.committer.commit({ items, records: [recordUpdate(REQUESTS, request.id, () => request)] });
    return request;
  }

  /** Matches a DA to the request that it answers. A DA may answer none of them, as gap repair keeps its own requests. */
  async hear(centre: string | null, reply: Reply, item: number): Promise<void> {
    const { store, clock } = this.#parts;
    const requests = new Map((await this.list()).filter((one) => one.centre === centre).map((one) => [one.id, one]));
    for (const answer of answersIn(reply, item, clock.now())) {
      for (const { id, subject } of filingsFor(answer, [...requests.values()])) {
        const filed = await store.update(REQUESTS, id, (request) => request && withAnswer(request, subject, answer));
        if (filed) requests.set(id, filed);
      }
      await nextTurn();
    }
  }

  /** Gives up on old requests, and in time forgets them. Resolves to the time until it should look again. */
  async work(): Promise<number> {
    const { store, clock, alarms } = this.#parts;
    for (const { id, state, madeAt, centre } of await this.list()) {
      if (clock.now() - madeAt > DAY_MS) await store.update(REQUESTS, id, () => null);
      else if (state === "open" && clock.now() - madeAt > ANSWER_LIMIT_MS) {
        // The answer may have come since the list was read.
        const request = await store.update(REQUESTS, id, (latest) =>
          latest?.state === "open" ? { ...latest, state: "unanswered" as const } : latest,
        );
        if (request?.state !== "unanswered") continue;
        const message = `${centre} has not answered in ${formatSpan(ANSWER_LIMIT_MS)}: ${unanswered(request).join(", ")}`;
        alarms.raise({ kind: "unanswered", link: null, message });
      }
    }
    return MINUTE_MS;
  }

  #wording({ to, headings = [], query }: Question): Worded {
    const now = this.#parts.clock.now();
    const centre = centreNamed(this.#parts, to);
    const wayFor = (form: AddressedForm) => ({ form, link: linkTowards(this.#parts, centre, form) });
    const subjects = (query === undefined ? headings : [query]).map((text) =>
      readStatements(Buffer.from(text)).join(" "),
    );
    // Another centre's RQ may have any form, so a query is sent as it is.
    if (query !== undefined) return { centre, by: "query", subjects, ...wayFor("BI") };
    const unreadable = subjects.find((subject) => !readWanted(subject, now));
    if (subjects.length === 0 || unreadable !== undefined) {
      throw new UsageError(
        `${quoted(unreadable ?? "")} is not "TTAAii CCCC YYGGgg [BBB]"; the time may be YY//// or ////`,
      );
    }
    const { form, link } = wayFor(subjects.some((subject) => suggestedKind(subject) !== "text") ? "BI" : "BM");
    if (subjects.length > 8 && this.#parts.settings.link(link)?.centre !== centre) {
      throw new UsageError(`${centre} is not adjacent, so one request may name at most eight headings`);
    }
    return { centre, by: "heading", subjects, form, link };
  }

  async #byNumber(to: string, list: string): Promise<Worded> {
    const { config } = this.#parts.settings.current;
    const ofCentre = config.links.filter((link) => link.in && link.centre === to.toUpperCase());
    if (ofCentre.length > 1)
      throw new UsageError(`${to} sends on ${ofCentre.map(({ name }) => name).join(" and ")}; name the link`);
    const link: LinkConfig = ofCentre[0] ?? linkNamed(config, to);
    const carrier = requestCarrier(link, config.links);
    if (!link.centre || !carrier)
      throw new UsageError(`to be asked for repeats, link "${link.name}" needs a centre and a way out`);
    // The neighbour's numbers need not be as long as those that we send to it.
    const theirs = (await this.#parts.numbers.status()).get(link.name)?.expected?.length;
    const digits = /\d{4}/.test(list) ? 5 : (theirs ?? link.sequence.digits);
    const numbers = readNumberList(list, digits);
    if (!numbers) throw new UsageError(`${quoted(list)} is not nnn, nnn-nnn or nnn/nnn/nnn, or is too many numbers`);
    await this.#parts.numbers.expect(link, list);
    const isList = !list.includes("-") && numbers.length <= MAX_LISTED;
    const subjects = isList
      ? [numbers.map((number) => formatNumber(number, digits)).join("/")]
      : writeNumberLists(numbers, digits);
    return { centre: link.centre, by: "number", subjects, form: link.requests.heading, link: carrier.name };
  }
}

type Worded = Pick<OwnRequest, "centre" | "by" | "subjects"> & { form: AddressedForm; link: string };

/** A CCCC, or the name of a link that leads to one. */
export function centreNamed({ settings }: OwnRequestsParts, name: string): string {
  const centre =
    settings.config.links.find((link) => link.name.toLowerCase() === name.toLowerCase())?.centre ?? name.toUpperCase();
  if (!/^[A-Z][A-Z\d]{3}$/.test(centre))
    throw new UsageError(`${quoted(name)} is neither a CCCC nor a link with a centre`);
  return centre;
}
