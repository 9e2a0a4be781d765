// Sends items as files to a folder, here or on a server.

import { readableName } from "../../message/name-bytes.js";
import type { Sending } from "../../store/delivery.js";
import type { Item } from "../../store/item.js";
import { explain } from "../../support/errors.js";
import { inParallel } from "../../support/pool.js";
import type { Carrier, CarrierSession, DeliveryReporter, Dialling, Result } from "../carrier.js";
import type { SendContext } from "../link-kind.js";
import type { FolderConnection } from "../transport.js";
import type { BatchesParts } from "./batches.js";
import { type Batch, BatchWriter, OpenBatches } from "./batches.js";
import {
  deliverFile,
  type OutgoingFile,
  type Overwriting,
  overwriteFile,
  refusesName,
  type TemporaryStyle,
  type Turn,
} from "./delivery.js";
import type { FileMakerParts } from "./file-maker.js";
import { FileMaker, leavesAsItCame } from "./file-maker.js";
import { LatestFiles } from "./latest-files.js";
import { conformingNames, type RenamingParts } from "./renaming.js";
import type { FileOutSettings } from "./settings.js";

export type FileCarrierParts = BatchesParts & FileMakerParts & RenamingParts & Pick<SendContext, "link" | "isHeld">;

/** A file, and the deliveries that it completes. */
interface PendingFile {
  readonly file: OutgoingFile;
  readonly sendings: readonly Sending[];
  /** Set if the record should note the file's name: an item left "in" a batch, or "as" a renamed file. */
  readonly relation?: "in" | "as";
  /** Set if it is to replace the file that has its name. */
  readonly overwriting?: Overwriting;
}

interface FileReporter extends Pick<DeliveryReporter, "proven"> {
  record(result: Result<Sending>): void;
}

/** A file is set aside for its name only after this many attempts. Until then a failure counts as the link's. */
const ATTEMPTS_BEFORE_BLAME = 3;

export class FileCarrier implements Carrier<FolderConnection> {
  readonly dialling: Dialling<FolderConnection>;
  readonly hasLargeLanes = true;
  readonly maxItems = 512;
  /** Nothing needs replaying, because a file counts as delivered only after it has its final name. */
  readonly replayAfterCrash = null;
  readonly #config: FileOutSettings;
  readonly #link: string;
  readonly #parts: FileCarrierParts;
  readonly #maker: FileMaker;
  readonly #writer: BatchWriter;
  readonly #latest: LatestFiles | null;

  constructor(config: FileOutSettings, dialling: Dialling<FolderConnection>, parts: FileCarrierParts) {
    this.dialling = dialling;
    this.#config = config;
    this.#link = parts.link.name;
    this.#parts = parts;
    this.#maker = new FileMaker(config, parts);
    this.#writer = new BatchWriter(this.#link, config.batch, this.#maker, parts);
    this.#latest = config.overwrite ? new LatestFiles(this.#link, parts) : null;
  }

  readonly needsNumber = (item: Item): boolean =>
    this.#isBatched(item) ? this.#config.batch.format === "00" : !leavesAsItCame(item) && !this.#maker.leavesBare(item);
  readonly refusal = (): null => null;

  begin(folder: FolderConnection, reporter: DeliveryReporter): CarrierSession {
    const batches = new OpenBatches(this.#link, this.#config.batch, this.#parts);
    const deliverBatches = async (ready: readonly Batch[]): Promise<void> => {
      const files = await Promise.all(
        (await batches.seal(ready)).map(async (batch) => ({
          file: await this.#writer.fileOf(batch),
          sendings: batch.sendings,
          relation: "in" as const,
        })),
      );
      const record = (outcome: Result<Sending>): void => {
        this.#writer.arrived(outcome.sendings);
        reporter.record(outcome);
      };
      await deliver(folder, files, { ...reporter, record }, this.#config.temporaryName);
    };
    return {
      nextClaim: () => ({}),
      send: async (sendings) => {
        const ready = batches.add(sendings.filter(({ item }) => this.#isBatched(item)));
        await Promise.all([batches.announce(), deliverBatches(ready)]);
        const singles = sendings.filter(({ item }) => !this.#isBatched(item));
        const names = await this.#newNames(singles);
        const files = singles.map((sending): PendingFile => {
          const name = names.get(sending.item);
          const file = this.#maker.single(sending, name);
          const overwriting = this.#latest?.overwriting(file.name, sending.item);
          return { file, sendings: [sending], relation: name ? "as" : undefined, overwriting };
        });
        await deliver(folder, files, reporter, this.#config.temporaryName);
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

  /** The names that the link's convention gives to those files that follow none. */
  async #newNames(sendings: readonly Sending[]): Promise<ReadonlyMap<Item, string>> {
    const items = sendings.map(({ item }) => item);
    return this.#config.names === "qxt129" ? conformingNames(this.#parts, items) : new Map();
  }

  #isBatched({ kind }: Item): boolean {
    return this.#config.pack === "batch" && kind !== "file";
  }
}

async function deliver(
  folder: FolderConnection,
  files: readonly PendingFile[],
  reporter: FileReporter,
  style: TemporaryStyle,
): Promise<void> {
  const outcomes: Result<Sending>[] = [];
  const renamed = (name: string): string => `as ${readableName(name)}: a different file had its name`;
  const deliverOne = async ({ file, sendings, relation, overwriting }: PendingFile, turn: Turn): Promise<void> => {
    try {
      const newer = overwriting ? await overwriteFile(folder, file, turn, style, overwriting) : null;
      const name = overwriting ? file.name : await deliverFile(folder, file, turn, style);
      if (newer !== null) {
        const note = `not written: item ${newer} is newer, and has the name ${readableName(name)}`;
        outcomes.push({ sendings, state: "expired", note });
      } else {
        const note = name !== file.name ? renamed(name) : relation ? `${relation} ${name}` : null;
        outcomes.push({ sendings, state: "delivered", note });
      }
    } catch (thrown) {
      await turn.comes;
      const isSuspect = sendings.every(({ attempt }) => attempt >= ATTEMPTS_BEFORE_BLAME);
      if (!isSuspect || !(await refusesName(folder, file.name, thrown, style))) throw thrown;
      outcomes.push({ sendings, state: "setAside", note: explain(thrown) });
    }
    await turn.comes;
  };
  let previous = Promise.resolve();
  try {
    await inParallel(files, folder.width, (pending) => {
      const comes = previous;
      let pass = (): void => {};
      const passed = new Promise<void>((resolve) => {
        pass = resolve;
      });
      const done = deliverOne(pending, { comes, pass });
      previous = Promise.race([passed, done]);
      previous.catch(() => {});
      return done;
    });
  } finally {
    if (outcomes.length > 0) {
      await folder.flush();
      for (const outcome of outcomes) reporter.record(outcome);
      if (outcomes.some(({ state }) => state !== "expired")) reporter.proven();
    }
  }
}
