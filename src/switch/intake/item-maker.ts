// Routes what has been read, and puts it in the form that the store takes. One maker serves one loaded configuration.

import type { Settings } from "../../config/load.js";
import { type Bulletin, isUnreadable, type Unreadable } from "../../message/bulletin.js";
import {
  bulletinFingerprint,
  bulletinFingerprintInSteps,
  fileFingerprint,
  rawFingerprintInSteps,
} from "../../message/fingerprint.js";
import type { FrameType } from "../../message/frames.js";
import { type Heading, isAddressed } from "../../message/heading.js";
import { readableName } from "../../message/name-bytes.js";
import type { FileName } from "../../message/names/file-name.js";
import { parseName } from "../../message/names/parse.js";
import { readNumber } from "../../message/opening.js";
import { type Pace, SLICE_OCTETS, type Steps } from "../../message/pace.js";
import type { Problem } from "../../message/problem.js";
import type { LoadedRule } from "../../routing/rule.js";
import type { Route, RoutingTable, Subject } from "../../routing/table.js";
import type { Decision, Fate, ItemSummary, LargeContent, NewItem } from "../../store/item.js";
import { receiveAddressed } from "../addressed/arrival.js";

/** How something reached us. */
export interface Arrival {
  readonly from: string | null;
  readonly name: string | null;
  readonly fields: FileName | null;
  readonly arrivedAs: FrameType | null;
  readonly original: Buffer | null;
}

export interface WholeFile {
  readonly name: string;
  readonly content: Buffer | LargeContent;
  readonly sha256: string;
}

const FATE_OF: Readonly<Record<Route["outcome"], Fate>> = {
  forward: "routed",
  nowhere: "kept",
  unrouted: "unrouted",
  local: "unread",
};
const NONE: readonly never[] = Object.freeze([]);
/** Stands in for a decision until the item has been screened. */
export const AWAITS_CONTENT: Decision = {
  fate: "unrouted",
  reason: "its content was not examined",
  priority: 3,
  links: NONE,
  rules: null,
};

const makers = new WeakMap<Settings, ItemMaker>();

export function itemMaker(settings: Settings): ItemMaker {
  const maker = makers.get(settings) ?? new ItemMaker(settings);
  makers.set(settings, maker);
  return maker;
}

export const arrivalFrom = (from: string | null, arrivedAs: FrameType | null = null): Arrival => ({
  from,
  name: null,
  fields: null,
  arrivedAs,
  original: null,
});

type Fingerprinter = (bulletin: Bulletin) => string | null;

type Routable = Pick<ItemSummary, "from" | "kind" | "heading" | "name"> &
  Partial<Pick<ItemSummary, "format" | "variant" | "stations">>;

export class ItemMaker {
  readonly knownCentres: ReadonlySet<string>;
  readonly #centre: string;
  readonly #table: RoutingTable;
  /** For each link, itself and its centre's other links. */
  readonly #sources = new Map<string | null, readonly string[]>();
  readonly #rejecting: ReadonlySet<string | null>;
  readonly #hitsByOrder: Float64Array;

  constructor({ config, table }: Settings) {
    this.#centre = config.centre;
    this.#table = table;
    this.#hitsByOrder = new Float64Array((table.rules.at(-1)?.order ?? 0) + 1);
    this.#rejecting = new Set(config.links.filter((link) => link.in?.validate === "reject").map(({ name }) => name));
    this.knownCentres = new Set([
      config.centre,
      ...table.centres,
      ...config.links.flatMap((link) => link.centre ?? []),
    ]);
    const ofCentre = new Map<string, string[]>();
    for (const { name, centre } of config.links) {
      const kin = (centre !== undefined && ofCentre.get(centre)) || [];
      kin.push(name);
      if (centre !== undefined) ofCentre.set(centre, kin);
      this.#sources.set(name, kin);
    }
  }

  sourcesOf(from: string | null): readonly string[] {
    return this.#sources.get(from) ?? NONE;
  }

  /** How many items the rule has matched. */
  hitsOf({ order }: LoadedRule): number {
    return this.#hitsByOrder[order] ?? 0;
  }

  fieldsOf(name: string): FileName | null {
    return parseName(name, this.knownCentres);
  }

  /** Whether the destination in a file's name keeps it from being unpacked. */
  travelsWhole({ from, name, fields }: Pick<Arrival, "from" | "name" | "fields">): boolean {
    return this.#table.travelsWhole({ from, kind: "file", heading: null, name, fields });
  }

