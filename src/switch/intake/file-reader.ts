// Turns a file into items: its bulletins, or the file whole, and the file again for quarantine if it is damaged.

import { createHash } from "node:crypto";
import { MAX_RECORD_OCTETS, type ScannedMessage } from "../../message/containers/source.js";
import { checkName, NO_CONVENTION } from "../../message/names/check.js";
import { headingInName } from "../../message/names/heading-in-name.js";
import { joined, type Pace, type PacedSteps, RECORD_COST_OCTETS } from "../../message/pace.js";
import { describeProblem, type Problem, warning } from "../../message/problem.js";
import { namesBulletin, unpackFile } from "../../message/unpack.js";
import { type Attributes, attributesProblem } from "../../store/attributes.js";
import { contentSize, type LargeContent, type NewItem } from "../../store/item.js";
import type { LargeContentStore } from "../../store/store.js";
import type { Clock } from "../../support/clock.js";
import type { LiveSettings } from "../live-settings.js";
import { type Arrival, arrivalFrom, ItemMaker, type WholeFile } from "./item-maker.js";

export interface FileReaderParts {
  readonly store: LargeContentStore;
  readonly clock: Clock;
  readonly settings: LiveSettings;
}

export interface StoredFile {
  readonly name: string;
  readonly attributes?: Attributes;
  readonly content: Buffer | (LargeContent & { readonly sha256: string });
}

/** Gives the items to `take` in file order, in one or more lots. */
export async function readFile(
  { name, content, attributes }: StoredFile,
  from: string | null,
  parts: FileReaderParts,
  pace: Pace,
  takeItems: (items: NewItem[]) => Promise<void>,
): Promise<void> {
  const take = attributes ? (items: NewItem[]) => takeItems(withAttributes(items, attributes)) : takeItems;
  if (pace.spend(RECORD_COST_OCTETS + (Buffer.isBuffer(content) ? content.length : 0) / 4)) await pace.pause();
  const { router } = parts.settings;
  const maker = new ItemMaker(router);
  const options = parts.settings.link(from)?.in?.traits.fileReading;
  const fields = router.fieldsOf(name);
  const arrival: Arrival = { ...arrivalFrom(from), name, fields };
  const size = contentSize(content);
  const read = () => (Buffer.isBuffer(content) ? [content] : parts.store.readLarge(content));
  const whole = (): WholeFile => {
    const sha256 = Buffer.isBuffer(content) ? createHash("sha256").update(content).digest("hex") : content.sha256;
    return { name, content, sha256 };
  };

  const departures = options?.names !== "strict" ? [] : fields ? checkName(name, fields) : [NO_CONVENTION];
  if (departures.length > 0) {
    const reason = `this link takes only conforming names: ${departures.map(describeProblem).join("; ")}`;
    return take([maker.refusedFile(whole(), from, reason, departures)]);
  }

  if (fields && router.travelsWhole(from, name, fields))
    return take([maker.file(whole(), arrival, null, checkName(name, fields))]);

  // The latest lot is held back: only at the end is it known whether its bulletin came alone.
  let held: ScannedMessage[] = [];
  function* heldItems(how: Arrival): PacedSteps<NewItem[]> {
    const made: NewItem[] = [];
    for (const message of held) yield* maker.items(message, how, pace, made);
    return made;
  }
  const arrivalMs = parts.clock.now();
  const unpacked = await unpackFile(
    { fields, size, read },
    { always: options?.unpack === "always", arrivalMs, maxUnpackedOctets: options?.maxUnpackedSize },
    async (lot) => {
      if (held.length > 0) await take(await pace.run(heldItems(arrival)));
      held = lot;
    },
    pace,
  );
  const { bulletins, unreadable, isFile, damage } = unpacked;
  const isAlone = bulletins === 1 && unreadable === 0 && !isFile && damage.length === 0;
  const pieces: Buffer[] = [];
  if (isAlone && fields?.pflag && size <= MAX_RECORD_OCTETS) for await (const piece of read()) pieces.push(piece);
  const original = pieces.length > 0 ? await pace.run(joined(pieces, pace)) : null;
  const items = await pace.run(heldItems({ ...arrival, original }));

  if (damage[0]) {
    const saved = bulletins === 1 ? "1 whole bulletin was" : `${bulletins} whole bulletins were`;
    items.push(maker.refusedFile(whole(), from, `damaged: ${describeProblem(damage[0])}; ${saved} taken out`, damage));
  } else if (isFile) {
    const problems: Problem[] = fields ? checkName(name, fields) : [];
    const heading =
      fields && namesBulletin(fields) && bulletins + unreadable === 0 && !unpacked.isOpaque
        ? headingInName(fields, arrivalMs)?.heading
        : null;
    if (heading) problems.push(warning(`the bulletin has ${size} octets, so it can travel only as a file`));
    items.push(maker.file(whole(), arrival, heading ?? null, problems));
  }
  await take(items);
}

/** The store would refuse the whole commit for attributes past its limit, so the items then go on without them. */
function withAttributes(items: readonly NewItem[], attributes: Attributes): NewItem[] {
  const problem = attributesProblem(attributes);
  if (problem === null) return items.map((item) => ({ ...item, attributes }));
  const dropped = warning(`its attributes were not kept: ${problem}`);
  return items.map((item) => ({ ...item, problems: [...item.problems, dropped] }));
}
