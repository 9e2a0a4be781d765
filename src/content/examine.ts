// Has items checked by the decoders, and turns whatever comes of it into findings.

import { buffer } from "node:stream/consumers";
import type { Aids, Content } from "../formats/format.js";
import { isAddressed } from "../message/heading.js";
import { readableName } from "../message/name-bytes.js";
import { error, type Problem, warning } from "../message/problem.js";
import type { Findings } from "../store/findings.js";
import { contentSize, type Item } from "../store/item.js";
import type { LargeContentStore } from "../store/store.js";
import { StoreAwayError } from "../store/store.js";
import type { AlarmSink } from "../support/alarm.js";
import { explain } from "../support/errors.js";
import { formatSize } from "../support/files.js";
import type { Decoders } from "./decoders.js";

export interface ExamineParts {
  readonly store: LargeContentStore;
  readonly stopping: AbortSignal;
  readonly settings: { readonly aids: Aids };
  readonly alarms: AlarmSink;
  readonly decoders: Decoders;
}

export type Examinable = Pick<Item, "content" | "heading" | "name" | "kind" | "receivedAt">;

export const MAX_DECODED_OCTETS = 32 * 1024 * 1024;
const HEAD_OCTETS = 4096;

/** Whether there is content to check. An empty file counts, because in some formats it means "nothing to report". */
export function hasData({ heading, name, content }: Pick<Examinable, "heading" | "name" | "content">): boolean {
  return heading ? !isAddressed(heading) && contentSize(content) > 0 : name !== null;
}

/** Null for each item in a format that we do not know. */
export async function examine(parts: ExamineParts, items: readonly Examinable[]): Promise<(Findings | null)[]> {
  const { decoders, settings } = parts;
  const small = items.filter(({ content }) => Buffer.isBuffer(content));
  const calls = small.map((item): [Content] => [contentOf(item, item.content as Buffer)]);
  const outcomes = new Map(
    (await decoders.run(settings.aids, "check", calls)).map((outcome, index) => [small[index], outcome]),
  );
  const findings: (Findings | null)[] = [];
  for (const item of items) {
    const outcome = outcomes.get(item);
    if (!outcome) findings.push(await examineLarge(parts, item).catch(unreadable));
    else if ("value" in outcome) findings.push(outcome.value);
    else
      findings.push(
        await unchecked(parts, item, (outcome.isOverLimit ? error : warning)(`not checked: ${outcome.failure}`)),
      );
  }
  return findings;
}

export async function wholeContentOf({ store }: ExamineParts, item: Examinable): Promise<Content> {
  return contentOf(item, Buffer.isBuffer(item.content) ? item.content : await buffer(store.readLarge(item.content)));
}

export async function startOf({ store }: ExamineParts, item: Examinable): Promise<Content> {
  for await (const chunk of Buffer.isBuffer(item.content) ? [item.content] : store.readLarge(item.content))
    return contentOf(item, chunk.subarray(0, HEAD_OCTETS));
  return contentOf(item, Buffer.alloc(0));
}

function contentOf({ heading, name, receivedAt }: Examinable, bytes: Buffer): Content {
  return { bytes, heading, name: name && readableName(name), arrivalMs: receivedAt };
}

/** One lost file must not hold up the examining of all that follow. */
function unreadable(thrown: unknown): Findings {
  if (thrown instanceof StoreAwayError) throw thrown;
  return unknown(explain(thrown));
}

const unknown = (why: string): Findings => ({
  format: "unknown",
  variant: null,
  stations: [],
  problems: [warning(`not checked: ${why}`)],
  isUnchecked: true,
});

/** Only the start is read at first, because most large files turn out to be in no format that we know. */
async function examineLarge(parts: ExamineParts, item: Examinable): Promise<Findings | null> {
  const known = await unchecked(
    parts,
    item,
    warning(`not checked: it is larger than ${formatSize(MAX_DECODED_OCTETS)}`),
  );
  if (!known || contentSize(item.content) > MAX_DECODED_OCTETS) return known;
  const { bytes } = await wholeContentOf(parts, item);
  return (await examine(parts, [{ ...item, content: bytes }]))[0] ?? null;
}

/** For an item that cannot be checked. Its format is still recognised, so that rules can go by that. */
async function unchecked(parts: ExamineParts, item: Examinable, problem: Problem): Promise<Findings | null> {
  const [outcome] = await parts.decoders.run(parts.settings.aids, "recognise", [[await startOf(parts, item)]]);
  if (outcome && "value" in outcome)
    return outcome.value === null ? null : { ...unknown(""), format: outcome.value, problems: [problem] };
  if (!parts.stopping.aborted)
    parts.alarms.raise({ kind: "decoder", link: null, message: `content cannot be checked: ${outcome?.failure}` });
  return unknown(outcome?.failure ?? "");
}
