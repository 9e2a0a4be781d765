// Gives what leaves as a file its name and its bytes.
// A single item's name depends only on the item, so that a second attempt finds the file of the first.

import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import { writeMessage } from "../../message/envelope.js";
import { type Heading, isAddressed } from "../../message/heading.js";
import { safeName } from "../../message/name-bytes.js";
import { bulletinName, variantName } from "../../message/names/build.js";
import { splitExtensions } from "../../message/names/extensions.js";
import { fillTemplate } from "../../message/names/template.js";
import type { Sending } from "../../store/delivery.js";
import { contentSize, type Item } from "../../store/item.js";
import { Throttle } from "../../support/throttle.js";
import type { SendContext } from "../link-kind.js";
import { type BareContent, bareContentOf } from "./bare-content.js";
import type { OutgoingFile } from "./delivery.js";
import type { FileOutSettings } from "./settings.js";

export type FileMakerParts = Pick<SendContext, "clock" | "settings"> & {
  readonly store: Pick<SendContext["store"], "readLarge">;
};

type MakingSettings = Pick<FileOutSettings, "names" | "template" | "compress" | "bandwidth" | "envelope">;

const COMPRESSED = /\.(?:gz|tgz|bz2|zip|z|xz|rar)$/i;

/** Files, and bulletins that came alone under a conventional name, keep that name and those bytes. */
export function leavesAsItCame({ kind, original }: Item): boolean {
  return kind === "file" || original !== null;
}

/** The name with the extension of what the file now holds, in the letter case of the one that it had. */
function bareName(name: string, { type, isGzip }: BareContent, { kind }: Item): string {
  const { stem, type: former } = splitExtensions(name);
  const isTelling = former !== null && !/^(?:txt|bin|bufr\d?|gri?b\d?)$/i.test(former);
  const ending = `${type ?? (isTelling ? former : kind === "text" ? "txt" : "bin")}${isGzip ? ".gz" : ""}`;
  return safeName(`${stem}.${former && former === former.toUpperCase() ? ending.toUpperCase() : ending}`);
}

export class FileMaker {
  readonly #config: MakingSettings;
  readonly #parts: FileMakerParts;
  readonly #throttle: Throttle | null;

  constructor(config: MakingSettings, parts: FileMakerParts) {
    this.#config = config;
    this.#parts = parts;
    this.#throttle = config.bandwidth === undefined ? null : new Throttle(config.bandwidth, parts.clock);
  }

  /** An addressed message keeps its envelope, because its heading is its address. */
  leavesBare({ kind, heading }: Item): boolean {
    return !this.#config.envelope && kind !== "file" && heading !== null && !isAddressed(heading);
  }

  single({ item, number, priority }: Sending, newName?: string): OutgoingFile {
    const isKept = leavesAsItCame(item);
    const bare = this.leavesBare(item) ? bareContentOf(item) : null;
    const usualName = isKept ? safeName(newName ?? item.name ?? `item-${item.id}`) : this.#ownName(item);
    const name = bare ? bareName(usualName, bare, item) : usualName;
    const content =
      bare?.content ??
      (isKept
        ? (item.original ?? item.content)
        : writeMessage(number ?? "000", item.heading as Heading, item.content as Buffer));
    const filled = this.#path(name, item);
    // A template that ends in {type} would hide that the content is compressed.
    const path = bare?.isGzip && !COMPRESSED.test(filled) ? `${filled}.gz` : filled;
    const start = path.lastIndexOf("/") + 1;
    const { knownCentres } = this.#parts.settings.router;
    const otherName = (attempt: number): string =>
      path.slice(0, start) + variantName(path.slice(start), item.id + attempt - 1, knownCentres);
    return { name: path, otherName, ...this.#content(name, content, priority === 1) };
  }

  /** `nextName` gives the batch another number, should a different file have this one. */
  batch(name: string, content: Buffer, first: Sending, nextName: () => Promise<string>): OutgoingFile {
    const facts = { ...first.item, heading: null, from: null };
    const otherName = async (): Promise<string> => this.#path(await nextName(), facts);
    return { name: this.#path(name, facts), otherName, ...this.#content(name, content, first.priority === 1) };
  }

  #ownName({ id, heading, receivedAt, kind }: Item): string {
    const { centre } = this.#parts.settings.config;
    const naming = {
      heading: heading as Heading,
      centre,
      timeMs: receivedAt,
      unique: String(id),
      binary: kind !== "text",
    };
    return bulletinName({ convention: this.#config.names, ...naming });
  }

  #compresses(name: string): boolean {
    return this.#config.compress === "gzip" && !COMPRESSED.test(name);
  }

  #path(name: string, { heading, from, id, receivedAt }: Item): string {
    const { template } = this.#config;
    const fields = template === undefined ? null : this.#parts.settings.router.fieldsOf(name);
    const path =
      template === undefined
        ? name
        : fillTemplate(template, { name, fields, heading, from, id, arrivalMs: receivedAt });
    return this.#compresses(name) ? `${path}.gz` : path;
  }

  #content(name: string, content: Item["content"], isUrgent: boolean): Pick<OutgoingFile, "size" | "read" | "pace"> {
    const plain = () => (Buffer.isBuffer(content) ? [content] : this.#parts.store.readLarge(content));
    const pace: OutgoingFile["pace"] = (chunks) => this.#throttle?.pace(chunks, isUrgent) ?? chunks;
    if (!this.#compresses(name)) return { size: contentSize(content), read: plain, pace };
    return {
      size: null,
      read: () => pipeline(Readable.from(plain()), createGzip({ chunkSize: 1 << 18 }), () => {}),
      pace,
    };
  }
}
