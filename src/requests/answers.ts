// Works out the answer to one RR or RQ that is addressed to us. Every request gets one, if there is a way back.

import { setImmediate as nextTurn } from "node:timers/promises";
import type { LinkConfig } from "../config/link-schema.js";
import { askedChannel, requestCarrier } from "../config/request-paths.js";
import { type Addressed, readAddressed, readStatements, writeStatements } from "../message/addressed/addressed.js";
import { isStandardList, readNumberList, writeNumberLists } from "../message/addressed/number-list.js";
import { statement, wrapBulletin } from "../message/addressed/reply.js";
import { readQuery, readWanted } from "../message/addressed/selection.js";
import { type Heading, headingText } from "../message/heading.js";
import type { Repeat } from "../store/delivery.js";
import type { Item, NewItem } from "../store/item.js";
import type { OwnMessageParts } from "./own-message.js";
import { ownMessage } from "./own-message.js";
import type { StoredBulletinsParts } from "./stored-bulletins.js";
import { type AnswerPath, findStored, formFor, type StoredBulletin } from "./stored-bulletins.js";

export interface AnswersParts extends StoredBulletinsParts, OwnMessageParts {}

export interface Answer {
  readonly items: NewItem[];
  readonly repeats: Repeat[];
  /** The size of the repeats, which counts against the link's rate limit. */
  repeatedOctets: number;
}

/** So many are looked up before other work gets a turn. */
const NUMBERS_A_TURN = 1000;
const MAX_HEADINGS_FROM_AFAR = 8;
const MAX_HEADINGS = 100;
const MAX_GET_BULLETINS = 100;
const MAX_GET_OCTETS = 10_000_000;
/** Keeps the reply within the 15,000 octets of a text bulletin. */
const MAX_LIST_HEADINGS = 500;

/** A string says why there can be no answer. */
export async function answerRequest(parts: AnswersParts, item: Item): Promise<Answer | string> {
  const request = readAddressed(item.heading as Heading, item.content as Buffer);
  const { config, table } = parts.settings.current;
  const arrival = parts.settings.link(item.from);
  const asker = request.originator ?? arrival?.centre;
  if (asker === undefined || asker === config.centre) return "it names no other centre as its originator";

  const statements = readStatements(request.body);
  const isAdjacent = arrival !== undefined && arrival.centre === asker;
  const isByNumber = request.type === "RR" && statements.some((line) => line.startsWith("SQN"));
  const channel = isAdjacent && isByNumber ? askedChannel(arrival, request.form, config.links) : undefined;
  const wayBack = arrival && requestCarrier(channel ?? arrival, config.links)?.name;
  const link = (isAdjacent ? wayBack : undefined) ?? table.nextHop(asker, null).links[0] ?? wayBack;
  if (link === undefined) return `no link leads to ${asker}`;

  // SQN names no channel, so an answer about numbers stays on the link that carries that channel's requests.
  const linkFor = (form: Addressed["form"]): string => (channel ? link : table.linkForForm(link, form));
  const path = { arrival: item.from, BM: linkFor("BM"), BI: linkFor("BI") };
  const answerer = new Answerer(parts, { ...request, originator: asker }, item.id, path);
  const [first = ""] = statements;
  if (request.originator === null) answerer.say(statement("error", statements.join(" ")));
  else if (request.type === "RQ") await answerer.query(statements.join(" "));
  else if (!isByNumber) await answerer.byHeading(statements, isAdjacent ? MAX_HEADINGS : MAX_HEADINGS_FROM_AFAR);
  else if (channel && statements.length === 1) await answerer.byNumber(first.slice(3).trim(), channel);
  else answerer.say(statement("error", statements.join(" ")));
  return answerer.answer;
}

class Answerer {
  readonly answer: Answer = { items: [], repeats: [], repeatedOctets: 0 };
  readonly #parts: AnswersParts;
  readonly #request: Addressed & { originator: string };
  readonly #cause: number;
  readonly #path: AnswerPath;
  #isAhead = false;

  constructor(parts: AnswersParts, request: Addressed & { originator: string }, cause: number, path: AnswerPath) {
    this.#parts = parts;
    this.#request = request;
    this.#cause = cause;
    this.#path = path;
  }

  say(...statements: string[]): void {
    this.#reply(this.#request.form, writeStatements(statements), "text");
  }

