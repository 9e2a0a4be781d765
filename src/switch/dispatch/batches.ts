// WMO batch files (WMO-No. 386, Attachment II-15), named CCCCNNNNNNNN.ext.
// A half-built batch is only a list of claimed deliveries: after a crash they are in the queue again.

import type { FileOutConfig } from "../../config/link-schema.js";
import { frameTypeOf, writeRecords } from "../../message/frames.js";
import type { Heading } from "../../message/heading.js";
import type { Sending } from "../../store/delivery.js";
import type { Collection } from "../../store/store.js";
import type { Clock } from "../../support/clock.js";
import type { OutgoingFile } from "../../transports/files/delivery.js";
import type { SwitchContext } from "../context.js";
import type { FileMaker } from "./file-maker.js";

type Extension = "ua" | "ub" | "a" | "b" | "f";
type BatchConfig = FileOutConfig["batch"];

export interface Batch {
  readonly extension: Extension;
  readonly sendings: Sending[];
  octets: number;
  readonly openedAt: number;
  /** When its oldest message will have waited long enough, counting its time in the queue. */
  readonly dueAt: number;
}

const COUNTERS: Collection<number> = { name: "batch-counters" };
const LAST_NUMBER = 99_999_999;
/** Prefix, starting line, line ends and ETX. */
const RECORD_OCTETS = 29;

/** The batches that one connection is filling. */
export class OpenBatches {
  readonly #config: BatchConfig;
  readonly #clock: Clock;
  readonly #open = new Map<Extension, Batch>();

  constructor(config: BatchConfig, clock: Clock) {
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

  get dueInMs(): number {
    return Math.min(...[...this.#open.values()].map(({ dueAt }) => Math.ceil(dueAt - this.#clock.elapsedMs())));
  }

  #start(extension: Extension, { queuedAt }: Sending): Batch {
    const openedAt = this.#clock.elapsedMs();
    const waitedMs = Math.max(0, this.#clock.now() - queuedAt);
    const batch = { extension, sendings: [], octets: 0, openedAt, dueAt: openedAt + this.#config.wait - waitedMs };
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
  readonly #context: SwitchContext;
  /** The names of batches that have not arrived, by their first serial, so that a retry of the same uses up no number. */
  readonly #reserved = new Map<number, { name: string; count: number }>();

  constructor(link: string, config: BatchConfig, maker: FileMaker, context: SwitchContext) {
    this.#link = link;
    this.#config = config;
    this.#maker = maker;
    this.#context = context;
  }

  async fileOf({ extension, sendings }: Batch): Promise<OutgoingFile> {
    const first = sendings[0] as Sending;
    const nextName = async (): Promise<string> => {
      const number = await this.#context.store.update(
        COUNTERS,
        `${this.#link} ${extension}`,
        (last) => ((last ?? 0) % LAST_NUMBER) + 1,
      );
      const name = `${this.#context.settings().config.centre}${String(number).padStart(8, "0")}.${extension}`;
      this.#reserved.set(first.serial, { name, count: sendings.length });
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
    const reserved = this.#reserved.get(first.serial);
    return this.#maker.batch(
      reserved?.count === sendings.length ? reserved.name : await nextName(),
      content,
      first,
      nextName,
    );
  }

  arrived(sendings: readonly Pick<Sending, "serial">[]): void {
    for (const { serial } of sendings) this.#reserved.delete(serial);
  }
}

const isUrgent = ({ extension }: Batch): boolean => extension.startsWith("u");

function extensionOf({ item, priority }: Sending): Extension {
  const type = frameTypeOf(item.kind, item.heading as Heading, item.content as Buffer, item.arrivedAs);
  if (priority === 1) return type === "AN" ? "ua" : "ub";
  return ({ AN: "a", BI: "b", FX: "f" } as const)[type];
}
