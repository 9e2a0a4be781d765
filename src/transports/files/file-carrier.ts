// Sends items as files to a folder, here or on a server.

import { readableName } from "../../message/name-bytes.js";
import type { Sending } from "../../store/delivery.js";
import type { Item } from "../../store/item.js";
import { explain } from "../../support/errors.js";
import { inParallel } from "../../support/pool.js";
import type { Carrier, Dialling, Ledger, Result, Session } from "../carrier.js";
import type { SendContext } from "../link-kind.js";
import type { FolderConnection } from "../transport.js";
import type { BatchesParts } from "./batches.js";
import { type Batch, BatchWriter, OpenBatches } from "./batches.js";
import { deliverFile, type OutgoingFile, refusesName, type Turn } from "./delivery.js";
import type { FileMakerParts } from "./file-maker.js";
import { FileMaker, leavesAsItCame } from "./file-maker.js";
import type { FileOutSettings } from "./settings.js";

export type FileCarrierParts = BatchesParts & FileMakerParts & Pick<SendContext, "link" | "isHeld">;

/** A file, and the deliveries that it completes. */
interface Parcel {
  readonly file: OutgoingFile;
  readonly sendings: readonly Sending[];
  /** If the file's name is worth a note: the word before it. */
  readonly relation?: string;
}

interface FileLedger extends Pick<Ledger, "proven"> {
  record(result: Result<Sending>): void;
}

/** Before this many attempts, a failure is taken for the link's and not the file's. */
const ATTEMPTS_BEFORE_BLAME = 3;

export class FileCarrier implements Carrier<FolderConnection> {
  readonly dialling: Dialling<FolderConnection>;
  readonly hasLargeLanes = true;
  readonly maxItems = 512;
  /** A file that has been renamed has arrived. */
  readonly replayAfterCrash = null;
  readonly #config: FileOutSettings;
  readonly #link: string;
  readonly #parts: FileCarrierParts;
  readonly #maker: FileMaker;
  readonly #writer: BatchWriter;

  constructor(config: FileOutSettings, dialling: Dialling<FolderConnection>, parts: FileCarrierParts) {
    this.dialling = dialling;
    this.#config = config;
    this.#link = parts.link.name;
    this.#parts = parts;
    this.#maker = new FileMaker(config, parts);
    this.#writer = new BatchWriter(this.#link, config.batch, this.#maker, parts);
  }

  readonly needsNumber = (item: Item): boolean =>
    this.#isBatched(item) ? this.#config.batch.format === "00" : !leavesAsItCame(item);
  readonly refusal = (): null => null;

  begin(folder: FolderConnection, ledger: Ledger): Session {
    const batches = new OpenBatches(this.#link, this.#config.batch, this.#parts);
    const deliverBatches = async (ready: readonly Batch[]): Promise<void> => {
      const parcels = await Promise.all(
        (await batches.seal(ready)).map(async (batch) => ({
          file: await this.#writer.fileOf(batch),
          sendings: batch.sendings,
          relation: "in",
        })),
      );
      const record = (outcome: Result<Sending>): void => {
        this.#writer.arrived(outcome.sendings);
        ledger.record(outcome);
      };
      await deliver(folder, parcels, { ...ledger, record });
    };
    return {
      nextClaim: () => ({}),
      send: async (sendings) => {
        const ready = batches.add(sendings.filter(({ item }) => this.#isBatched(item)));
        await Promise.all([batches.announce(), deliverBatches(ready)]);
        const singles = sendings.filter(({ item }) => !this.#isBatched(item));
        const names = await this.#maker.newNames(singles);
        const parcels = singles.map((sending): Parcel => {
          const name = names.get(sending.item);
          return { file: this.#maker.single(sending, name), sendings: [sending], relation: name && "as" };
        });
        await deliver(folder, parcels, ledger);
      },
      runDueWork: async (isQueueEmpty, isHeld) => {
        await (isHeld ? batches.putBack() : deliverBatches(batches.takeDue(isQueueEmpty)));
        return batches.dueInMs;
      },
      close: async () => {
        if (this.#parts.isHeld()) await batches.putBack();
        await deliverBatches(batches.takeAll());
        await folder.close();
      },
      end: () => null,
    };
  }

  #isBatched({ kind }: Item): boolean {
    return this.#config.pack === "batch" && kind !== "file";
  }
}

async function deliver(folder: FolderConnection, parcels: readonly Parcel[], ledger: FileLedger): Promise<void> {
  const outcomes: Result<Sending>[] = [];
  const renamed = (name: string): string => `as ${readableName(name)}: a different file had its name`;
  const deliverOne = async ({ file, sendings, relation }: Parcel, turn: Turn): Promise<void> => {
    try {
      const name = await deliverFile(folder, file, turn);
      outcomes.push({
        sendings,
        state: "delivered",
        note: name !== file.name ? renamed(name) : relation ? `${relation} ${name}` : null,
      });
    } catch (thrown) {
      await turn.comes;
      const isSuspect = sendings.every(({ attempt }) => attempt >= ATTEMPTS_BEFORE_BLAME);
      if (!isSuspect || !(await refusesName(folder, file.name, thrown))) throw thrown;
      outcomes.push({ sendings, state: "setAside", note: explain(thrown) });
    }
    await turn.comes;
  };
  let previous = Promise.resolve();
  try {
    await inParallel(parcels, folder.width, (parcel) => {
      const comes = previous;
      let pass = (): void => {};
      const passed = new Promise<void>((resolve) => {
        pass = resolve;
      });
      const done = deliverOne(parcel, { comes, pass });
      previous = Promise.race([passed, done]);
      previous.catch(() => {});
      return done;
    });
  } finally {
    if (outcomes.length > 0) {
      await folder.flush();
      for (const outcome of outcomes) ledger.record(outcome);
      ledger.proven();
    }
  }
}
