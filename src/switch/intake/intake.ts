// Takes in what the transports receive: reads it, routes it, and has it stored before the transport lets go of it.

import { readMessage } from "../../message/envelope.js";
import type { Frame, FrameDamage } from "../../message/frames.js";
import { describeMissingHeading, SOH } from "../../message/opening.js";
import { Pace, type PacedSteps, RECORD_COST_OCTETS } from "../../message/pace.js";
import type { ProductReceiver } from "../../processors/processor.js";
import { type Accepted, contentSize, type NewItem } from "../../store/item.js";
import type { RecordUpdate } from "../../store/store.js";
import { SECOND_MS, sleep } from "../../support/clock.js";
import { explain } from "../../support/errors.js";
import type { IncomingFile, Origin, Receiver } from "../../transports/transport.js";
import type { Committer } from "../committer.js";
import type { DiskWatch } from "../disk-watch.js";
import type { LiveSettings } from "../live-settings.js";
import type { FileReaderParts } from "./file-reader.js";
import { readFile, type StoredFile } from "./file-reader.js";
import { arrivalFrom, ItemMaker } from "./item-maker.js";
import { ProductIntake, type ProductIntakeParts } from "./products.js";
import { needsScreening, screen } from "./screening.js";

export interface IntakeParts extends ProductIntakeParts, FileReaderParts {
  readonly store: ProductIntakeParts["store"];
  readonly settings: LiveSettings;
  readonly committer: Committer;
  readonly disk: DiskWatch;
  readonly numbers: NumberWatcher;
}

/** A commit of this size takes tens of milliseconds, and other links wait for it. One large bulletin may be more. */
const COMMIT_ITEMS = 2000;
const COMMIT_OCTETS = 4 * 1024 * 1024;

const octetsOf = ({ content, original }: NewItem): number => contentSize(content) + (original?.length ?? 0);

/** Follows the sequence numbers of what comes in, so that gaps can be asked for. `requests/repair` implements it. */
export interface NumberWatcher {
  /** What to store together with items from this link. */
  following(from: string | null, items: readonly NewItem[], origin?: Origin): RecordUpdate[];
  receiving(from: string, origin: Origin): void;
  ended(from: string, id: string, isBroken: boolean): void;
}

export class Intake {
  readonly #parts: IntakeParts;

  constructor(parts: IntakeParts) {
    this.#parts = parts;
  }

