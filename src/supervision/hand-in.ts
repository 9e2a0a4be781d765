// Takes a file straight from a supervisor, as if it had been dropped in a watched folder.

import { linkNamed } from "../config/lookup.js";
import { headingText } from "../message/heading.js";
import { readableName, safeName } from "../message/name-bytes.js";
import type { Accepted, Fate, NewItem } from "../store/item.js";
import type { Intake } from "../switch/intake/intake.js";
import type { LiveSettings } from "../switch/live-settings.js";
import { gatherIfSmall } from "../transports/files/gather.js";

export interface HandInParts {
  readonly settings: LiveSettings;
  readonly intake: Intake;
}

export interface HandedIn {
  readonly id: number;
  readonly heading: string | null;
  readonly name: string | null;
  readonly fate: Fate;
  readonly links: readonly string[];
  readonly reason: string | null;
}

export async function handIn(
  { settings, intake }: HandInParts,
  name: string,
  chunks: AsyncIterable<Buffer>,
  from: string | null,
): Promise<HandedIn[]> {
  const link = from === null ? null : linkNamed(settings.config, from).name;
  const results: HandedIn[] = [];
  const file = { name: safeName(name), content: await gatherIfSmall(chunks) };
  await intake.files([file], link, (items, accepted) => results.push(...describeAccepted(items, accepted)));
  return results;
}

export function describeAccepted(items: readonly NewItem[], accepted: readonly Accepted[]): HandedIn[] {
  return accepted.map(({ id, fate, links }, index) => {
    const { heading, name, decision } = items[index] as NewItem;
    const reason = fate === "duplicate" ? "the same has come before" : decision.reason;
    return { id, heading: heading && headingText(heading), name: name && readableName(name), fate, links, reason };
  });
}