  /** Class 1. The answer goes ahead of the queue, before the channel's numbers can come round again. */
  async byNumber(list: string, channel: LinkConfig): Promise<void> {
    const { store } = this.#parts;
    const { digits, wrap } = channel.sequence;
    const listed = readNumberList(list, digits);
    if (!listed) return this.say(statement("error", `SQN ${list}`));
    const numbers = listed.filter((number) => number !== 0 || wrap !== "001" || listed.length === 1);
    const log = new Map<number, Repeat>();
    const sizes = new Map<number, number>();
    for (let at = 0; at < numbers.length; at += NUMBERS_A_TURN) {
      await nextTurn();
      const part = await store.numbered(channel.name, numbers.slice(at, at + NUMBERS_A_TURN));
      for (const [number, repeat] of part) log.set(number, repeat);
      for (const held of await store.summaries([...part.values()].map(({ item }) => item)))
        if (!this.#parts.settings.router.withholds(held, channel.name)) sizes.set(held.id, held.size);
    }
    const isHeld = (number: number): boolean => sizes.has(log.get(number)?.item ?? 0);
    const [held, missing] = [numbers.filter(isHeld), numbers.filter((number) => !isHeld(number))];

    this.#isAhead = true;
    const asked = list.replaceAll(" ", "");
    const granted = missing.length === 0 && isStandardList(asked) ? [asked] : writeNumberLists(held, digits);
    for (const part of granted) this.say(statement("activated", part));
    for (const part of writeNumberLists(missing, digits)) this.say(statement("nil", `SQN ${part}`));
    for (const repeat of held.map((number) => log.get(number) as Repeat)) {
      this.answer.repeats.push(repeat);
      this.answer.repeatedOctets += sizes.get(repeat.item) ?? 0;
    }
  }

  /** Class 2. */
  async byHeading(statements: readonly string[], limit: number): Promise<void> {
    const subjects = statements.map((line) => line.replace(/^AHD\b ?/, ""));
    if (subjects.length === 0) this.say(statement("error", ""));
    for (const [index, subject] of subjects.slice(0, limit).entries()) {
      const wanted = statements[index]?.startsWith("AHD ") ? readWanted(subject, this.#parts.clock.now()) : null;
      const held = wanted ? await findStored(this.#parts, wanted, this.#path) : [];
      // Among the bulletins of the latest time, the one without BBB is meant, and not its corrections or additions.
      const best = held.find(({ heading, timeMs }) => heading.bbb === null && timeMs === held[0]?.timeMs) ?? held[0];
      if (!(best && (await this.#give(best)))) this.say(statement(wanted ? "nil" : "error", subject));
    }
    const refused = subjects.slice(limit, limit + MAX_HEADINGS);
    if (refused.length > 0) this.say(...refused.map((subject) => statement("error", subject.slice(0, 40))));
  }

  async query(text: string): Promise<void> {
    const query = readQuery(text, this.#parts.clock.now());
    if (!query) return this.say(statement("error", text));
    const held = await findStored(this.#parts, query, this.#path);
    if (held.length === 0) return this.say(statement("nil", text));
    const cut = (given: number, of: number): string[] =>
      given < of ? [statement("cut", `${text}, LATEST ${given} OF ${of}`)] : [];
    if (query.verb === "LIST") {
      const headings = [...new Set(held.map(({ heading }) => headingText(heading)))];
      const listed = headings.slice(0, MAX_LIST_HEADINGS).reverse();
      return this.say(statement("list", text), ...listed, ...cut(listed.length, headings.length));
    }
    let octets = 0;
    const given = held.slice(0, MAX_GET_BULLETINS).filter(({ size }, index) => {
      octets += size;
      return index === 0 || octets <= MAX_GET_OCTETS;
    });
    for (const bulletin of given.toReversed()) await this.#give(bulletin);
    if (given.length < held.length) this.say(...cut(given.length, held.length));
  }

  async #give({ id, heading, kind }: StoredBulletin): Promise<boolean> {
    const item = await this.#parts.store.item(id);
    if (item) this.#reply(formFor(kind), wrapBulletin(heading, item.content as Buffer), kind, id);
    return item !== null;
  }

  #reply(form: Addressed["form"], body: Buffer, kind: Item["kind"], given?: number): void {
    const message = { form, type: "DA", destination: this.#request.originator, body } as const;
    const gives = given === undefined ? undefined : { item: given, to: message.destination };
    this.answer.items.push(
      ownMessage(this.#parts, message, this.#path[form], { kind, cause: this.#cause, gives, isAhead: this.#isAhead }),
    );
  }
}
