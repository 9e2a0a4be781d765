// Puts what has been read in the form that the store takes, with the router's decision and a fingerprint.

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
import { readNumber } from "../../message/opening.js";
import { type Pace, type PacedSteps, SLICE_OCTETS } from "../../message/pace.js";
import type { Problem } from "../../message/problem.js";
import type { Decision, LargeContent, NewItem } from "../../store/item.js";
import { quarantine, type Router } from "../router.js";
import { receiveAddressed } from "./addressed.js";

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

const NO_PROBLEMS: readonly Problem[] = Object.freeze([]);

export const arrivalFrom = (from: string | null, arrivedAs: FrameType | null = null): Arrival => ({
  from,
  name: null,
  fields: null,
  arrivedAs,
  original: null,
});

type Fingerprinter = (bulletin: Bulletin) => string | null;

export class ItemMaker {
  readonly #router: Router;

  constructor(router: Router) {
    this.#router = router;
  }

  /** One item; or two for a reply that holds a bulletin. For a bulletin that may be large, use `items`. */
  bulletin(
    bulletin: Bulletin,
    arrival: Arrival,
    fingerprintOf: Fingerprinter = bulletinFingerprint,
  ): NewItem | NewItem[] {
    const item = this.#routed(bulletin, arrival, fingerprintOf);
    if (!isAddressed(bulletin.heading)) return item;
    const isForUs = bulletin.heading.cccc === this.#router.centre;
    return receiveAddressed(bulletin, item, isForUs, (inner) =>
      this.#routed(inner, arrivalFrom(arrival.from), fingerprintOf),
    );
  }

  /** Adds to `made` what a message of any size becomes. */
  *items(message: Bulletin | Unreadable, arrival: Arrival, pace: Pace, made: NewItem[]): PacedSteps<void> {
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
      decision: this.#router.decideOrAwait({ from, kind, heading, name, fields }),
      problems,
      fingerprint: fingerprintOf(bulletin),
      copies: 1,
      sources: this.#router.sourcesOf(from),
    };
  }

  /** `heading` is for a bulletin too large to be anything but a file, which is still routed by it. */
  file(file: WholeFile, { from, fields }: Arrival, heading: Heading | null, problems: readonly Problem[]): NewItem {
    const decision = this.#router.decideOrAwait({ from, kind: "file", heading, name: file.name, fields });
    return { ...this.#whole(file, from, decision), heading, problems };
  }

  refusedFile(file: WholeFile, from: string | null, reason: string, problems: readonly Problem[]): NewItem {
    return { ...this.#whole(file, from, quarantine(reason)), problems };
  }

  /** It takes no name from the file that it came in, as it is not that file and must not be released as one. */
  *#unreadable({ bytes, reason }: Unreadable, { from, name, arrivedAs }: Arrival, pace: Pace): PacedSteps<NewItem> {
    const file = { name: "", content: bytes, sha256: "" };
    const fingerprint = yield* rawFingerprintInSteps(bytes, pace);
    const read = { name: null, kind: "binary", number: readNumber(bytes), fingerprint } as const;
    const why = name === null ? reason : `${reason} of ${readableName(name)}`;
    return { ...this.#whole(file, from, quarantine(why)), ...read, arrivedAs };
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
      problems: NO_PROBLEMS,
      fingerprint: fileFingerprint(name, sha256),
      copies: 1,
      sources: this.#router.sourcesOf(from),
    };
  }
}