  receiverFor(link: string): Receiver {
    return {
      frames: (frames, origin) => this.#frames(link, frames, origin),
      receiving: (origin) => this.#parts.numbers.receiving(link, origin),
      ended: (id, isBroken) => this.#parts.numbers.ended(link, id, isBroken),
      damaged: (damage) => this.#quarantine(link, [damage]),
      unexpected: (frames, damage, reason) => {
        const refused = frames.map(({ message }) => ({ bytes: message, reason }));
        if (damage) refused.push({ bytes: damage.bytes, reason: `${reason}; ${damage.reason}` });
        return this.#quarantine(link, refused).catch((thrown: unknown) =>
          this.#parts.log.error(`what came on the outgoing connection was not stored: ${explain(thrown)}`, { link }),
        );
      },
      files: (files) => this.files(files, link, () => {}),
      keep: (files) => this.#keep(link, files),
    };
  }

  productReceiverFor(link: string): ProductReceiver {
    return new ProductIntake(link, this.#parts);
  }

  /** `report` is told of each commit. A file may take several, so one that fails may have been taken in part. */
  async files(
    files: readonly IncomingFile[],
    from: string | null,
    report: (items: readonly NewItem[], accepted: readonly Accepted[]) => void,
  ): Promise<void> {
    const { store } = this.#parts;
    const pace = new Pace();
    let gathered: NewItem[] = [];
    let octets = 0;
    const commit = async (): Promise<void> => {
      const made = gathered;
      [gathered, octets] = [[], 0];
      const items = needsScreening(this.#parts, from, made) ? await screen(this.#parts, from, made) : made;
      if (items.length > 0) report(items, await this.#receive(from, items));
    };
    const take = async (items: readonly NewItem[]): Promise<void> => {
      for (const [index, item] of items.entries()) {
        octets += octetsOf(item);
        const isFull = gathered.push(item) >= COMMIT_ITEMS || octets >= COMMIT_OCTETS;
        // A reply and the bulletin inside it are stored together.
        if (isFull && !items[index + 1]?.madeFrom) await commit();
      }
    };
    for (const { name, content, size, attributes } of files) {
      this.#parts.disk.requireRoom(size);
      const file: StoredFile = {
        name,
        attributes,
        content: Buffer.isBuffer(content) ? content : await store.spool(content),
      };
      try {
        await readFile(file, from, this.#parts, pace, take);
        if (!Buffer.isBuffer(file.content)) await commit();
      } finally {
        if (!Buffer.isBuffer(file.content)) await store.release(file.content);
      }
    }
    await commit();
  }

  async #receive(from: string | null, items: readonly NewItem[], origin?: Origin): Promise<Accepted[]> {
    this.#parts.disk.noteTaken(
      items.reduce((sum, { content }) => sum + (Buffer.isBuffer(content) ? content.length : 0), 0),
    );
    try {
      return await this.#parts.committer.commit({ items, records: this.#parts.numbers.following(from, items, origin) });
    } catch (thrown) {
      this.#parts.disk.noteFailure(thrown);
      throw thrown;
    }
  }

  async #frames(link: string, frames: readonly Frame[], origin?: Origin): Promise<boolean[]> {
    const pace = new Pace();
    const readable: boolean[] = [];
    while (readable.length < frames.length) {
      const made = await pace.run(this.#readFrames(link, frames, readable, pace));
      // To gap repair, frames that wait for the next commit are still on their way.
      await this.#secure(
        link,
        made,
        origin && readable.length < frames.length ? { ...origin, isMidFrame: true } : origin,
      );
    }
    return readable;
  }

  /** Makes one commit's worth of items, from the first frame that `readable` does not yet tell of. */
  *#readFrames(link: string, frames: readonly Frame[], readable: boolean[], pace: Pace): PacedSteps<NewItem[]> {
    const maker = new ItemMaker(this.#parts.settings.router);
    const made: NewItem[] = [];
    for (let octets = 0; readable.length < frames.length && made.length < COMMIT_ITEMS && octets < COMMIT_OCTETS; ) {
      const { type, message } = frames[readable.length] as Frame;
      const bulletin = readMessage(message);
      const read = bulletin ?? { bytes: message, reason: describeMissingHeading(message) };
      yield* maker.items(read, arrivalFrom(link, type), pace, made);
      readable.push(bulletin !== null);
      octets += message.length;
      // A standard opening is read far more quickly than any other.
      if ((message[0] !== SOH || bulletin?.problems.length !== 0) && pace.spend(RECORD_COST_OCTETS)) yield;
    }
    return made;
  }

  /** These have no place in the link's numbering. A heading that can be read is kept, so that they can be released. */
  async #quarantine(link: string, refused: readonly FrameDamage[]): Promise<void> {
    const maker = new ItemMaker(this.#parts.settings.router);
    const [pace, made]: [Pace, NewItem[]] = [new Pace(), []];
    for (const one of refused) {
      await pace.run(maker.items(one, arrivalFrom(link), pace, made));
      const item = made.pop() as NewItem;
      const bulletin = readMessage(one.bytes);
      const read = bulletin && { heading: bulletin.heading, kind: bulletin.kind, content: bulletin.text };
      made.push({ ...item, ...read, number: null });
    }
    await this.#retryUntilStored(() => this.#parts.committer.commit({ items: made }));
  }

  async #keep(link: string, files: readonly StoredFile[]): Promise<void> {
    const [pace, made]: [Pace, NewItem[]] = [new Pace(), []];
    for (const file of files) await readFile(file, link, this.#parts, pace, async (items) => void made.push(...items));
    await this.#secure(link, made);
  }

  async #secure(link: string, made: NewItem[], origin?: Origin): Promise<void> {
    const items = needsScreening(this.#parts, link, made) ? await screen(this.#parts, link, made) : made;
    await this.#retryUntilStored(() => this.#receive(link, items, origin));
  }

  /** What came from a socket exists nowhere else, so it is kept until the store can write again. */
  async #retryUntilStored<T>(write: () => Promise<T>): Promise<T> {
    const { clock, stopping } = this.#parts;
    for (;;) {
      try {
        // While the switch is stopping there will be no later try, so this write may use the last of the disk.
        if (!stopping.aborted) this.#parts.disk.requireRoom();
        return await write();
      } catch (thrown) {
        if (stopping.aborted) throw thrown;
        await sleep(clock, SECOND_MS, stopping);
      }
    }
  }
}