  /** One item; or two for a reply that holds a bulletin. For a bulletin that may be large, use `items`. */
  bulletin(
    bulletin: Bulletin,
    arrival: Arrival,
    fingerprintOf: Fingerprinter = bulletinFingerprint,
  ): NewItem | NewItem[] {
    const item = this.#routed(bulletin, arrival, fingerprintOf);
    if (!isAddressed(bulletin.heading)) return item;
    const isForUs = bulletin.heading.cccc === this.#centre;
    return receiveAddressed(bulletin, item, isForUs, (inner) =>
      this.#routed(inner, arrivalFrom(arrival.from), fingerprintOf),
    );
  }

  /** Adds to `made` what a message of any size becomes. */
  *items(message: Bulletin | Unreadable, arrival: Arrival, pace: Pace, made: NewItem[]): Steps<void> {
    if (isUnreadable(message)) made.push(yield* this.#unreadable(message, arrival, pace));
    else if (message.text.length <= SLICE_OCTETS) {
      const items = this.bulletin(message, arrival);
      if (Array.isArray(items)) made.push(...items);
      else made.push(items);
      if (pace.spend(message.isPlain ? message.text.length / 4 : 2 * message.text.length)) yield;
    } else {
      // Each item is made from one bulletin, in order. Their fingerprints are long work, and are filled in afterwards.
      const bulletins: Bulletin[] = [];
      const items = this.bulletin(message, arrival, (one) => {
        bulletins.push(one);
        return null;
      });
      if (pace.spend(message.text.length)) yield;
      for (const [index, item] of [items].flat().entries())
        made.push({ ...item, fingerprint: yield* bulletinFingerprintInSteps(bulletins[index] as Bulletin, pace) });
    }
  }

  #routed(bulletin: Bulletin, arrival: Arrival, fingerprintOf: Fingerprinter): NewItem {
    const { heading, number, text, kind, problems } = bulletin;
    const { from, name, fields, arrivedAs, original } = arrival;
    return {
      from,
      number,
      heading,
      name,
      kind,
      arrivedAs,
      content: text,
      original,
      decision: this.#decideOrAwait({ from, kind, heading, name, fields }),
      problems,
      fingerprint: fingerprintOf(bulletin),
      copies: 1,
      sources: this.sourcesOf(from),
    };
  }

  /** `heading` is for a bulletin too large to be anything but a file, which is still routed by it. */
  file(file: WholeFile, { from, fields }: Arrival, heading: Heading | null, problems: readonly Problem[]): NewItem {
    const decision = this.#decideOrAwait({ from, kind: "file", heading, name: file.name, fields });
    return { ...this.#whole(file, from, decision), heading, problems };
  }

  refusedFile(file: WholeFile, from: string | null, reason: string, problems: readonly Problem[]): NewItem {
    return { ...this.#whole(file, from, quarantine(reason)), problems };
  }

  /** It takes no name from the file that it came in, as it is not that file and must not be released as one. */
  *#unreadable({ bytes, reason }: Unreadable, { from, name, arrivedAs }: Arrival, pace: Pace): Steps<NewItem> {
    const file = { name: "", content: bytes, sha256: "" };
    const fingerprint = yield* rawFingerprintInSteps(bytes, pace);
    const read = { name: null, kind: "binary", number: readNumber(bytes), fingerprint } as const;
    const why = name === null ? reason : `${reason} of ${readableName(name)}`;
    return { ...this.#whole(file, from, quarantine(why)), ...read, arrivedAs };
  }

  subjectOf({ from, kind, heading, name, format, variant, stations }: Routable): Subject {
    const formats = [format ?? [], variant ?? []].flat();
    return { from, kind, heading, name, fields: name === null ? null : this.fieldsOf(name), formats, stations };
  }

  routeOf(item: Routable): Route {
    return this.#table.route(this.subjectOf(item));
  }

  #decideOrAwait(subject: Subject): Decision {
    const mayWait = this.#rejecting.has(subject.from) || this.#table.dependsOnContent(subject);
    return mayWait && !(subject.heading && isAddressed(subject.heading))
      ? AWAITS_CONTENT
      : this.decide(this.#table.route(subject));
  }

  decide({ outcome, reason, priority, links, rules }: Route): Decision {
    for (const rule of rules) this.#hitsByOrder[rule.order] = this.hitsOf(rule) + 1;
    const cited = rules.length === 1 ? rules[0]?.citation : rules.map(({ citation }) => citation).join("\n");
    return { fate: FATE_OF[outcome], reason, priority, links, rules: cited || null };
  }

  #whole({ name, content, sha256 }: WholeFile, from: string | null, decision: Decision): NewItem {
    return {
      from,
      number: null,
      heading: null,
      name,
      kind: "file",
      arrivedAs: null,
      content,
      original: null,
      decision,
      problems: NONE,
      fingerprint: fileFingerprint(name, sha256),
      copies: 1,
      sources: this.sourcesOf(from),
    };
  }
}

export function quarantine(reason: string): Decision {
  return { fate: "quarantined", reason, priority: 3, links: NONE, rules: null };
}
