// WMO batch files (WMO-No. 386, Attachment II-15), named CCCCNNNNNNNN.ext.
// A half-built batch is only a list of claimed deliveries: after a crash they are in the queue again.
// The store is told which they are, so that a supervisor can purge or divert them until the file is about to be written.

import { frameTypeOf, writeRecords } from "../../message/frames.js";
import type { Heading } from "../../message/heading.js";
import type { BatchStep, Sending } from "../../store/delivery.js";
import type { Collection, QueueStore, RecordStore } from "../../store/store.js";
import type { Clock } from "../../support/clock.js";
import type { CentreSettings } from "../link-kind.js";
import type { OutgoingFile } from "./delivery.js";
import type { FileMaker } from "./file-maker.js";
import type { FileOutSettings } from "./settings.js";

export interface BatchesParts {
  readonly store: QueueStore & RecordStore;
  readonly clock: Clock;
  readonly settings: Pick<CentreSettings, "config">;
}

type Extension = "ua" | "ub" | "a" | "b" | "f";
type BatchConfig = FileOutSettings["batch"];

interface BatchContent {
  readonly extension: Extension;
  readonly sendings: Sending[];
}

export interface Batch extends BatchContent {
  octets: number;
  readonly openedAt: number;
  /** When its oldest message will have waited long enough, counting its time in the queue. */
  readonly dueAt: number;
  /** How many of its first sendings the store knows to be waiting in it. */
  announced: number;
}

const COUNTERS: Collection<number> = { name: "batch-counters" };
const LAST_NUMBER = 99_999_999;
/** Prefix, starting line, line ends and ETX. */
const RECORD_OCTETS = 29;

/** The batches that one connection is filling. */
export class OpenBatches {
  readonly #link: string;
  readonly #config: BatchConfig;
  readonly #clock: Clock;
  readonly #store: BatchesParts["store"];
  readonly #open = new Map<Extension, Batch>();

  constructor(link: string, config: BatchConfig, { clock, store }: BatchesParts) {
    this.#link = link;
    this.#store = store;
    this.#config = config;
    this.#clock = clock;
  }

