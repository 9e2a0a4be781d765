// Looks at the content of new items before they are stored. That is needed if a rule asks about it, or if the `in` of
// their link has `validate: reject` or `convert`. Only those items' own link waits for the decoders.

import { randomUUID } from "node:crypto";
import { convertToBufr } from "../../content/convert.js";
import { type ExamineParts, examine, hasData, wholeContentOf } from "../../content/examine.js";
import { describeProblem } from "../../message/problem.js";
import type { NewItem } from "../../store/item.js";
import type { Clock } from "../../support/clock.js";
import type { Log } from "../../support/log.js";
import { count } from "../../support/words.js";
import type { LiveSettings } from "../live-settings.js";
import type { Meter } from "../meter.js";
import { quarantine } from "../router.js";
import { arrivalFrom, ItemMaker } from "./item-maker.js";

export interface ScreeningParts extends ExamineParts {
  readonly clock: Clock;
  readonly log: Log;
  readonly settings: LiveSettings;
  readonly meter: Meter;
}

interface Products {
  /** Of the item that they were converted from. */
  readonly localId: string;
  readonly items: readonly NewItem[];
}

export function needsScreening(parts: ScreeningParts, from: string | null, items: readonly NewItem[]): boolean {
  return parts.settings.link(from)?.in?.convert !== undefined || items.some(({ decision }) => decision.awaitsContent);
}

/** Resolves to the items with their final decisions, each followed by what it was converted into. */
export async function screen(
  parts: ScreeningParts,
  from: string | null,
  given: readonly NewItem[],
): Promise<NewItem[]> {
  const { validate, convert } = parts.settings.link(from)?.in ?? {};
  const products = convert ? await converted(parts, given, validate === "reject") : new Map<NewItem, Products>();
  const items = given.flatMap((item) => [item, ...(products.get(item)?.items ?? [])]);
  const awaiting = items.filter(({ decision }) => decision.awaitsContent);
  const receivedAt = parts.clock.now();
  const found = new Map(
    (
      await examine(
        parts,
        awaiting.map((item) => ({ ...item, receivedAt })),
      )
    ).map((one, index) => [awaiting[index], one]),
  );

  const { router } = parts.settings;
  return items.map((item) => {
    const findings = found.get(item) ?? undefined;
    const errors =
      validate === "reject" ? (findings?.problems.filter(({ severity }) => severity === "error") ?? []) : [];
    let { decision } = item;
    if (findings) parts.meter.examined(from, findings);
    if (errors[0]) {
      const more = errors.length > 1 ? `, and ${count(errors.length - 1, "more error")}` : "";
      decision = quarantine(`invalid ${findings?.format}: ${describeProblem(errors[0])}${more}`);
    } else if (findings?.isUnchecked && router.table.mayDenyByContent(router.subjectOf(item))) {
      decision = quarantine(`a deny rule asks about its content, which is ${findings.problems[0]?.message}`);
    } else if (decision.awaitsContent) decision = router.decide(router.routeOf({ ...item, ...findings }));
    if (products.has(item) && decision.fate === "unrouted")
      decision = { ...decision, fate: "kept", reason: "converted to BUFR" };
    return { ...item, decision, findings, localId: products.get(item)?.localId ?? item.localId };
  });
}

/** For `convert` on an `in`. Unlike the processor, it stores an item that it cannot convert as if nothing had been asked. */
async function converted(
  parts: ScreeningParts,
  items: readonly NewItem[],
  isStrict: boolean,
): Promise<Map<NewItem, Products>> {
  const { settings } = parts;
  const candidates = items.filter(
    (item) => hasData(item) && Buffer.isBuffer(item.content) && item.decision.fate !== "quarantined",
  );
  const receivedAt = parts.clock.now();
  const contents = await Promise.all(candidates.map((item) => wholeContentOf(parts, { ...item, receivedAt })));
  const outcomes = await convertToBufr(parts, contents, settings.config.centre);
  const products = new Map<NewItem, Products>();
  for (const [index, outcome] of outcomes.entries()) {
    const item = candidates[index] as NewItem;
    if ("failure" in outcome)
      parts.log.warn(`${item.heading?.line ?? item.name} was not converted: ${outcome.failure}`, { link: item.from });
    const { bulletins = [], problems = [] } = ("value" in outcome && outcome.value) || {};
    if (bulletins.length === 0 || (isStrict && problems.some(({ severity }) => severity === "error"))) continue;
    const maker = new ItemMaker(settings.router);
    const made = bulletins.flatMap((bulletin) => maker.bulletin(bulletin, arrivalFrom(item.from)));
    const { localId = randomUUID() } = item;
    products.set(item, { localId, items: made.map((one) => ({ ...one, madeFrom: [localId] })) });
  }
  return products;
}