  /** Returns the batches that are ready: the full ones, and at once those with a warning. */
  add(sendings: readonly Sending[]): Batch[] {
    const ready: Batch[] = [];
    for (const sending of sendings) {
      const extension = extensionOf(sending);
      const octets =
        RECORD_OCTETS + (sending.item.heading as Heading).line.length + (sending.item.content as Buffer).length;
      ready.push(...this.#close((batch) => batch.extension === extension && batch.octets + octets > this.#config.size));
      const batch = this.#open.get(extension) ?? this.#start(extension, sending);
      batch.sendings.push(sending);
      batch.octets += octets;
      if (batch.sendings.length >= this.#config.messages || batch.octets >= this.#config.size) {
        ready.push(...this.#close((open) => open === batch));
      }
    }
    ready.push(...this.#close(isUrgent));
    return [...ready.filter(isUrgent), ...ready.filter((batch) => !isUrgent(batch))];
  }

  /** While a backlog drains every message is overdue, so batches fill up instead of leaving one by one. */
  takeDue(isQueueEmpty: boolean): Batch[] {
    const now = this.#clock.elapsedMs();
    return this.#close(({ dueAt, openedAt }) => (isQueueEmpty ? dueAt : openedAt + this.#config.wait) <= now);
  }

  takeAll(): Batch[] {
    return this.#close(() => true);
  }

  /** Tells the store what has been left waiting. It never rejects: on a failure, those only count as being sent. */
  async announce(): Promise<void> {
    const batches = [...this.#open.values()];
    const waiting = batches.flatMap(({ sendings, announced }) => sendings.slice(announced));
    for (const batch of batches) batch.announced = batch.sendings.length;
    await this.#tell("wait", waiting).catch(() => {});
  }

  /** Resolves to the batches without what a supervisor has taken out of them. Nothing can be taken after this. */
  async seal(ready: readonly Batch[]): Promise<BatchContent[]> {
    const announced = (batch: Batch): Sending[] => batch.sendings.slice(0, batch.announced);
    const kept = new Set(await this.#tell("write", ready.flatMap(announced)));
    return ready
      .map(({ extension, sendings, announced: count }) => ({
        extension,
        sendings: sendings.filter(({ serial }, index) => index >= count || kept.has(serial)),
      }))
      .filter(({ sendings }) => sendings.length > 0);
  }

  /** Returns all that waits to the head of the queue, under the numbers that it has. */
  async putBack(): Promise<void> {
    await this.#tell(
      "putBack",
      this.takeAll().flatMap(({ sendings }) => sendings),
    );
  }

  async #tell(step: BatchStep, sendings: readonly Sending[]): Promise<number[]> {
    const serials = sendings.map(({ serial }) => serial);
    return serials.length === 0 ? [] : this.#store.batch(this.#link, serials, step);
  }

  get dueInMs(): number {
    return Math.min(...[...this.#open.values()].map(({ dueAt }) => Math.ceil(dueAt - this.#clock.elapsedMs())));
  }

  #start(extension: Extension, { queuedAt }: Sending): Batch {
    const openedAt = this.#clock.elapsedMs();
    const waitedMs = Math.max(0, this.#clock.now() - queuedAt);
    const dueAt = openedAt + this.#config.wait - waitedMs;
    const batch = { extension, sendings: [], octets: 0, openedAt, dueAt, announced: 0 };
    this.#open.set(extension, batch);
    return batch;
  }

  #close(isReady: (batch: Batch) => boolean): Batch[] {
    const ready = [...this.#open.values()].filter(isReady);
    for (const { extension } of ready) this.#open.delete(extension);
    return ready;
  }
}

/** Turns a link's batches into files. A number is on disk before its file is written, so none is used for two. */
export class BatchWriter {
  readonly #link: string;
  readonly #config: BatchConfig;
  readonly #maker: FileMaker;
  readonly #parts: BatchesParts;
  /** The names of batches that have not arrived, by their first item, so that a retry of the same uses up no number. */
  readonly #reserved = new Map<number, { name: string; items: string }>();

  constructor(link: string, config: BatchConfig, maker: FileMaker, parts: BatchesParts) {
    this.#link = link;
    this.#config = config;
    this.#maker = maker;
    this.#parts = parts;
  }

  async fileOf({ extension, sendings }: BatchContent): Promise<OutgoingFile> {
    const first = sendings[0] as Sending;
    const items = sendings.map(({ item }) => item.id).join();
    const nextName = async (): Promise<string> => {
      const number = await this.#parts.store.update(
        COUNTERS,
        `${this.#link} ${extension}`,
        (last) => ((last ?? 0) % LAST_NUMBER) + 1,
      );
      const name = `${this.#parts.settings.config.centre}${String(number).padStart(8, "0")}.${extension}`;
      this.#reserved.set(first.item.id, { name, items });
      return name;
    };
    const { format: type, closingRecord } = this.#config;
    const records = writeRecords(
      sendings.map(({ item, number }) => ({
        type,
        number: number ?? "",
        heading: item.heading as Heading,
        text: item.content as Buffer,
      })),
    );
    const content = closingRecord ? Buffer.concat([records, Buffer.from(`00000000${type}`)]) : records;
    const reserved = this.#reserved.get(first.item.id);
    return this.#maker.batch(reserved?.items === items ? reserved.name : await nextName(), content, first, nextName);
  }

  arrived(sendings: readonly Sending[]): void {
    for (const { item } of sendings) this.#reserved.delete(item.id);
  }
}

const isUrgent = ({ extension }: Batch): boolean => extension.startsWith("u");

function extensionOf({ item, priority }: Sending): Extension {
  const type = frameTypeOf(item.kind, item.heading as Heading, item.content as Buffer, item.arrivedAs);
  if (priority === 1) return type === "AN" ? "ua" : "ub";
  return ({ AN: "a", BI: "b", FX: "f" } as const)[type];
}
